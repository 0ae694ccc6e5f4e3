#include "prepare/noding/private_ways.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "base/message.hpp"
#include "import/map/network_checks.hpp"
#include "import/map/problems.hpp"
#include "import/map/zone.hpp"
#include "prepare/noding/last_resorts.hpp"
#include "prepare/noding/shut_links.hpp"

namespace contraflow::io {
namespace {

/// Any private road that is shorter than this is a likelier way out than one through a fixed barrier.
constexpr double kFixedBarrierM = 10'000;

/// A street that ends with the data this far beyond the zone leads away from it.
constexpr double kClearOfZoneM = 1000;

class PrivateWays {
 public:
  PrivateWays(CutLines& cut, const Drawing& drawing, const RoadSource& source, Remarks& remarks)
      : cut_(cut), drawing_(drawing), source_(source), remarks_(remarks) {}

  std::vector<ShutLink> close() {
    ways_out_ = find_ways_out();
    const auto barred = bar_streets();
    drop_last_resorts();
    mark_barriers(barred);
    return shut_links();
  }

 private:
  /// One piece beside each barrier on a public street becomes a last resort; returns it by junction. That is
  /// the shorter, or one that runs straight out of the data, which would be an exit for anyone placed on it.
  /// A barrier on a junction itself does not say which road it closes, unless one of them is private.
  std::map<std::uint32_t, const Piece*> bar_streets() {
    std::map<std::uint32_t, std::vector<Piece*>> beside;
    for (Piece& piece : cut_.pieces) {
      for (const std::uint32_t end : {piece.from, piece.to}) {
        if (cut_.barrier_at.count(end) > 0) beside[end].push_back(&piece);
      }
    }
    const auto runs_out = [&](const Piece& piece) { return ways_out_[piece.from] != ways_out_[piece.to]; };
    const bool free_way_out = std::any_of(cut_.pieces.begin(), cut_.pieces.end(), [&](const Piece& piece) {
      return runs_out(piece) && !piece.line->last_resort &&
             cut_.barrier_at.count(piece.from) + cut_.barrier_at.count(piece.to) == 0;
    });
    const auto rank = [&](const Piece* side) {
      return std::pair(!(free_way_out && runs_out(*side)), side->length_m);
    };
    std::map<std::uint32_t, const Piece*> barred;
    for (const auto& [junction, sides] : beside) {
      const auto is_private = [](const Piece* side) { return side->line->last_resort; };
      if (sides.size() < 2 || std::any_of(sides.begin(), sides.end(), is_private)) continue;
      if (sides.size() > 2) {
        mark(remarks_, problem::kBarrier, cut_.positions[junction],
             fmt::format("{} has a barrier ({}) on a junction.", label_of(sides[0]->line->road),
                         cut_.barrier_at[junction]->kind),
             source_.path + phrase(": some barriers stand on a junction, and close none of its roads. Close "
                                   "the ones that they block with <closures>."));
        continue;
      }
      Piece* const side = sides[rank(sides[1]) < rank(sides[0]) ? 1 : 0];
      if (side->barrier == nullptr || !side->barrier->fixed) side->barrier = cut_.barrier_at[junction];
      barred[junction] = side;
    }
    return barred;
  }

  void mark_barriers(const std::map<std::uint32_t, const Piece*>& barred) {
    for (const auto& [junction, piece] : barred) {
      const bool removed = piece->capacity() > 0 && cut_.barrier_at[junction]->fixed;
      mark(remarks_, problem::kBarrier, cut_.positions[junction],
           fmt::format("{} has a barrier ({}). {}", label_of(piece->line->road),
                       cut_.barrier_at[junction]->kind,
                       piece->capacity() > 0 ? "It is taken to be opened, as a street has no other way out."
                                             : "No traffic passes it."),
           removed ? source_.path +
                         ": some streets have no way out but through a bollard or the like, which is "
                         "taken to be removed. Check that it can be."
                   : "");
    }
  }

