#include "io/report/summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/message.hpp"
#include "base/text.hpp"
#include "io/places/place_names.hpp"
#include "io/report/answer.hpp"
#include "io/report/street_remarks.hpp"
#include "model/departures.hpp"

namespace contraflow::report {
namespace {

constexpr std::size_t kMostCorridorsListed = 5;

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

  std::string write() const {
    const std::string best_case = cut_off() + headline(why_nothing()) + shortfall();
    if (!summary_.simulated)
      return fmt::format("{}\n\n{}\n{}{}{}", best_case, figures(), corridors(), limit(), caveat());
    const Spelling spelling{
        [](double minutes) { return fmt::format("{:.0f} min", std::ceil(minutes - 0.05)); },
        [](double metres) { return fmt::format("{:.1f} km", metres / 1000); }};
    // A poor saving must not read as all that reversing can do, where the plan had no fair chance.
    const bool held_back = summary_.corridors == 0 && (!may_reverse_any(scenario_.network) || !cannot_help());
    const std::string excuse = held_back ? why_nothing() : "";
    std::string lead = simulated_answer(summary_, spelling) + shortfall() +
                       (excuse.empty() ? "" : " " + excuse.substr(0, excuse.size() - 1));
    if (const std::string hazard = hazard_answer(summary_, spelling); !hazard.empty()) lead += "\n" + hazard;
    // Nothing comes before the news that a plan must not be used.
    const bool grave = summary_.stranded_by_plan > 0 || summary_.evacuees == 0;
    return fmt::format("{}\n\n{}\nAt best, with perfect routing:\n{}\n{}\n{}{}{}", grave ? best_case : lead,
                       two_by_two(), grave ? "" : cut_off() + headline(held_back ? "" : why_nothing()) + "\n",
                       figures(), corridors(), limit(), caveat());
  }

 private:
  bool cannot_help() const { return goal_.baseline_min <= 1.01 * goal_.bound_min && !any_cut_off(); }

  /// What to say first of a plan that reverses nothing.
  std::string why_nothing() const {
    if (!may_reverse_any(scenario_.network)) {
      const Roads& all = scenario_.network.roads;
      const bool marked =
          std::any_of(all.begin(), all.end(), [](const Road& road) { return road.reversible; });
      return kNothingReversible + (marked ? phrase(" None has a lane to spare beyond <keep-lanes>.\n")
                                          : phrase(" Allow some with <reversible>.\n"));
    }
    if (cannot_help()) return "Contraflow cannot help here: no allowed reversal saves more than 1%.\n";
    return stopped_short()
               ? fmt::format("{} found no reversal that helps, but {}\n", search_name(), room_left())
               : "";
  }

  bool stopped_short() const {
    const Method method = result_.method.method;
    return !result_.plan_was_given && (method == Method::fhfe || method == Method::annealing) &&
           !any_cut_off() &&
           goal_.plan_min > (goal_.plan_min >= goal_.baseline_min ? 1.01 : kFarFromBound) * goal_.bound_min;
  }

  const char* search_name() const { return result_.method.method == Method::fhfe ? "FHFE" : "Annealing"; }

