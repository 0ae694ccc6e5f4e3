// All that the engine finds out about a scenario. It owns its data, and holds no words: those are for io/.
#pragma once

#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "base/work.hpp"
#include "contraflow/method.hpp"
#include "model/plan.hpp"
#include "model/simulation.hpp"
#include "model/turn_graph.hpp"

namespace contraflow {

/// A district with less than this share of the vehicles is the kind that a goal of 90% looks past.
constexpr double kSmallDistrict = 0.1;

struct Corridor {
  std::vector<RoadId> roads;
  NodeId start;  ///< The two ends of its longest drive, in the direction of the evacuation.
  NodeId end;

  /// If this one alone is left as it is. Infinite if that strands someone, and for the shorter corridors of a
  /// plan that has too many to time.
  double minutes_lost = std::numeric_limits<double>::infinity();
  bool strands = false;
};

/// The place that sets an evacuation's time.
struct Bottleneck {
  std::vector<NodeId> behind;  ///< The nodes whose vehicles need all that time.
  double vehicles = 0;         ///< Less those that stay in shelters among them.
  double ready_min = 0;        ///< They are those who are not ready to leave before this.
  bool by_timing = false;      ///< No cut explains the time, so `legs` are only the busiest roads.
  std::vector<Leg> legs;       ///< The full roads that hold them up, the most limiting first.
};

/// How real drivers fare on the unchanged roads, or with the plan's reversals. Runs of one plan are shared.
struct Driving {
  std::shared_ptr<const Simulation> own;
  std::shared_ptr<const Simulation> directed;  ///< With the plan's officers and diversions.
};

struct RankedMeasure : Measure {
  MeasureFigures figures;
  std::size_t corridor = 0;  ///< For a reversal, its place in Result::corridors.
};

/// Homes whose usual ways out run together.
struct District {
  /// Those who left by one exit.
  struct WayOut {
    std::vector<Leg> legs;  ///< From where most of them have come together.
    double share = 0;
  };

  std::string name;  ///< Empty unless it is one of the agency's own.
  std::vector<NodeId> homes;
  std::vector<WayOut> ways_out;  ///< The main ones, the busiest first. None where all start on an exit.
  std::optional<NodeId> exit;    ///< That of the first. Nothing if none of them can leave.
  double vehicles = 0;
  std::optional<double> min_90;  ///< Nothing if none of them gets out.
  std::optional<double> min_100;
  double margin_min = kNoMinute;
  double caught = 0;
};

/// A neighbourhood from which every way out takes one road.
struct Pocket {
  Leg way_out;
  std::vector<NodeId> nodes;
  double vehicles = 0;
};

/// How an evacuation goes under one plan.
struct Outcome {
  /// The vehicles that have reached an exit by that minute.
  double vehicles_out(double minute) const;

  double minutes = 0;
  double goal_minutes = 0;  ///< Until the share that is to be cleared is out.
  double minutes_90 = 0;
  bool roughly = false;  ///< Memory allowed too few layers of time for these times to be confirmed in full.

  std::shared_ptr<const Schedule> schedule;  ///< Null with a step.
  std::map<double, double> out_by_minute;    ///< In its place: the vehicles that are out after each step.
  FlowHistory history;
  Bottleneck bottleneck;
  Staffing staffing;
  std::optional<Driving> driving;  ///< Nothing without a simulation.
};

/// An approach that must be stopped from driving into a corridor against its new direction.
struct RoadBlock {
  std::size_t corridor = 0;  ///< Its place in Result::corridors.
  NodeId node;
  Leg from;  ///< The approach. Where it comes from beyond an exit, and so has no road, this equals `closes`.
  Leg closes;             ///< What it must not enter.
  bool oncoming = false;  ///< It runs head-on into the corridor; else it comes from the side.
  bool in_advance =
      false;  ///< It stands before the corridor, at the last way off a road that leads only there.

  /// The quickest way on to an exit. Nothing if there is none here, and the approach is closed in advance
  /// too.
  std::optional<Leg> diversion;
};

/// A barrier that keeps everyone from entering a leg.
struct Diversion {
  Leg closes;
  std::optional<Leg> instead;  ///< The quickest way on from its junction. Nothing if there is none.
};

/// Crossovers that do not exist, and what building all of them would gain.
struct CrossoverAdvice {
  std::vector<CrossoverSite> sites;
  double plan_minutes = 0;  ///< Of a plan that was found with them, to the same goal.
};

struct TradeoffRow {
  Effort effort;
  double minutes = 0;
  double goal_minutes = 0;
};

/// The vehicles that do not get out, and why.
struct Stranding {
  double without_a_way = 0;  ///< No road leads from them to an exit, whatever is closed or reversed.
  double baseline = 0;       ///< All that stay behind if nothing is reversed.
  double by_plan = 0;        ///< They could leave if nothing were reversed.
  double by_barriers = 0;    ///< They could leave but for the diversions, which the best case does not count.
  double cut_off = 0;        ///< They have a way out under the plan until a road closes.
  bool plan_saves_the_cut_off = false;  ///< The plan gets more out before then than the unchanged roads do.
};

/// What keeping the responders' ways in open comes to.
struct Responders {
  std::optional<double> minutes;  ///< Nothing if not everyone then gets out before the roads close.
  std::vector<NodeId> unreachable;
};

/// Where a person's plan and the roads disagreed.
struct Reconciliation {
  std::vector<RoadId> made_reversible;
  std::vector<RoadId> left_unchanged;  ///< They have no lanes to give to the direction that was asked for.
};

struct Result {
  Figures figures() const;

  /// As it was solved: with its stranded vehicles set apart, and its responders' ways marked.
  Scenario scenario;
  MethodOptions method;  ///< For FHFE, with the degree that was taken.
  bool plan_was_given = false;
  Plan plan;
  std::vector<RankedMeasure> measures;

  Outcome before;
  Outcome after;
  double bound_minutes = 0;
  double goal_bound_minutes = 0;

  /// A small district that no allowed plan gets out sooner, where `after` names a larger one.
  std::optional<Bottleneck> hidden_limit;
  std::vector<Corridor> corridors;
  std::vector<RoadBlock> barriers;
  std::vector<Diversion> diversions;
  std::vector<TradeoffRow> tradeoff;
  std::vector<District> districts;  ///< As simulated under the plan.
  std::vector<Pocket> pockets;      ///< On the unchanged roads, the largest first.
  std::optional<CrossoverAdvice> crossover_advice;
  std::vector<BannedTurn> lifted_bans;  ///< Inferred ones that would have stranded someone.

  Stranding stranding;
  std::vector<NodeId> shut_in;           ///< The homes that the diversions leave with no way out.
  std::optional<Responders> responders;  ///< Nothing if no node needs any.
  Reconciliation reconciliation;
  Timings timings;
  Work work;
};

}  // namespace contraflow
