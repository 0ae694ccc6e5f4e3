#include "import/formats/readers.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <unordered_map>

#include "base/message.hpp"
#include "import/formats/bad_links.hpp"
#include "import/gis/regions.hpp"
#include "import/map/network_checks.hpp"
#include "import/tags/layer_tags.hpp"
#include "prepare/noding/noding.hpp"

namespace contraflow::io {
namespace {

struct Feature {
  std::int64_t id;
  std::vector<Polyline> parts;
};

/// A link may be drawn straighter than its road, but a length of more than this many times its line's is in
/// another unit.
constexpr double kMostDetour = 3;

SourceTable columns_of(const LayerTable& table) {
  SourceTable empty;
  for (int i = 0; i < static_cast<int>(table.columns.size()); ++i)
    empty.columns.emplace_back(table.columns[i], table.type_of(i));
  return empty;
}

/// Whether many lines have a twin that runs over the same points the other way.
bool are_drawn_each_way(const std::vector<Feature>& features) {
  using Course = std::array<double, 6>;
  const auto course = [](Point start, Point second, Point end) {
    return Course{start.x, start.y, second.x, second.y, end.x, end.y};
  };
  const auto finite = [](Point point) { return std::isfinite(point.x + point.y); };
  std::vector<Course> onward;
  std::vector<Course> back;
  for (const Feature& feature : features) {
    const Polyline& line = feature.parts.front();
    if (!std::all_of(line.begin(), line.end(), finite) || distance(line.front(), line.back()) == 0) continue;
    onward.push_back(course(line.front(), line[1], line.back()));
    back.push_back(course(line.back(), line[line.size() - 2], line.front()));
  }
  std::sort(onward.begin(), onward.end());
  const auto twins = std::count_if(back.begin(), back.end(), [&](const Course& twin) {
    return std::binary_search(onward.begin(), onward.end(), twin);
  });
  return 3 * static_cast<std::size_t>(twins) > features.size();
}

class LayerReader {
 public:
  LayerReader(const VectorFile& file, const RoadSource& source, const RoadMapping& mapping, Remarks& remarks)
      : table_(file, file.only_layer({1}, "lines")),
        crs_(table_.crs() ? table_.crs() : source.assumed_crs),
        source_(source),
        mapping_(mapping),
        attributes_(columns_of(table_)),
        columns_(attributes_, mapping, source),
        remarks_(remarks) {
    if (!crs_) fail_without_crs(source.path);
  }

  RoadMap read(const Monitor& monitor) {
    load(monitor.part("", 0, 0.4));
    columns_ = RoadColumns(attributes_, mapping_, source_);
    columns_.report(remarks_);
    raw_.restrictions = prohibited_transitions(
        attributes_, [&](std::size_t row) -> const Polyline& { return features_[row].parts.front(); }, crs_);
    draw(monitor.part("", 0.4, 0.6));
    project(raw_, crs_, source_);
    if (columns_.has(Role::length)) time_by_stated_lengths();
    put_in_order(raw_.lines);
    connect(monitor.part("", 0.6, 0.9));
    RoadMap map = build_graph(std::move(raw_), source_, remarks_, monitor);
    const bool marks_roundabouts = columns_.has(Role::junction);
    map.from_openstreetmap = columns_.has_openstreetmap_ids();
    attributes_.aliases = std::move(map.source.aliases);
    map.source = std::move(attributes_);
    if (const std::size_t rings = marks_roundabouts ? 0 : find_roundabouts(map)) {
      remarks_.note("roundabouts", say("{}: {} small rings count as roundabouts, which are never reversed.",
                                       file_named(source_.path), grouped(rings)));
    }
    mark_gaps(map, source_.path, remarks_);
    map.unread = table_.unread();
    return map;
  }

