#include "export/sumo/plain_network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "export/sumo/lane_links.hpp"
#include "export/sumo/signal_programs.hpp"
#include "prepare/scenario/zone_exits.hpp"

namespace contraflow::sumo {
namespace {

/// Room for two cars. A mesoscopic edge that holds one passes one at a time, however many lanes it has, as no
/// stub inside a real junction does.
constexpr double kShortestEdgeM = 15;
constexpr double kMostAddedS = 2;

constexpr double kMostLanes = 16;

bool is_plain_id(const Node& node) {
  const auto plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-'; };
  return std::all_of(node.source_id.begin(), node.source_id.end(), plain);
}

/// The metres in one unit of x and of y. A map with a system is in metres already. Without one, the roads'
/// stated lengths give the scale, and show whether the coordinates are degrees.
io::Point scale_of(const io::RoadMap& map) {
  if (map.projection.plane) return {1, 1};
  const auto metres_per_unit = [&](double x_per_y) {
    std::vector<double> ratios;
    for (RoadId id; id < map.roads().size(); ++id) {
      io::Polyline line = map.shapes[id];
      for (io::Point& point : line) point.x *= x_per_y;
      const double drawn = io::length_of(line);
      if (drawn > 0 && map.roads()[id].length_m > 0) ratios.push_back(map.roads()[id].length_m / drawn);
    }
    std::sort(ratios.begin(), ratios.end());
    return ratios.empty() ? 1 : ratios[ratios.size() / 2];
  };
  const double plain = metres_per_unit(1);
  // Roads are a little longer than the straight lines that stand for them.
  if (plain > 0.9 && plain < 1.5) return {1, 1};
  const io::Box box = io::box_of(map.positions);
  const bool degrees = plain > 2e4 && plain < 3e5 && box.low.y > -90 && box.high.y < 90;
  const double x_per_y = degrees ? std::cos((box.low.y + box.high.y) / 2 * io::kPi / 180) : 1;
  const double metres = metres_per_unit(x_per_y);
  return {metres * x_per_y, metres};
}

class NetworkDrafter {
 public:
  NetworkDrafter(const Stage& stage, const std::set<std::string>& no_zippers)
      : stage_(stage),
        graph_(stage.graph),
        network_(graph_.network()),
        scale_(scale_of(stage.map)),
        signals_(stage),
        keeps_ids_(std::all_of(network_.nodes.begin(), network_.nodes.end(), is_plain_id)) {
    for (NodeId node; node < network_.nodes.size(); ++node) types_.push_back(type_of(node, no_zippers));
    for (const Road& road : network_.roads) {
      Total& total = by_class_[road.road_class];
      total.metres += is_beyond_zone(stage_.map, road) ? 0 : road.length_m;
      total.seconds += is_beyond_zone(stage_.map, road) ? 0 : road.ab.time_s;
    }
  }

  PlainNetwork draft() && {
    for (NodeId node; node < network_.nodes.size(); ++node) {
      std::vector<TurnId> turns;
      for (const LegId arm : graph_.arms_of(node)) {
        if (!graph_.is_open(opposite_of(arm))) continue;
        edges_ += edge(leg_of(opposite_of(arm)));
        connect(opposite_of(arm), turns);
      }
      if (types_[node] != Type::traffic_light) continue;
      if (turns.empty()) types_[node] = Type::priority;
      programs_ += turns.empty() ? "" : signals_.program_of(node, name_of(node), turns);
    }
    return {"<nodes>\n" + nodes() + "</nodes>\n", "<edges>\n" + edges_ + "</edges>\n",
            "<connections>\n" + connections_ + "</connections>\n",
            "<tlLogics>\n" + programs_ + signal_links_ + "</tlLogics>\n", graph_.scenario().drive_on_left};
  }

 private:
  enum class Type { priority, priority_stop, allway_stop, zipper, traffic_light };

  struct Total {
    double metres = 0;
    double seconds = 0;
  };

