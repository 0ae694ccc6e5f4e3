// What the road data holds besides the open roads. No time rests on it.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "import/gis/geometry.hpp"

namespace contraflow::io {

struct NamedPlace {
  /// In the order of their size.
  static constexpr std::array<const char*, 7> kKinds{"city",    "town",          "village", "suburb",
                                                     "quarter", "neighbourhood", "hamlet"};

  std::size_t rank() const { return std::find(kKinds.begin(), kKinds.end(), kind) - kKinds.begin(); }

  /// A place that is more than one neighbourhood.
  bool is_town() const { return rank() < 2; }

  Point position;
  std::string name;
  std::string kind;
};

/// A way between two open roads that the public may not use.
struct ShutLink {
  Polyline line;
  std::string kind;  ///< Such as "gate" or "private road".
  std::string name;
};

struct Backdrop {
  std::vector<NamedPlace> places;  ///< The largest first.
  std::vector<Polygon> waters;
  std::vector<Polyline> shores;  ///< Rivers, and the edges of waters that the data holds only in part.
  std::vector<ShutLink> shut_links;
};

}  // namespace contraflow::io
