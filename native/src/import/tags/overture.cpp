// A rule applies within its `between` and under its `when`. Of the rules that apply, the last decides. So a
// segment is cut at both ends of every rule, each piece gets the rules at its middle, and equal neighbours
// are joined again.
#include "import/tags/layer_tags.hpp"

#include <nlohmann/json.hpp>
#include <set>
#include <tuple>
#include <unordered_map>

#include "base/text.hpp"
#include "import/tables/input_file.hpp"

namespace contraflow::io {
namespace {

constexpr double kSnapToVertexM = 1;

using Json = nlohmann::ordered_json;

/// Null if the value is no object, or lacks the key.
const Json& member(const Json& object, const char* key) {
  static const Json null;
  return object.contains(key) ? object[key] : null;
}

/// Empty if the value is no list.
const Json& items_of(const Json& list) {
  static const Json empty = Json::array();
  return list.is_array() ? list : empty;
}

std::string string_of(const Json& value) { return value.is_string() ? value.get<std::string>() : ""; }

double double_of(const Json& value) {
  return value.is_number() ? value.get<double>() : parse_number(string_of(value)).value_or(0);
}

/// A list of words, or one word. Null and an empty list give none.
std::vector<std::string> words_of(const Json& json) {
  if (json.is_string()) return {string_of(json)};
  std::vector<std::string> words;
  for (const Json& item : items_of(json)) words.push_back(string_of(item));
  return words;
}

bool has_any(const std::vector<std::string>& words, std::initializer_list<std::string_view> wanted) {
  return std::any_of(words.begin(), words.end(), [&](const auto& word) { return is_one_of(word, wanted); });
}

struct Rule {
  explicit Rule(Json given) : json(std::move(given)) {
    const Json& range = items_of(member(json, "between"));
    if (range.size() != 2 || !(double_of(range[0]) < double_of(range[1]))) return;
    start = std::clamp(double_of(range[0]), 0.0, 1.0);
    end = std::clamp(double_of(range[1]), 0.0, 1.0);
  }

  bool covers(double share) const { return start <= share && share <= end; }
  std::vector<std::string> when(const char* scope) const {
    return words_of(member(member(json, "when"), scope));
  }

  bool names_cars(const char* heading) const {
    return (when("heading").empty() || has_any(when("heading"), {heading})) &&
           (when("mode").empty() || has_any(when("mode"), {"car", "motor_vehicle", "vehicle"}));
  }

  /// A rule for vehicles of some size is left to size_limit_at().
  bool applies_to_cars(const char* heading) const { return names_cars(heading) && when("vehicle").empty(); }
  bool is_for_some_users() const { return !when("using").empty() || !when("recognized").empty(); }
  bool is_timed() const { return !when("during").empty() && !is_always(when("during").front()); }

  Json json;
  double start = 0;
  double end = 1;
};

/// The rules in one cell.
struct Rules {
  explicit Rules(std::string cell) : text(std::move(cell)) {
    if (is_blank(text)) return;
    const Json json = parse_json(text);
    readable = json.is_array();
    for (const Json& item : items_of(json)) all.emplace_back(item);
  }

