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

/// Something across a road, or along it, that stops cars.
struct Barrier {
  enum class Type : std::uint8_t {
    gate,      ///< Made to be opened.
    fixed,     ///< Such as a bollard.
    at_times,  ///< Such as a ford: nobody can say whether it will let cars by.
    crawl      ///< Too rough or too small for most cars, and slow for the rest.
  };

  /// Nobody can open it or take it away.
  bool is_obstacle() const { return type > Type::fixed; }

  std::string kind;  ///< Such as "bollard" or "locked gate".
  Type type = Type::gate;
};

/// A road as its source draws it, not yet split at junctions.
struct RoadLine {
  Road road;      ///< Without nodes or length. Its times are those of one metre.
  int level = 0;  ///< Above or below the ground.
  std::optional<std::array<int, 2>> end_levels;  ///< Where the source gives each end a level of its own.
  bool last_resort = false;  ///< Private or service: used only where public roads have no other connection.
  bool turned = false;       ///< The source draws it the other way.
  std::optional<Barrier> obstacle;  ///< All along it. That makes it the very last resort.
  std::uint32_t source_row = SourceTable::kNoRow;
  std::vector<UnusedValue> unused_values;
  Polyline points;
  std::vector<std::int64_t> vertex_ids;  ///< Lines meet where they share one.
};

/// A signal or a sign on a vertex.
struct Sign {
  Control control = Control::unknown;  ///< What it means if it stands on the junction itself.
  std::optional<bool> forward;         ///< It faces only those who drive as its line is drawn, or against.
  bool for_all = false;                ///< It says that everyone stops.
  double reach_m = 50;                 ///< An intersection that is farther off is not its own.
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
  std::map<std::int64_t, Sign> signs;        ///< Signals too, by vertex id.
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
