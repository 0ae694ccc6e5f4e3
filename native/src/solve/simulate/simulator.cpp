// A queue model, driven by events. Each leg is a first-in, first-out queue with a travel time, a capacity and
// limited room. The first in a queue moves on once its junction lets it and the next leg has room; until then
// it blocks all behind it. Room that comes free goes to those who wait in proportion to their capacities.
//
// Invariant: a place that holds a packet either has one event to come, or is blocked. A blocked place is
// looked at again whenever a leg that it may take gains room, and whenever roads open or close.
#include "solve/simulate/simulator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/invariant.hpp"
#include "base/ledger.hpp"
#include "solve/simulate/agenda.hpp"
#include "solve/simulate/junction_flow.hpp"
#include "solve/simulate/logbook.hpp"
#include "solve/simulate/wayfinding.hpp"

namespace contraflow::simulation {
namespace {

/// A short leg has room for what it carries in its own time and this much more, or it would throttle the
/// flow.
constexpr double kRoomBeyondDriveS = 2;

/// News of a delay that has faded to less than this is forgotten.
constexpr double kNoDelayS = 0.01;

/// Less than this is rounding.
constexpr double kNoVehicles = 1e-6;

/// The informed stop hearing news once packets have made this many times the moves of their usual ways. They
/// could otherwise chase each other for ever.
constexpr std::size_t kMostDetours = 20;

class Simulator {
 public:
  Simulator(const Streets& streets, const Directions& directions, const Trial& trial)
      : streets_(streets),
        graph_(streets.graph),
        trial_(trial),
        guide_(streets, directions),
        room_at_(room_at_exits(streets.network())),
        at_first_(usual_ways(streets)),
        usual_(at_first_),
        informed_(usual_),
        gathering_(streets, at_first_, guide_, trial.packet),
        packets_(packets_of(graph_.scenario(), gathering_, trial)),
        junctions_(streets, trial),
        log_(streets, trial, packets_.size()),
        queues_(count_places(streets)),
        walk_of_(streets.legs.size()),
        finish_(graph_.movements.size()),
        events_(queues_.size()) {
    for (LegId leg; leg < streets.legs.size(); ++leg) {
      const Streets::Street& street = streets.legs[leg];
      Queue& queue = queues_[leg];
      queue.free_s = street.drive_s + junctions_.red_wait_s(leg);
      queue.room = std::max(
          {street.room, street.per_s * (queue.free_s + kRoomBeyondDriveS), trial.packet + kNoVehicles});
    }
  }

  Simulation run(const Monitor& monitor) && {
    for (std::uint32_t index = 0; index < packets_.size(); ++index) start(index);
    auto change = streets_.changes_s.begin();
    for (double tick_s = trial_.refresh_s; waiting_ > 0;) {
      const double change_s = change != streets_.changes_s.end() ? *change : kNoSecond;
      while (events_.next_s() < std::min(tick_s, change_s)) {
        now_s_ = std::max(now_s_, events_.next_s());
        try_to_move(events_.take());
        share_out_room();
      }
      if (waiting_ == 0) break;
      monitor.check();
      now_s_ = std::min(tick_s, change_s);
      if (now_s_ == change_s) {
        ++change;
        hear_of_changes();
      } else {
        hear_of_jams();
        forget_the_quiet();
        const bool turned = turn_rings();
        ensure(turned || !events_.empty() || change_s < kNoSecond || waiting_ == 0,
               "traffic that stands still is a ring");
        const double next_s = turned ? now_s_ : std::min(events_.next_s(), change_s);
        tick_s = std::max(now_s_ + trial_.refresh_s, next_s);
      }
    }
    // Summing up takes memory too, and would otherwise be the peak of a region's run.
    queues_ = decltype(queues_)();
    packets_ = decltype(packets_)();
    finish_ = decltype(finish_)();
    Simulation done = std::move(log_).close();
    if (done.left_behind == 0) done.min_100 = std::max(done.min_100, stragglers_s_ / 60);
    done.turns = junctions_.turns();
    gathering_.share_out(done);
    Ledger::count(Step::move, done.moves);
    return done;
  }

