// How fast a junction lets each stream through. Phases and gaps are not played out one by one. Every few
// minutes, a busy intersection gives each of its streams the capacity that the formulas give against the
// traffic that it has had lately.
#pragma once

#include <vector>

#include "model/simulation.hpp"
#include "simulate/streets.hpp"

namespace contraflow::simulation {

/// Each leg has one stream for each arm at its end, and they follow each other.
using StreamId = Id<struct StreamTag>;

class JunctionFlow {
 public:
  /// What each vehicle needs of its turn.
  struct Stream {
    float headway_s = 0;         ///< The time that it takes of its whole approach.
    float counted = 0;           ///< The vehicles since the intersection was last timed.
    float limit = 0;             ///< With so many, it is time to look at the intersection again.
    std::uint32_t movement = 0;  ///< From 1, once anyone has taken it.
  };

  /// With `compares`, it also works out otherwise_s().
  JunctionFlow(const Streets& streets, const std::vector<NodeId>& officers, double packet, bool compares);

  /// The officers take their posts, and the reversed lanes open.
  void set_up(double now_s);

  /// The mean wait for green at the end of a leg, where there is a signal or an officer.
  double red_wait_s(LegId leg) const;

  std::size_t count_streams() const { return streams_.size(); }
  StreamId first_stream_of(LegId in) const { return first_stream_[in]; }

  /// Counts vehicles that take a turn, and returns the seconds that they take of its approach.
  double pass(StreamId id, LegId in, LegId out, double vehicles, double now_s) {
    Stream& stream = streams_[id];
    if (stream.counted >= stream.limit) look_again(id, in, out, now_s);
    stream.counted += static_cast<float>(vehicles);
    return vehicles * stream.headway_s;
  }

  /// Of a stream that has been passed: its headway with an officer if there is none, or without the one who
  /// is there.
  double otherwise_s(StreamId id) const { return movements_[streams_[id].movement].otherwise_s; }

 private:
  /// A turn that has been taken, with all that its timing needs in one place.
  struct Movement {
    StreamId stream;
    TurnId turn;
    std::uint32_t next = 0;  ///< Of the same intersection, or 0.
    LegId in;
    NodeId node;
    RightOfWay::Rule rule = RightOfWay::Rule::free;
    RightOfWay::Approach approach;
    RightOfWay::Conflicts conflicts;
    std::uint64_t bit = 0;  ///< In the masks of its node.
    LaneGroup lanes;
    double lanes_ahead = 1;
    double vph = 0;
    double lane_s = 0;  ///< The time that each vehicle takes of one lane.
    double headway_s = 0;
    double otherwise_s = 0;
  };

  /// An intersection is timed again once a window has gone by and one of its streams has been at work for
  /// half as long, so a quiet one seldom is. The window starts short, and grows.
  struct Clock {
    double timed_s = 0;
    double window_s = 0;  ///< 0 until it is first timed. Until then each stream has the junction to itself.
    std::uint32_t first = 0;
    bool staffed = false;
  };

  using Loads = Span<Movement* const>;

  /// The movements of one leg, while their intersection is being timed.
  struct Approach {
    Loads loads;
    double green_needed = 0;  ///< As a share of the time.
  };

  void look_again(StreamId id, LegId in, LegId out, double now_s);
  void add_movement(StreamId id, TurnId turn, Clock& clock);
  void count_lanes(Movement& movement) const;
  void retime(Clock& clock, double now_s);
  void time_loads(const Clock& clock);
  static double busiest_lane_s(Loads loads, bool uneven);
  static void share_lanes(Loads loads, bool uneven);

  // Each gives vehicles an hour, for one lane.
  double unaided_vph(const Movement& own) const;
  double officer_vph(const Movement& own) const;

  const Streets& streets_;
  const TurnGraph& graph_;
  const RightOfWay& rights_;
  double memory_s_;  ///< How much the traffic before the last window counts for.
  bool compares_;
  bool is_set_up_ = false;
  std::vector<Clock> clocks_;
  PerLeg<StreamId> first_stream_;
  IdVector<StreamId, Stream> streams_;
  std::vector<Movement> movements_;
  std::vector<Movement*> loads_;
  std::vector<Approach> approaches_;
};

}  // namespace contraflow::simulation
