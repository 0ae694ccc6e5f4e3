#include "import/gis/geometry.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace contraflow::io {
namespace {

/// The point that many metres along, and the index of the first vertex after it.
std::pair<Point, std::size_t> locate(const Polyline& line, double metres) {
  for (std::size_t i = 1; i < line.size(); ++i) {
    const double length = distance(line[i - 1], line[i]);
    if (metres < length) return {between(line[i - 1], line[i], metres / length), i};
    metres -= length;
  }
  return {line.back(), line.size() - 1};
}

}  // namespace

Box box_of(const Polyline& line) {
  Box box;
  for (const Point point : line) box.add(point);
  return box;
}

std::vector<Box> boxes_of(const std::vector<Polyline>& lines) {
  std::vector<Box> boxes;
  boxes.reserve(lines.size());
  for (const Polyline& line : lines) boxes.push_back(box_of(line));
  return boxes;
}

double length_of(const Polyline& line) {
  double length = 0;
  for (std::size_t i = 1; i < line.size(); ++i) length += distance(line[i - 1], line[i]);
  return length;
}

Point point_along(const Polyline& line, double metres) { return locate(line, metres).first; }

double nearest_share(Point a, Point b, Point point) {
  const double squared = (b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y);
  if (squared == 0) return 0;
  return std::clamp(((point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y)) / squared, 0.0, 1.0);
}

Foot foot_on(const Polyline& line, Point point) {
  Foot foot;
  double start = 0;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const double share = nearest_share(line[i - 1], line[i], point);
    const double offset = distance(between(line[i - 1], line[i], share), point);
    const double length = distance(line[i - 1], line[i]);
    if (offset < foot.offset) foot = {start + share * length, offset};
    start += length;
  }
  return foot;
}

std::pair<Polyline, Polyline> cut_at(const Polyline& line, double metres) {
  const auto [point, next] = locate(line, metres);
  const auto split = line.begin() + static_cast<std::ptrdiff_t>(next);
  Polyline before(line.begin(), split);
  before.push_back(point);
  Polyline after{point};
  after.insert(after.end(), split, line.end());
  return {before, after};
}

std::vector<std::vector<std::size_t>> chains_of(const std::vector<Polyline>& lines) {
  using Key = std::pair<double, double>;
  const auto key_of = [](io::Point point) { return Key{point.x, point.y}; };
  std::multimap<Key, std::size_t> unused;
  std::set<Key> ends;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].empty()) continue;
    unused.emplace(key_of(lines[i].front()), i);
    ends.insert(key_of(lines[i].back()));
  }
  std::vector<std::vector<std::size_t>> chains;
  // Chains start at lines that no other leads into. The second pass takes what is left: branches and rings.
  for (const bool heads_only : {true, false}) {
    for (const Polyline& line : lines) {
      if (line.empty() || (heads_only && ends.count(key_of(line.front())) > 0)) continue;
      std::vector<std::size_t> chain;
      for (Key at = key_of(line.front()); unused.count(at) > 0; at = key_of(lines[chain.back()].back())) {
        chain.push_back(unused.extract(unused.lower_bound(at)).mapped());
      }
      if (!chain.empty()) chains.push_back(std::move(chain));
    }
  }
  return chains;
}

std::vector<Polyline> chained(const std::vector<Polyline>& lines) {
  std::vector<Polyline> joined;
  for (const std::vector<std::size_t>& chain : chains_of(lines)) {
    Polyline& line = joined.emplace_back(1, lines[chain.front()].front());
    for (const std::size_t i : chain) line.insert(line.end(), lines[i].begin() + 1, lines[i].end());
  }
  return joined;
}

bool has_vertex(const Polyline& line, Point vertex) {
  return std::any_of(line.begin(), line.end(), [&](Point own) { return is_same(own, vertex); });
}

std::optional<Point> vertex_beside(const Polyline& line, Point vertex, bool toward_end) {
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point here = line[toward_end ? i - 1 : i];
    const Point next = line[toward_end ? i : i - 1];
    if (is_same(here, vertex) && !is_same(next, vertex)) return next;
  }
  return std::nullopt;
}

Polyline run_between(const Polyline& line, Point from, Point to) {
  const auto find = [&](Point vertex) {
    return std::find_if(line.begin(), line.end(), [&](Point own) { return is_same(own, vertex); });
  };
  const auto first = find(from);
  const auto last = find(to);
  if (first == line.end() || last == line.end()) return {};
  Polyline run(std::min(first, last), std::max(first, last) + 1);
  if (last < first) std::reverse(run.begin(), run.end());
  return run;
}

}  // namespace contraflow::io
