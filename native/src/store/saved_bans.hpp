#pragma once

#include <string>
#include <vector>

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"
#include "store/plan_reader.hpp"

namespace contraflow::io {

/// What a row of `roads` or `roads_as_written` calls its road.
struct RoadLabel {
  /// Reads the present row of either.
  template <typename Layer>
  RoadLabel(const PlanRows& rows, const Layer& layer)
      : id(rows.text(layer.road_id)),
        from_node(rows.text(layer.from_node)),
        to_node(rows.text(layer.to_node)),
        source_id(rows.text(layer.source_id)),
        length_m(rows.text(layer.length_m)) {}

  std::string id;
  std::string from_node;
  std::string to_node;
  std::string source_id;
  std::string length_m;
};

/// The table `banned_turns`, for the roads as they now stand. `labels` has one for each of the map's source
/// rows.
std::vector<BannedTurn> read_saved_bans(const PlanReader& file, const RoadMap& map,
                                        const std::vector<RoadLabel>& labels, Remarks& remarks);

}  // namespace contraflow::io