 private:
  void connect(const Monitor& monitor) {
    const bool model =
        !columns_.like_openstreetmap() && (columns_.has(Role::lanes_ab) || columns_.has(Role::capacity_ab));
    if (ends_agree(raw_.lines)) {
      // The ids of a network that was made for routing are true junctions.
      if (!columns_.is_from_schema(Role::from_node) && !columns_.has_openstreetmap_ids())
        part_overpasses(raw_.lines,
                        model || columns_.has(Role::capacity) || columns_.has(Role::lane_capacity), remarks_);
      return;
    }
    if (columns_.has(Role::from_node)) {
      remarks_.warn(
          "node_ids_ignored",
          say("{}: its node ids do not match its lines, so the junctions were found from the lines alone.",
              file_named(source_.path)));
    }
    find_junctions(raw_.lines, model, source_.path, remarks_, monitor);
  }

  void load(const Monitor& monitor) {
    if (!source_.window) check_line_count(table_.stated_count(), source_.path);
    table_.keep_to(Extent(source_.window, crs_));
    Tally without_line;
    while (table_.next()) {
      monitor.check();
      std::vector<Polyline> parts = lines_in(table_.geometry());
      if (parts.empty()) {
        without_line.add(std::to_string(table_.feature_id()));
        continue;
      }
      if (const auto kept = table_.number_within(columns_[Role::keep_lanes], 0, 100))
        attributes_.keep_lanes[features_.size()] = *kept;
      features_.push_back({table_.feature_id(), std::move(parts)});
      attributes_.rows.push_back(table_.row());
      check_line_count(static_cast<double>(features_.size()), source_.path);
    }
    const std::optional<Point> beyond = table_.passed_over();
    raw_.clipped = beyond.has_value();
    if (features_.empty() && beyond) fail_without_roads_in_zone(source_.path, *beyond, crs_);
    if (!without_line) return;
    remarks_.warn("no_geometry",
                  say("{}: {} features have no line{} and were left out.", file_named(source_.path),
                      grouped(without_line.count), such_as(say("feature {}", without_line.first))));
  }

  void draw(const Monitor& monitor) {
    const FeatureTags tags(attributes_, columns_, mapping_, source_,
                           {are_drawn_each_way(features_), has_signs_in_miles()}, remarks_);
    const OvertureColumns overture(attributes_);
    TagReader reader(source_, tags.kmh_per_unit());
    BadLinks bad_links(source_);
    const double ground = usual_level(tags);
    for (std::uint32_t i = 0; i < features_.size(); ++i) {
      monitor.check();
      const Row& row = attributes_.rows[i];
      std::vector<Polyline>& parts = features_[i].parts;
      const Point start = parts.front().front();
      const Point end = parts.back().back();
      std::vector<TaggedRange> ranges;
      try {
        ranges = overture.ranges_of(row, tags.of(row, features_[i].id, {end.x - start.x, end.y - start.y}));
      } catch (const InputError& error) {
        Polyline points;
        for (const Polyline& part : parts) points.insert(points.end(), part.begin(), part.end());
        bad_links.leave_out(error, points, crs_);
      }
      for (const TaggedRange& range : ranges) {
        std::optional<RoadLine> line = reader.read(range.tags);
        if (!line) {
          draw_barred(reader.read_barred(range.tags), i, range);
          continue;
        }
        tags.mark_guesses(row, line->road);
        line->source_row = i;
        if (tags.lacks_direction(row, range.tags)) note_undirected(i, range.tags, tags);
        if (parts.size() == 1 && ranges.size() == 1) {
          if (columns_.has(Role::from_level) && columns_.has(Role::to_level))
            set_end_levels(*line, tags.text(row, Role::from_level), tags.text(row, Role::to_level), ground);
          set_end_ids(*line, parts.front().size(), tags.text(row, Role::from_node),
                      tags.text(row, Role::to_node));
        }
        for (Polyline& part : parts_between(parts, range.start, range.end, crs_))
          raw_.lines.emplace_back(*line).points = std::move(part);
      }
      parts.clear();
    }
    reader.report(remarks_);
    bad_links.report(remarks_);
  }

  bool has_signs_in_miles() const {
    if (features_.empty()) return false;
    Polyline place{features_[features_.size() / 2].parts.front().front()};
    return Transform(crs_, longitude_latitude(), source_.path).try_apply(place) &&
           (lies_in(Region::united_states, place[0]) || lies_in(Region::united_kingdom, place[0]));
  }

