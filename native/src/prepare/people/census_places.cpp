// Reads a census whose polygons or points carry their own counts.
#include <algorithm>
#include <map>
#include <regex>
#include <unordered_map>
#include <utility>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/gis/layer_table.hpp"
#include "import/tables/input_file.hpp"
#include "prepare/people/census_readers.hpp"

namespace contraflow::io {
namespace {

/// The other parts of a district, and the points that show what a census covers, are sought this far away.
constexpr double kSearchMarginM = 50'000;

/// Smaller counts are often equal by chance.
constexpr double kLeastDistinctCount = 20;

/// An id that more rows than this share belongs to a larger district, in which they all lie.
constexpr double kMostRowsPerId = 4;

/// A row that has the sum of this many others is their total, whatever it is called.
constexpr std::size_t kFewestPartsOfTotal = 5;

bool names_an_id(const std::string& name) {
  return names_a_row_number(name) || name == "cid" ||
         (name.size() > 3 && name.compare(name.size() - 3, 3, "_id") == 0);
}

/// The column of a census bureau's own ids, each of which is one district's; -1 if there is none.
int official_id_in(const Table& table) {
  static const std::regex official(
      R"(geo_?id(fq)?_?\d*|affgeoid\d*|gisjoin|fips|geo_?code|(db|da|ct)uid|(oa|lsoa|msoa)\d\dcd)"
      R"(|(mb|sa1)_code_?\d*|code_iris|cd_setor|cvegeo|ags|grd_id)");
  constexpr std::size_t kLongestIdName = 20;
  for (int i = 0; i < static_cast<int>(table.columns.size()); ++i) {
    if (table.columns[i].size() <= kLongestIdName && std::regex_match(keyword(table.columns[i]), official))
      return i;
  }
  return -1;
}

int other_id_in(const Table& table) {
  for (int i = 0; i < static_cast<int>(table.columns.size()); ++i) {
    const std::string name = keyword(table.columns[i]);
    if (!names_a_row_number(name) && (names_an_id(name) || contains(name, "code") || contains(name, "tract")))
      return i;
  }
  return table.column({"name", "id"});
}

/// In the layer's own units, which serve to compare the parts of one district.
double plain_area(const OGRGeometry& geometry) {
  if (OGR_GT_IsSurface(geometry.getGeometryType()) != 0) return geometry.toSurface()->get_Area();
  return OGR_GT_IsSubClassOf(geometry.getGeometryType(), wkbGeometryCollection) != 0
             ? geometry.toGeometryCollection()->get_Area()
             : 0;
}

class PlaceReader {
 public:
  PlaceReader(const CensusSource& source, Remarks& remarks)
      : source_(source),
        places_(source.path, {0, 2}, "polygons or points", source.projection),
        table_(places_.table()),
        people_(table_, source),
        land_(table_),
        official_(official_id_in(table_) >= 0),
        id_column_(official_ ? official_id_in(table_) : other_id_in(table_)),
        remarks_(remarks) {
    if (!people_.found() && !std::all_of(table_.columns.begin(), table_.columns.end(),
                                         [](const std::string& name) { return names_an_id(keyword(name)); }))
      people_.fail();
  }

  Census read(const Monitor& monitor) {
    if (source_.zone != nullptr) {
      places_.keep_to(source_.zone->box.grown(kSearchMarginM));
      near_.emplace(places_.extent_of(source_.zone->box));
    }
    while (places_.next()) {
      monitor.check();
      add_row();
    }
    if (people_.found()) {
      people_.report(remarks_);
      count_repeated_ids_once();
      drop_total_points();
    } else if (!source_.unit) {
      remarks_.warn("one_person_a_point",
                    say("{}: it has no population field, so each point counts as one person.",
                        file_named(table_.path)) +
                        advice(" If the points are homes, give <population-counts households>."));
    }
    census_.unit = people_.unit();
    if (without_place_) {
      remarks_.warn("people_without_place",
                    say("{} rows with {} {} have no place on the map{} and are not counted.",
                        grouped(without_place_.count), grouped(people_without_place_), name_of(census_.unit),
                        such_as(without_place_.first)));
    }
    if (source_.streets != nullptr && districts_.empty() && !census_.spots.empty())
      source_.streets->check_cover(all_points_, source_.path, remarks_);
    count_polygons(std::move(districts_), source_, census_, remarks_, monitor);
    return std::move(census_);
  }

