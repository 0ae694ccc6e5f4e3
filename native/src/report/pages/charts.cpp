#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "report/pages/parts.hpp"
#include "store/styles/legend.hpp"

namespace contraflow::report {
namespace {

using io::Point;

// The plot's edges, in an SVG of 440 by 290.
constexpr double kLeft = 46;
constexpr double kRight = 424;
constexpr double kTop = 28;
constexpr double kBottom = 248;

constexpr const char* kBaselineColour = "#52606d";
constexpr const char* kDashed = "5 4";
constexpr const char* kSolid = "none";

/// Starts at zero, and ends at a tick.
struct Axis {
  Axis(std::string axis_title, double most, double (*round)(double))
      : title(std::move(axis_title)),
        step(round(most / 6)),
        ticks(std::max(1, static_cast<int>(std::ceil(most / step - 1e-6)))) {}

  double share(double value) const { return value / (step * ticks); }

  std::string title;
  double step;
  int ticks;
};

class Chart {
 public:
  Chart(Axis x, Axis y) : x_(std::move(x)), y_(std::move(y)) {
    for (int i = 0; i <= y_.ticks; ++i) {
      line({{0, i * y_.step}, {x_.ticks * x_.step, i * y_.step}}, i == 0 ? kBaselineColour : "#e4e7eb", 1);
      text(on_page({0, i * y_.step}), {-7, 4}, "end", fmt::format("{:g}", i * y_.step));
    }
    for (int i = 0; i <= x_.ticks; ++i)
      text(on_page({i * x_.step, 0}), {0, 17}, "middle", fmt::format("{:g}", i * x_.step));
    text({(kLeft + kRight) / 2, kBottom}, {0, 36}, "middle", x_.title);
    text({0, kTop}, {4, -15}, "start", y_.title);
  }

  Point on_page(Point value) const {
    return {kLeft + (kRight - kLeft) * x_.share(value.x), kBottom - (kBottom - kTop) * y_.share(value.y)};
  }

  void line(const io::Polyline& values, const char* colour, double width, const char* dashes = kSolid) {
    std::string path = "M";
    for (const Point value : values)
      path += fmt::format("{:.1f},{:.1f} ", on_page(value).x, on_page(value).y);
    svg_.push_back(stroke(path, colour, width, {{"stroke-dasharray", dashes}}));
  }

  void dot(Point value, const char* colour, double radius) {
    svg_.push_back(dot_at(on_page(value), colour, radius));
  }

  void text(Point at, Point shift, const char* anchor, const std::string& words,
            const char* colour = kBaselineColour) {
    svg_.push_back(Xml::with_text("text", words,
                                  {{"x", tenths(at.x + shift.x)},
                                   {"y", tenths(at.y + shift.y)},
                                   {"text-anchor", anchor},
                                   {"fill", colour}}));
  }

  /// Keys stack up from the bottom right corner, which a rising curve leaves free.
  void key(const std::string& words, const char* colour, double width, const char* dashes) {
    const Point at{kRight, kBottom - 14 - 18 * keys_++};
    svg_.push_back(
        stroke(fmt::format("M{} {}h-24", at.x, at.y), colour, width, {{"stroke-dasharray", dashes}}));
    text(at, {-30, 4}, "end", words, io::kInk);
  }

  Fields figure(const char* heading, const std::string& caption) const {
    const Xml picture("svg", {{"viewBox", "0 0 440 290"}, {"role", "img"}, {"aria-label", heading}}, svg_);
    return {{"heading", heading}, {"svg", xml_fragment(picture)}, {"caption", caption}};
  }

