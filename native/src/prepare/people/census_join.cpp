#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <unordered_map>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/gis/layer_table.hpp"
#include "import/tables/sheets.hpp"
#include "prepare/people/census_readers.hpp"

namespace contraflow::io {
namespace {

/// The columns that make up an id, one after the other.
using Key = std::vector<int>;

Key named_key(const Table& table, const std::string& names) {
  Key key;
  for (const std::string& name : split(names, '+')) key.push_back(table.required_column({keyword(name)}));
  if (key.empty())
    throw InputError(say("<join> takes TABLE_COLUMN=BOUNDARY_COLUMN, or the one name that both have."));
  return key;
}

std::pair<Key, Key> keys_of(const Table& counts, const Table& areas, const std::string& join) {
  if (!join.empty()) {
    const std::size_t equals = join.find('=');
    return {named_key(counts, join.substr(0, equals)), named_key(areas, join.substr(equals + 1))};
  }
  const auto geoid_in = [](const Table& table) {
    return table.column({"geoid", "geoid20", "geoid10", "geo_id"});
  };
  if (geoid_in(counts) >= 0 && geoid_in(areas) >= 0) return {{geoid_in(counts)}, {geoid_in(areas)}};
  // The US Census Bureau's service gives an id in its parts.
  Key parts;
  for (const char* name : {"state", "county", "tract", "block_group", "block"}) {
    if (counts.column({name}) >= 0) parts.push_back(counts.column({name}));
  }
  if (counts.column({"state"}) >= 0 && counts.column({"county"}) >= 0 && geoid_in(areas) >= 0)
    return {parts, {geoid_in(areas)}};
  std::vector<std::pair<Key, Key>> common;
  for (int i = 0; i < static_cast<int>(counts.columns.size()); ++i) {
    // Row numbers always match, and mean nothing.
    const std::string name = keyword(counts.columns[i]);
    if (!is_one_of(name, {"", "fid", "oid", "objectid", "name"}) && areas.column({name}) >= 0)
      common.push_back({{i}, {areas.column({name})}});
  }
  if (common.size() == 1) return common.front();
  throw InputError(say(
      "{} and {}: it is not evident which id they share.{} The table has {}; the boundaries have {}.",
      file_named(counts.path), file_named(areas.path), advice(" Give <join TABLE_COLUMN=BOUNDARY_COLUMN>."),
      fmt::join(counts.columns, ", "), fmt::join(areas.columns, ", ")));
}

std::string id_in(const Table& table, const Key& key) {
  std::string id;
  for (const int column : key) {
    const std::string part = folded(table.text(column));
    if (contains(part, "e+") && parse_number(part))
      table.fail(column, "was rounded by a spreadsheet. Fetch the table again, and open its ids as text");
    id += without_zero_fraction(part);
  }
  return without_bureau_prefix(id);
}

std::string without_zeros(const std::string& id) {
  return id.substr(std::min(id.find_first_not_of('0'), id.size()));
}

class JoinedReader {
 public:
  JoinedReader(const CensusSource& source, Remarks& remarks) : source_(source), remarks_(remarks) {}

  Census read(const Monitor& monitor) {
    std::optional<VectorFile> file;
    std::unique_ptr<Table> counts;
    if (is_table_file(source_.path)) {
      counts = open_table(source_.path, [&](const std::vector<std::string>& row, const auto& /*below*/) {
        // A title may be the one word "Population".
        if (std::count(row.begin(), row.end(), "") + 1 >= static_cast<std::ptrdiff_t>(row.size()))
          return false;
        return source_.field.empty() ? std::any_of(row.begin(), row.end(), names_a_population)
                                     : find_column(row, {keyword(source_.field)}) >= 0;
      });
    } else {
      file.emplace(source_.path);
      counts = std::make_unique<LayerTable>(*file, file->only_layer({}, "rows"));
    }
    PlaceTable areas = boundaries();
    const auto [count_key, area_key] = keys_of(*counts, areas.table(), source_.join);
    while (areas.next()) {
      monitor.check();
      ++entries_[id_in(areas.table(), area_key)].polygons;
    }
    read_counts(*counts, count_key, monitor);
    remarks_.note("joined", say("{}: its {} was joined to the {} of {}.", file_named(source_.path),
                                counts->columns[count_key.front()], areas.table().columns[area_key.front()],
                                file_named(source_.boundaries)));
    return place_people(area_key, monitor);
  }

 private:
  struct Entry {
    int polygons = 0;
    bool listed = false;
    std::optional<double> people;
    double area = 0;
  };

  PlaceTable boundaries() const { return {source_.boundaries, {2}, "polygons", source_.projection}; }

