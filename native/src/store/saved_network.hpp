// Reads the roads, the people and the measures of a stored network or plan.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/remarks.hpp"
#include "import/map/road_line.hpp"
#include "import/map/road_map.hpp"
#include "model/plan.hpp"
#include "store/plan_reader.hpp"

namespace contraflow::io {

/// How a row of `roads` or `roads_as_written` identifies its road.
struct RoadLabel {
  /// Reads the current row of either layer.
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

/// A GeoPackage that `convert`, `plan` or `evaluate` wrote, with whatever a person has changed in it since.
struct SavedNetwork {
  RoadMap map;  ///< Its stranded vehicles count as evacuees again.
  Settings settings;
  RunOptions options;
  std::optional<Plan> plan;       ///< Its measures as they stand, allowed or not.
  std::vector<Problem> problems;  ///< Those that cannot be found again from the network alone.
  std::vector<RoadLabel> labels;  ///< One for each of the map's source rows.
};

/// The source's profile serves only for the cells that a person has left empty.
SavedNetwork read_saved_network(const VectorFile& file, const RoadSource& source, Remarks& remarks);

/// Brings a network that was read from an older format up to the present one.
void upgrade(SavedNetwork& saved, const PlanReader& file, Remarks& remarks);
void upgrade(std::vector<Remark>& remarks, int format);

// These two are steps of read_saved_network(). Both throw InputError for a row that names no place.

/// Reads the table `banned_turns`, for the roads as they now stand.
std::vector<BannedTurn> read_saved_bans(const PlanReader& file, const SavedNetwork& saved, Remarks& remarks);

/// Adds to the plan the diversions in `barriers` and the officers in `control_points`, and marks on the map
/// those that are to be kept.
void read_traffic_control(const PlanReader& file, SavedNetwork& saved);

/// An officer's point counts as being at a node if it is this near.
constexpr double kOfficerReachM = 50;

/// A text that lists the diversions and the officers. A plan stores it, so that edits to them can be noticed.
std::string signature_of(const Plan& plan, const Network& network, const std::vector<NodeId>& directed_posts);
std::string signature_in(const PlanReader& file);

}  // namespace contraflow::io
