#include "report/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/map/problems.hpp"
#include "prepare/places/plan_words.hpp"
#include "prepare/scenario/dead_ends.hpp"
#include "report/answer.hpp"

namespace contraflow::report {
namespace {

/// Beyond this the routes do not vouch for the plan's time.
constexpr double kWideGap = 1.1;

constexpr std::size_t kMostPlacesNamed = 4;

void note_assumptions(const Scenario& scenario, const Result& result, Remarks& remarks) {
  const Roads& roads = scenario.network.roads;
  double driven = 0;
  double on_assumed_lanes = 0;
  double at_assumed_speed = 0;
  for (RoadId id; id < roads.size(); ++id) {
    const double metres = roads[id].length_m * (result.after.history[id].ab + result.after.history[id].ba);
    driven += metres;
    on_assumed_lanes += roads[id].lanes_assumed ? metres : 0;
    at_assumed_speed += roads[id].speed_assumed ? metres : 0;
  }
  if (on_assumed_lanes + at_assumed_speed > 0) {
    remarks.note(
        "assumed_share",
        fmt::format("Of all the driving, {:.0f}% is on roads whose lanes are assumed from their class, and "
                    "{:.0f}% on roads whose speed is.",
                    100 * on_assumed_lanes / driven, 100 * at_assumed_speed / driven));
  }
  const std::vector<Leg>& legs = result.after.bottleneck.legs;
  const auto assumed =
      std::count_if(legs.begin(), legs.end(), [&](Leg leg) { return roads[leg.road].lanes_assumed; });
  if (assumed > 0) {
    remarks.warn(
        "assumed_lanes",
        say("The time rests on assumed lanes: the data gives none for {} of the {} roads that set it.",
            assumed, legs.size()) +
            as_pointer(" Check those in the bottlenecks layer."));
  }
}

void note_the_stranded(const Stranding& stranding, Remarks& remarks) {
  const auto warn_first = [&](const char* code, const Message& message) {
    remarks.warn(code, message + see_layer("problems"));
    std::rotate(remarks.said.begin(), remarks.said.end() - 1, remarks.said.end());
  };
  if (stranding.cut_off > 0) {
    warn_first("cut_off", say("{} vehicles cannot get out before their roads close. They count as stranded, "
                              "and the times leave them out.",
                              grouped(std::max(1.0, stranding.cut_off))));
  }
  if (stranding.by_barriers > 0) {
    warn_first("stranded_by_barriers",
               say("This plan's diversions leave {} with no way out. Take those barriers away.",
                   counted(std::max(1.0, stranding.by_barriers), "vehicle")));
  }
  if (stranding.by_plan > 0) {
    warn_first("stranded_by_plan", say("This plan strands {} vehicles that can leave if nothing is reversed, "
                                       "and its times leave them out.",
                                       grouped(std::max(1.0, stranding.by_plan))));
  }
}

void count_dead_ends(const Network& network, Summary& summary, Remarks& remarks) {
  const io::DeadEndCount count = io::count_in_dead_ends(network);
  summary.in_dead_ends = count.vehicles;
  summary.dead_end_overflow = count.overflow;
  if (count.vehicles <= 0) return;
  remarks.warn(io::problem::kDeadEnd,
               say("Dead ends or enclaves are the only way out for {}. Check that people are safe there.",
                   counted(std::max(1.0, count.vehicles), "vehicle")) +
                   see_layer("problems") +
                   advice(" If those roads do go on, use road data that shows it, or give <exits>."));
}

void note_the_junctions(const Network& network, const Staffing& staffing, Remarks& remarks) {
  if (staffing.hairpins.empty()) return;
  const io::PlaceNames names(network);
  std::vector<std::string> places;
  for (const NodeId node : staffing.hairpins) {
    if (places.size() < kMostPlacesNamed) places.push_back(names.of_junction(node));
  }
  if (const std::size_t more = staffing.hairpins.size() - places.size(); more > 0)
    places.push_back(fmt::format("{} more", grouped(more)));
  remarks.warn("hairpin", fmt::format("Traffic makes a hairpin turn onto or off a reversed road, in single "
                                      "file at best. Check that there is room to turn at: {}.",
                                      fmt::join(places, "; ")));
}

void note_the_drivers(const Summary& summary, const Result& result, Remarks& remarks) {
  const Simulated& all = *summary.simulated;
  const SimulatedRun& run = all.plan.directed;
  if (differ_in_number(summary, run.stranded, summary.stranded) && run.stranded > summary.stranded) {
    remarks.warn(
        "left_behind",
        fmt::format("With real drivers, {} do not get out under the plan: their roads close, or the shelters "
                    "within their reach fill up. The simulated times leave them out.",
                    counted(run.stranded, "vehicle")));
  }
  const SimulatedRun& nothing = all.baseline.own;
  if (run.min_90 > (1 + kSameTime) * nothing.min_90 &&
      !differ_in_number(summary, run.stranded, nothing.stranded) &&
      run.caught.value_or(0) + 0.5 > nothing.caught.value_or(0))
    remarks.warn("plan_slower", "This plan is slower than doing nothing.");
  const Nodes& nodes = result.scenario.network.nodes;
  const auto assumed = std::count_if(
      nodes.begin(), nodes.end(), [](const Node& node) { return node.control == Control::assumed_signal; });
  if (assumed > 0) {
    remarks.note(
        "assumed_signals",
        fmt::format(
            "The data has no traffic signals, so the {} where main roads meet are taken to have them.",
            counted(static_cast<double>(assumed), "junction")));
  }
}

void note_hidden_limit(const Network& network, const Bottleneck& limit, Remarks& remarks) {
  const io::PlaceNames names(network);
  remarks.warn("small_district", say("One small district keeps any plan from being quicker: {} vehicles from "
                                     "around {} must pass {}. Check its people and roads.",
                                     grouped(std::ceil(limit.vehicles - 1e-6)),
                                     names.of_district(limit.behind), names.of_first_roads(limit.legs)) +
                                     advice(" To plan for everyone else, add <clear 90>."));
}

void note_rounding(const Network& network, double step_s, Remarks& remarks) {
  double before = 0;
  double after = 0;
  for (const Road& road : network.roads) {
    before += road.ab.time_s;
    after += std::ceil(road.ab.time_s / step_s - 1e-9) * step_s;
  }
  if (after <= 1.05 * before) return;
  remarks.warn("step_rounding",
               say("Rounding travel times up to whole steps of {:g} s lengthens them by {:.0f}%.", step_s,
                   100 * (after / before - 1)) +
                   advice(" Leave out <step> for exact times."));
}

const char* words_for(Shortcut shortcut) {
  switch (shortcut) {
    case Shortcut::layers:
      return "times were confirmed in fewer slices of time";
    case Shortcut::corridor_search:
      return "the search for fewer corridors stopped early";
    case Shortcut::corridor_times:
      return "the shortest corridors were not timed";
    case Shortcut::tradeoff:
      return "the trade-off table has fewer rows";
    case Shortcut::catchments:
      return "neighbouring homes share a timetable";
    case Shortcut::packets:
      return "vehicles were simulated in packets";
    case Shortcut::news:
      break;
  }
  return "informed drivers hear of jams less often than every three minutes";
}

void note_shortcuts(const std::vector<Shortcut>& shortcuts, Remarks& remarks) {
  std::vector<const char*> words(shortcuts.size());
  std::transform(shortcuts.begin(), shortcuts.end(), words.begin(), words_for);
  if (!words.empty())
    remarks.note("cut_short", fmt::format("To keep the run short: {}.", fmt::join(words, "; ")));
}

}  // namespace

void remark_on_input(const Result& result, Remarks& remarks) {
  const auto example = [&](const std::vector<RoadId>& roads) {
    const std::string& name = result.scenario.network.roads[roads.front()].name;
    return such_as(say("road {}{}{}", roads.front() + 1, name.empty() ? "" : ", ", name));
  };
  if (const std::vector<RoadId>& roads = result.reconciliation.made_reversible; !roads.empty()) {
    remarks.warn("made_reversible", say("{} reversed roads were not marked as reversible{}. They are now.",
                                        roads.size(), example(roads)));
  }
  if (const std::vector<RoadId>& roads = result.reconciliation.left_unchanged; !roads.empty()) {
    remarks.warn(
        "edit_without_lanes",
        say("{} of the roads that are marked to be reversed are not, as they have no lanes to give to their "
            "direction{}. A closed road has none, and kept lanes and those of responders cannot be "
            "given. To turn a one-way road, name the direction that it lacks.",
            roads.size(), example(roads)));
  }
  if (const double stranded = result.stranding.without_a_way; stranded > 0) {
    remarks.warn("stranded",
                 say("{} {} stranded: no road leads from them to an exit, and the times leave them out.",
                     stranded < 1 ? fmt::format("{:.2g}", stranded) : grouped(stranded),
                     stranded >= 1 && stranded < 1.5 ? "vehicle is" : "vehicles are") +
                     see_layer("problems"));
  }
  if (result.responders && !result.responders->minutes) {
    remarks.warn("responders_cut_off",
                 "The responders' ways take lanes from a reversal, and not everyone gets out before the "
                 "roads close. Plan without responders to see how many more would.");
  }
}

Summary summarise(const Result& result, std::optional<double> people, Remarks remarks) {
  const Scenario& scenario = result.scenario;
  const Network& network = scenario.network;
  const Stranding& stranding = result.stranding;
  Summary summary;
  static_cast<Figures&>(summary) = result.figures();
  summary.people = people;
  summary.work = {
      {"searches", result.work.searches}, {"pushes", result.work.pushes}, {"moves", result.work.moves}};
  const io::PlaceNames names(network);
  for (const RankedMeasure& measure : result.measures) {
    summary.measures.push_back(
        {measure.figures, io::place_of(measure, result, names),
         measure.kind == MeasureKind::reverse ? static_cast<int>(measure.corridor) + 1 : 0});
  }

  count_dead_ends(network, summary, remarks);
  note_the_stranded(stranding, remarks);
  // A simulated plan is not made for perfect routing, and has a warning of its own.
  if (!summary.simulated && summary.plan_min > summary.baseline_min * 1.001 &&
      !stranding.plan_saves_the_cut_off)
    remarks.warn("plan_slower", "This plan is slower than reversing nothing.");
  if (!summary.simulated && summary.routes_min && summary.corridors > 0 &&
      !stranding.plan_saves_the_cut_off &&
      *summary.routes_min > 1.02 * last_arrival_min(*result.before.schedule)) {
    remarks.warn("routes_slower", fmt::format("The routes found for this plan are slower than those for "
                                              "reversing nothing, which take {:.1f} min.",
                                              last_arrival_min(*result.before.schedule)));
  }
  if (result.before.roughly || result.after.roughly) {
    remarks.warn("unconfirmed",
                 "The network is too large for its times to be confirmed in full. They are proven from "
                 "below; the time of the "
                 "routes is the one that is known to be enough.");
  }
  note_shortcuts(result.work.shortcuts, remarks);
  if (summary.routes_min > kWideGap * summary.plan_min + 0.1) {
    remarks.warn("routes_late", fmt::format("The best case's routes take {:.1f} min, well over the {:.1f} "
                                            "min of perfect routing. Count on no less than the longer time.",
                                            *summary.routes_min, summary.plan_min));
  }
  if (scenario.has_hazard && !summary.simulated) {
    remarks.warn("hazard_unused",
                 "The plan's hazard played no part in this run: only the simulation counts who is caught.");
  }
  if (summary.simulated) note_the_drivers(summary, result, remarks);
  if (result.hidden_limit && !summary.simulated) note_hidden_limit(network, *result.hidden_limit, remarks);
  note_the_junctions(network, result.after.staffing, remarks);
  if (result.method.step_s) note_rounding(network, *result.method.step_s, remarks);
  if (!may_reverse_any(network)) remarks.note("nothing_reversible", kNothingReversible);
  note_assumptions(scenario, result, remarks);
  remarks.add_to(summary);
  summary.message = summary_text(summary, result);
  summary.text = for_command_line(summary.message);
  return summary;
}

}  // namespace contraflow::report
