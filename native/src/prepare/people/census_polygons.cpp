// From a census's polygons to the people in the zone, with nobody counted twice and nobody placed at sea.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "base/message.hpp"
#include "base/text.hpp"
#include "prepare/people/census_readers.hpp"

namespace contraflow::io {
namespace {

/// Only the first columns are searched for labels, since hundreds of counts may follow.
constexpr int kLabelColumns = 12;

/// Two levels of a census are drawn in different detail, so this share of an area counts as all of it.
constexpr double kNearlyAll = 0.9;

/// A smaller overlap is an error of drawing.
constexpr double kLeastOverlap = 0.1;

/// How far the parts may miss their total, as estimates and rounded counts do.
constexpr double kSumTolerance = 0.05;

/// Doubts about a smaller share of the zone's people draw no warning.
constexpr double kLeastDoubt = 0.01;

/// With more land than this, the share of area is near enough.
constexpr double kMostlyLand = 0.75;

/// The streets overrule the area only where their shares differ by more than this.
constexpr double kEvidentDifference = 0.1;

/// A polygon may be mostly sea if this much of it, and this share, lies outside the zone with no road.
constexpr double kLeastEmptyM2 = 1e6;
constexpr double kLeastEmptyShare = 0.5;

// How far from a polygon a street is still covered by it. Buildings and parcels leave more between them.
constexpr double kCoverM = 100;
constexpr double kSmallCoverM = 300;
constexpr double kSmallM2 = 20000;

double area_of(const Box& box) {
  return std::max(0.0, box.high.x - box.low.x) * std::max(0.0, box.high.y - box.low.y);
}

/// Their common area. Most neighbours only touch, and testing a few points shows that much faster than
/// intersecting.
double overlap_of(const Shape& large, const Shape& small, Point within_small) {
  const Box a = large.box();
  const Box b = small.box();
  const Box both{{std::max(a.low.x, b.low.x), std::max(a.low.y, b.low.y)},
                 {std::min(a.high.x, b.high.x), std::min(a.high.y, b.high.y)}};
  if (area_of(both) < kLeastOverlap * small.area()) return 0;
  bool likely = large.meets(Shape::point(within_small));
  for (const double x : {0.21, 0.52, 0.83}) {
    for (const double y : {0.18, 0.49, 0.8}) {
      const Shape probe =
          Shape::point({between(both.low, both.high, x).x, between(both.low, both.high, y).y});
      likely = likely || (small.meets(probe) && large.meets(probe));
    }
  }
  return likely ? large.intersection(small).area() : 0;
}

bool is_total_of(const CensusPolygon& parent, const std::vector<const CensusPolygon*>& parts) {
  double people = 0;
  double area = 0;
  double in_zone = 0;
  bool twins = true;
  for (const CensusPolygon* part : parts) {
    people += part->people;
    area += part->whole.area();
    in_zone += part->part.area();
    twins = twins && part->whole.area() > kNearlyAll * parent.whole.area();
    if (part->row.digest == parent.row.digest && part->people == parent.people &&
        part->whole.area() > kNearlyAll * parent.whole.area())
      return true;
  }
  const bool adds_up = std::abs(people - parent.people) <= kSumTolerance * parent.people;
  // Rows of one shape may be age groups, of which one happens to be as large as the others.
  if (twins) return adds_up && parent.row.says_total;
  if (parts.size() > 1 && std::abs(people - parent.people) < 1) return true;
  if (in_zone < kNearlyAll * parent.part.area()) return false;
  // The parts that lie beyond the zone were not read.
  return adds_up || (area < (1 - kSumTolerance) * parent.whole.area() && people < parent.people);
}

/// Empties the districts that only repeat others, and warns of the overlaps that remain.
void drop_totals(std::vector<CensusPolygon>& districts, const BoxIndex& index, const std::string& path,
                 Remarks& remarks, const Monitor& monitor) {
  std::vector<std::pair<double, double>> sizes;
  Polyline inner_points;
  for (const CensusPolygon& district : districts) {
    sizes.emplace_back(std::round(district.whole.area()), district.people);
    inner_points.push_back(district.whole.inner_point());
  }
  std::vector<std::size_t> order(districts.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return sizes[a] < sizes[b]; });
  std::vector<bool> kept(districts.size());
  Tally totals;
  Tally overlaps;
  double repeated = 0;
  double doubtful = 0;
  double all = 0;
  for (const std::size_t i : order) {
    monitor.check();
    CensusPolygon& district = districts[i];
    std::vector<const CensusPolygon*> parts;
    double shared = 0;
    std::string other;
    for (const std::size_t j :
         district.people > 0 ? index.meeting(district.whole.box()) : std::vector<std::size_t>()) {
      if (!kept[j]) continue;
      const CensusPolygon& smaller = districts[j];
      if (!district.shared_id.empty() && district.shared_id == smaller.shared_id) continue;
      const double share = overlap_of(district.whole, smaller.whole, inner_points[j]) / smaller.whole.area();
      if (share >= kNearlyAll) parts.push_back(&smaller);
      if (share < kLeastOverlap || smaller.people <= 0) continue;
      shared += share * smaller.people * smaller.part.area() / smaller.whole.area();
      other = smaller.row.place;
    }
    const double in_zone = district.people * district.part.area() / district.whole.area();
    if (!parts.empty() && is_total_of(district, parts)) {
      totals.add(district.row.place);
      repeated += in_zone;
      district.people = 0;
      continue;
    }
    kept[i] = true;
    all += in_zone;
    if (shared > 0) overlaps.add(fmt::format("{} and {}", district.row.place, other));
    doubtful += std::min(shared, in_zone);
  }
  warn_of_totals(totals, repeated, remarks);
  if (doubtful <= kLeastDoubt * all) return;
  remarks.warn("census_overlaps",
               say("{}: some of its polygons overlap{}, and all were counted, so about {} people may be "
                   "counted twice. Keep one level and one year of the census.",
                   file_named(path), such_as(overlaps.first), grouped(doubtful)));
}

/// The share of a district's people that its streets put in the zone, where water makes that of its area
/// wrong.
std::optional<double> share_on_land(const CensusPolygon& district, const ZoneStreets& streets) {
  if (!district.land_share || *district.land_share > kMostlyLand) return std::nullopt;
  const std::optional<double> by_streets = streets.share_in_zone(district.whole);
  if (!by_streets) return std::nullopt;
  // The streets mislead where the road data stops, so the share is limited: neither side of the zone's edge
  // can have more land than it has area.
  const double by_area = district.part.area() / district.whole.area();
  const double land = kNearlyAll * *district.land_share;
  const double share =
      std::clamp(*by_streets, std::max(0.0, 1 - (1 - by_area) / land), std::min(1.0, by_area / land));
  return std::abs(share - by_area) > kEvidentDifference ? std::optional(share) : std::nullopt;
}

bool may_be_at_sea(const CensusPolygon& district, const ZoneStreets& streets) {
  const double outside = district.whole.area() - district.part.area();
  if (district.land_share || outside < kLeastEmptyM2 || outside < kLeastEmptyShare * district.whole.area())
    return false;
  const Shape beyond = district.whole.without(district.part).grown(-kCoverM);
  return beyond.area() > 0 && !streets.any_road_meets(beyond) &&
         streets.share_in_zone(district.whole) > kLeastEmptyShare;
}

}  // namespace