  void note_undirected(std::uint32_t row, RoadTags one_way, const FeatureTags& tags) {
    one_way.oneway = "yes";
    one_way.lanes_forward = tags.text(attributes_.rows[row], Role::lanes_ab);
    one_way.lanes_backward.clear();
    if (const std::optional<RoadLine> line = TagReader(source_, tags.kmh_per_unit()).read(one_way)) {
      const Way& way = line->road.ab;
      attributes_.undirected[row] = {way.lanes, way.capacity_vph, tags.is_carriageway(attributes_.rows[row])};
    }
  }

  /// The level of most ends, which a blank stands for. Layers number the ground 0, 1 or even 13.
  double usual_level(const FeatureTags& tags) const {
    if (!columns_.has(Role::from_level)) return 0;
    std::map<double, std::size_t> counts{{0, 0}};
    for (const Row& row : attributes_.rows) {
      for (const Role end : {Role::from_level, Role::to_level})
        ++counts[parse_number(tags.text(row, end)).value_or(0)];
    }
    const auto fewer = [](const auto& a, const auto& b) { return a.second < b.second; };
    return std::max_element(counts.begin(), counts.end(), fewer)->first;
  }

  /// A model draws a winding road as a straight link, and states its true length in metres.
  void time_by_stated_lengths() {
    for (RoadLine& line : raw_.lines) {
      const double stated =
          parse_number(text_of(attributes_.rows[line.source_row][columns_[Role::length]])).value_or(0);
      const double drawn = length_of(line.points);
      if (features_[line.source_row].parts.size() > 1 || stated <= drawn || stated > kMostDetour * drawn)
        continue;
      line.road.ab.time_s *= stated / drawn;
      line.road.ba.time_s *= stated / drawn;
    }
  }

  void draw_barred(const std::optional<RoadLine>& line, std::uint32_t row, const TaggedRange& range) {
    if (!line) return;
    for (Polyline& part : parts_between(features_[row].parts, range.start, range.end, crs_)) {
      raw_.barred.emplace_back(*line).points = std::move(part);
      raw_.barred.back().source_row = row;
    }
  }

  static void set_end_levels(RoadLine& line, const std::string& from_text, const std::string& to_text,
                             double ground) {
    const double from = parse_number(from_text).value_or(ground);
    const double to = parse_number(to_text).value_or(ground);
    // Anything else is a height above the sea, which two ends at one junction may not quite share.
    const auto is_level = [](double value) { return value == std::round(value) && std::abs(value) < 100; };
    if (!is_level(from) || !is_level(to)) return;
    line.end_levels = {static_cast<int>(from), static_cast<int>(to)};
    if (line.level == 0 && from == to) line.level = line.end_levels->front();
  }

  void set_end_ids(RoadLine& line, std::size_t points, const std::string& from, const std::string& to) {
    if (from.empty() || to.empty()) return;
    line.vertex_ids.resize(points);
    std::iota(line.vertex_ids.begin(), line.vertex_ids.end(), next_id_);
    next_id_ += static_cast<std::int64_t>(points);
    line.vertex_ids.front() = node_ids_.emplace(from, line.vertex_ids.front()).first->second;
    line.vertex_ids.back() = node_ids_.emplace(to, line.vertex_ids.back()).first->second;
  }

  LayerTable table_;
  Crs crs_;
  const RoadSource& source_;
  const RoadMapping& mapping_;
  SourceTable attributes_;
  RoadColumns columns_;
  Remarks& remarks_;
  std::vector<Feature> features_;
  RawNetwork raw_;
  std::unordered_map<std::string, std::int64_t> node_ids_;
  std::int64_t next_id_ = 0;
};

}  // namespace

RoadMap read_road_layer(const VectorFile& file, const RoadSource& source, const RoadMapping& mapping,
                        Remarks& remarks, const Monitor& monitor) {
  return LayerReader(file, source, mapping, remarks).read(monitor);
}

}  // namespace contraflow::io
