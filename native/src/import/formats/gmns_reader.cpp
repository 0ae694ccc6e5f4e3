#include "import/formats/readers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "base/message.hpp"
#include "contraflow/errors.hpp"
#include "import/formats/gmns.hpp"
#include "import/map/junction_controls.hpp"
#include "import/tables/sheets.hpp"
#include "prepare/scenario/scenario_tables.hpp"

namespace contraflow::io {
namespace {

namespace fs = std::filesystem;

using Link = GmnsLink;

constexpr double kLargestCoordinate = 1e9;

fs::path folder_of(const std::string& path) {
  const fs::path given = fs::u8path(path);
  return is_one_of(folded(given.filename().u8string()), {"link.csv", "node.csv", "config.csv"})
             ? given.parent_path()
             : given;
}

class GmnsReader {
 public:
  /// With `wrong_scale`, the lengths are taken from the map.
  GmnsReader(const RoadSource& source, Remarks& remarks, std::optional<double> wrong_scale = {})
      : folder_(folder_of(source.path)),
        source_(source),
        remarks_(remarks),
        config_(read_gmns_config(folder_, remarks)),
        details_(folder_, config_, remarks),
        wrong_scale_(wrong_scale) {
    if (!config_.crs) config_.crs = source.assumed_crs;
  }

  RoadMap read() {
    map_.scenario.reversed_capacity = config_.reversed_capacity;
    map_.scenario.setup_min = config_.setup_min;
    map_.scenario.drive_on_left = config_.drive_on_left.value_or(false);
    map_.states_driving_side = config_.drive_on_left.has_value();
    map_.from_openstreetmap = config_.from_openstreetmap;
    read_nodes();
    map_.project(config_.crs, source_.assumed_crs, file("node.csv"));
    read_links();
    if (narrowed_) {
      remarks_.note("narrowed_links", say("{} links carry only what their narrowest segment does{}.",
                                          grouped(narrowed_.count), such_as(narrowed_.first)));
    }
    map_.set_bearings();
    if (has_movements_)
      read_gmns_movements(file("movement.csv"), legs_, details_.uses(), map_.scenario.network, remarks_);
    read_closures_and_departures();
    warn_of_connectors();
    return std::move(map_);
  }

  /// After read(): the median ratio of stated to mapped length, if it is impossible. That shows that the
  /// lengths are in another unit than config.csv says.
  std::optional<double> impossible_scale() {
    if (scales_.empty()) return std::nullopt;
    const auto median = scales_.begin() + static_cast<std::ptrdiff_t>(scales_.size() / 2);
    std::nth_element(scales_.begin(), median, scales_.end());
    return *median > 0.7 && *median < 3 ? std::nullopt : std::optional(*median);
  }

 private:
  std::string file(const char* name) const { return gmns_table(folder_, name); }
  std::string place_of(const Link& link) const { return fmt::format("{}, line {}", link_file_, link.line); }

  void read_nodes() {
    SheetTable table(file("node.csv"), {"node_id"});
    const int id = table.required_column({"node_id"});
    const int x = table.required_column({"x_coord"});
    const int y = table.required_column({"y_coord"});
    const NodeColumns columns(table);
    const int type = table.column({"node_type"});
    const int zone = table.column({"zone_id"});
    const int control = table.column({"ctrl_type"});
    Tally unknown;
    while (table.next()) {
      Node node = columns.read();
      const std::optional<Control> named = gmns_control_named(table.text(control));
      if (!named) unknown.add(table.text(control));
      node.control = named.value_or(Control::unknown);
      node.source_id = without_zero_fraction(table.text(id));
      if (is_one_of(keyword(node.source_id), {"total", "totals", "grand_total"}))
        table.fail(id, "seems to be a sum, not a node. Remove the row, or rename the node");
      if (node.source_id.empty()) table.fail(id, "is empty. Give every node an id");
      if (!node_ids_.emplace(node.source_id, map_.nodes().size()).second)
        table.fail(id, "appears twice. Remove one");
      // Models number the centre of each district as the district itself.
      like_centroids_.push_back(without_zero_fraction(table.text(zone)) == node.source_id);
      centroids_.push_back(folded(table.text(type)) == "centroid");
      map_.add_node({table.required_number(x, -kLargestCoordinate, kLargestCoordinate),
                     table.required_number(y, -kLargestCoordinate, kLargestCoordinate)},
                    std::move(node));
    }
    if (!unknown) return;
    remarks_.warn("unknown_control",
                  say("{}: {} nodes have a ctrl_type that is unknown{}, and go by right of way. Use signal, "
                      "4_stop, stop, yield or none.",
                      file_named(table.path), grouped(unknown.count), such_as(say("\"{}\"", unknown.first))));
  }