 private:
  struct Queue {
    std::uint32_t first = Packet::kNone;
    std::uint32_t last = Packet::kNone;
    LegId waits_for = kNoWay;  ///< It is set only while the place is blocked.
    bool was_blocked = false;
    bool in_ring = false;  ///< It has been, so it is watched for the next.
    bool busy = false;     ///< It is in the list of those.
    double delay_s = 0;    ///< As the informed last heard.
    double vehicles = 0;
    double room = 0;
    double free_s = 0;
    double next_start_s = 0;
    double next_exit_s = 0;
    double last_took_s = 0;
    double served = 0;       ///< The virtual clock by which its room is shared.
    double home_finish = 0;  ///< On that clock, the turn of the homes at its start.
  };

  bool is_leg(Place place) const { return place < streets_.legs.size(); }
  NodeId node_of(Place place) const {
    return is_leg(place) ? graph_.end_of(LegId(place)) : NodeId(place - streets_.legs.size());
  }
  bool is_blocked(Place place) const { return queues_[place].waits_for != kNoWay; }
  bool is_full(LegId leg) const { return queues_[leg].vehicles >= queues_[leg].room; }
  bool is_shut(LegId leg) const {
    return streets_.legs[leg].closed != 0 && streets_.entry_of(leg).share_at(now_s_) == 0;
  }

  void start(std::uint32_t index) {
    Packet& packet = packets_[index];
    const Node& node = streets_.network().nodes[packet.home];
    if (node.exit) {
      packet.margin_s = 60 * node.hazard_min - packet.start_s;
      return log_.end(index, packet, packet.vehicles, packet.home);
    }
    ++waiting_;
    moves_left_ += kMostDetours * (1 + usual_.hops(home_at(streets_, packet.home)));
    join(home_at(streets_, packet.home), index);
  }

  // Choosing.

  LegId choose(Place place, Packet& packet) {
    if (packet.follows) {
      if (const Guide::Branch* const branch = branch_at(place)) return branch->to;
      // At an exit, the directions have nothing to say. Anywhere else they have failed this driver for good.
      packet.follows = false;
    }
    return (packet.informed ? informed_ : usual_).next(place);
  }

  /// Of the branches that have room, or else of all that are open, the one that is furthest behind its share.
  Guide::Branch* branch_at(Place place) {
    Guide::Branch* best = nullptr;
    std::pair<bool, double> least;
    for (Guide::Branch& branch : guide_.at(place)) {
      const bool stays = branch.to == kStayHere;
      if (stays ? room_at_[node_of(place)] <= 0 : is_shut(branch.to)) continue;
      const std::pair rank(!stays && is_full(branch.to), branch.sent / branch.share);
      if (best != nullptr && rank >= least) continue;
      best = &branch;
      least = rank;
    }
    return best;
  }

  /// Whether the first at a blocked place would take this leg, now that it has room.
  bool would_take(Place place, LegId leg) {
    if (queues_[place].waits_for == leg) return true;
    if (!is_blocked(place) || !packets_[queues_[place].first].follows) return false;
    const Span<Guide::Branch> branches = guide_.at(place);
    return std::any_of(branches.begin(), branches.end(),
                       [&](const Guide::Branch& branch) { return branch.to == leg; });
  }

  // Moving.

  void try_to_move(Place place) {
    Queue& queue = queues_[place];
    queue.waits_for = kNoWay;
    if (is_leg(place) && streets_.legs[place].closed != 0) {
      const double open_s = streets_.surface_of(LegId(place)).open_from(now_s_);
      if (open_s == kNoSecond) return give_up(place);
      if (open_s > now_s_) return events_.add(open_s, place);
    }
    if (packets_[queue.first].tail_s == kNoSecond) return give_up(place);
    const LegId next = choose(place, packets_[queue.first]);
    if (next == kNoWay) return give_up(place);
    if (next == kStayHere) return arrive(place);
    if (!is_full(next) && !is_shut(next)) return move(place, next);
    queue.waits_for = next;
    queue.was_blocked = true;
    if (queue.in_ring) turn_ring_at(place);
  }

