#pragma once

#include <optional>
#include <vector>

#include "import/map/road_line.hpp"

namespace contraflow::io {

/// A line at a place where several meet on the map.
struct Passage {
  const RoadLine* line;
  std::size_t index;  ///< Among its points.
};

struct Decks {
  std::vector<int> deck;  ///< Per passage, from 0. Only those on one deck really meet.
  bool guessed = false;   ///< They were told apart by their classes, since the data gives no levels.
};

/// Tells a junction from an overpass. Many layers have a vertex, or even four ends, wherever two lines cross.
/// With `motorways_apart`, nothing but a ramp that runs alongside joins a motorway that it crosses.
Decks decks_of(const std::vector<Passage>& passages, bool motorways_apart);

bool is_motorway(const RoadLine& line);
bool is_ramp(const RoadLine& line);

}  // namespace contraflow::io
