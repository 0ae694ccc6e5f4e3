#pragma once

#include <functional>

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"
#include "model/plan.hpp"
#include "store/layer_writer.hpp"

namespace contraflow::io {

/// Null for a minute that never comes.
inline Cell minute_cell(double minute) { return minute < kNoMinute ? Cell(minute) : Cell(); }

/// Gives a row the cells that only a plan has.
struct ResultCells {
  std::function<void(LayerWriter&, RoadId)> of_road;
  std::function<void(LayerWriter&, NodeId)> of_node;
};

/// Writes a finished map's own layers, and gives other layers its geometry in the input's system.
class NetworkWriter {
 public:
  /// The plan, if there is one, must outlive it.
  NetworkWriter(const RoadMap& map, const Workers& workers, const Reversals* plan = nullptr);

  /// A plan needs `results`.
  void write(GeoPackage& file, Settings settings, const ResultCells& results = {}) const;

  void write_problems(GeoPackage& file, const std::vector<Problem>& problems) const;

  LayerWriter begin(GeoPackage& file, const schema::Layer& layer) const { return {file, layer, kind_}; }

  Cell node_cell(NodeId id) const {
    return kind_.node_id_type == ColumnType::text ? Cell(map_.nodes()[id].source_id)
                                                  : Cell(node_numbers_[id]);
  }
  /// Null where nobody has said, so that the option keep-lanes can still apply.
  Cell keep_lanes_cell(RoadId id) const;
  static Cell road_cell(RoadId id) { return whole(id + 1); }

  Polyline line_along(Leg leg) const;
  std::vector<Polygon> placed(std::vector<Polygon> polygons) const;

  std::vector<Point> positions;
  std::vector<Polyline> shapes;

 private:
  void convert_shapes(const Workers& workers);
  void write_roads(GeoPackage& file, const ResultCells& results, Fingerprint* fingerprint) const;
  void write_roads_as_written(GeoPackage& file) const;
  void write_banned_turns(GeoPackage& file, Fingerprint* fingerprint) const;
  void write_zone(GeoPackage& file) const;
  void write_closures(GeoPackage& file, Fingerprint* fingerprint) const;
  void write_responders(GeoPackage& file) const;
  Ways ways_as_written(RoadId id) const;
  void write_nodes(GeoPackage& file, const ResultCells& results, Fingerprint* fingerprint) const;

  const RoadMap& map_;
  const Reversals* plan_;
  Transform to_input_;
  FileKind kind_;
  std::vector<std::int64_t> node_numbers_;  ///< Unless the ids are text.
};

}  // namespace contraflow::io
