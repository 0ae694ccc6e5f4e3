// A ban names its roads by number, and a person may have renumbered the roads, with the bans or without them.
// So each row is read twice: by the numbers as they stand, and by those in `roads_as_written`. A row that
// fits both ways follows the rest of the table.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "import/tables/table.hpp"
#include "store/saved_network.hpp"

namespace contraflow::io {
namespace {

using schema::kBannedTurns;
using schema::kRoadsAsWritten;

/// A road's number and direction, as a row gives them.
struct SignedId {
  std::string id;
  bool forward = true;
};

/// Splitting a road in a GIS gives both parts its id, so one row may ban several turns.
using Bans = std::vector<BannedTurn>;

struct Readings {
  Bans now;
  std::optional<Bans> as_written;  ///< Empty if one of its roads has gone since.
  std::string place;
};

bool same_turns(const Bans& a, const Bans& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const BannedTurn& x, const BannedTurn& y) {
    return x.from == y.from && x.to == y.to;
  });
}

/// The same whichever way the road is drawn.
std::string ends_of(const RoadLabel& road) {
  return std::min(road.from_node, road.to_node) + '\0' + std::max(road.from_node, road.to_node);
}

class BanReader {
 public:
  BanReader(const PlanReader& file, const RoadMap& map, const std::vector<RoadLabel>& labels)
      : file_(file), network_(map.scenario.network) {
    if (!file.rows_of(kBannedTurns).next()) return;
    for (RoadId id; id < network_.roads.size(); ++id) {
      const RoadLabel& label = labels.at(map.source_rows[id]);
      by_id_[label.id].push_back(id);
      by_ends_[ends_of(label)].emplace_back(id, &label);
    }
    if (!file.has(kRoadsAsWritten)) return;
    for (PlanRows rows = file.rows_of(kRoadsAsWritten); rows.next();)
      written_.try_emplace(rows.text(kRoadsAsWritten.road_id), rows, kRoadsAsWritten);
  }

  Bans read(Remarks& remarks) const {
    std::vector<Readings> rows;
    int votes_for_written = 0;  // Rows that fit only the old numbers, less those that fit only the new.
    PlanRows table = file_.rows_of(kBannedTurns);
    table.require({kBannedTurns.from_road, kBannedTurns.to_road});
    while (table.next()) {
      const Readings& row = rows.emplace_back(readings_of(table));
      if (!row.as_written) --votes_for_written;
      if (row.now.empty() && row.as_written && !row.as_written->empty()) ++votes_for_written;
    }
    Bans bans;
    Tally gone;
    Tally doubtful;
    for (const Readings& row : rows) {
      const bool differs = !row.now.empty() && row.as_written && !same_turns(row.now, *row.as_written);
      const bool as_written = row.now.empty() || (differs && votes_for_written > 0);
      const Bans& meant = as_written ? *row.as_written : row.now;
      if (differs && !row.as_written->empty() && votes_for_written >= 0) doubtful.add(row.place);
      if (meant.empty()) gone.add(row.place);
      bans.insert(bans.end(), meant.begin(), meant.end());
    }
    if (gone) {
      remarks.note("bans_dropped",
                   say("Banned turns that were left out, since one of their roads is no longer there: {}{}.",
                       grouped(gone.count), such_as(gone.first)));
    }
    if (doubtful) {
      remarks.warn("bans_renumbered", say("Roads have been renumbered, and {} could mean either numbering{}. "
                                          "The {} numbers were taken. Check the result's banned_turns.",
                                          counted(static_cast<double>(doubtful.count), "banned turn"),
                                          such_as(doubtful.first), votes_for_written > 0 ? "old" : "new"));
    }
    return bans;
  }

 private:
  static SignedId id_in(const PlanRows& table, const schema::Column& column) {
    const double number = table.number(column).value_or(0);
    if (number == 0 || number != std::floor(number))
      table.fail(column, "is no road. Give a road_id, with a minus if the road is driven from b to a");
    return {fmt::format("{:.0f}", std::abs(number)), number > 0};
  }

