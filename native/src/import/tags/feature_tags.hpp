#pragma once

#include "import/tags/nested_tags.hpp"
#include "import/tags/road_codes.hpp"
#include "import/tags/road_columns.hpp"
#include "import/tags/road_tags.hpp"

namespace contraflow::io {

/// Translates the features of a road layer, whatever its schema, into tags. All that it is given must outlive
/// it.
class FeatureTags {
 public:
  /// Looks over all the rows first, since what a code means depends on the codes beside it.
  /// `drawn_each_way` says that many lines have a twin that is drawn the other way.
  FeatureTags(const SourceTable& table, const RoadColumns& columns, const RoadMapping& mapping,
              const RoadSource& source, bool drawn_each_way, Remarks& remarks);

  /// `heading` leads from the start of the feature's line to its end.
  RoadTags of(const Row& row, std::int64_t feature_id, Point heading) const;

  /// Marks the lanes and the speed as assumed where of() had them from a code, and not from a figure.
  void mark_guesses(const Row& row, Road& road) const;

  /// A list of values has semicolons between them.
  std::string text(const Row& row, Role role) const;

  double kmh_per_unit() const { return kmh_per_unit_; }

 private:
  CodeCounts count_codes(std::initializer_list<Role> roles) const;
  std::string subject(Role role) const;
  bool has_a_row_each_way() const;
  void find_speed_unit(const RoadMapping& mapping, Role speed, Remarks& remarks);
  void find_direction_codes(const RoadMapping& mapping, Remarks& remarks);
  void judge_twins(bool drawn_each_way, Remarks& remarks);
  const Meaning* meaning_in(const Row& row, Role role) const;
  Meaning meaning_of(const Row& row) const;
  bool has_figure(const Row& row, Role role) const;
  bool gives(const Row& row, Role stem) const;
  void set_class(RoadTags& tags, const Row& row, const Meaning& meaning) const;
  void set_direction(RoadTags& tags, const Row& row, Point heading, const Meaning& meaning) const;
  void apply(const Meaning& meaning, const Row& row, RoadTags& tags) const;

  const SourceTable& table_;
  const RoadColumns& columns_;
  const RoadSource& source_;
  Codes class_codes_;
  Codes direction_codes_;
  double kmh_per_unit_ = 1;
  bool directed_ = false;  ///< Each row is one direction of a road, unless it says otherwise.
  bool like_openstreetmap_;
  bool own_direction_codes_;  ///< The user's stand in for the schema's.
  RuleColumns rule_columns_{table_, like_openstreetmap_};
};

}  // namespace contraflow::io
