// Separate passes for the nodes in the window, the ways that have one of them, and those ways' other nodes,
// so that the order of the file does not matter and memory goes only to the window. GDAL's OSM driver will
// not do: it gives no node ids, and joins across missing nodes.
#include "import/formats/readers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <unordered_map>

#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "import/formats/osm_file.hpp"
#include "import/map/zone.hpp"
#include "import/tables/input_file.hpp"
#include "import/tags/osm_tags.hpp"
#include "import/tags/road_tags.hpp"
#include "prepare/noding/noding.hpp"

namespace contraflow::io {
namespace {

/// The tags that go into the output beside our own columns.
constexpr std::array kKeptTags{"ref", "oneway", "lanes", "maxspeed", "bridge", "tunnel", "driving_side"};

/// A node that has none of these keys is only a vertex.
constexpr std::initializer_list<const char*> kNodeKeys{"barrier",
                                                       "highway",
                                                       "place",
                                                       "access",
                                                       "vehicle",
                                                       "motor_vehicle",
                                                       "motorcar",
                                                       "access:conditional",
                                                       "vehicle:conditional",
                                                       "motor_vehicle:conditional",
                                                       "motorcar:conditional",
                                                       "ford",
                                                       "tidal",
                                                       "flood_prone",
                                                       "hazard",
                                                       "maxwidth",
                                                       "maxwidth:physical",
                                                       "maxheight",
                                                       "maxheight:physical",
                                                       "maxweight",
                                                       "maxlength"};

Point point_at(osmium::Location location) { return {location.lon(), location.lat()}; }

/// An export may give a way's nodes by their places alone. Each place then has an id far below any real one.
std::int64_t id_of(const osmium::NodeRef& node) {
  if (node.ref() != 0 || !node.location().valid()) return node.ref();
  constexpr std::int64_t kMiddle = -5'000'000'000'000'000'000;
  constexpr std::int64_t kLatitudes = 1'800'000'001;
  return kMiddle + node.location().x() * kLatitudes + node.location().y();
}

/// Locations by node id. Call sort() between adding and looking up.
class Locations {
 public:
  void add(std::int64_t id, osmium::Location location) { nodes_.emplace_back(id, location); }

  void sort() {
    const auto by_id = [](const Entry& a, const Entry& b) { return a.first < b.first; };
    if (!std::is_sorted(nodes_.begin(), nodes_.end(), by_id))
      std::stable_sort(nodes_.begin(), nodes_.end(), by_id);
  }

  /// Null for an id that was not added.
  osmium::Location* find(std::int64_t id) {
    // A way's nodes were often drawn one after another, and have ids to match.
    const auto is_first = [&](std::size_t i) {
      return i < nodes_.size() && nodes_[i].first >= id && (i == 0 || nodes_[i - 1].first < id);
    };
    if (!is_first(last_) && !is_first(++last_)) {
      const auto before = [](const Entry& entry, std::int64_t wanted) { return entry.first < wanted; };
      last_ = std::lower_bound(nodes_.begin(), nodes_.end(), id, before) - nodes_.begin();
    }
    return last_ < nodes_.size() && nodes_[last_].first == id ? &nodes_[last_].second : nullptr;
  }

  /// Not valid for an id that was not added.
  osmium::Location operator[](std::int64_t id) {
    const osmium::Location* const location = find(id);
    return location != nullptr ? *location : osmium::Location();
  }

  bool empty() const { return nodes_.empty(); }
  std::size_t size() const { return nodes_.size(); }

 private:
  using Entry = std::pair<std::int64_t, osmium::Location>;
  std::vector<Entry> nodes_;
  std::size_t last_ = 0;  ///< Where the last search ended.
};

class OsmReader {
 public:
  OsmReader(const RoadSource& source, Remarks& remarks) : source_(source), remarks_(remarks) {}

