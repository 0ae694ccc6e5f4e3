#include "store/plan_reader.hpp"

#include <nlohmann/json.hpp>

namespace contraflow::io {
namespace {

using Json = nlohmann::ordered_json;

void add_if_absent(Json& json, const Json& more) {
  for (const auto& [key, value] : more.items()) json.emplace(key, Json(value));
}

void from_format_1(Json& summary) {
  add_if_absent(summary,
                {{"stranded_baseline", 0}, {"simulated", nullptr}, {"corridor_ends", 0}, {"barriers", 0}});
}

void from_format_2(Json& summary) {
  add_if_absent(summary, {{"diversions", 0}, {"measures", Json::array()}});
  Json& simulated = summary.at("simulated");
  if (simulated.is_null()) return;
  simulated.emplace("ready_90_min", 0);
  for (const char* stage : {"baseline", "plan"}) {
    Json& run = simulated.at(stage).at("directed");
    run.emplace("range_90", Json::array({run.at("min_90"), run.at("min_90")}));
  }
  Json& warnings = summary.at("warnings");
  warnings.insert(warnings.begin(),
                  "Release 0.2 made this plan. Its drivers never left a queue, and its directed times count "
                  "on every sign, so it "
                  "overstates the saving. Make the plan again before you rely on it.");
}

}  // namespace

void upgrade(Settings& settings, int format) {
  if (format >= kFormatVersion) return;
  // A plan assumed nothing that it did not state, and its `follow_percent` was of those given directions.
  const bool is_plan = settings.count("summary") > 0;
  for (const char* key : {"usual_departures", "usual_setup"}) settings[key] = is_plan ? "0" : "1";
  for (const char* key : {"max_forks", "follow_percent"}) settings.erase(key);
  if (settings.count("clear_percent") > 0 && settings["clear_percent"] == "100")
    settings.erase("clear_percent");
  if (!is_plan) return;
  try {
    Json summary = Json::parse(settings["summary"]);
    if (format < 2) from_format_1(summary);
    from_format_2(summary);
    settings["summary"] = summary.dump();
  } catch (const Json::exception&) {
    // The roads can still be read. Whoever needs the summary is told that it is damaged.
    settings["summary"].clear();
  }
}

}  // namespace contraflow::io
