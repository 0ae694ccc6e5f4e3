#include "import/formats/gmns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "base/message.hpp"
#include "contraflow/errors.hpp"
#include "import/gis/layer_table.hpp"
#include "import/map/road_schemas.hpp"
#include "import/tables/sheets.hpp"

namespace contraflow::io {
namespace {

namespace fs = std::filesystem;

using Link = GmnsLink;

/// Where a link gives no lanes, a capacity above this cannot be that of one lane among several.
constexpr double kMostPerLaneVph = 3000;

constexpr const char* kAdviceOnUses =
    "If a use takes in cars, add a row to use_group.csv with its name as use_group and auto as uses.";

Polyline parse_line(const Table& table, int column) {
  OGRGeometry* parsed = nullptr;
  OGRGeometryFactory::createFromWkt(table.text(column).c_str(), nullptr, &parsed);
  const std::unique_ptr<OGRGeometry> geometry(parsed);
  Polyline line;
  for (const Polyline& part : lines_in(parsed)) line.insert(line.end(), part.begin(), part.end());
  if (line.empty()) table.fail(column, "is no WKT line. Correct it, or leave it empty");
  return line;
}

/// Python writes None for an empty cell, so a column of nothing else says nothing.
int uses_column(const SheetTable& table) {
  const int uses = table.column({"allowed_uses", "allowed_use"});
  if (uses < 0) return uses;
  for (SheetTable rows = table; rows.next();) {
    if (folded(rows.text(uses)) != "none") return uses;
  }
  return -1;
}

/// The columns of link.csv that are read.
struct LinkColumns {
  explicit LinkColumns(const SheetTable& links) : table(links) {}

  int take(int column) { return used.emplace_back(column); }
  int take(std::string_view heading) { return take(table.column({heading})); }

  const SheetTable& table;
  std::vector<int> used{table.column({"new_lanes"}), table.column({"new_capacity"})};
  int from = take(table.required_column({"from_node_id"}));
  int to = take(table.required_column({"to_node_id"}));
  int id = take("link_id");
  int name = take("name");
  int directed = take("directed");
  int length = take("length");
  int lanes = take("lanes");
  int exact_lanes = take("exact_lanes");
  int capacity = take("capacity");
  int speed = take("free_speed");
  int type = take("facility_type");
  int uses = take(uses_column(table));
  int geometry = take("geometry");
  int geometry_id = take("geometry_id");
  int time = take("travel_time_s");
  int reversible = take("reversible");
  int pair_id = take("road_id");
  int lanes_guessed = take("ln_guessed");
  int speed_guessed = take("sp_guessed");
  int keep_lanes = take("keep_lanes");
  int crossover = take("crossover");
  int dir_flag = table.column({"dir_flag"});
  /// Where osm2gmns and other tools put the class.
  std::array<int, 4> other_types{table.column({"link_type_name"}), table.column({"highway"}),
                                 table.column({"road_class"}), table.column({"link_type"})};
};

class LinkReader {
 public:
  LinkReader(const GmnsFolder& folder, RoadMap& map, Remarks& remarks)
      : folder_(folder), map_(map), remarks_(remarks) {}

  void read(const std::function<void(Link&)>& take) {
    read_shapes();
    read_links(take);
    report();
  }

 private:
  std::string file(const char* name) const { return gmns_table(folder_.path, name); }

  void read_shapes() {
    if (!fs::exists(fs::u8path(file("geometry.csv")))) return;
    SheetTable table(file("geometry.csv"), {"geometry_id"});
    const int id = table.required_column({"geometry_id"});
    const int geometry = table.required_column({"geometry"});
    while (table.next()) {
      if (!is_blank(table.text(geometry)))
        shapes_[without_zero_fraction(table.text(id))] = parse_line(table, geometry);
    }
  }

  NodeId node_in(const Table& table, int column) const {
    const auto found = folder_.node_ids.find(without_zero_fraction(table.text(column)));
    if (found == folder_.node_ids.end())
      table.fail(column, "is not in node.csv. Add the node, or remove the link");
    return found->second;
  }

  /// Those of the link's nodes that node.csv has.
  std::vector<NodeId> ends_in(const Table& table, const LinkColumns& columns) const {
    std::vector<NodeId> ends;
    for (const int column : {columns.from, columns.to}) {
      const auto found = folder_.node_ids.find(without_zero_fraction(table.text(column)));
      if (found != folder_.node_ids.end()) ends.push_back(found->second);
    }
    return ends;
  }

  bool meets_a_centroid(const Table& table, const LinkColumns& columns) const {
    const std::vector<NodeId> ends = ends_in(table, columns);
    return std::any_of(ends.begin(), ends.end(), [&](NodeId node) { return folder_.centroids[node]; });
  }