  RoadMap read(const Monitor& monitor) {
    const Crs crs = parse_crs("EPSG:4326");
    const Extent extent(source_.window, crs);
    if (source_.window) read_nodes_within(extent, monitor.part("", 0, 0.3));
    read_ways(extent, monitor.part("", 0.3, 0.6));
    if (ways_.empty() && raw_.clipped && beyond_) fail_without_roads_in_zone(source_.path, *beyond_, crs);
    read_other_nodes(monitor.part("", 0.6, 0.9));
    raw_.lines.reserve(ways_.size());
    for (; !ways_.empty(); ways_.pop_front()) draw(ways_.front().line);
    if (incomplete_ && raw_.lines.empty()) {
      throw InputError(
          say("{}: its roads come without their nodes. Download both; in Overpass, end the query with \"out "
              "geom\".",
              source_.path));
    }
    if (incomplete_) {
      remarks_.note("missing_nodes", say("{}: {} ways lack some of their nodes{} and end at the gap.",
                                         file_named(source_.path), grouped(incomplete_.count),
                                         such_as(say("way {}", incomplete_.first))));
    }
    draw_barred();
    draw_restrictions();
    project(raw_, crs, source_);
    if (!cut_ends_.empty()) raw_.projection.to_plane(crs, source_.path).apply(cut_ends_);
    RoadMap map = build_graph(std::move(raw_), source_, remarks_, monitor);
    draw_backdrop(map, crs);
    for (const char* key : kKeptTags) attributes_.columns.emplace_back(key, ColumnType::text);
    map.source = std::move(attributes_);
    map.cut_ends = std::move(cut_ends_);
    // A few nodes beyond the window are only the tails of rivers and borders that an extract keeps whole.
    if (20 * unread_nodes_ > within_.size()) map.unread = unread_;
    map.from_openstreetmap = true;
    return map;
  }

 private:
  struct RoadWay {
    std::int64_t id;
    std::uint32_t version;
    RoadLine line;
  };

  struct Relation {
    Restriction rule;
    std::vector<OsmMember> members;
  };

  void read_nodes_within(const Extent& extent, const Monitor& monitor) {
    for_each_in(source_.path, OsmKind::node, kNodeKeys, monitor, [&](const OsmObject& node) {
      if (node.deleted || !is_within(extent, node.location)) return;
      within_.add(node.id, node.location);
      read_tags_of(node);
      backdrop_.read_node(node);
    });
    within_.sort();
  }

  bool is_within(const Extent& extent, osmium::Location location) {
    if (!location.valid()) return false;
    const Point point = point_at(location);
    if (extent.meets({point, point})) return true;
    if (!beyond_) beyond_ = point;
    unread_.add(point);
    ++unread_nodes_;
    return false;
  }

  void read_tags_of(const OsmObject& node) {
    if (node.tags.empty()) return;
    if (const std::optional<Sign> sign = sign_in(node.tags)) raw_.signs[node.id] = *sign;
    if (auto barrier = barrier_in(node.tags)) raw_.barriers.emplace(node.id, std::move(*barrier));
  }

  void read_ways(const Extent& extent, const Monitor& monitor) {
    TagReader reader(source_);
    std::vector<std::int64_t> deleted;
    for_each_in(source_.path, OsmKind::way, {"highway", "natural", "waterway"}, monitor,
                [&](const OsmObject& way) {
                  if (way.kind == OsmKind::relation) return read_relation(way);
                  if (way.deleted) return deleted.push_back(way.id);
                  const auto near = [&](const osmium::NodeRef& node) {
                    return within_.find(node.ref()) != nullptr || is_within(extent, node.location());
                  };
                  const auto in_window = [&](const osmium::NodeRef& node) {
                    return within_.find(node.ref()) != nullptr;
                  };
                  if (OsmBackdrop::wants(way) &&
                      (!source_.window || std::any_of(way.nodes.begin(), way.nodes.end(), in_window)))
                    backdrop_.read_way(way);
                  if (way.tags["highway"].empty() || way.tags["area"] == "yes") return;
                  if (std::none_of(way.nodes.begin(), way.nodes.end(), near) && beyond_) {
                    raw_.clipped = true;
                  } else {
                    read_way(way, reader);
                  }
                });
    reader.report(remarks_);
    on_ways_.sort();
    const auto by_id = [](const RoadWay& a, const RoadWay& b) { return a.id < b.id; };
    if (!std::is_sorted(ways_.begin(), ways_.end(), by_id))
      std::stable_sort(ways_.begin(), ways_.end(), by_id);
    std::sort(deleted.begin(), deleted.end());
    for (std::size_t i = 0; i < ways_.size(); ++i) {
      const RoadWay& before = ways_[i > 0 ? i - 1 : 0];
      if ((before.id == ways_[i].id && before.version != ways_[i].version) ||
          std::binary_search(deleted.begin(), deleted.end(), ways_[i].id))
        fail_as_history(source_.path);
    }
    if (deleted.empty()) return;
    remarks_.note("deleted_ways",
                  say("{}: {} ways are marked as deleted{} and were left out.", file_named(source_.path),
                      grouped(deleted.size()), such_as(say("way {}", deleted.front()))));
  }

