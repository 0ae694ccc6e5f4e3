// Lines are cut into pieces at every shared vertex and barrier. Duplicates and needless private or barred
// pieces are then dropped, and what remains of each line is joined up again wherever no junction is left.
#include <algorithm>
#include <unordered_map>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/map/junction_controls.hpp"
#include "import/map/problems.hpp"
#include "prepare/noding/noding.hpp"
#include "prepare/noding/private_ways.hpp"
#include "prepare/turns/bans.hpp"
#include "prepare/turns/crossovers.hpp"

namespace contraflow::io {
namespace {

/// Two roads between the same nodes are one if their lengths and their middles differ by less than this.
constexpr double kSameRoadM = 0.6;

bool same(const Way& a, const Way& b) { return a.lanes == b.lanes && a.capacity_vph == b.capacity_vph; }

class GraphBuilder {
 public:
  GraphBuilder(RawNetwork& raw, const RoadSource& source, Remarks& remarks)
      : raw_(raw), source_(source), remarks_(remarks) {}

  RoadMap build(const Monitor& monitor) {
    number_junctions();
    monitor.check();
    cut_.pieces.reserve(2 * cut_.positions.size());
    for (const RoadLine& line : raw_.lines) cut(line);
    drop_duplicates();
    monitor.check();
    map_.backdrop.shut_links = close_private_ways(cut_, raw_, source_, remarks_);
    erase_closed();
    monitor.check();
    join_up();
    return std::move(map_);
  }

 private:
  /// Renumbers the ids of shared vertices and ends from 0, and makes the others -1.
  void number_junctions() {
    std::vector<std::int64_t> shared;
    for (const RoadLine& line : raw_.lines) {
      shared.insert(shared.end(), line.vertex_ids.begin(), line.vertex_ids.end());
      shared.insert(shared.end(), {line.vertex_ids.front(), line.vertex_ids.back()});
    }
    for (const auto& [id, barrier] : raw_.barriers) shared.push_back(id);
    std::sort(shared.begin(), shared.end());
    std::unordered_map<std::int64_t, std::int64_t> numbers(shared.size() / 2);
    for (std::size_t i = 1; i < shared.size(); ++i) {
      if (shared[i] == shared[i - 1]) numbers[shared[i]] = -1;
    }
    for (RoadLine& line : raw_.lines) {
      for (std::size_t i = 0; i < line.points.size(); ++i) {
        const auto found = numbers.find(std::exchange(line.vertex_ids[i], -1));
        if (found == numbers.end()) continue;
        if (found->second < 0) {
          found->second = static_cast<std::int64_t>(cut_.positions.size());
          if (const auto barrier = raw_.barriers.find(found->first); barrier != raw_.barriers.end())
            cut_.barrier_at[static_cast<std::uint32_t>(found->second)] = &barrier->second;
          cut_.positions.push_back(line.points[i]);
        }
        line.vertex_ids[i] = found->second;
        line.points[i] = cut_.positions[found->second];
      }
    }
  }

  void cut(const RoadLine& line) {
    const std::size_t before = cut_.pieces.size();
    double length = 0;
    for (std::size_t start = 0, end = 1; end < line.points.size(); ++end) {
      length += distance(line.points[end - 1], line.points[end]);
      if (line.vertex_ids[end] < 0) continue;
      const auto from = static_cast<std::uint32_t>(line.vertex_ids[start]);
      const auto to = static_cast<std::uint32_t>(line.vertex_ids[end]);
      if (from != to || length > 2 * kSameRoadM)
        cut_.pieces.push_back({&line, start, end, from, to, length, line.road.ab, line.road.ba});
      start = end;
      length = 0;
    }
    if (cut_.pieces.size() > before) return;
    mark(remarks_, problem::kUnreadable, line.points.front(), say("{} has no length.", label_of(line.road)),
         say("{}: some lines have no length, and were left out.", file_named(source_.path)));
  }

  /// Keeps the better of two duplicates, with the larger capacity in each direction. So a street that is
  /// drawn once for each direction becomes two-way.
  static void merge(Piece& first, Piece& second) {
    const bool second_better = std::pair(!second.line->last_resort, second.capacity()) >
                               std::pair(!first.line->last_resort, first.capacity());
    Piece& kept = second_better ? second : first;
    Piece& repeat = second_better ? first : second;
    if (repeat.from != kept.from) std::swap(repeat.ab, repeat.ba);
    for (Way Piece::*way : {&Piece::ab, &Piece::ba}) {
      if (kept.line->last_resort == repeat.line->last_resort &&
          (repeat.*way).capacity_vph > (kept.*way).capacity_vph)
        kept.*way = repeat.*way;
      repeat.close(way);
    }
  }

