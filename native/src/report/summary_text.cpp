#include "report/summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/message.hpp"
#include "base/text.hpp"
#include "model/departures.hpp"
#include "prepare/places/place_names.hpp"
#include "report/answer.hpp"

namespace contraflow::report {
namespace {

constexpr std::size_t kMostCorridorsListed = 5;
constexpr std::size_t kMostMeasuresListed = 10;

constexpr double kMostOfTheZone = 0.6;

/// A search that ends more than this above the bound has shown nothing about what reversing can do.
constexpr double kFarFromBound = 1.1;

class SummaryWriter {
 public:
  SummaryWriter(const Summary& summary, const Result& result)
      : summary_(summary),
        scenario_(result.scenario),
        result_(result),
        stranding_(result.stranding),
        names_(result.scenario.network),
        goal_(summary.clear.value_or(
            ClearTimes{100, summary.baseline_min, summary.plan_min, summary.bound_min})) {}

  Message write() const {
    const Message best_case = cut_off() + headline(why_nothing()) + shortfall();
    if (!summary_.simulated)
      return say("{}\n\n{}\n{}{}{}", best_case, figures(), corridors(), limit(), caveat());
    const Spelling spelling{[](double minutes) { return fmt::format("{:.0f} min", whole_minutes(minutes)); },
                            [](double metres) { return fmt::format("{:.1f} km", metres / 1000); }};
    // A poor saving must not read as all that reversing can do, where the plan had no fair chance.
    Message lead =
        simulated_answer(summary_, spelling, origin_of(result_.plan_was_given, result_.method)) + shortfall();
    if (!may_reverse_any(scenario_.network) || (summary_.corridors == 0 && stopped_short()))
      lead += " " + why_nothing();
    else if (summary_.corridors == 0 && !result_.plan_was_given && result_.method.method != Method::none)
      lead += unmarked_bottlenecks();
    // Fewer caught comes before the time, and nothing before the news that a plan must not be used.
    if (const std::string hazard = hazard_answer(summary_, spelling); !hazard.empty())
      lead = hazard + "\n" + lead;
    if (const std::string ready = readiness_answer(summary_, spelling); !ready.empty()) lead += "\n" + ready;
    if (stranding_.by_barriers > 0)
      lead = say("This plan's diversions leave {} with no way out. Do not use it.",
                 counted(std::max(1.0, stranding_.by_barriers), "vehicle"));
    if (summary_.stranded_by_plan > 0 || summary_.evacuees == 0) lead = best_case;
    return say(
        "{}\n\n{}{}\nThe best case, with perfect routing and the plan's reversals alone:\n{}{}\n{}{}{}", lead,
        measures(), runs(), summary_.evacuees > 0 ? cut_off() : "", figures(), crossovers(), limit(),
        caveat());
  }

 private:
  bool cannot_help() const { return goal_.baseline_min <= 1.01 * goal_.bound_min && !any_cut_off(); }

  /// What to say first of a plan that reverses nothing.
  Message why_nothing() const {
    if (!may_reverse_any(scenario_.network)) {
      const Roads& all = scenario_.network.roads;
      const bool marked =
          std::any_of(all.begin(), all.end(), [](const Road& road) { return road.reversible; });
      return kNothingReversible + (marked ? say(" None has a lane to spare beyond <keep-lanes>.")
                                          : say(" Allow some with <reversible>."));
    }
    if (cannot_help())
      return "Contraflow cannot help here: no allowed reversal saves more than 1%." + unmarked_bottlenecks();
    return stopped_short() ? say("{} found no reversal that helps, but {}", search_name(), room_left()) : "";
  }

  /// By default only main roads may be reversed, and a small town's bottlenecks are often on others.
  Message unmarked_bottlenecks() const {
    const Bottleneck& bottleneck = result_.before.bottleneck;
    const auto is_unmarked = [&](Leg leg) {
      const Road& road = scenario_.network.roads[leg.road];
      return !road.reversible && !road.roundabout && (leg.forward ? road.ba : road.ab).capacity_vph > 0;
    };
    if (std::none_of(bottleneck.legs.begin(), bottleneck.legs.end(), is_unmarked)) return {};
    return "\nSome of the bottlenecks are on roads that may not be reversed." +
           advice(" To try those too, add <reversible all>.");
  }

