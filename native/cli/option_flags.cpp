// Makes flags of the table of options.
#include <array>
#include <charconv>

#include <fmt/format.h>

#include "base/text.hpp"
#include "commands.hpp"
#include "model/options.hpp"

namespace contraflow::cli {
namespace {

constexpr std::array<const char*, 7> kGroupTitles{"Who leaves, and where to",
                                                  "The conditions",
                                                  "The plan",
                                                  "Real drivers",
                                                  "The report",
                                                  "Reading the files (name a layer as FILE:LAYER)",
                                                  "The methods of Kim and Shekhar (2005)"};

/// Returns whether the text is just so many numbers, with commas between them.
bool read_numbers(const std::string& text, const std::vector<double*>& numbers) {
  const char* at = text.data();
  const char* const end = at + text.size();
  bool fine = true;
  for (double* number : numbers) {
    while (at != end && (*at == ' ' || *at == '+')) ++at;
    const auto [next, error] = std::from_chars(at, end, *number);
    fine = fine && error == std::errc() &&
           (number == numbers.back() ? next == end : next != end && *next == ',');
    at = next == end ? end : next + 1;
  }
  return fine;
}

// One of these for each kind of value that CLI11 cannot read by itself.

template <typename Value>
CLI::Option* add_flag(CLI::App& command, const std::string& flag, Value& value) {
  return command.add_option(flag, value);
}

CLI::Option* add_flag(CLI::App& command, const std::string& flag, bool& value) {
  return command.add_flag(flag, value);
}

CLI::Option* add_flag(CLI::App& command, const std::string& flag, std::string& value) {
  return command.add_option_function<std::string>(flag, [flag, &value](const std::string& text) {
    // A script's empty variable must not evacuate every zone in the file.
    if (text.empty() && flag == "--zone-where")
      throw InputError(flag + " is empty. Give a condition, or leave it out.");
    value = text;
  });
}

CLI::Option* add_flag(CLI::App& command, const std::string& flag, std::optional<Circle>& value) {
  return command.add_option_function<std::string>(flag, [&value](const std::string& text) {
    Circle& circle = value.emplace();
    if (!read_numbers(text, {&circle.longitude, &circle.latitude, &circle.radius_km}))
      throw InputError("--around is \"" + text + "\", but takes three numbers: --around=LON,LAT,KM.");
  });
}

CLI::Option* add_flag(CLI::App& command, const std::string& flag, std::optional<Sector>& value) {
  return command.add_option_function<std::string>(flag, [&value](const std::string& text) {
    Sector& sector = value.emplace();
    if (!read_numbers(text, {&sector.bearing, &sector.reach_km}))
      throw InputError("--sector is \"" + text + "\", but takes two numbers: --sector BEARING,KM.");
  });
}

CLI::Option* add_flag(CLI::App& command, const std::string& flag, Method& value) {
  return command.add_option_function<std::string>(flag, [&value](const std::string& name) {
    const std::optional<Method> method = method_named(name);
    if (!method) throw InputError("--method is \"" + name + "\", but must be auto, fhfe, sa or none.");
    value = *method;
  });
}

CLI::Option* add_flag(CLI::App& command, const std::string& flag, std::map<std::string, std::string>& value) {
  const auto add = [flag, &value](const std::vector<std::string>& items) {
    for (const std::string& item : items) {
      const std::size_t equals = item.find('=');
      if (equals == std::string::npos)
        throw InputError(
            fmt::format("{} is \"{}\", but takes ROLE=COLUMN, such as lanes=NUM_LANES.", flag, item));
      if (!value.emplace(item.substr(0, equals), item.substr(equals + 1)).second)
        throw InputError(flag + " names the role " + item.substr(0, equals) + " twice. Remove one.");
    }
  };
  return command.add_option_function<std::vector<std::string>>(flag, add)->allow_extra_args(false);
}

CLI::Option& describe(const Option& option, CLI::Option& flag) {
  if (option.takes_never)
    flag.transform([](const std::string& text) { return folded(text) == "never" ? "inf" : text; });
  return *flag.description(option.help)
              ->type_name(option.value_name)
              ->group(kGroupTitles.at(static_cast<std::size_t>(option.group)));
}

}  // namespace

void add_option_flags(CLI::App& command, PlanOptions& options, bool roads_only) {
  for (const Option& option : all_options()) {
    if (roads_only && !option.for_roads) continue;
    const std::string flag = std::string("--") + option.name;
    describe(option,
             *std::visit([&](auto* value) { return add_flag(command, flag, *value); }, option.slot(options)))
        .each([&options, name = option.name](const std::string&) { options.stated.insert(name); });
  }
}

void add_override_flags(CLI::App& command, EvaluateOptions& options) {
  const auto add = [&](const char* name, auto& value) {
    const Option& option = *find_option(name);
    const std::string help = option.help;
    describe(option, *add_flag(command, std::string("--") + name, value))
        .description(help.substr(0, help.rfind(" [")))
        ->group("In place of what the plan holds");
  };
  add("departures", options.departures);
  add("setup-min", options.setup_min);
  add("informed", options.informed_percent);
  add("patience", options.patience_min);
  add("seed", options.seed);
}

}  // namespace contraflow::cli
