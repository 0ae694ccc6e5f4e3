#pragma once

#include <filesystem>
#include <unordered_map>

#include "import/formats/gmns_config.hpp"
#include "import/tags/uses.hpp"

namespace contraflow::io {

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

}  // namespace contraflow::io
