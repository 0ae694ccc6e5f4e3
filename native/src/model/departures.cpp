#include "model/departures.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/text.hpp"

namespace contraflow {
namespace {

/// A departure needs some length.
constexpr double kInstantMin = 1.0 / 60'000;

}  // namespace

// In percent for each quarter of an hour, second-hand from KLD's 2025 study of Berkeley: residents, workers
// and visitors, and households that wait for a commuter.
std::vector<DeparturePoint> curve_named(std::string_view name) {
  static const std::map<std::string, std::vector<double>> published{
      {"typical", {4, 12, 18, 22, 20, 14, 7, 2, 1}},
      {"workers", {22, 38, 33, 7}},
      {"commuters", {0, 0, 3, 7, 13, 17, 19, 17, 12, 7, 3, 1, 1}}};
  if (keyword(name) == "at_once") return {{0, 1}};
  const auto found = published.find(folded(name));
  if (found == published.end()) return {};
  std::vector<DeparturePoint> curve{{0, 0}};
  double percent = 0;
  for (const double more : found->second)
    curve.push_back({curve.back().minute + 15, (percent += more) / 100});
  return curve;
}

double minute_when_ready(const std::vector<DeparturePoint>& curve, double share) {
  const auto next = std::partition_point(curve.begin(), curve.end(),
                                         [&](const DeparturePoint& point) { return point.share < share; });
  if (next == curve.begin()) return 0;
  const DeparturePoint& last = *(next - 1);
  return last.minute + (next->minute - last.minute) * (share - last.share) / (next->share - last.share);
}

double minutes_to_get_ready(const Scenario& scenario, double share, double follow) {
  constexpr int kSamples = 1000;
  std::map<double, double> by_order;
  for (const Node& node : scenario.network.nodes) {
    if (node.evacuees > 0) by_order[node.start_min] += node.evacuees;
  }
  for (auto& [order_min, vehicles] : by_order) {
    const double early = (1 - follow) * vehicles;
    vehicles -= early;
    by_order.begin()->second += early;
  }
  const std::vector<DeparturePoint> curve = simulated_departures(scenario);
  std::map<double, double> by_minute;
  for (const auto& [order_min, vehicles] : by_order) {
    for (int i = 1; i <= kSamples; ++i)
      by_minute[order_min + minute_when_ready(curve, 1.0 * i / kSamples)] += vehicles / kSamples;
  }
  double to_go = (share - 1e-9) * total_evacuees(scenario.network);
  for (const auto& [minute, vehicles] : by_minute) {
    if ((to_go -= vehicles) <= 0) return minute;
  }
  return 0;
}

double ready_before(const Scenario& scenario, const Node& node, double minute) {
  minute -= node.start_min;
  if (minute <= 0) return 0;
  const std::vector<DeparturePoint>& curve = scenario.departures;
  const auto next = std::partition_point(curve.begin(), curve.end(),
                                         [&](const DeparturePoint& point) { return point.minute < minute; });
  if (next == curve.end()) return node.evacuees;
  const DeparturePoint& last = *(next - 1);
  const double part = (minute - last.minute) / (next->minute - last.minute);
  const double share = last.share + part * (next->share - last.share);
  return std::min(node.evacuees, share * (node.evacuees + node.stranded));
}

std::vector<Departure> unhindered_departures(const Scenario& scenario, const Node& node) {
  std::vector<Departure> departures;
  DeparturePoint last;
  const std::vector<DeparturePoint> at_once{{0, 1}};
  for (const DeparturePoint& point : scenario.departures.empty() ? at_once : scenario.departures) {
    const double start = node.start_min + last.minute;
    const double end = std::max(node.start_min + point.minute, start + kInstantMin);
    if (point.share > last.share)
      departures.push_back({start, end, (point.share - last.share) * node.evacuees});
    last = point;
  }
  return departures;
}

std::vector<double> turning_minutes(const Scenario& scenario) {
  std::set<double> starts;
  for (const Node& node : scenario.network.nodes) {
    if (node.evacuees > 0) starts.insert(node.start_min);
  }
  std::set<double> minutes = starts;
  for (const double start : starts) {
    for (const DeparturePoint& point : scenario.departures) {
      minutes.insert(start + point.minute);
      if (point.share >= 1) break;
    }
  }
  minutes.erase(0);
  return {minutes.begin(), minutes.end()};
}

}  // namespace contraflow
