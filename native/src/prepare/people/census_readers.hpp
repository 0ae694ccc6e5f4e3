// What the readers of the several kinds of census share.
#pragma once

#include <optional>
#include <vector>

#include "base/remarks.hpp"
#include "import/gis/raster.hpp"
#include "import/tables/table.hpp"
#include "prepare/people/census.hpp"

namespace contraflow::io {

bool names_a_row_number(const std::string& column);

/// The US Census Bureau's tables put a prefix such as 1500000US or 860Z200US before the id that its
/// boundaries have. The id must be in lower case.
std::string without_bureau_prefix(const std::string& id);

void mark_without_count(Remarks& remarks, Point position, const std::string& place, const std::string& path);

/// The part of a polygon that is in the zone, if any is.
std::optional<Shape> part_inside(Shape area, const Zone* zone);

/// Polygons or points that carry their own counts.
Census read_census_of_places(const CensusSource& source, Remarks& remarks, const Monitor& monitor);

/// Gives each polygon of `source.boundaries` the count that the table has for its id. Ids are text.
Census read_joined_census(const CensusSource& source, Remarks& remarks, const Monitor& monitor);

/// Each cell holds a count, unless the band's unit is a density. Reads only the cells around the zone.
Census read_raster_census(const CensusSource& source, Remarks& remarks, const Monitor& monitor);

/// Whether a column of this name would be taken for the whole population, or for all the households.
bool names_a_population(const std::string& name);

/// What the user says that the field counts, or else its name. Throws InputError if that leaves a doubt.
CensusUnit unit_of(const CensusSource& source, const std::string& field);

/// The column of a census that counts everyone.
class PeopleColumn {
 public:
  /// The column that the source names; or else the only one named like a whole population, or failing that
  /// like all the households, if any is. Throws InputError if several are, or the named one is missing.
  PeopleColumn(const Table& table, const CensusSource& source);

  CensusUnit unit() const { return unit_; }
  bool found() const { return column_ >= 0; }
  std::string text() const { return table_.text(column_); }

  /// The current row's count. Nothing for an empty cell, or a negative one: census bureaus write those for
  /// "not known".
  std::optional<double> read();

  /// Says which column was read, and warns of another that counts more people.
  void report(Remarks& remarks) const;

  [[noreturn]] void fail(std::string_view problem = "no field is evidently the population") const;

 private:
  void find_people();
  void find_total_of(CensusUnit unit);

  const Table& table_;
  int column_ = -1;
  CensusUnit unit_ = CensusUnit::people;
  bool may_be_an_age_ = false;
  double sum_ = 0;
  std::vector<std::pair<int, double>> rivals_;  ///< Other columns that may count people, with their sums.
};

/// What a row says of itself, for telling totals and copies from districts.
struct RowTraits {
  explicit RowTraits(const Table& table);

  std::string place;
  bool says_total = false;
  std::size_t digest = 0;  ///< Equal for rows that differ in nothing but their row numbers.
};

/// A polygon that meets the zone.
struct CensusPolygon {
  Shape whole;
  Shape part;     ///< In the zone.
  double people;  ///< In the whole.
  std::optional<double> land_share;
  RowTraits row;
  std::string shared_id;  ///< If not empty, one count has been shared out among the polygons that have it.
};

/// The columns in which a census gives its districts' areas of land and water.
class LandColumns {
 public:
  explicit LandColumns(const Table& table);

  /// The share of the current row's polygon that is land, if the table says.
  std::optional<double> share_of(double square_metres) const;

 private:
  const Table& table_;
  int square_metres_;
  int land_ = -1;
  int water_ = -1;
};

/// Adds the districts' people to the census, and warns of whatever may make that wrong.
void count_polygons(std::vector<CensusPolygon> districts, const CensusSource& source, Census& census,
                    Remarks& remarks, const Monitor& monitor);

void warn_of_totals(const Tally& totals, double people, Remarks& remarks);

}  // namespace contraflow::io