  std::string text;
  bool readable = true;
  std::vector<Rule> all;
};

Access access_at(const Rules& rules, double share, const char* heading, std::string& at_times) {
  Access access = Access::open;
  bool wrong_way = false;
  std::optional<std::vector<std::string>> modes_with_destination;
  for (const Rule& rule : rules.all) {
    const bool denied = string_of(member(rule.json, "access_type")) == "denied";
    if (!rule.covers(share) || !rule.applies_to_cars(heading) || (denied && rule.is_for_some_users()))
      continue;
    // Overture writes a private road as one that is allowed to its owners, with no denial before it.
    Access own = denied ? Access::barred : Access::open;
    if (rule.is_for_some_users() && !has_any(rule.when("using"), {"at_destination"}) &&
        modes_with_destination != rule.when("mode"))
      own = Access::restricted;
    if (rule.is_timed()) {
      if (own < access && !wrong_way) at_times = "denied @ " + rule.when("during").front();
      continue;
    }
    if (has_any(rule.when("using"), {"at_destination"})) modes_with_destination = rule.when("mode");
    // A rule that allows access does not lift a one-way restriction.
    if (!rule.when("heading").empty()) wrong_way = denied;
    access = own;
  }
  return wrong_way ? Access::barred : access;
}

/// A limit denies the road to what is larger, or allows it to what is smaller.
std::optional<Barrier> size_limit_at(const Rules& rules, double share) {
  for (const Rule& rule : rules.all) {
    const Json& sizes = items_of(member(member(rule.json, "when"), "vehicle"));
    if (sizes.empty() || !rule.covers(share) || rule.is_for_some_users() ||
        (!rule.names_cars("forward") && !rule.names_cars("backward")))
      continue;
    const bool denied = string_of(member(rule.json, "access_type")) == "denied";
    const auto shuts_out_cars = [&](const Json& size) {
      return contains(string_of(member(size, "comparison")), denied ? "greater" : "less") &&
             is_too_small_for_cars(
                 string_of(member(size, "dimension")),
                 text_of(double_of(member(size, "value"))) + string_of(member(size, "unit")));
    };
    const auto limit = std::find_if(sizes.begin(), sizes.end(), shuts_out_cars);
    if (limit != sizes.end() && (!denied || std::all_of(sizes.begin(), sizes.end(), shuts_out_cars)))
      return limit_of(string_of(member(*limit, "dimension")));
  }
  return std::nullopt;
}

std::string speed_at(const Rules& rules, double share, const char* heading) {
  std::string speed;
  for (const Rule& rule : rules.all) {
    const Json& limit = member(rule.json, "max_speed");
    const double value = double_of(member(limit, "value"));
    const std::string unit = string_of(member(limit, "unit"));
    if (value > 0 && rule.covers(share) && rule.applies_to_cars(heading) && !rule.is_for_some_users() &&
        !rule.is_timed())
      speed = text_of(value) + (unit.empty() ? "km/h" : unit);
  }
  return speed;
}

/// All the rules of one segment.
struct Segment {
  RoadTags tags_at(double share, RoadTags tags) const {
    std::string kind = subclass;
    for (const Rule& rule : subclasses.all) {
      if (rule.covers(share)) kind = string_of(member(rule.json, "value"));
    }
    std::string flagged = flags.readable ? "" : flags.text;
    for (const Rule& rule : flags.all) {
      if (rule.covers(share)) flagged += rule.json.dump();
    }
    if (folded(kind) != "link" && !contains(flagged, "is_link")) {
      if (tags.service.empty()) tags.service = kind;
    } else if (is_one_of(folded(tags.highway), {"motorway", "trunk", "primary", "secondary", "tertiary"})) {
      tags.highway += "_link";
    }
    if (contains(flagged, "is_bridge")) tags.bridge = "yes";
    if (contains(flagged, "is_tunnel")) tags.tunnel = "yes";
    if (contains(flagged, "is_under_construction") || contains(flagged, "is_abandoned")) {
      tags.access = "no";
      tags.impassable = true;
    }
    for (const Rule& rule : levels.all) {
      if (rule.covers(share)) tags.layer = text_of(double_of(member(rule.json, "value")));
    }
    for (const Rule& rule : widths.all) {
      if (rule.covers(share)) tags.width = text_of(double_of(member(rule.json, "value")));
    }
    set_access(share, tags);
    if (!speeds.readable) tags.maxspeed = speeds.text;
    if (tags.maxspeed_forward.empty()) tags.maxspeed_forward = speed_at(speeds, share, "forward");
    if (tags.maxspeed_backward.empty()) tags.maxspeed_backward = speed_at(speeds, share, "backward");
    return tags;
  }

  void set_access(double share, RoadTags& tags) const {
    // Text that is no JSON is passed on as it is, to be reported as an unknown code.
    if (!access.readable) tags.oneway = access.text;
    if (access.all.empty()) return;
    if (auto limit = size_limit_at(access, share)) tags.obstacle = std::move(limit);
    std::string forward_times;
    std::string backward_times;
    const Access forward = access_at(access, share, "forward", forward_times);
    const Access backward = access_at(access, share, "backward", backward_times);
    tags.access_forward = std::min(tags.access_forward, forward);
    tags.access_backward = std::min(tags.access_backward, backward);
    if (tags.oneway.empty())
      tags.oneway = backward == Access::barred ? "yes" : forward == Access::barred ? "-1" : "no";
    set_closures_at_times(tags, forward_times, backward_times);
  }

