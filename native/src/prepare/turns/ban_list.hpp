#pragma once

#include <set>

#include "import/map/road_map.hpp"
#include "model/junctions.hpp"

namespace contraflow::io {

/// Adds bans to a network, each once, and tells which turns are left. Its roads must not change meanwhile.
class BanList {
 public:
  explicit BanList(Network& network) : network_(network), junctions_(network) {}

  const std::vector<Leg>& leaving(NodeId node) const { return junctions_.leaving(node); }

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
  std::set<std::pair<std::int64_t, std::int64_t>> added_;
};

/// In the order of travel.
Polyline shape_of(const RoadMap& map, Leg leg);

}  // namespace contraflow::io
