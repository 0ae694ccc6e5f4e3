// A restriction is matched to the roads by its shape, so it does not matter how its lines were cut, joined or
// merged with their duplicates. It then becomes forbidden paths, and one turn of each path is banned.
// Where other traffic makes each of those turns too, the path first gets twin roads of its own.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/gis/shape.hpp"
#include "import/map/problems.hpp"
#include "prepare/turns/bans.hpp"
#include "prepare/turns/twin_roads.hpp"

namespace contraflow::io {
namespace {

/// Lines are joined where they come within half a metre, so a node may lie that far from a vertex.
constexpr double kAtNodeM = 0.6;

/// A road follows a path if it strays by less than this for each metre. A ramp parts more quickly.
constexpr double kMostStray = 0.01;

using Path = std::vector<Leg>;

class RestrictionMatcher {
 public:
  RestrictionMatcher(RoadMap& map, const std::string& file, Remarks& remarks)
      : map_(map),
        network_(map.scenario.network),
        bans_(map.scenario.network),
        nodes_(boxes_of(map.positions, [](Point node) { return box_around(node, kAtNodeM); })),
        file_(file),
        remarks_(remarks) {}

  void apply(const std::vector<Restriction>& restrictions) {
    for (const Restriction& restriction : restrictions) read(restriction);
    // Short paths go first, since their bans are exact and may close longer paths as well.
    std::stable_sort(forbidden_.begin(), forbidden_.end(),
                     [](const auto& a, const auto& b) { return a.first.size() < b.first.size(); });
    for (const auto& [path, restriction] : forbidden_) {
      // Earlier restrictions may have sent some of its traffic onto twins.
      for (const Leg first : with_twins(path.front())) close(as_driven(first, path), *restriction);
    }
    if (!twins_.empty()) divide_among_twins(map_.scenario.network);
    report();
  }

 private:
  void read(const Restriction& restriction) {
    if (!restriction.fault.empty()) return doubt(restriction, restriction.fault);
    const auto [path, whole] = match(restriction.path);
    if (path.empty()) return;
    const auto is_open = [&](Leg leg) { return bans_.is_open(leg); };
    if (!restriction.only) {
      if (!whole) return;
      forbidden_.emplace_back(path, &restriction);
    } else if (!is_open(path.front())) {
      return;
    } else if (!whole || !std::all_of(path.begin(), path.end(), is_open)) {
      return doubt(restriction, kOnlyWayIsShut);
    } else {
      forbid_leaving(path, restriction);
    }
    ++applied_;
    if (restriction.at_times) at_times_.add(restriction.name);
  }

  void doubt(const Restriction& restriction, const std::string& fault) {
    mark(remarks_, problem::kUnreadable, restriction.path[restriction.path.size() / 2],
         say("The turn restriction of {} {}.", restriction.name, fault),
         say("{}: some turn restrictions cannot be followed, and ban nothing. Correct them, or add their "
             "turns to the table banned_turns of a converted network.",
             file_named(file_)));
  }

  /// The leg from a node that runs along the line, from that many metres on.
  std::optional<Leg> leg_along(NodeId node, const Polyline& line, double start) const {
    std::optional<Leg> best;
    double least = kMostStray;
    for (const Leg leg : bans_.leaving(node)) {
      const Polyline shape = shape_of(map_, leg);
      const double metres = std::min(length_of(shape), length_of(line) - start);
      if (metres <= 0) continue;
      const auto apart = [&](double at) {
        return distance(point_along(shape, at), point_along(line, start + at));
      };
      const double stray = (std::max(apart(metres), apart(metres / 2)) - apart(0)) / metres;
      if (stray >= least) continue;
      least = stray;
      best = leg;
    }
    return best;
  }

  /// The legs along a restriction's path for as far as there are any, and whether that is all the way.
  std::pair<Path, bool> match(const Polyline& line) const {
    const double last_junction = length_of(line) - distance(line[line.size() - 2], line.back());
    for (const std::size_t node : nodes_.meeting({line[1], line[1]})) {
      const std::optional<Leg> back = leg_along(NodeId(node), {line[1], line[0]}, 0);
      if (!back) continue;
      Path path{back->back()};
      for (double along = distance(line[0], line[1]); along < last_junction + kAtNodeM;) {
        const std::optional<Leg> next = leg_along(end_of(network_, path.back()), line, along);
        if (!next) break;
        path.push_back(*next);
        if (along > last_junction - kAtNodeM) return {path, true};
        along += length_of(map_.shapes[next->road]);
      }
      return {path, false};
    }
    return {{}, false};
  }

  /// For an "only" restriction. It describes normal traffic, so a leg that is open only when reversed stays
  /// allowed.
  void forbid_leaving(const Path& path, const Restriction& restriction) {
    Path so_far;
    for (std::size_t i = 0; i + 1 < path.size(); ++i) {
      so_far.push_back(path[i]);
      for (const Leg out : bans_.leaving(end_of(network_, path[i]))) {
        if (out == path[i + 1] || !bans_.is_open(out)) continue;
        forbidden_.emplace_back(so_far, &restriction).first.push_back(out);
      }
    }
  }