 private:
  /// The rows that have one id.
  struct Group {
    double count = 0;  ///< The first row's.
    Point position;    ///< Likewise, if it is a point.
    int rows = 0;
    double size = 0;  ///< The area of the polygons, or the number of the points.
    bool equal_counts = true;
    bool one_place = true;
  };

  /// A row that counts towards the zone.
  struct Member {
    std::string id;
    double size;
    bool is_point;
    std::size_t index;  ///< Among the spots, or the districts.
  };

  void add_row() {
    const OGRGeometry* const geometry = table_.geometry();
    if (geometry == nullptr || geometry->getDimension() == 1) return add_nowhere();
    const bool is_point = geometry->getDimension() == 0;
    const Polyline points = is_point ? places_.points() : Polyline();
    const double size = is_point ? static_cast<double>(points.size()) : plain_area(*geometry);
    const double count = std::max(0.0, parse_number(people_.text()).value_or(0));
    const std::string id = without_bureau_prefix(folded(table_.raw_text(id_column_)));
    if (!is_blank(id) && people_.found()) {
      const Point position = points.empty() ? Point() : points.front();
      Group& group = groups_.try_emplace(id, Group{count, position}).first->second;
      ++group.rows;
      group.size += size;
      group.equal_counts = group.equal_counts && count == group.count;
      group.one_place = group.one_place && distance(position, group.position) < 1;
    }
    if (is_point) {
      add_spots(points, id, count);
    } else if (!near_ || near_->meets(bounds_of(*geometry))) {
      add_district(id, size);
    }
  }

  void add_nowhere() {
    const double count = people_.found() ? people_.read().value_or(0) : 1;
    if (count > 0) without_place_.add(table_.place());
    people_without_place_ += count;
  }

  void add_spots(const Polyline& points, const std::string& id, double stated) {
    const auto all = static_cast<double>(points.size());
    for (const Point point : points) {
      all_points_.push_back(point);
      all_counts_.push_back(stated / all);
      if (source_.zone != nullptr && !source_.zone->holds(point)) continue;
      const std::optional<double> count = people_.found() ? people_.read() : all;
      if (!count) mark_without_count(remarks_, point, table_.place(), table_.path);
      if (!is_blank(id)) members_.push_back({id, 1, true, census_.spots.size()});
      if (count >= kLeastDistinctCount) large_spots_.push_back({census_.spots.size(), id, RowTraits(table_)});
      census_.spots.push_back({point, count.value_or(0) / all});
    }
  }

  void add_district(const std::string& id, double size) {
    if (!people_.found()) people_.fail();
    std::optional<Shape> area = places_.surface();
    if (!area || area->area() <= 0) return add_nowhere();
    std::optional<Shape> part = part_inside(area->copy(), source_.zone);
    if (!part) return;
    const std::optional<double> count = people_.read();
    if (!count) mark_without_count(remarks_, part->inner_point(), table_.place(), table_.path);
    if (!is_blank(id)) members_.push_back({id, size, false, districts_.size()});
    const std::optional<double> land = land_.share_of(area->area());
    districts_.push_back(
        {std::move(*area), std::move(*part), count.value_or(0), land, RowTraits(table_), ""});
  }