  void join(Place place, std::uint32_t index) {
    Queue& queue = queues_[place];
    packets_[index].behind = Packet::kNone;
    queue.vehicles += packets_[index].vehicles;
    if (queue.first != Packet::kNone) {
      queue.last = packets_[queue.last].behind = index;
      return;
    }
    queue.first = queue.last = index;
    if (!std::exchange(queue.busy, true)) busy_.push_back(place);
    call_first(place);
  }

  void call_first(Place place) {
    const Queue& queue = queues_[place];
    events_.add(std::max({now_s_, packets_[queue.first].ready_s, queue.next_exit_s}), place);
  }

  /// Takes the first packet off a place, by a junction that passes its vehicles at these headways.
  std::uint32_t take_first(Place place, JunctionFlow::Headways headways = {}) {
    Queue& queue = queues_[place];
    const std::uint32_t index = queue.first;
    Packet& packet = packets_[index];
    packet.tail_s = std::max(packet.tail_s, now_s_ + packet.vehicles * headways.actual);
    if (is_leg(place)) {
      const LegId leg(place);
      const Streets::Street& street = streets_.legs[leg];
      const bool was_full = is_full(leg);
      const double share = street.closed == 0 ? 1 : streets_.surface_of(leg).share_at(now_s_);
      const double own_s = share > 0 ? 1 / (street.per_s * share) : 0;
      // A packet that was held up may make up for one headway, or every merge would waste some of its time.
      const double takes_s = packet.vehicles * std::max(own_s, headways.actual);
      queue.next_exit_s = std::max(queue.next_exit_s + takes_s, now_s_);
      queue.last_took_s = now_s_ - packet.entered_s;
      packet.margin_s = std::min(packet.margin_s, street.hazard_s - std::min(packet.tail_s, kLatestS));
      log_.leave(
          packet, leg,
          {now_s_, queue.free_s, queue.vehicles, packet.vehicles * headways.unaided, queue.was_blocked});
      if (was_full) freed_.push_back(leg);
    } else {
      packet.margin_s = gathering_.at(packet.home).hazard_s - now_s_;
    }
    queue.waits_for = kNoWay;
    queue.was_blocked = false;
    queue.first = packet.behind;
    queue.vehicles = queue.first == Packet::kNone ? 0 : queue.vehicles - packet.vehicles;
    if (queue.first != Packet::kNone) call_first(place);
    return index;
  }

  void count_at_fork(Place place, LegId to, double vehicles) {
    for (Guide::Branch& branch : guide_.at(place)) branch.sent += branch.to == to ? vehicles : 0;
  }

  void move(Place place, LegId next) {
    Packet& packet = packets_[queues_[place].first];
    if (packet.follows) count_at_fork(place, next, packet.vehicles);
    const std::uint32_t index = take_first(
        place, is_leg(place)
                   ? junctions_.pass(graph_.turn_between(LegId(place), next).value(), packet.vehicles, now_s_)
                   : JunctionFlow::Headways());
    // Its capacity holds within the leg, so that a packet waits for the one before it there, and blocks
    // nobody.
    const Streets::Street& street = streets_.legs[next];
    Queue& queue = queues_[next];
    double start_s = std::max(now_s_, queue.next_start_s);
    queue.next_start_s = start_s + packet.vehicles / street.per_s;
    if (street.closed != 0) {
      queue.next_start_s = streets_.entry_of(next).done_at(start_s, packet.vehicles / street.per_s);
      start_s = queue.next_start_s == kNoSecond ? now_s_ : streets_.entry_of(next).open_from(start_s);
    }
    packet.entered_s = now_s_;
    packet.ready_s = start_s + queue.free_s;
    packet.tail_s = std::max(packet.tail_s, queue.next_start_s) + queue.free_s;
    log_.enter(index, next, packet.vehicles, now_s_);
    moves_left_ -= moves_left_ > 0 ? 1 : 0;
    join(next, index);
  }