  void read_way(const OsmObject& way, TagReader& reader) {
    RoadTags tags;
    tags.id = std::to_string(way.id);
    fill_from_osm(tags, way.tags);
    // OpenStreetMap's classes of road are a closed list, so any other value is something else.
    if (source_.profile.find(tags.highway) == nullptr) tags.access = "no";
    std::optional<RoadLine> line = reader.read(tags);
    const bool barred = !line;
    if (barred) line = reader.read_barred(tags);
    if (!line) return;
    line->vertex_ids.reserve(way.nodes.size());
    for (const osmium::NodeRef& node : way.nodes) {
      line->vertex_ids.push_back(id_of(node));
      if (node.location().valid()) on_ways_.add(id_of(node), node.location());
    }
    if (barred) return raw_.barred.push_back(std::move(*line));
    line->source_row = static_cast<std::uint32_t>(attributes_.rows.size());
    Row& row = attributes_.rows.emplace_back();
    row.reserve(kKeptTags.size());
    for (const char* key : kKeptTags)
      row.push_back(way.tags[key].empty() ? Cell() : Cell(std::string(way.tags[key])));
    ways_.push_back({way.id, way.version, std::move(*line)});
    check_line_count(static_cast<double>(ways_.size()), source_.path);
  }

  void read_relation(const OsmObject& relation) {
    backdrop_.read_relation(relation);
    std::optional<Restriction> rule = relation.deleted ? std::nullopt : restriction_in(relation.tags);
    if (!rule) return;
    rule->name = fmt::format("relation {}", relation.id);
    relations_.push_back({std::move(*rule), relation.members});
  }

  void read_other_nodes(const Monitor& monitor) {
    const auto add_nodes_of = [&](const std::vector<std::int64_t>& nodes) {
      for (const std::int64_t node : nodes) {
        if (within_.find(node) == nullptr) others_.add(node, on_ways_[node]);
      }
    };
    for (const RoadWay& way : ways_) add_nodes_of(way.line.vertex_ids);
    for (const RoadLine& line : raw_.barred) add_nodes_of(line.vertex_ids);
    add_nodes_of(backdrop_.nodes());
    if (others_.empty()) return;
    others_.sort();
    for_each_in(source_.path, OsmKind::node, kNodeKeys, monitor, [&](const OsmObject& node) {
      if (!node.deleted && !source_.window) backdrop_.read_node(node);
      osmium::Location* const location = node.deleted ? nullptr : others_.find(node.id);
      if (location == nullptr) return;
      if (node.location.valid()) *location = node.location;
      read_tags_of(node);
    });
  }

  /// A way that lacks some nodes is split at the gaps.
  void draw(RoadLine& way) {
    const std::vector<std::int64_t> ids = std::exchange(way.vertex_ids, {});
    bool whole = true;
    way.points.reserve(ids.size());
    way.vertex_ids.reserve(ids.size());
    for (const std::int64_t id : ids) {
      const osmium::Location* location = within_.find(id);
      if (location == nullptr) location = others_.find(id);
      if (location->valid()) {
        way.points.push_back(point_at(*location));
        way.vertex_ids.push_back(id);
        if (!whole && way.points.size() == 1) cut_ends_.push_back(way.points.front());
        continue;
      }
      whole = false;
      if (!way.points.empty()) cut_ends_.push_back(way.points.back());
      if (way.points.size() >= 2) raw_.lines.push_back(way);
      way.points.clear();
      way.vertex_ids.clear();
    }
    if (!whole) incomplete_.add(way.road.source_id);
    if (way.points.size() >= 2) raw_.lines.push_back(std::move(way));
  }