  /// Where we let streams merge freely, they take turns.
  Type type_of(NodeId node, const std::set<std::string>& no_zippers) const {
    const RightOfWay::Rule rule = stage_.right_of_way.rules[node];
    if (signals_.runs(node)) return Type::traffic_light;
    if (rule == RightOfWay::Rule::all_way_stop) return Type::allway_stop;
    std::map<LegId, int> streams_into;
    bool merge = false;
    for (const TurnId turn : graph_.turns_at(node)) {
      if (stage_.right_of_way.approaches[graph_.movements[turn].in].stops) return Type::priority_stop;
      merge =
          merge || (!graph_.movements[turn].turns_round() && ++streams_into[graph_.movements[turn].out] > 1);
    }
    return rule == RightOfWay::Rule::free && merge && no_zippers.count(name_of(node)) == 0 ? Type::zipper
                                                                                           : Type::priority;
  }

  /// SUMO compares those of the edges that end at a junction.
  int priority_of(Leg leg) const {
    if (stage_.right_of_way.rules[end_of(network_, leg)] == RightOfWay::Rule::free)
      return standing_of(network_.roads[leg.road]);
    return stage_.right_of_way.approaches[id_of(leg)].minor ? 1 : 2;
  }

  const Way& way_of(Leg leg) const { return graph_.ways[id_of(leg)]; }

  int lanes_of(Leg leg) const {
    return static_cast<int>(std::clamp(std::round(way_of(leg).lanes), 1.0, kMostLanes));
  }

  std::string name_of(NodeId node) const {
    return keeps_ids_ ? network_.nodes[node].source_id : std::to_string(node + 1);
  }

  /// A time in whole seconds tells little of a short road's speed. Of the speeds that round to it, this is
  /// the nearest to that of the road's class.
  double metres_per_second(Leg leg) const {
    const Road& road = network_.roads[leg.road];
    // A road beyond the zone takes no time in the plan, but a simulator has to drive it.
    if (is_beyond_zone(stage_.map, road))
      return stage_.map.profile.find_or_minor(road.road_class).speed_kmh / 3.6;
    const Total& usual = by_class_.at(road.road_class);
    const double seconds = way_of(leg).time_s;
    double likely = seconds;
    if (seconds == std::round(seconds) && usual.metres > 0)
      likely = std::clamp(road.length_m * usual.seconds / usual.metres, seconds > 1 ? seconds - 0.5 : 0,
                          seconds + 0.5);
    return std::max(likely > 0 ? road.length_m / likely : 0, kShortestEdgeM / (seconds + kMostAddedS));
  }

  std::string nodes() const {
    constexpr std::array kTypes{"priority", "priority_stop", "allway_stop", "zipper", "traffic_light"};
    std::string xml;
    for (NodeId id; id < types_.size(); ++id) {
      xml +=
          fmt::format("<node id=\"{}\" x=\"{:.2f}\" y=\"{:.2f}\" type=\"{}\" rightOfWay=\"edgePriority\"/>\n",
                      name_of(id), stage_.map.positions[id].x * scale_.x,
                      stage_.map.positions[id].y * scale_.y, kTypes[static_cast<std::size_t>(types_[id])]);
    }
    return xml;
  }

  std::string edge(Leg leg) const {
    const Road& road = network_.roads[leg.road];
    io::Polyline line = stage_.map.shapes[leg.road];
    if (!leg.forward) std::reverse(line.begin(), line.end());
    const std::string name = escaped(road.name);
    std::string shape;
    for (const io::Point point : line)
      shape +=
          fmt::format("{}{:.2f},{:.2f}", shape.empty() ? "" : " ", point.x * scale_.x, point.y * scale_.y);
    return fmt::format(R"(<edge id="{}" from="{}" to="{}"{} priority="{}" numLanes="{}" )"
                       R"(length="{:.2f}" speed="{:.3f}" shape="{}"/>)"
                       "\n",
                       number_of(leg), name_of(end_of(network_, leg.back())), name_of(end_of(network_, leg)),
                       name.empty() ? "" : " name=\"" + name + "\"", priority_of(leg), lanes_of(leg),
                       std::max(road.length_m, kShortestEdgeM), std::max(0.01, metres_per_second(leg)),
                       shape);
  }

