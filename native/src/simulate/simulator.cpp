// A queue model, driven by events. Each leg is a first-in, first-out queue with a travel time, a capacity and
// limited room. The first in a queue moves on once its junction lets it and the next leg has room; until then
// it blocks all behind it. Room that comes free goes to those who wait in proportion to their capacities.
//
// Invariant: a place that holds a packet either has one event to come, or is blocked. A blocked place is
// looked at again whenever a leg that it may take gains room, and whenever roads open or close.
//
// The events of one second come in any order. Each keeps its exact time, so no travel time or capacity is
// rounded.
#include "simulate/simulator.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

#include "base/invariant.hpp"
#include "base/work.hpp"
#include "model/departures.hpp"
#include "simulate/event_queue.hpp"
#include "simulate/junction_flow.hpp"
#include "simulate/recording.hpp"

namespace contraflow::simulation {
namespace {

/// A short leg has room for what it carries in its own time and this much more, or it would throttle the
/// flow.
constexpr double kRoomBeyondDriveS = 2;

/// News of a delay that has faded to less than this is forgotten.
constexpr double kNoDelayS = 0.5;

/// Less than this is rounding.
constexpr double kNoVehicles = 1e-6;

/// The informed stop hearing news once packets have made this many times the moves of their usual ways. They
/// could otherwise chase each other for ever.
constexpr std::size_t kMostDetours = 20;

/// A driver who reroutes accepts a way that is this much longer, rather than wait for a full road.
constexpr double kWayRoundS = 180;

class Simulator {
 public:
  Simulator(const SimulationInput& setting, const Trial& trial, Recorder* log)
      : streets_(setting.streets),
        graph_(streets_.graph),
        trial_(trial),
        diversions_(setting.plan.diversions),
        packet_(setting.homes.packet()),
        log_(log),
        room_at_(room_at_exits(streets_.network())),
        usual_(usual_ways(streets_)),
        diverted_(usual_),
        informed_(usual_),
        drivers_(draw_drivers(graph_.scenario(), setting.homes, trial)),
        junctions_(streets_, setting.plan.officers, packet_, log != nullptr),
        scorer_(total_evacuees(streets_.network()) + total_stranded(streets_.network()), packets_.size(),
                trial.goal),
        queues_(count_places(streets_)),
        extras_(streets_.legs.size()),
        hazard_at_home_s_(streets_.network().nodes.size()),
        curve_s_(60 * minute_when_ready(simulated_departures(graph_.scenario()), 1)) {
    for (NodeId node; node < room_at_.size(); ++node) {
      std::uint16_t arm = 0;
      for (const LegId leg : graph_.arms_of(node)) {
        queues_[leg].arm = arm++;
        queues_[leg].streams = junctions_.first_stream_of(leg);
      }
    }
    for (const PacketSources::Group& group : setting.homes.groups())
      hazard_at_home_s_[group.node] = group.hazard_s;
    if (streets_.setup_s == 0)
      set_up();
    else
      measure_legs();
  }

  Score run(const Score* rival, const Monitor& monitor) && {
    for (std::uint32_t index = 0; index < packets_.size(); ++index) start(index);
    auto change = streets_.changes_s.begin();
    const double refresh_s = std::ceil(trial_.refresh_s);
    bool can_win = true;
    for (double tick_s = refresh_s; can_win;) {
      const double setup_s = is_set_up_ ? kNoSecond : std::ceil(streets_.setup_s);
      const double change_s = change != streets_.changes_s.end() ? *change : kNoSecond;
      const double until_s = std::min({tick_s, setup_s, change_s});
      events_.run_until(until_s, [&](Place place, double second) {
        now_s_ = std::max(second, due_s(place));
        try_to_move(place);
        if (!freed_.empty()) share_out_room();
      });
      if (waiting_ == 0) break;
      monitor.check();
      now_s_ = until_s;
      can_win = rival == nullptr || scorer_.best_possible(now_s_).beats(*rival);
      if (until_s == setup_s) {
        set_up();
        wake_the_blocked();
      } else if (until_s == change_s) {
        ++change;
        hear_of_changes();
      } else {
        survey();
        const bool turned = turn_rings();
        const double next_s = turned ? until_s : std::min(events_.next_s(), change_s);
        ensure(next_s < kNoSecond, "traffic that stands still is a ring");
        tick_s = std::max(until_s + std::max(refresh_s, std::ceil(trial_.refresh_growth * until_s)), next_s);
      }
    }
    if (can_win && (has_filled_ || !streets_.changes_s.empty())) drive_stragglers_again();
    WorkCounter::count(Step::move, moves_);
    Score score = can_win ? std::move(scorer_).close() : scorer_.best_possible(now_s_);
    score.moves = moves_;
    score.searched = usual_.searched() + diverted_.searched() + informed_.searched();
    return score;
  }

