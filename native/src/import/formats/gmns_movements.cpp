#include "import/formats/gmns.hpp"

#include <set>

#include "base/message.hpp"
#include "import/map/junction_controls.hpp"
#include "import/tables/sheets.hpp"
#include "prepare/turns/bans.hpp"

namespace contraflow::io {
namespace {

using TurnKey = std::pair<std::int64_t, std::int64_t>;

TurnKey key_of(Leg in, Leg out) { return {number_of(in), number_of(out)}; }

TurnLanes::Arrow arrow_of(const Network& network, Leg in, Leg out) {
  const double to_the_left = leftness(network, in, out) - kPi;
  return std::abs(to_the_left) < kPi / 4 ? TurnLanes::kThrough
         : to_the_left > 0               ? TurnLanes::kLeft
                                         : TurnLanes::kRight;
}

const char* type_of(TurnLanes::Arrow arrow) {
  return arrow == TurnLanes::kThrough ? "thru" : arrow == TurnLanes::kLeft ? "left" : "right";
}

/// The first and last lanes that have an arrow. GMNS numbers them from the left.
std::pair<Cell, Cell> lanes_with(TurnLanes lanes, unsigned arrow) {
  std::pair<Cell, Cell> range;
  for (unsigned lane = 0; lane < lanes.size(); ++lane) {
    if ((lanes.arrows_on(lane) & arrow) == 0) continue;
    if (range.first == Cell()) range.first = whole(lane + 1);
    range.second = whole(lane + 1);
  }
  return range;
}

class MovementReader {
 public:
  MovementReader(const std::string& file, const LinkLegs& links, const Uses& uses, Network& network)
      : table_(file, {"ib_link_id"}), links_(links), uses_(uses), network_(network), bans_(network) {
    // Python writes None for an empty cell, so a column of nothing else says nothing.
    for (SheetTable rows = table_; !has_uses_ && rows.next();)
      has_uses_ = folded(rows.text(allowed_)) != "none";
  }

  void read(Remarks& remarks) {
    while (table_.next()) read_row();
    // A turn may have a row for each lane, and one that takes cars is enough.
    for (const BannedTurn& ban : barred_) {
      if (listed_.count(key_of(ban.from, ban.to)) == 0) bans_.ban(ban.from, ban.to, ban.reason);
    }
    for (const auto& [number, approach] : approaches_) {
      if (doubted_.count(approach.link) > 0) continue;
      set_turn_lanes(approach);
      for (const Leg out : bans_.leaving(end_of(network_, approach.leg))) {
        if (bans_.is_open(out) && listed_.count(key_of(approach.leg, out)) == 0)
          bans_.ban(approach.leg, out, "not in movement.csv");
      }
    }
    set_controls();
    report(remarks);
  }

 private:
  struct Approach {
    Leg leg;
    std::string link;
    std::map<int, unsigned> arrows{};  ///< By lane. Those of a pocket on the left are negative.
    std::set<Control> controls{};      ///< Of its movements.
  };

  void read_lanes(Approach& approach, Leg out) {
    constexpr double kMost = TurnLanes::kMostLanes;
    const std::optional<double> start = table_.number_within(start_lane_, -kMost, 3 * kMost);
    if (!start || out == approach.leg.back()) return;
    const double end = table_.number_within(end_lane_, -kMost, 3 * kMost).value_or(*start);
    TurnLanes::Arrow arrow = arrow_of(network_, approach.leg, out);
    for (const TurnLanes::Arrow named : {TurnLanes::kLeft, TurnLanes::kThrough, TurnLanes::kRight}) {
      if (folded(table_.text(type_)) == type_of(named)) arrow = named;
    }
    for (auto lane = static_cast<int>(std::min(*start, end)); lane <= std::max(*start, end); ++lane) {
      if (lane != 0 || *start == 0) approach.arrows[lane] |= arrow;
    }
  }

