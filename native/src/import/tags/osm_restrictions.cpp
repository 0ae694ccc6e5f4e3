// The rules are those of the OpenStreetMap wiki's page on the relation `restriction`.
#include "import/tags/osm_tags.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace contraflow::io {
namespace {

using Lines = std::vector<const RoadLine*>;

bool includes_cars(std::string_view vehicles) {
  return is_one_of(vehicles, {"motorcar", "motor_vehicle", "vehicle"});
}

/// The first rule of a list such as "no_left_turn @ (Mo-Fr 07:00-09:00; Sa)" that could bind a car.
std::optional<Restriction> conditional_rule(std::string_view text) {
  const std::vector<std::string> parts = split(folded(text), '@');
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) {
    Restriction found;
    found.rule = trimmed(parts[i].substr(parts[i].find_last_of(';') + 1));
    const std::string condition =
        parts[i + 1].substr(0, i + 2 < parts.size() ? parts[i + 1].find_last_of(';') : std::string::npos);
    if (found.rule == "none" || exempts_cars(condition)) continue;
    found.at_times = !is_always(replaced(replaced(condition, "(", ""), ")", ""));
    return found;
  }
  return std::nullopt;
}

std::optional<Restriction> rule_for_cars(const OsmTags& tags) {
  for (const std::string key :
       {"restriction:motorcar", "restriction:motor_vehicle", "restriction:vehicle", "restriction"}) {
    Restriction plain;
    plain.rule = folded(tags[key]);
    plain.at_times = !tags["hour_on"].empty() || !tags["day_on"].empty();
    if (!is_one_of(plain.rule, {"", "none"})) return plain;
    if (auto timed = conditional_rule(tags[key + ":conditional"]); timed || plain.rule == "none")
      return timed;
  }
  if (tags.has_key_with("restriction")) return std::nullopt;
  return Restriction();
}

/// The vertex before a junction on the way in, or after it on the way out. A way should end at the junction;
/// one that runs through it will do if it is one-way.
std::optional<Point> next_to(const RoadLine& line, Point junction, bool leaving) {
  const std::optional<Point> onward = vertex_beside(line.points, junction, true);
  const std::optional<Point> back = vertex_beside(line.points, junction, false);
  if (!onward || !back) return onward ? onward : back;
  if (line.road.ab.lanes > 0 && line.road.ba.lanes > 0) return std::nullopt;
  return (line.road.ab.lanes > 0) == leaving ? onward : back;
}

/// The ways end to end from a point, in whatever order they are listed. Empty if they do not join up.
Polyline chain_from(Point start, Lines ways) {
  Polyline chain{start};
  while (!ways.empty()) {
    const auto next = std::find_if(ways.begin(), ways.end(), [&](const RoadLine* way) {
      return is_same(way->points.front(), chain.back()) || is_same(way->points.back(), chain.back());
    });
    if (next == ways.end()) return {};
    const Polyline& points = (*next)->points;
    if (is_same(points.front(), chain.back())) {
      chain.insert(chain.end(), points.begin() + 1, points.end());
    } else {
      chain.insert(chain.end(), points.rbegin() + 1, points.rend());
    }
    ways.erase(next);
  }
  return chain;
}

/// Empty if the members do not meet.
Polyline path_of(const RoadLine& from, const RestrictionMembers& members, const RoadLine& to) {
  Polyline starts;
  if (members.via.empty() && members.via_nodes.front()) starts.push_back(*members.via_nodes.front());
  for (const RoadLine* way : members.via)
    starts.insert(starts.end(), {way->points.front(), way->points.back()});
  // Where the members form a ring, the path starts where traffic on the first way arrives.
  std::stable_partition(starts.begin(), starts.end(), [&](Point start) {
    return is_same(start, from.road.ab.lanes > 0 ? from.points.back() : from.points.front());
  });
  for (const Point start : starts) {
    const std::optional<Point> before = next_to(from, start, false);
    Polyline path = before ? chain_from(start, members.via) : Polyline();
    const std::optional<Point> after = path.empty() ? std::nullopt : next_to(to, path.back(), true);
    if (!before || !after) continue;
    path.insert(path.begin(), *before);
    path.push_back(*after);
    return path;
  }
  return {};
}

bool is_well_formed(const Restriction& rule, const RestrictionMembers& members) {
  return !members.from.empty() && !members.to.empty() && (!rule.only || members.to.size() == 1) &&
         members.via_nodes.size() == (members.via.empty() ? 1 : 0);
}

}  // namespace

std::optional<Restriction> restriction_in(const OsmTags& tags) {
  const std::vector<std::string> type = split(tags["type"], ':');
  if (type.empty() || type[0] != "restriction" || (type.size() > 1 && !includes_cars(type[1])))
    return std::nullopt;
  const std::vector<std::string> excepted = split(replaced(folded(tags["except"]), ",", ";"), ';');
  if (std::any_of(excepted.begin(), excepted.end(), includes_cars)) return std::nullopt;
  std::optional<Restriction> found = rule_for_cars(tags);
  if (!found || contains(found->rule, "_on_red") || is_one_of(found->rule, {"give_way", "stop"}))
    return std::nullopt;
  found->only = found->rule.rfind("only_", 0) == 0;
  if (!found->only && found->rule.rfind("no_", 0) != 0) found->fault = "does not say what it forbids";
  return found;
}

std::vector<Restriction> along_members(Restriction rule, const RestrictionMembers& members) {
  std::vector<Restriction> found;
  const auto add_fault = [&](const RoadLine& line, const char* fault) {
    // A private road is seldom part of the network, so faults on it are not reported.
    if (line.last_resort) return;
    Restriction& broken = found.emplace_back(rule);
    if (broken.fault.empty()) broken.fault = fault;
    broken.path = {members.via_nodes.empty() || !members.via_nodes[0] ? middle_of(line.points)
                                                                      : *members.via_nodes[0]};
  };
  if (!rule.fault.empty() || !is_well_formed(rule, members)) {
    for (const Lines* lines : {&members.from, &members.via, &members.to}) {
      for (const RoadLine* line : *lines) {
        if (line != nullptr && found.empty()) add_fault(*line, "lacks a member, or has too many");
      }
    }
    return found;
  }
  const bool has_via = std::count(members.via.begin(), members.via.end(), nullptr) == 0;
  for (const RoadLine* from : members.from) {
    for (const RoadLine* to : members.to) {
      if (from == nullptr) continue;
      if (to == nullptr || !has_via) {
        if (rule.only) add_fault(*from, kOnlyWayIsShut);
        continue;
      }
      rule.path = path_of(*from, members, *to);
      if (rule.path.empty()) {
        add_fault(*from, "has members that do not meet end to end");
      } else {
        found.push_back(rule);
      }
    }
  }
  return found;
}

}  // namespace contraflow::io