  Path with_twins(Leg leg) const {
    Path legs{leg};
    for (auto [twin, last] = twins_.equal_range(leg); twin != last; ++twin) legs.push_back(twin->second);
    return legs;
  }

  /// The path as traffic drives it from that version of its first leg. Empty if one of its turns is banned.
  Path as_driven(Leg first, const Path& path) const {
    Path driven{first};
    for (std::size_t i = 1; i < path.size(); ++i) {
      const Path versions = with_twins(path[i]);
      const auto allowed = std::find_if(versions.begin(), versions.end(),
                                        [&](Leg leg) { return !bans_.is_banned(driven.back(), leg); });
      if (allowed == versions.end()) return {};
      driven.push_back(*allowed);
    }
    return driven;
  }

  /// A merge or a lane's end can no longer be recognised once the road has a twin, so its loss is taken now.
  void take_junction_loss(RoadId id) {
    if (!with_losses_) apply_junction_losses(with_losses_.emplace(network_), map_.profile);
    Road& road = map_.roads()[id];
    if (!std::exchange(road.capacity_assumed, false)) return;
    road.ab.capacity_vph = with_losses_->roads[id].ab.capacity_vph;
    road.ba.capacity_vph = with_losses_->roads[id].ba.capacity_vph;
  }

  /// Moves those who come from `entry` off a leg and onto a new twin of it, which has the same ways on.
  Leg add_twin(Leg entry, Leg leg, const std::string& reason) {
    take_junction_loss(leg.road);
    Road road = network_.roads[leg.road];
    Way& against = leg.forward ? road.ba : road.ab;
    against = {against.time_s};
    road.reversible = false;
    road.homes = 0;
    const Leg twin{map_.add_road(std::move(road), map_.shapes[leg.road], map_.source_rows[leg.road]),
                   leg.forward};
    const Leg original =
        originals_.try_emplace(twin, originals_.count(leg) > 0 ? originals_.at(leg) : leg).first->second;
    twins_.emplace(original, twin);
    bans_.add_road(twin.road);
    for (const Leg arm : bans_.leaving(start_of(network_, leg))) {
      bans_.ban(arm.back(), arm.back() == entry ? leg : twin, reason);
    }
    for (const Leg out : bans_.leaving(end_of(network_, leg))) {
      if (bans_.is_banned(leg, out) || out.road == original.road) bans_.ban(twin, out, reason);
      bans_.ban(out.back(), twin.back(), reason);
    }
    return twin;
  }

  /// Keeps traffic off the whole path, and off nothing else.
  void close(Path path, const Restriction& restriction) {
    // A restriction describes normal traffic, which does not drive a path with a closed leg.
    const auto is_open = [&](Leg leg) { return bans_.is_open(leg); };
    if (path.empty() || (path.size() > 2 && !std::all_of(path.begin(), path.end(), is_open))) return;
    while (path.size() > 2 && bans_.after(path[path.size() - 2]) == Path{path.back()}) path.pop_back();
    while (path.size() > 2 && bans_.before(path[1]) == Path{path.front()}) path.erase(path.begin());
    const std::string reason = fmt::format("{}: {}", restriction.name, restriction.rule);
    for (std::size_t i = 1; i + 1 < path.size(); ++i)
      path[i] = add_twin(path[i - 1], path[i], reason + ", whose traffic has a twin road");
    if (path.size() > 2 && with_twins_.insert(&restriction).second) twinned_.add(restriction.name);
    bans_.ban(path[path.size() - 2], path.back(), reason);
  }

  void report() {
    if (applied_ > 0) {
      remarks_.note("turn_restrictions", say("{}: its turn restrictions are obeyed: {} on these roads.",
                                             file_named(file_), grouped(applied_)));
    }
    if (at_times_) {
      remarks_.note(
          "timed_restrictions",
          say("Turn restrictions that hold only at some times, and are taken to hold throughout: {}{}.",
              grouped(at_times_.count), such_as(at_times_.first)));
    }
    if (twinned_) {
      remarks_.note("twin_roads",
                    say("Turn restrictions over several roads, whose traffic gets a twin of those "
                        "roads so that no other traffic is bound: {}{}.",
                        grouped(twinned_.count), such_as(twinned_.first)));
    }
  }

  RoadMap& map_;
  const Network& network_;
  BanList bans_;
  BoxIndex nodes_;
  const std::string& file_;
  Remarks& remarks_;
  std::vector<std::pair<Path, const Restriction*>> forbidden_;
  std::size_t applied_ = 0;
  Tally at_times_;
  std::multimap<Leg, Leg> twins_;  ///< By their originals.
  std::map<Leg, Leg> originals_;
  std::set<const Restriction*> with_twins_;
  Tally twinned_;
  std::optional<Network> with_losses_;  ///< From before the first twin.
};

}  // namespace

void apply_restrictions(RoadMap& map, const std::vector<Restriction>& restrictions, const std::string& file,
                        Remarks& remarks) {
  if (!restrictions.empty()) RestrictionMatcher(map, file, remarks).apply(restrictions);
}

}  // namespace contraflow::io