  void apply_segments(Link& link) {
    Road& road = link.road;
    if (road.ab.lanes == 0) return;
    const LinkSupply own{road.ab.lanes, road.ab.capacity_vph / road.ab.lanes, road.ab.time_s};
    const LinkSupply least = details_.along_segments(without_zero_fraction(road.source_id),
                                                     map_.nodes()[road.from].source_id, road.length_m, own);
    if (!link.time_s) road.ab.time_s = road.ba.time_s = least.time_s;
    if (least.lanes == own.lanes && least.lane_capacity_vph == own.lane_capacity_vph) return;
    road.ab.lanes = least.lanes;
    road.ab.capacity_vph = least.lanes * least.lane_capacity_vph;
    narrowed_.add(place_of(link));
  }

  void place_on_plane(Link& link, const Transform& transform) const {
    const Point from = map_.positions[link.road.from];
    const Point to = map_.positions[link.road.to];
    if (link.shape.empty()) {
      link.shape = {from, to};
      return;
    }
    transform.apply(link.shape);
    if (distance(link.shape.front(), to) < distance(link.shape.front(), from)) {
      std::reverse(link.shape.begin(), link.shape.end());
    }
  }

  /// Each link is merged into a road as it is read, since a list of all links would take several times the
  /// memory.
  void read_links() {
    const Transform transform = map_.projection.to_plane(config_.crs, link_file_);
    unpaired_from_.resize(map_.nodes().size());
    BadLinks bad_links(source_);
    read_gmns_links({folder_, source_.profile, config_, details_, node_ids_, centroids_, bad_links}, map_,
                    remarks_, [&](Link& link) {
                      place_on_plane(link, transform);
                      if (wrong_scale_) link.length_m.reset();
                      if (config_.crs && link.length_m && length_of(link.shape) > 0)
                        scales_.push_back(*link.length_m / length_of(link.shape));
                      add(link);
                    });
    bad_links.report(remarks_);
    if (!wrong_scale_) return;
    remarks_.warn("lengths_from_map", say("{}: its lengths are {:.4g} times those on the map, so the map's "
                                          "were used. Check long_length in config.csv.",
                                          file_named(link_file_), *wrong_scale_));
  }

  void read_closures_and_departures() {
    if (fs::exists(fs::u8path(file("departure_curve.csv")))) {
      SheetTable table(file("departure_curve.csv"), {"minute"});
      map_.scenario.departures = read_departures(table);
      if (!map_.scenario.departures.empty())
        remarks_.note("departures_from_data",
                      say("{}: it gives the departures, unless <departures> does.", file_named(table.path)));
    }
    if (!has_closures_) return;
    SheetTable table(file("road_closure.csv"), {"road_id"});
    const int id = table.required_column({"road_id"});
    while (table.next()) {
      const auto road = roads_by_id_.find(table.text(id));
      if (road == roads_by_id_.end()) table.fail(id, "is not in link.csv. Correct it, or remove the row");
      const Closure closure = read_closure(table);
      if (lasts(closure))
        throw InputError(table.place() + ": it lasts the whole run. Lower the capacity in link.csv instead.");
      map_.roads()[road->second].closures.push_back(closure);
    }
  }

  void warn_of_connectors() {
    if (total_evacuees(map_.scenario.network) > 0) return;
    const auto count = std::count_if(map_.roads().begin(), map_.roads().end(), [&](const Road& road) {
      return like_centroids_[road.from] != like_centroids_[road.to];
    });
    if (count == 0) return;
    remarks_.warn("connectors",
                  say("{}: {} roads seem to be connectors to the centres of districts, and may be false "
                      "short cuts. To leave them out, set their facility_type to centroid_connector.",
                      file_named(file("link.csv")), grouped(static_cast<double>(count))));
  }

