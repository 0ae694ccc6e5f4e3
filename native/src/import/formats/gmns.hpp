// The tables of a GMNS folder, which gmns_reader.cpp puts together.
#pragma once

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <functional>
#include <map>
#include <unordered_map>

#include "base/remarks.hpp"
#include "import/formats/bad_links.hpp"
#include "import/gis/projection.hpp"
#include "import/map/road_map.hpp"
#include "import/tables/table.hpp"
#include "import/tags/road_codes.hpp"

namespace contraflow::io {

/// The path of a table in a GMNS folder, whatever the letter case of its name.
std::string gmns_table(const std::filesystem::path& folder, const char* name);

struct GmnsConfig {
  double metres_per_length = 1;
  double metres_per_short_length = 1;
  double kmh_per_speed = 1;
  double reversed_capacity = 1;
  double setup_min = 0;
  std::optional<bool> drive_on_left;
  bool from_openstreetmap = false;
  Crs crs;
};

GmnsConfig read_gmns_config(const std::filesystem::path& folder, Remarks& remarks);

/// Tools write every table of the standard, and leave those that they do not use empty or with a header.
bool has_rows(const std::string& file);

/// What a link offers cars.
struct LinkSupply {
  double lanes = 0;
  double lane_capacity_vph = 0;
  double time_s = 0;
};

/// The optional tables of a GMNS folder that say who may drive where: use_group.csv, lane.csv and
/// segment.csv.
class GmnsDetails {
 public:
  /// Warns of the tables that could change the answer and are not read.
  GmnsDetails(const std::filesystem::path& folder, const GmnsConfig& config, Remarks& remarks);

  const Uses& uses() const { return uses_; }

  /// The link's lanes without those that lane.csv keeps for other vehicles. Where link.csv gives none, they
  /// are counted there.
  std::optional<double> lanes_for_cars(const std::string& link_id, std::optional<double> given) const;

  /// The lanes and capacity of the link's narrowest part, and its time at each segment's own speed.
  LinkSupply along_segments(const std::string& link_id, const std::string& from_node_id, double length_m,
                            LinkSupply whole) const;

 private:
  struct LaneCount {
    double for_cars = 0;
    double reserved = 0;
  };

  struct Segment {
    std::string measured_from;
    double start_m = 0;
    double end_m = 0;
    std::optional<double> lanes;
    std::optional<double> lanes_added;
    std::optional<double> lane_capacity_vph;
    double speed_kmh = 0;
    bool closed = false;
  };

  void read_groups(const std::string& file);
  void read_lanes(const std::string& file);
  void read_segments(const std::string& file, const GmnsConfig& config);
  void warn_of_reserved_segment_lanes(const std::string& file, Remarks& remarks) const;

  Uses uses_;
  std::unordered_map<std::string, LaneCount> lanes_;
  std::unordered_map<std::string, std::vector<Segment>> segments_;
};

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
  const std::vector<bool>& centroids;  ///< Per node: whether its node_type says so.
  BadLinks& bad_links;
};

/// Gives `take` each link that cars may use, as it is read. The map has its nodes already, and gets the
/// links' other columns.
void read_gmns_links(const GmnsFolder& folder, RoadMap& map, Remarks& remarks,
                     const std::function<void(GmnsLink&)>& take);

/// By link_id. An undirected link has two.
using LinkLegs = std::unordered_map<std::string, std::vector<Leg>>;

/// Bans the turns that movement.csv keeps from cars. A link that has a movement for cars at a node may make
/// no other there, except into a leg that is open only when reversed. Their inbound lanes become arrows,
/// and their controls those of the nodes that have none.
void read_gmns_movements(const std::string& file, const LinkLegs& links, const Uses& uses, Network& network,
                         Remarks& remarks);

/// The text of movement.csv: every turn at each node that has a ban or turn lanes, with the banned ones open
/// to nobody. `link_ids` are by number_of() a leg, and `node_ids` per node.
std::string gmns_movements(const Network& network, const std::map<std::int64_t, std::size_t>& link_ids,
                           const std::vector<Cell>& node_ids);

/// The standard's lanes are whole, and ours may be halves.
inline double whole_lanes(double lanes) { return lanes > 0 ? std::max(1.0, std::round(lanes)) : 0; }

}  // namespace contraflow::io
