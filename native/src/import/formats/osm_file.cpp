// libosmium decodes PBF and unpacks. XML goes straight to expat, because libosmium's parser hides what JOSM
// and Overpass add to it: the mark on a deleted object, and the remark that an answer is unfinished.
#include "import/formats/osm_file.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <osmium/io/bzip2_compression.hpp>
#include <osmium/io/gzip_compression.hpp>
#include <osmium/io/pbf_input.hpp>
#include <osmium/osm/node.hpp>
#include <osmium/osm/relation.hpp>
#include <osmium/osm/types_from_string.hpp>
#include <osmium/osm/way.hpp>

#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "import/formats/readers.hpp"
#include "import/formats/xml_parser.hpp"
#include "import/tables/input_file.hpp"
#include "platform/files.hpp"

namespace contraflow::io {
namespace {

namespace fs = std::filesystem;

using Visit = std::function<void(const OsmObject&)>;

/// The root element comes within so many bytes.
constexpr std::size_t kHeadBytes = 4096;

/// libosmium would hand a name that looks like a URL to curl, and take "-" for the standard input.
std::string absolute_name(const std::string& path) {
  return platform::absolute_path(fs::u8path(path)).u8string();
}

std::unique_ptr<osmium::io::Decompressor> unpacked(const std::string& path) {
  using Packing = osmium::io::file_compression;
  const std::string extension = extension_of(path);
  const Packing packing = extension == ".gz"    ? Packing::gzip
                          : extension == ".bz2" ? Packing::bzip2
                                                : Packing::none;
  return osmium::io::CompressionFactory::instance().create_decompressor(
      packing, osmium::io::detail::open_for_reading(absolute_name(path)));
}

OsmKind kind_named(std::string_view name) {
  return name == "node" ? OsmKind::node : name == "way" ? OsmKind::way : OsmKind::relation;
}

class OsmXmlParser : public XmlParser {
 public:
  OsmXmlParser(const std::string& path, OsmKind kind, const Visit& visit)
      : path_(path), nodes_(kind == OsmKind::node), visit_(visit) {}

  void read(const Monitor& monitor) {
    std::atomic<std::size_t> offset{0};
    const auto input = unpacked(path_);
    input->set_offset_ptr(&offset);
    const auto size = static_cast<double>(fs::file_size(fs::u8path(path_)));
    while (feed(input->read())) monitor.report(static_cast<double>(offset) / (size + 1));
    input->close();
  }

 private:
  void fail_as_malformed(const char* reason) const override {
    throw std::runtime_error(fmt::format("line {}: {}", line(), reason));
  }

  void characters(std::string_view text) override {
    if (remark_) remark_->append(text);
  }

  static osmium::Location location_in(XmlAttributes attributes) {
    osmium::Location location;
    if (const char* longitude = attributes.value_of("lon", nullptr)) location.set_lon(longitude);
    if (const char* latitude = attributes.value_of("lat", nullptr)) location.set_lat(latitude);
    return location;
  }

  void start(std::string_view name, XmlAttributes attributes) override {
    if (++depth_ == 1) {
      if (name == "osmChange") fail_as_history(path_);
      if (name != "osm") throw std::runtime_error(fmt::format("it is XML of the kind {}", name));
    } else if (depth_ == 2) {
      if (name == "action") fail_as_history(path_);
      if (name == "remark" || name == "error") remark_ = name == "error" ? "error: " : "";
      wanted_ = nodes_ ? name == "node" : name == "way" || name == "relation";
      object_.kind = kind_named(name);
      if (wanted_) start_object(attributes);
    } else if (depth_ == 3 && wanted_ && name == "tag") {
      ++object_.tag_count;
      object_.tags.add(attributes.value_of("k"), attributes.value_of("v"));
    } else if (depth_ == 3 && wanted_ && name == "nd") {
      object_.nodes.emplace_back(osmium::string_to_object_id(attributes.value_of("ref", "0")),
                                 location_in(attributes));
    } else if (depth_ == 3 && wanted_ && name == "member") {
      object_.members.push_back({kind_named(attributes.value_of("type")),
                                 osmium::string_to_object_id(attributes.value_of("ref", "0")),
                                 attributes.value_of("role")});
    }
  }

  void start_object(XmlAttributes attributes) {
    object_.id = osmium::string_to_object_id(attributes.value_of("id", "0"));
    object_.version = osmium::string_to_object_version(attributes.value_of("version", "0"));
    object_.deleted = std::string_view(attributes.value_of("visible")) == "false" ||
                      std::string_view(attributes.value_of("action")) == "delete";
    object_.location = location_in(attributes);
    object_.nodes.clear();
    object_.members.clear();
    object_.tags.clear();
    object_.tag_count = 0;
  }

