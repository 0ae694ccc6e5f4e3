#include <fmt/format.h>

#include <algorithm>

#include "report/pages/markup.hpp"
#include "report/pages/sections.hpp"
#include "report/pages/stretches.hpp"
#include "store/styles/legend.hpp"

namespace contraflow::report {
namespace {

// The room for a notice's maps, of which the second takes that share.
constexpr double kNoticeMapWidth = 720;
constexpr double kNoticeMapHeight = 500;
constexpr double kSecondMapShare = 0.36;

/// A district gets a map of its own if that enlarges it this many times.
constexpr double kLeastEnlargement = 1.4;

/// A notice's map is no narrower, so that a small district has its surroundings.
constexpr double kLeastAroundM = 300;

constexpr std::size_t kMostClosuresListed = 8;

class Notices {
 public:
  Notices(const SavedPlan& plan, const BaseMap& base) : plan_(plan), base_(base), names_(plan.network) {
    for (const SavedPlan::Corridor& corridor : plan.corridors) {
      const std::vector<Stretch> own = stretches_of(plan, names_, corridor);
      const bool all_ramps =
          std::all_of(own.begin(), own.end(), [](const Stretch& each) { return each.ramp; });
      std::copy_if(own.begin(), own.end(), std::back_inserter(reversed_),
                   [&](const Stretch& each) { return all_ramps || !each.ramp; });
    }
  }

  std::string notice_of(const SavedPlan::District& district) const {
    const std::vector<Canvas> canvases = canvases_for(district);
    std::string maps;
    io::Box seen;
    for (const Canvas& canvas : canvases) {
      maps += drawn(canvas, district, &canvas == &canvases.front());
      // A broad line shows though its middle is just off the map.
      const io::Box view = canvas.view().grown(5 / canvas.scale());
      seen.add(view.low);
      seen.add(view.high);
    }
    const bool abreast = canvases.size() > 1 && canvases.front().width() < kNoticeMapWidth;
    return fmt::format(
        "<section class=\"notice\">{}<h2>{}</h2>\n<h3>Your main ways out</h3>\n<p "
        "class=\"answer\">{}</p>\n{}\n"
        "<figure class=\"map{}\">{}<figcaption><div>{}{}{}</div></figcaption></figure>\n"
        "<h3>What is closed</h3>\n{}{}</section>\n",
        running_head(plan_, fmt::format("District {}", district.number)), plan_.html(district.name),
        plan_.html(district.route), advice_for(district), abreast ? " abreast" : "", maps,
        key(R"(<rect x="-11" y="-7" width="22" height="14" fill="#fdeea8" stroke="#c9a400"/>)",
            "Your district"),
        district.ways_out.empty() ? "" : line_key(io::kRouteColour, 4, "A main way out"),
        plan_keys(plan_, seen), closed_roads(district, seen), credit_of(plan_.setting("credit")));
  }

 private:
  static std::string advice_for(const SavedPlan::District& district) {
    if (!district.min_90) return "<p>Ask the emergency services now how you will leave.</p>";
    return fmt::format(
        "<p>Take the way that is nearest to you, or another if that one is jammed. Where a barrier or an "
        "officer sends you another way, follow "
        "them, even against your satnav. Leave when you are told to, and expect queues: most of your "
        "district should be out {} after the order.{}</p>",
        *district.min_90 < 10 ? fmt::format("{:.0f}\u00a0min", std::ceil(*district.min_90))
                              : duration_text(*district.min_90),
        district.margin_min.value_or(0) < 0
            ? " <strong>In this plan the danger reaches some from your district before they are out. Leave "
              "at the first warning.</strong>"
            : "");
  }

  /// One map of the district and its ways out; or, where the district would be small on that, one of each.
  std::vector<Canvas> canvases_for(const SavedPlan::District& district) const {
    io::Box near = io::box_around(district.centre, plan_.projection.plane ? kLeastAroundM : 0);
    for (const io::Polygon& polygon : district.outline) {
      for (const io::Point point : polygon.rings.front()) near.add(point);
    }
    io::Box whole = near;
    for (const io::Polyline& way : district.ways_out) {
      for (const io::Point point : way) whole.add(point);
    }
    const Canvas single(whole, kNoticeMapWidth, 0.8 * kNoticeMapHeight, kNoticeMapHeight);
    const bool tall = whole.high.y - whole.low.y > whole.high.x - whole.low.x;
    const auto part = [&](const io::Box& box, double share) {
      const double height = std::round(kNoticeMapHeight * (tall ? 1 : share));
      return Canvas(box, std::round(kNoticeMapWidth * (tall ? share : 1)), height, height);
    };
    const Canvas close = part(near, 1 - kSecondMapShare);
    if (close.scale() < kLeastEnlargement * single.scale()) return {single};
    return {close, part(whole, kSecondMapShare)};
  }