  void set_turn_lanes(const Approach& approach) {
    Road& road = network_.roads[approach.leg.road];
    std::vector<unsigned> in_order;
    for (const auto& [lane, arrows] : approach.arrows) in_order.push_back(arrows);
    // They are numbered from the middle of the road, which is on the right where traffic keeps left.
    if (!in_order.empty() && in_order.front() > in_order.back())
      std::reverse(in_order.begin(), in_order.end());
    TurnLanes lanes;
    for (const unsigned arrows : in_order) lanes.add(arrows);
    (approach.leg.forward ? road.ab : road.ba).turn_lanes = TurnLanes::parse(lanes.text()).value();
  }

  Control control_in_row() {
    const std::string word = keyword(table_.text(control_));
    if (word == "stop_4_way") return Control::all_way_stop;
    if (word == "stop_2_way") return Control::stop;
    const std::optional<Control> named = gmns_control_named(word);
    if (!named) unknown_controls_.add(table_.text(control_));
    return named.value_or(Control::unknown);
  }

  /// A signal or an all-way stop governs its whole node. A sign governs an approach if all its movements have
  /// one.
  void set_controls() {
    std::map<NodeId, Control> of_nodes;
    for (const auto& [number, approach] : approaches_) {
      const NodeId node = end_of(network_, approach.leg);
      const Control least = *approach.controls.begin();
      const Control most = *approach.controls.rbegin();
      Road& road = network_.roads[approach.leg.road];
      if (most >= Control::all_way_stop) {
        of_nodes[node] = std::max(of_nodes[node], most);
      } else if (least >= Control::give_way) {
        (approach.leg.forward ? road.ab : road.ba).yield =
            least == Control::stop ? Yield::stop : Yield::give_way;
      }
    }
    for (const auto& [node, control] : of_nodes) {
      if (network_.nodes[node].control == Control::unknown) network_.nodes[node].control = control;
    }
  }

  std::string id_in(int column) const { return without_zero_fraction(table_.text(column)); }

  void read_row() {
    const auto ins = links_.find(id_in(in_));
    const auto outs = links_.find(id_in(out_));
    if (ins == links_.end() || outs == links_.end()) return off_roads_.add(table_.place());
    for (const Leg in : ins->second) {
      for (const Leg out : outs->second) {
        const NodeId node = end_of(network_, in);
        if (node == start_of(network_, out) &&
            (id_in(node_).empty() || id_in(node_) == network_.nodes[node].source_id))
          return read_turn(in, out);
      }
    }
    apart_.add(table_.place());
    doubted_.insert(id_in(in_));
  }

  void read_turn(Leg in, Leg out) {
    if (!is_blank(table_.text(reason_))) {
      barred_.push_back({in, out, table_.text(reason_)});
    } else if (has_uses_ && uses_.traffic_of(table_.text(allowed_)) != Traffic::cars) {
      barred_.push_back({in, out, "not for cars in movement.csv"});
    } else {
      listed_.insert(key_of(in, out));
      Approach& approach = approaches_.emplace(number_of(in), Approach{in, id_in(in_)}).first->second;
      approach.controls.insert(control_in_row());
      read_lanes(approach, out);
      for (const int column : {penalty_, capacity_})
        has_costs_ = has_costs_ || parse_number(table_.text(column)).value_or(0) > 0;
    }
  }

  void report(Remarks& remarks) const {
    remarks.note("turn_restrictions", say("{}: turns that it leaves out or keeps from cars are banned: {}.",
                                          file_named(table_.path), grouped(network_.banned_turns.size())));
    if (off_roads_) {
      remarks.note("movements_off_roads",
                   say("Movements on links that are unknown or not for cars, and were left out: {}{}.",
                       grouped(off_roads_.count), such_as(off_roads_.first)));
    }
    if (apart_) {
      remarks.warn("broken_movements",
                   say("Some movements join links that do not meet at their node: {}{}. Their inbound links "
                       "keep the turns that are not listed. Correct them.",
                       grouped(apart_.count), such_as(apart_.first)));
    }
    if (unknown_controls_) {
      remarks.warn(
          "unknown_control",
          say("{}: {} movements have a ctrl_type that is unknown{}, and go by right of way. Use signal, "
              "4_stop, stop, yield or none.",
              file_named(table_.path), grouped(unknown_controls_.count),
              such_as(say("\"{}\"", unknown_controls_.first))));
    }
    if (has_costs_) {
      remarks.warn(
          "unused_column",
          say("{}: the penalty and capacity of a movement were not used. Allow for them in the inbound link.",
              file_named(table_.path)));
    }
  }

