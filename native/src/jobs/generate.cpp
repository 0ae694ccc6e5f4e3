// The tables are written here, not by io::as_gmns(), whose road map and line geometry would take several
// times the memory.
#include "contraflow/generate.hpp"

#include <fmt/format.h>

#include "base/message.hpp"
#include "base/monitor.hpp"
#include "base/text.hpp"
#include "import/tables/output_file.hpp"
#include "jobs/synthetic_network.hpp"
#include "model/network.hpp"

namespace contraflow {
namespace {

using io::SyntheticNetwork;

constexpr double kMostNodes = 1e6;
constexpr std::size_t kMostBytesALink = 64;
constexpr std::size_t kRoadsBetweenReports = 10'000;

std::uint32_t within(const Message& option, std::int64_t value, double least, double most) {
  if (static_cast<double>(value) < least || static_cast<double>(value) > most) {
    throw InputError(
        say("{} is {}, but must lie between {} and {}.", option, value, grouped(least), grouped(most)));
  }
  return static_cast<std::uint32_t>(value);
}

std::string node_table(const SyntheticNetwork& network) {
  std::string text = "node_id,x_coord,y_coord,evacuees,exit\n";
  std::size_t id = 0;
  for (const SyntheticNetwork::Node& node : network.nodes)
    text += fmt::format("{},{},{},{},{:d}\n", ++id, node.x_m, node.y_m, node.evacuees, node.shelter);
  return text;
}

std::string link_table(const SyntheticNetwork& network, const Monitor& monitor) {
  std::string text =
      "link_id,from_node_id,to_node_id,directed,length,lanes,capacity,facility_type,travel_time_s\n";
  text.reserve(text.size() + 2 * network.roads.size() * kMostBytesALink);
  for (std::size_t i = 0; i < network.roads.size(); ++i) {
    if (i % kRoadsBetweenReports == 0)
      monitor.report(static_cast<double>(i) / static_cast<double>(network.roads.size()));
    const SyntheticNetwork::Road& road = network.roads[i];
    const auto add = [&](std::size_t id, std::uint32_t from, std::uint32_t to, SyntheticNetwork::Way way) {
      text += fmt::format("{},{},{},true,{},{},{},{},{}\n", id, from + 1, to + 1, road.length_m, way.lanes,
                          way.lane_capacity_vph, road.motorway ? "motorway" : "primary", 60 * road.minutes);
    };
    add(2 * i + 1, road.from, road.to, road.ab);
    add(2 * i + 2, road.to, road.from, road.ba);
  }
  return text;
}

NetworkSummary summary_of(const SyntheticNetwork& network, std::size_t evacuees) {
  NetworkSummary summary;
  summary.nodes = network.nodes.size();
  summary.roads = network.roads.size();
  for (const SyntheticNetwork::Road& road : network.roads) summary.road_km += road.length_m;
  summary.road_km /= 1000;
  std::size_t towns = 0;
  std::size_t shelters = 0;
  for (const SyntheticNetwork::Node& node : network.nodes) {
    towns += node.evacuees > 0 ? 1 : 0;
    shelters += node.shelter ? 1 : 0;
  }
  summary.text =
      fmt::format("A synthetic network of {} and {}, with {} in {} and {}.\n", counted(summary.nodes, "node"),
                  counted(summary.roads, "two-way road"), counted(evacuees, "vehicle"),
                  counted(towns, "town"), counted(shelters, "shelter"));
  return summary;
}

}  // namespace

NetworkSummary generate(const GenerateOptions& options, const Progress& progress) {
  const std::uint32_t nodes =
      within(option_named("nodes"), options.nodes, io::kFewestSyntheticNodes, kMostNodes);
  const std::uint32_t evacuees = within(option_named("evacuees"), options.evacuees, 1, kMaxVehicles);
  const io::OutputFolder output(options.output, options.overwrite, {});
  const Monitor monitor = Monitor(progress).part("Generating the network", 0, 1);
  const SyntheticNetwork network = io::synthetic_network(nodes, evacuees, options.seed);

  io::Files files;
  // With no reference system, nobody can take it for a real place.
  files["config.csv"] = fmt::format("dataset_name,long_length,speed,crs\nsynthetic-{}-{}-{},meter,kph,\n",
                                    nodes, evacuees, options.seed);
  files["node.csv"] = node_table(network);
  files["link.csv"] = link_table(network, monitor);
  // Empty, so that none from an export into the same folder is read with this network.
  files["road_closure.csv"] = "road_id,factor,start_min,end_min\n";
  files["departure_curve.csv"] = "minute,percent\n";
  monitor.report(1);
  output.write(files);
  return summary_of(network, evacuees);
}

}  // namespace contraflow
