// The figures that trade the solver's speed against the quality of its answers. A RoadGraph carries them, so
// that a test can send a small graph down the paths that are meant for large ones. Changing any changes
// plans.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "best_case/graph/units.hpp"

namespace contraflow::solver {

/// How finely minimum-cost flows are solved.
struct MinCostTuning {
  /// A cold start begins with this many times the tolerance, and each phase divides that.
  std::int64_t cold_epsilon = 4;
  std::int64_t scaling = 4;

  /// Beyond this many vertices a tolerance grows with their number, up to so many times itself.
  double fine_vertices = 25'000;
  double most_coarseness = 16;

  double coarseness(std::size_t vertices) const {
    return std::clamp(static_cast<double>(vertices) / fine_vertices, 1.0, most_coarseness);
  }
};

/// How an evacuation time is estimated and confirmed.
struct TimingTuning {
  /// Each turn of the departure curve costs up to two more graphs to time, so only this many are taken.
  std::size_t most_turns = 20;

  /// Besides the worst static cut, this many near misses are timed: their detours may be the longer.
  std::size_t most_suspects = 6;
  double near_miss = 0.9;

  /// A cut that clears by this share of a known time is taken not to beat it.
  double well_before = 0.97;

  /// Overflow is followed from the full shelters to the next ones this many times.
  int most_overflows = 4;

  /// So many vertices cost next to nothing to expand in time. With each one more, the margin and the
  /// precision below give way a little.
  double cheap_vertices = 1500;

  /// Only the busy part of a network is expanded: what would not be out if the horizon were earlier by half,
  /// or on a large network by as little as this share.
  double least_busy_margin = 0.1;

  /// Where bisection gives the time, it stops within a share of it between these.
  double fine_precision = 0.0005;
  double coarse_precision = 0.004;

  /// Confirming looks this share beyond the time in hand, or on a large network up to half the second. While
  /// rounding leaves only innocent areas stuck, the share is raised to the second and then doubles, up to the
  /// third.
  double first_margin = 1e-4;
  double second_margin = 0.004;
  double most_margin = 0.1;

  /// Where roads shut for good, a flow that needs this many times the estimate, or the time of the last
  /// closure, counts as never out.
  double hopeless_ratio = 8;

  /// Small networks get this many copies of their vertices in all, since precision is cheap there. Where the
  /// layers give the time itself, and not only a suspect, they get more.
  std::int64_t cheap_copies = 30'000;
  std::int64_t cheap_copies_for_timing = 120'000;

  /// This many copies bound the memory. If they give fewer than `fewest_layers`, the run warns of it.
  std::int64_t most_copies = 2'500'000;
  std::int64_t fewest_layers = 12;

  /// The longer the trips, the more layers are needed, within the usual range. Cheap copies may add more.
  std::int64_t usual_fewest_layers = 16;
  std::int64_t usual_most_layers = 96;
  std::int64_t rough_layers = 24;
  std::int64_t most_layers = 1024;
};

/// How routes are chosen and booked.
struct ScheduleTuning {
  /// Balancing has as many slots as this allows for each road of each route, within limits.
  double slots_of_all_legs = 1e7;
  double fewest_slots = 64;
  double most_slots = 256;

  /// Booking cuts each of those into as many finer slots as this allows, within a limit.
  double fine_slots_of_all_legs = 5e8;
  double most_fine_slots = 12;

  /// Homes are gathered until their routes have about so many legs in all, and so many more for each arc of
  /// the graph. Each route counts for that many besides its own.
  double base_legs = 50'000;
  double legs_per_arc = 4;
  double legs_for_a_route = 20;

  /// In shares of the evacuation time: the longest drive within a catchment, which it may lose at the start;
  /// and the longest trip from one. Its vehicles need no more than that share of any of its own roads.
  double widest_catchment = 0.015;
  double farthest_catchment = 0.8;
  double catchment_load = 0.2;

  /// No route is split off for less than this share of a full catchment, though the steady flow then strays.
  double least_route_share = 0.25;

  /// An arc is booked slot by slot once the peaks of its streams add up to this share of its rate.
  float quiet_share = 0.8F;

  /// Where shelters fill up, booking starts again this often with those who found no room first.
  int most_bookings = 8;

  /// Those who are left after the horizon are offered a way round the full roads so often in all, and so
  /// often before it moves on.
  int most_detours = 40;
  int detours_per_slot = 4;

  /// Each district's time is bisected this often, once it is bracketed.
  int clearing_bisections = 8;

  /// Routes may be longer than need be by this much for each road, which makes them far quicker to find.
  Ticks route_tolerance = 2000;

  /// On a large network that tolerance is up to this many times coarser.
  double most_coarseness = 4;

