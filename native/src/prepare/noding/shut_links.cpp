// The closed ways that could give a neighbourhood a second way out. They are only drawn, and affect no time.
#include <algorithm>
#include <map>
#include <utility>

#include "base/dijkstra.hpp"
#include "prepare/noding/private_ways.hpp"

namespace contraflow::io {
namespace {

/// A longer way over tracks and private roads is not worth suggesting as a second way out.
constexpr double kLongestLinkM = 5000;

ShutLink link_of(const Piece& piece, const RoadProfile& profile) {
  const Road& road = piece.line->road;
  const std::string kind = piece.barrier != nullptr ? "road with a " + piece.barrier->kind
                           : !profile.find_or_minor(road.road_class).last_resort ? "private road"
                           : road.road_class == "track"                          ? "track"
                                                                                 : "service road";
  return {piece.shape(), kind, road.name};
}

}  // namespace

std::vector<ShutLink> shut_links_of(const CutLines& cut, const RoadProfile& profile) {
  const std::vector<Piece>& pieces = cut.pieces;
  std::vector<std::vector<std::uint32_t>> closed_at(cut.positions.size());
  for (std::uint32_t i = 0; i < pieces.size(); ++i) {
    if (pieces[i].capacity() > 0) continue;
    closed_at[pieces[i].from].push_back(i);
    closed_at[pieces[i].to].push_back(i);
  }
  using Search = Dijkstra<std::uint32_t, double>;
  Search paths(closed_at.size());
  for (const Piece& piece : pieces) {
    for (const std::uint32_t end : {piece.from, piece.to}) {
      if (piece.capacity() > 0 && !closed_at[end].empty()) paths.offer(end, 0);
    }
  }
  std::vector<std::uint32_t> root(closed_at.size());
  for (std::uint32_t at = 0; paths.next(at);) {
    root[at] = paths.via(at) == Search::kNoVia ? at : root[pieces[paths.via(at)].other_end(at)];
    for (const std::uint32_t i : closed_at[at])
      paths.offer(pieces[i].other_end(at), paths.distance(at) + pieces[i].length_m, i);
  }
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::pair<double, const Piece*>> shortest;
  for (const Piece& piece : pieces) {
    const double metres = paths.distance(piece.from) + piece.length_m + paths.distance(piece.to);
    if (piece.capacity() > 0 || metres >= kLongestLinkM || root[piece.from] == root[piece.to]) continue;
    auto& known =
        shortest.try_emplace(std::minmax(root[piece.from], root[piece.to]), metres, &piece).first->second;
    if (metres < known.first) known = {metres, &piece};
  }
  std::vector<ShutLink> links;
  for (const auto& [ends, found] : shortest) {
    ShutLink& link = links.emplace_back(link_of(*found.second, profile));
    bool has_barrier = found.second->barrier != nullptr;
    for (std::uint32_t at : {found.second->to, found.second->from}) {
      while (paths.via(at) != Search::kNoVia) {
        const Piece& piece = pieces[paths.via(at)];
        ShutLink more = link_of(piece, profile);
        if (piece.from != at) std::reverse(more.line.begin(), more.line.end());
        link.line.insert(link.line.end(), more.line.begin() + 1, more.line.end());
        if (piece.barrier != nullptr && !std::exchange(has_barrier, true)) link.kind = more.kind;
        if (link.name.empty()) link.name = more.name;
        at = piece.other_end(at);
      }
      std::reverse(link.line.begin(), link.line.end());
    }
  }
  return links;
}

}  // namespace contraflow::io
