#include "store/summary_json.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "base/message.hpp"
#include "model/options.hpp"

namespace contraflow {
namespace {

using Json = nlohmann::ordered_json;

Json or_null(const std::optional<double>& value) { return value ? Json(*value) : Json(); }

/// A path in a warning need not be valid UTF-8.
std::string dumped(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace); }

/// By MessagePart::Aside.
constexpr std::array<std::string_view, 4> kAsides{"", "example", "pointer", "advice"};

/// What a front end needs: the options, and the text between them.
Json parts_of(const Message& message) {
  Json parts = Json::array();
  for (const MessagePart& part : message) {
    if (!part.option.empty()) {
      parts.push_back({{"option", part.option}, {"value", part.text}});
    } else if (!parts.empty() && parts.back().is_string()) {
      parts.back().get_ref<std::string&>() += part.text;
    } else {
      parts.push_back(part.text);
    }
  }
  return parts;
}

Json stored_part(const MessagePart& part) {
  Json json =
      part.option.empty() ? Json{{"text", part.text}} : Json{{"option", part.option}, {"value", part.text}};
  if (part.metres) json["metres"] = *part.metres;
  if (!part.name.empty()) json["name"] = part.name;
  if (part.aside != MessagePart::Aside::none)
    json["aside"] = kAsides.at(static_cast<std::size_t>(part.aside));
  return json.size() == 1 ? Json(part.text) : json;
}

MessagePart part_in(const Json& json) {
  MessagePart part;
  if (json.is_string()) {
    json.get_to(part.text);
    return part;
  }
  part.option = json.value("option", "");
  json.at(part.option.empty() ? "text" : "value").get_to(part.text);
  if (json.contains("metres")) part.metres = json.at("metres").get<double>();
  part.name = json.value("name", "");
  const auto* const aside = std::find(kAsides.begin(), kAsides.end(), json.value("aside", ""));
  if (aside != kAsides.end()) part.aside = static_cast<MessagePart::Aside>(aside - kAsides.begin());
  return part;
}

Message message_in(const Json& parts) {
  Message message;
  for (const Json& part : parts) message.push_back(part_in(part));
  return message;
}

/// Format 1 kept its remarks only as the command line worded them. A flag's value stays part of the text.
Message message_behind(const std::string& wording) {
  Message message;
  std::size_t done = 0;
  for (std::size_t at = 0; (at = wording.find("--", at)) != std::string::npos; at += 2) {
    const std::size_t end =
        std::min(wording.find_first_not_of("abcdefghijklmnopqrstuvwxyz-", at), wording.size());
    if ((at > 0 && wording[at - 1] != ' ') || end == at + 2 || wording[at + 2] == '-') continue;
    message += wording.substr(done, at - done);
    message += option_named(wording.substr(at + 2, end - at - 2));
    done = end;
  }
  return message + wording.substr(done);
}

std::vector<Remark> remarks_in(const Json& summary) {
  std::vector<Remark> remarks;
  if (summary.contains("remarks")) {
    for (const Json& remark : summary.at("remarks")) {
      remarks.push_back({io::level_named(remark.at("level").get<std::string>()),
                         remark.at("code").get<std::string>(), message_in(remark.at("parts")),
                         remark.value("about", "")});
    }
    return remarks;
  }
  for (const auto& [key, level] :
       {std::pair{"warnings", Remark::Level::warning}, {"notes", Remark::Level::note}}) {
    for (const Json& wording : summary.at(key))
      remarks.push_back({level, "", message_behind(wording.get<std::string>())});
  }
  return remarks;
}

Json list_of(const std::vector<Remark>& remarks) {
  Json list = Json::array();
  for (const Remark& remark : remarks) {
    list.push_back({{"level", io::word_for_level(remark.level)},
                    {"code", remark.code},
                    {"about", remark.about},
                    {"parts", parts_of(remark.message)}});
  }
  return list;
}

Json json_of_run(const SimulatedRun& run) {
  Json json{{"min_90", run.min_90},
            {"min_100", run.min_100},
            {"range_90", run.range_90},
            {"stranded", run.stranded}};
  if (run.caught) json.update({{"caught", *run.caught}, {"latest_order_min", or_null(run.latest_order_min)}});
  return json;
}

Json json_of_stage(const SimulatedStage& stage) {
  Json json{{"own", json_of_run(stage.own)}, {"directed", json_of_run(stage.directed)}};
  json["directed"]["signs"] = stage.signs;
  return json;
}

std::optional<double> number_in(const Json& json, const char* key) {
  return json.contains(key) && !json.at(key).is_null() ? std::optional(json.at(key).get<double>())
                                                       : std::nullopt;
}

SimulatedRun run_in(const Json& json) {
  return {json.at("min_90").get<double>(),
          json.at("min_100").get<double>(),
          json.at("range_90").get<std::array<double, 2>>(),
          json.at("stranded").get<double>(),
          number_in(json, "caught"),
          number_in(json, "latest_order_min")};
}

SimulatedStage stage_in(const Json& json) {
  const Json& directed = json.at("directed");
  return {run_in(json.at("own")), run_in(directed), directed.at("signs").get<int>()};
}

Json list_of(const std::vector<NamedMeasure>& measures) {
  Json list = Json::array();
  for (const NamedMeasure& measure : measures) {
    list.push_back({{"rank", list.size() + 1},
                    {"kind", name_of(measure.kind)},
                    {"place", measure.place},
                    {"corridor", measure.corridor > 0 ? Json(measure.corridor) : Json()},
                    {"officers", measure.officers},
                    {"barriers", measure.barriers},
                    {"min_90", or_null(measure.min_90)},
                    {"saves_min", or_null(measure.saves_min)},
                    {"saves_never_min", or_null(measure.saves_never_min)},
                    {"caught", or_null(measure.caught)}});
  }
  return list;
}

NamedMeasure measure_in(const Json& json) {
  MeasureKind kind = MeasureKind::reverse;
  for (const MeasureKind other : {MeasureKind::divert, MeasureKind::officer})
    kind = json.at("kind") == name_of(other) ? other : kind;
  return {{kind, json.at("officers").get<int>(), json.at("barriers").get<int>(), number_in(json, "min_90"),
           number_in(json, "saves_min"), number_in(json, "saves_never_min"), number_in(json, "caught")},
          json.at("place").get<std::string>(),
          static_cast<int>(number_in(json, "corridor").value_or(0))};
}

Json lasting_part_of(const Summary& summary) {
  Json json{{"people", or_null(summary.people)},
            {"evacuees", summary.evacuees},
            {"stranded", summary.stranded},
            {"stranded_by_plan", summary.stranded_by_plan},
            {"stranded_baseline", summary.stranded_baseline},
            {"in_dead_ends", summary.in_dead_ends},
            {"dead_end_overflow", summary.dead_end_overflow},
            {"simulated", nullptr},
            {"measures", list_of(summary.measures)},
            {"baseline_min", summary.baseline_min},
            {"plan_min", summary.plan_min},
            {"bound_min", summary.bound_min},
            {"routes_min", or_null(summary.routes_min)},
            {"baseline_90_min", summary.baseline_90_min},
            {"plan_90_min", summary.plan_90_min},
            {"clear", nullptr},
            {"reversed_km", summary.reversed_km},
            {"corridors", summary.corridors},
            {"corridor_ends", summary.corridor_ends},
            {"barriers", summary.barriers},
            {"diversions", summary.diversions},
            {"officers", summary.officers},
            {"baseline_officers", summary.baseline_officers},
            {"responders_min", or_null(summary.responders_min)},
            {"warnings", summary.warnings},
            {"notes", summary.notes},
            {"text", summary.text}};
  if (summary.simulated)
    json["simulated"] = {{"baseline", json_of_stage(summary.simulated->baseline)},
                         {"plan", json_of_stage(summary.simulated->plan)},
                         {"ready_90_min", summary.simulated->ready_90_min}};
  if (summary.clear) {
    json["clear"] = {{"percent", summary.clear->percent},
                     {"baseline_min", summary.clear->baseline_min},
                     {"plan_min", summary.clear->plan_min},
                     {"bound_min", summary.clear->bound_min}};
  }
  return json;
}

}  // namespace

