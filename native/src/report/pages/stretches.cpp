#include "report/pages/stretches.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "import/gis/geometry.hpp"
#include "model/turns.hpp"
#include "report/pages/markup.hpp"

namespace contraflow::report {
namespace {

using Chain = std::vector<const SavedPlan::Road*>;

double metres_of(const Chain& roads) {
  double metres = 0;
  for (const SavedPlan::Road* road : roads) metres += road->length_m;
  return metres;
}

std::string range_of(const Chain& roads, double SavedPlan::Road::*member) {
  const auto [least, most] = std::minmax_element(
      roads.begin(), roads.end(),
      [&](const SavedPlan::Road* a, const SavedPlan::Road* b) { return a->*member < b->*member; });
  return fmt::format("{:g}", (*least)->*member) +
         ((*most)->*member > (*least)->*member ? fmt::format("–{:g}", (*most)->*member) : "");
}

/// Of roads that are all one-way, or all two-way.
std::string lanes_text(const Chain& roads) {
  if (roads.front()->road_class == "crossover") return "open the median";
  const std::string after = range_of(roads, &SavedPlan::Road::new_lanes);
  std::string text = roads.front()->lanes == 0 ? after + " <small>one-way, turned round</small>"
                                               : fmt::format("{} <small>in place of {}</small>", after,
                                                             range_of(roads, &SavedPlan::Road::lanes));
  if (const std::string kept = range_of(roads, &SavedPlan::Road::lanes_left_inbound); kept != "0")
    text += fmt::format("<br><small>{} kept inbound</small>", kept);
  const bool assumed = std::any_of(roads.begin(), roads.end(),
                                   [](const SavedPlan::Road* road) { return road->lanes_assumed; });
  return text + (assumed ? " <small><i>assumed</i></small>" : "");
}

class StretchFinder {
 public:
  StretchFinder(const SavedPlan& plan, const io::PlaceNames& names) : plan_(plan), names_(names) {}

  std::vector<Stretch> find(const SavedPlan::Corridor& corridor) const {
    std::vector<Stretch> stretches;
    for (const Chain& chain : chains_in(corridor)) {
      for (const Chain& run : runs_in(chain)) stretches.push_back(stretch_of(run));
    }
    return stretches;
  }

 private:
  /// The roads of each name are joined first, so that a ramp cannot cut the main line in two.
  std::vector<Chain> chains_in(const SavedPlan::Corridor& corridor) const {
    std::map<std::string, std::vector<Chain>> by_name;
    for (const SavedPlan::Road& road : plan_.roads) {
      if (road.corridor == corridor.number) by_name[road.name].push_back({&road});
    }
    std::vector<Chain> stretches;
    for (const auto& [name, pieces] : by_name) {
      for (Chain& stretch : joined(pieces)) stretches.push_back(std::move(stretch));
    }
    std::vector<Chain> chains = joined(stretches);
    std::stable_sort(chains.begin(), chains.end(),
                     [](const Chain& a, const Chain& b) { return metres_of(a) > metres_of(b); });
    return chains;
  }

  std::vector<Chain> joined(const std::vector<Chain>& pieces) const {
    std::vector<io::Polyline> lines;
    lines.reserve(pieces.size());
    for (const Chain& piece : pieces) {
      lines.push_back({plan_.nodes.at(piece.front()->from_node).position,
                       plan_.nodes.at(piece.back()->to_node).position});
    }
    std::vector<Chain> chains;
    for (const std::vector<std::size_t>& positions : io::chains_of(lines)) {
      Chain& chain = chains.emplace_back();
      for (const std::size_t i : positions) chain.insert(chain.end(), pieces[i].begin(), pieces[i].end());
    }
    return chains;
  }

  RoadId id_of(const SavedPlan::Road& road) const {
    return RoadId(static_cast<std::size_t>(&road - plan_.roads.data()));
  }

  std::string name_of(const SavedPlan::Road& road) const {
    return plan_.html(io::capitalised(names_.of_road(id_of(road))));
  }

  std::string place_of(const std::string& node, const SavedPlan::Road& own) const {
    return plan_.html(names_.of_end(plan_.nodes.at(node).id, {id_of(own)}));
  }

  Stretch stretch_of(const Chain& run) const {
    const SavedPlan::Road& first = *run.front();
    const SavedPlan::Road& last = *run.back();
    return {run,
            name_of(first),
            place_of(first.from_node, first),
            place_of(last.to_node, last),
            plan_.projection.plane ? io::compass_word(first.line.front(), last.line.back()) : "",
            is_ramp(plan_.network.roads[id_of(first)])};
  }

  /// Each is of one name, and one-way or two-way throughout.
  std::vector<Chain> runs_in(const Chain& chain) const {
    std::vector<Chain> runs;
    const auto same_ways = [](const SavedPlan::Road* a, const SavedPlan::Road* b) {
      return (a->lanes == 0) == (b->lanes == 0);
    };
    for (const SavedPlan::Road* road : chain) {
      const auto goes_on = [&](const Chain& run) {
        return name_of(*run.front()) == name_of(*road) && same_ways(run.front(), road);
      };
      if (runs.size() > 1 && goes_on(runs[runs.size() - 2]) && same_ways(runs.back().front(), road) &&
          metres_of(runs.back()) < io::kMostInterruptionM) {
        const Chain bridge = std::move(runs.back());
        runs.pop_back();
        runs.back().insert(runs.back().end(), bridge.begin(), bridge.end());
      }
      if (runs.empty() || !goes_on(runs.back())) runs.emplace_back();
      runs.back().push_back(road);
    }
    return runs;
  }

  const SavedPlan& plan_;
  const io::PlaceNames& names_;
};

}  // namespace

std::vector<Stretch> stretches_of(const SavedPlan& plan, const io::PlaceNames& names,
                                  const SavedPlan::Corridor& corridor) {
  return StretchFinder(plan, names).find(corridor);
}

std::string stretches_table(const std::vector<Stretch>& stretches, Units units) {
  std::string rows = table_row({"Road", "From", "To", "Length", "Lanes outbound"}, "th");
  for (const Stretch& stretch : stretches) {
    rows += table_row(
        {stretch.name + (stretch.heading.empty() ? "" : " <small>going " + stretch.heading + "</small>"),
         stretch.from, stretch.to, length_text(metres_of(stretch.roads), units), lanes_text(stretch.roads)});
  }
  return "<table class=\"stretches\">" + rows + "</table>\n";
}

}  // namespace contraflow::report
