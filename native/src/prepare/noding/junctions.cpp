#include "prepare/noding/junctions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "base/disjoint_sets.hpp"
#include "import/map/problems.hpp"
#include "prepare/noding/contacts.hpp"
#include "prepare/noding/overpasses.hpp"

namespace contraflow::io {
namespace {

/// Crossings without a vertex are overpasses in a layer that has this many times more junctions with one.
constexpr std::size_t kJunctionsPerOverpass = 10;

/// Models draw a node's links to within this of it.
constexpr double kSameNodeM = 30;

bool comes_before(Point a, Point b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); }

/// Gives every contact a vertex on both its lines, and those two one id. Returns how many ids there may be.
std::uint32_t join(std::vector<RoadLine>& lines, const std::vector<Contact>& contacts) {
  using Place = std::pair<std::size_t, double>;
  std::vector<std::vector<Place>> places(lines.size());
  for (const auto& [a, b] : contacts) {
    for (const Spot& spot : {a, b}) places[spot.line].emplace_back(spot.index, spot.share);
  }
  std::vector<std::uint32_t> first_id{0};
  for (std::size_t line = 0; line < lines.size(); ++line) {
    for (std::size_t i = 0; i < lines[line].points.size(); ++i) places[line].emplace_back(i, 0);
    std::sort(places[line].begin(), places[line].end());
    places[line].erase(std::unique(places[line].begin(), places[line].end()), places[line].end());
    first_id.push_back(first_id.back() + static_cast<std::uint32_t>(places[line].size()));
  }
  const auto id_of = [&](const Spot& spot) {
    const std::vector<Place>& own = places[spot.line];
    const auto found = std::lower_bound(own.begin(), own.end(), Place{spot.index, spot.share});
    return first_id[spot.line] + static_cast<std::uint32_t>(found - own.begin());
  };
  DisjointSets junctions(first_id.back());
  for (const auto& [a, b] : contacts) junctions.join(id_of(a), id_of(b));

  for (std::size_t line = 0; line < lines.size(); ++line) {
    Polyline points;
    lines[line].vertex_ids.clear();
    for (const auto& [index, share] : places[line]) {
      const std::uint32_t id = junctions.root(id_of({line, index, share}));
      if (!points.empty() && lines[line].vertex_ids.back() == id) continue;
      points.push_back(position_of({line, index, share}, lines));
      lines[line].vertex_ids.push_back(id);
    }
    lines[line].points = std::move(points);
  }
  return first_id.back();
}

/// Gives each deck of an overpass an id of its own.
void part_overpasses(std::vector<RoadLine>& lines, std::int64_t next_id, bool motorways_apart,
                     Remarks& remarks) {
  std::vector<std::tuple<std::int64_t, std::size_t, std::size_t>> vertices;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    for (std::size_t i = 0; i < lines[line].points.size(); ++i)
      vertices.emplace_back(lines[line].vertex_ids[i], line, i);
  }
  std::sort(vertices.begin(), vertices.end());
  for (std::size_t first = 0, end = 0; first < vertices.size(); first = end) {
    std::vector<Passage> passages;
    for (; end < vertices.size() && std::get<0>(vertices[end]) == std::get<0>(vertices[first]); ++end)
      passages.push_back({&lines[std::get<1>(vertices[end])], std::get<2>(vertices[end])});
    if (passages.size() < 2) continue;
    const Decks decks = decks_of(passages, motorways_apart);
    const Passage* other = nullptr;
    for (std::size_t i = 0; i < passages.size(); ++i) {
      lines[std::get<1>(vertices[first + i])].vertex_ids[passages[i].index] = next_id + decks.deck[i];
      if (decks.deck[i] != decks.deck[0]) other = &passages[i];
    }
    next_id += static_cast<std::int64_t>(passages.size());
    if (!decks.guessed || other == nullptr) continue;
    mark(remarks, problem::kCrossing, other->line->points[other->index],
         fmt::format("{} and {} share a vertex, but count as an overpass because one is a motorway.",
                     label_of(passages[0].line->road), label_of(other->line->road)));
  }
}

}  // namespace

void put_in_order(std::vector<RoadLine>& lines) {
  for (RoadLine& line : lines) {
    Polyline& points = line.points;
    line.turned = std::lexicographical_compare(points.rbegin(), points.rend(), points.begin(), points.end(),
                                               comes_before);
    if (!line.turned) continue;
    std::reverse(points.begin(), points.end());
    std::reverse(line.vertex_ids.begin(), line.vertex_ids.end());
    if (line.end_levels) std::reverse(line.end_levels->begin(), line.end_levels->end());
    std::swap(line.road.ab, line.road.ba);
  }
  std::stable_sort(lines.begin(), lines.end(), [](const RoadLine& a, const RoadLine& b) {
    const auto before = [](const Polyline& first, const Polyline& second) {
      return std::lexicographical_compare(first.begin(), first.end(), second.begin(), second.end(),
                                          comes_before);
    };
    const auto rest = [](const Road& road) {
      return std::tie(road.road_class, road.ab.lanes, road.ba.lanes, road.ab.time_s, road.ba.time_s,
                      road.name);
    };
    return before(a.points, b.points) || (!before(b.points, a.points) && rest(a.road) < rest(b.road));
  });
}

bool ends_agree(const std::vector<RoadLine>& lines) {
  std::unordered_map<std::int64_t, Point> places;
  for (const RoadLine& line : lines) {
    if (line.vertex_ids.empty()) return false;
    for (const std::size_t end : {std::size_t{0}, line.points.size() - 1}) {
      const Point place = places.emplace(line.vertex_ids[end], line.points[end]).first->second;
      if (distance(place, line.points[end]) > kSameNodeM) return false;
    }
  }
  return lines.size() == 1 || places.size() < 2 * lines.size();
}

void find_junctions(std::vector<RoadLine>& lines, bool model, const std::string& path, Remarks& remarks,
                    const Monitor& monitor) {
  for (RoadLine& line : lines) {
    const auto same = [](Point a, Point b) { return distance(a, b) == 0; };
    line.points.erase(std::unique(line.points.begin(), line.points.end(), same), line.points.end());
  }
  Contacts contacts = find_contacts(lines, monitor);
  const bool junctions = contacts.bare_crossings.size() * kJunctionsPerOverpass > contacts.touching_pairs;
  for (const Contact& crossing : contacts.bare_crossings) {
    const RoadLine& a = lines[crossing.a.line];
    const RoadLine& b = lines[crossing.b.line];
    mark(remarks, problem::kCrossing, position_of(crossing.a, lines),
         fmt::format("{} crosses {}.", label_of(a.road), label_of(b.road)),
         fmt::format("{}: some roads cross with no common vertex and no bridge. They count as {}.", path,
                     junctions ? "junctions; mark overpasses in a bridge column"
                               : "overpasses; give true junctions a common vertex"));
    if (junctions) contacts.touches.push_back(crossing);
  }
  const std::uint32_t ids = join(lines, contacts.touches);
  part_overpasses(lines, ids, !model || std::any_of(lines.begin(), lines.end(), is_ramp), remarks);
}

}  // namespace contraflow::io
