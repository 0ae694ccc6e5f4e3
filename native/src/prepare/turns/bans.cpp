// A turn is judged by the angle between the two arms of its junction, each taken over some tens of metres: 0
// degrees doubles back, and 180 goes straight on. How sharp is too sharp depends on the kind of junction.
#include "prepare/turns/bans.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/message.hpp"
#include "base/text.hpp"
#include "prepare/turns/carriageways.hpp"

namespace contraflow::io {
namespace {

using Kind = Carriageways::Kind;

/// An arm's bearing is taken over this distance. That is longer than the kink with which a ramp is often
/// drawn onto its road, and shorter than half a loop ramp.
constexpr double kArmM = 40;

/// At a gore of ramps alone, traffic cannot turn from one branch into the other.
constexpr double kRampForkDegrees = 100;

/// Between main lines and ramps where they join.
constexpr double kJoinDegrees = 60;

/// Elsewhere a skew junction keeps its turns. The limit is stricter into or out of a reversed road, whose
/// kerbs were not laid for the turn, than between a ramp and a street in normal traffic.
constexpr double kReversedDegrees = 45;
constexpr double kSlipRoadDegrees = 30;

/// U-turns are banned for this far past a restriction. One that is farther on is a true detour.
constexpr double kUTurnReachM = 300;

std::string inferred(const char* what) { return fmt::format("{}: {}", BannedTurn::kInferred, what); }

class BanInference {
 public:
  explicit BanInference(RoadMap& map)
      : map_(map), network_(map.scenario.network), kinds_(map), bans_(map.scenario.network) {}

  void infer() {
    const std::vector<BannedTurn> stated = network_.banned_turns;
    for (NodeId node; node < network_.nodes.size(); ++node) ban_at(node);
    for (const BannedTurn& ban : stated) ban_u_turns_past(ban);
  }

 private:
  Kind kind_of(Leg leg) const { return kinds_.kind_of(leg.road); }
  const Road& road_of(Leg leg) const { return network_.roads[leg.road]; }

  void ban_at(NodeId node) {
    const std::vector<Leg>& arms = bans_.leaving(node);
    for (const Leg arm : arms) {
      if (kind_of(arm) != Kind::ordinary) {
        bans_.ban(arm.back(), arm, inferred("turning round on a motorway, ramp or divided road"));
      } else if (road_of(arm).crossover_vph > 0) {
        bans_.ban(arm.back(), arm, inferred("turning round on a crossover"));
      }
      for (const Leg out : arms) {
        if (out.road != arm.road && is_hairpin(arm.back(), out, arms) &&
            !is_only_way_through(arm.back(), out))
          bans_.ban(arm.back(), out, inferred("hairpin"));
      }
    }
  }

  bool can_be_open(Leg leg) const {
    return bans_.is_open(leg) || road_of(leg).reversible || kind_of(leg) != Kind::ordinary;
  }

  bool is_hairpin(Leg in, Leg out, const std::vector<Leg>& arms) const {
    if (kind_of(in) == Kind::ordinary && kind_of(out) == Kind::ordinary) return false;
    for (const Leg leg : {in, out}) {
      if (!can_be_open(leg) || road_of(leg).crossover_vph > 0 || road_of(leg).roundabout) return false;
    }
    const double turned = std::abs(std::remainder(bearing_of(in.back()) - bearing_of(out), 2 * kPi));
    return turned * 180 / kPi < sharpest_allowed(in, out, arms);
  }

  /// In degrees.
  double sharpest_allowed(Leg in, Leg out, const std::vector<Leg>& arms) const {
    const auto either = [&](Kind kind) { return kind_of(in) == kind || kind_of(out) == kind; };
    const auto of_motorway = [&](Leg leg) { return map_.is_motorway(leg.road); };
    const auto is_real = [&](Leg arm) { return road_of(arm).crossover_vph == 0; };
    const bool gore = std::all_of(arms.begin(), arms.end(), [&](Leg arm) {
      return !is_real(arm) || (of_motorway(arm) && is_one_way(road_of(arm)));
    });
    if (gore && bans_.is_open(in) != bans_.is_open(out))
      return either(Kind::motorway) && either(Kind::ramp) ? 360 : kRampForkDegrees;
    const bool one_road = !road_of(in).name.empty() && road_of(in).name == road_of(out).name;
    const bool join = std::count_if(arms.begin(), arms.end(), is_real) <= 3 || one_road ||
                      (of_motorway(in) && of_motorway(out));
    if (join && !either(Kind::ordinary)) return kJoinDegrees;
    if (!bans_.is_open(in) || !bans_.is_open(out) || either(Kind::motorway)) return kReversedDegrees;
    return either(Kind::ramp) || !either(Kind::ordinary) ? kSlipRoadDegrees : 0;
  }