RowTraits::RowTraits(const Table& table) : place(table.place()) {
  std::string cells;
  for (int i = 0; i < std::min(kLabelColumns, static_cast<int>(table.columns.size())); ++i) {
    const std::string cell = folded(table.raw_text(i));
    says_total = says_total || cell.rfind("total", 0) == 0 ||
                 is_one_of(cell, {"all", "all ages", "both", "both sexes", "sum", "grand total"});
    if (!names_a_row_number(table.columns[i])) cells += cell + '\n';
  }
  digest = std::hash<std::string>()(cells);
}

LandColumns::LandColumns(const Table& table)
    : table_(table), square_metres_(table.column({"aland", "aland20", "aland10", "aland00", "arealand"})) {
  for (int i = 0; i < static_cast<int>(table.columns.size()) && land_ < 0; ++i) {
    const std::string name = keyword(table.columns[i]);
    water_ = contains(name, "land") ? table.column({replaced(name, "land", "water")}) : -1;
    if (water_ >= 0) land_ = i;
  }
}

std::optional<double> LandColumns::share_of(double square_metres) const {
  const auto read = [&](int column) { return parse_number(table_.raw_text(column)).value_or(-1); };
  std::optional<double> share;
  if (read(land_) > 0 && read(water_) >= 0) share = read(land_) / (read(land_) + read(water_));
  // A polygon that was cut to the shore still states the water that it had.
  if (read(square_metres_) > 0) share = std::max(share.value_or(0), read(square_metres_) / square_metres);
  return share;
}