 private:
  /// What every move needs of a place.
  struct alignas(64) Queue {
    std::uint32_t first = Packet::kNone;
    std::uint32_t last = Packet::kNone;
    LegId waits_for = kNoWay;  ///< It is set only while the place is blocked.
    Place link = kNoPlace;     ///< The next that waits for the same leg, or else for the same second.
    Place waiting = kNoPlace;  ///< The first that waits for this leg.
    StreamId streams;          ///< The first of those at its end.
    std::uint16_t arm = 0;     ///< Its number among the arms at its start.
    bool busy = false;         ///< It is in the list of those.
    bool changes = false;      ///< It closes, narrows or is barred, or the hazard reaches it.
    float room = 0;
    float free_s = 0;
    float headway_s = 0;
    double vehicles = 0;
    double next_start_s = 0;
    double next_exit_s = 0;
  };

  /// What only a leg that is queued needs.
  struct Extras {
    double delay_s = 0;      ///< As the informed last heard.
    double served = 0;       ///< The virtual clock by which its room is shared.
    double home_finish = 0;  ///< On that clock, the turn of the homes at its start.
    std::size_t walk = 0;    ///< The last search for rings that came by.
    bool barred = false;
    bool in_ring = false;  ///< It has been, so it is watched for the next.
  };

  bool is_leg(Place place) const { return place < legs_; }
  NodeId node_of(Place place) const {
    return is_leg(place) ? graph_.end_of(LegId(place)) : NodeId(place - legs_);
  }
  double due_s(Place place) const {
    return std::max<double>(queues_[place].next_exit_s, packets_[queues_[place].first].ready_s);
  }
  bool is_blocked(Place place) const { return queues_[place].waits_for != kNoWay; }
  bool is_full(LegId leg) const { return queues_[leg].vehicles >= queues_[leg].room; }
  bool is_barred(LegId leg) const { return queues_[leg].changes && extras_[leg].barred; }
  bool is_shut(LegId leg) const {
    return queues_[leg].changes && (extras_[leg].barred || streets_.entry_of(leg).share_at(now_s_) == 0);
  }

  void measure_legs() {
    for (LegId leg; leg < legs_; ++leg) {
      const Streets::Street& street = streets_.legs[leg];
      if (street.per_s == 0) continue;
      Queue& queue = queues_[leg];
      queue.changes = street.closed != 0 || street.hazard_s < kNoSecond;
      queue.free_s = street.drive_s + junctions_.red_wait_s(leg);
      queue.headway_s = 1 / street.per_s;
      // Where the data cuts a street into pieces, only the last has any slack, or each cut would add room.
      const double room = street.last_before_junction == leg
                              ? std::max(street.room, street.per_s * (queue.free_s + kRoomBeyondDriveS))
                              : street.room - 0.5;
      // A packet gets in while there is any room, and so overfills a leg by half of itself on average. Unless
      // that is taken off, large packets seem to have more room to queue in, and every time is too short.
      queue.room =
          std::max((is_set_up_ ? room : room * street.lanes_at_first / street.lanes) - (packet_ - 1) / 2,
                   street.per_s * queue.free_s + kNoVehicles);
    }
  }

  void set_up() {
    is_set_up_ = true;
    junctions_.set_up(now_s_);
    measure_legs();
    for (const Leg leg : diversions_) {
      queues_[id_of(leg)].changes = extras_[id_of(leg)].barred = true;
      diverted_.bar(id_of(leg));
      informed_.bar(id_of(leg));
    }
    if (!diversions_.empty()) hear_of_changes();
  }

  void start(std::uint32_t index) {
    const Packet& packet = packets_[index];
    const NodeId home = drivers_.origins[index].home;
    if (const Node& node = streets_.network().nodes[home]; node.exit) {
      drivers_.origins[index].margin_s = 60 * node.hazard_min - packet.tail_s;
      return end_trip(index, packet.vehicles, home);
    }
    ++waiting_;
    most_moves_ += kMostDetours * (1 + usual_.hops(home_at(streets_, home)));
    join(home_at(streets_, home), index);
  }