  bool stopped_short() const {
    const Method method = result_.method.method;
    return !result_.plan_was_given && (method == Method::fhfe || method == Method::annealing) &&
           !any_cut_off() &&
           goal_.plan_min > (goal_.plan_min >= goal_.baseline_min ? 1.01 : kFarFromBound) * goal_.bound_min;
  }

  const char* search_name() const { return result_.method.method == Method::fhfe ? "FHFE" : "Annealing"; }

  Message room_left() const {
    return say("a better plan may take as little as {:.1f} min. Try <method auto>.", goal_.bound_min);
  }

  bool any_cut_off() const {
    return stranding_.cut_off > 0 || summary_.stranded_baseline > summary_.stranded;
  }

  std::string cut_off() const {
    if (stranding_.cut_off == 0) return {};
    return fmt::format(
        "{} vehicles cannot get out before their roads close. The times are those of the rest.\n",
        grouped(std::max(1.0, stranding_.cut_off)));
  }

  Message headline(const Message& if_nothing) const {
    const std::string subject =
        summary_.clear ? fmt::format("the time to clear {:g}%", goal_.percent) : "the evacuation";
    if (summary_.stranded_by_plan > 0) {
      return fmt::format(
          "This plan strands {} vehicles that can leave if nothing is reversed. Do not use it.\n"
          "Its times below leave them out.",
          grouped(std::max(1.0, summary_.stranded_by_plan)));
    }
    if (summary_.evacuees == 0) return "Nobody gets out.";
    if (summary_.corridors == 0) {
      return say("{}With nothing reversed, {} takes {:.1f} min.",
                 if_nothing.empty() ? if_nothing : if_nothing + "\n",
                 summary_.clear ? fmt::format("clearing {:g}%", goal_.percent) : subject, goal_.baseline_min);
    }
    const double saved = goal_.baseline_min - goal_.plan_min;
    const std::string action = fmt::format("Reversing {:.1f} km in {} corridor{}", summary_.reversed_km,
                                           summary_.corridors, summary_.corridors == 1 ? "" : "s");
    if (stranding_.plan_saves_the_cut_off) {
      return fmt::format("{} gets {} more vehicles out before their roads close.", action,
                         grouped(summary_.stranded_baseline - summary_.stranded));
    }
    if (saved <= 0)
      return fmt::format("{} saves nothing: {} goes from {:.1f} to {:.1f} min.", action, subject,
                         goal_.baseline_min, goal_.plan_min);
    return fmt::format("{} cuts {} from {:.1f} to {:.1f} min: {:.1f} min saved ({:.0f}%).", action, subject,
                       goal_.baseline_min, goal_.plan_min, saved, 100 * saved / goal_.baseline_min);
  }

  Message shortfall() const {
    if (summary_.corridors == 0 || !stopped_short()) return {};
    return say(" {} ended far from the bound: {}", search_name(), room_left());
  }

  std::string figures() const {
    std::string text = fmt::format("  Leaving           {} vehicles", grouped(summary_.evacuees));
    if (summary_.in_dead_ends > 0)
      text += fmt::format(", {} of them into dead ends", grouped(std::max(1.0, summary_.in_dead_ends)));
    if (summary_.stranded > 0)
      text += fmt::format(", and {} stranded", grouped(std::max(1.0, summary_.stranded)));
    if (summary_.people) text += fmt::format(" ({} people in the zone)", grouped(*summary_.people));
    const auto change = [](double before, double after) {
      return fmt::format("{:.1f} min unchanged, {:.1f} min with the plan", before, after);
    };
    if (any_cut_off()) {
      text += fmt::format("\n  Stranded          {} vehicles unchanged, {} with the plan",
                          grouped(summary_.stranded_baseline), grouped(summary_.stranded));
    }
    const char* const who = any_cut_off() ? "the rest" : "everyone";
    text += (any_cut_off() ? "\n  The rest out      " : "\n  Everyone out      ") +
            change(summary_.baseline_min, summary_.plan_min);
    text += "\n  90% out           " + change(summary_.baseline_90_min, summary_.plan_90_min);
    // Real drivers may beat that, since these routes are made for the last vehicle.
    if (summary_.simulated) text += ", on the same routes";
    text += fmt::format(
        "\n  Proof             no allowed plan {} in less than {:.1f} min",
        summary_.clear ? fmt::format("clears {:g}%", goal_.percent) : fmt::format("gets {} out", who),
        std::floor(10 * goal_.bound_min + 1e-6) / 10);
    if (summary_.routes_min)
      text += fmt::format("\n  Routes in file    {} out in {:.1f} min", who, *summary_.routes_min);
    if (scenario_.drive_on_left) text += "\n  Traffic           keeps left";
    if (summary_.corridors > 0) {
      text += fmt::format("\n  To set up         {} and {}", counted(summary_.corridor_ends, "corridor end"),
                          counted(summary_.barriers, "barrier"));
      if (scenario_.setup_min > 0)
        text += fmt::format("; reversed lanes open after {:g} min", scenario_.setup_min);
    }
    if (summary_.responders_min)
      text += fmt::format("\n  Responders        keeping their ways in open costs {:.1f} min",
                          *summary_.responders_min);
    return text + "\n";
  }