  /// Per junction: whether a road goes on from there into the world outside the zone, because either the
  /// window or the data ends.
  std::vector<bool> find_ways_out() const {
    std::vector<bool> out(cut_.positions.size());
    const auto is_private = [](const Piece& piece) { return piece.line->last_resort; };
    if (!source_.window ||
        (cut_.barrier_at.empty() && std::none_of(cut_.pieces.begin(), cut_.pieces.end(), is_private)))
      return out;
    RoadMap streets;
    streets.projection = drawing_.projection;
    streets.profile = source_.profile;
    streets.reserve(cut_.positions.size(), cut_.pieces.size());
    std::vector<std::optional<NodeId>> nodes(cut_.positions.size());
    const auto node_of = [&](std::uint32_t junction) {
      std::optional<NodeId>& node = nodes[junction];
      if (!node) node = streets.add_node(cut_.positions[junction]);
      return *node;
    };
    // Their ends, lanes and classes are all that tells where the data stops.
    for (const Piece& piece : cut_.pieces) {
      if (piece.line->last_resort) continue;
      Road road;
      road.from = node_of(piece.from);
      road.to = node_of(piece.to);
      road.ab = piece.line->road.ab;
      road.ba = piece.line->road.ba;
      road.road_class = piece.line->road.road_class;
      streets.add_road(std::move(road), {});
    }
    if (streets.roads().empty()) return out;
    // A street that goes on as a private road does not end with the data.
    std::vector<int> degree(cut_.positions.size());
    for (const Piece& piece : cut_.pieces) {
      ++degree[piece.from];
      ++degree[piece.to];
    }
    const std::vector<Edge> edges = find_data_edge(streets, Workers(source_.threads)).edges;
    const Box zone = source_.window->box.grown(-kSurroundingsM);
    for (std::size_t junction = 0; junction < nodes.size(); ++junction) {
      const std::optional<NodeId> node = nodes[junction];
      if (!node) continue;
      // A street that ends near the zone, or short of what the window left unread, may just have met the sea.
      const bool cut = edges[*node] >= Edge::likely_cut;
      const bool on_rim = edges[*node] != Edge::inland && !drawing_.clipped;
      out[junction] = degree[junction] == 1 && (cut || on_rim) &&
                      !zone.grown(cut ? 0 : kClearOfZoneM).holds(cut_.positions[junction]);
    }
    for (std::size_t i = 0; drawing_.clipped && i < out.size(); ++i)
      out[i] = out[i] || !source_.window->box.holds(cut_.positions[i]);
    return out;
  }

  void drop_last_resorts() {
    // The ways out are taken to meet, so that nothing is opened between two streets that each have one.
    const auto beyond = static_cast<std::uint32_t>(cut_.positions.size());
    const auto place_of = [&](std::uint32_t junction) { return ways_out_[junction] ? beyond : junction; };
    std::vector<Stretch> stretches;
    stretches.reserve(cut_.pieces.size());
    for (const Piece& piece : cut_.pieces) {
      const bool barred = piece.barrier != nullptr;
      stretches.push_back({place_of(piece.from), place_of(piece.to),
                           piece.length_m + (barred && piece.barrier->fixed ? kFixedBarrierM : 0),
                           piece.ab.capacity_vph > 0, piece.ba.capacity_vph > 0,
                           piece.line->last_resort || barred, piece.line->road.homes > 0});
    }
    close_needless_last_resorts(stretches, beyond + 1);
    double dropped_m = 0;
    for (std::size_t i = 0; i < cut_.pieces.size(); ++i) {
      if (!stretches[i].ab) cut_.pieces[i].close(&Piece::ab);
      if (!stretches[i].ba) cut_.pieces[i].close(&Piece::ba);
      if (cut_.pieces[i].capacity() == 0 && cut_.pieces[i].line->last_resort)
        dropped_m += cut_.pieces[i].length_m;
    }
    if (dropped_m == 0) return;
    remarks_.note("private_roads",
                  fmt::format("{}: {:.1f} km of private roads, service roads and tracks were left out. "
                              "People there leave by the nearest public street.",
                              source_.path, dropped_m / 1000));
  }

  std::vector<ShutLink> shut_links() const {
    std::vector<ShutPiece> shut;
    std::vector<bool> on_open_road(cut_.positions.size());
    for (const Piece& piece : cut_.pieces) {
      const Road& road = piece.line->road;
      if (piece.capacity() > 0) {
        on_open_road[piece.from] = on_open_road[piece.to] = true;
      } else {
        const bool minor = source_.profile.find_or_minor(road.road_class).last_resort;
        const std::string kind = piece.barrier != nullptr     ? "road with a " + piece.barrier->kind
                                 : !minor                     ? "private road"
                                 : road.road_class == "track" ? "track"
                                                              : "service road";
        shut.push_back({piece.from, piece.to, {piece.shape(), kind, road.name}, piece.barrier != nullptr});
      }
    }
    return join_shut_pieces(shut, on_open_road);
  }

  CutLines& cut_;
  const Drawing& drawing_;
  const RoadSource& source_;
  Remarks& remarks_;
  std::vector<bool> ways_out_;  ///< Per junction.
};

}  // namespace

std::vector<ShutLink> close_private_ways(CutLines& cut, const Drawing& drawing, const RoadSource& source,
                                         Remarks& remarks) {
  return PrivateWays(cut, drawing, source, remarks).close();
}

}  // namespace contraflow::io
