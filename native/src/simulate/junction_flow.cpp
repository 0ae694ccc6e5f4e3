#include "simulate/junction_flow.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "simulate/junction_capacity.hpp"

namespace contraflow::simulation {
namespace {

using Rule = RightOfWay::Rule;

constexpr double kFirstWindowS = 60;
constexpr double kLastWindowS = 240;

/// Older traffic counts for a minute, or for as long as that many packets take through a busy lane.
constexpr double kLeastMemoryS = 60;
constexpr double kMemoryPackets = 4;

/// No stream has less, so that the streams of an idle approach still have shares of it.
constexpr double kIdleVph = 1e-3;

}  // namespace

JunctionFlow::JunctionFlow(const Streets& streets, const std::vector<NodeId>& officers, double packet,
                           bool compares)
    : streets_(streets),
      graph_(streets.graph),
      rights_(streets.right_of_way),
      memory_s_(std::max(kLeastMemoryS, kMemoryPackets * packet * 3600 / kSaturationVph)),
      compares_(compares),
      clocks_(rights_.intersections.size()),
      movements_(1) {
  std::size_t streams = 0;
  for (LegId leg; leg < streets.legs.size(); ++leg) {
    first_stream_.emplace_back(streams);
    if (graph_.turns_from(leg).size() > 0) streams += graph_.arms_of(graph_.end_of(leg)).size();
  }
  streams_.resize(streams);
  for (const NodeId node : officers) {
    if (rights_.place_of[node] != RightOfWay::kNoPlace) clocks_[rights_.place_of[node]].staffed = true;
  }
}

void JunctionFlow::set_up(double now_s) {
  is_set_up_ = true;
  for (std::size_t i = 1; i < movements_.size(); ++i) count_lanes(movements_[i]);
  for (Clock& clock : clocks_) {
    if (clock.window_s > 0) retime(clock, now_s);
  }
}

// An officer is no better than a signal here either.
double JunctionFlow::red_wait_s(LegId leg) const {
  const NodeId node = graph_.end_of(leg);
  const RightOfWay::Approach& approach = rights_.approaches[leg];
  if (approach.phase < 0 || approach.inner ||
      (rights_.rules[node] != Rule::signal && !(is_set_up_ && clocks_[rights_.place_of[node]].staffed)))
    return 0;
  const double red_s = kSignalCycleS - rights_.intersection_at(node)->green_s[approach.phase];
  return red_s * red_s / (2 * kSignalCycleS);
}

void JunctionFlow::look_again(StreamId id, LegId in, LegId out, double now_s) {
  Stream& stream = streams_[id];
  const NodeId node = graph_.end_of(in);
  if (rights_.rules[node] == Rule::free) {
    stream.limit = kNoSecond;
    return;
  }
  Clock& clock = clocks_[rights_.place_of[node]];
  if (stream.movement != 0) {
    const double early_s = clock.timed_s + std::max(kFirstWindowS, clock.window_s) - now_s;
    if (early_s <= 0) return retime(clock, now_s);
    stream.limit = stream.counted + static_cast<float>(early_s / stream.headway_s);
    return;
  }
  if (clock.first == 0) clock.timed_s = now_s;
  add_movement(id, graph_.turn_between(in, out).value(), clock);
  if (clock.window_s > 0 || clock.staffed) return retime(clock, now_s);
  loads_ = {&movements_.back()};
  time_loads(clock);
}

// They are kept in the order of their turns, and so those of one approach together.
void JunctionFlow::add_movement(StreamId id, TurnId turn, Clock& clock) {
  const std::uint32_t number = streams_[id].movement = movements_.size();
  const LegId in = graph_.movements[turn].in;
  const NodeId node = graph_.end_of(in);
  movements_.push_back({id,
                        turn,
                        0,
                        in,
                        node,
                        rights_.rules[node],
                        rights_.approaches[in],
                        rights_.conflicts[turn],
                        std::uint64_t{1} << (turn - graph_.turns_at(node).first),
                        {},
                        1,
                        kIdleVph});
  count_lanes(movements_.back());
  std::uint32_t* link = &clock.first;
  while (*link != 0 && movements_[*link].turn < turn) link = &movements_[*link].next;
  movements_.back().next = std::exchange(*link, number);
}

void JunctionFlow::count_lanes(Movement& movement) const {
  const Streets::Street& ahead = streets_.legs[graph_.movements[movement.turn].out];
  movement.lanes_ahead = is_set_up_ ? ahead.lanes : ahead.lanes_at_first;
  LaneGroup& lanes = movement.lanes = streets_.lane_groups[movement.turn];
  if (const Streets::Street& own = streets_.legs[movement.in];
      !is_set_up_ && own.lanes_at_first < own.lanes) {
    lanes.last = std::min(lanes.last, static_cast<float>(own.lanes_at_first));
    lanes.first = std::min(lanes.first, lanes.last - 1);
  }
}

void JunctionFlow::retime(Clock& clock, double now_s) {
  const double memory_s = clock.window_s > 0 ? memory_s_ : 0;
  const double per_hour = 3600 / std::max(memory_s_, memory_s + now_s - clock.timed_s);
  loads_.clear();
  for (std::uint32_t number = clock.first; number != 0; number = movements_[number].next) {
    Movement& movement = movements_[number];
    const double counted = std::exchange(streams_[movement.stream].counted, 0);
    movement.vph = std::max(kIdleVph, (movement.vph * memory_s / 3600 + counted) * per_hour);
    loads_.push_back(&movement);
  }
  // A new stream starts the windows again, since nothing is known of its traffic.
  const double elapsed_s = now_s - std::exchange(clock.timed_s, now_s);
  clock.window_s =
      std::clamp(2 * std::min(clock.window_s, elapsed_s), kFirstWindowS, std::max(kLastWindowS, memory_s_));
  time_loads(clock);
}

// The seconds of an hour for which the most loaded lanes of an approach are at work. Those are the lanes of
// one stream, or a range of lanes that several share.
double JunctionFlow::busiest_lane_s(Loads loads, bool uneven) {
  const auto useful = [&](double lanes) { return uneven ? lanes * lane_use(lanes) : lanes; };
  double most_s = 0;
  for (const Movement* first : loads) {
    most_s = std::max(
        most_s, first->vph * first->lane_s / useful(std::min(first->lanes.width(), first->lanes_ahead)));
    if (loads.size() == 1) break;
    for (const Movement* last : loads) {
      const LaneGroup range{first->lanes.first, last->lanes.last};
      double work_s = 0;
      for (const Movement* load : loads) {
        if (load->lanes.first >= range.first && load->lanes.last <= range.last)
          work_s += load->vph * load->lane_s;
      }
      if (work_s > 0) most_s = std::max(most_s, work_s / useful(range.width()));
    }
  }
  return most_s;
}

// An approach is one queue, which moves as fast as its busiest lanes let it.
void JunctionFlow::share_lanes(Loads loads, bool uneven) {
  if (std::all_of(loads.begin(), loads.end(), [](const Movement* load) { return load->lanes.last == 1; })) {
    for (Movement* load : loads) load->headway_s = load->lane_s;
    return;
  }
  double work_s = 0;
  for (const Movement* load : loads) work_s += load->vph * load->lane_s;
  const double share = busiest_lane_s(loads, uneven) / work_s;
  for (Movement* load : loads) load->headway_s = load->lane_s * share;
}

void JunctionFlow::time_loads(const Clock& clock) {
  approaches_.clear();
  for (Movement* const& load : loads_) {
    if (approaches_.empty() || approaches_.back().loads.first[0]->in != load->in)
      approaches_.push_back({{&load, &load}});
    ++approaches_.back().loads.last;
  }
  const double hour_s = 3600 / graph_.scenario().capacity_factor;
  for (Movement* load : loads_) load->lane_s = hour_s / unaided_vph(*load);
  for (const Approach& approach : approaches_)
    share_lanes(approach.loads, (*approach.loads.first)->rule == Rule::signal);
  for (Movement* load : loads_) load->otherwise_s = load->headway_s;
  const bool directed = clock.staffed && is_set_up_;
  if (directed || compares_) {
    for (Movement* load : loads_) load->lane_s = hour_s / saturation_vph(load->conflicts.side);
    for (Approach& approach : approaches_)
      approach.green_needed = busiest_lane_s(approach.loads, true) / 3600;
    for (Movement* load : loads_) load->lane_s = hour_s / officer_vph(*load);
    for (const Approach& approach : approaches_) share_lanes(approach.loads, true);
    for (Movement* load : loads_) {
      if (!directed) std::swap(load->headway_s, load->otherwise_s);
    }
  }
  for (const Movement* load : loads_) {
    Stream& stream = streams_[load->stream];
    stream.headway_s = static_cast<float>(load->headway_s);
    stream.limit = static_cast<float>(std::max(kFirstWindowS, clock.window_s) / 2 / stream.headway_s);
  }
}

double JunctionFlow::unaided_vph(const Movement& own) const {
  const RightOfWay::Approach& approach = own.approach;
  const RightOfWay::Conflicts& conflicts = own.conflicts;
  double against = 0;
  for (const Movement* other : loads_)
    against += other->vph *
               static_cast<double>((other->node == own.node ? conflicts.gives_way_to & other->bit : 0) != 0);
  switch (own.rule) {
    case Rule::signal:
      if (approach.phase < 0 || (approach.inner && conflicts.side == RightOfWay::Side::straight))
        return kMostOfALaneVph;
      return signal_vph(conflicts.side,
                        rights_.intersection_at(own.node)->green_s[approach.phase] / kSignalCycleS, against);
    case Rule::roundabout:
      return approach.minor ? roundabout_vph(own.lanes.width(), own.lanes_ahead, against) : kMostOfALaneVph;
    case Rule::mini_roundabout:
      return roundabout_vph(1, 1, against) / std::min(own.lanes.width(), own.lanes_ahead);
    case Rule::all_way_stop:
      break;
    default:
      return priority_vph(approach, conflicts.side, against);
  }
  double present = 0;
  for (const Approach& other : approaches_) {
    const Movement& first = **other.loads.first;
    if (first.node != own.node || first.in == own.in) continue;
    double vph = 0;
    for (const Movement* each : other.loads) vph += each->vph;
    present += presence_at_a_stop(vph / streets_.legs[first.in].lanes / graph_.scenario().capacity_factor);
  }
  return all_way_stop_vph(present);
}

// A stream gets the green that the others do not need, and an equal share at least.
double JunctionFlow::officer_vph(const Movement& own) const {
  const RightOfWay::Approach& approach = own.approach;
  const RightOfWay::Conflicts& conflicts = own.conflicts;
  if (approach.phase < 0 || (approach.inner && conflicts.side == RightOfWay::Side::straight))
    return kMostOfALaneVph;
  // No more than four axes lie 45 degrees apart.
  std::array<double, 4> needed{};
  const auto meets = [&](const Movement* other) {
    return other->node == own.node && (conflicts.meets & other->bit) != 0;
  };
  for (const Approach& other : approaches_) {
    const LegId in = (*other.loads.first)->in;
    const RightOfWay::Approach& theirs = rights_.approaches[in];
    if (in == own.in || theirs.inner ||
        (theirs.phase == approach.phase && std::none_of(other.loads.begin(), other.loads.end(), meets)))
      continue;
    double& most = needed.at(std::min<std::size_t>(theirs.phase, needed.size() - 1));
    most = std::max(most, other.green_needed);
  }
  double others = 0;
  double taken = 0;
  for (const double share : needed) {
    others += std::min(1.0, share * kSaturationVph / kTrickleVph);
    taken += share;
  }
  const double usable = 1 - (others + std::min(1.0, others)) * kLostPerPhaseS / kOfficerCycleS;
  return saturation_vph(conflicts.side) * std::max(usable - taken, usable / (1 + others));
}

}  // namespace contraflow::simulation
