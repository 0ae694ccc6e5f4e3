#include "store/plan_writer.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "import/gis/geometry.hpp"
#include "import/map/problems.hpp"
#include "import/tables/input_file.hpp"
#include "prepare/places/place_names.hpp"
#include "store/layer_writers.hpp"
#include "store/saved_network.hpp"
#include "store/summary_json.hpp"

namespace contraflow::io {
namespace {

using schema::kBottlenecks;
using schema::kCorridors;
using schema::kDepartures;
using schema::kNodes;
using schema::kRemarks;
using schema::kRoads;
using schema::kRoutes;
using schema::kTradeoff;

std::string word_for(Direction direction) {
  return direction == Direction::ab ? "ab" : direction == Direction::ba ? "ba" : "unchanged";
}

void write_remarks(GeoPackage& file, const std::vector<Remark>& remarks) {
  LayerWriter out(file, kRemarks);
  for (const Remark& remark : remarks) {
    out[kRemarks.level] = word_for_level(remark.level);
    out[kRemarks.code] = remark.code;
    out[kRemarks.message] = as_utf8(for_table(remark.message));
    out[kRemarks.parts] = json_of(remark.message);
    out[kRemarks.about] = remark.about;
    out.add();
  }
}

class PlanWriter {
 public:
  PlanWriter(const RoadMap& map, const Result& result, const Summary& summary, const Workers& workers,
             const Monitor& monitor)
      : map_(map),
        network_(map.scenario.network),
        result_(result),
        summary_(summary),
        schedule_(result.after.schedule != nullptr ? *result.after.schedule : no_schedule_),
        workers_(workers),
        layers_(map, workers, &result.plan.reversals),
        file_(map.projection.input, layers_.file_kind(), monitor) {}

  void write(const OutputFile& output, Settings settings, std::vector<Problem> problems) {
    Outlines outlines;
    workers_.run({[&] { write_first_layers(std::move(settings), std::move(problems)); },
                  [&] { outlines.districts = draw_districts(map_, result_); },
                  [&] { outlines.pockets = draw_pockets(map_, result_, workers_); }});
    write_districts(file_, layers_, map_, result_, outlines);
    write_traffic(file_, layers_, result_);
    write_curve(file_, result_);
    write_tradeoff();
    write_remarks(file_, summary_.remarks);
    add_styles(file_, &result_);
    file_.save(output);
  }

 private:
  /// The cells are null for a node where no vehicle starts.
  struct NodeResult {
    Cell clear_min;
    Cell main_exit;
    Cell simulated_min{};
    Cell district{};
  };

  /// The layers that come before the districts in the file.
  void write_first_layers(Settings settings, std::vector<Problem> problems) {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);  // It may have a thread of its own.
    settings["summary"] = stored_json(summary_);
    if (summary_.people) settings["people"] = fmt::format("{}", *summary_.people);
    std::vector<NodeId> directed;
    for (const ControlPoint& post : result_.after.staffing.points) {
      if (post.directs) directed.push_back(post.node);
    }
    settings["traffic_control"] = signature_of(result_.plan, network_, directed);
    write_network_layers(std::move(settings));
    write_problems(std::move(problems));
    write_measures(file_, layers_, result_, summary_.measures);
    write_corridors();
    write_barriers(file_, layers_, result_);
    write_bottlenecks();
    write_control_points(file_, layers_, map_, result_,
                         summary_.simulated ? summary_.simulated->plan.directed.min_100
                                            : summary_.routes_min.value_or(summary_.plan_min));
    write_routes();
    write_departures();
    write_signs(file_, layers_, result_);
    write_queues(file_, layers_, result_);
  }

  Ways ways_of(RoadId id, Direction direction) const {
    return ways_under(network_.roads[id], direction, map_.scenario.reversed_capacity);
  }

  Way way_of(Leg leg, Direction direction) const {
    return leg.forward ? ways_of(leg.road, direction).ab : ways_of(leg.road, direction).ba;
  }

