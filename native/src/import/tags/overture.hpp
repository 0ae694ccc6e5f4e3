#pragma once

#include <functional>

#include "import/tags/road_tags.hpp"

namespace contraflow::io {

/// A stretch of a feature along which the same tags hold.
struct TaggedRange {
  double start = 0;  ///< As a share of the feature's length.
  double end = 1;
  RoadTags tags;
};

/// The columns of Overture's segments, whose rules are JSON and may each hold for a part of the segment.
class OvertureColumns {
 public:
  explicit OvertureColumns(const SourceTable& table);

  /// From start to end, each with the given tags and what the rules add. In a layer that has none of the
  /// columns, that is one range.
  std::vector<TaggedRange> ranges_of(const Row& row, RoadTags tags) const;

 private:
  int subtype_;
  int subclass_;
  int names_;
  int access_;
  int speeds_;
  int flags_;
  int levels_;
  int subclasses_;
};

/// The segments' prohibited_transitions, in the system `crs`. `line_of` gives the geometry of a row.
std::vector<Restriction> prohibited_transitions(const SourceTable& table,
                                                const std::function<const Polyline&(std::size_t)>& line_of,
                                                const Crs& crs);

/// What lies between two shares of the ground length of some lines in the system `crs`. An end that is within
/// a metre of a vertex moves to it, and so nothing may be left.
std::vector<Polyline> parts_between(const std::vector<Polyline>& parts, double start, double end,
                                    const Crs& crs);

}  // namespace contraflow::io
