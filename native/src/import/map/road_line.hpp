#pragma once

#include <array>
#include <functional>
#include <map>
#include <optional>

#include "base/message.hpp"
#include "import/gis/projection.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// A value in the data that could not be used. It becomes a point of the `problems` layer.
struct UnusedValue {
  std::string what;  ///< Ends the sentence "Road 12 has ...".
  Message outcome;   ///< What became of all such roads, and the remedy.
};

/// A road as its source draws it, not yet split at junctions.
struct RoadLine {
  Road road;      ///< Without nodes or length. Its times are those of one metre.
  int level = 0;  ///< Above or below the ground.
  std::optional<std::array<int, 2>> end_levels;  ///< Where the source gives each end a level of its own.
  bool last_resort = false;  ///< Private or service: used only where public roads have no other connection.
  bool turned = false;       ///< The source draws it the other way.
  std::uint32_t source_row = SourceTable::kNoRow;
  std::vector<UnusedValue> unused_values;
  Polyline points;
  std::vector<std::int64_t> vertex_ids;  ///< Lines meet where they share one.
};

/// Something across a road that stops cars.
struct Barrier {
  std::string kind;    ///< Such as "bollard" or "locked gate".
  bool fixed = false;  ///< Not made to be opened.
};

/// A turn restriction: a path that the source bans, or makes compulsory.
struct Restriction {
  std::string name;  ///< Such as "relation 12".
  std::string rule;  ///< Such as "no_left_turn".
  /// From the vertex before its first junction to the one after its last. With a fault, only where it is.
  Polyline path;
  bool only = false;  ///< Compulsory for all traffic on its first segment.
  bool at_times = false;
  std::string fault;  ///< Why it cannot be used, as the end of the sentence "The restriction ...".
};

/// The fault of a restriction that would leave traffic no way on.
constexpr const char* kOnlyWayIsShut = "allows only a way that is private, closed to cars or missing";

/// Which roads to read, and how.
struct RoadSource {
  std::string path;
  RoadProfile profile;
  Crs assumed_crs;
  std::optional<Window> window;
  unsigned threads = 1;
  std::function<std::optional<Window>()> find_window{};  ///< For the formats that are read whole.
};

/// All that a reader has found in one source, before the lines are split into roads at their intersections.
struct RawNetwork {
  std::vector<RoadLine> lines;
  std::map<std::int64_t, Barrier> barriers;  ///< By vertex id.
  std::map<std::int64_t, Control> signs;     ///< Signals too, by vertex id.
  std::vector<RoadLine> barred;              ///< Roads that are closed to the public, and may be crossovers.
  std::vector<Restriction> restrictions;
  Projection projection;
  bool clipped = false;  ///< The source has more, beyond the window.
};

/// Takes lines in the input's system onto a plane chosen for them. Throws InputError if there are none.
void project(RawNetwork& raw, const Crs& crs, const RoadSource& source);

/// Throws InputError if that is more road lines than we take.
void check_line_count(double count, const std::string& path);

}  // namespace contraflow::io
