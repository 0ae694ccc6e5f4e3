#include "export/sumo/stage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "export/sumo/demand.hpp"
#include "export/sumo/netconvert.hpp"
#include "export/sumo/plain_network.hpp"

namespace contraflow::sumo {
namespace {

/// It picks the mode, and leaves every figure of the simulator's models at its default. Every driver looks
/// for a quicker way each five minutes, by the speeds of the last five. One who has stood for ten is
/// teleported, so that a gridlock ends. Validation is off because it can fetch schemas from the web.
constexpr const char* kConfiguration = R"(<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <input>
    <net-file value="{0}.net.xml"/>
    <route-files value="{0}.rou.xml"/>
    <additional-files value="{0}.taz.xml"/>
  </input>
  <routing>
    <device.rerouting.probability value="1"/>
    <device.rerouting.with-taz value="true"/>
    <device.rerouting.period value="300"/>
    <device.rerouting.pre-period value="300"/>
    <device.rerouting.adaptation-interval value="30"/>
    <device.rerouting.adaptation-steps value="10"/>
  </routing>
  <processing>
    <time-to-teleport value="600"/>
  </processing>
  <mesoscopic>
    <mesosim value="true"/>
    <meso-junction-control value="true"/>
  </mesoscopic>
  <report>
    <xml-validation value="never"/>
    <xml-validation.net value="never"/>
    <xml-validation.routes value="never"/>
    <duration-log.statistics value="true"/>
    <no-step-log value="true"/>
  </report>
</configuration>
)";

std::string_view attribute(std::string_view element, const std::string& name) {
  const std::size_t at = element.find(" " + name + "=\"");
  if (at == std::string_view::npos) return {};
  element.remove_prefix(at + name.size() + 3);
  return element.substr(0, element.find('"'));
}

/// The microscopic mode quits at a zipper where a lane must mind more than one other, or waits halfway. Only
/// netconvert knows which those are.
std::set<std::string> crowded_zippers(const std::string& network) {
  std::set<std::string> crowded;
  std::string zipper;
  std::istringstream lines(network);
  for (std::string line; std::getline(lines, line);) {
    if (line.find("<junction ") != std::string::npos)
      zipper = attribute(line, "type") == "zipper" ? attribute(line, "id") : "";
    if (zipper.empty()) continue;
    const std::string_view foes = attribute(line, "response");
    if (std::count(foes.begin(), foes.end(), '1') > 1 || attribute(line, "cont") == "1")
      crowded.insert(zipper);
  }
  return crowded;
}

std::string network_of(const Stage& stage, const Monitor& monitor) {
  std::string network = netconvert(plain_network(stage, {}), monitor);
  const std::set<std::string> crowded = crowded_zippers(network);
  if (!crowded.empty()) network = netconvert(plain_network(stage, crowded), monitor);
  return network;
}

}  // namespace

io::Files files_of(const Stage& stage, const Monitor& monitor) {
  Demand demand = demand_of(stage);
  return {{stage.name + ".net.xml", network_of(stage, monitor)},
          {stage.name + ".taz.xml", std::move(demand.zones)},
          {stage.name + ".rou.xml", std::move(demand.trips)},
          {stage.name + ".sumocfg", fmt::format(kConfiguration, stage.name)}};
}

}  // namespace contraflow::sumo
