#include "report/pages/sections.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "report/pages/markup.hpp"

namespace contraflow::report {
namespace {

std::string percent(double part, double whole) {
  if (part <= 0) return "none";
  return part < 0.005 * whole ? "under 1%" : fmt::format("{:.0f}%", 100 * part / whole);
}

}  // namespace

std::string assumptions_of(const SavedPlan& plan) {
  double driven = 0;
  double on_lanes = 0;
  double at_speed = 0;
  for (const SavedPlan::Road& road : plan.roads) {
    const double metres = road.length_m * road.vehicles;
    driven += metres;
    on_lanes += road.lanes_assumed ? metres : 0;
    at_speed += road.speed_assumed ? metres : 0;
  }
  double capacity = 0;
  double assumed = 0;
  for (const SavedPlan::Bottleneck& road : plan.after.roads) {
    capacity += road.capacity_vph;
    assumed += road.lanes_assumed ? road.capacity_vph : 0;
  }
  std::string roads = fmt::format(
      "Where the data gives no lanes or speed, the usual figure for the class of road is assumed. Driving on "
      "roads with assumed lanes: {}; at an assumed speed: {}. Capacity of the bottlenecks that rests on "
      "assumed lanes: {}.",
      percent(on_lanes, driven), percent(at_speed, driven), percent(assumed, capacity));
  if (!plan.summary.simulated) return roads;
  const std::string patience = plan.setting("patience_min");
  return roads +
         fmt::format(
             " Of the drivers, {}% are assumed to reroute round jams from the start, and the others {}.",
             escaped(plan.setting("informed_percent")),
             is_one_of(patience, {"", "never"}) ? "never"
                                                : "after a mean delay of " + escaped(patience) + " min");
}

std::string readiness_of(const SavedPlan& plan) {
  std::string text =
      plan.departure_curve.empty()
          ? "All can leave as soon as they are told to."
          : fmt::format("People set off over {} from their order, as the departure curve has it.",
                        duration_text(plan.departure_curve.back().x));
  if (plan.last_order_min > 0)
    text += fmt::format(" The last part of the zone gets its order after {}.",
                        duration_text(plan.last_order_min));
  return text;
}

std::string setup_of(const SavedPlan& plan) {
  if (plan.corridors.empty() && plan.summary.measures.empty()) return {};
  const bool usual = plan.summary.simulated && plan.setting("usual_setup") == "1";
  const double minutes = usual ? kUsualSetupMin : parse_number(plan.setting("setup_min")).value_or(0);
  if (minutes <= 0)
    return "The measures are in force from the first minute, though setting them up takes time.";
  return fmt::format(
      "Every measure must be ready {} after the order. Until then, lanes that are being reversed carry "
      "nothing.",
      duration_text(minutes));
}

std::string omissions_section(const std::string& readiness, bool simulated) {
  const char* const drivers =
      simulated
          ? R"(<li><b>The detail of traffic.</b> Signal timings are assumed, and lane changes and people on foot are not
simulated. Another simulator often differs from this one by a quarter, and sometimes by more.</li>)"
          : R"(<li><b>Real drivers and junctions.</b> Everyone takes the best route at the best moment, and junctions
cost nothing. Drivers who take their usual way can need several times as long.</li>)";
  return fmt::format(R"(<div class="together"><h2>What the model leaves out</h2>
<ul>
{}
<li><b>Getting ready.</b> {}</li>
<li><b>Other traffic and mishaps.</b> No through traffic, trips home, people leaving from outside the zone,
crashes or breakdowns, beyond any closures that were given.</li>
<li><b>People without a car.</b> Everyone counted is taken to have a seat. Hospitals, care homes, schools and
visitors need plans of their own.</li>
</ul></div>
)",
                     drivers, readiness);
}

}  // namespace contraflow::report
