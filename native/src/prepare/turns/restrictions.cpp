// A restriction is matched to the roads by its shape, so it does not matter how its lines were cut, joined or
// merged with their duplicates. It then becomes forbidden paths, and one turn of each path is banned.
#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/gis/shape.hpp"
#include "import/map/problems.hpp"
#include "prepare/turns/bans.hpp"

namespace contraflow::io {
namespace {

/// Lines are joined where they come within half a metre, so a node may lie that far from a vertex.
constexpr double kAtNodeM = 0.6;

/// A road follows a path if it strays by less than this for each metre. A ramp parts more quickly.
constexpr double kMostStray = 0.01;

using Path = std::vector<Leg>;

class RestrictionMatcher {
 public:
  RestrictionMatcher(RoadMap& map, const std::string& file, Remarks& remarks)
      : map_(map),
        network_(map.scenario.network),
        bans_(map.scenario.network),
        nodes_(boxes_of(map.positions, [](Point node) { return box_around(node, kAtNodeM); })),
        file_(file),
        remarks_(remarks) {}

  void apply(const std::vector<Restriction>& restrictions) {
    for (const Restriction& restriction : restrictions) read(restriction);
    // Short paths go first, since their bans are exact and may close longer paths as well.
    std::stable_sort(forbidden_.begin(), forbidden_.end(),
                     [](const auto& a, const auto& b) { return a.first.size() < b.first.size(); });
    std::set<const Restriction*> widened;
    for (const auto& [path, restriction] : forbidden_) {
      if (!close(path, *restriction) && widened.insert(restriction).second) widened_.add(restriction->name);
    }
    report();
  }

 private:
  void read(const Restriction& restriction) {
    if (!restriction.fault.empty()) return doubt(restriction, restriction.fault);
    const auto [path, whole] = match(restriction.path);
    if (path.empty()) return;
    const auto is_open = [&](Leg leg) { return bans_.is_open(leg); };
    if (!restriction.only) {
      if (!whole) return;
      forbidden_.emplace_back(path, &restriction);
    } else if (!is_open(path.front())) {
      return;
    } else if (!whole || !std::all_of(path.begin(), path.end(), is_open)) {
      return doubt(restriction, kOnlyWayIsShut);
    } else {
      forbid_leaving(path, restriction);
    }
    ++applied_;
    if (restriction.at_times) at_times_.add(restriction.name);
  }

  void doubt(const Restriction& restriction, const std::string& fault) {
    mark(remarks_, problem::kUnreadable, restriction.path[restriction.path.size() / 2],
         say("The turn restriction of {} {}.", restriction.name, fault),
         say("{}: some turn restrictions cannot be followed, and ban nothing. Correct them, or add their "
             "turns to the table banned_turns of a converted network.",
             file_named(file_)));
  }

  /// The leg from a node that runs along the line, from that many metres on.
  std::optional<Leg> leg_along(NodeId node, const Polyline& line, double start) const {
    std::optional<Leg> best;
    double least = kMostStray;
    for (const Leg leg : bans_.leaving(node)) {
      const Polyline shape = shape_of(map_, leg);
      const double metres = std::min(length_of(shape), length_of(line) - start);
      if (metres <= 0) continue;
      const auto apart = [&](double at) {
        return distance(point_along(shape, at), point_along(line, start + at));
      };
      const double stray = (std::max(apart(metres), apart(metres / 2)) - apart(0)) / metres;
      if (stray >= least) continue;
      least = stray;
      best = leg;
    }
    return best;
  }

  /// The legs along a restriction's path for as far as there are any, and whether that is all the way.
  std::pair<Path, bool> match(const Polyline& line) const {
    const double last_junction = length_of(line) - distance(line[line.size() - 2], line.back());
    for (const std::size_t node : nodes_.meeting({line[1], line[1]})) {
      const std::optional<Leg> back = leg_along(NodeId(node), {line[1], line[0]}, 0);
      if (!back) continue;
      Path path{back->back()};
      for (double along = distance(line[0], line[1]); along < last_junction + kAtNodeM;) {
        const std::optional<Leg> next = leg_along(end_of(network_, path.back()), line, along);
        if (!next) break;
        path.push_back(*next);
        if (along > last_junction - kAtNodeM) return {path, true};
        along += length_of(map_.shapes[next->road]);
      }
      return {path, false};
    }
    return {{}, false};
  }