void warn_of_totals(const Tally& totals, double people, Remarks& remarks) {
  if (!totals) return;
  remarks.warn("census_totals", say("The census has totals or copies of its other rows{}. These were left "
                                    "out ({} with {} people), so that nobody is counted twice.",
                                    as_example(", such as " + totals.first),
                                    counted(static_cast<double>(totals.count), "row"), grouped(people)));
}

void count_polygons(std::vector<CensusPolygon> districts, const CensusSource& source, Census& census,
                    Remarks& remarks, const Monitor& monitor) {
  if (districts.empty()) return;
  const std::string& path = source.boundaries.empty() ? source.path : source.boundaries;
  const BoxIndex index(boxes_of(districts, [](const CensusPolygon& one) { return one.whole.box(); }));
  drop_totals(districts, index, path, remarks, monitor);
  if (source.streets != nullptr && census.spots.empty()) {
    const auto is_covered = [&](Point place) {
      const std::vector<std::size_t> near = index.meeting(box_around(place, kSmallCoverM));
      return std::any_of(near.begin(), near.end(), [&](std::size_t i) {
        return districts[i].whole.distance_to(place) <=
               (districts[i].whole.area() < kSmallM2 ? kSmallCoverM : kCoverM);
      });
    };
    source.streets->check_cover(is_covered, path, remarks);
  }
  Tally watery;
  Tally empty;
  double moved = 0;
  double left_out = 0;
  for (CensusPolygon& district : districts) {
    monitor.check();
    double share = district.part.area() / district.whole.area();
    if (source.streets != nullptr && share < 1 && district.people > 0) {
      if (const std::optional<double> on_land = share_on_land(district, *source.streets)) {
        watery.add(district.row.place);
        moved += (*on_land - share) * district.people;
        share = *on_land;
      } else if (may_be_at_sea(district, *source.streets)) {
        empty.add(district.row.place);
        left_out += (1 - share) * district.people;
      }
    }
    share = to_millionths(share);
    if (district.people * share > 0)
      census.tracts.push_back({std::move(district.part), district.people * share});
  }
  if (watery) {
    remarks.note("census_water", say("Polygons on the zone's edge that are largely water{} count by their "
                                     "share of streets and not of area. That makes {} people {}.",
                                     as_example(say(", such as {},", watery.first)), grouped(std::abs(moved)),
                                     moved < 0 ? "fewer" : "more"));
  }
  if (left_out > kLeastDoubt * census.total()) {
    remarks.warn(
        "census_water",
        say("{} people are not counted because their polygons{} lie mostly outside the zone, where they have "
            "no road. If that is water or empty land, cut it from the polygons, or draw the zone over it.",
            grouped(left_out), such_as(empty.first)));
  }
}

}  // namespace contraflow::io
