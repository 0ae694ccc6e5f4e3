#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <osmium/osm/node_ref.hpp>

#include "base/monitor.hpp"
#include "import/gis/projection.hpp"
#include "import/map/road_map.hpp"
#include "import/tags/osm_tags.hpp"

namespace contraflow::io {

enum class OsmKind { node, way, relation };

struct OsmMember {
  OsmKind kind = OsmKind::node;
  std::int64_t id = 0;
  std::string role;
};

struct OsmObject {
  OsmKind kind = OsmKind::node;
  std::int64_t id = 0;
  std::uint32_t version = 0;  ///< 0 where the file does not say.
  bool deleted = false;
  osmium::Location location;           ///< Of a node.
  std::vector<osmium::NodeRef> nodes;  ///< Of a way. Some exports give their locations too, or only those.
  std::vector<OsmMember> members;      ///< Of a relation.
  std::size_t tag_count = 0;           ///< In the file, whether or not they were read.
  OsmTags tags;
};

/// Visits the nodes, or else the ways and relations, in the order of the file, deleted ones too. Nodes and
/// ways that lack all the `keys` may come without their tags. Throws InputError if the file is damaged,
/// unfinished, or a record of changes.
void for_each_in(const std::string& path, OsmKind kind, std::initializer_list<const char*> keys,
                 const Monitor& monitor, const std::function<void(const OsmObject&)>& visit);

/// Throws the InputError for a file that holds more than one state of the map.
[[noreturn]] void fail_as_history(const std::string& path);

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
