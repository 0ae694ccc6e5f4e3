// libosmium decodes PBF and unpacks. XML goes straight to expat, because libosmium's parser hides what JOSM
// and Overpass add to it: the mark on a deleted object, and the remark that an answer is unfinished.
#include "import/formats/osm_file.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <filesystem>
#include <osmium/io/bzip2_compression.hpp>
#include <osmium/io/gzip_compression.hpp>
#include <osmium/io/pbf_input.hpp>
#include <osmium/osm/node.hpp>
#include <osmium/osm/relation.hpp>
#include <osmium/osm/types_from_string.hpp>
#include <osmium/osm/way.hpp>

#include "base/text.hpp"
#include "contraflow/errors.hpp"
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

class XmlReader {
 public:
  XmlReader(const std::string& path, OsmKind kind, const Visit& visit)
      : path_(path), nodes_(kind == OsmKind::node), visit_(visit) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) {
          guarded(self, [&](XmlReader& reader) { reader.start(name, attributes); });
        },
        [](void* self, const char* /*name*/) { guarded(self, [](XmlReader& reader) { reader.end(); }); });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int length) {
      guarded(self, [&](XmlReader& reader) {
        if (reader.remark_) reader.remark_->append(text, length);
      });
    });
    XML_SetEntityDeclHandler(parser_.get(), [](void* self, auto... /*declaration*/) {
      guarded(self, [](XmlReader& /*reader*/) { throw std::runtime_error("it declares XML entities"); });
    });
  }

  void read(const Monitor& monitor) {
    std::atomic<std::size_t> offset{0};
    const auto input = unpacked(path_);
    input->set_offset_ptr(&offset);
    const auto size = static_cast<double>(fs::file_size(fs::u8path(path_)));
    for (bool last = false; !last;) {
      const std::string chunk = input->read();
      last = chunk.empty();
      const XML_Status status =
          XML_Parse(parser_.get(), chunk.data(), static_cast<int>(chunk.size()), last ? 1 : 0);
      if (failure_) std::rethrow_exception(failure_);
      if (status != XML_STATUS_OK) {
        throw std::runtime_error(fmt::format("line {}: {}", XML_GetCurrentLineNumber(parser_.get()),
                                             XML_ErrorString(XML_GetErrorCode(parser_.get()))));
      }
      monitor.report(static_cast<double>(offset) / (size + 1));
    }
    input->close();
  }

 private:
  /// An exception must not pass through expat, which is C.
  template <typename Step>
  static void guarded(void* self, Step step) {
    auto& reader = *static_cast<XmlReader*>(self);
    try {
      if (!reader.failure_) step(reader);
    } catch (...) {
      reader.failure_ = std::current_exception();
      XML_StopParser(reader.parser_.get(), XML_FALSE);
    }
  }

  static const char* value_of(const char** attributes, std::string_view name, const char* otherwise) {
    for (; *attributes != nullptr; attributes += 2) {
      if (name == *attributes) return attributes[1];
    }
    return otherwise;
  }

  static osmium::Location location_in(const char** attributes) {
    osmium::Location location;
    if (const char* longitude = value_of(attributes, "lon", nullptr)) location.set_lon(longitude);
    if (const char* latitude = value_of(attributes, "lat", nullptr)) location.set_lat(latitude);
    return location;
  }

  void start(std::string_view name, const char** attributes) {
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
      object_.tags.add(value_of(attributes, "k", ""), value_of(attributes, "v", ""));
    } else if (depth_ == 3 && wanted_ && name == "nd") {
      object_.nodes.emplace_back(osmium::string_to_object_id(value_of(attributes, "ref", "0")),
                                 location_in(attributes));
    } else if (depth_ == 3 && wanted_ && name == "member") {
      object_.members.push_back({kind_named(value_of(attributes, "type", "")),
                                 osmium::string_to_object_id(value_of(attributes, "ref", "0")),
                                 value_of(attributes, "role", "")});
    }
  }

  void start_object(const char** attributes) {
    object_.id = osmium::string_to_object_id(value_of(attributes, "id", "0"));
    object_.version = osmium::string_to_object_version(value_of(attributes, "version", "0"));
    object_.deleted = std::string_view(value_of(attributes, "visible", "")) == "false" ||
                      std::string_view(value_of(attributes, "action", "")) == "delete";
    object_.location = location_in(attributes);
    object_.nodes.clear();
    object_.members.clear();
    object_.tags.clear();
    object_.tag_count = 0;
  }

  void end() {
    if (depth_-- != 2) return;
    if (wanted_) visit_(object_);
    if (const auto remark = std::exchange(remark_, std::nullopt);
        remark && contains(folded(*remark), "error")) {
      throw InputError(
          fmt::format("{}: it is incomplete, as the server that wrote it says ({}). Download a smaller area, "
                      "or allow the query more time.",
                      path_, trimmed(replaced(*remark, "\n", " "))));
    }
  }

  const std::string& path_;
  bool nodes_;
  const Visit& visit_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr), XML_ParserFree};
  std::exception_ptr failure_;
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
    XmlReader(path, kind, checked).read(monitor);
  } catch (const Cancelled&) {
    throw;
  } catch (const InputError&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    throw InputError(
        fmt::format("{}: it is cut off, damaged or no OpenStreetMap extract ({}). Download it again.", path,
                    error.what()));
  }
}

void fail_as_history(const std::string& path) {
  throw InputError(fmt::format(
      "{}: it holds the map's history or changes, not one state of it. Download an ordinary extract, or make "
      "one of a history with osmium time-filter.",
      path));
}

}  // namespace contraflow::io
