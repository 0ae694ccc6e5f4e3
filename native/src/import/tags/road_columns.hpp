#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "base/remarks.hpp"
#include "import/map/road_line.hpp"
#include "import/map/road_schemas.hpp"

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

  /// Whether the recognised schema names the role's column, and so vouches for its unit.
  bool is_from_schema(Role role) const;

  /// Whether the user put another column, or none, in the place of the one that was found.
  bool is_overridden(Role role) const { return overridden_.count(role) > 0; }

  /// The columns whose codes a schema explains. A later one wins over an earlier one.
  const std::vector<std::pair<int, const CodedColumn*>>& coded() const { return coded_; }

  bool has_openstreetmap_ids() const { return find({"osm_id"}) >= 0; }

  /// Whether the layer was made from OpenStreetMap, and so follows its rules.
  bool like_openstreetmap() const;

  /// Says which columns were used, what is in doubt about them, and which that look important were not.
  void report(Remarks& remarks) const;

 private:
  int find(const Names& names, bool may_be_cut = true) const;
  bool is_taken(int column) const;
  std::size_t count_rows(const ColumnTest& test) const;
  const Schema* recognise(bool classes_understood) const;
  void detect(const RoadMapping& mapping);
  int best_of(Role role, const RoadMapping& mapping) const;
  void detect_each_way(Role role);
  void detect_by_values(const RoadMapping& mapping);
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
  std::set<Role> overridden_;
  std::set<int> set_aside_;
  int guessed_class_ = -1;  ///< A column that only its values speak for.
};

}  // namespace contraflow::io