  /// SUMO counts lanes from the kerb, so where traffic keeps left, right and left change places.
  double from_the_kerb(Leg in, Leg out) const {
    const double angle = leftness(network_, in, out);
    return stage_.map.scenario.drive_on_left ? 2 * io::kPi - angle : angle;
  }

  /// Streams that merge freely lie side by side, each on its share of the lanes.
  Branch branch_of(TurnId own) const {
    const auto [in, out] = graph_.movements[own];
    const NodeId node = graph_.end_of(in);
    const int lanes = lanes_of(leg_of(out));
    const bool is_free = stage_.right_of_way.rules[node] == RightOfWay::Rule::free;
    Branch branch{lanes, is_free ? lanes : static_cast<int>(std::lround(stage_.lane_groups[own].width())),
                  from_the_kerb(leg_of(in), leg_of(out))};
    if (graph_.movements[own].turns_round()) return {lanes, 1, 2 * io::kPi};
    if (types_[node] != Type::zipper) return branch;
    int all = 0;
    int on_the_right = 0;
    for (const TurnId turn : graph_.turns_at(node)) {
      const TurnGraph::Movement other = graph_.movements[turn];
      if (other.out != out || other.turns_round()) continue;
      all += lanes_of(leg_of(other.in));
      if (from_the_kerb(leg_of(other.in), leg_of(out)) < branch.leftness)
        on_the_right += lanes_of(leg_of(other.in));
    }
    branch.first_lane = lanes * on_the_right / all;
    branch.lanes = (lanes * (on_the_right + lanes_of(leg_of(in))) + all - 1) / all - branch.first_lane;
    return branch;
  }

  /// Left to guess, netconvert drops sharp turns. Adds the turns that it makes to `turns`.
  void connect(LegId in, std::vector<TurnId>& turns) {
    const NodeId node = graph_.end_of(in);
    const std::size_t first = turns.size();
    std::vector<Branch> branches;
    for (const TurnId turn : graph_.turns_from(in)) {
      if (stage_.is_barred(graph_.movements[turn].out)) continue;
      turns.push_back(turn);
      branches.push_back(branch_of(turn));
    }
    if (branches.empty()) connections_ += fmt::format("<connection from=\"{}\"/>\n", number_of(leg_of(in)));
    for (const LaneLink& link : link_lanes(lanes_of(leg_of(in)), branches)) {
      const std::string start = fmt::format(
          R"(<connection from="{}" to="{}" fromLane="{}" toLane="{}")", number_of(leg_of(in)),
          number_of(leg_of(graph_.movements[turns[first + link.branch]].out)), link.from_lane, link.to_lane);
      connections_ += start + (types_[node] == Type::zipper ? " contPos=\"0\"/>\n" : "/>\n");
      if (types_[node] == Type::traffic_light)
        signal_links_ +=
            fmt::format("{} tl=\"{}\" linkIndex=\"{}\"/>\n", start, name_of(node), first + link.branch);
    }
  }

  const Stage& stage_;
  const TurnGraph& graph_;
  const Network& network_;
  io::Point scale_;
  SignalPrograms signals_;
  std::map<std::string, Total> by_class_;
  std::vector<Type> types_;
  std::string edges_;
  std::string connections_;
  std::string programs_;
  std::string signal_links_;
  bool keeps_ids_;
};

}  // namespace

PlainNetwork plain_network(const Stage& stage, const std::set<std::string>& no_zippers) {
  return NetworkDrafter(stage, no_zippers).draft();
}

}  // namespace contraflow::sumo