  std::string measures() const {
    if (summary_.measures.empty()) return {};
    constexpr const char* kLine = "  {:>3} {:>8} {:>6} {:>8} {:>8}  {}\n";
    std::string text = "Measures, the most useful first. Each time is with those above it:\n" +
                       fmt::format(kLine, "", "90% out", "Saves", "Officers", "Barriers", "What to do");
    for (std::size_t i = 0; i < std::min(summary_.measures.size(), kMostMeasuresListed); ++i) {
      const NamedMeasure& measure = summary_.measures[i];
      const bool insures =
          measure.saves_never_min.value_or(0) > 2 * std::max(0.5, measure.saves_min.value_or(0));
      text += fmt::format(kLine, fmt::format("{}.", i + 1),
                          measure.min_90 ? fmt::format("{:.0f}", whole_minutes(*measure.min_90)) : "",
                          minutes_saved_by(measure), measure.officers, measure.barriers,
                          fmt::format("{} {}{}", verb_of(measure.kind), measure.place,
                                      insures ? fmt::format(" (saves {:.0f} if no one loses patience)",
                                                            *measure.saves_never_min)
                                              : ""));
    }
    if (summary_.measures.size() > kMostMeasuresListed)
      text += fmt::format("  ... and {} more in the measures layer\n",
                          summary_.measures.size() - kMostMeasuresListed);
    return text + "\n";
  }

  std::string runs() const {
    const auto whole = [](double minutes) { return fmt::format("{:.0f}", whole_minutes(minutes)); };
    constexpr const char* kLine = "  {:<24}{:>8}{:>9}   {}\n";
    const auto row = [&](const char* label, const SimulatedRun& run) {
      const auto [least, most] = range_of(run);
      return fmt::format(kLine, label, whole(run.min_90), whole(run.min_100),
                         whole(least) + " to " + whole(most));
    };
    const Simulated& all = *summary_.simulated;
    std::string text = fmt::format(kLine, "Simulated minutes", "90% out", "All out",
                                   "Range of 90%, by how many drivers reroute") +
                       row("Nothing done", all.baseline.own);
    if (summary_.measures.empty()) return text;
    const auto controls = [](const NamedMeasure& measure) { return measure.kind != MeasureKind::reverse; };
    if (summary_.corridors == 0 || std::none_of(summary_.measures.begin(), summary_.measures.end(), controls))
      return text + row("The plan", all.plan.directed);
    text += row("Traffic control alone", all.baseline.directed) + row("Reversals alone", all.plan.own) +
            row("The plan", all.plan.directed);
    if (all.baseline.directed.min_90 > (1 + kSameTime) * all.baseline.own.min_90)
      text +=
          "  The traffic control is made for the reversed roads. Without the reversals it slows people "
          "down.\n";
    return text;
  }

  Message crossovers() const {
    const Message suggestion = crossover_suggestion(result_);
    return suggestion.empty() ? suggestion : suggestion + "\n\n";
  }

  Message corridors() const {
    const std::vector<Corridor>& all = result_.corridors;
    std::string text;
    for (std::size_t i = 0; i < std::min(all.size(), kMostCorridorsListed); ++i) {
      double metres = 0;
      for (const RoadId id : all[i].roads) metres += scenario_.network.roads[id].length_m;
      text += fmt::format("  {}. {}: {:.1f} km\n     from {} to {}; {}\n", i + 1,
                          names_.of_roads(all[i].roads), metres / 1000,
                          names_.of_end(all[i].start, all[i].roads), names_.of_end(all[i].end, all[i].roads),
                          all[i].strands ? "people are stranded without it"
                                         : fmt::format("worth {:.1f} min", all[i].minutes_lost));
    }
    if (all.size() > kMostCorridorsListed)
      text += fmt::format("  ... and {} more in the corridors layer\n", all.size() - kMostCorridorsListed);
    return (all.empty() ? "" : "Reverse:\n" + text + "\n") + crossovers();
  }

