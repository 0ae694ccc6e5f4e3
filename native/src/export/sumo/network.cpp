#include "export/sumo/network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "prepare/scenario/zone_exits.hpp"

namespace contraflow::sumo {
namespace {

/// Room for two cars. A mesoscopic edge with room for only one passes one car at a time, however many lanes
/// it has, which would make the short roads inside an intersection into false bottlenecks.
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
    constexpr std::array kTypes{"priority", "priority_stop", "allway_stop", "zipper", "traffic_light"};
    for (NodeId node; node < network_.nodes.size(); ++node) {
      std::vector<TurnId> turns;
      for (const LegId arm : graph_.arms_of(node)) {
        if (!graph_.is_open(opposite_of(arm))) continue;
        plain_.edges.add(edge(leg_of(opposite_of(arm))));
        connect(opposite_of(arm), turns);
      }
      if (types_[node] == Type::traffic_light && turns.empty()) types_[node] = Type::priority;
      if (types_[node] == Type::traffic_light)
        plain_.signals.add(signals_.program_of(node, name_of(node), turns));
      const io::Point position = stage_.map.positions[node];
      plain_.nodes.add(Xml("node", {{"id", name_of(node)},
                                    {"x", fmt::format("{:.2f}", position.x * scale_.x)},
                                    {"y", fmt::format("{:.2f}", position.y * scale_.y)},
                                    {"type", kTypes.at(static_cast<std::size_t>(types_[node]))},
                                    {"rightOfWay", "edgePriority"}}));
    }
    for (Xml& link : signal_links_) plain_.signals.add(std::move(link));
    return std::move(plain_);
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

  /// At a junction, SUMO gives right of way to the approach with the higher priority.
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

  Xml edge(Leg leg) const {
    const Road& road = network_.roads[leg.road];
    io::Polyline line = stage_.map.shapes[leg.road];
    if (!leg.forward) std::reverse(line.begin(), line.end());
    std::string shape;
    for (const io::Point point : line)
      shape +=
          fmt::format("{}{:.2f},{:.2f}", shape.empty() ? "" : " ", point.x * scale_.x, point.y * scale_.y);
    Xml element("edge", {{"id", number_of(leg)},
                         {"from", name_of(start_of(network_, leg))},
                         {"to", name_of(end_of(network_, leg))},
                         {"priority", priority_of(leg)},
                         {"numLanes", lanes_of(leg)},
                         {"length", fmt::format("{:.2f}", std::max(road.length_m, kShortestEdgeM))},
                         {"speed", fmt::format("{:.3f}", std::max(0.01, metres_per_second(leg)))},
                         {"shape", shape}});
    if (!road.name.empty()) element.attributes.emplace_back("name", road.name);
    return element;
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

  /// Lists every connection from an edge, since netconvert would drop sharp turns. Adds them to `turns` too.
  void connect(LegId in, std::vector<TurnId>& turns) {
    const NodeId node = graph_.end_of(in);
    const std::size_t first = turns.size();
    std::vector<Branch> branches;
    for (const TurnId turn : graph_.turns_from(in)) {
      if (stage_.is_barred(graph_.movements[turn].out)) continue;
      turns.push_back(turn);
      branches.push_back(branch_of(turn));
    }
    if (branches.empty()) plain_.connections.add(Xml("connection", {{"from", number_of(leg_of(in))}}));
    for (const LaneLink& link : link_lanes(lanes_of(leg_of(in)), branches)) {
      const Leg out = leg_of(graph_.movements[turns[first + link.branch]].out);
      Xml& connection = plain_.connections.add(Xml("connection", {{"from", number_of(leg_of(in))},
                                                                  {"to", number_of(out)},
                                                                  {"fromLane", link.from_lane},
                                                                  {"toLane", link.to_lane}}));
      if (types_[node] == Type::zipper) connection.attributes.emplace_back("contPos", 0);
      if (types_[node] != Type::traffic_light) continue;
      Xml::Attributes& signal = signal_links_.emplace_back(connection).attributes;
      signal.emplace_back("tl", name_of(node));
      signal.emplace_back("linkIndex", first + link.branch);
    }
  }

  const Stage& stage_;
  const TurnGraph& graph_;
  const Network& network_;
  io::Point scale_;
  SignalPrograms signals_;
  std::map<std::string, Total> by_class_;
  std::vector<Type> types_;
  PlainNetwork plain_;
  std::vector<Xml> signal_links_;  ///< They must follow all the signal programs.
  bool keeps_ids_;
};

}  // namespace

PlainNetwork plain_network(const Stage& stage, const std::set<std::string>& no_zippers) {
  return NetworkDrafter(stage, no_zippers).draft();
}

std::vector<LaneLink> link_lanes(int lanes, const std::vector<Branch>& branches) {
  std::vector<LaneLink> links;
  if (branches.empty()) return links;
  const auto main = std::max_element(branches.begin(), branches.end(), [](const Branch& a, const Branch& b) {
    return std::pair(a.from_lanes, -std::abs(a.leftness - io::kPi)) <
           std::pair(b.from_lanes, -std::abs(b.leftness - io::kPi));
  });
  const auto main_index = static_cast<std::size_t>(main - branches.begin());

  int rightmost = 0;
  int leftmost = lanes - 1;
  int more_to_the_right = 0;
  for (std::size_t i = 0; i < branches.size(); ++i) {
    if (i == main_index) continue;
    const Branch& side = branches[i];
    const int count = std::min({side.from_lanes, side.lanes, lanes});
    const bool left = side.leftness > main->leftness;
    for (int k = 0; k < count; ++k)
      links.push_back(
          {i, (left ? lanes - count : 0) + k, side.first_lane + (left ? side.lanes - count : 0) + k});
    if (left) leftmost = std::min(leftmost, lanes - count);
    if (!left) rightmost = std::max(rightmost, count - 1);
    more_to_the_right += left ? -count : count;
  }
  // Two lanes into one would make one give way in the junction, so spare lanes end on the side that turns
  // off.
  const int count = std::clamp(leftmost - rightmost + 1, 1, main->lanes);
  const int first = more_to_the_right > 0 ? leftmost - count + 1 : rightmost;
  for (int to = 0; to < main->lanes; ++to)
    links.push_back({main_index, first + to * count / main->lanes, main->first_lane + to});
  return links;
}

}  // namespace contraflow::sumo
