#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "base/message.hpp"
#include "import/gis/geometry.hpp"
#include "import/gis/projection.hpp"
#include "import/map/road_profile.hpp"
#include "import/tables/table.hpp"
#include "model/turn_graph.hpp"

namespace contraflow::io {

struct NamedPlace {
  /// In the order of their size.
  static constexpr std::array<const char*, 7> kKinds{"city",    "town",          "village", "suburb",
                                                     "quarter", "neighbourhood", "hamlet"};

  std::size_t rank() const { return std::find(kKinds.begin(), kKinds.end(), kind) - kKinds.begin(); }

  /// A city or a town.
  bool is_town() const { return rank() < 2; }

  Point position;
  std::string name;
  std::string kind;
};

/// A way between two open roads that the public may not use.
struct ShutLink {
  Polyline line;
  std::string kind;  ///< Such as "gate" or "private road".
  std::string name;
};

/// What the road data holds besides the open roads. It is drawn on maps, and affects no time.
struct Backdrop {
  std::vector<NamedPlace> places;  ///< The largest first.
  std::vector<Polygon> waters;
  std::vector<Polyline> shores;  ///< Rivers, and the edges of waters that the data holds only in part.
  std::vector<ShutLink> shut_links;
};

/// A feature to which the source gives no direction, and what it offers if it proves to be one-way.
struct UndirectedRow {
  double lanes = 0;
  double capacity_vph = 0;
  bool carriageway = false;  ///< The source says that it is half of a divided road.
};

/// The attributes of the features that the roads were made from.
struct SourceTable {
  static constexpr std::uint32_t kNoRow = UINT32_MAX;

  std::vector<std::pair<std::string, ColumnType>> columns;
  std::vector<Row> rows;
  std::map<std::uint32_t, double> keep_lanes;               ///< By row, where the source gives a number.
  std::map<std::uint32_t, UndirectedRow> undirected{};      ///< By row.
  std::set<std::pair<std::string, std::string>> aliases{};  ///< Two names of one road, in alphabetical order.
};

/// A scenario, and where on the Earth its nodes and roads lie.
struct RoadMap {
  Scenario scenario;
  std::vector<Point> positions;            ///< Per node.
  std::vector<Polyline> shapes;            ///< Per road, from a to b.
  std::vector<std::uint32_t> source_rows;  ///< Per road.
  std::vector<double> lasting_factors;     ///< Per road: what whole-run closures have made of its capacity.
  SourceTable source;
  Polyline cut_ends;  ///< Where the input itself says that a road goes on beyond its data.
  Box unread;         ///< In the input's system, the bounds of what was passed over as too far from the zone.
  std::vector<Polyline> zone_outline;                             ///< Its rings; none without a zone.
  std::map<std::string, std::vector<Polygon>> district_outlines;  ///< The agency's own, by name.
  Backdrop backdrop;
  Projection projection;
  RoadProfile profile;
  bool from_openstreetmap = false;
  bool states_driving_side = false;

  Nodes& nodes() { return scenario.network.nodes; }
  Roads& roads() { return scenario.network.roads; }
  const Nodes& nodes() const { return scenario.network.nodes; }
  const Roads& roads() const { return scenario.network.roads; }

  /// Sets the lanes that each road keeps the old way when reversed: the number in its source, or else
  /// `usual`.
  void keep_lanes(double usual);

  /// True also for a motorway's ramp.
  bool is_motorway(RoadId id) const;

  /// As std::vector::reserve().
  void reserve(std::size_t node_count, std::size_t road_count);

  NodeId add_node(Point position, Node node = {});
  RoadId add_road(Road road, Polyline shape, std::uint32_t source_row = SourceTable::kNoRow);

  /// Cuts a road in two at a new node, which it returns. The road keeps the first part, and the second
  /// becomes the last road. Bans follow.
  NodeId split_road(RoadId id, double metres_along);

  /// Drops the other roads, their bans, and the nodes that are then left with no road and no vehicles.
  void keep_roads(const std::vector<bool>& keep);

  /// Takes positions and shapes that are still in the input's system onto a plane chosen for them.
  /// `assumed` stands in for the system of this and every other input that has none.
  void project(const Crs& crs, const Crs& assumed, const std::string& subject);

  /// Sets the direction in which each road leaves its two nodes.
  void set_bearings();

  /// Gives a `source_id` to every node that has none, gives roads their bearings, and rounds lengths to
  /// millimetres and travel times to the solvers' milliseconds.
  void finish();
};

/// For messages, such as: road 12 (Mill Lane).
Message label_of(const Road& road);

}  // namespace contraflow::io