std::string io::stored_json(const Summary& summary) { return dumped(lasting_part_of(summary)); }

std::string io::json_of(const Message& message) {
  Json parts = Json::array();
  for (const MessagePart& part : message) parts.push_back(stored_part(part));
  return parts.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string io::front_end_json(const Message& message) {
  return parts_of(message).dump(-1, ' ', false, Json::error_handler_t::replace);
}

Message io::message_from(const std::string& text) {
  try {
    return message_in(Json::parse(text));
  } catch (const Json::exception&) {
    return {};
  }
}

std::string io::word_for_level(Remark::Level level) {
  return level == Remark::Level::note ? "note" : "warning";
}

Remark::Level io::level_named(const std::string& word) {
  return word == "note" ? Remark::Level::note : Remark::Level::warning;
}

Summary io::summary_from(const std::string& text) {
  const Json json = Json::parse(text);
  Summary summary;
  summary.people = number_in(json, "people");
  summary.in_dead_ends = number_in(json, "in_dead_ends").value_or(0);
  summary.dead_end_overflow = number_in(json, "dead_end_overflow").value_or(0);
  summary.responders_min = number_in(json, "responders_min");
  if (const Json& simulated = json.at("simulated"); !simulated.is_null())
    summary.simulated = {stage_in(simulated.at("baseline")), stage_in(simulated.at("plan")),
                         simulated.at("ready_90_min").get<double>()};
  for (const Json& measure : json.at("measures")) summary.measures.push_back(measure_in(measure));
  json.at("stranded_baseline").get_to(summary.stranded_baseline);
  summary.routes_min = number_in(json, "routes_min");
  for (const auto& [key, member] : {std::pair{"evacuees", &Summary::evacuees},
                                    {"stranded", &Summary::stranded},
                                    {"stranded_by_plan", &Summary::stranded_by_plan},
                                    {"baseline_min", &Summary::baseline_min},
                                    {"plan_min", &Summary::plan_min},
                                    {"bound_min", &Summary::bound_min},
                                    {"baseline_90_min", &Summary::baseline_90_min},
                                    {"plan_90_min", &Summary::plan_90_min},
                                    {"reversed_km", &Summary::reversed_km}}) {
    json.at(key).get_to(summary.*member);
  }
  json.at("corridors").get_to(summary.corridors);
  json.at("corridor_ends").get_to(summary.corridor_ends);
  json.at("barriers").get_to(summary.barriers);
  json.at("diversions").get_to(summary.diversions);
  json.at("officers").get_to(summary.officers);
  json.at("baseline_officers").get_to(summary.baseline_officers);
  json.at("warnings").get_to(summary.warnings);
  json.at("notes").get_to(summary.notes);
  summary.remarks = remarks_in(json);
  if (const Json& clear = json.at("clear"); !clear.is_null()) {
    summary.clear = {clear.at("percent").get<double>(), clear.at("baseline_min").get<double>(),
                     clear.at("plan_min").get<double>(), clear.at("bound_min").get<double>()};
  }
  return summary;
}

std::string to_json(const Summary& summary) {
  Json json = lasting_part_of(summary);
  json["remarks"] = list_of(summary.remarks);
  json["text_parts"] = parts_of(summary.message);
  json["timings"] = summary.timings;
  json["work"] = summary.work;
  return dumped(json);
}

std::string to_json(const NetworkSummary& summary) {
  return dumped({{"roads", summary.roads},
                 {"nodes", summary.nodes},
                 {"road_km", summary.road_km},
                 {"warnings", summary.warnings},
                 {"notes", summary.notes},
                 {"text", summary.text},
                 {"text_parts", parts_of(summary.text)},
                 {"remarks", list_of(summary.remarks)}});
}

std::string to_json(const ExportSummary& summary) {
  return dumped({{"files", summary.files},
                 {"warnings", summary.warnings},
                 {"notes", summary.notes},
                 {"text", summary.text},
                 {"text_parts", parts_of(summary.text)},
                 {"remarks", list_of(summary.remarks)}});
}

}  // namespace contraflow