 private:
  Axis x_;
  Axis y_;
  std::vector<Xml> svg_;
  int keys_ = 0;
};

Fields officers_figure(const Summary& summary) {
  io::Polyline steps{{0, summary.simulated->baseline.own.min_90}};
  double officers = 0;
  for (const NamedMeasure& measure : summary.measures) {
    officers += measure.officers;
    if (measure.min_90) steps.insert(steps.end(), {{officers, steps.back().y}, {officers, *measure.min_90}});
  }
  if (officers == 0) return nullptr;
  Chart chart({"Officers", officers, io::round_step},
              {"Minutes until 90% are out", io::box_of(steps).high.y, io::round_minutes});
  chart.line(steps, kBaselineColour, 1.5);
  for (std::size_t i = 2; i < steps.size(); i += 2) chart.dot(steps[i], io::kReversedColour, 3.5);
  return chart.figure("What fewer officers would give", "Simulated. Each dot adds one measure.");
}

}  // namespace

Fields curve_fields(const PrintedPlan& plan) {
  using schema::kCurve;
  const std::vector<Feature>& rows = plan.rows(kCurve);
  if (rows.size() < 2) return nullptr;
  // Stranded vehicles count too, so that a curve falls short of 100% if there are any.
  const double all = std::max(plan.summary.evacuees + plan.summary.stranded, 1e-9);
  const auto curve_of = [&](const schema::Column& column) {
    io::Polyline curve;
    for (const Feature& row : rows)
      curve.push_back({row.amount(kCurve.minute), 100 * row.number(column).value_or(0) / all});
    return curve;
  };
  Chart chart(
      {"Minutes from the order to leave", io::box_of(curve_of(kCurve.plan)).high.x, io::round_minutes},
      {"Percent of vehicles out", 100, io::round_step});
  const auto draw = [&](const schema::Column& column, const char* label, const char* colour, double width,
                        const char* dashes = kSolid) {
    chart.line(curve_of(column), colour, width, dashes);
    chart.key(label, colour, width, dashes);
  };
  const bool reverses = plan.summary.corridors > 0;
  if (plan.summary.simulated) {
    draw(kCurve.base_own, "Nothing done", kBaselineColour, 2, kDashed);
    if (reverses) draw(kCurve.plan_own, "Reversals alone", io::kReversedColour, 2, kDashed);
    draw(kCurve.base_dir, "Traffic control alone", io::kRouteColour, reverses ? 2 : 3);
    if (reverses) draw(kCurve.plan_dir, "The plan", io::kReversedColour, 3);
    draw(kCurve.plan, "Best case", io::kExitColour, 1);
  } else {
    draw(kCurve.baseline, "Nothing reversed", kBaselineColour, 2, kDashed);
    if (reverses) draw(kCurve.plan, "With the plan", io::kReversedColour, 3);
  }
  return chart.figure("Vehicles out over time", fmt::format("100% is {}.", counted(all, "vehicle")));
}

Fields tradeoff_fields(const PrintedPlan& plan) {
  using schema::kTradeoff;
  const Summary& summary = plan.summary;
  if (summary.simulated) return officers_figure(summary);
  if (plan.rows(kTradeoff).size() < 2) return nullptr;
  const ClearTimes goal = summary.clear.value_or(ClearTimes{100, 0, summary.plan_min, summary.bound_min});
  const double unit_km = plan.units == Units::km ? 1 : kKmPerMile;
  io::Polyline levels;
  for (const Feature& row : plan.rows(kTradeoff))
    levels.push_back({row.amount(kTradeoff.reversed_km) / unit_km, row.amount(kTradeoff.clear_min)});
  const Point chosen{summary.reversed_km / unit_km, goal.plan_min};
  io::Box box = io::box_of(levels);
  box.add(chosen);
  Chart chart(
      {plan.units == Units::km ? "Kilometres reversed" : "Miles reversed", box.high.x, io::round_step},
      {summary.clear ? fmt::format("Minutes until {:g}% are out", goal.percent)
                     : "Minutes until everyone is out",
       box.high.y, io::round_minutes});
  // Steps, since nothing is known to lie between two plans.
  io::Polyline steps;
  for (const Point point : levels) {
    if (!steps.empty()) steps.push_back({point.x, steps.back().y});
    steps.push_back(point);
  }
  chart.line({{0, goal.bound_min}, {box.high.x, goal.bound_min}}, io::kExitColour, 1.5, kDashed);
  chart.key("No allowed plan is quicker", io::kExitColour, 1.5, kDashed);
  chart.line(steps, kBaselineColour, 1.5);
  for (const Point point : levels) chart.dot(point, io::kInk, 3.5);
  chart.dot(chosen, io::kReversedColour, 6);
  const bool at_left = chart.on_page(chosen).x < kLeft + 60;
  // Under the dot, and under the bound's line too where that is near.
  const double to_bound = chart.on_page({0, goal.bound_min}).y - chart.on_page(chosen).y;
  chart.text(chart.on_page(chosen),
             {at_left ? -6.0 : 6.0, to_bound < 28 ? std::max(21.0, to_bound + 15) : 21},
             at_left ? "start" : "end", "This plan", "#8f3c00");
  return chart.figure("What fewer reversals would give",
                      "Best cases. Each dot is a plan that was found and timed.");
}

}  // namespace contraflow::report