  /// The columns that the output has no counterpart of.
  std::vector<int> keep_other_columns(const Table& table, const std::vector<int>& used) {
    std::vector<int> others;
    for (int i = 0; i < static_cast<int>(table.columns.size()); ++i) {
      if (std::find(used.begin(), used.end(), i) != used.end() || table.columns[i].empty()) continue;
      others.push_back(i);
      map_.source.columns.emplace_back(table.columns[i], ColumnType::text);
    }
    return others;
  }

  std::string class_in(const Table& table, const LinkColumns& columns) const {
    const auto known = [&](int column) {
      return folder_.profile.find(table.text(column)) != nullptr ||
             folder_.profile.is_not_for_cars(table.text(column));
    };
    const auto worded = [&] {
      return !is_blank(table.text(columns.type)) && !parse_number(table.text(columns.type));
    };
    for (const int column : columns.other_types) {
      if (column >= 0 && !worded() && !known(columns.type) && known(column))
        return folded(table.text(column));
    }
    return folded(table.text(columns.type));
  }

  void read_links(const std::function<void(Link&)>& take) {
    SheetTable table(file("link.csv"), {"from_node_id"});
    const LinkColumns columns(table);
    const std::vector<int> others = keep_other_columns(table, columns.used);
    const bool has_own_vehicles = total_evacuees(map_.scenario.network) > 0;
    while (table.next()) {
      const std::string class_name = class_in(table, columns);
      const std::string uses = table.text(columns.uses);
      const Traffic traffic = folder_.details.uses().traffic_of(uses);
      if (traffic == Traffic::unknown) unknown_uses_.add(fmt::format("\"{}\"", uses));
      const bool no_road =
          traffic != Traffic::cars || (is_blank(uses) && folder_.profile.is_not_for_cars(class_name));
      // People from a census are placed on the streets, so a centroid connector would only be a false short
      // cut.
      if (no_road || (!has_own_vehicles &&
                      (names_a_connector(keyword(class_name)) || meets_a_centroid(table, columns)))) {
        not_for_cars_.add(table.place());
        continue;
      }
      Row& row = map_.source.rows.emplace_back();
      for (const int column : others)
        row.push_back(table.text(column).empty() ? Cell() : Cell(table.text(column)));
      Link link;
      link.row = static_cast<std::uint32_t>(map_.source.rows.size() - 1);
      link.line = table.line();
      link.road.road_class = class_name;
      try {
        read_link(table, columns, link);
      } catch (const InputError& error) {
        Polyline places;
        for (const NodeId node : ends_in(table, columns)) places.push_back(map_.positions[node]);
        folder_.bad_links.leave_out(error, places, map_.projection.plane);
        continue;
      }
      take(link);
    }
    if (map_.source.rows.empty()) {
      throw InputError(
          say("{}: it holds no links for cars. {}", table.path, unknown_uses_ ? kAdviceOnUses : "Add some."));
    }
  }

  void read_link(const Table& table, const LinkColumns& columns, Link& link) {
    Road& road = link.road;
    const RoadClass& usual = folder_.profile.find_or_minor(road.road_class);
    road.from = node_in(table, columns.from);
    road.to = node_in(table, columns.to);
    road.source_id = table.text(columns.id);
    road.name = table.text(columns.name);
    road.homes = usual.homes;
    road.reversible = table.flag(columns.reversible).value_or(true);
    const bool lanes_from_class = read_lanes(table, columns, usual, link);
    if (const auto kept = table.number_within(columns.keep_lanes, 0, 100))
      map_.source.keep_lanes[link.row] = *kept;
    link.directed = table.flag(columns.directed).value_or(true);
    if (columns.dir_flag >= 0 && !table.flag(columns.directed) &&
        parse_number(table.text(columns.dir_flag)) == 0.0)
      perhaps_undirected_.add(table.place());
    link.time_s = table.number_within(columns.time, 0, kMaxTravelTimeS);
    link.length_m = table.number_within(columns.length, 0, 1e8);
    if (link.length_m) *link.length_m *= folder_.config.metres_per_length;
    link.speed_kmh = table.number_within(columns.speed, 0, 1e4).value_or(0) * folder_.config.kmh_per_speed;
    const bool no_speed = link.speed_kmh == 0 && !link.time_s;
    lacks_speed_ = lacks_speed_ || no_speed;
    road.speed_assumed = no_speed || table.flag(columns.speed_guessed).value_or(false);
    if (link.speed_kmh == 0) link.speed_kmh = usual.speed_kmh;
    if ((no_speed || lanes_from_class) && folder_.profile.find(road.road_class) == nullptr)
      unknown_class_.add(table.place());
    link.pair_id = is_blank(table.text(columns.pair_id)) ? "" : table.text(columns.pair_id);
    if (!is_blank(table.text(columns.geometry))) {
      link.shape = parse_line(table, columns.geometry);
    } else if (const auto shape = shapes_.find(without_zero_fraction(table.text(columns.geometry_id)));
               shape != shapes_.end()) {
      link.shape = shape->second;
    }
  }

