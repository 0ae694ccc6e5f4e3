#pragma once

#include <functional>

#include "import/formats/gmns_details.hpp"
#include "import/map/road_map.hpp"
#include "import/tables/by_id.hpp"

namespace contraflow::io {

/// A row of link.csv, whose length and time may still be missing.
struct GmnsLink {
  Road road;
  Polyline shape;
  std::string pair_id;
  std::size_t line = 0;
  std::uint32_t row = 0;
  bool directed = true;
  double speed_kmh = 0;
  std::optional<double> length_m;
  std::optional<double> time_s;
};

/// What must be known of a GMNS folder before its links can be read.
struct GmnsFolder {
  const std::filesystem::path& path;
  const RoadProfile& profile;
  const GmnsConfig& config;
  const GmnsDetails& details;
  const ById<NodeId>& node_ids;
};

/// Gives `take` each link that cars may use, as it is read. The map has its nodes already, and gets the
/// links' other columns.
void read_gmns_links(const GmnsFolder& folder, RoadMap& map, Remarks& remarks,
                     const std::function<void(GmnsLink&)>& take);

}  // namespace contraflow::io