  void end_trip(std::uint32_t index, double vehicles, std::optional<NodeId> exit) {
    const Packet& packet = packets_[index];
    const Origin& origin = drivers_.origins[index];
    add(index,
        {origin.home, exit, vehicles, origin.start_s / 60.0, packet.tail_s / 60.0, origin.margin_s / 60.0});
    if (!origin.is_last || !exit || curve_s_ == 0) return;
    const double order_s =
        trial_.follow > 0 ? 60 * streets_.network().nodes[origin.home].start_min : drivers_.first_order_s;
    stragglers_.emplace_back(order_s + curve_s_, index, *exit);
    if (streets_.changes_s.empty()) drive_straggler(order_s + curve_s_, index, *exit);
  }

  /// Packets only sample a departure curve. So a trip of no vehicles stands for the very last of a home to be
  /// ready.
  void drive_straggler(double start_s, std::uint32_t index, NodeId exit) {
    const Packet& packet = packets_[index];
    const NodeId home = drivers_.origins[index].home;
    const double end_s = (packet.diverted ? diverted_ : usual_).arrival_s(home_at(streets_, home), start_s);
    if (end_s > packet.tail_s && end_s < kNoSecond) add(index, {home, exit, 0, start_s / 60, end_s / 60});
  }

  /// By the time that they are ready, roads may have closed and shelters filled.
  void drive_stragglers_again() {
    std::sort(stragglers_.begin(), stragglers_.end());
    double searched_s = -1;
    for (const auto& [start_s, index, exit] : stragglers_) {
      if (std::exchange(searched_s, start_s) != start_s) search_usual_ways(start_s);
      drive_straggler(start_s, index, exit);
    }
  }

  void add(std::uint32_t index, const Trip& trip) {
    scorer_.add(trip, now_s_);
    if (log_ != nullptr) log_->end(index, trip);
  }

  // Choosing.

  bool reroutes(const Packet& packet) const { return now_s_ > packet.impatient_s; }

  LegId choose(Place place, const Packet& packet) const {
    // Both are read before it is known which is needed, so that the waits for memory overlap.
    const RouteTree& patient = packet.diverted ? diverted_ : usual_;
    const std::array both{patient.next_at_node(place), informed_.next_at_node(place)};
    const LegId next = both[reroutes(packet) ? 1 : 0];
    return RouteTree::faces_away(place, next) ? (reroutes(packet) ? informed_ : patient).next(place) : next;
  }

  /// A driver who reroutes, and finds their road full, takes another that has room, if its next junction is
  /// nearer to an exit.
  LegId way_round(Place place, LegId full) const {
    const std::vector<LegId>& arms = graph_.arms_of(graph_.start_of(full));
    const double here_s = informed_.seconds(place);
    double best_s = here_s + kWayRoundS;
    LegId best = full;
    for (const LegId out : arms) {
      if (is_full(out) || out == opposite_of(LegId(place))) continue;
      const LegId last = streets_.legs[out].last_before_junction;
      if (informed_.at_least_s(last) >= here_s || informed_.seconds(last) >= here_s) continue;
      const double seconds = informed_.cost_s(out) + informed_.seconds(out);
      if (seconds >= best_s || is_shut(out) || (is_leg(place) && !graph_.turn_between(LegId(place), out)))
        continue;
      best_s = seconds;
      best = out;
    }
    return best;
  }

  StreamId stream_between(LegId in, LegId out) const {
    return StreamId(queues_[in].streams + queues_[out].arm);
  }

  // Moving.

  void try_to_move(Place place) {
    Queue& queue = queues_[place];
    Packet& packet = packets_[queue.first];
    if (queue.changes) {
      const double open_s = streets_.surface_of(LegId(place)).open_from(now_s_);
      if (open_s == kNoSecond || packet.tail_s == kNoSecond) return give_up(place);
      if (open_s > now_s_) return events_.add(queue.next_exit_s = open_s, place);
    }
    LegId next = choose(place, packet);
    if (next < legs_ && is_barred(next)) {
      packet.diverted = true;
      next = choose(place, packet);
    }
    if (next >= legs_) return next == kNoWay ? give_up(place) : arrive(place);
    if (is_full(next) && reroutes(packet)) next = way_round(place, next);
    if (!is_full(next) && !is_shut(next)) return move(place, next);
    queue.waits_for = next;
    queue.link = std::exchange(queues_[next].waiting, place);
    if (log_ != nullptr) log_->block(place);
    if (longest_ring_ > 0 && is_leg(place)) turn_ring_at(place);
  }

