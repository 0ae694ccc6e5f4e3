// Every junction among the pieces belongs to the nearest open road. A piece between two that belong to
// different ones completes a link.
#include "prepare/noding/shut_links.hpp"

#include <algorithm>
#include <map>
#include <queue>
#include <utility>

namespace contraflow::io {
namespace {

/// A longer way over tracks and private roads is nothing to count on.
constexpr double kLongestLinkM = 5000;

struct Reach {
  double metres = kLongestLinkM;
  std::uint32_t root = 0;
  const ShutPiece* by = nullptr;
};

}  // namespace

std::vector<ShutLink> join_shut_pieces(const std::vector<ShutPiece>& pieces,
                                       const std::vector<bool>& on_open_road) {
  std::vector<std::vector<const ShutPiece*>> at(on_open_road.size());
  for (const ShutPiece& piece : pieces) {
    at[piece.from].push_back(&piece);
    at[piece.to].push_back(&piece);
  }
  std::vector<Reach> reach(at.size());
  using Step = std::pair<double, std::uint32_t>;
  std::priority_queue<Step, std::vector<Step>, std::greater<>> steps;
  for (std::uint32_t junction = 0; junction < at.size(); ++junction) {
    if (!on_open_road[junction] || at[junction].empty()) continue;
    reach[junction] = {0, junction};
    steps.emplace(0, junction);
  }
  for (; !steps.empty();) {
    const auto [metres, junction] = steps.top();
    steps.pop();
    for (const ShutPiece* piece : at[junction]) {
      const std::uint32_t next = piece->from == junction ? piece->to : piece->from;
      const double farther = metres + length_of(piece->link.line);
      if (farther >= reach[next].metres) continue;
      reach[next] = {farther, reach[junction].root, piece};
      steps.emplace(farther, next);
    }
  }
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::pair<double, const ShutPiece*>> shortest;
  for (const ShutPiece& piece : pieces) {
    const double metres = reach[piece.from].metres + length_of(piece.link.line) + reach[piece.to].metres;
    if (metres >= kLongestLinkM || reach[piece.from].root == reach[piece.to].root) continue;
    auto& known =
        shortest.try_emplace(std::minmax(reach[piece.from].root, reach[piece.to].root), metres, &piece)
            .first->second;
    if (metres < known.first) known = {metres, &piece};
  }
  std::vector<ShutLink> links;
  for (const auto& [ends, found] : shortest) {
    ShutLink& link = links.emplace_back(found.second->link);
    bool has_barrier = found.second->has_barrier;
    for (std::uint32_t junction : {found.second->to, found.second->from}) {
      while (const ShutPiece* const piece = reach[junction].by) {
        const Polyline& line = piece->link.line;
        piece->from == junction ? link.line.insert(link.line.end(), line.begin() + 1, line.end())
                                : link.line.insert(link.line.end(), line.rbegin() + 1, line.rend());
        if (piece->has_barrier && !std::exchange(has_barrier, true)) link.kind = piece->link.kind;
        if (link.name.empty()) link.name = piece->link.name;
        junction = piece->from == junction ? piece->to : piece->from;
      }
      std::reverse(link.line.begin(), link.line.end());
    }
  }
  return links;
}

}  // namespace contraflow::io
