#include "report/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <map>
#include <set>

#include "base/text.hpp"
#include "import/map/problems.hpp"
#include "prepare/places/place_names.hpp"

namespace contraflow::report {
namespace {

constexpr std::size_t kMostPlacesListed = 4;

Message first_of(const std::vector<Message>& places) {
  std::vector<Message> listed;
  std::set<std::string> seen;
  for (const Message& place : places) {
    if (seen.insert(for_table(place)).second && listed.size() < kMostPlacesListed) listed.push_back(place);
  }
  if (seen.size() > listed.size()) listed.push_back(say("and {} more", grouped(seen.size() - listed.size())));
  return joined(listed, "; ");
}

void warn_of_tunnels(const io::RoadMap& map, const Reversals& plan, const io::PlaceNames& names,
                     Remarks& remarks) {
  std::map<std::string, double> metres;
  for (RoadId id; id < plan.size(); ++id) {
    const Road& road = map.roads()[id];
    if (!road.tunnel || plan[id] == Direction::unchanged) continue;
    metres[names.of_road(id)] += road.length_m;
    io::mark(remarks, io::problem::kReversedTunnel, io::middle_of(map.shapes[id]),
             fmt::format("The plan reverses {} in a tunnel.", names.of_road(id)))
        .amount = road.length_m;
  }
  if (metres.empty()) return;
  std::vector<Message> places;
  places.reserve(metres.size());
  for (const auto& [name, length] : metres) places.push_back(say("{} ({})", name, in_metres(length)));
  remarks.warn(io::problem::kReversedTunnel,
               say("The plan reverses traffic in a tunnel: {}. Its ventilation, signs and escape routes "
                   "may work one way only, so ask its operator first.",
                   first_of(places)));
}

void note_lifted_bans(const io::RoadMap& map, const Result& result, const io::PlaceNames& names,
                      Remarks& remarks) {
  std::vector<Message> places;
  for (const BannedTurn& ban : result.lifted_bans) {
    const NodeId node = end_of(map.scenario.network, ban.from);
    places.emplace_back(names.of_junction(node));
    io::mark(remarks, io::problem::kLiftedBan, map.positions[node],
             fmt::format("The sharp turn from {} into {} is allowed, since some have no other way out.",
                         names.of_approach(ban.from), names.of_way_on(ban.to)));
  }
  if (places.empty()) return;
  remarks.note(io::problem::kLiftedBan,
               say("Some have no way out but by a turn that looks too sharp to drive, so it is allowed "
                   "at: {}. Check the roads there.",
                   first_of(places)));
}

/// Only a person's own measures can need more.
void warn_of_limits(const Result& result, Remarks& remarks) {
  const Figures needed = result.figures();
  const auto check = [&](const char* code, const char* noun, int count, std::optional<int> most) {
    if (!most || count <= *most) return;
    remarks.warn(
        code,
        fmt::format(
            "The plan needs {}, and the limit is {}. All are listed, since no corridor may be left open. "
            "Drop measures from the end of the list, or find more.",
            counted(count, noun), *most));
  };
  check("too_few_officers", "post", needed.officers, result.method.max_officers);
  check("too_few_barriers", "barrier", needed.barriers, result.method.max_barriers);
}

Message place_of(const CrossoverSite& site, const Network& network, const io::PlaceNames& names) {
  const RoadId id = site.roads[0];
  const Road& road = network.roads[id];
  const bool near_a = site.shares[0] < 0.5;
  const double metres = road.length_m * (near_a ? site.shares[0] : 1 - site.shares[0]);
  return say("{}, {} from {}", names.of_road(id), in_metres(10 * std::ceil(metres / 10)),
             names.of_end(near_a ? road.from : road.to, {id}));
}

void suggest_crossovers(const io::RoadMap& map, const Result& result, const io::PlaceNames& names,
                        Remarks& remarks) {
  if (!result.crossover_advice) return;
  const CrossoverAdvice& advice = *result.crossover_advice;
  for (const CrossoverSite& site : advice.sites) {
    const auto end = [&](std::size_t side) {
      const io::Polyline& shape = map.shapes[site.roads.at(side)];
      return io::point_along(shape, site.shares.at(side) * io::length_of(shape));
    };
    io::mark(remarks, io::problem::kSuggestedCrossover, io::between(end(0), end(1), 0.5),
             say("A crossover would help on {}. The plan does not count on it.",
                 place_of(site, map.scenario.network, names)))
        .amount = result.after.goal_minutes - advice.plan_minutes;
  }
  remarks.note(io::problem::kSuggestedCrossover, crossover_suggestion(result));
}

}  // namespace

void remark_on_streets(const io::RoadMap& map, const Result& result, Remarks& remarks) {
  const io::PlaceNames names(map.scenario.network);
  warn_of_limits(result, remarks);
  for (const NodeId home : result.shut_in)
    io::mark(remarks, io::problem::kStranded, map.positions[home],
             "A diversion leaves these homes with no way out.")
        .amount = map.nodes()[home].evacuees;
  warn_of_tunnels(map, result.plan.reversals, names, remarks);
  note_lifted_bans(map, result, names, remarks);
  suggest_crossovers(map, result, names, remarks);
}

Message crossover_suggestion(const Result& result) {
  if (!result.crossover_advice) return {};
  const CrossoverAdvice& advice = *result.crossover_advice;
  const io::PlaceNames names(result.scenario.network);
  std::vector<Message> places;
  places.reserve(advice.sites.size());
  for (const CrossoverSite& site : advice.sites)
    places.push_back(place_of(site, result.scenario.network, names));
  return say(
      "With {} that the data does not have, the best case would take {:.1f} min, which is {:.1f} min less: "
      "on {}. "
      "This plan does not count on {}.",
      counted(static_cast<double>(places.size()), "median crossover"), advice.plan_minutes,
      result.after.goal_minutes - advice.plan_minutes, first_of(places), places.size() == 1 ? "it" : "them");
}

}  // namespace contraflow::report