  void arrive(Place place) {
    const NodeId exit = node_of(place);
    const std::uint32_t index = queues_[place].first;
    Packet& packet = packets_[index];
    const double fit = packet.vehicles <= room_at_[exit] + kNoVehicles ? packet.vehicles : room_at_[exit];
    if (packet.follows) count_at_fork(place, kStayHere, fit);
    room_at_[exit] -= fit;
    if (fit == packet.vehicles) {
      take_first(place);
      --waiting_;
    } else {
      packet.tail_s = std::max(packet.tail_s, now_s_);
      packet.vehicles -= fit;
      queues_[place].vehicles -= fit;
      freed_.emplace_back(place);
      call_first(place);
    }
    log_.end(index, packet, fit, exit);
    if (room_at_[exit] > kNoVehicles) return;
    room_at_[exit] = 0;
    hear_of_changes();
  }

  /// Those who have no way left pull over, and block nobody. The hazard reaches them if it reaches the place.
  void give_up(Place place) {
    const std::uint32_t index = take_first(place);
    Packet& packet = packets_[index];
    const double hazard_s =
        is_leg(place) ? streets_.legs[place].hazard_s : gathering_.at(packet.home).hazard_s;
    if (hazard_s < kNoSecond) packet.margin_s = -kNoSecond;
    packet.tail_s = now_s_;
    if (packet.vehicles == 0 && at_first_.seconds(place) < kNoSecond)
      stragglers_s_ = std::max(stragglers_s_, now_s_ + at_first_.seconds(place));
    log_.end(index, packet, packet.vehicles, std::nullopt);
    --waiting_;
  }

  /// Start-time fair queuing: each way into a leg has a tag on that leg's clock, and the earliest goes next.
  void share_out_room() {
    while (!freed_.empty()) {
      const LegId leg = freed_.back();
      Queue& ahead = queues_[leg];
      const NodeId node = graph_.start_of(leg);
      double* tag = nullptr;
      Place next = home_at(streets_, node);
      if (!is_full(leg) && !is_shut(leg)) {
        if (would_take(next, leg)) tag = &ahead.home_finish;
        for (const auto& [in, turn] : streets_.feeders_of(leg)) {
          if (!would_take(in, leg)) continue;
          double& own = finish_[turn];
          if (tag != nullptr && *tag <= own) continue;
          tag = &own;
          next = in;
        }
      }
      if (tag == nullptr) {
        freed_.pop_back();
        continue;
      }
      if (is_leg(next) && streets_.surface_of(LegId(next)).share_at(now_s_) == 0) {
        wake(next);
        continue;
      }
      ahead.served = std::max(ahead.served, *tag);
      const double cost =
          packets_[queues_[next].first].vehicles / (is_leg(next) ? streets_.legs[next].per_s : kHomesPerS);
      *tag = std::max(*tag, ahead.served - cost) + cost;
      move(next, leg);
    }
  }

  void wake(Place place) {
    queues_[place].waits_for = kNoWay;
    events_.add(now_s_, place);
  }

  // Gridlock. Drivers who choose differently can fill a ring of legs, each waiting for the next. Real drivers
  // would all inch forward at once, and so do these.

  void turn_ring_at(Place start) {
    ring_.clear();
    for (Place place = start; queues_[place].in_ring && is_blocked(place) && ring_.size() <= longest_ring_;) {
      const LegId next = queues_[place].waits_for;
      if (is_shut(next)) return;
      ring_.emplace_back(place, next);
      place = next;
      if (place != start) continue;
      for (const auto& [from, to] : ring_) move(from, to);
      return;
    }
  }

