#pragma once

#include <vector>

#include "base/monitor.hpp"
#include "best_case/schedule/tolls.hpp"

namespace contraflow::solver {

/// A stream with the vehicles that it delivers in each slot.
struct TimedStream : Stream {
  Slot begin = 0;  ///< The first slot in which any could arrive.
  std::vector<float> vehicles;
};

/// One source's ways out, and how its vehicles are shared among them and over the slots.
class Choices {
 public:
  struct Choice : TimedStream {
    std::vector<Tolls::Gate> gates;
    Vertex exit;
    float detour_cost = 0;
    float least_slope = 0;
    float peak = 0;
    float total = 0;
  };

  /// The catchment must outlive its choices.
  explicit Choices(const Catchment& homes) : source(homes) {}

  /// Adds a way out unless it is there already. Its vehicles, if it has any, arrive evenly until it is due,
  /// and its gates do not hear of them.
  void add(Stream stream, Tolls& tolls);

  /// Takes one step toward the cheapest ways and slots, and gives up the ways with fewer than `least`
  /// vehicles. `filling` is scratch space.
  void improve(Tolls& tolls, float least, WaterFilling& filling);

  const Catchment& source;
  float vehicles = 0;
  Slot due = 0;     ///< When its district can be out.
  float price = 0;  ///< The cost that its last vehicle pays.
  std::vector<Choice> ways;

 private:
  void drop_ways_under(float least, Tolls& tolls);
  void price_way(const Choice& way, const Tolls& tolls, float* costs, float* slopes) const;

  std::vector<float> ready_;  ///< By the end of each slot of departure; empty if all are ready at once.
};

/// Moves vehicles to other times and other ways out until they nearly fit the roads, by as little after
/// `slots` slots as it can. `streams` are the start, at even rates.
Streams<TimedStream> balance(const RoadGraph& graph, const Rates& rates, const TravelTimes& times,
                             Streams<Stream> streams, Ticks slot_length, Slot slots, const Monitor& monitor);

}  // namespace contraflow::solver