  void stop_waiting(Place place) {
    Place* link = &queues_[std::exchange(queues_[place].waits_for, kNoWay)].waiting;
    while (*link != place) link = &queues_[*link].link;
    *link = queues_[place].link;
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

  void call_first(Place place) { events_.add(std::max(now_s_, due_s(place)), place); }

  /// Takes the first packet off a place, to go on by that leg or else to leave the roads.
  std::uint32_t take_first(Place place, LegId next = kNoWay) {
    Queue& queue = queues_[place];
    const std::uint32_t index = queue.first;
    Packet& packet = packets_[index];
    if (is_leg(place)) {
      const LegId leg(place);
      const double junction_s =
          next == kNoWay ? 0 : junctions_.pass(stream_between(leg, next), leg, next, packet.vehicles, now_s_);
      packet.tail_s = std::max<double>(packet.tail_s, now_s_ + junction_s);
      double own_s = packet.vehicles * queue.headway_s;
      if (queue.changes) {
        const double share = streets_.surface_of(leg).share_at(now_s_);
        own_s = share > 0 ? own_s / share : 0;
        float& margin_s = drivers_.origins[index].margin_s;
        margin_s =
            std::min<double>(margin_s, streets_.legs[leg].hazard_s - std::min(packet.tail_s, kLatestS));
      }
      // A packet that was held up may make up for one headway, or every merge would waste some of its time.
      queue.next_exit_s = std::max(queue.next_exit_s + std::max(own_s, junction_s), now_s_);
      if (log_ != nullptr) record_passage(packet, leg, next, own_s, junction_s);
      if (queue.waiting != kNoPlace) freed_.push_back(leg);
    } else {
      packet.tail_s = std::max<double>(packet.tail_s, now_s_);
      drivers_.origins[index].margin_s = hazard_at_home_s_[node_of(place)] - now_s_;
    }
    queue.first = packet.behind;
    queue.vehicles = queue.first == Packet::kNone ? 0 : queue.vehicles - packet.vehicles;
    if (queue.first != Packet::kNone) call_first(place);
    return index;
  }

  void record_passage(const Packet& packet, LegId leg, LegId next, double own_s, double junction_s) {
    const double otherwise_s =
        next == kNoWay ? 0 : packet.vehicles * junctions_.otherwise_s(stream_between(leg, next));
    log_->leave(packet, leg,
                {now_s_, queues_[leg].free_s, queues_[leg].vehicles, std::max(own_s, junction_s),
                 std::max(own_s, otherwise_s)});
    if (next != kNoWay) log_->turn(graph_.turn_between(leg, next).value(), packet.vehicles, now_s_);
  }

  void move(Place place, LegId next) {
    Packet& packet = packets_[queues_[place].first];
    const std::uint32_t index = take_first(place, next);
    // Its capacity holds within the leg, so that a packet waits for the one before it there, and blocks
    // nobody.
    Queue& queue = queues_[next];
    double start_s = std::max(now_s_, queue.next_start_s);
    queue.next_start_s = start_s + packet.vehicles * queue.headway_s;
    if (queue.changes) {
      queue.next_start_s = streets_.entry_of(next).done_at(start_s, packet.vehicles * queue.headway_s);
      start_s = queue.next_start_s == kNoSecond ? now_s_ : streets_.entry_of(next).open_from(start_s);
    }
    packet.entered_s = now_s_;
    packet.ready_s = start_s + queue.free_s;
    packet.tail_s = std::max<double>(packet.tail_s, queue.next_start_s) + queue.free_s;
    packet.impatient_s += queue.free_s;
    if (log_ != nullptr) log_->enter(index, next, packet.vehicles, now_s_);
    ++moves_;
    join(next, index);
  }

  void arrive(Place place) {
    const NodeId exit = node_of(place);
    const std::uint32_t index = queues_[place].first;
    Packet& packet = packets_[index];
    const double fit = packet.vehicles <= room_at_[exit] + kNoVehicles ? packet.vehicles : room_at_[exit];
    room_at_[exit] -= fit;
    if (fit == packet.vehicles) {
      take_first(place);
      --waiting_;
    } else {
      packet.tail_s = std::max<double>(packet.tail_s, now_s_);
      packet.vehicles -= fit;
      queues_[place].vehicles -= fit;
      freed_.emplace_back(place);
      call_first(place);
    }
    end_trip(index, fit, exit);
    if (room_at_[exit] > kNoVehicles) return;
    room_at_[exit] = 0;
    has_filled_ = true;
    hear_of_changes();
  }

  /// Those who have no way left pull over, and block nobody. The hazard reaches them if it reaches the place.
  void give_up(Place place) {
    const std::uint32_t index = take_first(place);
    Packet& packet = packets_[index];
    const double hazard_s = is_leg(place) ? streets_.legs[place].hazard_s : hazard_at_home_s_[node_of(place)];
    if (hazard_s < kNoSecond) drivers_.origins[index].margin_s = -kNoSecond;
    packet.tail_s = now_s_;
    end_trip(index, packet.vehicles, std::nullopt);
    --waiting_;
  }

  /// Moves a place that was blocked.
  void release(Place place) {
    const LegId next = queues_[place].waits_for;
    stop_waiting(place);
    now_s_ = std::max(now_s_, due_s(place));
    move(place, next);
  }

  /// Start-time fair queuing: each way into a leg has a tag on that leg's clock, and the earliest goes next.
  void share_out_room() {
    while (!freed_.empty()) {
      const LegId leg = freed_.back();
      Place next = queues_[leg].waiting;
      if (next == kNoPlace || is_full(leg) || is_shut(leg)) {
        freed_.pop_back();
        continue;
      }
      Extras& ahead = extras_[leg];
      const auto tag_of = [&](Place place) {
        return is_leg(place) ? &finish_[stream_between(LegId(place), leg)] : &ahead.home_finish;
      };
      for (Place other = queues_[next].link; other != kNoPlace; other = queues_[other].link) {
        if (*tag_of(other) <= *tag_of(next)) next = other;
      }
      const Queue& queue = queues_[next];
      if (queue.changes && streets_.surface_of(LegId(next)).share_at(std::max(now_s_, due_s(next))) == 0) {
        wake(next);
        continue;
      }
      double& tag = *tag_of(next);
      ahead.served = std::max(ahead.served, tag);
      const double cost = packets_[queue.first].vehicles * (is_leg(next) ? queue.headway_s : 1 / kHomesPerS);
      tag = std::max(tag, ahead.served - cost) + cost;
      release(next);
    }
  }

  void wake(Place place) {
    stop_waiting(place);
    call_first(place);
  }

  void wake_the_blocked() {
    for (const Place place : busy_) {
      if (is_blocked(place)) wake(place);
    }
  }

  // Gridlock. Drivers who choose differently can fill a ring of legs, each waiting for the next. Real drivers
  // would all inch forward at once, and so do these.

  void turn_ring_at(Place start) {
    ring_.clear();
    for (Place place = start; extras_[place].in_ring && is_blocked(place) && ring_.size() <= longest_ring_;) {
      const LegId next = queues_[place].waits_for;
      if (is_shut(next)) return;
      ring_.push_back(place);
      place = next;
      if (place != start) continue;
      for (const Place member : ring_) release(member);
      return;
    }
  }

  bool turn_rings() {
    bool any = false;
    const std::size_t earlier_walks = walks_;
    for (Place place : blocked_) {
      if (!is_leg(place) || !is_blocked(place)) continue;
      ++walks_;
      for (; is_blocked(place) && extras_[place].walk <= earlier_walks; place = queues_[place].waits_for)
        extras_[place].walk = walks_;
      if (extras_[place].walk != walks_) continue;
      std::size_t length = 0;
      for (Place member = place; length == 0 || member != place; member = queues_[member].waits_for, ++length)
        extras_[member].in_ring = true;
      longest_ring_ = std::max(longest_ring_, length);
      turn_ring_at(place);
      any = any || !is_blocked(place);
    }
    share_out_room();
    return any;
  }

  // News.

  bool anyone_reroutes() const { return trial_.informed > 0 || trial_.patience_min < kNoMinute; }

  void search_usual_ways(double second) {
    usual_.search(second, room_at_);
    if (!diversions_.empty()) diverted_.search(second, room_at_);
  }

  void hear_of_changes() {
    search_usual_ways(now_s_);
    if (anyone_reroutes()) informed_.search(now_s_, room_at_);
    wake_the_blocked();
  }

  /// A leg is thought to take as long as its first packet has so far, or as its queue must, and old news
  /// fades by half. Returns whether that is news.
  bool measure_delay(LegId leg) {
    const Queue& queue = queues_[leg];
    double delay_s = 0;
    if (queue.first != Packet::kNone) {
      const double takes_s =
          std::max(now_s_ - packets_[queue.first].entered_s, (queue.vehicles - packet_) * queue.headway_s);
      delay_s = std::max(0.0, takes_s - queue.free_s);
    }
    double& heard_s = extras_[leg].delay_s;
    if (delay_s + heard_s == 0) return false;
    delay_s = (heard_s + delay_s) / 2;
    const bool news = std::abs(delay_s - heard_s) > 1;
    heard_s = delay_s < kNoDelayS ? 0 : delay_s;
    if (!extras_[leg].barred) informed_.set_delay(leg, heard_s);
    return news;
  }

  /// Lists the blocked places, forgets the quiet ones, and tells those who reroute of the jams.
  void survey() {
    const bool listening = anyone_reroutes() && moves_ <= most_moves_;
    bool news = false;
    blocked_.clear();
    const auto is_quiet = [&](Place place) {
      Queue& queue = queues_[place];
      if (listening && is_leg(place)) news = measure_delay(LegId(place)) || news;
      if (is_blocked(place)) blocked_.push_back(place);
      queue.busy = queue.first != Packet::kNone || (is_leg(place) && extras_[place].delay_s > 0);
      return !queue.busy;
    };
    busy_.erase(std::remove_if(busy_.begin(), busy_.end(), is_quiet), busy_.end());
    if (!listening) return;
    if (news) informed_.search(now_s_, room_at_);
    for (const Place place : blocked_) {
      if (reroutes(packets_[queues_[place].first]) && informed_.next(place) != queues_[place].waits_for)
        wake(place);
    }
  }

  /// Later than any evacuation, but finite.
  static constexpr float kLatestS = 1e30F;

  const Streets& streets_;
  const TurnGraph& graph_;
  const Trial& trial_;
  const std::vector<Leg>& diversions_;
  const std::uint32_t legs_ = streets_.legs.size();
  const double packet_;
  Recorder* const log_;  ///< Null unless the run is recorded.
  IdVector<NodeId, double> room_at_;
  RouteTree usual_;
  RouteTree diverted_;
  RouteTree informed_;
  Drivers drivers_;
  std::vector<Packet>& packets_ = drivers_.packets;
  JunctionFlow junctions_;
  Scorer scorer_;
  std::vector<Queue> queues_;
  std::vector<Extras> extras_;
  IdVector<NodeId, double> hazard_at_home_s_;
  const double curve_s_;        ///< From a home's order until its very last vehicle is ready.
  std::vector<Place> busy_;     ///< Every place with a packet, or with news of a delay.
  std::vector<Place> blocked_;  ///< At the last survey.
  std::size_t walks_ = 0;
  IdVector<StreamId, double> finish_ = IdVector<StreamId, double>(junctions_.count_streams());
  EventQueue<Queue> events_{queues_};
  std::vector<LegId> freed_;
  std::vector<Place> ring_;
  std::size_t longest_ring_ = 0;
  std::size_t waiting_ = 0;  ///< The packets that are still at home or on the road.
  std::size_t moves_ = 0;
  std::size_t most_moves_ = 0;
  double now_s_ = 0;
  bool is_set_up_ = false;
  bool has_filled_ = false;                                            ///< Some shelter has.
  std::vector<std::tuple<double, std::uint32_t, NodeId>> stragglers_;  ///< Start, last packet and its exit.
};

}  // namespace

Score score(const SimulationInput& setting, const Trial& trial, const Monitor& monitor) {
  return Simulator(setting, trial, nullptr).run(nullptr, monitor);
}

Score race(const SimulationInput& setting, const Trial& trial, const Score& rival, const Monitor& monitor) {
  return Simulator(setting, trial, nullptr).run(&rival, monitor);
}

Simulation record(const SimulationInput& setting, const Trial& trial, const Monitor& monitor) {
  Recorder log(setting.streets, trial, setting.homes.packet());
  const Score score = Simulator(setting, trial, &log).run(nullptr, monitor);
  Simulation run = std::move(log).close(score);
  setting.homes.share_out(setting.streets.graph, run);
  return run;
}

}  // namespace contraflow::simulation