  void end(std::string_view /*name*/) override {
    if (depth_-- != 2) return;
    if (wanted_) visit_(object_);
    if (const auto remark = std::exchange(remark_, std::nullopt);
        remark && contains(folded(*remark), "error")) {
      throw InputError(
          say("{}: it is incomplete, as the server that wrote it says ({}). Download a smaller area, or "
              "allow the query more time.",
              path_, trimmed(replaced(*remark, "\n", " "))));
    }
  }

  const std::string& path_;
  bool nodes_;
  const Visit& visit_;
  int depth_ = 0;
  bool wanted_ = false;
  OsmObject object_;
  std::optional<std::string> remark_;
};

void read_pbf(const std::string& path, OsmKind kind, std::initializer_list<const char*> keys,
              const Monitor& monitor, const Visit& visit) {
  const bool ways = kind != OsmKind::node;
  osmium::io::Reader reader(
      osmium::io::File(absolute_name(path), "pbf"),
      ways ? osmium::osm_entity_bits::way | osmium::osm_entity_bits::relation : osmium::osm_entity_bits::node,
      ways ? osmium::io::read_meta::yes : osmium::io::read_meta::no);
  if (reader.header().has_multiple_object_versions()) fail_as_history(path);
  OsmObject object;
  while (const osmium::memory::Buffer buffer = reader.read()) {
    monitor.report(static_cast<double>(reader.offset()) / static_cast<double>(reader.file_size() + 1));
    for (const osmium::OSMObject& stored : buffer.select<osmium::OSMObject>()) {
      object.id = stored.id();
      object.version = stored.version();
      object.deleted = stored.deleted();
      object.kind = kind_named(osmium::item_type_to_name(stored.type()));
      if (object.kind == OsmKind::relation) {
        object.members.clear();
        for (const osmium::RelationMember& member : static_cast<const osmium::Relation&>(stored).members())
          object.members.push_back(
              {kind_named(osmium::item_type_to_name(member.type())), member.ref(), member.role()});
      } else if (object.kind == OsmKind::way) {
        const osmium::WayNodeList& nodes = static_cast<const osmium::Way&>(stored).nodes();
        object.nodes.assign(nodes.begin(), nodes.end());
      } else {
        object.location = static_cast<const osmium::Node&>(stored).location();
      }
      object.tags.clear();
      object.tag_count = stored.tags().size();
      const auto has = [&](const char* key) { return stored.tags().has_key(key); };
      if (object.kind == OsmKind::relation || std::any_of(keys.begin(), keys.end(), has)) {
        for (const osmium::Tag& tag : stored.tags()) object.tags.add(tag.key(), as_utf8(tag.value()));
      }
      visit(object);
    }
  }
  reader.close();
}

bool begins_as_osm(const std::string& path) {
  try {
    const std::string head = unpacked(path)->read().substr(0, kHeadBytes);
    return contains(head, "<osm ") || contains(head, "<osm>") || contains(head, "<osm\n") ||
           contains(head, "<osm\r") || contains(head, "<osmChange");
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace

bool is_osm_file(const std::string& path) {
  std::string extension = extension_of(path);
  if (extension == ".pbf") return true;
  if (extension == ".gz" || extension == ".bz2")
    extension = extension_of(path.substr(0, path.size() - extension.size()));
  if (is_one_of(extension, {".osm", ".osh", ".osc"})) return true;
  std::error_code error;
  return is_one_of(extension, {".xml", ".txt", ""}) && fs::is_regular_file(fs::u8path(path), error) &&
         begins_as_osm(path);
}

void for_each_in(const std::string& path, OsmKind kind, std::initializer_list<const char*> keys,
                 const Monitor& monitor, const Visit& visit) {
  // A history lists the versions of an object one after another.
  std::pair<OsmKind, std::int64_t> last{kind, 0};
  std::uint32_t last_version = 0;
  const Visit checked = [&](const OsmObject& object) {
    if (std::pair(object.kind, object.id) == last && object.version != last_version &&
        std::min(object.version, last_version) > 0)
      fail_as_history(path);
    last = {object.kind, object.id};
    last_version = object.version;
    visit(object);
  };
  try {
    if (extension_of(path) == ".pbf") return read_pbf(path, kind, keys, monitor, checked);
    OsmXmlParser(path, kind, checked).read(monitor);
  } catch (const Cancelled&) {
    throw;
  } catch (const InputError&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    throw InputError(say("{}: it is cut off, damaged or no OpenStreetMap extract ({}). Download it again.",
                         path, error.what()));
  }
}

void fail_as_history(const std::string& path) {
  throw InputError(
      say("{}: it holds the map's history or changes, not one state of it. Download an ordinary extract, or "
          "make one of a history with osmium time-filter.",
          path));
}

}  // namespace contraflow::io
