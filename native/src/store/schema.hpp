// The layers and columns of our GeoPackage, in the order in which they are written. Everything else names
// them through this file, and docs/output.md says what each means.
//
// To add a column, add a line here and a line where its layer is written. To add a layer, add a struct here
// and a function that writes it through a LayerWriter. SavedPlan::rows() gives the report any result layer
// that saved_plan.cpp lists.
#pragma once

#include <ogr_core.h>

#include <array>
#include <cstddef>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>

namespace contraflow::io {

/// The version of the layers and columns that we write. Readers take this and every earlier one.
constexpr int kFormatVersion = 3;

/// The `settings` table: what is needed, besides the layers, to repeat or explain a run.
using Settings = std::map<std::string, std::string>;

namespace schema {

/// Node ids are whole numbers unless the input's were not.
enum Type { kInteger, kReal, kText, kDateTime, kNodeId };

enum Trait : unsigned {
  kPlain = 0,
  /// The times depend on it, so the fingerprint covers it. Released columns of this kind keep their order.
  kFingerprinted = 1,
  kPlanOnly = 2  ///< A network that has no plan lacks it.
};

enum LayerTrait : unsigned {
  kUnindexed = 1,  ///< It has no spatial index.
  kOptional = 2    ///< It is left out if it has no rows.
};

struct Column {
  const char* name = "";
  Type type = kText;
  unsigned traits = kPlain;
  int since = 1;  ///< The first format that has it. In an older file, a column of this name is the user's.
  std::size_t place = 0;

  constexpr bool is(Trait trait) const { return (traits & trait) != 0; }
};

/// Iterating over a layer gives its columns. Its methods say `layer_` to leave the plain names to those.
class Layer {
 public:
  /// `since` is for a layer without columns.
  constexpr Layer(const char* name, OGRwkbGeometryType geometry, const char* description, unsigned traits = 0,
                  int since = 1)
      : name_(name), geometry_(geometry), description_(description), traits_(traits), since_(since) {}

  const char* layer_name() const { return name_; }
  OGRwkbGeometryType layer_geometry() const { return geometry_; }
  const char* layer_description() const { return description_; }
  bool is(LayerTrait trait) const { return (traits_ & trait) != 0; }

  /// The first format that has it. In an older file, a layer of this name is the user's.
  int layer_since() const { return size_ > 0 ? columns_.front().since : since_; }

  const Column* begin() const { return columns_.data(); }
  const Column* end() const { return columns_.data() + size_; }

  std::size_t place_of(const Column& column) const {
    if (std::string_view(columns_[column.place].name) != column.name)
      throw std::logic_error(std::string(column.name) + " is no column of " + name_ + ".");
    return column.place;
  }

 protected:
  constexpr Column add(const char* column_name, Type type, unsigned traits = kPlain, int since = 1) {
    const Column column{column_name, type, traits, since, size_};
    columns_.at(size_++) = column;
    return column;
  }