  /// The earlier road of which this link is the opposite direction. If there is none, it records and returns
  /// `own`.
  RoadId pair_up(const Link& link, RoadId own) {
    const Road& road = link.road;
    if (!link.pair_id.empty()) {
      const auto [waiting, is_first] = unpaired_by_id_.try_emplace(link.pair_id, own);
      return is_first ? own : unpaired_by_id_.extract(waiting).mapped();
    }
    std::multimap<NodeId, RoadId>& opposites = unpaired_from_[road.to];
    if (const auto waiting = opposites.lower_bound(road.from);
        waiting != opposites.end() && waiting->first == road.from)
      return opposites.extract(waiting).mapped();
    unpaired_from_[road.from].emplace(road.to, own);
    return own;
  }

  void add(Link& link) {
    Road& road = link.road;
    if (!link.length_m && !link.time_s && !config_.crs) {
      throw InputError(say("{}: the link has no length, and config.csv no crs to measure it by. Add either.",
                           place_of(link)));
    }
    road.length_m = link.length_m.value_or(length_of(link.shape));
    road.ab.time_s = road.ba.time_s = link.time_s.value_or(road.length_m / link.speed_kmh * 3.6);
    apply_segments(link);
    if (has_closures_ && !link.pair_id.empty()) roads_by_id_.emplace(link.pair_id, map_.roads().size());
    const RoadId as_new(map_.roads().size());
    const RoadId id = link.directed ? pair_up(link, as_new) : as_new;
    if (has_movements_) {
      std::vector<Leg>& legs = legs_[without_zero_fraction(road.source_id)];
      legs.push_back({id, id == as_new});
      if (!link.directed) legs.push_back({id, false});
    }
    if (id == as_new) {
      if (!link.directed) road.ba = road.ab;
      map_.add_road(std::move(road), std::move(link.shape), link.row);
      return;
    }
    Road& first = map_.roads()[id];
    if (first.from != road.to || first.to != road.from) {
      throw InputError(
          say("{}: road_id \"{}\" is also that of link {}, which is not this link's opposite. Give each road "
              "an id of its own.",
              place_of(link), link.pair_id, first.source_id));
    }
    first.ba = road.ab;
    if (const auto own = map_.source.keep_lanes.find(link.row); own != map_.source.keep_lanes.end()) {
      double& kept = map_.source.keep_lanes[map_.source_rows[id]];
      kept = std::max(kept, own->second);
    }
    first.reversible = first.reversible && road.reversible;
    first.capacity_assumed = first.capacity_assumed && road.capacity_assumed;
    first.lanes_assumed = first.lanes_assumed || road.lanes_assumed;
    first.speed_assumed = first.speed_assumed || road.speed_assumed;
  }

  fs::path folder_;
  const RoadSource& source_;
  Remarks& remarks_;
  GmnsConfig config_;
  GmnsDetails details_;
  std::optional<double> wrong_scale_;
  std::vector<double> scales_;  ///< The links' lengths over those on the map.
  std::string link_file_ = file("link.csv");
  bool has_movements_ = has_rows(file("movement.csv"));
  bool has_closures_ = fs::exists(fs::u8path(file("road_closure.csv")));
  RoadMap map_;
  Tally narrowed_;
  LinkLegs legs_;
  std::vector<bool> centroids_;  ///< Per node.
  std::vector<bool> like_centroids_;
  ById<NodeId> node_ids_;
  ById<RoadId> roads_by_id_;
  ById<RoadId> unpaired_by_id_;
  std::vector<std::multimap<NodeId, RoadId>> unpaired_from_;  ///< Per node, by the node that they lead to.
};

}  // namespace

bool is_gmns(const std::string& path) {
  std::error_code error;
  const auto has = [&](const char* name) {
    return fs::exists(fs::u8path(gmns_table(folder_of(path), name)), error);
  };
  return has("link.csv") || has("node.csv");
}

RoadMap read_gmns(const RoadSource& source, Remarks& remarks) {
  std::optional<double> wrong_scale;
  {
    Remarks if_trusted = remarks;
    GmnsReader trusting(source, if_trusted);
    RoadMap map = trusting.read();
    wrong_scale = trusting.impossible_scale();
    if (!wrong_scale) {
      remarks = std::move(if_trusted);
      return map;
    }
  }
  return GmnsReader(source, remarks, wrong_scale).read();
}

}  // namespace contraflow::io
