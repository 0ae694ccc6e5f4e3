// Directions start from a static flow, and are then simulated and mended in turn: a road whose queue outlasts
// the others is given less to carry. Meanwhile every junction has an officer. Afterwards only those stay whom
// the simulation shows to be needed.
#include "solve/directions/director.hpp"

#include <algorithm>
#include <tuple>

#include "solve/directions/instructions.hpp"
#include "solve/directions/posts.hpp"
#include "solve/simulate/simulator.hpp"

namespace contraflow::solver {
namespace {

/// Numbers of vehicles that differ by less than this share of all count as equal.
constexpr double kSameNumber = 0.002;

class Director {
 public:
  Director(const Scenario& scenario, const RoadGraph& graph, const Plan& plan, const MethodOptions& method,
           const Outcome& best_case, const DirectionTuning& tuning)
      : graph_(graph),
        plan_(plan),
        method_(method),
        best_case_(best_case),
        tuning_(tuning),
        streets_(scenario, plan),
        usual_(usual_ways(streets_)) {
    const Nodes& nodes = scenario.network.nodes;
    for (NodeId id; id < nodes.size(); ++id) {
      const double vehicles = nodes[id].evacuees + nodes[id].stranded;
      vehicles_ += vehicles;
      usual_moves_ += vehicles * (1 + usual_.hops(home_at(streets_, id)));
    }
  }

  Simulation drive_unguided(double informed, const Monitor& monitor) const {
    Staffing corridors = staff(streets_.network(), plan_);
    Trial trial = trial_of(tuning_.moves, take_over_junctions(corridors, streets_.right_of_way));
    trial.follow = 0;
    trial.informed = informed;
    return simulate(streets_, {}, trial, monitor);
  }

  void direct(Driving& driving, Staffing& staffing, const Monitor& monitor) const {
    Simulation best = find_directions(driving.directions, monitor);
    driving.signs = signs_among(driving.directions, streets_, usual_);
    staffing = choose_posts(driving.directions, best, monitor.part("", 0.7, 0.9));
    Trial trial = trial_of(tuning_.moves, take_over_junctions(staffing, streets_.right_of_way));
    trial.slice_min = round_slice(best.min_100, tuning_.slices);
    best = {};
    driving.directed = simulate(streets_, driving.directions, trial, monitor.part("", 0.9, 1));
    count_traffic(staffing, streets_.graph, plan_, driving.directed);
  }

 private:
  /// Returns how they fare with an officer at every junction, without the trips.
  Simulation find_directions(Directions& found, const Monitor& monitor) const {
    const Trial everywhere = trial_of(tuning_.moves_in_search, all_junctions());
    Outlets outlets(graph_, plan_, best_case_, streets_, usual_,
                    (1 - everywhere.follow) * (1 - everywhere.informed), tuning_);
    Forest forest(outlets, basic_flow(outlets));
    Simulation best;
    for (int round = 0; round < tuning_.rounds; ++round) {
      const Monitor part = monitor.part("", 0.7 * round / tuning_.rounds, 0.7);
      forest.improve(most_forks(), part);
      Directions directions = directions_of(forest, outlets, graph_);
      Simulation run = simulate(streets_, directions, everywhere, part);
      run.trips = std::vector<Trip>();
      const bool mended = shed_load(outlets, forest, run);
      const bool better = round == 0 || is_better(run, best);
      const bool gains = round == 0 || is_better(run, best, -tuning_.least_coarse_gain);
      if (better) {
        best = std::move(run);
        found = std::move(directions);
      }
      if (!mended || (!gains && everywhere.packet > tuning_.coarse_packet)) break;
    }
    return best;
  }

  Trial trial_of(double moves, std::vector<NodeId> officers) const {
    Trial trial{method_.follow_percent / 100, method_.informed_percent / 100, std::move(officers)};
    trial.packet = std::max(1.0, usual_moves_ / moves);
    trial.stragglers = moves == tuning_.moves;
    if (trial.packet > 1 && moves == tuning_.moves) Ledger::note(Shortcut::packets);
    const auto legs = static_cast<double>(streets_.legs.size());
    const double news =
        std::max(tuning_.legs_to_search / legs,
                 std::clamp(tuning_.most_legs_to_search / legs, tuning_.fewest_news, tuning_.usual_news));
    if (60 * best_case_.minutes_90 / news > trial.refresh_s) {
      trial.refresh_s = 60 * best_case_.minutes_90 / news;
      Ledger::note(Shortcut::news);
    }
    return trial;
  }

  std::vector<NodeId> all_junctions() const {
    std::vector<NodeId> nodes;
    for (const RightOfWay::Intersection& intersection : streets_.right_of_way.intersections)
      nodes.push_back(intersection.nodes.front());
    return nodes;
  }

  std::size_t most_forks() const {
    const int spare = method_.max_officers
                          ? *method_.max_officers - effort_of(streets_.network(), plan_).posts
                          : method_.max_forks;
    return std::clamp(spare, 0, method_.max_forks);
  }

  /// Those who stay behind count first, then those whom the hazard catches, and then the time.
  bool is_better(const Simulation& a, const Simulation& b, double tolerance = 0) const {
    for (const double more : {a.left_behind - b.left_behind, a.caught - b.caught}) {
      if (std::abs(more) > kSameNumber * vehicles_) return more < 0;
    }
    const auto minutes = [&](const Simulation& run) {
      return run.min_90 + tuning_.weight_of_last * run.min_100;
    };
    return minutes(a) < (1 + tolerance) * minutes(b);
  }

