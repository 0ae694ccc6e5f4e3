// Fills RoadTags from OpenStreetMap's tags, as an extract or the columns of a layer hold them.
#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "import/tags/osm_tags.hpp"
#include "import/tags/road_tags.hpp"

namespace contraflow::io {
namespace {

void fill_access(RoadTags& tags, const OsmTags& osm) {
  const CarAccess forward = car_access(osm, ":forward");
  const CarAccess backward = car_access(osm, ":backward");
  tags.access_forward = forward.access.value_or(Access::open);
  tags.access_backward = backward.access.value_or(Access::open);
  tags.obstacle = obstacle_in(osm);
  set_closures_at_times(tags, forward.at_times, backward.at_times);
  if (tags.access.empty()) tags.access = forward.unknown.empty() ? backward.unknown : forward.unknown;
  if (osm["impassable"] == "yes" || osm["smoothness"] == "impassable" || osm["status"] == "impassable" ||
      is_one_of(osm["route"], {"ferry", "shuttle_train"})) {
    tags.access = "no";
    tags.impassable = true;
  } else if (tags.access.empty() && (osm["disused"] == "yes" || osm["abandoned"] == "yes")) {
    tags.access = "private";
  }
  for (const char* key : {"oneway:conditional", "oneway:motor_vehicle:conditional",
                          "oneway:motorcar:conditional", "lanes:conditional", "lanes:forward:conditional",
                          "lanes:backward:conditional", "lanes:psv:conditional", "lanes:bus:conditional"}) {
    if (!is_one_of(osm[key], {"", "no"})) tags.at_times = fmt::format("{}={}", key, osm[key]);
  }
}

/// Arrows are listed for every lane, so they count the lanes of a direction where nothing else does.
void count_lanes_by_arrows(RoadTags& tags, const OsmTags& osm) {
  const auto count = [&](const std::string& arrows, const char* direction) -> double {
    if (is_blank(arrows)) return 0;
    const std::vector<std::string> bicycles = split(osm[fmt::format("bicycle:lanes{}", direction)], '|');
    return static_cast<double>(1 + std::count(arrows.begin(), arrows.end(), '|') -
                               std::count(bicycles.begin(), bicycles.end(), "designated"));
  };
  if (!is_blank(tags.lanes_forward) || !is_blank(tags.lanes_backward)) return;
  if (is_one_of(tags.oneway, {"yes", "-1"})) {
    if (is_blank(tags.lanes) && count(tags.arrows, "") > 0) tags.lanes = text_of(count(tags.arrows, ""));
    return;
  }
  const double forward = count(tags.arrows_forward, ":forward");
  const double backward = count(tags.arrows_backward, ":backward");
  // Arrows that outnumber the lanes are those of the last few metres, where the road widens.
  if (std::max(forward, 1.0) + std::max(backward, 1.0) + parse_lanes(tags.turning_lanes).value_or(0) >
      parse_lanes(tags.lanes).value_or(kMostTaggedLanes))
    return;
  if (forward > 0) tags.lanes_forward = text_of(forward);
  if (backward > 0) tags.lanes_backward = text_of(backward);
}

}  // namespace

void fill_from_osm(RoadTags& tags, const OsmTags& osm) {
  if (osm.empty()) return;
  const auto fill = [&](std::string& tag, std::initializer_list<const char*> keys) {
    for (const char* key : keys) {
      if (tag.empty()) tag = osm[key];
    }
  };
  fill(tags.highway, {"highway"});
  fill(tags.name, {"name"});
  if (tags.name.empty()) tags.name = replaced(replaced(std::string(osm["ref"]), "; ", ";"), ";", " / ");
  fill(tags.oneway, {"oneway"});
  for (const char* key : {"oneway:vehicle", "oneway:motor_vehicle", "oneway:motorcar"}) {
    if (!osm[key].empty()) tags.oneway = osm[key];
  }
  fill(tags.junction, {"junction"});
  fill(tags.lanes, {"lanes"});
  fill(tags.lanes_forward, {"lanes:forward"});
  fill(tags.lanes_backward, {"lanes:backward"});
  fill(tags.turning_lanes, {"lanes:both_ways"});
  fill(tags.arrows, {"turn:lanes"});
  fill(tags.arrows_forward, {"turn:lanes:forward"});
  fill(tags.arrows_backward, {"turn:lanes:backward"});
  fill(tags.maxspeed, {"maxspeed"});
  fill(tags.maxspeed_forward, {"maxspeed:forward"});
  fill(tags.maxspeed_backward, {"maxspeed:backward"});
  fill(tags.service, {"service"});
  fill(tags.bridge, {"bridge"});
  fill(tags.tunnel, {"tunnel"});
  fill(tags.layer, {"layer"});
  fill(tags.width, {"width:carriageway", "width", "est_width"});
  count_lanes_by_arrows(tags, osm);
  fill_access(tags, osm);
  tags.reserved_lanes = reserved_lanes(osm, "", tags.lanes, tags.oneway);
  tags.reserved_forward = reserved_lanes(osm, ":forward", tags.lanes_forward, tags.oneway);
  tags.reserved_backward = reserved_lanes(osm, ":backward", tags.lanes_backward, tags.oneway);
}

void add_other_tags(OsmTags& osm, const std::string& text) {
  std::vector<std::string> strings;
  bool inside = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') {
      inside = !inside;
      if (inside) strings.emplace_back();
    } else if (inside) {
      if (text[i] == '\\' && i + 1 < text.size()) ++i;
      strings.back() += text[i];
    }
  }
  for (std::size_t i = 0; i + 1 < strings.size(); i += 2) osm.add(strings[i], strings[i + 1]);
}

std::string rule_key_of(std::string_view column) {
  // A shapefile cuts names to ten characters, and many programs write an underscore for a colon.
  if (keyword(column) == "motor_vehi") return "motor_vehicle";
  std::string key = replaced(replaced(keyword(column), "_", ":"), "motor:vehicle", "motor_vehicle");
  if (is_one_of(key, {"turn:lanes", "turn:lanes:forward", "turn:lanes:backward"})) return key;
  const std::vector<std::string> parts = split(key, ':');
  bool rule = false;
  for (const std::string& part : parts) {
    if (is_one_of(part, {"motorcar", "motor_vehicle", "vehicle", "busway"}) ||
        (parts.size() > 1 && is_one_of(part, {"access", "psv", "bus", "taxi", "hov", "conditional"}))) {
      rule = true;
    } else if (!is_one_of(part, {"forward", "backward", "left", "right", "both", "lanes", "oneway"})) {
      return {};
    }
  }
  return rule ? key : std::string();
}

RuleColumns::RuleColumns(const SourceTable& table, bool like_openstreetmap) {
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    std::string key = rule_key_of(table.columns[i].first);
    if (key.empty()) key = obstacle_key_of(table.columns[i].first, like_openstreetmap);
    if (!key.empty() && (like_openstreetmap || key != "vehicle")) keys_.emplace_back(i, std::move(key));
  }
}

OsmTags RuleColumns::tags_of(const Row& row) const {
  OsmTags tags;
  for (const auto& [column, key] : keys_) {
    if (const std::string value = folded(text_of(row[column])); !is_blank(value)) tags.add(key, value);
  }
  return tags;
}

}  // namespace contraflow::io
