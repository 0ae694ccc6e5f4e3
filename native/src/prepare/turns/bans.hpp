// Banned turns: those that the data states, and those that are inferred from the shape of a junction.
#pragma once

#include <map>
#include <set>

#include "base/remarks.hpp"
#include "import/map/road_line.hpp"
#include "import/map/road_map.hpp"
#include "model/junctions.hpp"

namespace contraflow::io {

/// Adds bans to a network, each once, and tells which turns are left. It must be told of a new road.
class BanList {
 public:
  explicit BanList(Network& network) : network_(network), junctions_(network) {}

  const std::vector<Leg>& leaving(NodeId node) const;
  void add_road(RoadId id);

  /// In normal traffic, with nothing reversed.
  double capacity_of(Leg leg) const;
  bool is_open(Leg leg) const { return capacity_of(leg) > 0; }

  bool is_banned(Leg from, Leg to) const;
  void ban(Leg from, Leg to, std::string reason);

  /// The open legs that may follow or precede this one, without turning round on its road.
  std::vector<Leg> after(Leg leg) const;
  std::vector<Leg> before(Leg leg) const;

 private:
  Network& network_;
  Junctions junctions_;
  std::map<NodeId, std::vector<Leg>> arms_with_new_roads_;
  std::set<std::pair<std::int64_t, std::int64_t>> added_;
};

/// In the order of travel.
Polyline shape_of(const RoadMap& map, Leg leg);

/// Bans the turns that maps leave unmarked: hairpins and turning round on motorways, ramps and divided
/// roads, whichever way they are driven, and turning round just past a stated ban.
void infer_bans(RoadMap& map, Remarks& remarks);

/// Bans the turns that the restrictions forbid, and says what became of them. Their paths are on the map's
/// plane. `file` is for messages.
void apply_restrictions(RoadMap& map, const std::vector<Restriction>& restrictions, const std::string& file,
                        Remarks& remarks);

}  // namespace contraflow::io