  /// Spreadsheets drop leading zeros. Without them an id still serves, unless two districts then have it.
  Entry* district_for(const std::string& id) {
    if (const auto found = entries_.find(id); found != entries_.end()) return &found->second;
    if (by_short_id_.empty()) {
      for (auto& [own, district] : entries_) {
        if (const auto [entry, fresh] = by_short_id_.emplace(without_zeros(own), &district); !fresh)
          entry->second = nullptr;
      }
    }
    const auto found = by_short_id_.find(without_zeros(id));
    return found != by_short_id_.end() ? found->second : nullptr;
  }

  void read_counts(Table& table, const Key& key, const Monitor& monitor) {
    PeopleColumn column(table, source_);
    if (!column.found()) column.fail();
    unit_ = column.unit();
    Tally unmatched;
    double unmatched_people = 0;
    bool any = false;
    while (table.next()) {
      monitor.check();
      const std::string id = id_in(table, key);
      // The US Census Bureau's tables have a second header.
      if (!any && (id == "geography" || id == "id")) continue;
      Entry* const district = id.empty() ? nullptr : district_for(id);
      const std::optional<double> people = column.read();
      if (district == nullptr) {
        if (people > 0.0) unmatched.add(fmt::format("\"{}\"", table.text(key.front())));
        unmatched_people += people.value_or(0);
        continue;
      }
      if (district->listed) table.fail(key.front(), "appears twice. Keep one row for each district");
      *district = {district->polygons, true, people, 0};
      any = true;
    }
    column.report(remarks_);
    if (!any && !unmatched)
      throw InputError(
          say("{}: it has no people. Check that it is the right file.", file_named(source_.path)));
    if (!any) {
      throw InputError(say("{}: none of its ids{} is among those of {}{}.", file_named(source_.path),
                           such_as(unmatched.first), file_named(source_.boundaries),
                           such_as(say("\"{}\"", entries_.empty() ? "" : entries_.begin()->first))) +
                       advice(" Name the right columns with <join>."));
    }
    if (!unmatched) return;
    remarks_.warn("unmatched_rows", say("{}: {} rows with {} {} match no boundary{} and are not counted.",
                                        file_named(source_.path), grouped(unmatched.count),
                                        grouped(unmatched_people), name_of(unit_), such_as(unmatched.first)));
  }

  Census place_people(const Key& key, const Monitor& monitor) {
    PlaceTable areas = boundaries();
    // A district in several polygons needs the area of all of them, however far from the zone.
    const auto is_split = [](const auto& entry) {
      return entry.second.polygons > 1 && entry.second.people > 0.0;
    };
    if (source_.zone != nullptr && std::none_of(entries_.begin(), entries_.end(), is_split))
      areas.keep_to(source_.zone->box);
    const LandColumns land(areas.table());
    std::vector<CensusPolygon> districts;
    std::vector<const Entry*> owners;
    while (areas.next()) {
      monitor.check();
      const std::string id = id_in(areas.table(), key);
      Entry& district = entries_.at(id);
      std::optional<Shape> area = areas.surface();
      if (!area || area->area() <= 0) {
        if (district.people > 0.0 && district.polygons == 1)
          remarks_.warn("no_polygon",
                        say("{} has no polygon, so its {} {} are not counted.", areas.table().place(),
                            grouped(district.people.value_or(0)), name_of(unit_)));
        continue;
      }
      district.area += area->area();
      std::optional<Shape> part = part_inside(area->copy(), source_.zone);
      if (!part) continue;
      if (!district.people)
        mark_without_count(remarks_, part->inner_point(),
                           fmt::format("the district \"{}\"", areas.table().text(key.front())), source_.path);
      const double whole = area->area();
      districts.push_back({std::move(*area), std::move(*part), district.people.value_or(0) * whole,
                           land.share_of(whole), RowTraits(areas.table()), id});
      owners.push_back(&district);
    }
    for (std::size_t i = 0; i < owners.size(); ++i) districts[i].people /= owners[i]->area;
    Census census;
    census.unit = unit_;
    count_polygons(std::move(districts), source_, census, remarks_, monitor);
    return census;
  }

  const CensusSource& source_;
  Remarks& remarks_;
  CensusUnit unit_ = CensusUnit::people;
  std::unordered_map<std::string, Entry> entries_;
  std::unordered_map<std::string, Entry*> by_short_id_;
};

}  // namespace

Census read_joined_census(const CensusSource& source, Remarks& remarks, const Monitor& monitor) {
  return JoinedReader(source, remarks).read(monitor);
}

}  // namespace contraflow::io
