// From the columns of a road layer to RoadTags. road_columns.cpp finds each column's role, feature_tags.cpp
// reads a feature's cells, and overture.cpp reads the rules that Overture gives as JSON.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "base/remarks.hpp"
#include "import/map/road_line.hpp"
#include "import/map/road_schemas.hpp"
#include "import/tags/road_codes.hpp"
#include "import/tags/road_tags.hpp"

namespace contraflow::io {

/// How the user says that a road layer is to be read; see ConvertOptions.
struct RoadMapping {
  std::map<std::string, std::string> fields;
  std::string speed_unit;
  std::string class_codes;
  std::string direction_codes;

  bool empty() const { return fields.empty() && (speed_unit + class_codes + direction_codes).empty(); }
};

/// Which column of a layer has which role: those that the user names, then those of the schema that the layer
/// has, and the rest by their usual names and their values. The table and the source must outlive it.
class RoadColumns {
 public:
  /// A table without rows is judged by its names alone.
  RoadColumns(const SourceTable& table, const RoadMapping& mapping, const RoadSource& source);

  /// -1 if none has.
  int operator[](Role role) const { return column_of_[role]; }
  bool has(Role role) const { return (*this)[role] >= 0; }

  /// As a keyword(); empty if no column has the role.
  std::string name_of(Role role) const;

  /// The one that was recognised, or else the general one.
  const Schema& schema() const { return *schema_; }

  /// Whether the recognised schema names the role's column, and so gives its unit.
  bool is_from_schema(Role role) const;

  /// Whether the user put another column, or none, in the place of the one that was found.
  bool is_overridden(Role role) const { return overridden_.count(role) > 0; }

  /// The columns whose codes a schema explains. A later one wins over an earlier one.
  const std::vector<std::pair<int, const CodedColumn*>>& coded() const { return coded_; }

  /// Whether the row's words, in any column, make the road private or closed.
  Meaning access_in_words(const Row& row) const;

  bool has_openstreetmap_ids() const { return find({"osm_id"}) >= 0; }

  /// Whether the layer was made from OpenStreetMap, and so follows its rules.
  bool like_openstreetmap() const;

  /// Says which columns were used, what is in doubt about them, and which that look important were not.
  void report(Remarks& remarks) const;

 private:
  int find(const Names& names, bool may_be_cut = true) const;
  bool is_taken(int column) const;
  bool is_ignored(int column) const;
  std::size_t count_rows(const ColumnTest& test) const;
  const Schema* recognise(bool classes_understood) const;
  void detect(const RoadMapping& mapping);
  int best_of(Role role, const RoadMapping& mapping) const;
  void detect_each_way(Role role);
  void detect_by_values(const RoadMapping& mapping);
  void detect_speed_limit();
  void detect_access_words(const Codes& given_classes);
  bool node_ids_meet() const;
  void apply(const std::string& role_name, const std::string& column);
  void report_codes(Remarks& remarks) const;
  void report_unused(Remarks& remarks) const;
  const std::string& title_of(int column) const { return table_->columns[column].first; }

  const SourceTable* table_;
  const RoadSource* source_;
  const RoadSchemas* schemas_;
  const Schema* schema_;
  Names names_;  ///< Per column.
  PerRole<int> column_of_{};
  std::vector<std::pair<int, const CodedColumn*>> coded_;
  std::map<int, std::map<std::string, Meaning>> access_words_;  ///< By column, and then by code_in() a cell.
  std::set<Role> overridden_;
  std::set<int> set_aside_;
  int guessed_class_ = -1;  ///< A column that was chosen by its values, not its name.
};

/// What a layer's geometry says of how to read its columns.
struct LayerShape {
  bool drawn_each_way = false;  ///< Many lines have a twin that is drawn the other way.
  bool signs_in_miles = false;  ///< It lies in the United States or the United Kingdom.
};

/// Translates the features of a road layer, whatever its schema, into tags. All that it is given must outlive
/// it.
class FeatureTags {
 public:
  /// Looks over all the rows first, since what a code means depends on the codes beside it.
  FeatureTags(const SourceTable& table, const RoadColumns& columns, const RoadMapping& mapping,
              const RoadSource& source, LayerShape shape, Remarks& remarks);

  /// `heading` leads from the start of the feature's line to its end.
  RoadTags of(const Row& row, std::int64_t feature_id, Point heading) const;

  /// Marks the lanes and the speed as assumed where of() had them from a code, and not from a figure.
  void mark_guesses(const Row& row, Road& road) const;

  /// Whether nothing says which way the road runs, though it may be one-way.
  bool lacks_direction(const Row& row, const RoadTags& tags) const;
  bool is_carriageway(const Row& row) const { return meaning_of(row).carriageway; }

  /// A list of values has semicolons between them.
  std::string text(const Row& row, Role role) const;

  double kmh_per_unit() const { return kmh_per_unit_; }

 private:
  CodeCounts count_codes(std::initializer_list<Role> roles) const;
  Message subject(Role role) const;
  bool has_a_row_each_way() const;
  void find_speed_unit(const RoadMapping& mapping, Role speed, bool signs_in_miles, Remarks& remarks);
  void find_direction_codes(const RoadMapping& mapping, Remarks& remarks);
  void detect_directed_lines(bool drawn_each_way, Remarks& remarks);
  const Meaning* meaning_in(const Row& row, Role role) const;
  Meaning meaning_of(const Row& row) const;
  bool has_figure(const Row& row, Role role) const;
  bool has_any_figure(const Row& row, Role stem) const;
  void set_class(RoadTags& tags, const Row& row, const Meaning& meaning) const;
  void set_direction(RoadTags& tags, const Row& row, Point heading, const Meaning& meaning) const;
  void apply_access_words(const Row& row, RoadTags& tags) const;
  void apply(const Meaning& meaning, const Row& row, RoadTags& tags) const;

  const SourceTable& table_;
  const RoadColumns& columns_;
  const RoadSource& source_;
  Codes class_codes_;
  Codes direction_codes_;
  double kmh_per_unit_ = 1;
  bool directed_ = false;  ///< Each row is one direction of a road, unless it says otherwise.
  bool marks_one_ways_ = true;
  bool like_openstreetmap_;
  bool own_direction_codes_;  ///< The user gave codes, which replace the schema's.
  RuleColumns rule_columns_{table_, like_openstreetmap_};
};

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
  int widths_;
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
