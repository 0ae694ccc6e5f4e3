// The options of `plan`, in one table. The command line, study files, the checks of their values and the list
// of a run's input files are all made from it.
#pragma once

#include <variant>

#include "contraflow/contraflow.hpp"
#include "model/departures.hpp"

namespace contraflow {

struct Option {
  /// In the order of the command line's help.
  enum class Group { people, conditions, plan, drivers, report, reading, paper };

  /// Where a set of options keeps this one's value.
  using Slot = std::variant<bool*, std::string*, double*, std::optional<double>*, int*, std::optional<int>*,
                            std::uint64_t*, std::optional<Circle>*, std::optional<Sector>*, Method*,
                            std::map<std::string, std::string>*>;

  /// Whether its value is the path of an input.
  bool is_file() const { return std::string_view(value_name) == "FILE"; }

  const char* name;  ///< On the command line after two dashes, and as it stands in a study.
  const char* value_name;
  Group group;
  const char* help;  ///< With the default in brackets.
  Slot (*slot)(PlanOptions&);

  // The rest are set by the functions after them.
  double least = 0;
  double most = 0;              ///< 0 for no range.
  const char* needs = nullptr;  ///< Another option, without which it has no meaning.
  const char* excludes = nullptr;
  bool for_roads = false;  ///< It says how roads are read: `convert` has it too, and a study has one value.

  bool takes_never = false;  ///< That word stands for kNever.

  Option between(double low, double high) const;
  Option needing(const char* other) const;
  Option instead_of(const char* other) const;
  Option of_roads() const;
  Option or_never() const;
};

const std::vector<Option>& all_options();

/// Null if there is none of that name.
const Option* find_option(std::string_view name);

/// Gives it its default again, and so too the options that need it.
void clear_option(const Option& option, PlanOptions& options);

/// "auto", "fhfe", "sa" or "none".
const char* name_of(Method method);
std::optional<Method> method_named(std::string_view name);

/// "reverse", "divert" or "officer".
const char* name_of(MeasureKind kind);

/// The roads, and every other file that the options name.
std::vector<std::string> inputs_of(PlanOptions options);

/// Throws InputError for a value out of range, or options that contradict each other.
void check_options(PlanOptions options);

}  // namespace contraflow
