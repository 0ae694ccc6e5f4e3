#include "prepare/places/barrier_words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "import/gis/geometry.hpp"
#include "model/junctions.hpp"
#include "prepare/places/place_names.hpp"

namespace contraflow::io {
namespace {

// How far a turn departs from straight on, in radians.
constexpr double kStraight = 0.45;
constexpr double kBearing = 0.9;
constexpr double kSharp = 2.5;

constexpr std::size_t kMostClosuresNamed = 3;

bool is_from_beyond(const RoadBlock& barrier) { return barrier.from == barrier.closes; }

class BarrierNamer {
 public:
  BarrierNamer(const std::vector<RoadBlock>& barriers, const Network& network, const Reversals& plan)
      : network_(network), plan_(plan), names_(network), junctions_(network) {
    for (const RoadBlock& barrier : barriers) at_[{barrier.node, number_of(barrier.from)}] = &barrier;
  }

  BarrierWords words_of(const RoadBlock& barrier) const {
    return {capitalised(place_of(barrier)), diversion_of(barrier)};
  }

 private:
  std::string place_of(const RoadBlock& barrier) const {
    const double side = is_from_beyond(barrier) ? bearing_of(network_, barrier.closes) + kPi
                                                : bearing_of(network_, barrier.from.back());
    const RoadId road = barrier.from.road;
    const std::string approach =
        is_from_beyond(barrier) ? names_.of_road(road) : names_.of_approach(barrier.from);
    const std::string end = names_.of_end(barrier.node, {road});
    return fmt::format("{}{} from the {}, at {}", PlaceNames::shortened(approach, end),
                       network_.roads[road].name.empty() ? ", coming" : "", compass_word(side), end);
  }

  std::string diversion_of(const RoadBlock& barrier) const {
    if (barrier.diversion == barrier.closes) return "Stop traffic, except in the lanes kept inbound";
    if (is_from_beyond(barrier)) return "Turn traffic off at the last junction beyond the exit";
    if (barrier.diversion) {
      const bool reversed = plan_[barrier.diversion->road] != Direction::unchanged;
      return turn_of(barrier) + (reversed ? ", with the reversed traffic" : "");
    }
    if (network_.nodes[barrier.node].exit) return "It has reached the exit: let none drive on";
    std::vector<std::string> places = closures_behind(barrier.from);
    if (places.empty()) return "No way on: turn traffic back";
    if (const std::size_t all = places.size(); all > kMostClosuresNamed) {
      places.resize(kMostClosuresNamed);
      places.push_back(fmt::format("and {} more", all - kMostClosuresNamed));
    }
    return fmt::format("Closed further back: {}", fmt::join(places, "; "));
  }

  std::string turn_of(const RoadBlock& barrier) const {
    const Leg to = *barrier.diversion;
    const Road& from = network_.roads[barrier.from.road];
    const Road& onward = network_.roads[to.road];
    const std::string name = names_.of_way_on(to);
    if (onward.roundabout) return from.roundabout ? "Stay on the roundabout" : "Enter the roundabout";
    if (from.roundabout) return "Leave the roundabout by " + name;

    const double left = leftness(network_, barrier.from, to) - kPi;
    const double bend = std::abs(left);
    if (is_ramp(onward) && !is_ramp(from) && bend < kBearing && barrier.oncoming) return "Leave by " + name;
    const char* const into = onward.name.empty() ? "onto" : "into";
    if (bend < kStraight) {
      const double closed = leftness(network_, barrier.from, barrier.closes) - kPi;
      if (std::abs(closed) >= kStraight) return "Go straight on along " + name;
      return fmt::format("Keep {} {} {}", left > closed ? "left" : "right", into, name);
    }
    const char* const verb = bend < kBearing ? "Bear" : bend < kSharp ? "Turn" : "Turn sharp";
    return fmt::format("{} {} {} {}", verb, left > 0 ? "left" : "right", into, name);
  }

  const RoadBlock* barrier_on(NodeId node, Leg from) const {
    const auto found = at_.find({node, number_of(from)});
    return found != at_.end() ? found->second : nullptr;
  }

  bool is_open(Leg leg) const {
    const Ways ways = ways_under(network_.roads[leg.road], plan_[leg.road], 1);
    return (leg.forward ? ways.ab : ways.ba).capacity_vph > 0;
  }

  /// The barriers that keep traffic off an approach. There are none if an open exit leads to it.
  std::vector<std::string> closures_behind(Leg approach) const {
    std::vector<std::string> places;
    std::vector<Leg> legs{approach};
    std::set<std::int64_t> seen{number_of(approach)};
    for (std::size_t i = 0; i < legs.size(); ++i) {
      const Leg leg = legs[i];
      const NodeId node = start_of(network_, leg);
      if (network_.nodes[node].exit) {
        const RoadBlock* const closure = barrier_on(node, leg);
        if (closure == nullptr) return {};
        places.push_back(place_of(*closure));
        continue;
      }
      for (const Leg out : junctions_.leaving(node)) {
        const Leg from = out.back();
        if (from.road == leg.road || !is_open(from) || junctions_.is_banned(from, leg)) continue;
        if (!seen.insert(number_of(from)).second) continue;
        const RoadBlock* const closure = barrier_on(node, from);
        if (closure != nullptr && closure->diversion && !(*closure->diversion == leg)) {
          places.push_back(place_of(*closure));
        } else {
          legs.push_back(from);
        }
      }
    }
    return places;
  }

  const Network& network_;
  const Reversals& plan_;
  PlaceNames names_;
  Junctions junctions_;
  std::map<std::pair<NodeId, std::int64_t>, const RoadBlock*> at_;
};

}  // namespace

std::vector<BarrierWords> words_for(const std::vector<RoadBlock>& barriers, const Network& network,
                                    const Reversals& plan) {
  if (barriers.empty()) return {};
  const BarrierNamer namer(barriers, network, plan);
  std::vector<BarrierWords> words;
  words.reserve(barriers.size());
  for (const RoadBlock& barrier : barriers) words.push_back(namer.words_of(barrier));
  return words;
}

}  // namespace contraflow::io
