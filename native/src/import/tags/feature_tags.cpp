#include "import/tags/layer_tags.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "import/map/road_schemas.hpp"
#include "import/tags/road_codes.hpp"

namespace contraflow::io {
namespace {

/// If the schema's unit makes many roads faster than this, the layer must be using another unit.
constexpr double kFastestLikelyKmh = 165;

constexpr std::array<std::pair<Role, std::string RoadTags::*>, 10> kAmounts{{
    {Role::lanes, &RoadTags::lanes},
    {Role::lanes_ab, &RoadTags::lanes_forward},
    {Role::lanes_ba, &RoadTags::lanes_backward},
    {Role::capacity, &RoadTags::capacity},
    {Role::capacity_ab, &RoadTags::capacity_forward},
    {Role::capacity_ba, &RoadTags::capacity_backward},
    {Role::lane_capacity, &RoadTags::lane_capacity},
    {Role::speed, &RoadTags::maxspeed},
    {Role::speed_ab, &RoadTags::maxspeed_forward},
    {Role::speed_ba, &RoadTags::maxspeed_backward},
}};

constexpr std::array<std::pair<Role, std::string RoadTags::*>, 9> kWords{{
    {Role::id, &RoadTags::id},
    {Role::name, &RoadTags::name},
    {Role::junction, &RoadTags::junction},
    {Role::service, &RoadTags::service},
    {Role::access, &RoadTags::access},
    {Role::bridge, &RoadTags::bridge},
    {Role::tunnel, &RoadTags::tunnel},
    {Role::level, &RoadTags::layer},
    {Role::reversible, &RoadTags::reversible},
}};

/// OpenStreetMap's `oneway` for one of direction_codes()'s meanings.
const char* oneway_for(const std::string& meaning, Point heading) {
  if (meaning == "both" || meaning == "closed") return "no";
  const double along = meaning == "east"    ? heading.x
                       : meaning == "west"  ? -heading.x
                       : meaning == "north" ? heading.y
                       : meaning == "south" ? -heading.y
                       : meaning == "ab"    ? 1
                                            : -1;
  return along >= 0 ? "yes" : "-1";
}

}  // namespace

FeatureTags::FeatureTags(const SourceTable& table, const RoadColumns& columns, const RoadMapping& mapping,
                         const RoadSource& source, LayerShape shape, Remarks& remarks)
    : table_(table),
      columns_(columns),
      source_(source),
      class_codes_(parse_class_codes(mapping.class_codes, source.profile)),
      like_openstreetmap_(columns.like_openstreetmap()),
      own_direction_codes_(!mapping.direction_codes.empty()) {
  const Role speed = columns.has(Role::speed_ab)   ? Role::speed_ab
                     : columns.has(Role::speed_ba) ? Role::speed_ba
                                                   : Role::speed;
  const auto require = [&](const std::string& value, const char* option, Role role, const char* role_name) {
    if (value.empty() || columns.has(role)) return;
    throw InputError(
        say("{}: {} is given, but no column is known to hold the {}. Name it with <field {}=COLUMN>.",
            source.path, option_named(option), role_name, role_name));
  };
  require(mapping.class_codes, "class-codes", Role::road_class, "class");
  require(mapping.direction_codes, "direction-codes", Role::direction, "direction");
  require(mapping.speed_unit, "speed-unit", speed, "speed");

  find_direction_codes(mapping, remarks);
  find_speed_unit(mapping, speed, shape.signs_in_miles, remarks);
  detect_directed_lines(shape.drawn_each_way, remarks);
}

void FeatureTags::find_direction_codes(const RoadMapping& mapping, Remarks& remarks) {
  CodeCounts counts = count_codes({Role::direction});
  for (const auto& [column, codes] : columns_.coded()) {
    if (column != columns_[Role::direction] || own_direction_codes_) continue;
    for (auto entry = counts.begin(); entry != counts.end();)
      entry = codes->meaning_of(entry->first) != nullptr ? counts.erase(entry) : std::next(entry);
  }
  direction_codes_ =
      direction_codes(counts, mapping.direction_codes, columns_.name_of(Role::road_class) == "fclass",
                      subject(Role::direction), remarks);
}

void FeatureTags::find_speed_unit(const RoadMapping& mapping, Role speed, bool signs_in_miles,
                                  Remarks& remarks) {
  const CodeCounts counts = count_codes({Role::speed, Role::speed_ab, Role::speed_ba});
  const std::optional<double> stated = columns_.schema().kmh_per_unit;
  if (stated && mapping.speed_unit.empty() && columns_.is_from_schema(speed)) {
    kmh_per_unit_ = *stated;
    std::size_t too_fast = 0;
    for (const auto& [code, count] : counts)
      too_fast += parse_number(code).value_or(0) * kmh_per_unit_ > kFastestLikelyKmh ? count : 0;
    if (4 * too_fast <= table_.rows.size()) return;
  }
  kmh_per_unit_ = speed_unit_of(counts, mapping.speed_unit, columns_.name_of(speed), signs_in_miles,
                                subject(speed), remarks);
}

/// Finds out whether each line is one direction of a road.
void FeatureTags::detect_directed_lines(bool drawn_each_way, Remarks& remarks) {
  if (columns_.has(Role::lanes_ba) || columns_.has(Role::capacity_ba) || columns_.has(Role::other_tags) ||
      columns_.has(Role::access_restrictions))
    return;
  const auto gives_direction = [](const auto& coded) {
    return std::any_of(coded.second->meanings.begin(), coded.second->meanings.end(),
                       [](const auto& entry) { return !entry.second.direction.empty(); });
  };
  const bool coded = std::any_of(columns_.coded().begin(), columns_.coded().end(), gives_direction);
  // A column with no known code, such as one of NB and SB, does not tell the direction.
  const auto tells = [](const CodeCounts& counts, const Codes& codes) {
    return std::any_of(counts.begin(), counts.end(),
                       [&](const auto& entry) { return codes.count(entry.first) > 0; });
  };
  const bool twins = drawn_each_way || has_a_row_each_way();
  const bool stated = columns_.has(Role::directed) || columns_.schema().directed;
  const bool has_column = columns_.has(Role::direction);
  directed_ = !coded && (has_column ? twins && !columns_.has_openstreetmap_ids() &&
                                          !tells(count_codes({Role::direction}), direction_codes_)
                                    : stated || twins);
  marks_one_ways_ = directed_ || has_column;
  if (directed_) {
    remarks.note("directed_lines",
                 say("{}: each line counts as one direction of a road, the way that it is drawn.",
                     file_named(source_.path)));
  } else if (!has_column && !coded) {
    remarks.warn("no_direction_column",
                 say("{}: no column marks one-way roads, so undivided streets count as two-way.",
                     file_named(source_.path)) +
                     advice(" Name one with <field direction=COLUMN>."));
  }
  if (!twins || !columns_.has(Role::lanes) || columns_.is_from_schema(Role::lanes)) return;
  if (directed_ && !stated && !columns_.has(Role::capacity) && !columns_.has(Role::lane_capacity)) {
    remarks.warn("lanes_of_twins", say("{} was taken for the lanes of one direction, since most roads have a "
                                       "line for each. Check that it does not count both.",
                                       subject(Role::lanes)));
  } else if (!directed_ && !columns_.has_openstreetmap_ids()) {
    remarks.warn("lanes_of_twins",
                 say("{} was taken for the lanes of both directions on a two-way line, though most roads "
                     "have a line for each.",
                     subject(Role::lanes)) +
                     advice(" If it counts one, set the directions aside with <field direction=>."));
  }
}

const Meaning* FeatureTags::meaning_in(const Row& row, Role role) const {
  const Meaning* last = nullptr;
  for (const auto& [column, codes] : columns_.coded()) {
    if (column != columns_[role]) continue;
    if (const Meaning* const meaning = codes->meaning_of(text_of(row[column]))) last = meaning;
  }
  return last;
}

Meaning FeatureTags::meaning_of(const Row& row) const {
  Meaning all;
  for (const auto& [column, codes] : columns_.coded()) {
    const std::string cell = text_of(row[column]);
    const Meaning* const meaning = codes->meaning_of(cell);
    const bool users = (column == columns_[Role::direction] && own_direction_codes_) ||
                       (column == columns_[Role::road_class] && class_codes_.count(code_in(cell)) > 0);
    if (meaning != nullptr && !users) all.add(*meaning);
  }
  if (columns_.is_overridden(Role::road_class)) all.road_class.clear();
  if (columns_.is_overridden(Role::direction) || own_direction_codes_) all.direction.clear();
  return all;
}

std::string FeatureTags::text(const Row& row, Role role) const {
  if (!columns_.has(role)) return {};
  if (const Meaning* const meaning = meaning_in(row, role); meaning != nullptr && meaning->unknown) return {};
  const std::string cell = text_of(row[columns_[role]]);
  return role < Role::other_tags ? unlisted(cell) : std::string(trimmed(cell));
}

Message FeatureTags::subject(Role role) const {
  const Message file = file_named(source_.path);
  return columns_.has(role) ? say("{}: the column {}", file, table_.columns[columns_[role]].first) : file;
}

CodeCounts FeatureTags::count_codes(std::initializer_list<Role> roles) const {
  CodeCounts counts;
  for (const Role role : roles) {
    if (!columns_.has(role)) continue;
    for (const Row& row : table_.rows) ++counts[code_in(text(row, role))];
  }
  return counts;
}

bool FeatureTags::has_a_row_each_way() const {
  if (!columns_.has(Role::from_node)) return false;
  std::set<std::pair<std::string, std::string>> links;
  for (const Row& row : table_.rows) links.emplace(text(row, Role::from_node), text(row, Role::to_node));
  std::size_t twins = 0;
  for (const auto& [from, to] : links) twins += from != to ? links.count({to, from}) : 0;
  return 3 * twins > links.size();
}

void FeatureTags::set_class(RoadTags& tags, const Row& row, const Meaning& meaning) const {
  tags.has_classes = columns_.has(Role::road_class);
  tags.highway = text(row, Role::road_class);
  if (const auto found = class_codes_.find(code_in(tags.highway)); found != class_codes_.end()) {
    (found->second == "closed" ? tags.access : tags.highway) =
        found->second == "closed" ? "no" : found->second;
  } else if (!meaning.road_class.empty()) {
    tags.highway = meaning.road_class;
  }
  const RoadClass* const known = source_.profile.find(tags.highway);
  if (meaning.ramp && !source_.profile.is_not_for_cars(tags.highway) &&
      (known == nullptr || !known->last_resort)) {
    const std::string stem = known != nullptr ? replaced(known->name, "_link", "") : "motorway";
    tags.highway =
        is_one_of(stem, {"motorway", "trunk", "primary", "secondary"}) ? stem + "_link" : "tertiary_link";
  }
  // Only OpenStreetMap and Overture promise that a motorway is drawn the way that it runs.
  tags.drawn_with_traffic = columns_.has_openstreetmap_ids() || columns_.has(Role::other_tags) ||
                            columns_.has(Role::access_restrictions) ||
                            (like_openstreetmap_ && columns_.has(Role::direction));
  // GDAL's layer of OpenStreetMap lines also holds rivers, fences and railways.
  if (tags.highway.empty() && columns_.has(Role::other_tags)) tags.access = "no";
}

void FeatureTags::set_direction(RoadTags& tags, const Row& row, Point heading, const Meaning& meaning) const {
  if (directed_) {
    const bool one_way = parse_flag(text(row, Role::directed)).value_or(true);
    tags.oneway = one_way ? "yes" : "no";
    if (!one_way) tags.lanes_forward = tags.lanes_backward = std::exchange(tags.lanes, {});
    return;
  }
  if (!meaning.direction.empty()) {
    tags.oneway = oneway_for(meaning.direction, heading);
    return;
  }
  tags.oneway = text(row, Role::direction);
  const auto found = direction_codes_.find(code_in(tags.oneway));
  if (found == direction_codes_.end()) return;
  if (found->second == "closed") tags.access = "no";
  tags.oneway = oneway_for(found->second, heading);
}

bool FeatureTags::has_figure(const Row& row, Role role) const {
  const std::string cell = text(row, role);
  return !is_blank(cell) && parse_number(cell) != 0.0;
}

/// Whether the row has a figure for the lanes or the speed, in either direction.
bool FeatureTags::has_any_figure(const Row& row, Role stem) const {
  return has_figure(row, stem) || has_figure(row, next(stem)) || has_figure(row, next(stem, 2));
}

/// All but the class and the direction.
void FeatureTags::apply(const Meaning& meaning, const Row& row, RoadTags& tags) const {
  if (meaning.is_private && tags.access != "no") tags.access = "private";
  if (meaning.closed) tags.access = "no";
  if (meaning.bridge) tags.bridge = "yes";
  if (meaning.tunnel) tags.tunnel = "yes";
  if (meaning.roundabout) tags.junction = "roundabout";
  double lanes = meaning.lanes;
  if (meaning.divided) {
    const RoadClass& usual = source_.profile.find_or_minor(tags.highway);
    if (tags.oneway.empty()) tags.oneway = "no";
    if (usual.major) lanes = std::max(2.0, usual.lanes);
  }
  // Until its direction is known, it has half its lanes each way.
  if ((meaning.roundabout || meaning.carriageway) && is_blank(tags.oneway) && !tags.drawn_with_traffic &&
      !has_any_figure(row, Role::lanes)) {
    tags.oneway = "no";
    lanes = meaning.roundabout ? 0.5 : 1;
  }
  if (lanes > 0 && (is_blank(tags.lanes) || parse_number(tags.lanes) == 0.0)) {
    for (std::string* own : {&tags.lanes_forward, &tags.lanes_backward}) {
      if (is_blank(*own)) *own = text_of(lanes);
    }
  }
  if (meaning.speed_kmh > 0 && !has_any_figure(row, Role::speed))
    tags.maxspeed = fmt::format("{} km/h", meaning.speed_kmh);
  if (columns_.schema().directed && !tags.has_classes && tags.reversible.empty()) tags.reversible = "yes";
}

void FeatureTags::apply_access_words(const Row& row, RoadTags& tags) const {
  const Meaning words = columns_.access_in_words(row);
  const RoadClass* const known = source_.profile.find(tags.highway);
  // A toll road may be privately owned, and every motorway restricts access.
  const bool highway =
      known != nullptr && (contains(known->name, "motorway") || contains(known->name, "trunk"));
  if (words.closed) {
    tags.access = "no";
  } else if (words.is_private && !highway && tags.access != "no") {
    tags.access = "private";
    if (known == nullptr && !source_.profile.is_not_for_cars(tags.highway)) tags.highway = "unclassified";
  }
}

bool FeatureTags::lacks_direction(const Row& row, const RoadTags& tags) const {
  const Meaning meaning = meaning_of(row);
  if (directed_ || tags.drawn_with_traffic || meaning.divided || !meaning.direction.empty() ||
      !is_blank(text(row, Role::direction)) || has_figure(row, Role::lanes_ba) ||
      has_figure(row, Role::capacity_ba))
    return false;
  // Where other roads are marked as one-way, a blank means two-way unless the road cannot be.
  const Meaning* const code = meaning_in(row, Role::direction);
  return !marks_one_ways_ || (code != nullptr && code->unknown) || meaning.roundabout ||
         meaning.carriageway || source_.profile.find_or_minor(tags.highway).one_way;
}

void FeatureTags::mark_guesses(const Row& row, Road& road) const {
  const Meaning meaning = meaning_of(row);
  if (meaning.speed_kmh > 0 && !has_any_figure(row, Role::speed)) road.speed_assumed = true;
  if ((meaning.lanes == 0 && !meaning.divided && !meaning.roundabout && !meaning.carriageway) ||
      has_figure(row, Role::lanes))
    return;
  if ((road.ab.lanes > 0 && !has_figure(row, Role::lanes_ab)) ||
      (road.ba.lanes > 0 && !has_figure(row, Role::lanes_ba)))
    road.lanes_assumed = true;
}

RoadTags FeatureTags::of(const Row& row, std::int64_t feature_id, Point heading) const {
  RoadTags tags;
  for (const auto& [role, tag] : kWords) tags.*tag = text(row, role);
  if (tags.id.empty()) tags.id = std::to_string(feature_id);
  for (const auto& [role, tag] : kAmounts) {
    tags.*tag = text(row, role);
    const bool speed = role == Role::speed || role == Role::speed_ab || role == Role::speed_ba;
    if (speed || (tags.*tag).empty() || parse_number(tags.*tag).value_or(0) >= 0) continue;
    throw InputError(say("{} is negative on road {} ({}). Correct it, or leave it empty for the usual value.",
                         subject(role), tags.id, tags.*tag));
  }
  OsmTags osm = rule_columns_.tags_of(row);
  osm.add("access", std::exchange(tags.access, {}));
  add_other_tags(osm, text(row, Role::other_tags));
  // AequilibraE's modes are letters, of which c is the car.
  const std::string modes = folded(text(row, Role::modes));
  if ((!modes.empty() && !contains(modes, "c") && !uses_admit_cars(modes)) ||
      !uses_admit_cars(folded(text(row, Role::allowed_uses))))
    tags.access = "no";
  const Meaning meaning = meaning_of(row);
  set_class(tags, row, meaning);
  set_direction(tags, row, heading, meaning);
  apply(meaning, row, tags);
  apply_access_words(row, tags);
  fill_from_osm(tags, osm);
  return tags;
}

}  // namespace contraflow::io
