#include "prepare/noding/overpasses.hpp"

#include <algorithm>
#include <functional>
#include <set>

namespace contraflow::io {
namespace {

/// A road's direction is taken over this distance, so that a vertex next to the junction cannot skew it.
constexpr double kArmM = 5;

/// A ramp merges at a smaller angle than this.
constexpr double kAlongside = 25 * kPi / 180;

/// One direction in which a line leaves the place.
struct Arm {
  double angle;
  std::size_t passage;
};

double angle_between(double a, double b) { return std::abs(std::remainder(a - b, 2 * kPi)); }

std::vector<Arm> arms_of(const std::vector<Passage>& passages) {
  std::vector<Arm> arms;
  for (std::size_t i = 0; i < passages.size(); ++i) {
    const Polyline& points = passages[i].line->points;
    const Point centre = points[passages[i].index];
    for (const bool onward : {false, true}) {
      const std::size_t end = onward ? points.size() - 1 : 0;
      std::size_t at = passages[i].index;
      if (at == end) continue;
      while (at != end && distance(points[at], centre) < kArmM) at = onward ? at + 1 : at - 1;
      arms.push_back({std::atan2(points[at].y - centre.y, points[at].x - centre.x), i});
    }
  }
  std::stable_sort(arms.begin(), arms.end(), [](const Arm& a, const Arm& b) { return a.angle < b.angle; });
  return arms;
}

class DeckFinder {
 public:
  explicit DeckFinder(const std::vector<Passage>& passages)
      : decks{std::vector<int>(passages.size())}, passages_(passages), arms_(arms_of(passages)) {}

  void part_by_level() {
    std::set<int> levels;
    for (const Passage& passage : passages_) levels.insert(passage.line->level);
    for (const int level : levels)
      part(count_ - 1, [&](std::size_t i) { return passages_[i].line->level > level; });
  }

  void part_motorways() {
    for (int deck = 0; deck < count_; ++deck) {
      std::vector<double> axes;
      for (const Arm& arm : arms_) {
        if (decks.deck[arm.passage] == deck && is_motorway(*passages_[arm.passage].line))
          axes.push_back(arm.angle);
      }
      if (axes.size() < 2) continue;
      const auto with_motorway = [&](std::size_t i) {
        return is_motorway(*passages_[i].line) || (is_ramp(*passages_[i].line) && runs_along(i, axes));
      };
      // Of two motorways that cross, the one that runs along the first arm.
      const auto with_first = [&](std::size_t i) {
        return runs_along(i, {axes.front(), axes.front() + kPi});
      };
      if (part(deck, with_motorway) || (axes.size() >= 4 && part(deck, with_first))) decks.guessed = true;
    }
  }

  Decks decks;

 private:
  bool runs_along(std::size_t passage, const std::vector<double>& axes) const {
    return std::all_of(arms_.begin(), arms_.end(), [&](const Arm& arm) {
      const auto near = [&](double axis) { return angle_between(arm.angle, axis) < kAlongside; };
      return arm.passage != passage || std::any_of(axes.begin(), axes.end(), near);
    });
  }

  /// Moves the chosen passages of a deck to a new one, if they and the rest pass over each other: their arms
  /// alternate around the place, or neither ends there.
  bool part(int deck, const std::function<bool(std::size_t)>& chosen) {
    std::vector<bool> sides;
    std::set<bool> unbroken;
    for (const Arm& arm : arms_) {
      if (decks.deck[arm.passage] != deck) continue;
      sides.push_back(chosen(arm.passage));
      const Passage& passage = passages_[arm.passage];
      if (passage.index > 0 && passage.index + 1 < passage.line->points.size()) unbroken.insert(sides.back());
    }
    int changes = 0;
    for (std::size_t i = 0; i < sides.size(); ++i)
      changes += sides[i] != sides[(i + 1) % sides.size()] ? 1 : 0;
    if (changes < 4 && unbroken.size() < 2) return false;
    for (std::size_t i = 0; i < passages_.size(); ++i) {
      if (decks.deck[i] == deck && chosen(i)) decks.deck[i] = count_;
    }
    ++count_;
    return true;
  }

  const std::vector<Passage>& passages_;
  std::vector<Arm> arms_;
  int count_ = 1;
};

std::optional<Decks> decks_by_end_levels(const std::vector<Passage>& passages) {
  Decks decks;
  std::vector<int> levels;
  for (const auto& [line, index] : passages) {
    if (!line->end_levels || (index > 0 && index + 1 < line->points.size())) return std::nullopt;
    const int level = line->end_levels->at(index == 0 ? 0 : 1);
    const auto found = std::find(levels.begin(), levels.end(), level);
    decks.deck.push_back(static_cast<int>(found - levels.begin()));
    if (found == levels.end()) levels.push_back(level);
  }
  return levels.size() > 1 ? std::optional(decks) : std::nullopt;
}

}  // namespace

bool is_motorway(const RoadLine& line) { return line.road.road_class == "motorway"; }
bool is_ramp(const RoadLine& line) {
  return line.road.road_class == "motorway_link" || line.road.road_class == "trunk_link";
}

Decks decks_of(const std::vector<Passage>& passages, bool motorways_apart) {
  if (std::optional<Decks> stated = decks_by_end_levels(passages)) return std::move(*stated);
  DeckFinder finder(passages);
  finder.part_by_level();
  if (motorways_apart) finder.part_motorways();
  return std::move(finder.decks);
}

}  // namespace contraflow::io
