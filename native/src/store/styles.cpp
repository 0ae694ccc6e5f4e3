// How QGIS draws each layer.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "store/layer_writers.hpp"
#include "store/styles/legend.hpp"
#include "store/styles/qml.hpp"

namespace contraflow::io {
namespace {

using qml::line;
using qml::marker;
using qml::Placement;
using schema::kBarriers;
using schema::kBottlenecks;
using schema::kClosures;
using schema::kControlPoints;
using schema::kCorridors;
using schema::kDistricts;
using schema::kLayerStyles;
using schema::kNodes;
using schema::kProblems;
using schema::kRoads;
using schema::kTraffic;
using Rules = std::vector<qml::Rule>;

/// Signs and street names would bury the plan. They appear as one zooms in.
constexpr int kDistrictScale = 15'000;
constexpr int kStreetScale = 8'000;
constexpr int kJunctionScale = 2'500;

/// A QGIS expression, with the columns' names in place of the braces.
template <typename... Columns>
std::string expression(const char* pattern, const Columns&... columns) {
  return fmt::format(fmt::runtime(pattern), columns.name...);
}

std::string within(const std::string& value, const Band& band) {
  if (!std::isfinite(band.from)) return fmt::format("{} < {}", value, band.to);
  return fmt::format("{} >= {}", value, band.from) +
         (std::isfinite(band.to) ? fmt::format(" AND {} < {}", value, band.to) : "");
}

qml::Elements network_roads() {
  const qml::Symbol arrow = qml::arrows(kInk, 1.2, 12, false, 3);
  return qml::renderer(
      "line",
      {{"May be reversed", expression("{} = 1 AND {} = 0", kRoads.reversible, kRoads.ln_guessed),
        line(kInk, 0.7, 2)},
       {"May be reversed; lanes assumed",
        expression("{} = 1 AND {} = 1", kRoads.reversible, kRoads.ln_guessed), line("#e69f00", 0.7, 1)},
       {"One-way", expression("{} = 0 AND {} > 0", kRoads.cap_ba, kRoads.cap_ab),
        line("#8b949e", 0.22) + arrow},
       {"One-way, against the drawing", expression("{} = 0 AND {} > 0", kRoads.cap_ab, kRoads.cap_ba),
        line("#8b949e", 0.22) + qml::arrows(kInk, 1.2, 12, true, 3)},
       {"Other road", "ELSE", line("#8b949e", 0.22)}});
}

/// Reversed roads are drawn here as well as in `corridors`, so that an edit shows at once.
qml::Elements plan_roads(const Result& result) {
  Rules rules;
  for (const bool backwards : {false, true}) {
    rules.push_back(
        {backwards ? "Marked as reversed, b to a" : "Marked as reversed, a to b",
         backwards ? expression("{} = 'ba'", kRoads.direction) : expression("{} = 'ab'", kRoads.direction),
         line(kReversedColour, 1.9, 5) + qml::arrows(kWhite, 1.25, 3.5, backwards, 6)});
  }
  // With a simulation, the districts show the clearance times. Without one, the streets show the best case's.
  double most_simulated = 0;
  double most_scheduled = 0;
  for (RoadId id; id < result.scenario.network.roads.size(); ++id) {
    most_scheduled = std::max(most_scheduled, result.after.history[id].ab + result.after.history[id].ba);
    if (!result.after.driving) continue;
    const auto& legs = result.after.driving->directed->legs;
    most_simulated =
        std::max(most_simulated, legs[id_of({id, true})].vehicles + legs[id_of({id, false})].vehicles);
  }
  const std::string carried =
      most_simulated > 0 ? kRoads.sim_veh.name : expression("{} + {}", kRoads.veh_ab, kRoads.veh_ba);
  const std::vector<Band> loads = load_bands(most_simulated > 0 ? most_simulated : most_scheduled);
  for (int i = static_cast<int>(loads.size()); i-- > 0;) {
    rules.push_back({fmt::format("Carries {} vehicles", loads[i].label), within(carried, loads[i]),
                     line(loads[i].colour, loads[i].width_mm, 2 + i)});
  }
  const double last_min = result.after.schedule ? last_arrival_min(*result.after.schedule) : 0;
  if (last_min > 0 && most_simulated == 0) {
    for (const Band& band : clearing_bands(last_min)) {
      rules.push_back(
          {"Residents out in " + band.label,
           fmt::format("{} < {} AND {}", carried, loads[0].from, within(kRoads.clear_min.name, band)),
           line(band.colour, band.width_mm, 1)});
    }
  }
  rules.push_back({"Other road", "ELSE", line(most_simulated > 0 ? "#9aa5b1" : kUnusedColour, 0.2)});
  return qml::renderer("line", rules) +
         qml::drop_down(kRoads.direction.name, {{"Unchanged", "unchanged"},
                                                {"Reversed: runs with the drawing (a to b)", "ab"},
                                                {"Reversed: runs against the drawing (b to a)", "ba"}});
}

/// A road's form has the columns that people edit on its first tab, and the rest on a second.
qml::Elements roads(const OGRFeatureDefn& columns, const Result* result) {
  std::vector<std::string> edited;
  for (const char* name :
       {kRoads.name.name, kRoads.direction.name, kRoads.lanes_ab.name, kRoads.lanes_ba.name,
        kRoads.reversible.name, kRoads.closed.name, kRoads.keep.name}) {
    if (columns.GetFieldIndex(name) >= 0) edited.emplace_back(name);
  }
  std::vector<std::string> others;
  for (int i = 0; i < columns.GetFieldCount(); ++i) {
    const char* const name = columns.GetFieldDefn(i)->GetNameRef();
    if (std::find(edited.begin(), edited.end(), name) == edited.end()) others.emplace_back(name);
  }
  return (result != nullptr ? plan_roads(*result) : network_roads()) +
         qml::labels(kRoads.name.name, {Placement::along_line, "#434d57", 8, 3, kStreetScale}) +
         qml::form({{"Road", edited}, {"Other columns", others}});
}

qml::Elements corridors() {
  const qml::Symbol bold =
      line(kWhite, 2.7, 0) + line(kReversedColour, 2, 1) + qml::arrows(kWhite, 1.25, 4.5, false, 2);
  return qml::renderer("line", {{"Reversed, in the new direction", "", bold}}) +
         qml::bold_labels(expression("'Corridor ' || {} || char(10) || regexp_replace({}, '(,| and ).*', '')",
                                     kCorridors.corridor, kCorridors.name),
                          "#8f3c00", 9);
}

qml::Elements bottlenecks() {
  return qml::renderer("line",
                       {{"Bottleneck with the plan", expression("{} = 'after'", kBottlenecks.stage),
                         qml::at_middle(marker("diamond", kBottleneckColour, kInk, 3), 1)},
                        {"Bottleneck if nothing is reversed", expression("{} = 'before'", kBottlenecks.stage),
                         qml::at_middle(marker("diamond", kWhite, kInk, 2.3), 0)}});
}

qml::Elements control_points() {
  const std::string at_an_end = expression("{} LIKE 'corridor%'", kControlPoints.reason);
  return qml::renderer("marker",
                       {{"Officer at a corridor", at_an_end, marker("circle", kWhite, kInk, 1.9, 1)},
                        {"Officer at a junction", "ELSE", marker("circle", kInk, kWhite, 2.4)}}) +
         qml::display_name(expression("{} || '. ' || {}", kControlPoints.rank, kControlPoints.place));
}

qml::Elements measures() {
  using schema::kMeasures;
  return qml::no_symbols() +
         qml::labels(
             expression(
                 "{} || '. ' || map('reverse', 'Reverse', 'divert', 'Close', 'officer', 'Officer')[{}]",
                 kMeasures.rank, kMeasures.kind),
             {Placement::beside_point, kBarrierColour, 10, 10}) +
         qml::display_name(expression("{} || '. ' || {}", kMeasures.rank, kMeasures.place));
}

qml::Elements barriers() {
  const auto of_kind = [](const char* pattern) {
    return expression(pattern, kBarriers.kind, kBarriers.in_advance);
  };
  return qml::renderer("marker", {{"Diversion", expression("{} = 'divert'", kBarriers.kind),
                                   marker("diamond", kBarrierColour, kWhite, 4, 3)},
                                  {"Stop oncoming traffic", of_kind("{} = 'oncoming' AND {} = 0"),
                                   marker("hexagon", kBarrierColour, kWhite, 3, 2)},
                                  {"Close the road in advance", expression("{} = 1", kBarriers.in_advance),
                                   marker("hexagon", kWhite, kBarrierColour, 2.4, 1)},
                                  {"Stop a turn from the side", of_kind("{} = 'side' AND {} = 0"),
                                   marker("square", kBarrierColour, kWhite, 2), kDistrictScale}}) +
         qml::display_name(expression("{} || '. ' || {}", kBarriers.place, kBarriers.diversion));
}

/// An exit is large enough to show round the barrier and the officer that may stand on it.
qml::Elements nodes() {
  return qml::renderer("marker", {{"Exit", expression("{} = 1 AND {} IS NULL", kNodes.exit, kNodes.dead_end),
                                   marker("square", kExitColour, kWhite, 3.8)},
                                  {"Exit into a dead end",
                                   expression("{} = 1 AND {} IS NOT NULL", kNodes.exit, kNodes.dead_end),
                                   marker("square", kWhite, kStrandedColour, 3.8)},
                                  {"Stranded: no way out", expression("{} > 0", kNodes.stranded),
                                   marker("cross_fill", kStrandedColour, kStrandedColour, 3, 1)}});
}

qml::Elements problems() {
  const auto sign = [](const char* colour, double size, int level) {
    return marker("equilateral_triangle", colour, kInk, size, level);
  };
  return qml::renderer("marker",
                       {{"Bottleneck with assumed lanes", expression("{} = 'assumed_lanes'", kProblems.kind),
                         sign("#e69f00", 4.4, 2)},
                        {"People stranded or hard to place",
                         expression("{} IN ('stranded', 'far_from_road', 'no_count')", kProblems.kind),
                         sign(kStrandedColour, 3.2, 1)},
                        {"Doubt about a road or an exit", "ELSE", sign(kWhite, 2.6, 0)}}) +
         qml::display_name(expression("{}", kProblems.message));
}

qml::Elements zone() {
  const qml::Symbol edge = line(kZoneColour, 0.4, 0, {{"use_custom_dash", "1"}, {"customdash", "2;1.4"}});
  return qml::renderer("line", {{"Edge of the zone", "", edge}});
}

qml::Elements closures() {
  const auto bars = [](double width) {
    return line(kStrandedColour, width, 0,
                {{"capstyle", "flat"}, {"use_custom_dash", "1"}, {"customdash", "0.6;0.7"}});
  };
  const std::string always = expression("{} = 0 AND {} IS NULL", kClosures.start_min, kClosures.end_min);
  return qml::renderer(
      "line", {{"Closed throughout", expression("{} = 0 AND ", kClosures.factor) + always, bars(3.2)},
               {"Narrowed, or closed for part of the time", "ELSE", bars(1.8)}});
}

qml::Elements responders() {
  const qml::Symbol way =
      line(kWhite, 1.1, 0) + line(kExitColour, 0.6, 1) + qml::arrows(kExitColour, 2, 6, false, 2);
  return qml::renderer("line", {{"Kept open for responders", "", way}});
}

qml::Elements districts(const Result& result) {
  const bool by_margin = result.scenario.has_hazard && !result.districts.empty();
  double latest = 0;
  for (const District& district : result.districts) latest = std::max(latest, district.min_90.value_or(0));
  const std::string value = by_margin ? fmt::format("coalesce({}, {})", kDistricts.margin_min.name, kFarAhead)
                                      : kDistricts.min_90.name;
  Rules rules;
  for (const Band& band : by_margin ? margin_bands() : district_bands(latest)) {
    rules.push_back({(by_margin ? "Hazard margin: " : "90% out in ") + band.label,
                     expression("{} IS NOT NULL AND ", kDistricts.min_90) + within(value, band),
                     qml::fill(band.colour, "#b99a6b", 0.55)});
  }
  rules.push_back(
      {"Nobody gets out", "ELSE", qml::fill(kStrandedColour, kStrandedColour, 0.3, "diagonal_x")});
  const bool are_named = !result.districts.empty() && !result.districts.front().name.empty();
  // The user's own base map shows through.
  return qml::renderer("fill", rules) + qml::opacity(0.8) +
         qml::labels(
             are_named ? expression("{}", kDistricts.name)
                       : expression("'District ' || {} || ' ' || regexp_replace({}, '^Around | and .*', '')",
                                    kDistricts.district, kDistricts.name),
             {Placement::within_area, kInk, 8, 6}) +
         qml::display_name(expression("{} || ': ' || {}", kDistricts.name, kDistricts.route));
}

qml::Elements one_way_out() {
  return qml::renderer(
      "fill", {{"A gate could give a second", expression("{} IS NOT NULL", schema::kOneWayOut.second_way),
                qml::fill("#e69f00", "#e69f00", 0.4, "b_diagonal")},
               {"One way out", "ELSE", qml::fill(kStrandedColour, kStrandedColour, 0.4, "b_diagonal")}});
}

qml::Elements signs() {
  return qml::renderer("marker", {{"Sign (zoom in)", "", marker("square", kRouteColour, kWhite, 2.8),
                                   kDistrictScale}}) +
         qml::labels(schema::kSigns.message.name,
                     {Placement::beside_point, kRouteColour, 8, 5, kJunctionScale}) +
         qml::display_name(expression("{}", schema::kSigns.message));
}

/// The queues of doing nothing are pale bands under the plan's, which shows the queues that the plan clears.
qml::Elements queues(const Result& result) {
  using schema::kQueues;
  const auto lasting = [](const char* stage, const Band& band) {
    return fmt::format("{} = '{}' AND {}", kQueues.stage.name, stage,
                       within(expression("{} - {}", kQueues.end_min, kQueues.start_min), band));
  };
  Rules rules;
  const auto is_caught = [](const Simulation& run) {
    return std::any_of(run.legs.begin(), run.legs.end(),
                       [](const LegRecord& leg) { return leg.queued_at_hazard > 0; });
  };
  if (result.scenario.has_hazard && result.after.driving &&
      (is_caught(*result.before.driving->own) || is_caught(*result.after.driving->directed))) {
    rules.push_back({"Plan: the hazard finds it",
                     expression("{} = 'after' AND {} > 0", kQueues.stage, kQueues.at_hazard),
                     line("#e0002a", 1.5, 5)});
  }
  int level = 4;
  for (const Band& band :
       {Band{60, Band().to, "an hour or more", "#4a1070", 0.75},
        Band{20, 60, "20 to 60 min", "#b5367a", 0.45}, Band{0, 20, "under 20 min", "#f4775c", 0.3}})
    rules.push_back(
        {"Plan: " + band.label, lasting("after", band), line(band.colour, band.width_mm, level--)});
  for (const Band& band :
       {Band{60, Band().to, "an hour or more", "#9cc7e6", 1.7}, Band{0, 60, "less", "#cfe3f1", 0.9}})
    rules.push_back(
        {"No plan: " + band.label, lasting("before", band), line(band.colour, band.width_mm, level--)});
  return qml::renderer("line", rules);
}

qml::Elements water() {
  return qml::renderer("fill", {{"Water", "", qml::fill(kWaterColour, kWaterColour, 0.1)}});
}
qml::Elements shores() { return qml::renderer("line", {{"River or shore", "", line(kShoreColour, 0.3)}}); }

qml::Elements places() {
  return qml::no_symbols() +
         qml::labels(schema::kPlaces.name.name, {Placement::beside_point, kZoneColour, 9, 4});
}

qml::Elements shut_links() {
  return qml::renderer("line", {{"Not used by the plan", "", line(kInk, 0.5, 0, {{"line_style", "dot"}})}});
}

qml::Elements traffic() {
  Rules rules{
      {"Queue: 20 vehicles or more", expression("{} >= 20", kTraffic.queued), line(kBarrierColour, 1.1, 5)},
      {"Shorter queue", expression("{0} >= 1 AND {0} < 20", kTraffic.queued), line(kBarrierColour, 0.45, 4)}};
  for (const Band& band :
       {Band{0.95, Band().to, "Full", "#4a1070", 1.25}, Band{0.6, 0.95, "60 to 95% full", "#b5367a", 0.9},
        Band{0.3, 0.6, "30 to 60% full", "#f4775c", 0.6}, Band{0, 0.3, "Under 30% full", "#fdb565", 0.38}}) {
    const int level = 5 - static_cast<int>(rules.size());
    rules.push_back({band.label,
                     expression("{} < 1 AND ", kTraffic.queued) + within(kTraffic.load.name, band),
                     line(band.colour, band.width_mm, level)});
  }
  // Not start_time: QGIS compares its UTC with local time, which shifts the frames outside that time zone.
  // And it would still show a spell in the frame that starts just as the spell ends, on top of the next.
  const std::string time = "make_datetime(2000, 1, 1, 0, 0, 0) + make_interval(seconds := round(60 * ";
  return qml::renderer("line", rules) + qml::animation(time + expression("{}))", kTraffic.start_min),
                                                       time + expression("{}) - 1)", kTraffic.end_min));
}

}  // namespace

void add_styles(GeoPackage& file, const Result* result) {
  LayerWriter out(file, kLayerStyles);
  const auto add = [&](const schema::Layer& layer, const qml::Elements& style) {
    const std::string name = layer.layer_name();
    if (file.dataset().GetLayerByName(name.c_str()) == nullptr) return;
    // QGIS ignores a style whose schema is null rather than empty.
    for (const schema::Column& column : kLayerStyles) out[column] = std::string();
    out[kLayerStyles.f_table_name] = name;
    out[kLayerStyles.f_geometry_column] = std::string(kGeometryColumn);
    out[kLayerStyles.style_name] = name;
    out[kLayerStyles.style_qml] = qml::document(style);
    out[kLayerStyles.use_as_default] = flag(true);
    out[kLayerStyles.update_time] = Cell();
    out.add();
  };
  add(kRoads, roads(*file.dataset().GetLayerByName(kRoads.layer_name())->GetLayerDefn(), result));
  add(kNodes, nodes());
  add(schema::kMeasures, measures());
  add(kCorridors, corridors());
  add(kBarriers, barriers());
  add(kBottlenecks, bottlenecks());
  add(kProblems, problems());
  add(schema::kZone, zone());
  add(kTraffic, traffic());
  if (result != nullptr) add(kDistricts, districts(*result));
  add(schema::kOneWayOut, one_way_out());
  add(schema::kSigns, signs());
  if (result != nullptr) add(schema::kQueues, queues(*result));
  add(schema::kWater, water());
  add(schema::kShores, shores());
  add(schema::kPlaces, places());
  add(schema::kShutLinks, shut_links());
  add(kClosures, closures());
  add(schema::kResponders, responders());
  add(kControlPoints, control_points());
}

}  // namespace contraflow::io
