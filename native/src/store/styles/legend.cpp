#include "store/styles/legend.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "base/text.hpp"

namespace contraflow::io {

double round_step(double least) {
  if (!(least > 0)) return 1;
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

double round_minutes(double least) {
  if (least <= 10) return round_step(least);
  for (const double step : {15, 20, 30, 60, 120, 180}) {
    if (step >= least) return step;
  }
  return 60 * round_step(least / 60);
}

std::vector<Band> clearing_bands(double last_min) {
  constexpr std::array kColours{"#d3dd8a", "#8fd0b8", "#62b5d6", "#5b8fd0"};
  const double step = round_minutes(last_min / kColours.size());
  std::vector<Band> bands;
  for (const char* colour : kColours) {
    const double from = step * static_cast<double>(bands.size());
    if (!bands.empty() && from >= last_min) break;
    const double to = std::min(from + step, std::ceil(last_min));
    bands.push_back({from, from + step, fmt::format("{:g} to {:g} min", from, to), colour, 0.22});
  }
  bands.back().to = Band().to;
  bands.back().colour = kColours.back();
  return bands;
}

std::vector<Band> district_bands(double last_min) {
  constexpr std::array kColours{"#eef6e3", "#f7f0c4", "#f5d9ab", "#e8bcc6"};
  std::vector<Band> bands = clearing_bands(last_min);
  for (std::size_t i = 0; i < bands.size(); ++i)
    bands[i].colour = kColours.at(i + kColours.size() - bands.size());
  return bands;
}

std::vector<Band> margin_bands() {
  return {{-Band().to, 0, "Too late", "#e39ab8", 0},
          {0, 30, "Under 30 min", "#f3cf9a", 0},
          {30, kFarAhead, "30 min or more", "#f5f3d7", 0},
          {kFarAhead, Band().to, "Never reached", "#dcebc3", 0}};
}

std::vector<Band> load_bands(double most_vehicles) {
  const double unit = round_step(std::max(1.0, most_vehicles / 12));
  const auto between = [](double from, double to) { return grouped(from) + " to " + grouped(to); };
  return {{unit, 2 * unit, between(unit, 2 * unit), "#66707a", 0.45},
          {2 * unit, 4 * unit, between(2 * unit, 4 * unit), "#434d57", 0.75},
          {4 * unit, Band().to, grouped(4 * unit) + " or more", kInk, 1.1}};
}

}  // namespace contraflow::io
