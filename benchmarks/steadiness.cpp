// How far a saved plan's 90% time moves with things that should not matter.
//   steadiness PLAN.gpkg    prints one line for doing nothing, and one for the plan
// A line has the time, the search's packet, and then the times for seeds 2 to 6, one more vehicle, shuffled
// roads and nodes, every road split in two, the search's packets, and single vehicles.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "base/random.hpp"
#include "import/gis/gdal_session.hpp"
#include "model/plan.hpp"
#include "simulate/replications.hpp"
#include "store/saved_network.hpp"

namespace {

using namespace contraflow;

struct Case {
  Scenario scenario;
  Plan plan;
};

Case with_one_more_vehicle(Case one) {
  Nodes& nodes = one.scenario.network.nodes;
  ++std::max_element(nodes.begin(), nodes.end(), [](const Node& a, const Node& b) {
      return a.evacuees < b.evacuees;
    })->evacuees;
  return one;
}

template <typename Key>
IdVector<Key, Key> random_order(std::size_t count, Random& random) {
  IdVector<Key, Key> order;
  for (Key id; id < count; ++id) order.push_back(id);
  for (std::size_t i = count; i > 1; --i) std::swap(order[i - 1], order[random.below(i)]);
  return order;
}

Case shuffled(const Case& one) {
  const Network& old = one.scenario.network;
  Random random(1);
  const auto node_at = random_order<NodeId>(old.nodes.size(), random);
  const auto road_at = random_order<RoadId>(old.roads.size(), random);
  Case other{one.scenario, {one.plan.reversals}};
  Network& network = other.scenario.network;
  for (NodeId id; id < old.nodes.size(); ++id) network.nodes[node_at[id]] = old.nodes[id];
  for (RoadId id; id < old.roads.size(); ++id) {
    Road& road = network.roads[road_at[id]] = old.roads[id];
    road.from = node_at[road.from];
    road.to = node_at[road.to];
    other.plan.reversals[road_at[id]] = one.plan.reversals[id];
  }
  for (BannedTurn& ban : network.banned_turns) {
    for (Leg* leg : {&ban.from, &ban.to}) leg->road = road_at[leg->road];
  }
  Measure control{MeasureKind::divert};
  for (const Leg leg : one.plan.diversions) control.legs.push_back({road_at[leg.road], leg.forward});
  for (const NodeId node : one.plan.officers) control.officers.push_back(node_at[node]);
  other.plan = with(other.plan, control);
  return other;
}

Case split(Case one) {
  Network& network = one.scenario.network;
  const std::size_t count = network.roads.size();
  for (RoadId id; id < count; ++id) {
    const RoadId second(network.roads.size());
    network.nodes.emplace_back();
    split_road(network, id, NodeId(network.nodes.size() - 1), 0.5);
    // Both halves run straight on through the new node.
    network.roads[second].bearings[0] = network.roads[id].bearings[0];
    network.roads[id].bearings[1] = std::fmod(network.roads[id].bearings[0] + M_PI, 2 * M_PI);
    one.plan.reversals.push_back(Direction(one.plan.reversals[id]));
    std::replace(one.plan.diversions.begin(), one.plan.diversions.end(), Leg{id, false}, Leg{second, false});
  }
  return one;
}

void print_times(const Case& one) {
  const Workers workers(0);
  const auto reported = [&](const Case& some, std::uint64_t seed = 1) {
    MethodOptions method;
    method.seed = seed;
    const simulation::Replications drivers(some.scenario, method);
    return drivers
        .middle(*drivers.streets_of(some.plan.reversals), some.plan, simulation::kAsGiven, workers, {})
        .score.min_90;
  };
  const simulation::Replications drivers(one.scenario, {});
  const auto streets = drivers.streets_of(one.plan.reversals);
  const auto mean_in_packets_of = [&](double packet) {
    const auto unchanged = drivers.streets_of(no_reversals(one.scenario.network));
    const simulation::PacketSources homes(*unchanged, usual_ways(*unchanged), packet);
    std::array<double, 4> times{};
    workers.for_each(times.size(), [&](std::size_t draw) {
      times.at(draw) =
          simulation::score({*streets, one.plan, homes}, drivers.trial(simulation::kAsGiven, draw)).min_90;
    });
    return std::accumulate(times.begin(), times.end(), 0.0) / times.size();
  };
  const double packet = drivers.coarse_homes().packet();
  std::vector<double> line{reported(one), packet};
  for (std::uint64_t seed = 2; seed <= 6; ++seed) line.push_back(reported(one, seed));
  line.insert(line.end(), {reported(with_one_more_vehicle(one)), reported(shuffled(one)),
                           reported(split(one)), mean_in_packets_of(packet), mean_in_packets_of(1)});
  fmt::print("{:.2f}\n", fmt::join(line, " "));
}

}  // namespace

int main(int count, char** words) try {
  if (count != 2) throw std::runtime_error("Usage: steadiness PLAN.gpkg");
  const io::GdalSession gdal;
  Remarks remarks;
  io::SavedNetwork saved = io::read_saved_network(io::VectorFile(words[1]), {}, remarks);
  saved.map.finish();
  print_times({saved.map.scenario, {no_reversals(saved.map.scenario.network)}});
  print_times({saved.map.scenario, saved.plan.value()});
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