  /// Lowers the capacity of the roads whose own queues lasted too long. Returns whether there were any.
  bool shed_load(Outlets& outlets, const Forest& forest, const Simulation& run) const {
    // By how much the hazard overtook those who come through each vertex, and how long they take from there.
    PerVertex<double> overtaken(outlets.supply.size());
    PerVertex<double> to_go(overtaken.size());
    const std::vector<Vertex>& order = forest.nearest_first();
    for (const Vertex v : order) {
      for (const Forest::Split& split : forest.splits_at(v)) {
        const Outlet& outlet = outlets.all[split.outlet];
        to_go[v] +=
            split.share * (to_go[outlet.to] + (outlet.leg ? minutes_of(streets_.network(), *outlet.leg) : 0));
      }
    }
    bool any = false;
    for (auto v = order.rbegin(); v != order.rend(); ++v) {
      for (const Forest::Split& split : forest.splits_at(*v)) {
        Outlet& outlet = outlets.all[split.outlet];
        const double vehicles = forest.vehicles_on(split.outlet);
        if (vehicles == 0) continue;
        const LegRecord record = outlet.leg ? run.legs[id_of(*outlet.leg)] : LegRecord();
        const double caught =
            std::max(overtaken[*v],
                     outlet.leg ? record.last_min - streets_.legs[id_of(*outlet.leg)].hazard_s / 60 : 0);
        overtaken[outlet.to] = std::max(overtaken[outlet.to], caught);
        if (record.limiting_until_min == 0) continue;
        const double late =
            std::max(caught, record.limiting_until_min + to_go[outlet.to] - run.min_90 / tuning_.crowded);
        if (late <= 0) continue;
        const double shed = std::min(tuning_.most_shed, tuning_.shedding * late / record.last_min);
        outlet.capacity = std::min(outlet.capacity, vehicles) * (1 - shed);
        any = true;
      }
    }
    for (Outlet& outlet : outlets.all) {
      if (run.caught == 0 || outlet.capacity <= outlet.before_hazard) continue;
      outlet.capacity = outlet.before_hazard;
      any = true;
    }
    return any;
  }

  /// Bisects the list of needs for the fewest posts that do nearly as well as all of them.
  Staffing choose_posts(const Directions& directions, const Simulation& everywhere,
                        const Monitor& monitor) const {
    const std::vector<NodeId> forks = forks_of(directions);
    const std::vector<Need> needs = needs_in(everywhere, streets_.graph, streets_.right_of_way,
                                             tuning_.post_threshold * everywhere.min_90);
    const auto staffed = [&](std::size_t count) {
      return staff(streets_.network(), plan_, forks,
                   {needs.begin(), needs.begin() + static_cast<std::ptrdiff_t>(count)});
    };
    const auto run_with = [&](std::size_t count) {
      Staffing staffing = staffed(count);
      return simulate(streets_, directions,
                      trial_of(tuning_.moves_in_search, take_over_junctions(staffing, streets_.right_of_way)),
                      monitor);
    };
    std::size_t enough = needs.size();
    if (method_.max_officers) {
      const std::size_t most = std::max<std::size_t>(*method_.max_officers, staffed(0).points.size());
      for (std::size_t posts = 0; (posts = staffed(enough).points.size()) > most;) enough -= posts - most;
    }
    const std::size_t left_out = needs.size() - enough;
    const std::size_t allowed = enough;
    const std::optional<Simulation> limited =
        left_out > 0 && enough > 0 ? std::optional(run_with(enough)) : std::nullopt;
    const Simulation& with_all = limited ? *limited : everywhere;
    std::size_t fewest = 0;
    for (int trial = 0; trial < tuning_.post_trials && fewest < enough; ++trial) {
      const bool last_chance_of_none = fewest == 0 && trial + 1 == tuning_.post_trials;
      const std::size_t middle = last_chance_of_none ? 0 : (fewest + enough) / 2;
      if (is_better(run_with(middle), with_all, tuning_.posts_tolerance)) {
        enough = middle;
      } else {
        fewest = middle + 1;
      }
    }
    Staffing staffing = staffed(enough);
    staffing.left_out = enough == allowed ? left_out : 0;
    return staffing;
  }

  const RoadGraph& graph_;
  const Plan& plan_;
  const MethodOptions& method_;
  const Outcome& best_case_;
  const DirectionTuning& tuning_;
  simulation::Streets streets_;
  simulation::QuickestWays usual_;
  double vehicles_ = 0;
  double usual_moves_ = 0;
};

}  // namespace

void direct_drivers(const Scenario& scenario, const RoadGraph& graph, const Plan& plan,
                    const MethodOptions& method, Outcome& outcome, const Workers& workers,
                    const Monitor& monitor, const DirectionTuning& tuning) {
  const Director director(scenario, graph, plan, method, outcome, tuning);
  const auto driving = std::make_shared<Driving>();
  const Monitor aside = monitor.part("", 0, 0);
  const double informed = method.informed_percent / 100;
  const auto find_range = [&](std::size_t end, double share) {
    if (share != informed) driving->own_range_90.at(end) = director.drive_unguided(share, aside).min_90;
  };
  workers.run({[&] { director.direct(*driving, outcome.staffing, monitor); },
               [&] { driving->own = director.drive_unguided(informed, aside); }, [&] { find_range(0, 1); },
               [&] { find_range(1, 0); }});
  if (informed == 0 || informed == 1) driving->own_range_90.at(informed == 1 ? 0 : 1) = driving->own.min_90;
  outcome.driving = driving;
}

}  // namespace contraflow::solver