  bool turn_rings() {
    bool any = false;
    const std::size_t earlier_walks = walks_;
    // Turning a ring can make more places busy.
    for (Place place : std::vector<Place>(busy_)) {
      if (!is_leg(place)) continue;
      ++walks_;
      for (; is_blocked(place) && walk_of_[place] <= earlier_walks; place = queues_[place].waits_for)
        walk_of_[place] = walks_;
      if (walk_of_[place] != walks_) continue;
      std::size_t length = 0;
      for (Place member = place; length == 0 || member != place; member = queues_[member].waits_for, ++length)
        queues_[member].in_ring = true;
      longest_ring_ = std::max(longest_ring_, length);
      turn_ring_at(place);
      any = any || !is_blocked(place);
    }
    share_out_room();
    return any;
  }

  // News.

  void hear_of_changes() {
    usual_.search(now_s_, room_at_);
    if (trial_.informed > 0) informed_.search(now_s_, room_at_);
    for (const Place place : busy_) {
      if (is_blocked(place)) wake(place);
    }
  }

  /// A leg is thought to take as long as it last did, or as its queue must, and old news fades by half.
  void hear_of_jams() {
    if (trial_.informed == 0 || moves_left_ == 0) return;
    bool news = false;
    for (const Place place : busy_) {
      if (!is_leg(place)) continue;
      const LegId leg(place);
      Queue& queue = queues_[leg];
      double delay_s = 0;
      if (queue.first != Packet::kNone) {
        const double takes_s = std::max({queue.last_took_s, now_s_ - packets_[queue.first].entered_s,
                                         (queue.vehicles - trial_.packet) / streets_.legs[leg].per_s});
        delay_s = std::max(0.0, takes_s - queue.free_s);
      }
      delay_s = (queue.delay_s + delay_s) / 2;
      news = news || std::abs(delay_s - queue.delay_s) > 1;
      queue.delay_s = delay_s < kNoDelayS ? 0 : delay_s;
      informed_.set_delay(leg, queue.delay_s);
    }
    if (!news) return;
    informed_.search(now_s_, room_at_);
    for (const Place place : busy_) {
      if (!is_blocked(place)) continue;
      const Packet& packet = packets_[queues_[place].first];
      if (packet.informed && !packet.follows && informed_.next(place) != queues_[place].waits_for)
        wake(place);
    }
  }

  void forget_the_quiet() {
    const auto quiet = [&](Place place) {
      Queue& queue = queues_[place];
      queue.busy = queue.first != Packet::kNone || queue.delay_s > 0;
      return !queue.busy;
    };
    busy_.erase(std::remove_if(busy_.begin(), busy_.end(), quiet), busy_.end());
  }

  /// Later than any evacuation, but finite.
  static constexpr double kLatestS = 1e300;

  const Streets& streets_;
  const TurnGraph& graph_;
  const Trial& trial_;
  Guide guide_;
  IdVector<NodeId, double> room_at_;
  const QuickestWays at_first_;
  QuickestWays usual_;
  QuickestWays informed_;
  const Gathering gathering_;
  std::vector<Packet> packets_;
  JunctionFlow junctions_;
  Logbook log_;
  std::vector<Queue> queues_;
  std::vector<Place> busy_;  ///< Every place with a packet, or with news of a delay.
  std::vector<std::size_t> walk_of_;
  std::size_t walks_ = 0;
  IdVector<TurnId, double> finish_;
  Agenda events_;
  std::vector<LegId> freed_;
  std::vector<std::pair<Place, LegId>> ring_;
  std::size_t longest_ring_ = 0;
  std::size_t waiting_ = 0;  ///< The packets that are still at home or on the road.
  std::size_t moves_left_ = 0;
  double now_s_ = 0;
  double stragglers_s_ =
      0;  ///< When those would have been out who found that the packets had just filled the shelters.
};

}  // namespace

Simulation simulate(const Streets& streets, const Directions& directions, const Trial& trial,
                    const Monitor& monitor) {
  return Simulator(streets, directions, trial).run(monitor);
}

}  // namespace contraflow::simulation
