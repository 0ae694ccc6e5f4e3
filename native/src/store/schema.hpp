// The layers and columns of our GeoPackage, in the order in which they are written. Everything else names
// them through this file, and docs/output.md says what each means.
//
// A new column is a line here, a line where its layer is written, and a line where it is read. A new layer is
// a struct here, a function that writes it through a LayerWriter, and one that reads PlanReader::rows_of()
// it.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>

#include "store/geopackage.hpp"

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
  kFigure = 1,   ///< The times rest on it, so the fingerprint covers it. Released figures keep their order.
  kPlanOnly = 2  ///< A network that has no plan lacks it.
};

struct Column {
  const char* name = "";
  Type type = kText;
  unsigned traits = kPlain;
  int since = 1;  ///< The first format that has it. In an older file, a column of this name is the user's.
  std::size_t place = 0;

  constexpr bool is(Trait trait) const { return (traits & trait) != 0; }
};

/// A range of its columns.
class Layer {
 public:
  /// `since` is for a layer without columns.
  constexpr Layer(const char* name, Geometry geometry, const char* description, Index index = Index::spatial,
                  int since = 1)
      : name_(name), geometry_(geometry), description_(description), index_(index), since_(since) {}

  const char* layer_name() const { return name_; }
  Geometry layer_geometry() const { return geometry_; }
  const char* layer_description() const { return description_; }
  Index layer_index() const { return index_; }

  /// The first format that has it. In an older file, a layer of this name is the user's.
  int layer_since() const { return size_ > 0 ? columns_.front().since : since_; }

  const Column* begin() const { return columns_.data(); }
  const Column* end() const { return columns_.data() + size_; }

  std::size_t place_of(const Column& column) const {
    if (columns_[column.place].name != column.name) require_own(column);
    return column.place;
  }

 protected:
  constexpr Column add(const char* column_name, Type type, unsigned traits = kPlain, int since = 1) {
    const Column column{column_name, type, traits, since, size_};
    columns_.at(size_++) = column;
    return column;
  }

 private:
  void require_own(const Column& column) const {
    if (std::string_view(columns_[column.place].name) != column.name)
      throw std::logic_error(std::string(column.name) + " is no column of " + name_ + ".");
  }

  const char* name_;
  Geometry geometry_;
  const char* description_;
  Index index_;
  int since_;
  std::array<Column, 48> columns_{};
  std::size_t size_ = 0;
};