  SheetTable table_;
  int in_ = table_.required_column({"ib_link_id"});
  int out_ = table_.required_column({"ob_link_id"});
  int node_ = table_.column({"node_id"});
  int allowed_ = table_.column({"allowed_uses", "allowed_use"});
  int reason_ = table_.column({"ban_reason"});
  int penalty_ = table_.column({"penalty"});
  int capacity_ = table_.column({"capacity"});
  int type_ = table_.column({"type"});
  int control_ = table_.column({"ctrl_type"});
  int start_lane_ = table_.column({"start_ib_lane"});
  int end_lane_ = table_.column({"end_ib_lane"});
  const LinkLegs& links_;
  const Uses& uses_;
  Network& network_;
  BanList bans_;
  bool has_uses_ = false;
  bool has_costs_ = false;
  std::set<TurnKey> listed_;
  std::vector<BannedTurn> barred_;
  std::map<std::int64_t, Approach> approaches_;  ///< Those that have a movement for cars.
  std::set<std::string> doubted_;                ///< Inbound links with a broken movement.
  Tally off_roads_;
  Tally apart_;
  Tally unknown_controls_;
};

}  // namespace

void read_gmns_movements(const std::string& file, const LinkLegs& links, const Uses& uses, Network& network,
                         Remarks& remarks) {
  MovementReader(file, links, uses, network).read(remarks);
}

std::string gmns_movements(const Network& network, const std::map<std::int64_t, std::size_t>& link_ids,
                           const std::vector<Cell>& node_ids) {
  std::set<NodeId> nodes;
  std::map<TurnKey, std::string> reasons;
  for (const BannedTurn& ban : network.banned_turns) {
    nodes.insert(end_of(network, ban.from));
    // Of two bans on one turn, the one that is never lifted counts.
    std::string& reason = reasons[key_of(ban.from, ban.to)];
    if (reason.empty() || !ban.is_inferred()) reason = is_blank(ban.reason) ? "banned" : ban.reason;
  }
  for (const Road& road : network.roads) {
    if (!road.ab.turn_lanes.empty()) nodes.insert(road.to);
    if (!road.ba.turn_lanes.empty()) nodes.insert(road.from);
  }
  const Junctions junctions(network);
  std::string text =
      "mvmt_id,node_id,ib_link_id,start_ib_lane,end_ib_lane,ob_link_id,type,allowed_uses,ban_reason\n";
  std::size_t count = 0;
  for (const NodeId node : nodes) {
    for (const Leg arm : junctions.leaving(node)) {
      for (const Leg out : junctions.leaving(node)) {
        const auto from = link_ids.find(number_of(arm.back()));
        const auto to = link_ids.find(number_of(out));
        if (from == link_ids.end() || to == link_ids.end()) continue;
        const auto ban = reasons.find(key_of(arm.back(), out));
        const bool banned = ban != reasons.end();
        const Road& road = network.roads[arm.road];
        const TurnLanes::Arrow arrow = arrow_of(network, arm.back(), out);
        const auto [start, end] =
            lanes_with((arm.forward ? road.ba : road.ab).turn_lanes, out == arm ? 0U : unsigned{arrow});
        text += csv_line({whole(++count), node_ids[node], whole(from->second), start, end, whole(to->second),
                          std::string(out == arm ? "uturn" : type_of(arrow)),
                          std::string(banned ? "none" : "auto"), banned ? Cell(ban->second) : Cell()});
      }
    }
  }
  return text;
}

}  // namespace contraflow::io
