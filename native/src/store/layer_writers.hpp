// The writers of the GeoPackage's layers. plan_writer.cpp calls them in order.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "base/remarks.hpp"
#include "contraflow/contraflow.hpp"
#include "import/map/road_map.hpp"
#include "model/result.hpp"
#include "store/geopackage.hpp"

namespace contraflow::io {

/// Null for a minute that never comes.
inline Cell minute_cell(double minute) { return minute < kNoMinute ? Cell(minute) : Cell(); }

/// Fills in the columns of `roads` and `nodes` that only a plan has.
struct ResultCells {
  std::function<void(LayerWriter&, RoadId)> of_road;
  std::function<void(LayerWriter&, NodeId)> of_node;
};

/// Writes the layers that a network and a plan both have. The writers of the other layers take ids and
/// geometry from it, in the input's coordinate system.
class NetworkWriter {
 public:
  /// The plan, if there is one, must outlive it.
  NetworkWriter(const RoadMap& map, const Workers& workers, const Reversals* plan = nullptr);

  /// A plan needs `results`.
  void write(GeoPackage& file, Settings settings, const ResultCells& results = {}) const;

  void write_problems(GeoPackage& file, const std::vector<Problem>& problems) const;

  FileKind file_kind() const { return kind_; }

  Cell node_cell(NodeId id) const {
    return kind_.node_id_type == ColumnType::text ? Cell(map_.nodes()[id].source_id)
                                                  : Cell(node_numbers_[id]);
  }
  /// Null where the data gives no number, so that the option keep-lanes can still apply.
  Cell keep_lanes_cell(RoadId id) const;
  static Cell road_cell(RoadId id) { return whole(id + 1); }

  Polyline line_along(Leg leg) const;
  std::vector<Polygon> placed(std::vector<Polygon> polygons) const;

  std::vector<Point> positions;
  std::vector<Polyline> shapes;

 private:
  void convert_shapes(const Workers& workers);
  void write_roads(GeoPackage& file, const ResultCells& results) const;
  void write_roads_as_written(GeoPackage& file) const;
  void write_banned_turns(GeoPackage& file) const;
  void write_zone(GeoPackage& file) const;
  void write_backdrop(GeoPackage& file) const;
  void write_closures(GeoPackage& file) const;
  void write_responders(GeoPackage& file) const;
  Ways ways_as_written(RoadId id) const;
  void write_nodes(GeoPackage& file, const ResultCells& results) const;

  const RoadMap& map_;
  const Reversals* plan_;
  Transform to_input_;
  FileKind kind_;
  std::vector<std::int64_t> node_numbers_;  ///< Unless the ids are text.
};

// measure_layers.cpp: what the police are to do.

/// `named` are the summary's measures.
void write_measures(GeoPackage& file, const NetworkWriter& layers, const Result& result,
                    const std::vector<NamedMeasure>& named);
void write_barriers(GeoPackage& file, const NetworkWriter& layers, const Result& result);

/// Writes the posts of the plan, and those of its traffic control alone. A corridor's posts are staffed until
/// `until_min`.
void write_control_points(GeoPackage& file, const NetworkWriter& layers, const RoadMap& map,
                          const Result& result, double until_min);
void write_signs(GeoPackage& file, const NetworkWriter& layers, const Result& result);

// traffic_layers.cpp: how the evacuation goes.

void write_queues(GeoPackage& file, const NetworkWriter& layers, const Result& result);
void write_traffic(GeoPackage& file, const NetworkWriter& layers, const Result& result);
void write_curve(GeoPackage& file, const Result& result);

// district_layers.cpp

/// A neighbourhood with one way out, on the map's plane.
struct DrawnPocket {
  std::vector<RoadId> roads;
  std::vector<Polygon> outline;
  const ShutLink* second_way = nullptr;
  std::optional<RoadId> second_way_to{};  ///< None if it leads out of the zone.
};

/// One for each of the result's districts and pockets. Drawing them is slow, so it runs beside the writing.
struct Outlines {
  std::vector<std::vector<Polygon>> districts;
  std::vector<DrawnPocket> pockets;
};

std::vector<std::vector<Polygon>> draw_districts(const RoadMap& map, const Result& result);
std::vector<DrawnPocket> draw_pockets(const RoadMap& map, const Result& result, const Workers& workers);

/// The districts, and the neighbourhoods with one way out.
void write_districts(GeoPackage& file, const NetworkWriter& layers, const RoadMap& map, const Result& result,
                     const Outlines& outlines);

// styles.cpp

/// Stores how QGIS is to draw each layer. Call it after the layers are written. A network has no result.
void add_styles(GeoPackage& file, const Result* result = nullptr);

}  // namespace contraflow::io