  /// However long the trips, an arc counts for this share of its capacity.
  double least_busy_share = 0.02;

  /// The horizon follows the longest queue only so far, as a later one gives the arcs more time too.
  double horizon_damping = 0.85;

  /// A block may stray from a stream's curve by this share of its vehicles, within these numbers of them.
  double stray_share = 0.012;
  double least_stray = 0.2;
  double most_stray = 3;

  /// A gap is worth a row in the schedule if it takes this share of what there is to send, or this many
  /// vehicles.
  double least_gap_share = 0.02;
  double least_gap_volume = kVolumePerVehicle;
};

/// How a schedule's vehicles are moved between times and routes. Costs are in shares of a road's capacity.
struct BalancingTuning {
  /// Passes between one growth of the horizon and the next: as many as this much work allows, or that much
  /// once the overload is slight, within limits, and while they gain.
  double work_per_spell = 3e8;
  double work_per_slight_spell = 6e7;
  double slight_overload = 0.15;
  int fewest_passes = 4;
  int most_passes = 30;
  int patience = 5;
  int most_spells = 20;

  /// After the first pass the horizon grows by these shares of the overload or of the mean toll, whichever is
  /// less, and by that share of itself at most.
  double relief_per_overload = 0.25;
  double relief_per_price = 0.01;
  double most_relief = 0.07;

  /// The last passes offer nothing new, and give up the ways with less than this many vehicles.
  int settling_passes = 6;
  float trickle = 0.5F;

  /// A search offers its paths to about this many sources, the larger the likelier, and only where that saves
  /// them enough to be worth more streams at the junctions.
  double offers_at_first = 500;
  double offers = 3000;  ///< Once the overloads have outlasted a spell.
  double least_saving_at_first = 0.05;
  double least_saving = 0.01;  ///< Once the overloads have outlasted a spell.
  std::size_t most_ways = 12;

  /// A pass gains if it brings the overload below this share of the least so far, and a path is offered only
  /// below that share of what its source pays.
  double gaining_share = 0.9;
  double offered_share = 0.9;

  /// One search in so many weighs detours this much more, to find the short ways that far sources have time
  /// for.
  std::size_t searches_per_hasty_one = 3;
  float haste = 8;

  /// Each step evens out neighbouring slots by this share of their difference. Tolls know detours only to the
  /// nearest slot, so a jagged curve that fits them would not fit the roads.
  float smoothing = 0.15F;

  /// A source takes a step this many times shorter than would suit it alone, or all would overshoot together.
  float caution = 1.6F;

  /// Keeps a small source from doing alone, in one step, what all that share its toll should do together.
  float inertia = 0.01F;

  /// Taking twice as long as its district needs costs a source as much as this overload.
  float lateness = 0.2F;

  /// Where districts' times are only guesses, arriving a whole horizon later costs this much besides.
  float delay = 0.03F;

  /// A detour of the whole evacuation time costs as much as this overload.
  float detour_cost = 0.2F;

  /// Loads aim this many slots' worth below capacity, to leave room for the rounding of detours.
  float slots_kept_free = 0.7F;

  /// Each pass adds this share of an overload to the lasting part of its toll.
  float remembered = 0.1F;

  /// An arc this near to a toll counts as if it had one, since the next step may take it there.
  float nearly_full = 0.15F;
};

/// How the `auto` method searches.
struct CorridorTuning {
  /// The paper's annealing gets as many runs as this many roads allow.
  std::size_t roads_to_anneal = 1000;

  /// Where the bound is out of reach, the time to aim at is bisected this often.
  int most_bisections = 5;

  /// Slope scaling solves this many minimum-cost flows for the first draft.
  int draft_rounds = 3;

  /// These are the cost units for a metre of reversed road with the usual gain in lanes, and the solver's
  /// tolerance in metres.
  double units_per_metre = 16;
  double draft_tolerance_m = 8;

  /// A detour of the whole horizon wastes a vehicle's worth of capacity, which is priced like this much
  /// reversed road.
  double detour_m = 10000;

  /// Every reversed road costs this much besides its length, against scraps.
  double fixed_m = 30;

  /// Work in all: so much for any network, and so much more for each road up to a large city's.
  double base_work = 2e6;
  double work_per_road = 300;
  std::size_t most_roads_for_work = 60'000;

  /// The spells of annealing, as shares of the work. Examinations after them only prune and repair.
  std::array<double, 3> spells{0.3, 0.4, 0.3};
  std::size_t most_prunings = 3;

  /// Areas that a static flow cannot clear by these shares of the horizon are the ones that detours may make
  /// late.
  std::array<double, 4> tight_shares{0.9, 0.96, 0.985, 0.997};