  /// Returns whether the lanes or their capacity come from the class.
  bool read_lanes(const Table& table, const LinkColumns& columns, const RoadClass& usual, Link& link) {
    Road& road = link.road;
    const auto stated = table.number_within(columns.lanes, 0, 100);
    const auto lanes = folder_.details.lanes_for_cars(without_zero_fraction(road.source_id), stated);
    const auto capacity = table.number_within(columns.capacity, 0, kMaxCapacityVph);
    if (stated && lanes != stated) narrowed_.add(table.place());
    const bool of_whole_link = !lanes && capacity > kMostPerLaneVph;
    lacks_lanes_ = lacks_lanes_ || !lanes;
    lacks_capacity_ = lacks_capacity_ || !capacity;
    road.lanes_assumed = (!lanes && !of_whole_link) || table.flag(columns.lanes_guessed).value_or(false);
    road.capacity_assumed = !capacity;
    road.ab.lanes = lanes.value_or(of_whole_link ? 1 : usual.lanes);
    road.ab.capacity_vph = road.ab.lanes * capacity.value_or(usual.lane_capacity_vph);
    // Our export writes half lanes in exact_lanes. They are used unless the whole lanes were edited since.
    if (const auto exact = table.number_within(columns.exact_lanes, 0, 100);
        exact && whole_lanes(*exact) == lanes)
      road.ab.lanes = *exact;
    road.crossover_vph = table.number_within(columns.crossover, 0, kMaxCapacityVph).value_or(0);
    if (road.crossover_vph > 0) road.ab.lanes = road.ab.capacity_vph = 0;
    return !capacity || (!lanes && !of_whole_link);
  }

  /// The columns that seem to say who may drive where, or to hold a figure that some link lacks.
  std::vector<std::string> unused_columns() const {
    std::vector<std::string> unused;
    for (std::size_t i = 0; i < map_.source.columns.size(); ++i) {
      const std::string name = keyword(map_.source.columns[i].first);
      const auto filled = [&](const Row& row) { return !is_blank(text_of(row[i])); };
      const bool meaningful =
          (lacks_lanes_ && contains(name, "lane")) || (lacks_capacity_ && contains(name, "cap")) ||
          (lacks_speed_ && (contains(name, "speed") || contains(name, "spd"))) ||
          is_one_of(name,
                    {"access", "modes", "uses", "motor_vehicle", "motorcar", "closed", "two_way", "twoway"});
      if (meaningful && std::any_of(map_.source.rows.begin(), map_.source.rows.end(), filled))
        unused.push_back(map_.source.columns[i].first);
    }
    return unused;
  }

  void report() {
    const std::string links = file("link.csv");
    if (not_for_cars_) {
      remarks_.note("not_for_cars", say("{} links are no roads for cars and were left out{}.",
                                        grouped(not_for_cars_.count), such_as(not_for_cars_.first)));
    }
    if (narrowed_) {
      remarks_.note("reserved_lanes", say("{} links lose the lanes that lane.csv keeps for other vehicles{}.",
                                          grouped(narrowed_.count), such_as(narrowed_.first)));
    }
    if (unknown_uses_) {
      remarks_.warn(
          "unknown_uses",
          say("{}: {} links have allowed_uses that are unknown{}, and were left out. {}", file_named(links),
              grouped(unknown_uses_.count), such_as(unknown_uses_.first), kAdviceOnUses));
    }
    if (unknown_class_) {
      remarks_.warn("unknown_class", say("{} links have no known class in facility_type{}, and get a minor "
                                         "road's lanes, capacity or speed where they give none.",
                                         grouped(unknown_class_.count), such_as(unknown_class_.first)) +
                                         advice(" Fill those in, or add the class to a <profile>."));
    }
    if (perhaps_undirected_) {
      remarks_.warn("perhaps_undirected",
                    say("{} links have dir_flag 0 and nothing in directed{}, and count as one-way. Set "
                        "directed to false on those that are two-way.",
                        grouped(perhaps_undirected_.count), such_as(perhaps_undirected_.first)));
    }
    if (const std::vector<std::string> unused = unused_columns(); !unused.empty()) {
      remarks_.warn("unused_column",
                    say("{}: the columns {} were not used. GMNS calls them lanes, capacity (per lane), "
                        "free_speed, directed and allowed_uses; rename any that holds one of those.",
                        file_named(links), fmt::join(unused, ", ")));
    }
  }

  const GmnsFolder& folder_;
  RoadMap& map_;
  Remarks& remarks_;
  std::unordered_map<std::string, Polyline> shapes_;
  Tally not_for_cars_;
  Tally narrowed_;
  Tally unknown_uses_;
  Tally unknown_class_;
  Tally perhaps_undirected_;
  bool lacks_lanes_ = false;
  bool lacks_capacity_ = false;
  bool lacks_speed_ = false;
};

}  // namespace

void read_gmns_links(const GmnsFolder& folder, RoadMap& map, Remarks& remarks,
                     const std::function<void(GmnsLink&)>& take) {
  LinkReader(folder, map, remarks).read(take);
}

}  // namespace contraflow::io
