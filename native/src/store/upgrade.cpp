// Every migration of an older format is here. Layers and columns need none beyond the schema's `since`: what
// an older file lacks reads as blank.
#include <nlohmann/json.hpp>

#include "base/message.hpp"
#include "base/text.hpp"
#include "store/saved_plan.hpp"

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

/// Format 1 had no column `in_tunnel`, but kept the source's `tunnel`, which may hold words.
void take_tunnels_from_source(RoadMap& map) {
  for (std::size_t column = 0; column < map.source.columns.size(); ++column) {
    if (folded(map.source.columns[column].first) != "tunnel") continue;
    for (RoadId id; id < map.roads().size(); ++id) {
      const std::string word = text_of(map.source.rows.at(map.source_rows[id])[column]);
      map.roads()[id].tunnel = !is_blank(word) && parse_flag(word).value_or(true);
    }
  }
}

}  // namespace

void upgrade(Settings& settings, int format) {
  if (format >= kFormatVersion) return;
  // Older plans had no default departure curve or set-up time, and `follow_percent` had another meaning.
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

void upgrade(SavedNetwork& saved, const PlanReader& file, Remarks& remarks) {
  if (file.format() >= 3) return;
  for (Problem& each : saved.problems) {
    if (is_one_of(each.kind, {"unreadable", "crossing", "gap", "barrier"})) each.about = "roads";
  }
  if (file.format() >= 2) return;
  take_tunnels_from_source(saved.map);
  if (file.has_namesake_of(schema::kBannedTurns)) {
    remarks.warn("bans_unread",
                 say("{}: its format has no banned turns, so its table {} was not read. Add the rows "
                     "to the file that this run writes.",
                     file_named(file.path()), schema::kBannedTurns.layer_name()));
  }
}

void upgrade(std::vector<Remark>& remarks, int format) {
  if (format >= 3) return;
  // Older formats did not say what a warning was about. All but these were about the data.
  for (Remark& remark : remarks) {
    if (!is_one_of(remark.code, {"assumed_lanes",    "bans_renumbered",    "bans_unread",
                                 "cut_off",          "disconnected",       "edit_without_lanes",
                                 "hairpin",          "left_behind",        "lifted_ban",
                                 "loose_end",        "made_reversible",    "open_end",
                                 "plan_slower",      "responders_cut_off", "reversal_beyond_zone",
                                 "reversal_slower",  "reversed_tunnel",    "routes_late",
                                 "routes_redone",    "routes_slower",      "small_district",
                                 "step_rounding",    "stranded",           "stranded_by_plan",
                                 "too_few_officers", "unconfirmed",        "unstaffed_queues"}))
      remark.about = "roads";
  }
}

void upgrade(SavedPlan& saved, int format, BarrierFinder find_barriers) {
  // Format 1 had no layer `barriers`.
  if (format >= 2 || saved.corridors.empty()) return;
  const Scenario& scenario = saved.map.scenario;
  const Reversals& reversals = saved.plan.value().reversals;
  const std::vector<RoadBlock> blocks = find_barriers(scenario, reversals, saved.corridors, saved.traffic);
  const std::vector<BarrierWords> words = words_for(blocks, scenario.network, reversals);
  for (std::size_t i = 0; i < blocks.size(); ++i)
    saved.barriers.push_back({blocks[i], words[i], saved.map.positions[blocks[i].node]});
}

}  // namespace contraflow::io