  void write_network_layers(Settings settings) {
    const std::vector<NodeResult> at_nodes = node_results();
    std::vector<Cell> corridor_of(network_.roads.size());
    for (std::size_t i = 0; i < result_.corridors.size(); ++i) {
      for (const RoadId id : result_.corridors[i].roads) corridor_of[id] = whole(i + 1);
    }
    const auto of_road = [&](LayerWriter& out, RoadId id) {
      const Road& road = network_.roads[id];
      const Ways ways = ways_of(id, result_.plan.reversals[id]);
      out[kRoads.direction] = word_for(result_.plan.reversals[id]);
      out[kRoads.keep] = flag(road.kept.has_value());
      out[kRoads.new_ln_ab] = ways.ab.lanes;
      out[kRoads.new_ln_ba] = ways.ba.lanes;
      out[kRoads.new_cap_ab] = ways.ab.capacity_vph;
      out[kRoads.new_cap_ba] = ways.ba.capacity_vph;
      out[kRoads.corridor] = corridor_of[id];
      out[kRoads.veh_ab] = result_.after.history[id].ab;
      out[kRoads.veh_ba] = result_.after.history[id].ba;
      // Null sorts before any number.
      out[kRoads.clear_min] = std::max(at_nodes[road.from].clear_min, at_nodes[road.to].clear_min);
      out[kRoads.sim_min] = std::max(at_nodes[road.from].simulated_min, at_nodes[road.to].simulated_min);
      out[kRoads.hazard_min] = minute_cell(road.hazard_min);
      const auto simulated = [&](bool forward) {
        return result_.after.driving->directed->legs[id_of({id, forward})].vehicles;
      };
      out[kRoads.sim_veh] = result_.after.driving ? Cell(simulated(true) + simulated(false)) : Cell();
    };
    const auto of_node = [&](LayerWriter& out, NodeId id) {
      out[kNodes.clear_min] = at_nodes[id].clear_min;
      out[kNodes.exit_node] = at_nodes[id].main_exit;
      out[kNodes.hazard_min] = minute_cell(network_.nodes[id].hazard_min);
      out[kNodes.sim_min] = at_nodes[id].simulated_min;
      out[kNodes.district] = at_nodes[id].district;
    };
    layers_.write(file_, std::move(settings), {of_road, of_node});
  }

  std::vector<NodeResult> node_results() const {
    std::vector<NodeResult> cells(network_.nodes.size());
    // A node's routes follow each other in the schedule.
    for (auto route = schedule_.begin(); route != schedule_.end();) {
      const NodeId home = route->home;
      std::map<NodeId, double> by_exit;
      double last = 0;
      for (; route != schedule_.end() && route->home == home; ++route) {
        last = std::max(last, last_arrival_min(*route));
        for (const Departure& departure : route->departures) by_exit[route->exit] += departure.vehicles;
      }
      const auto fewer = [](const auto& a, const auto& b) { return a.second < b.second; };
      cells[home] = {last, layers_.node_cell(std::max_element(by_exit.begin(), by_exit.end(), fewer)->first)};
    }
    for (std::size_t i = 0; i < result_.districts.size(); ++i) {
      for (const NodeId home : result_.districts[i].homes) cells[home].district = whole(i + 1);
    }
    if (!result_.after.driving) return cells;
    for (const Trip& trip : result_.after.driving->directed->trips) {
      if (trip.exit) cells[trip.home].simulated_min = trip.end_min;
    }
    return cells;
  }

  /// The guessed lanes that set the time come first, since they are the ones to check.
  void write_problems(std::vector<Problem> others) {
    Remarks remarks;
    std::set<RoadId> seen;
    for (const Outcome* outcome : {&result_.after, &result_.before}) {
      for (const Leg leg : outcome->bottleneck.legs) {
        const Road& road = network_.roads[leg.road];
        if (!road.lanes_assumed || !seen.insert(leg.road).second) continue;
        const Way way = way_of(leg, Direction::unchanged);
        mark(
            remarks, problem::kAssumedLanes, middle_of(map_.shapes[leg.road]),
            say("{} limits the evacuation{}, and its lanes ({:g} and {:g}) are only assumed.", label_of(road),
                outcome == &result_.after ? "" : " if nothing is reversed", road.ab.lanes, road.ba.lanes))
            .amount = way.capacity_vph > 0 ? way.capacity_vph : road.ab.capacity_vph + road.ba.capacity_vph;
      }
    }
    std::move(others.begin(), others.end(), std::back_inserter(remarks.problems));
    layers_.write_problems(file_, remarks.problems);
  }

  void write_corridors() {
    LayerWriter out(file_, kCorridors);
    const PlaceNames names(network_);
    const IdVector<NodeId, Arms> arms = arms_under(network_, result_.plan.reversals);
    std::vector<std::size_t> barriers(result_.corridors.size());
    for (const RoadBlock& barrier : result_.barriers) ++barriers[barrier.corridor];
    std::size_t number = 0;
    for (const Corridor& corridor : result_.corridors) {
      std::vector<Polyline> lines;
      double metres = 0;
      double vehicles = 0;
      std::set<NodeId> nodes;
      Leg longest{corridor.roads.front()};
      for (const RoadId id : corridor.roads) {
        const Leg leg{id, result_.plan.reversals[id] == Direction::ab};
        lines.push_back(layers_.line_along(leg));
        nodes.insert({network_.roads[id].from, network_.roads[id].to});
        metres += network_.roads[id].length_m;
        vehicles = std::max({vehicles, result_.after.history[id].ab, result_.after.history[id].ba});
        if (network_.roads[id].length_m >= network_.roads[longest.road].length_m) longest = leg;
      }
      std::size_t ends = 0;
      std::size_t forks = 0;
      for (const NodeId node : nodes) {
        ends += arms[node].is_end() ? 1 : 0;
        forks += arms[node].forks();
      }
      out[kCorridors.ends] = whole(ends);
      out[kCorridors.forks] = whole(forks);
      out[kCorridors.barriers] = whole(barriers[number]);
      out[kCorridors.corridor] = whole(++number);
      out[kCorridors.name] = names.of_roads(corridor.roads);
      out[kCorridors.from_place] = names.of_end(corridor.start, corridor.roads);
      out[kCorridors.to_place] = names.of_end(corridor.end, corridor.roads);
      out[kCorridors.from_node] = layers_.node_cell(corridor.start);
      out[kCorridors.to_node] = layers_.node_cell(corridor.end);
      out[kCorridors.length_m] = metres;
      out[kCorridors.lanes] = way_of(longest, Direction::unchanged).lanes;
      out[kCorridors.new_lanes] = way_of(longest, result_.plan.reversals[longest.road]).lanes;
      out[kCorridors.vehicles] = vehicles;
      out[kCorridors.lost_min] = corridor.minutes_lost == std::numeric_limits<double>::infinity()
                                     ? Cell()
                                     : Cell(corridor.minutes_lost);
      out.add(chained(lines));
    }
  }