 private:
  const char* name_;
  OGRwkbGeometryType geometry_;
  const char* description_;
  unsigned traits_;
  int since_;
  std::array<Column, 48> columns_{};
  std::size_t size_ = 0;
};

struct Roads : Layer {
  constexpr Roads() : Layer("roads", wkbLineString, "Roads, drawn from a to b") {}
  Column road_id = add("road_id", kInteger, kFingerprinted);
  Column source_id = add("source_id", kText);
  Column name = add("name", kText);
  Column road_class = add("class", kText);
  Column from_node = add("from_node", kNodeId, kFingerprinted);
  Column to_node = add("to_node", kNodeId, kFingerprinted);
  Column length_m = add("length_m", kReal, kFingerprinted);
  Column time_ab_s = add("time_ab_s", kReal, kFingerprinted);
  Column time_ba_s = add("time_ba_s", kReal, kFingerprinted);
  Column lanes_ab = add("lanes_ab", kReal, kFingerprinted);
  Column lanes_ba = add("lanes_ba", kReal, kFingerprinted);
  Column cap_ab = add("cap_ab", kReal, kFingerprinted);
  Column cap_ba = add("cap_ba", kReal, kFingerprinted);
  Column reversible = add("reversible", kInteger, kFingerprinted);
  Column roundabout = add("roundabout", kInteger, kFingerprinted);
  Column homes = add("homes", kReal);
  Column ln_guessed = add("ln_guessed", kInteger);
  Column sp_guessed = add("sp_guessed", kInteger);
  Column keep_lanes = add("keep_lanes", kReal, kFingerprinted);
  Column crossover = add("crossover", kReal, kFingerprinted);
  Column responder = add("responder", kText, kFingerprinted);
  Column in_tunnel = add("in_tunnel", kInteger, kPlain, 2);
  Column yield_ab = add("yield_ab", kText, kFingerprinted, 2);
  Column yield_ba = add("yield_ba", kText, kFingerprinted, 2);
  Column turns_ab = add("turns_ab", kText, kFingerprinted, 3);
  Column turns_ba = add("turns_ba", kText, kFingerprinted, 3);
  Column closed = add("closed", kInteger, kFingerprinted, 3);
  Column hazard_min = add("hazard_min", kReal, kFingerprinted | kPlanOnly, 2);
  Column direction = add("direction", kText, kFingerprinted | kPlanOnly);
  Column keep = add("keep", kInteger, kPlanOnly, 3);
  Column new_ln_ab = add("new_ln_ab", kReal, kPlanOnly);
  Column new_ln_ba = add("new_ln_ba", kReal, kPlanOnly);
  Column new_cap_ab = add("new_cap_ab", kReal, kPlanOnly);
  Column new_cap_ba = add("new_cap_ba", kReal, kPlanOnly);
  Column corridor = add("corridor", kInteger, kPlanOnly);
  Column veh_ab = add("veh_ab", kReal, kPlanOnly);
  Column veh_ba = add("veh_ba", kReal, kPlanOnly);
  Column clear_min = add("clear_min", kReal, kPlanOnly);
  Column sim_veh = add("sim_veh", kReal, kPlanOnly, 2);
  Column sim_min = add("sim_min", kReal, kPlanOnly, 2);
};
inline constexpr Roads kRoads;

struct RoadsAsWritten : Layer {
  constexpr RoadsAsWritten()
      : Layer("roads_as_written", wkbNone,
              "Tells which roads have been corrected or renumbered since. Do not edit") {}
  Column road_id = add("road_id", kInteger);
  Column lanes_ab = add("lanes_ab", kReal);
  Column lanes_ba = add("lanes_ba", kReal);
  Column cap_ab = add("cap_ab", kReal);
  Column cap_ba = add("cap_ba", kReal);
  Column from_node = add("from_node", kNodeId, kPlain, 2);
  Column to_node = add("to_node", kNodeId, kPlain, 2);
  Column source_id = add("source_id", kText, kPlain, 2);
  Column length_m = add("length_m", kReal, kPlain, 2);
};
inline constexpr RoadsAsWritten kRoadsAsWritten;

struct BannedTurns : Layer {
  constexpr BannedTurns()
      : Layer("banned_turns", wkbNone, "Turns that nobody may make; a minus means from b to a") {}
  Column node_id = add("node_id", kNodeId, kFingerprinted, 2);
  Column from_road = add("from_road", kInteger, kFingerprinted, 2);
  Column to_road = add("to_road", kInteger, kFingerprinted, 2);
  Column reason = add("reason", kText, kFingerprinted, 2);
};
inline constexpr BannedTurns kBannedTurns;

struct Nodes : Layer {
  constexpr Nodes() : Layer("nodes", wkbPoint, "Junctions, with their vehicles") {}
  Column node_id = add("node_id", kNodeId, kFingerprinted);
  Column evacuees = add("evacuees", kReal, kFingerprinted);
  Column stranded = add("stranded", kReal, kFingerprinted);
  Column exit = add("exit", kInteger, kFingerprinted);
  Column holds = add("holds", kReal, kFingerprinted);
  Column start_min = add("start_min", kReal, kFingerprinted);
  Column responder = add("responder", kInteger, kFingerprinted);
  Column outside = add("outside", kInteger, kFingerprinted);
  Column clear_min = add("clear_min", kReal, kPlanOnly);
  Column exit_node = add("exit_node", kNodeId, kPlanOnly);
  Column control = add("control", kText, kFingerprinted, 2);
  Column hazard_min = add("hazard_min", kReal, kFingerprinted | kPlanOnly, 2);
  Column sim_min = add("sim_min", kReal, kPlanOnly, 2);
  Column district = add("district", kInteger, kPlanOnly, 2);
  Column dead_end = add("dead_end", kReal, kPlain, 3);
  Column zone_name = add("zone_name", kText, kPlain, 3);
};
inline constexpr Nodes kNodes;

inline constexpr Layer kZone("zone", wkbMultiLineString, "The outline of the area that must be left",
                             kOptional);

struct Closures : Layer {
  constexpr Closures()
      : Layer("closures", wkbLineString,
              "Closed and narrowed roads. What lasts the whole run is in their capacities already",
              kOptional) {}
  Column road_id = add("road_id", kInteger, kFingerprinted);
  Column factor = add("factor", kReal, kFingerprinted);
  Column start_min = add("start_min", kReal, kFingerprinted);
  Column end_min = add("end_min", kReal, kFingerprinted);
};
inline constexpr Closures kClosures;

struct Responders : Layer {
  constexpr Responders()
      : Layer("responders", wkbLineString, "The way in that stays open, drawn in its direction", kOptional) {}
  Column road_id = add("road_id", kInteger);
  Column name = add("name", kText);
};
inline constexpr Responders kResponders;

struct DepartureCurve : Layer {
  constexpr DepartureCurve()
      : Layer("departure_curve", wkbNone, "The share that is ready so long after its order", kOptional) {}
  Column minute = add("minute", kReal, kFingerprinted);
  Column percent = add("percent", kReal, kFingerprinted);
};
inline constexpr DepartureCurve kDepartureCurve;

struct Settings : Layer {
  constexpr Settings() : Layer("settings", wkbNone, "How this file was made") {}
  Column key = add("key", kText);
  Column value = add("value", kText);
};
inline constexpr Settings kSettings;

struct Problems : Layer {
  constexpr Problems() : Layer("problems", wkbPoint, "Doubts about the input, to check on the map") {}
  Column kind = add("kind", kText);
  Column message = add("message", kText);
  Column amount = add("amount", kReal);
  Column about = add("about", kText, kPlain, 3);
};
inline constexpr Problems kProblems;

struct Measures : Layer {
  constexpr Measures()
      : Layer("measures", wkbPoint,
              "What to do, the most useful first. A result: edit roads, barriers and control_points",
              kUnindexed) {}
  Column rank = add("rank", kInteger, kPlain, 3);
  Column kind = add("kind", kText, kPlain, 3);
  Column place = add("place", kText, kPlain, 3);
  Column officers = add("officers", kInteger, kPlain, 3);
  Column barriers = add("barriers", kInteger, kPlain, 3);
  Column min_90 = add("min_90", kReal, kPlain, 3);
  Column saves_min = add("saves_min", kReal, kPlain, 3);
  Column saves_nev = add("saves_nev", kReal, kPlain, 3);
  Column caught = add("caught", kReal, kPlain, 3);
  Column corridor = add("corridor", kInteger, kPlain, 3);
  Column node_id = add("node_id", kNodeId, kPlain, 3);
  Column closes = add("closes", kInteger, kPlain, 3);
};
inline constexpr Measures kMeasures;

struct Corridors : Layer {
  constexpr Corridors()
      : Layer("corridors", wkbMultiLineString,
              "The roads to reverse, drawn in the direction of the evacuation") {}
  Column corridor = add("corridor", kInteger);
  Column name = add("name", kText);
  Column from_place = add("from_place", kText);
  Column to_place = add("to_place", kText);
  Column from_node = add("from_node", kNodeId);
  Column to_node = add("to_node", kNodeId);
  Column length_m = add("length_m", kReal);
  Column lanes = add("lanes", kReal);
  Column new_lanes = add("new_lanes", kReal);
  Column vehicles = add("vehicles", kReal);
  Column lost_min = add("lost_min", kReal);
  Column ends = add("ends", kInteger, kPlain, 2);
  Column forks = add("forks", kInteger, kPlain, 2);
  Column barriers = add("barriers", kInteger, kPlain, 2);
};
inline constexpr Corridors kCorridors;

struct Barriers : Layer {
  constexpr Barriers()
      : Layer("barriers", wkbPoint,
              "The diversions, and the approaches to stop so that nobody meets a corridor head-on") {}
  Column corridor = add("corridor", kInteger, kPlain, 2);
  Column node_id = add("node_id", kNodeId, kPlain, 2);
  Column from_road = add("from_road", kInteger, kPlain, 2);
  Column kind = add("kind", kText, kPlain, 2);
  Column place = add("place", kText, kPlain, 2);
  Column diversion = add("diversion", kText, kPlain, 2);
  Column in_advance = add("in_advance", kInteger, kPlain, 2);
  Column closes = add("closes", kInteger, kPlain, 2);
  Column to_road = add("to_road", kInteger, kPlain, 2);
  Column keep = add("keep", kInteger, kPlain, 3);
};
inline constexpr Barriers kBarriers;

struct Bottlenecks : Layer {
  constexpr Bottlenecks()
      : Layer("bottlenecks", wkbLineString, "The full roads that set the time, before and after reversal") {}
  Column stage = add("stage", kText);
  Column road_id = add("road_id", kInteger);
  Column name = add("name", kText);
  Column lanes = add("lanes", kReal);
  Column capacity = add("capacity", kReal);
  Column ln_guessed = add("ln_guessed", kInteger);
  Column reversible = add("reversible", kInteger);
  Column vehicles = add("vehicles", kReal);
  Column people = add("people", kReal);
  Column district = add("district", kText);
};
inline constexpr Bottlenecks kBottlenecks;

struct ControlPoints : Layer {
  using Layer::Layer;
  Column rank = add("rank", kInteger);
  Column node_id = add("node_id", kNodeId);
  Column place = add("place", kText);
  Column reason = add("reason", kText);
  Column streams = add("streams", kText);
  Column vehicles = add("vehicles", kReal);
  Column held_up = add("held_up", kReal);
  Column start_min = add("start_min", kReal);
  Column end_min = add("end_min", kReal);
  Column directs = add("directs", kInteger, kPlain, 2);
  Column keep = add("keep", kInteger, kPlain, 3);
};
inline constexpr ControlPoints kControlPoints(
    "control_points", wkbPoint,
    "The junctions that need an officer under the plan, in the order of its measures");
inline constexpr ControlPoints kBaselineControlPoints(
    "baseline_control_points", wkbPoint,
    "The junctions that the plan's officers direct, as they fare with nothing reversed");

struct Routes : Layer {
  constexpr Routes() : Layer("routes", wkbNone, "Ways out; a minus means from b to a") {}
  Column route_id = add("route_id", kInteger);
  Column from_node = add("from_node", kNodeId);
  Column road_ids = add("road_ids", kText);
};
inline constexpr Routes kRoutes;

struct Departures : Layer {
  constexpr Departures() : Layer("departures", wkbNone, "Vehicles that set off at an even rate") {}
  Column route_id = add("route_id", kInteger);
  Column start_min = add("start_min", kReal);
  Column end_min = add("end_min", kReal);
  Column vehicles = add("vehicles", kReal);
};
inline constexpr Departures kDepartures;

/// It is searched by time, and so needs no spatial index.
struct Traffic : Layer {
  constexpr Traffic()
      : Layer("traffic", wkbLineString, "Traffic under the plan by time slice, drawn in its direction",
              kUnindexed) {}
  Column road_id = add("road_id", kInteger);
  Column start_min = add("start_min", kReal);
  Column end_min = add("end_min", kReal);
  Column vehicles = add("vehicles", kReal);
  Column load = add("load", kReal);
  Column start_time = add("start_time", kDateTime);
  Column end_time = add("end_time", kDateTime);
  Column queued = add("queued", kReal, kPlain, 2);
};
inline constexpr Traffic kTraffic;

struct Curve : Layer {
  constexpr Curve() : Layer("curve", wkbNone, "Vehicles that are out by each minute") {}
  Column minute = add("minute", kReal);
  Column baseline = add("baseline", kReal);
  Column plan = add("plan", kReal);
  Column base_own = add("base_own", kReal, kPlain, 2);
  Column base_dir = add("base_dir", kReal, kPlain, 2);
  Column plan_own = add("plan_own", kReal, kPlain, 2);
  Column plan_dir = add("plan_dir", kReal, kPlain, 2);
};
inline constexpr Curve kCurve;

struct Signs : Layer {
  constexpr Signs() : Layer("signs", wkbPoint, "The message boards of the measures") {}
  Column sign = add("sign", kInteger, kPlain, 2);
  Column node_id = add("node_id", kNodeId, kPlain, 2);
  Column from_road = add("from_road", kInteger, kPlain, 2);
  Column to_road = add("to_road", kInteger, kPlain, 2);
  Column place = add("place", kText, kPlain, 2);
  Column message = add("message", kText, kPlain, 2);
  Column vehicles = add("vehicles", kReal, kPlain, 2);
};
inline constexpr Signs kSigns;

struct Queues : Layer {
  constexpr Queues()
      : Layer("queues", wkbLineString,
              "The simulated queues, if nothing is done and under the plan, drawn in their direction",
              kUnindexed) {}
  Column stage = add("stage", kText, kPlain, 2);
  Column road_id = add("road_id", kInteger, kPlain, 2);
  Column name = add("name", kText, kPlain, 2);
  Column start_min = add("start_min", kReal, kPlain, 2);
  Column end_min = add("end_min", kReal, kPlain, 2);
  Column vehicles = add("vehicles", kReal, kPlain, 2);
  Column delay_h = add("delay_h", kReal, kPlain, 2);
  Column hazard_min = add("hazard_min", kReal, kPlain, 2);
  Column at_hazard = add("at_hazard", kReal, kPlain, 2);
};
inline constexpr Queues kQueues;

struct Districts : Layer {
  constexpr Districts()
      : Layer("districts", wkbMultiPolygon,
              "Your evacuation zones, or else homes whose ways out run together", kUnindexed) {}
  Column district = add("district", kInteger, kPlain, 2);
  Column name = add("name", kText, kPlain, 2);
  Column vehicles = add("vehicles", kReal, kPlain, 2);
  Column route = add("route", kText, kPlain, 2);
  Column road_ids = add("road_ids", kText, kPlain, 2);
  Column exit_node = add("exit_node", kNodeId, kPlain, 2);
  Column min_90 = add("min_90", kReal, kPlain, 2);
  Column min_100 = add("min_100", kReal, kPlain, 2);
  Column margin_min = add("margin_min", kReal, kPlain, 2);
  Column caught = add("caught", kReal, kPlain, 2);
  Column other_ids = add("other_ids", kText, kPlain, 3);
  Column start_min = add("start_min", kReal, kPlain, 3);
};
inline constexpr Districts kDistricts;

struct OneWayOut : Layer {
  constexpr OneWayOut()
      : Layer("one_way_out", wkbMultiPolygon, "Neighbourhoods with a single way out", kUnindexed) {}
  Column name = add("name", kText, kPlain, 2);
  Column vehicles = add("vehicles", kReal, kPlain, 2);
  Column road_id = add("road_id", kInteger, kPlain, 2);
  Column way_out = add("way_out", kText, kPlain, 2);
  Column second_way = add("second_way", kText, kPlain, 2);
};
inline constexpr OneWayOut kOneWayOut;

struct Places : Layer {
  constexpr Places()
      : Layer("places", wkbPoint, "The names of places, from the road data", kUnindexed | kOptional) {}
  Column name = add("name", kText, kPlain, 2);
  Column kind = add("kind", kText, kPlain, 2);
};
inline constexpr Places kPlaces;

inline constexpr Layer kWater("water", wkbMultiPolygon, "Water, from the road data", kUnindexed | kOptional,
                              2);
inline constexpr Layer kShores("shores", wkbLineString, "Rivers and shores, from the road data",
                               kUnindexed | kOptional, 2);

struct ShutLinks : Layer {
  constexpr ShutLinks()
      : Layer("shut_links", wkbLineString, "Private and gated ways between the roads, which no plan uses",
              kUnindexed | kOptional) {}
  Column kind = add("kind", kText, kPlain, 2);
  Column name = add("name", kText, kPlain, 2);
};
inline constexpr ShutLinks kShutLinks;

struct Tradeoff : Layer {
  constexpr Tradeoff() : Layer("tradeoff", wkbNone, "The time at other levels of effort") {}
  Column reversed_km = add("reversed_km", kReal);
  Column corridors = add("corridors", kInteger);
  Column plan_min = add("plan_min", kReal);
  Column clear_min = add("clear_min", kReal);
};
inline constexpr Tradeoff kTradeoff;

struct Remarks : Layer {
  constexpr Remarks() : Layer("remarks", wkbNone, "The warnings and notes of the run") {}
  Column level = add("level", kText);
  Column code = add("code", kText);
  Column message = add("message", kText);
  Column parts = add("parts", kText);
  Column about = add("about", kText, kPlain, 3);
};
inline constexpr Remarks kRemarks;

/// QGIS defines this table.
struct LayerStyles : Layer {
  constexpr LayerStyles() : Layer("layer_styles", wkbNone, "How QGIS draws the layers") {}
  Column f_table_catalog = add("f_table_catalog", kText);
  Column f_table_schema = add("f_table_schema", kText);
  Column f_table_name = add("f_table_name", kText);
  Column f_geometry_column = add("f_geometry_column", kText);
  Column style_name = add("styleName", kText);
  Column style_qml = add("styleQML", kText);
  Column style_sld = add("styleSLD", kText);
  Column description = add("description", kText);
  Column owner = add("owner", kText);
  Column ui = add("ui", kText);
  Column use_as_default = add("useAsDefault", kInteger);
  Column update_time = add("update_time", kDateTime);
};
inline constexpr LayerStyles kLayerStyles;

/// The layers that have fingerprinted columns.
inline constexpr std::array<const Layer*, 5> kFingerprintedLayers{&kRoads, &kNodes, &kClosures,
                                                                  &kDepartureCurve, &kBannedTurns};

}  // namespace schema
}  // namespace contraflow::io