  Readings readings_of(const PlanRows& table) const {
    const SignedId from = id_in(table, kBannedTurns.from_road);
    const SignedId to = id_in(table, kBannedTurns.to_road);
    const std::string node = table.text(kBannedTurns.node_id);
    const auto turns = [&](const std::vector<Leg>& ins, const std::vector<Leg>& outs) {
      Bans bans;
      for (const Leg in : ins) {
        for (const Leg out : outs) {
          if (end_of(network_, in) == start_of(network_, out) && is_at(end_of(network_, in), node))
            bans.push_back({in, out, table.text(kBannedTurns.reason)});
        }
      }
      return bans;
    };
    Readings row{turns(legs_now(from), legs_now(to)), {}, table.place()};
    if (met_as_written(from, to, node)) row.as_written = turns(legs_as_written(from), legs_as_written(to));
    if (row.now.empty() && !row.as_written) refuse(table, from, to, node);
    return row;
  }

  bool is_at(NodeId id, const std::string& node) const {
    return node.empty() || network_.nodes[id].source_id == node;
  }

  std::vector<Leg> legs_now(const SignedId& road) const {
    std::vector<Leg> legs;
    if (const auto found = by_id_.find(road.id); found != by_id_.end()) {
      for (const RoadId id : found->second) legs.push_back({id, road.forward});
    }
    return legs;
  }

  bool met_as_written(const SignedId& from, const SignedId& to, const std::string& node) const {
    if (written_.count(from.id) == 0 || written_.count(to.id) == 0) return false;
    const RoadLabel& in = written_.at(from.id);
    const RoadLabel& out = written_.at(to.id);
    const std::string& end = from.forward ? in.to_node : in.from_node;
    return end == (to.forward ? out.from_node : out.to_node) && (node.empty() || node == end);
  }

  /// A road is known by its nodes and its source, and among several such by its length and then its number.
  std::vector<Leg> legs_as_written(const SignedId& road) const {
    const RoadLabel& then = written_.at(road.id);
    const auto found = by_ends_.find(ends_of(then));
    if (found == by_ends_.end()) return {};
    std::map<int, std::vector<Leg>> by_likeness;
    for (const auto& [id, now] : found->second) {
      if (now->source_id != then.source_id || is_another(*now, then)) continue;
      const int likeness = (now->length_m == then.length_m ? 2 : 0) + (now->id == then.id ? 1 : 0);
      by_likeness[likeness].push_back({id, road.forward == (now->from_node == then.from_node)});
    }
    return by_likeness.empty() ? std::vector<Leg>() : by_likeness.rbegin()->second;
  }

  /// Whether `now` is an unedited road that runs parallel to `then`, and so cannot be `then` renumbered.
  bool is_another(const RoadLabel& now, const RoadLabel& then) const {
    const auto own = written_.find(now.id);
    return now.length_m != then.length_m && own != written_.end() && own->second.length_m == now.length_m;
  }

  [[noreturn]] void refuse(const PlanRows& table, const SignedId& from, const SignedId& to,
                           const std::string& node) const {
    const auto check = [&](const schema::Column& column, const SignedId& road, bool arrives) {
      const std::vector<Leg> legs = legs_now(road);
      if (legs.empty()) table.fail(column, "is not in the roads layer. Correct it, or delete this ban");
      const auto any_at = [&](bool by_end) {
        return std::any_of(legs.begin(), legs.end(),
                           [&](Leg leg) { return is_at(end_of(network_, by_end ? leg : leg.back()), node); });
      };
      if (any_at(arrives)) return;
      const std::string remedy = any_at(!arrives) ? fmt::format("A minus means from b to a, so write {}{}",
                                                                road.forward ? "-" : "", road.id)
                                                  : "Correct it, or delete this ban";
      table.fail(column,
                 fmt::format("does not {} node {}. {}", arrives ? "lead to" : "start at", node, remedy));
    };
    check(kBannedTurns.from_road, from, true);
    check(kBannedTurns.to_road, to, false);
    table.fail(kBannedTurns.to_road,
               "does not start where from_road ends. Correct them: a minus means from b to a");
  }

  const PlanReader& file_;
  const Network& network_;
  ById<std::vector<RoadId>> by_id_;
  ById<std::vector<std::pair<RoadId, const RoadLabel*>>> by_ends_;
  ById<RoadLabel> written_;
};

}  // namespace

std::vector<BannedTurn> read_saved_bans(const PlanReader& file, const SavedNetwork& saved, Remarks& remarks) {
  return file.has(kBannedTurns) ? BanReader(file, saved.map, saved.labels).read(remarks) : Bans();
}

}  // namespace contraflow::io
