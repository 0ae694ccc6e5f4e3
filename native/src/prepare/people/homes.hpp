#pragma once

#include "import/gis/shape.hpp"
#include "import/map/road_map.hpp"
#include "prepare/people/census.hpp"

namespace contraflow::io {

/// The places along the streets where people can live, each with the node from which they would set off.
/// Every method returns people per node, and loses none.
class Homes {
 public:
  /// Takes the flagged roads. The exits must be in place. Throws InputError if all are motorways.
  Homes(const RoadMap& map, const std::vector<bool>& inhabited);

  /// From now on only the zone's share of the people at each place are counted: the others stay.
  void apply_shares(const Zone& zone);

  std::vector<double> spread_evenly(double people) const;

  /// A polygon's people go to the streets in and around it. A point's go to the streets that are nearer to it
  /// than to any other point, within a reach that grows with their number. Where those are too few, to the
  /// nearest streets.
  std::vector<double> spread(const Census& census, Remarks& remarks, const Monitor& monitor) const;

 private:
  struct Site {
    Point position;
    NodeId node;
    double weight;
    double share = 1;
  };

  static std::vector<Site> sites_on(const RoadMap& map, const std::vector<bool>& inhabited);
  /// Up to `count`, none of them more than `spread_m` farther than the nearest.
  std::vector<std::size_t> nearest_sites(Point point, std::size_t count, double spread_m) const;
  std::vector<std::vector<std::size_t>> sites_by_spot(const std::vector<Census::Spot>& spots) const;
  void share_out(double people, const std::vector<std::size_t>& sites, std::vector<double>& per_node) const;

  std::size_t node_count_;
  std::vector<Site> sites_;
  BoxIndex index_;
};

}  // namespace contraflow::io
