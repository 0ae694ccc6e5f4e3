#include "model/schedule.hpp"
#include <algorithm>
#include <charconv>
#include <cmath>

namespace contraflow {

namespace {

template <typename Range>
std::string numbers_of(const Range& legs) {
  constexpr std::size_t kLongestNumber = 12;
  std::string text(kLongestNumber * legs.size(), ' ');
  char* next = text.data();
  for (const Leg leg : legs) next = std::to_chars(next, next + kLongestNumber, number_of(leg)).ptr + 1;
  text.resize(text.empty() ? 0 : next - text.data() - 1);
  return text;
}

}  // namespace

std::string text_of(const std::vector<Leg>& legs) { return numbers_of(legs); }
std::string text_of(const Legs& legs) { return numbers_of(legs); }

FlowHistory history_of(const Network& network, const Schedule& schedule) {
  FlowHistory history(network.roads.size());
  for (const Route& route : schedule) {
    double vehicles = 0;
    for (const Departure& departure : route.departures) vehicles += departure.vehicles;
    for (const Leg leg : route.legs) (leg.forward ? history[leg.road].ab : history[leg.road].ba) += vehicles;
  }
  return history;
}

double last_arrival_min(const Route& route) {
  double last = 0;
  for (const Departure& departure : route.departures)
    last = std::max(last, departure.end_min + route.minutes);
  return last;
}

double last_arrival_min(const Schedule& schedule) {
  double last = 0;
  for (const Route& route : schedule) last = std::max(last, last_arrival_min(route));
  return last;
}

double vehicles_out(const Schedule& schedule, double minute) {
  double out = 0;
  for (const Route& route : schedule) {
    for (const Departure& departure : route.departures) {
      const double done =
          (minute - route.minutes - departure.start_min) / (departure.end_min - departure.start_min);
      out += departure.vehicles * std::clamp(done, 0.0, 1.0);
    }
  }
  return out;
}

double minutes_to_clear(const Schedule& schedule, double share) {
  double early = 0;
  double late = last_arrival_min(schedule);
  const double wanted = share * vehicles_out(schedule, late);
  for (int halving = 0; halving < 24; ++halving) {
    const double middle = (early + late) / 2;
    (vehicles_out(schedule, middle) < wanted ? early : late) = middle;
  }
  return late;
}

namespace {

constexpr double kSameTraffic = 0.02;
constexpr double kNoVehicles = 1e-6;

}  // namespace

double round_slice(double minutes, int slices) {
  for (const double slice : {0.25, 0.5, 1.0, 2.0, 5.0, 10.0, 15.0, 20.0, 30.0}) {
    if (slice * slices >= minutes) return slice;
  }
  return 60 * std::ceil(minutes / slices / 60);
}

std::vector<TrafficSpell> traffic_of(const Network& network, const Schedule& schedule, double slice_min) {
  // Holds the change in vehicles from each slice to the next, so that a departure costs the same however long
  // it is.
  const std::size_t width = static_cast<std::size_t>(last_arrival_min(schedule) / slice_min) + 3;
  std::vector<double> changes(2 * network.roads.size() * width);
  const auto row_of = [&](Leg leg) {
    return &changes[(2 * std::size_t{leg.road} + (leg.forward ? 0 : 1)) * width];
  };
  for (const Route& route : schedule) {
    double minutes = 0;
    for (const Leg leg : route.legs) {
      const auto change_at = [&, row = row_of(leg)](double minute, double per_slice) {
        const double slices = (minute + minutes) / slice_min;
        const auto slice = static_cast<std::size_t>(slices);
        const double late = slices - static_cast<double>(slice);
        row[slice] += per_slice * (1 - late);
        row[slice + 1] += per_slice * late;
      };
      for (const Departure& departure : route.departures) {
        const double per_slice = departure.vehicles * slice_min / (departure.end_min - departure.start_min);
        change_at(departure.start_min, per_slice);
        change_at(departure.end_min, -per_slice);
      }
      minutes += minutes_of(network, leg);
    }
  }

  std::vector<TrafficSpell> spells;
  for (RoadId road; road < network.roads.size(); ++road) {
    for (const bool forward : {true, false}) {
      double vehicles = 0;
      double spell_level = 0;
      for (std::size_t slice = 0; slice < width; ++slice) {
        vehicles += row_of({road, forward})[slice];
        const double start = static_cast<double>(slice) * slice_min;
        if (vehicles < kNoVehicles) {
          spell_level = 0;
          continue;
        }
        if (std::abs(vehicles - spell_level) > kSameTraffic * spell_level) {
          spells.push_back({{road, forward}, start, start, 0});
          spell_level = vehicles;
        }
        spells.back().end_min = start + slice_min;
        spells.back().vehicles += vehicles;
      }
    }
  }
  return spells;
}

}  // namespace contraflow
