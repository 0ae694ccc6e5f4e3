#include "model/schedule.hpp"

#include <algorithm>
#include <charconv>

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

}  // namespace contraflow