  void drop_duplicates() {
    std::vector<std::pair<std::pair<std::uint32_t, std::uint32_t>, Piece*>> by_ends;
    by_ends.reserve(cut_.pieces.size());
    for (Piece& piece : cut_.pieces) by_ends.emplace_back(std::minmax({piece.from, piece.to}), &piece);
    std::sort(by_ends.begin(), by_ends.end());
    Tally repeats;
    for (std::size_t i = 0; i < by_ends.size(); ++i) {
      Piece& first = *by_ends[i].second;
      for (std::size_t k = i + 1;
           k < by_ends.size() && by_ends[k].first == by_ends[i].first && first.capacity() > 0; ++k) {
        Piece& second = *by_ends[k].second;
        if (second.capacity() == 0 || std::abs(first.length_m - second.length_m) > kSameRoadM ||
            distance(middle_of(first.shape()), middle_of(second.shape())) > kSameRoadM)
          continue;
        repeats.add(second.line->road.source_id);
        if (first.line->road.name != second.line->road.name)
          map_.source.aliases.insert(std::minmax(first.line->road.name, second.line->road.name));
        merge(first, second);
      }
    }
    erase_closed();
    if (!repeats) return;
    remarks_.note("drawn_twice",
                  say("{}: {} stretches are drawn more than once{} and count once.", file_named(source_.path),
                      grouped(repeats.count), such_as("road " + repeats.first)));
  }

  void erase_closed() {
    const auto closed = [](const Piece& piece) { return piece.capacity() == 0; };
    cut_.pieces.erase(std::remove_if(cut_.pieces.begin(), cut_.pieces.end(), closed), cut_.pieces.end());
  }

  void join_up() {
    std::vector<int> degree(cut_.positions.size());
    for (const Piece& piece : cut_.pieces) {
      ++degree[piece.from];
      ++degree[piece.to];
    }
    node_at_.resize(cut_.positions.size());
    // Crossovers and the zone's edge will split a few of the roads.
    map_.reserve(cut_.positions.size() * 9 / 8, cut_.pieces.size() * 9 / 8);
    for (std::size_t i = 0; i < cut_.pieces.size();) {
      Piece piece = cut_.pieces[i];
      if (i == 0 || cut_.pieces[i - 1].line != piece.line) mark_unused_values(*piece.line);
      for (++i; i < cut_.pieces.size(); ++i) {
        const Piece& next = cut_.pieces[i];
        if (next.line != piece.line || next.from != piece.to || degree[piece.to] != 2 ||
            !same(next.ab, piece.ab) || !same(next.ba, piece.ba))
          break;
        piece.end = next.end;
        piece.to = next.to;
      }
      add_road(piece);
    }
  }

  void mark_unused_values(const RoadLine& line) {
    for (const UnusedValue& unused : line.unused_values) {
      mark(remarks_, problem::kUnreadable, middle_of(line.points),
           say("{} has {}.", label_of(line.road), unused.what),
           say("{}: {}", file_named(source_.path), unused.outcome))
          .reach_m = length_of(line.points) / 2;
    }
  }

  NodeId node_for(std::uint32_t junction) {
    std::optional<NodeId>& node = node_at_[junction];
    if (!node) node = map_.add_node(cut_.positions[junction]);
    return *node;
  }

  void add_road(const Piece& piece) {
    Polyline shape = piece.shape();
    Road road = piece.line->road;
    road.from = node_for(piece.from);
    road.to = node_for(piece.to);
    road.length_m = length_of(shape);
    road.ab = piece.ab;
    road.ba = piece.ba;
    // A line's arrows are for the junction at its end, and not for the side streets along it.
    if (piece.end + 1 < piece.line->points.size()) road.ab.turn_lanes = {};
    if (piece.start > 0) road.ba.turn_lanes = {};
    road.ab.time_s *= road.length_m;
    road.ba.time_s *= road.length_m;
    if (piece.line->turned) {
      std::swap(road.from, road.to);
      std::swap(road.ab, road.ba);
      std::reverse(shape.begin(), shape.end());
    }
    map_.add_road(std::move(road), std::move(shape), piece.line->source_row);
  }

  RawNetwork& raw_;
  const RoadSource& source_;
  Remarks& remarks_;
  std::vector<std::optional<NodeId>> node_at_;
  CutLines cut_;
  RoadMap map_;
};

/// The short lines that are private, gated or barred. One with a fixed barrier cannot be opened.
std::vector<RoadLine> possible_crossovers(const RawNetwork& raw) {
  std::vector<RoadLine> found;
  for (const std::vector<RoadLine>* lines : {&raw.lines, &raw.barred}) {
    for (const RoadLine& line : *lines) {
      bool shut = line.last_resort || lines == &raw.barred;
      bool fixed = line.obstacle.has_value();
      for (const std::int64_t id : line.vertex_ids) {
        const auto barrier = raw.barriers.find(id);
        if (barrier != raw.barriers.end())
          (barrier->second.type == Barrier::Type::gate ? shut : fixed) = true;
      }
      if (shut && !fixed && could_cross_median(line)) found.push_back(line);
    }
  }
  return found;
}

}  // namespace

RoadMap build_graph(RawNetwork raw, const RoadSource& source, Remarks& remarks, const Monitor& monitor) {
  const std::vector<RoadLine> links = possible_crossovers(raw);
  const std::vector<TrafficSign> signs = traffic_signs_in(raw);
  RoadMap map = GraphBuilder(raw, source, remarks).build(monitor);
  map.profile = source.profile;
  place_traffic_signs(map, signs);
  apply_restrictions(map, raw.restrictions, source.path, remarks);
  add_mapped_crossovers(map, links, source.path, remarks);
  map.projection = std::move(raw.projection);
  if (raw.clipped)
    remarks.note("clipped",
                 say("{}: only the roads in and around the zone were read.", file_named(source.path)));
  return map;
}

}  // namespace contraflow::io
