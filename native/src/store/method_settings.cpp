#include "store/plan_reader.hpp"

#include <fmt/format.h>

#include <charconv>

#include "base/text.hpp"
#include "model/network.hpp"

namespace contraflow::io {
namespace {

constexpr double kMostPosts = 1e9;

}  // namespace

void store_method(const MethodOptions& method, Settings& settings) {
  const auto keep = [&](const char* key, std::optional<double> value) {
    if (value) settings[key] = *value == kNever ? "never" : fmt::format("{}", *value);
  };
  settings["seed"] = std::to_string(method.seed);
  keep("step_s", method.step_s);
  keep("clear_percent", method.clear_percent);
  keep("degree_percent", method.degree_percent);
  keep("max_km", method.max_km);
  keep("max_corridors", method.max_corridors);
  keep("max_officers", method.max_officers);
  keep("max_barriers", method.max_barriers);
  if (method.no_simulation) {
    settings["no_simulation"] = "1";
  } else if (!method.step_s) {
    keep("follow_percent", method.follow_percent);
    keep("informed_percent", method.informed_percent);
    keep("patience_min", method.patience_min);
  }
}

MethodOptions method_in(const PlanReader& file) {
  MethodOptions method;
  if (const std::string seed(trimmed(file.setting("seed"))); !seed.empty()) {
    const auto [end, error] = std::from_chars(seed.data(), seed.data() + seed.size(), method.seed);
    if (error != std::errc() || end != seed.data() + seed.size())
      file.refuse_setting("seed", "a whole number");
  }
  method.step_s = parse_number(file.setting("step_s"));
  method.clear_percent = file.amount_in_setting("clear_percent", 100);
  if (const std::optional<double> most = file.amount_in_setting("max_officers", kMostPosts))
    method.max_officers = static_cast<int>(*most);
  if (const std::optional<double> most = file.amount_in_setting("max_barriers", kMostPosts))
    method.max_barriers = static_cast<int>(*most);
  method.follow_percent = file.amount_in_setting("follow_percent", 100).value_or(method.follow_percent);
  method.informed_percent = file.amount_in_setting("informed_percent", 100).value_or(method.informed_percent);
  method.patience_min =
      folded(file.setting("patience_min")) == "never"
          ? kNever
          : file.amount_in_setting("patience_min", kMaxMinute).value_or(method.patience_min);
  method.no_simulation = file.amount_in_setting("no_simulation", 1).value_or(0) > 0;
  return method;
}

}  // namespace contraflow::io