  std::string subclass;
  Rules access;
  Rules speeds;
  Rules flags;
  Rules levels;
  Rules subclasses;
  Rules widths;
};

/// The tags that rules can change, for comparing neighbouring ranges.
auto ruled_tags(const RoadTags& t) {
  return std::tuple_cat(
      std::tie(t.highway, t.service, t.bridge, t.tunnel, t.layer, t.oneway, t.access, t.access_forward,
               t.access_backward, t.at_times, t.maxspeed_forward, t.maxspeed_backward, t.width),
      std::tuple(t.obstacle.has_value()));
}

/// Overture measures on the ellipsoid, and between two vertices that is as good as flat.
double metres_between(Point a, Point b, const Crs& crs) {
  if (!crs || crs->IsGeographic() == 0) return distance(a, b) * (crs ? crs->GetLinearUnits() : 1);
  constexpr double kEquatorM = 6378137;
  constexpr double kSquaredEccentricity = 0.00669438;
  const double latitude = (a.y + b.y) / 2 * kPi / 180;
  const double w = 1 - kSquaredEccentricity * std::sin(latitude) * std::sin(latitude);
  return kEquatorM / std::sqrt(w) * kPi / 180 *
         std::hypot((b.x - a.x) * std::cos(latitude), (b.y - a.y) * (1 - kSquaredEccentricity) / w);
}

int column_in(const SourceTable& table, std::string_view name) {
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    if (keyword(table.columns[i].first) == name) return static_cast<int>(i);
  }
  return -1;
}

class TransitionReader {
 public:
  TransitionReader(const SourceTable& table, const std::function<const Polyline&(std::size_t)>& line_of,
                   const Crs& crs)
      : table_(table), line_of_(line_of), crs_(crs) {
    for (std::size_t row = 0; row < table.rows.size(); ++row) rows_.emplace(cell(row, id_), row);
  }

  void read(std::size_t row, std::vector<Restriction>& found) const {
    const Rules rules(cell(row, transitions_));
    Restriction restriction;
    restriction.name = "segment " + cell(row, id_);
    restriction.rule = "prohibited transition";
    const auto add_fault = [&](const char* fault) {
      found.push_back(restriction);
      found.back().path = {middle_of(line_of_(row))};
      found.back().fault = fault;
    };
    if (!rules.readable) add_fault("is no list in JSON");
    for (const Rule& rule : rules.all) {
      if (rule.is_for_some_users() || (!rule.applies_to_cars("forward") && !rule.applies_to_cars("backward")))
        continue;
      const std::optional<std::vector<Polyline>> paths = paths_of(row, rule);
      if (paths && paths->empty()) add_fault("names segments that do not meet as it says");
      restriction.at_times = rule.is_timed();
      for (const Polyline& path : paths.value_or(std::vector<Polyline>()))
        found.emplace_back(restriction).path = path;
    }
  }

 private:
  std::string cell(std::size_t row, int column) const {
    return column < 0 ? "" : std::string(trimmed(text_of(table_.rows[row][column])));
  }

  /// The vertex that two segments share. Of several, the connector's place along the first tells which.
  std::optional<Point> joint_of(std::size_t row, std::size_t next, const std::string& connector) const {
    Polyline shared;
    for (const Point vertex : line_of_(row)) {
      if (has_vertex(line_of_(next), vertex) && !has_vertex(shared, vertex)) shared.push_back(vertex);
    }
    if (shared.size() < 2) return shared.empty() ? std::nullopt : std::optional(shared.front());
    for (const Rule& listed : Rules(cell(row, connectors_)).all) {
      if (string_of(member(listed.json, "connector_id")) != connector) continue;
      const std::vector<Polyline> before =
          parts_between({line_of_(row)}, 0, std::clamp(double_of(member(listed.json, "at")), 0.0, 1.0), crs_);
      const Point at = before.empty() ? line_of_(row).front() : before.front().back();
      return *std::min_element(shared.begin(), shared.end(),
                               [&](Point a, Point b) { return distance(a, at) < distance(b, at); });
    }
    return std::nullopt;
  }

  /// One for each heading that the rule binds. Nothing if it names a segment that was not read.
  std::optional<std::vector<Polyline>> paths_of(std::size_t first, const Rule& rule) const {
    std::vector<Polyline> paths;
    Polyline middle;
    std::size_t row = first;
    for (const Json& step : items_of(member(rule.json, "sequence"))) {
      const auto next = rows_.find(string_of(member(step, "segment_id")));
      if (next == rows_.end()) return std::nullopt;
      const std::optional<Point> joint = joint_of(row, next->second, string_of(member(step, "connector_id")));
      if (!joint) return paths;
      const Polyline run =
          middle.empty() ? Polyline{*joint} : run_between(line_of_(row), middle.back(), *joint);
      middle.insert(middle.end(), run.begin() + (middle.empty() || run.empty() ? 0 : 1), run.end());
      row = next->second;
    }
    if (middle.empty()) return paths;
    const std::optional<Point> after = vertex_beside(
        line_of_(row), middle.back(), string_of(member(rule.json, "final_heading")) != "backward");
    for (const bool forward : {true, false}) {
      const std::optional<Point> before = vertex_beside(line_of_(first), middle.front(), !forward);
      if (!before || !after || !rule.applies_to_cars(forward ? "forward" : "backward")) continue;
      Polyline& path = paths.emplace_back(middle);
      path.insert(path.begin(), *before);
      path.push_back(*after);
    }
    return paths;
  }

