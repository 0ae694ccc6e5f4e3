// What the simulation comes to, in the sentences that lead the summary and the report.
#pragma once

#include <functional>
#include <string>

#include "contraflow/contraflow.hpp"

namespace contraflow::report {

/// Times that differ by less than this share are too close for the simulation to tell apart.
constexpr double kSameTime = 0.01;

/// Each reader has its own way to write minutes and metres.
struct Spelling {
  std::function<std::string(double)> minutes;
  std::function<std::string(double)> metres;
};

/// Who chose a plan's measures.
enum class Origin { edited, searched, searched_within_limits };

Origin origin_of(bool edited, const MethodOptions& method);

/// Simulated times are shown rounded up.
double whole_minutes(double minutes);

/// As the whole minutes before and after it differ, so that a list adds up. Empty if it was not timed.
std::string minutes_saved_by(const MeasureFigures& measure);

/// The least and the most of its three 90% times. Drivers who all reroute are not always the quickest.
std::pair<double, double> range_of(const SimulatedRun& run);

/// The summary must have a simulation.
std::string simulated_answer(const Summary& summary, const Spelling& spelling, Origin origin);

/// Says so if getting ready, and not the roads, sets the time. Else it is empty.
std::string readiness_answer(const Summary& summary, const Spelling& spelling);

/// Such as "Reverse" or "Officer at", to go before its place.
const char* verb_of(MeasureKind kind);

/// Empty unless some have no way out but into a dead end.
std::string dead_end_answer(const Summary& summary);

/// Empty without a hazard.
std::string hazard_answer(const Summary& summary, const Spelling& spelling);

/// Whether two numbers of vehicles differ by more than the simulation's chance.
bool differ_in_number(const Summary& summary, double vehicles, double others);

}  // namespace contraflow::report
