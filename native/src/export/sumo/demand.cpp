#include "export/sumo/demand.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace contraflow::sumo {
namespace {

constexpr const char* kXmlHeader = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

std::string destination_of(const Network& network, NodeId exit) {
  return network.nodes[exit].holds ? fmt::format("shelter{}", exit + 1) : "exits";
}

std::string zones_of(const Stage& stage, const std::set<NodeId>& homes) {
  const TurnGraph& graph = stage.graph;
  std::map<std::string, std::string> edges;
  const auto add = [&](const std::string& zone, const char* role, LegId leg) {
    if (graph.is_open(leg))
      edges[zone] += fmt::format(R"(<{} id="{}" weight="1"/>)", role, number_of(leg_of(leg)));
  };
  for (NodeId node; node < graph.network().nodes.size(); ++node) {
    for (const LegId arm : graph.arms_of(node)) {
      if (homes.count(node) > 0 && !stage.is_barred(arm))
        add(fmt::format("home{}", node + 1), "tazSource", arm);
      if (graph.network().nodes[node].exit)
        add(destination_of(graph.network(), node), "tazSink", opposite_of(arm));
    }
  }
  std::string xml = kXmlHeader + std::string("<additional>\n");
  for (const auto& [zone, own] : edges) xml += fmt::format("  <taz id=\"{}\">{}</taz>\n", zone, own);
  return xml + "</additional>\n";
}

}  // namespace

Demand demand_of(const Stage& stage) {
  std::vector<const Trip*> trips;
  for (const Trip& trip : stage.run.trips) {
    if (trip.exit && *trip.exit != trip.home) trips.push_back(&trip);
  }
  std::stable_sort(trips.begin(), trips.end(), [](const Trip* a, const Trip* b) {
    return std::pair(a->home, a->start_min) < std::pair(b->home, b->start_min);
  });
  std::vector<const Trip*> vehicles;
  std::set<NodeId> homes;
  double carried = 0.5;  // Fractions of a vehicle pass on to the next trip, so none is lost.
  for (const Trip* trip : trips) {
    const auto whole = static_cast<std::size_t>(carried + trip->vehicles);
    carried += trip->vehicles - static_cast<double>(whole);
    vehicles.insert(vehicles.end(), whole, trip);
    if (whole > 0) homes.insert(trip->home);
  }
  std::stable_sort(vehicles.begin(), vehicles.end(),
                   [](const Trip* a, const Trip* b) { return a->start_min < b->start_min; });
  std::string xml = kXmlHeader + std::string("<routes>\n");
  for (std::size_t i = 0; i < vehicles.size(); ++i) {
    xml += fmt::format(
        R"(  <trip id="{}" depart="{:.1f}" fromTaz="home{}" toTaz="{}" departLane="best" departSpeed="max"/>)"
        "\n",
        i + 1, 60 * vehicles[i]->start_min, vehicles[i]->home + 1,
        destination_of(stage.graph.network(), *vehicles[i]->exit));
  }
  return {zones_of(stage, homes), xml + "</routes>\n"};
}

}  // namespace contraflow::sumo
