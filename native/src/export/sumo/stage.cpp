#include "export/sumo/stage.hpp"

#include <cpl_minixml.h>
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <set>
#include <sstream>

#include "contraflow/errors.hpp"
#include "export/sumo/network.hpp"
#include "markup/templates.hpp"
#include "platform/files.hpp"
#include "platform/process.hpp"

namespace contraflow::sumo {
namespace {

namespace fs = std::filesystem;

class ScratchFolder {
 public:
  ScratchFolder() : path_(platform::create_private_folder(fs::temp_directory_path() / "contraflow-")) {
    if (path_.empty()) {
      throw InputError(fmt::format(
          "{}: no folder can be made in it. Set TMPDIR, or on Windows TMP, to one that can be written.",
          fs::temp_directory_path().u8string()));
    }
  }
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  std::string path_of(const char* name) const { return (path_ / name).u8string(); }

  std::string write(const char* name, const Xml& root) const {
    io::OutputFile(path_of(name), false, {}).write(xml_document(root));
    return path_of(name);
  }

  std::string read(const char* name) const {
    std::ostringstream text;
    text << std::ifstream(path_ / name, std::ios::binary).rdbuf();
    return text.str();
  }

 private:
  fs::path path_;
};

/// Runs SUMO's netconvert, which works out the junctions' shapes and right of way, and returns its network.
std::string netconvert(const PlainNetwork& network, bool left_handed, const Monitor& monitor) {
  const ScratchFolder folder;
  const platform::Ending ending = platform::run_program(
      {"netconvert", "--node-files", folder.write("nodes.xml", network.nodes), "--edge-files",
       folder.write("edges.xml", network.edges), "--connection-files",
       folder.write("connections.xml", network.connections), "--tllogic-files",
       folder.write("signals.xml", network.signals), "--output-file", folder.path_of("net.xml"), "--lefthand",
       left_handed ? "true" : "false", "--no-turnarounds", "--output.street-names", "--no-warnings",
       "--xml-validation", "never"},
      folder.path_of("log"), monitor);
  if (ending == platform::Ending::not_started) {
    throw InputError(
        "The export to SUMO needs its program netconvert, which is not on the PATH. On Debian, install the "
        "package sumo.");
  }
  std::string xml = folder.read("net.xml");
  const std::size_t root = xml.find("<net ");
  if (ending == platform::Ending::failed || root == std::string::npos ||
      xml.rfind("</net>") == std::string::npos)
    throw std::runtime_error("SUMO's netconvert failed: " + folder.read("log").substr(0, 600));
  // Its opening comment holds the hour and the scratch folder, which would make equal exports differ.
  return xml.replace(0, root, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
}

/// SUMO's microscopic mode fails at a zipper merge where a lane yields to more than one other lane, or waits
/// inside the junction. Only netconvert's output shows which junctions those are.
std::set<std::string> crowded_zippers(const std::string& network) {
  const CPLXMLTreeCloser tree(CPLParseXMLString(network.c_str()));
  const CPLXMLNode* const root = CPLGetXMLNode(tree.get(), "=net");
  if (root == nullptr) throw std::runtime_error("SUMO's netconvert wrote a network that cannot be read.");
  const auto value = [](const CPLXMLNode* node, const char* name) {
    return std::string_view(CPLGetXMLValue(node, name, ""));
  };
  std::set<std::string> crowded;
  for (const CPLXMLNode* junction = root->psChild; junction != nullptr; junction = junction->psNext) {
    if (value(junction, "type") != "zipper") continue;
    for (const CPLXMLNode* request = junction->psChild; request != nullptr; request = request->psNext) {
      const std::string_view foes = value(request, "response");
      if (std::count(foes.begin(), foes.end(), '1') > 1 || value(request, "cont") == "1")
        crowded.emplace(value(junction, "id"));
    }
  }
  return crowded;
}

std::string network_of(const Stage& stage, const Monitor& monitor) {
  const bool left_handed = stage.map.scenario.drive_on_left;
  std::string network = netconvert(plain_network(stage, {}), left_handed, monitor);
  const std::set<std::string> crowded = crowded_zippers(network);
  if (!crowded.empty()) network = netconvert(plain_network(stage, crowded), left_handed, monitor);
  return network;
}

std::string destination_of(const Network& network, NodeId exit) {
  return network.nodes[exit].holds ? fmt::format("shelter{}", exit + 1) : "exits";
}

/// One zone for each home and each shelter, and one for all the exits that have no limit.
Xml zones_of(const Stage& stage, const std::vector<const Trip*>& vehicles) {
  const TurnGraph& graph = stage.graph;
  std::set<NodeId> homes;
  for (const Trip* vehicle : vehicles) homes.insert(vehicle->home);
  std::map<std::string, std::vector<Xml>> edges;
  const auto add = [&](const std::string& zone, const char* role, LegId leg) {
    if (graph.is_open(leg)) edges[zone].push_back(Xml(role, {{"id", number_of(leg_of(leg))}, {"weight", 1}}));
  };
  for (NodeId node; node < graph.network().nodes.size(); ++node) {
    for (const LegId arm : graph.arms_of(node)) {
      if (homes.count(node) > 0 && !stage.is_barred(arm))
        add(fmt::format("home{}", node + 1), "tazSource", arm);
      if (graph.network().nodes[node].exit)
        add(destination_of(graph.network(), node), "tazSink", opposite_of(arm));
    }
  }
  Xml zones("additional");
  for (auto& [zone, own] : edges) zones.add(Xml("taz", {{"id", zone}}, std::move(own)));
  return zones;
}

/// The trip of each whole vehicle, in the order of departure.
std::vector<const Trip*> vehicles_of(const Stage& stage) {
  std::vector<const Trip*> trips;
  for (const Trip& trip : stage.run.trips) {
    if (trip.exit && *trip.exit != trip.home) trips.push_back(&trip);
  }
  std::stable_sort(trips.begin(), trips.end(), [](const Trip* a, const Trip* b) {
    return std::pair(a->home, a->start_min) < std::pair(b->home, b->start_min);
  });
  std::vector<const Trip*> vehicles;
  double carried = 0.5;  // Fractions of a vehicle pass on to the next trip, so none is lost.
  for (const Trip* trip : trips) {
    const auto whole = static_cast<std::size_t>(carried + trip->vehicles);
    carried += trip->vehicles - static_cast<double>(whole);
    vehicles.insert(vehicles.end(), whole, trip);
  }
  std::stable_sort(vehicles.begin(), vehicles.end(),
                   [](const Trip* a, const Trip* b) { return a->start_min < b->start_min; });
  return vehicles;
}

/// Each runs from zone to zone. SUMO finds the routes.
Xml trips_of(const Network& network, const std::vector<const Trip*>& vehicles) {
  Xml routes("routes");
  for (const Trip* vehicle : vehicles) {
    routes.add(Xml("trip", {{"id", routes.children.size() + 1},
                            {"depart", fmt::format("{:.1f}", 60 * vehicle->start_min)},
                            {"fromTaz", fmt::format("home{}", vehicle->home + 1)},
                            {"toTaz", destination_of(network, *vehicle->exit)},
                            {"departLane", "best"},
                            {"departSpeed", "max"}}));
  }
  return routes;
}

}  // namespace

io::Files files_of(const Stage& stage, const Monitor& monitor) {
  const std::vector<const Trip*> vehicles = vehicles_of(stage);
  return {{stage.name + ".net.xml", network_of(stage, monitor)},
          {stage.name + ".taz.xml", xml_document(zones_of(stage, vehicles))},
          {stage.name + ".rou.xml", xml_document(trips_of(stage.graph.network(), vehicles))},
          {stage.name + ".sumocfg", io::fill_template("sumocfg", {{"name", stage.name}})}};
}

}  // namespace contraflow::sumo