  std::string room_left() const {
    return phrase("a better plan may take as little as {:.1f} min. Try <method auto>.", goal_.bound_min);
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

  std::string headline(const std::string& if_nothing) const {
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
      return fmt::format("{}With nothing reversed, {} takes {:.1f} min.", if_nothing,
                         summary_.clear ? fmt::format("clearing {:g}%", goal_.percent) : subject,
                         goal_.baseline_min);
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

  std::string shortfall() const {
    if (summary_.corridors == 0 || !stopped_short()) return {};
    return fmt::format(" {} ended far from the bound: {}", search_name(), room_left());
  }

  std::string figures() const {
    std::string text = fmt::format("  Leaving           {} vehicles", grouped(summary_.evacuees));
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

  std::string two_by_two() const {
    const auto cell = [](double first, double second) {
      return fmt::format("{:.0f} ({:.0f})", std::ceil(first - 0.05), std::ceil(second - 0.05));
    };
    const auto line = [](auto label, auto own, auto directed, auto best, auto range) {
      return fmt::format("  {:<27}{:<12} {:<12} {:<12} {}\n", label, own, directed, best, range);
    };
    const auto row = [&](const char* label, const SimulatedStage& stage, double best_90, double best) {
      return line(label, cell(stage.own.min_90, stage.own.min_100),
                  cell(stage.directed.min_90, stage.directed.min_100), cell(best_90, best),
                  fmt::format("{:.0f} to {:.0f}", stage.own_range_90[0], stage.own_range_90[1]));
    };
    const Simulated& all = *summary_.simulated;
    std::string text =
        line("Minutes until 90% (all)", "Own way", "Directed", "Best case", "Own way, all to none informed") +
        row("Unchanged", all.baseline, summary_.baseline_90_min, summary_.baseline_min);
    if (summary_.corridors > 0) text += row("Reversed", all.plan, summary_.plan_90_min, summary_.plan_min);
    if (!summary_.clear && std::max(summary_.baseline_90_min - all.baseline.directed.min_90,
                                    summary_.plan_90_min - all.plan.directed.min_90) > 0.5)
      text +=
          "  The best case aims at the last vehicle's time, so its 90% can be later than real drivers'.\n";
    return text + fmt::format("  The plan has {}, {} and {}. Directions alone need {}.\n",
                              counted(summary_.officers, "post"), counted(all.plan.forks, "fork"),
                              counted(all.plan.signs, "sign"), counted(summary_.baseline_officers, "post"));
  }

  std::string corridors() const {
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
      text += fmt::format("  ... and {} shorter ones in the corridors layer\n",
                          all.size() - kMostCorridorsListed);
    const std::string suggestion = crossover_suggestion(result_);
    return (all.empty() ? "" : "Reverse:\n" + text + "\n") + (suggestion.empty() ? "" : suggestion + "\n\n");
  }

  std::string limit() const {
    const Bottleneck& bottleneck = result_.after.bottleneck;
    if (bottleneck.by_timing)
      return "What sets the time: when roads close, shelters fill or people set off, and no one "
             "bottleneck.\n\n";
    if (bottleneck.ready_min > 0 && bottleneck.vehicles < 1) {
      return fmt::format(
          "What sets the time: the last to set off, at minute {:.0f}, and their drive out.\n\n",
          bottleneck.ready_min);
    }
    if (bottleneck.legs.empty()) return {};
    const bool most = bottleneck.vehicles > kMostOfTheZone * summary_.evacuees;
    std::string text = fmt::format(
        "What sets the time: {} vehicles from {}{}\nmust pass {}.\n",
        grouped(std::ceil(bottleneck.vehicles - 1e-6)),
        most ? "most of the zone" : "around " + names_.of_district(bottleneck.behind),
        bottleneck.ready_min > 0 ? fmt::format(", not ready before minute {:.0f},", bottleneck.ready_min)
                                 : "",
        names_.of_first_roads(bottleneck.legs));
    if (!summary_.clear && bottleneck.ready_min == 0 &&
        bottleneck.vehicles < kSmallDistrict * summary_.evacuees) {
      text += phrase("That is one small district. To plan for everyone else, add <clear 90>.\n");
    }
    return text + "\n";
  }

  std::string caveat() const {
    const char* const readiness =
        turning_minutes(scenario_).empty() ? "is ready at once" : "is ready on time";
    if (summary_.simulated) {
      return fmt::format(
          "Assumed: everyone {}, {:g}% follow directions, {:g}% of the others steer round jams, and a\n"
          "reversed lane keeps {:.0f}% of its capacity. Crashes and other traffic would add to every time.\n",
          readiness, result_.method.follow_percent, result_.method.informed_percent,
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

std::string summary_text(const Summary& summary, const Result& result) {
  return SummaryWriter(summary, result).write();
}

}  // namespace contraflow::report
