// Times one simulation of a saved plan's unchanged roads, with a third of the drivers informed.
//   time_simulation PLAN.gpkg PACKET    prints the least seconds of several runs, the moves, and the 90% time
// With RELEASE_0_2 it compiles against that release, whose every run is recorded.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#ifdef RELEASE_0_2
#include "io/gis/gdal_session.hpp"
#include "io/planfile/saved_network.hpp"
#include "solve/simulate/simulator.hpp"
#else
#include "import/gis/gdal_session.hpp"
#include "simulate/simulator.hpp"
#include "store/saved_network.hpp"
#endif

int main(int count, char** words) try {
  using namespace contraflow;
  constexpr int kRuns = 15;
  if (count != 3) throw std::runtime_error("Usage: time_simulation PLAN.gpkg PACKET");
  const io::GdalSession gdal;
  Remarks remarks;
  io::RoadMap map = io::read_saved_network(io::VectorFile(words[1]), {}, remarks).map;
  map.finish();
  const IdVector<RoadId, Direction> unchanged(map.scenario.network.roads.size(), Direction::unchanged);
  const simulation::Streets streets(map.scenario, unchanged);
  Trial trial;
  trial.informed = MethodOptions().informed_percent / 100;
#ifdef RELEASE_0_2
  trial.packet = std::stod(words[2]);
  const auto run = [&] { return simulate(streets, {}, trial); };
#else
  trial.patience_min = MethodOptions().patience_min;
  const simulation::PacketSources homes(streets, usual_ways(streets), std::stod(words[2]));
  const Plan plan{unchanged};
  const auto run = [&] { return simulation::score({streets, plan, homes}, trial); };
#endif
  std::chrono::duration<double> least = std::chrono::hours(1);
  for (int i = 0; i < kRuns; ++i) {
    const auto start = std::chrono::steady_clock::now();
    run();
    least = std::min<std::chrono::duration<double>>(least, std::chrono::steady_clock::now() - start);
  }
  const auto result = run();
  fmt::print("{} {} {}\n", least.count(), result.moves, result.min_90);
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