  std::optional<Point> place_of(std::int64_t node) {
    const osmium::Location location = within_.find(node) != nullptr ? within_[node] : others_[node];
    return location.valid() ? std::optional(point_at(location)) : std::nullopt;
  }

  /// An extract's coastline ends where its roads do, so the sea is drawn in a slightly smaller frame.
  void draw_backdrop(RoadMap& map, const Crs& crs) {
    const Box roads = box_of(map.positions);
    const Box frame = source_.window ? source_.window->box.grown(-0.9 * kSurroundingsM)
                                     : roads.grown(-0.02 * distance(roads.low, roads.high));
    std::vector<ShutLink> links = std::move(map.backdrop.shut_links);
    map.backdrop = std::move(backdrop_).finish([&](std::int64_t node) { return place_of(node); },
                                               map.projection.to_plane(crs, source_.path), frame);
    map.backdrop.shut_links = std::move(links);
  }

  /// Gives points to the roads that are closed to the public. One that lacks a node gets none.
  void draw_barred() {
    for (RoadLine& line : raw_.barred) {
      for (const std::int64_t id : line.vertex_ids) {
        if (const std::optional<Point> place = place_of(id)) line.points.push_back(*place);
      }
      if (line.points.size() < line.vertex_ids.size()) line.points.clear();
    }
  }

  void draw_restrictions() {
    if (relations_.empty()) return;
    std::unordered_map<std::string, std::vector<const RoadLine*>> runs;
    for (const Relation& relation : relations_) {
      for (const OsmMember& member : relation.members) runs.try_emplace(std::to_string(member.id));
    }
    for (const RoadLine& line : raw_.lines) {
      if (const auto member = runs.find(line.road.source_id); member != runs.end())
        member->second.push_back(&line);
    }
    // By name, so that the order of the file does not matter.
    std::stable_sort(relations_.begin(), relations_.end(),
                     [](const Relation& a, const Relation& b) { return a.rule.name < b.rule.name; });
    for (const Relation& relation : relations_) {
      RestrictionMembers members;
      for (const OsmMember& member : relation.members) {
        if (member.kind == OsmKind::node && member.role == "via")
          members.via_nodes.push_back(place_of(member.id));
      }
      const std::optional<Point> via = members.via_nodes.empty() ? std::nullopt : members.via_nodes.front();
      for (const OsmMember& member : relation.members) {
        if (member.kind != OsmKind::way || !is_one_of(member.role, {"from", "via", "to"})) continue;
        const RoadLine* line = nullptr;
        for (const RoadLine* run : runs[std::to_string(member.id)]) {
          if (line == nullptr || (via && has_vertex(run->points, *via))) line = run;
        }
        (member.role == "from"  ? members.from
         : member.role == "via" ? members.via
                                : members.to)
            .push_back(line);
      }
      for (Restriction& found : along_members(relation.rule, members))
        raw_.restrictions.push_back(std::move(found));
    }
  }

  const RoadSource& source_;
  Remarks& remarks_;
  Locations within_;
  Locations others_;
  Locations on_ways_;            ///< Those that the ways themselves give.
  std::optional<Point> beyond_;  ///< Some node outside the window.
  std::deque<RoadWay> ways_;
  std::vector<Relation> relations_;
  SourceTable attributes_;
  RawNetwork raw_;
  OsmBackdrop backdrop_;
  Box unread_;
  std::size_t unread_nodes_ = 0;
  Polyline cut_ends_;
  Tally incomplete_;
};

}  // namespace

RoadMap read_osm(const RoadSource& source, Remarks& remarks, const Monitor& monitor) {
  require_file(source.path);
  return OsmReader(source, remarks).read(monitor);
}

}  // namespace contraflow::io
