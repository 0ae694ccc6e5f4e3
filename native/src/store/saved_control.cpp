// A stored plan's traffic control: the diversions in `barriers`, and the officers in `control_points`.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "contraflow/errors.hpp"
#include "model/plan.hpp"
#include "store/saved_network.hpp"

namespace contraflow::io {
namespace {

using schema::kBarriers;
using schema::kControlPoints;

bool is_diversion(const PlanRows& rows) {
  const std::string kind = folded(rows.text(kBarriers.kind));
  if (!is_one_of(kind, {"divert", "oncoming", "side"}))
    rows.fail(kBarriers.kind,
              "is none of divert, oncoming and side. A barrier of your own has the kind divert");
  return kind == "divert";
}

/// A row that someone has added directs the traffic unless it says otherwise.
bool directs(const PlanRows& rows) {
  return rows.has(kControlPoints.directs) && rows.flag(kControlPoints.directs).value_or(true);
}

Leg closed_by(const PlanRows& rows, const std::vector<RoadLabel>& labels, const RoadMap& map) {
  const double number = rows.number(kBarriers.closes).value_or(0);
  if (number == 0 || number != std::floor(number))
    rows.fail(kBarriers.closes,
              "is no road. Give a road_id, with a minus if the barrier stands at its end b");
  const std::string id = fmt::format("{:.0f}", std::abs(number));
  const std::string node = rows.text(kBarriers.node_id);
  const auto starts_there = [&](Leg leg) {
    return node.empty() || map.nodes()[start_of(map.scenario.network, leg)].source_id == node;
  };
  // Splitting a road in a GIS gives both parts its id.
  std::vector<Leg> parts;
  std::vector<Leg> fitting;
  for (RoadId road; road < map.roads().size(); ++road) {
    if (labels.at(map.source_rows[road]).id != id) continue;
    parts.push_back({road, number > 0});
    if (starts_there(parts.back())) fitting.push_back(parts.back());
  }
  if (parts.empty())
    rows.fail(kBarriers.closes, "is not in the roads layer. Correct it, or delete this barrier");
  if (fitting.size() > 1)
    rows.fail(kBarriers.closes, "is the id of several roads. Give the barrier's node_id too");
  if (fitting.empty()) {
    const bool turned =
        std::any_of(parts.begin(), parts.end(), [&](Leg leg) { return starts_there(leg.back()); });
    rows.fail(kBarriers.closes,
              fmt::format("does not start at node {}. {}", node,
                          turned ? fmt::format("A minus means from b to a, so write {:.0f}", -number)
                                 : "Correct it, or delete this barrier"));
  }
  return fitting.front();
}

/// By its node_id, or else by its point. A point that has been dragged still has its old node_id, and one
/// whose node_id has been changed still has its old point. `written` tells which has happened.
NodeId place_of_officer(const PlanRows& rows, const RoadMap& map, const Transform& to_plane,
                        const std::string& written) {
  const std::string id = rows.text(kControlPoints.node_id);
  const auto named = std::find_if(map.nodes().begin(), map.nodes().end(),
                                  [&](const Node& node) { return node.source_id == id; });
  const NodeId own(named - map.nodes().begin());
  if (!id.empty() && named == map.nodes().end())
    rows.fail(kControlPoints.node_id,
              "is not in the nodes layer. Empty it to place the officer by the point");
  const Polyline points = points_in(rows.geometry());
  const Point point = points.empty() ? Point() : to_plane(points.front());
  if (!id.empty() && (points.empty() || !contains(" " + written + " ", " o" + id + " ") ||
                      distance(map.positions[own], point) <= kOfficerReachM))
    return own;
  const auto nearest = std::min_element(map.positions.begin(), map.positions.end(), [&](Point a, Point b) {
    return distance(a, point) < distance(b, point);
  });
  if (points.empty() || distance(*nearest, point) > kOfficerReachM)
    throw InputError(
        fmt::format("{}: no node is within {:g} m of this officer. Move the point onto a junction.",
                    rows.place(), kOfficerReachM));
  return NodeId(nearest - map.positions.begin());
}

/// A corridor's posts follow from its roads, so moving one would do nothing.
void require_unmoved(const PlanRows& rows, const RoadMap& map, const Transform& to_plane) {
  const std::string id = rows.text(kControlPoints.node_id);
  const Polyline points = points_in(rows.geometry());
  for (NodeId node; !points.empty() && node < map.nodes().size(); ++node) {
    if (map.nodes()[node].source_id == id &&
        distance(map.positions[node], to_plane(points.front())) > kOfficerReachM)
      rows.fail(kControlPoints.directs,
                "marks a corridor's own post, which cannot be moved. Set it to 1 to have another officer "
                "there, or delete the point");
  }
}

std::string joined(const std::multiset<std::string>& words) {
  return fmt::format("{}", fmt::join(words, " "));
}

}  // namespace

void read_traffic_control(const PlanReader& file, SavedNetwork& saved) {
  RoadMap& map = saved.map;
  Measure control{MeasureKind::divert};
  if (file.has(kBarriers)) {
    for (PlanRows rows = file.rows_of(kBarriers); rows.next();) {
      if (!is_diversion(rows)) continue;
      const Leg leg = control.legs.emplace_back(closed_by(rows, saved.labels, map));
      Road& road = map.roads()[leg.road];
      if (rows.flag(kBarriers.keep).value_or(false)) (leg.forward ? road.ab : road.ba).kept_barrier = true;
    }
  }
  if (file.has(kControlPoints)) {
    const Transform to_plane = map.projection.to_plane(map.projection.input, file.path());
    for (PlanRows rows = file.rows_of(kControlPoints); rows.next();) {
      if (!directs(rows)) {
        require_unmoved(rows, map, to_plane);
        continue;
      }
      const NodeId node = control.officers.emplace_back(
          place_of_officer(rows, map, to_plane, file.setting("traffic_control")));
      if (rows.flag(kControlPoints.keep).value_or(false)) map.nodes()[node].kept_officer = true;
    }
  }
  saved.plan = with(std::move(saved.plan.value()), control);
}

std::string signature_of(const Plan& plan, const Network& network,
                         const std::vector<NodeId>& directed_posts) {
  std::multiset<std::string> words;
  for (const Leg leg : plan.diversions) words.insert(fmt::format("d{}", number_of(leg)));
  for (const NodeId node : directed_posts) words.insert("o" + network.nodes[node].source_id);
  return joined(words);
}

std::string signature_in(const PlanReader& file) {
  std::multiset<std::string> words;
  for (PlanRows rows = file.rows_of(kBarriers); rows.next();) {
    if (is_diversion(rows)) words.insert(fmt::format("d{:.0f}", rows.number(kBarriers.closes).value_or(0)));
  }
  for (PlanRows rows = file.rows_of(kControlPoints); rows.next();) {
    if (directs(rows)) words.insert("o" + rows.text(kControlPoints.node_id));
  }
  return joined(words);
}

}  // namespace contraflow::io
