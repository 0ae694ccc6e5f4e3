// From a census's polygons to the people in the zone, with nobody counted twice and nobody placed at sea.
#pragma once

#include "prepare/people/census.hpp"

namespace contraflow::io {

/// What a row says of itself, for telling totals and copies from districts.
struct RowTraits {
  explicit RowTraits(const Table& table);

  std::string place;
  bool says_total = false;
  std::size_t digest = 0;  ///< Equal for rows that differ in nothing but their row numbers.
};

/// A polygon that meets the zone.
struct District {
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
void count_districts(std::vector<District> districts, const CensusSource& source, Census& census,
                     Remarks& remarks, const Monitor& monitor);

void warn_of_totals(const Tally& totals, double people, Remarks& remarks);

}  // namespace contraflow::io