  void write_bottlenecks() {
    LayerWriter out(file_, kBottlenecks);
    const PlaceNames names(network_);
    for (const bool after : {false, true}) {
      const Bottleneck& bottleneck = (after ? result_.after : result_.before).bottleneck;
      const std::string district = names.of_district(bottleneck.behind);
      const double share = bottleneck.vehicles / (summary_.evacuees + summary_.stranded);
      for (const Leg leg : bottleneck.legs) {
        const Road& road = network_.roads[leg.road];
        const Way way = way_of(leg, after ? result_.plan.reversals[leg.road] : Direction::unchanged);
        out[kBottlenecks.stage] = std::string(after ? "after" : "before");
        out[kBottlenecks.road_id] = NetworkWriter::road_cell(leg.road);
        out[kBottlenecks.name] = road.name;
        out[kBottlenecks.lanes] = way.lanes;
        out[kBottlenecks.capacity] = way.capacity_vph;
        out[kBottlenecks.ln_guessed] = flag(road.lanes_assumed);
        out[kBottlenecks.reversible] = flag(road.reversible);
        out[kBottlenecks.vehicles] = bottleneck.vehicles;
        out[kBottlenecks.people] = summary_.people ? Cell(*summary_.people * share) : Cell();
        out[kBottlenecks.district] = district;
        out.add(layers_.line_along(leg));
      }
    }
  }

  void write_routes() {
    LayerWriter out(file_, kRoutes);
    for (std::size_t i = 0; i < schedule_.size(); ++i) {
      out[kRoutes.route_id] = whole(i + 1);
      out[kRoutes.from_node] = layers_.node_cell(schedule_[i].home);
      out[kRoutes.road_ids] = text_of(schedule_[i].legs);
      out.add();
    }
  }

  void write_departures() {
    LayerWriter out(file_, kDepartures);
    for (std::size_t i = 0; i < schedule_.size(); ++i) {
      for (const Departure& departure : schedule_[i].departures) {
        out[kDepartures.route_id] = whole(i + 1);
        out[kDepartures.start_min] = departure.start_min;
        out[kDepartures.end_min] = departure.end_min;
        out[kDepartures.vehicles] = departure.vehicles;
        out.add();
      }
    }
  }

  void write_tradeoff() {
    LayerWriter out(file_, kTradeoff);
    for (const TradeoffRow& row : result_.tradeoff) {
      out[kTradeoff.reversed_km] = row.effort.reversed_km;
      out[kTradeoff.corridors] = whole(row.effort.corridors);
      out[kTradeoff.plan_min] = row.minutes;
      out[kTradeoff.clear_min] = row.goal_minutes;
      out.add();
    }
  }

  const RoadMap& map_;
  const Network& network_;
  const Result& result_;
  const Summary& summary_;
  const Schedule no_schedule_;
  const Schedule& schedule_;
  const Workers& workers_;
  NetworkWriter layers_;
  GeoPackage file_;
};

}  // namespace

void write_plan(const OutputFile& output, const RoadMap& map, const Result& result, const Summary& summary,
                Settings settings, std::vector<Problem> problems, const Workers& workers,
                const Monitor& monitor) {
  PlanWriter(map, result, summary, workers, monitor).write(output, std::move(settings), std::move(problems));
}

void write_network(const OutputFile& output, const RoadMap& map, Settings settings,
                   const std::vector<Problem>& problems, const std::vector<Remark>& remarks,
                   const Workers& workers, const Monitor& monitor) {
  const NetworkWriter layers(map, workers);
  GeoPackage file(map.projection.input, layers.file_kind(), monitor);
  layers.write(file, std::move(settings));
  layers.write_problems(file, problems);
  write_remarks(file, remarks);
  add_styles(file);
  file.save(output);
}

}  // namespace contraflow::io