  /// A search gives up after as many examinations as this many roads allow, or this many times its work.
  std::size_t roads_to_examine = 3'000'000;
  std::size_t most_examinations = 60;
  std::size_t most_work_in_all = 10;

  /// It also gives up once flows over time have found its plan late as often as this many copies of the
  /// vertices allow. The plan is then mended on one such flow, by widening the roads of so
  /// many areas, and then by rounding the flow that often, each time in up to so many rounds.
  std::size_t copies_to_examine = 3'000'000;
  int most_widenings = 12;
  int most_mendings = 3;
  int most_roundings = 20;

  /// The last clearing-up tries as many corridors as this many roads allow, since each may take an estimate.
  std::size_t roads_to_estimate = 200'000;

  /// At full heat, a move that adds this many metres is taken about one time in three.
  double hottest_m = 200;

  /// The chances that a move joins, that it drops a whole corridor, that it drops a second stretch too, and
  /// that a dropped road may not be put back.
  double join_chance = 0.2;
  double whole_chance = 0.35;
  double twice_chance = 0.2;
  double hold_chance = 0.8;

  /// A move takes the smallest of up to this many random corridors, since scraps are where the most is to be
  /// gained.
  std::size_t most_corridors_drawn = 6;

  /// A corridor of this many roads is not dropped whole. With that chance, only the first part of a run is
  /// dropped.
  std::size_t too_many_roads_to_drop = 60;
  double trim_chance = 0.6;

  /// Small plans run out of new moves long before the work is spent.
  std::size_t most_moves_per_road = 60;

  /// The tests aim early by these shares of the leeway. Else the search would use up every last second, and
  /// each area mended would be followed by a slightly different one that is just late.
  double static_margin = 0.75;
  double area_margin = 0.4;

  /// A plan that is later than this has probably left someone to wait for a road to open.
  double missed_a_closure = 0.05;

  /// Each such miss takes more time off the roads with closures: half as much again, plus this share of the
  /// horizon.
  double closure_narrowing = 0.002;

  /// Each road's price is scattered over this range of factors, so that repairs differ from move to move.
  double least_scatter = 0.85;
  double scatter_range = 0.3;

  /// A stretch that widens a bottleneck is ranked as if it were this much longer.
  double stretch_fixed_m = 200;

  /// A repair that takes lanes from other traffic often makes more to repair, so it is priced as this much
  /// road. One that fails is tried again with other prices, that often in all.
  double displacement_m = 20000;
  int most_repairs = 3;

  /// The stock of plans for a budget has this many levels of time for each price of a corridor.
  int stock_levels = 32;

  /// These weights of ends and corridors give short plans in many pieces, balanced ones, and plans of very
  /// few corridors.
  std::array<double, 3> stock_weights{0.2, 1.0, 20.0};

  /// A reversal that fewer vehicles use is idle. The old routes hold without it, but `evaluate` would not
  /// find the same ones again. So they are found anew, as often as this many roads allow and at most that
  /// often.
  double idle_vehicles = 1;
  std::size_t roads_to_reschedule = 6000;
  std::size_t most_reschedules = 3;
};

/// How much work goes into the figures beside a plan, and what they show.
struct ExplanationTuning {
  /// The times of other plans are confirmed as far as this many copies of the vertices allow: those without
  /// each corridor, and those of the trade-off table.
  std::size_t copies_for_corridors = 100'000;
  std::size_t copies_for_tradeoff = 2'500'000;

  /// A time is put down to timing, and not to a bottleneck, if more than this share of it is unproven.
  double most_unproven_share = 0.02;

  /// A full road whose reduced cost is less than this share of the most negative is a short cut that filled
  /// up, not a bottleneck.
  double least_bottleneck_share = 0.2;

  /// As many corridors are timed as this many roads allow.
  std::size_t roads_to_estimate = 4'000'000;

  /// The trade-off table tries this many levels of effort, or as many as that many roads allow, with a share
  /// of a full search's work.
  std::size_t tradeoff_levels = 9;
  std::size_t roads_for_levels = 300'000;
  double tradeoff_work_share = 0.5;

  /// Where confirming has moved no time of this scenario by more than this share, estimates stand for times.
  double estimate_tolerance = 0.004;

  /// A plan within this ratio of the bound may tie with it, and so hide the limit that comes next.
  double near_the_bound = 1.02;

  /// A crossover is road works, so it is suggested only if it saves this share of the time. To need fewer of
  /// them, that share of the gain may be given up.
  double least_crossover_gain = 0.05;
  double crossover_gain_given_up = 0.2;
};

struct Tuning {
  MinCostTuning min_cost;
  TimingTuning timing;
  ScheduleTuning schedule;
  BalancingTuning balancing;
  CorridorTuning corridors;
  ExplanationTuning explanation;
};

}  // namespace contraflow::solver
