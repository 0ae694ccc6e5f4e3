#pragma once

#include <cstdint>
#include <functional>
#include <osmium/osm/node_ref.hpp>

#include "base/monitor.hpp"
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

/// By its name, such as .pbf, .osm or .osm.gz. Where the name is as vague as .xml, by how it begins.
bool is_osm_file(const std::string& path);

/// Visits the nodes, or else the ways and relations, in the order of the file, deleted ones too. Nodes and
/// ways that lack all the `keys` may come without their tags. Throws InputError if the file is damaged,
/// unfinished, or a record of changes.
void for_each_in(const std::string& path, OsmKind kind, std::initializer_list<const char*> keys,
                 const Monitor& monitor, const std::function<void(const OsmObject&)>& visit);

/// Throws the InputError for a file that holds more than one state of the map.
[[noreturn]] void fail_as_history(const std::string& path);

}  // namespace contraflow::io