  /// A bend that is the only way on, or the only way in, was built to be driven, and can be driven backwards.
  /// But a motorway's carriageways meet like that only where its data ends.
  bool is_only_way_through(Leg in, Leg out) const {
    if (kind_of(in) == Kind::motorway && kind_of(out) == Kind::motorway) return false;
    const auto is_sole = [&](Leg from, Leg to) {
      return bans_.is_open(from) && bans_.is_open(to) && !bans_.is_banned(from, to) &&
             (bans_.after(from).size() == 1 || bans_.before(to).size() == 1);
    };
    return is_sole(in, out) || (!bans_.is_open(in) && !bans_.is_open(out) && is_sole(out.back(), in.back()));
  }

  /// The leg that follows where a road goes on with no junction.
  std::optional<Leg> continuation_of(Leg leg) const {
    const std::vector<Leg>& arms = bans_.leaving(end_of(network_, leg));
    if (arms.size() != 2) return std::nullopt;
    return arms[arms[0].road == leg.road ? 1 : 0];
  }

  double bearing_of(Leg arm) const {
    Polyline shape = shape_of(map_, arm);
    for (auto next = continuation_of(arm); next && !(*next == arm) && length_of(shape) < kArmM;
         next = continuation_of(*next)) {
      const Polyline more = shape_of(map_, *next);
      shape.insert(shape.end(), more.begin(), more.end());
    }
    const Point far = point_along(shape, kArmM);
    return std::atan2(far.y - shape.front().y, far.x - shape.front().x);
  }

  /// Bans the U-turns by which a driver could evade a restriction, up to the next junction on each road. A
  /// U-turn at a dead end stays allowed.
  void ban_u_turns_past(const BannedTurn& ban) {
    if (!bans_.is_open(ban.from) || !bans_.is_open(ban.to)) return;
    for (const Leg first : bans_.after(ban.from)) {
      if (bans_.is_banned(first.back(), ban.to)) continue;
      double metres = 0;
      for (std::optional<Leg> leg = first; leg && metres < kUTurnReachM; leg = continuation_of(*leg)) {
        if (!bans_.is_open(*leg) || !bans_.is_open(leg->back()) || bans_.after(*leg).empty()) break;
        bans_.ban(*leg, leg->back(), inferred("turning round just past a restriction"));
        metres += std::max(1.0, road_of(*leg).length_m);
      }
    }
  }

  const RoadMap& map_;
  const Network& network_;
  Carriageways kinds_;
  BanList bans_;
};

}  // namespace

const std::vector<Leg>& BanList::leaving(NodeId node) const {
  const auto found = arms_with_new_roads_.find(node);
  return found != arms_with_new_roads_.end() ? found->second : junctions_.leaving(node);
}

void BanList::add_road(RoadId id) {
  for (const Leg leg : {Leg{id, true}, Leg{id, false}}) {
    const NodeId node = start_of(network_, leg);
    arms_with_new_roads_.try_emplace(node, junctions_.leaving(node)).first->second.push_back(leg);
  }
}

double BanList::capacity_of(Leg leg) const {
  const Road& road = network_.roads[leg.road];
  return (leg.forward ? road.ab : road.ba).capacity_vph;
}

bool BanList::is_banned(Leg from, Leg to) const {
  return junctions_.is_banned(from, to) || added_.count({number_of(from), number_of(to)}) > 0;
}

void BanList::ban(Leg from, Leg to, std::string reason) {
  if (is_banned(from, to)) return;
  added_.emplace(number_of(from), number_of(to));
  network_.banned_turns.push_back({from, to, std::move(reason)});
}

std::vector<Leg> BanList::after(Leg leg) const {
  std::vector<Leg> legs;
  for (const Leg out : leaving(end_of(network_, leg))) {
    if (out.road != leg.road && is_open(out) && !is_banned(leg, out)) legs.push_back(out);
  }
  return legs;
}

std::vector<Leg> BanList::before(Leg leg) const {
  std::vector<Leg> legs;
  for (const Leg out : leaving(start_of(network_, leg))) {
    if (out.road != leg.road && is_open(out.back()) && !is_banned(out.back(), leg))
      legs.push_back(out.back());
  }
  return legs;
}

Polyline shape_of(const RoadMap& map, Leg leg) {
  Polyline shape = map.shapes[leg.road];
  if (!leg.forward) std::reverse(shape.begin(), shape.end());
  return shape;
}

void infer_bans(RoadMap& map, Remarks& remarks) {
  const std::size_t stated = map.scenario.network.banned_turns.size();
  BanInference(map).infer();
  const std::size_t added = map.scenario.network.banned_turns.size() - stated;
  if (added == 0) return;
  remarks.note("inferred_bans", say("Hairpins and U-turns that are taken to be banned, on motorways, ramps "
                                    "and divided roads or just past a restriction: {}.",
                                    grouped(added)) +
                                    as_pointer(" See the table banned_turns."));
}

}  // namespace contraflow::io