  std::string drawn(Canvas canvas, const SavedPlan::District& district, bool chief) const {
    canvas.add(fmt::format(R"(<path d="{}" fill="#fdeea8" fill-rule="evenodd" stroke="#c9a400"/>)",
                           canvas.path_of(district.outline)));
    base_.draw_water(canvas);
    base_.draw_roads(canvas);
    // Wider than the route, which may run along it.
    base_.draw_plan(canvas, chief ? 10 : 8);
    for (const io::Polyline& way : district.ways_out) canvas.add_route(way, io::kRouteColour, chief ? 4 : 3);
    if (plan_.projection.plane) canvas.add_scale(plan_.units);
    for (const io::Polyline& way : district.ways_out) canvas.add_badge(way.back(), "Exit", "exit", true);
    base_.draw_names(canvas, 11, chief ? 30 : 8, district.streets);
    return canvas.svg(chief ? "Map of the district" : "Map of the ways out");
  }

  std::string words_for(const SavedPlan::ClosedRoad& closed) const {
    const Closure& closure = closed.closure;
    return fmt::format(
        "<b>{}</b> is {}{}{}.", plan_.html(io::capitalised(names_.of_road(closed.road))),
        closure.factor == 0 ? "closed" : "narrowed",
        closure.start_min > 0 ? " from " + duration_text(closure.start_min) + " after the order" : "",
        closure.end_min < Closure::kForGood ? " until " + duration_text(closure.end_min) + " after the order"
                                            : "");
  }

  static std::string words_for(const Stretch& stretch) {
    const bool keeps_lanes = std::any_of(stretch.roads.begin(), stretch.roads.end(),
                                         [](const auto* road) { return road->lanes_left_inbound > 0; });
    const std::string way = stretch.heading.empty() ? "outward" : stretch.heading;
    return fmt::format("<b>{}</b> {}, from {} to {}.", stretch.name,
                       keeps_lanes ? "has extra lanes going " + way : "runs " + way + " only", stretch.from,
                       stretch.to);
  }

  /// Those that the reader sees on the maps: the closed first, and then the reversed from the nearest on.
  std::string closed_roads(const SavedPlan::District& district, const io::Box& seen) const {
    std::vector<std::string> items;
    const auto add = [&](const std::string& item) {
      if (std::count(items.begin(), items.end(), item) == 0) items.push_back(item);
    };
    for (const SavedPlan::ClosedRoad& closed : plan_.closed_roads) {
      if (seen.meets(io::box_of(plan_.roads[closed.road].line))) add(words_for(closed));
    }
    for (const SavedPlan::Barrier& barrier : plan_.barriers.value()) {
      if (barrier.corridor == 0 && seen.meets({barrier.position, barrier.position}))
        add(fmt::format("<b>{}</b>, is closed.", plan_.html(barrier.place)));
    }
    std::multimap<double, const Stretch*> by_distance;
    for (const Stretch& stretch : reversed_) {
      double least = kNoMinute;
      for (const SavedPlan::Road* road : stretch.roads) {
        if (seen.meets(io::box_of(road->line)))
          least = std::min(least, io::foot_on(road->line, district.centre).offset);
      }
      if (least < kNoMinute) by_distance.emplace(least, &stretch);
    }
    for (const auto& entry : by_distance) add(words_for(*entry.second));
    if (items.empty()) return "<p>No road on the map is closed or reversed in this plan.</p>\n";
    if (const std::size_t all = items.size(); all > kMostClosuresListed) {
      items.resize(kMostClosuresListed - 1);
      items.push_back(fmt::format("{} more, as on the map.", all - items.size()));
    }
    return (by_distance.empty() ? ""
                                : "<p>Orange roads are reversed. The ramps and turns that lead into their "
                                  "reversed lanes the old way are shut.</p>\n") +
           bullet_list(items);
  }

  const SavedPlan& plan_;
  const BaseMap& base_;
  io::PlaceNames names_;
  std::vector<Stretch> reversed_;
};

}  // namespace

std::string residents_part(const SavedPlan& plan, const BaseMap& base) {
  if (plan.districts.empty()) return {};
  std::string rows;
  bool any_margin = false;
  for (const SavedPlan::District& district : plan.districts) {
    const std::optional<double>& margin = district.margin_min;
    any_margin = any_margin || margin;
    rows += table_row(
        {std::to_string(district.number), plan.html(district.name), grouped(district.vehicles),
         district.min_90 ? duration_text(*district.min_90) : "never",
         margin ? duration_text(std::abs(std::floor(*margin))) + (*margin < 0 ? " too late" : " ahead")
                : ""});
  }
  std::string html =
      "<h1>For residents</h1>\n<p>Find your district on the map. Each has a notice of its own.</p>\n" +
      map_figure(plan, base, Audience::residents) + "<table class=\"index\"><thead>" +
      table_row({"", "District", "Vehicles", "90% out in", any_margin ? "Against the hazard" : ""}, "th") +
      "</thead>" + rows + "</table>\n";
  const Notices notices(plan, base);
  for (const SavedPlan::District& district : plan.districts) html += notices.notice_of(district);
  return html;
}

}  // namespace contraflow::report