  /// A GIS that splits a district copies its id and its whole count to each part.
  void count_repeated_ids_once() {
    double rows = 0;
    int equal = 0;
    int unequal = 0;
    for (const auto& [id, group] : groups_) {
      rows += group.rows;
      if (group.rows > 1 && group.count > 0) ++(group.equal_counts ? equal : unequal);
    }
    if (equal <= unequal) return;
    const double rows_per_id = rows / static_cast<double>(groups_.size());
    Tally merged;
    Tally doubtful;
    for (const Member& member : members_) {
      const Group& group = groups_.at(member.id);
      // A fraction shows that the count has been shared out already.
      if (group.rows == 1 || !group.equal_counts || group.count != std::floor(group.count) || group.size <= 0)
        continue;
      if (group.count == 0 ||
          (group.count < kLeastDistinctCount && (rows_per_id >= 2 || !official_ || member.is_point)))
        continue;
      if (official_ && group.one_place && rows_per_id <= kMostRowsPerId) {
        (member.is_point ? census_.spots[member.index].people : districts_[member.index].people) *=
            member.size / group.size;
        if (!member.is_point) districts_[member.index].shared_id = member.id;
        merged.add(member.id);
      } else if (official_ || rows_per_id <= kMostRowsPerId) {
        doubtful.add(member.id);
      }
    }
    const auto warn = [&](const Tally& tally, const char* outcome) {
      if (!tally) return;
      remarks_.warn("repeated_ids", say("{}: some rows repeat another's {} and its count{}. {}.",
                                        file_named(table_.path), table_.columns[id_column_],
                                        as_example(say(", such as \"{}\"", as_utf8(tally.first))), outcome));
    };
    warn(merged, "They were taken for parts of one district, whose people are counted once");
    warn(doubtful,
         "Each was counted. If they are parts of one district, its people are counted more than once: "
         "dissolve them in a GIS");
  }

  /// Whether the next longer ids that start with this one add up to its people.
  static bool is_parent(const std::string& id, double people, const std::map<std::string, double>& counts) {
    std::map<std::size_t, double> by_length;
    for (auto other = counts.upper_bound(id); other != counts.end() && other->first.rfind(id, 0) == 0;
         ++other)
      by_length[other->first.size()] += other->second;
    return !by_length.empty() && std::abs(by_length.begin()->second - people) < 1;
  }

  /// Points have no area to show that one holds others, so a total is known by its sum.
  void drop_total_points() {
    if (large_spots_.empty()) return;
    std::map<std::string, double> counts;
    for (const auto& [id, group] : groups_) {
      if (official_) counts.emplace(id, group.count);
    }
    double all = 0;
    std::map<std::pair<double, double>, double> by_position;
    for (const LargeSpot& large : large_spots_) {
      const Point position = census_.spots[large.index].position;
      if (large.row.says_total) by_position[{position.x, position.y}] = 0;
    }
    for (std::size_t i = 0; i < all_points_.size(); ++i) {
      all += all_counts_[i];
      if (const auto found = by_position.find({all_points_[i].x, all_points_[i].y});
          found != by_position.end())
        found->second += all_counts_[i];
    }
    Tally totals;
    double repeated = 0;
    for (const LargeSpot& large : large_spots_) {
      Census::Spot& spot = census_.spots[large.index];
      const auto is_half_of = [&](double sum) { return std::abs(sum - 2 * spot.people) < 1; };
      const bool is_total =
          large.row.says_total
              ? is_half_of(all) || is_half_of(by_position.at({spot.position.x, spot.position.y}))
              : is_half_of(all) && all_points_.size() > kFewestPartsOfTotal;
      if (!is_total && (is_blank(large.id) || !is_parent(large.id, spot.people, counts))) continue;
      totals.add(large.row.place);
      repeated += std::exchange(spot.people, 0);
    }
    warn_of_totals(totals, repeated, remarks_);
  }

  struct LargeSpot {
    std::size_t index;
    std::string id;
    RowTraits row;
  };

  const CensusSource& source_;
  PlaceTable places_;
  const LayerTable& table_;
  PeopleColumn people_;  ///< If none is found, each point is one person.
  LandColumns land_;
  bool official_;
  int id_column_;
  Remarks& remarks_;
  std::optional<Extent> near_;
  Census census_;
  std::vector<CensusPolygon> districts_;
  std::unordered_map<std::string, Group> groups_;
  std::vector<Member> members_;
  std::vector<LargeSpot> large_spots_;
  Polyline all_points_;  ///< Those around the zone too.
  std::vector<double> all_counts_;
  Tally without_place_;
  double people_without_place_ = 0;
};

}  // namespace

Census read_census_of_places(const CensusSource& source, Remarks& remarks, const Monitor& monitor) {
  return PlaceReader(source, remarks).read(monitor);
}

}  // namespace contraflow::io
