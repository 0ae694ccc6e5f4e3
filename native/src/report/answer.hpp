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

/// The summary must have a simulation. `searched` says that the plan is ours, and no person's.
std::string simulated_answer(const Summary& summary, const Spelling& spelling, bool searched);

/// Says so if getting ready, and not the roads, sets the time. Else it is empty.
std::string readiness_answer(const Summary& summary, const Spelling& spelling);

/// Such as "Reverse" or "Officer at", to go before its place.
const char* verb_of(MeasureKind kind);

/// Empty without a hazard.
std::string hazard_answer(const Summary& summary, const Spelling& spelling);

/// Whether two numbers of vehicles differ by more than the simulation's chance.
bool differ_in_number(const Summary& summary, double vehicles, double others);

}  // namespace contraflow::report
