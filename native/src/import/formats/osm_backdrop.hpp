#pragma once

#include <functional>
#include <map>
#include <optional>

#include "import/formats/osm_file.hpp"
#include "import/gis/projection.hpp"
#include "import/map/backdrop.hpp"

namespace contraflow::io {

/// Gathers an extract's place names and waters, while its roads are being read.
class OsmBackdrop {
 public:
  void read_node(const OsmObject& node);

  /// Whether read_way() would keep it.
  static bool wants(const OsmObject& way);
  void read_way(const OsmObject& way);
  void read_relation(const OsmObject& relation);

  /// Those whose places finish() will ask for.
  std::vector<std::int64_t> nodes() const;

  /// The sea is filled in within `frame`, which is on the plane.
  Backdrop finish(const std::function<std::optional<Point>(std::int64_t)>& place_of,
                  const Transform& to_plane, const Box& frame) &&;

 private:
  std::vector<NamedPlace> places_;
  std::map<std::int64_t, std::vector<std::int64_t>> ways_;  ///< The nodes of each.
  std::vector<std::int64_t> coast_;
  std::vector<std::int64_t> rivers_;
  std::vector<std::array<std::vector<std::int64_t>, 2>> lakes_;  ///< The outer ways of each, and the inner.
};

}  // namespace contraflow::io