struct Roads : Layer {
  constexpr Roads() : Layer("roads", Geometry::line, "Roads, drawn from a to b") {}
  Column road_id = add("road_id", kInteger, kFigure);
  Column source_id = add("source_id", kText);
  Column name = add("name", kText);
  Column road_class = add("class", kText);
  Column from_node = add("from_node", kNodeId, kFigure);
  Column to_node = add("to_node", kNodeId, kFigure);
  Column length_m = add("length_m", kReal, kFigure);
  Column time_ab_s = add("time_ab_s", kReal, kFigure);
  Column time_ba_s = add("time_ba_s", kReal, kFigure);
  Column lanes_ab = add("lanes_ab", kReal, kFigure);
  Column lanes_ba = add("lanes_ba", kReal, kFigure);
  Column cap_ab = add("cap_ab", kReal, kFigure);
  Column cap_ba = add("cap_ba", kReal, kFigure);
  Column reversible = add("reversible", kInteger, kFigure);
  Column roundabout = add("roundabout", kInteger, kFigure);
  Column homes = add("homes", kReal);
  Column ln_guessed = add("ln_guessed", kInteger);
  Column sp_guessed = add("sp_guessed", kInteger);
  Column keep_lanes = add("keep_lanes", kReal, kFigure);
  Column crossover = add("crossover", kReal, kFigure);
  Column responder = add("responder", kText, kFigure);
  Column in_tunnel = add("in_tunnel", kInteger, kPlain, 2);
  Column yield_ab = add("yield_ab", kText, kFigure, 2);
  Column yield_ba = add("yield_ba", kText, kFigure, 2);
  Column turns_ab = add("turns_ab", kText, kFigure, 3);
  Column turns_ba = add("turns_ba", kText, kFigure, 3);
  Column closed = add("closed", kInteger, kFigure, 3);
  Column hazard_min = add("hazard_min", kReal, kFigure | kPlanOnly, 2);
  Column direction = add("direction", kText, kFigure | kPlanOnly);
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
      : Layer("roads_as_written", Geometry::none,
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
      : Layer("banned_turns", Geometry::none, "Turns that nobody may make; a minus means from b to a") {}
  Column node_id = add("node_id", kNodeId, kFigure, 2);
  Column from_road = add("from_road", kInteger, kFigure, 2);
  Column to_road = add("to_road", kInteger, kFigure, 2);
  Column reason = add("reason", kText, kFigure, 2);
};
inline constexpr BannedTurns kBannedTurns;

struct Nodes : Layer {
  constexpr Nodes() : Layer("nodes", Geometry::point, "Junctions, with their vehicles") {}
  Column node_id = add("node_id", kNodeId, kFigure);
  Column evacuees = add("evacuees", kReal, kFigure);
  Column stranded = add("stranded", kReal, kFigure);
  Column exit = add("exit", kInteger, kFigure);
  Column holds = add("holds", kReal, kFigure);
  Column start_min = add("start_min", kReal, kFigure);
  Column responder = add("responder", kInteger, kFigure);
  Column outside = add("outside", kInteger, kFigure);
  Column clear_min = add("clear_min", kReal, kPlanOnly);
  Column exit_node = add("exit_node", kNodeId, kPlanOnly);
  Column control = add("control", kText, kFigure, 2);
  Column hazard_min = add("hazard_min", kReal, kFigure | kPlanOnly, 2);
  Column sim_min = add("sim_min", kReal, kPlanOnly, 2);
  Column district = add("district", kInteger, kPlanOnly, 2);
};
inline constexpr Nodes kNodes;

inline constexpr Layer kZone("zone", Geometry::multi_line, "The outline of the area that must be left");

struct Closures : Layer {
  constexpr Closures()
      : Layer("closures", Geometry::line,
              "Closed and narrowed roads. What lasts the whole run is in their capacities already") {}
  Column road_id = add("road_id", kInteger, kFigure);
  Column factor = add("factor", kReal, kFigure);
  Column start_min = add("start_min", kReal, kFigure);
  Column end_min = add("end_min", kReal, kFigure);
};
inline constexpr Closures kClosures;

struct Responders : Layer {
  constexpr Responders()
      : Layer("responders", Geometry::line, "The way in that stays open, drawn in its direction") {}
  Column road_id = add("road_id", kInteger);
  Column name = add("name", kText);
};
inline constexpr Responders kResponders;

struct DepartureCurve : Layer {
  constexpr DepartureCurve()
      : Layer("departure_curve", Geometry::none, "The share that is ready so long after its order") {}
  Column minute = add("minute", kReal, kFigure);
  Column percent = add("percent", kReal, kFigure);
};
inline constexpr DepartureCurve kDepartureCurve;

struct Settings : Layer {
  constexpr Settings() : Layer("settings", Geometry::none, "How this file was made") {}
  Column key = add("key", kText);
  Column value = add("value", kText);
};
inline constexpr Settings kSettings;

struct Problems : Layer {
  constexpr Problems() : Layer("problems", Geometry::point, "Doubts about the input, to check on the map") {}
  Column kind = add("kind", kText);
  Column message = add("message", kText);
  Column amount = add("amount", kReal);
};
inline constexpr Problems kProblems;

struct Measures : Layer {
  constexpr Measures()
      : Layer("measures", Geometry::point,
              "What to do, the most useful first. A result: edit roads, barriers and control_points",
              Index::none) {}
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
      : Layer("corridors", Geometry::multi_line,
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
      : Layer("barriers", Geometry::point,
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
      : Layer("bottlenecks", Geometry::line, "The full roads that set the time, before and after reversal") {}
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
    "control_points", Geometry::point,
    "The junctions that need an officer under the plan, in the order of its measures");
inline constexpr ControlPoints kBaselineControlPoints(
    "baseline_control_points", Geometry::point,
    "The junctions that the plan's officers direct, as they fare with nothing reversed");

struct Routes : Layer {
  constexpr Routes() : Layer("routes", Geometry::none, "Ways out; a minus means from b to a") {}
  Column route_id = add("route_id", kInteger);
  Column from_node = add("from_node", kNodeId);
  Column road_ids = add("road_ids", kText);
};
inline constexpr Routes kRoutes;

struct Departures : Layer {
  constexpr Departures() : Layer("departures", Geometry::none, "Vehicles that set off at an even rate") {}
  Column route_id = add("route_id", kInteger);
  Column start_min = add("start_min", kReal);
  Column end_min = add("end_min", kReal);
  Column vehicles = add("vehicles", kReal);
};
inline constexpr Departures kDepartures;

/// It is searched by time, and so needs no spatial index.
struct Traffic : Layer {
  constexpr Traffic()
      : Layer("traffic", Geometry::line, "Traffic under the plan by time slice, drawn in its direction",
              Index::none) {}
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
  constexpr Curve() : Layer("curve", Geometry::none, "Vehicles that are out by each minute") {}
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
  constexpr Signs() : Layer("signs", Geometry::point, "The message boards of the measures") {}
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
      : Layer("queues", Geometry::line,
              "The simulated queues, if nothing is done and under the plan, drawn in their direction",
              Index::none) {}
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
      : Layer("districts", Geometry::multi_polygon, "Homes whose usual ways out run together", Index::none) {}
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
      : Layer("one_way_out", Geometry::multi_polygon, "Neighbourhoods with a single way out", Index::none) {}
  Column name = add("name", kText, kPlain, 2);
  Column vehicles = add("vehicles", kReal, kPlain, 2);
  Column road_id = add("road_id", kInteger, kPlain, 2);
  Column way_out = add("way_out", kText, kPlain, 2);
  Column second_way = add("second_way", kText, kPlain, 2);
};
inline constexpr OneWayOut kOneWayOut;

struct Places : Layer {
  constexpr Places()
      : Layer("places", Geometry::point, "The names of places, from the road data", Index::none) {}
  Column name = add("name", kText, kPlain, 2);
  Column kind = add("kind", kText, kPlain, 2);
};
inline constexpr Places kPlaces;

inline constexpr Layer kWater("water", Geometry::multi_polygon, "Water, from the road data", Index::none, 2);
inline constexpr Layer kShores("shores", Geometry::line, "Rivers and shores, from the road data", Index::none,
                               2);

struct ShutLinks : Layer {
  constexpr ShutLinks()
      : Layer("shut_links", Geometry::line, "Private and gated ways between the roads, which no plan uses",
              Index::none) {}
  Column kind = add("kind", kText, kPlain, 2);
  Column name = add("name", kText, kPlain, 2);
};
inline constexpr ShutLinks kShutLinks;

struct Tradeoff : Layer {
  constexpr Tradeoff() : Layer("tradeoff", Geometry::none, "The time at other levels of effort") {}
  Column reversed_km = add("reversed_km", kReal);
  Column corridors = add("corridors", kInteger);
  Column plan_min = add("plan_min", kReal);
  Column clear_min = add("clear_min", kReal);
};
inline constexpr Tradeoff kTradeoff;

struct Remarks : Layer {
  constexpr Remarks() : Layer("remarks", Geometry::none, "The warnings and notes of the run") {}
  Column level = add("level", kText);
  Column code = add("code", kText);
  Column message = add("message", kText);
  Column parts = add("parts", kText);
};
inline constexpr Remarks kRemarks;

/// QGIS lays this table down.
struct LayerStyles : Layer {
  constexpr LayerStyles() : Layer("layer_styles", Geometry::none, "How QGIS draws the layers") {}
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

/// The layers that have figures.
inline constexpr std::array<const Layer*, 5> kFingerprinted{&kRoads, &kNodes, &kClosures, &kDepartureCurve,
                                                            &kBannedTurns};

}  // namespace schema
}  // namespace contraflow::io