  /// For an "only" restriction. It describes normal traffic, so a leg that is open only when reversed stays
  /// allowed.
  void forbid_leaving(const Path& path, const Restriction& restriction) {
    Path so_far;
    for (std::size_t i = 0; i + 1 < path.size(); ++i) {
      so_far.push_back(path[i]);
      for (const Leg out : bans_.leaving(end_of(network_, path[i]))) {
        if (out == path[i + 1] || !bans_.is_open(out)) continue;
        forbidden_.emplace_back(so_far, &restriction).first.push_back(out);
      }
    }
  }

  /// The capacity of the other movements that a ban on the turn from path[turn] would also stop.
  double others_through(const Path& path, std::size_t turn) const {
    Path entries{path.front()};
    Path exits{path.back()};
    for (std::size_t i = 1; i + 1 < path.size(); ++i) {
      for (const Leg leg : i <= turn ? bans_.before(path[i]) : bans_.after(path[i])) {
        if (!(leg == path[i <= turn ? i - 1 : i + 1])) (i <= turn ? entries : exits).push_back(leg);
      }
    }
    double capacity = 0;
    for (const Leg in : entries) {
      for (const Leg out : exits) {
        if (!(in == path.front() && out == path.back()))
          capacity += std::min(bans_.capacity_of(in), bans_.capacity_of(out));
      }
    }
    return capacity;
  }

  /// Whether one leg still leads to the other without the turn between them.
  bool has_way_round(Leg from, Leg to) const {
    std::set<std::int64_t> seen{number_of(from)};
    Path queue{from};
    for (std::size_t i = 0; i < queue.size(); ++i) {
      for (const Leg next : bans_.after(queue[i])) {
        if (next == to && i > 0) return true;
        if (!(next == to) && seen.insert(number_of(next)).second) queue.push_back(next);
      }
    }
    return false;
  }

  /// Bans one of the path's turns. Returns false if that stops other traffic too.
  bool close(const Path& path, const Restriction& restriction) {
    const std::size_t turns = path.size() - 1;
    const std::string reason = fmt::format("{}: {}", restriction.name, restriction.rule);
    for (std::size_t i = 0; i < turns; ++i) {
      if (bans_.is_banned(path[i], path[i + 1])) return true;
    }
    for (std::size_t i = 0; i < turns; ++i) {
      if (others_through(path, i) > 0) continue;
      bans_.ban(path[i], path[i + 1], reason);
      return true;
    }
    std::vector<std::tuple<bool, bool, double, std::size_t>> harms;
    for (std::size_t i = 0; i < turns; ++i) {
      const bool in_use = bans_.is_open(path[i]) && bans_.is_open(path[i + 1]);
      harms.emplace_back(in_use && bans_.after(path[i]).size() <= 1,
                         in_use && !has_way_round(path[i], path[i + 1]), others_through(path, i), i);
    }
    const std::size_t turn = std::get<3>(*std::min_element(harms.begin(), harms.end()));
    bans_.ban(path[turn], path[turn + 1], reason + ", over several roads; this ban stops other traffic too");
    return false;
  }

  void report() {
    if (applied_ > 0) {
      remarks_.note("turn_restrictions", say("{}: its turn restrictions are obeyed: {} on these roads.",
                                             file_named(file_), grouped(applied_)));
    }
    if (at_times_) {
      remarks_.note(
          "timed_restrictions",
          say("Turn restrictions that hold only at some times, and are taken to hold throughout: {}{}.",
              grouped(at_times_.count), such_as(at_times_.first)));
    }
    if (widened_) {
      remarks_.note("widened_restrictions", say("Turn restrictions over several roads that are kept by "
                                                "banning one of their turns to everyone: {}{}.",
                                                grouped(widened_.count), such_as(widened_.first)));
    }
  }

  const RoadMap& map_;
  const Network& network_;
  BanList bans_;
  BoxIndex nodes_;
  const std::string& file_;
  Remarks& remarks_;
  std::vector<std::pair<Path, const Restriction*>> forbidden_;
  std::size_t applied_ = 0;
  Tally at_times_;
  Tally widened_;
};

}  // namespace

void apply_restrictions(RoadMap& map, const std::vector<Restriction>& restrictions, const std::string& file,
                        Remarks& remarks) {
  if (!restrictions.empty()) RestrictionMatcher(map, file, remarks).apply(restrictions);
}

}  // namespace contraflow::io
