#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/monitor.hpp"
#include "base/text.hpp"
#include "contraflow/contraflow.hpp"
#include "import/gis/projection.hpp"
#include "import/map/road_map.hpp"
#include "model/network.hpp"
#include "report/pages/local_units.hpp"

namespace contraflow::report {

/// What the report shows of a plan's GeoPackage. Geometry is on the projection's plane.
struct SavedPlan {
  /// A reversed road is turned to run in its new direction, and its lanes are those of that direction.
  struct Road {
    io::Polyline line;
    bool turned = false;  ///< The file draws it the other way.
    std::string id;
    std::string name;
    std::string road_class;
    std::string from_node;
    std::string to_node;
    double length_m = 0;
    double vehicles = 0;
    double vehicles_ab = 0;  ///< Those that drive it the way that the file draws it.
    double lanes = 0;
    double new_lanes = 0;
    double lanes_left_inbound = 0;
    int corridor = 0;  ///< 0 where it is not reversed.
    bool lanes_assumed = false;
    bool speed_assumed = false;
  };

  struct Node {
    io::Point position;
    bool exit = false;
    double evacuees = 0;
    double stranded = 0;
    NodeId id;         ///< In `network`.
    int district = 0;  ///< 0 where nobody lives.
  };

  struct Corridor {
    int number = 0;
    std::string name;
    double length_m = 0;
    double vehicles = 0;
    std::optional<double> lost_min;  ///< Nothing if people are stranded without it.
    std::vector<io::Polyline> lines;
  };

  struct Barrier {
    int corridor = 0;  ///< 0 for a diversion.
    bool oncoming = false;
    bool in_advance = false;
    std::string place;
    std::string diversion;
    io::Point position;
  };

  struct Bottleneck {
    io::Point position;
    std::string name;
    double lanes = 0;
    double capacity_vph = 0;
    bool lanes_assumed = false;
    bool reversible = false;
  };

  /// The full roads that set the time, and who must pass them.
  struct Limit {
    std::vector<Bottleneck> roads;
    double vehicles = 0;
    std::string district;
  };

  struct ControlPoint {
    io::Point position;
    double rank = 0;
    std::string place;
    std::string reason;
    std::string streams;  ///< One a line, the heaviest first.
    double start_min = 0;
    double end_min = 0;
    std::string node;
    bool directs = false;

    bool is_at_an_end() const { return contains(reason, "corridor"); }
  };

  struct Signpost {
    int number = 0;
    io::Point position;
    std::string node;
    std::string place;
    std::string message;
  };

  struct Street {
    std::string name;
    io::Polyline line;
  };

  struct District {
    int number = 0;
    std::string name;
    std::string route;
    std::string exit_node;
    double vehicles = 0;
    std::optional<double> min_90;
    std::optional<double> margin_min;
    std::vector<io::Polygon> outline;
    io::Point centre;
    std::vector<io::Polyline> ways_out;  ///< The busiest first.
    std::vector<Street> streets;         ///< Those that its words name.
  };

  struct Pocket {
    std::string name;
    double vehicles = 0;
    std::string way_out;
    std::string second_way;
  };

  struct ClosedRoad {
    RoadId road;
    Closure closure;
  };

  struct Problem {
    io::Point position;
    std::string kind;
    std::string message;
  };

  /// Empty if the file lacks it.
  std::string setting(const char* key) const { return settings.count(key) > 0 ? settings.at(key) : ""; }

  /// Words of the plan as HTML, with their lengths in the reader's units.
  std::string html(const std::string& words) const;

  std::string file_name;
  std::string title;
  std::string date;
  Units units = Units::km;
  Summary summary;
  std::map<std::string, std::string> settings;
  io::Projection projection;
  std::vector<Road> roads;
  std::map<std::string, Node> nodes;
  Network network;  ///< As much of the same roads, in their order, as it takes to name places.
  std::vector<Corridor> corridors;
  std::optional<std::vector<Barrier>> barriers;  ///< Nothing if the file is of a format that lists none.
  Limit before;
  Limit after;
  std::vector<ControlPoint> control_points;
  std::vector<Signpost> signs;
  std::vector<District> districts;
  std::vector<Pocket> pockets;
  std::vector<std::string> overtaken;  ///< The roads on which the hazard finds a queue, the longest first.
  std::vector<ClosedRoad> closed_roads;
  io::Backdrop backdrop;
  std::vector<Problem> problems;
  std::vector<io::Polyline> zone_edge;
  std::vector<io::Polyline> closures;
  std::vector<io::Polyline> responder_routes;
  std::vector<io::Polyline> sometimes_reversed;  ///< By the other scenarios of a study.
  io::Polyline departure_curve;  ///< Minutes, and percent that have set off. Empty if all do at once.
  double last_order_min = 0;     ///< Above 0 where parts of the zone are told to leave later.
  io::Polyline baseline_curve;   ///< Minutes, and vehicles out.
  io::Polyline plan_curve;
  std::array<io::Polyline, 4>
      simulated_curves;   ///< Unchanged and then reversed, each own way and then directed.
  io::Polyline tradeoff;  ///< Kilometres reversed, and minutes to the plan's goal.
};

/// Throws InputError if the file is no plan, or has been edited since its results were worked out.
SavedPlan read_saved_plan(const std::string& path, const Monitor& monitor);

/// Whether read_saved_plan() refuses it as edited.
bool is_edited(const std::string& path, const Monitor& monitor);

}  // namespace contraflow::report