  const SourceTable& table_;
  const std::function<const Polyline&(std::size_t)>& line_of_;
  const Crs& crs_;
  int id_ = column_in(table_, "id");
  int connectors_ = column_in(table_, "connectors");
  int transitions_ = column_in(table_, "prohibited_transitions");
  std::unordered_map<std::string, std::size_t> rows_;
};

}  // namespace

std::vector<Restriction> prohibited_transitions(const SourceTable& table,
                                                const std::function<const Polyline&(std::size_t)>& line_of,
                                                const Crs& crs) {
  std::vector<Restriction> found;
  if (column_in(table, "prohibited_transitions") < 0) return found;
  const TransitionReader reader(table, line_of, crs);
  for (std::size_t row = 0; row < table.rows.size(); ++row) reader.read(row, found);
  return found;
}

OvertureColumns::OvertureColumns(const SourceTable& table)
    : subtype_(column_in(table, "subtype")),
      subclass_(column_in(table, "subclass")),
      names_(column_in(table, "names")),
      access_(column_in(table, "access_restrictions")),
      speeds_(column_in(table, "speed_limits")),
      flags_(column_in(table, "road_flags")),
      levels_(column_in(table, "level_rules")),
      subclasses_(column_in(table, "subclass_rules")),
      widths_(column_in(table, "width_rules")) {}

std::vector<TaggedRange> OvertureColumns::ranges_of(const Row& row, RoadTags tags) const {
  const auto cell = [&](int column) { return column < 0 ? "" : std::string(trimmed(text_of(row[column]))); };
  if (is_one_of(folded(cell(subtype_)), {"rail", "water"})) tags.highway = cell(subtype_);
  if (names_ >= 0 && tags.name.empty()) tags.name = string_of(member(parse_json(cell(names_)), "primary"));
  const Segment segment{cell(subclass_),     Rules(cell(access_)), Rules(cell(speeds_)),
                        Rules(cell(flags_)), Rules(cell(levels_)), Rules(cell(subclasses_)),
                        Rules(cell(widths_))};
  std::set<double> ends{1};
  for (const Rules* rules : {&segment.access, &segment.speeds, &segment.flags, &segment.levels,
                             &segment.subclasses, &segment.widths}) {
    for (const Rule& rule : rules->all) ends.insert({rule.start, rule.end});
  }
  ends.erase(0);
  std::vector<TaggedRange> ranges;
  for (const double end : ends) {
    const double start = ranges.empty() ? 0 : ranges.back().end;
    RoadTags own = segment.tags_at((start + end) / 2, tags);
    if (ranges.empty() || ruled_tags(ranges.back().tags) != ruled_tags(own))
      ranges.push_back({start, end, std::move(own)});
    ranges.back().end = end;
  }
  return ranges;
}

std::vector<Polyline> parts_between(const std::vector<Polyline>& parts, double start, double end,
                                    const Crs& crs) {
  if (start == 0 && end == 1) return parts;
  std::vector<double> along;
  for (const Polyline& part : parts) {
    for (std::size_t i = 0; i < part.size(); ++i)
      along.push_back((along.empty() ? 0 : along.back()) +
                      (i > 0 ? metres_between(part[i - 1], part[i], crs) : 0));
  }
  const auto snapped = [&](double share) {
    const double metres = share * along.back();
    const double nearest = *std::min_element(along.begin(), along.end(), [&](double a, double b) {
      return std::abs(a - metres) < std::abs(b - metres);
    });
    return std::abs(nearest - metres) < kSnapToVertexM ? nearest : metres;
  };
  const double from = snapped(start);
  const double to = snapped(end);
  std::vector<Polyline> kept;
  std::size_t first = 0;
  for (const Polyline& part : parts) {
    Polyline piece;
    for (std::size_t i = 1; i < part.size(); ++i) {
      const double a = along[first + i - 1];
      const double b = along[first + i];
      if (std::max(a, from) >= std::min(b, to)) continue;
      const auto at = [&](double metres) { return between(part[i - 1], part[i], (metres - a) / (b - a)); };
      if (piece.empty()) piece.push_back(from <= a ? part[i - 1] : at(from));
      piece.push_back(to >= b ? part[i] : at(to));
    }
    if (!piece.empty()) kept.push_back(std::move(piece));
    first += part.size();
  }
  return kept;
}

}  // namespace contraflow::io