  Message limit() const {
    const Bottleneck& bottleneck = result_.after.bottleneck;
    const std::string lead = summary_.simulated ? "What sets the best case: " : "What sets the time: ";
    if (bottleneck.by_timing) {
      return say("{}the timing of departures, closures or full shelters, and no single bottleneck.{}\n\n",
                 lead,
                 bottleneck.legs.empty()
                     ? ""
                     : "\nThe busiest roads are " + names_.of_first_roads(bottleneck.legs) + ".");
    }
    if (bottleneck.ready_min > 0 && bottleneck.vehicles < 1) {
      return lead + fmt::format("the last to set off, at minute {:.0f}, and their drive out.\n\n",
                                bottleneck.ready_min);
    }
    if (bottleneck.legs.empty()) return {};
    const bool most = bottleneck.vehicles > kMostOfTheZone * summary_.evacuees;
    Message text =
        lead + fmt::format("{} vehicles from {}{}\nmust pass {}.\n",
                           grouped(std::ceil(bottleneck.vehicles - 1e-6)),
                           most ? "most of the zone" : "around " + names_.of_district(bottleneck.behind),
                           bottleneck.ready_min > 0
                               ? fmt::format(", not ready before minute {:.0f},", bottleneck.ready_min)
                               : "",
                           names_.of_first_roads(bottleneck.legs));
    if (!summary_.clear && !summary_.simulated && bottleneck.ready_min == 0 &&
        bottleneck.vehicles < kSmallDistrict * summary_.evacuees) {
      text += say("That is one small district. To plan for everyone else, add <clear 90>.\n");
    }
    return text + "\n";
  }

  std::string caveat() const {
    const char* const readiness =
        turning_minutes(scenario_).empty() ? "is ready at once" : "is ready on time";
    if (summary_.simulated) {
      const auto timing = [&](const std::vector<DeparturePoint>& curve, double setup_min) {
        return fmt::format("{}, and {}",
                           curve.empty() ? "everyone is ready as soon as told"
                                         : fmt::format("people set off over {:g} min", curve.back().minute),
                           setup_min > 0 ? fmt::format("measures take {:g} min to set up", setup_min)
                                         : "nothing takes time to set up");
      };
      const std::string simulated = timing(simulated_departures(scenario_), simulated_setup_min(scenario_));
      const std::string best = timing(scenario_.departures, scenario_.setup_min);
      const double patience = result_.method.patience_min;
      return fmt::format(
          "Assumed in {}: {}.\n{}{:g}% of drivers reroute round jams from the start, and the others {}.\n"
          "A reversed lane keeps {:.0f}% of its capacity. Crashes and other traffic would add to every "
          "time.\n",
          simulated == best ? "the simulation and the best case" : "the simulation", simulated,
          simulated == best ? "" : "Assumed in the best case: " + best + ".\n",
          result_.method.informed_percent,
          patience == kNever ? "never" : fmt::format("after a mean delay of {:g} min", patience),
          100 * scenario_.reversed_capacity);
    }
    return fmt::format(
        "These are best cases: everyone {} and is routed perfectly, junctions cost nothing,\n"
        "and a reversed lane keeps {:.0f}% of its capacity. A real evacuation takes longer.\n",
        readiness, 100 * scenario_.reversed_capacity);
  }

  const Summary& summary_;
  const Scenario& scenario_;
  const Result& result_;
  const Stranding& stranding_;
  io::PlaceNames names_;
  ClearTimes goal_;
};

}  // namespace

bool may_reverse_any(const Network& network) {
  return std::any_of(network.roads.begin(), network.roads.end(), [](const Road& road) {
    return allows(road, Direction::ab) || allows(road, Direction::ba);
  });
}

Message summary_text(const Summary& summary, const Result& result) {
  const Message text = SummaryWriter(summary, result).write();
  const std::string dead_ends = dead_end_answer(summary);
  return dead_ends.empty() ? text : dead_ends + "\n" + text;
}

}  // namespace contraflow::report
