#include "import/formats/gmns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/message.hpp"
#include "contraflow/errors.hpp"
#include "import/tables/input_file.hpp"
#include "import/tables/sheets.hpp"
#include "model/network.hpp"

namespace contraflow::io {
namespace {

namespace fs = std::filesystem;

constexpr double kMetresPerFoot = 0.3048;

std::optional<double> metres_in(const std::string& unit) {
  if (is_one_of(unit, {"km", "kilometer", "kilometers", "kilometre", "kilometres"})) return 1000;
  if (is_one_of(unit, {"mi", "mile", "miles"})) return 1000 * kKmPerMile;
  if (is_one_of(unit, {"ft", "foot", "feet"})) return kMetresPerFoot;
  if (is_one_of(unit, {"m", "meter", "meters", "metre", "metres"})) return 1;
  return std::nullopt;
}

constexpr double kMostLanes = 100;

}  // namespace

std::string gmns_table(const fs::path& folder, const char* name) {
  std::error_code error;
  if (!fs::exists(folder / name, error)) {
    for (const fs::directory_entry& entry : fs::directory_iterator(folder.empty() ? "." : folder, error)) {
      if (folded(entry.path().filename().u8string()) == name) return entry.path().u8string();
    }
  }
  return (folder / name).u8string();
}

GmnsConfig read_gmns_config(const fs::path& folder, Remarks& remarks) {
  GmnsConfig config;
  const std::string file = gmns_table(folder, "config.csv");
  if (!fs::exists(fs::u8path(file))) {
    remarks.warn("no_config",
                 say("{} is missing, so lengths count as metres and speeds as km/h.", file_named(file)));
    return config;
  }
  SheetTable table(file, {"dataset_name", "long_length", "speed", "crs"});
  if (!table.next())
    throw InputError(say("{}: it has no row under its header. Add one with the units.", table.path));
  const int length = table.column({"long_length"});
  const std::string unit = folded(table.text(length));
  if (!unit.empty() && !metres_in(unit))
    table.fail(length, "is no known unit. Use meter, kilometer, foot or mile");
  config.metres_per_length = metres_in(unit).value_or(1);
  const bool metric = config.metres_per_length == 1 || config.metres_per_length == 1000;
  config.metres_per_short_length =
      metres_in(folded(table.text(table.column({"short_length"})))).value_or(metric ? 1 : kMetresPerFoot);
  const int speed = table.column({"speed"});
  if (folded(table.text(speed)) == "mph") {
    config.kmh_per_speed = kKmPerMile;
  } else if (!is_one_of(folded(table.text(speed)), {"", "kph", "kmh", "km/h", "kmph"})) {
    table.fail(speed, "is no known unit. Use kph or mph");
  }
  if (const int crs = table.column({"crs"}); !is_blank(table.text(crs))) {
    // A spreadsheet may have made 3735.0 or 3,735 of a bare code.
    const std::optional<double> code = parse_number(table.text(crs));
    config.crs = parse_crs(code ? fmt::format("{}", *code) : table.text(crs));
    if (!config.crs) table.fail(crs, "is no known coordinate reference system. Use a code such as EPSG:4326");
  }
  config.reversed_capacity = table.number_within(table.column({"reversed_capacity"}), 0.01, 1).value_or(1);
  config.setup_min = table.number_within(table.column({"setup_min"}), 0, kMaxMinute).value_or(0);
  const int side = table.column({"drive_on"});
  if (!is_blank(table.text(side))) config.drive_on_left = folded(table.text(side)) == "left";
  if (!is_blank(table.text(side)) && !is_one_of(folded(table.text(side)), {"left", "right"}))
    table.fail(side, "is no side of the road. Use left or right");
  config.from_openstreetmap = contains(table.text(table.column({"credit"})), "OpenStreetMap");
  if (unit.empty() || table.text(speed).empty()) {
    remarks.warn("config_incomplete",
                 say("{}: it gives no {}. Add that column if this is wrong.", file_named(file),
                     unit.empty() && table.text(speed).empty()
                         ? "long_length or speed, so lengths count as metres and speeds as km/h"
                     : unit.empty() ? "long_length, so lengths count as metres"
                                    : "speed, so speeds count as km/h"));
  }
  if (table.next())
    throw InputError(table.place() +
                     ": it is a second row under the header. Keep only the one with the units.");
  return config;
}

bool has_rows(const std::string& file) {
  std::error_code error;
  if (fs::file_size(fs::u8path(file), error) == 0 || error) return false;
  const std::vector<std::string> lines = split(replaced(read_text(file), "\r", "\n"), '\n');
  const auto filled = [](const std::string& line) { return line.find_first_not_of(",;\t|\" ") != line.npos; };
  return std::count_if(lines.begin(), lines.end(), filled) > 1;
}

GmnsDetails::GmnsDetails(const fs::path& folder, const GmnsConfig& config, Remarks& remarks) {
  const auto with = [&](const char* name, const auto& read) {
    if (const std::string file = gmns_table(folder, name); has_rows(file)) read(file);
  };
  with("use_group.csv", [&](const std::string& file) { read_groups(file); });
  with("lane.csv", [&](const std::string& file) { read_lanes(file); });
  with("segment.csv", [&](const std::string& file) { read_segments(file, config); });
  with("segment_lane.csv", [&](const std::string& file) { warn_of_reserved_segment_lanes(file, remarks); });
  for (const char* name :
       {"link_tod.csv", "lane_tod.csv", "segment_tod.csv", "segment_lane_tod.csv", "movement_tod.csv"}) {
    with(name, [&](const std::string& file) {
      remarks.warn("unused_table", say("{}: it changes roads by the time of day, and was not used. Put what "
                                       "holds at the hour of the evacuation in link.csv.",
                                       file_named(file)));
    });
  }
  with("signal_timing_phase.csv", [&](const std::string& file) {
    remarks.warn("unused_table", say("{}: the signals' timings were not used. Unless the capacities in "
                                     "link.csv allow for red lights, lower them.",
                                     file_named(file)));
  });
}

void GmnsDetails::read_groups(const std::string& file) {
  SheetTable table(file, {"use_group"});
  const int name = table.required_column({"use_group"});
  const int members = table.required_column({"uses"});
  while (table.next()) uses_.add_group(table.text(name), table.text(members));
}

void GmnsDetails::read_lanes(const std::string& file) {
  SheetTable table(file, {"link_id"});
  const int link = table.required_column({"link_id"});
  const int number = table.column({"lane_num"});
  const int allowed = table.column({"allowed_uses"});
  while (table.next()) {
    // Through lanes are numbered from 1, and pockets for turning below that.
    if (table.number(number).value_or(1) < 1) continue;
    const Traffic traffic = uses_.traffic_of(table.text(allowed));
    LaneCount& count = lanes_[without_zero_fraction(table.text(link))];
    if (traffic != Traffic::unmotorised) ++(traffic == Traffic::cars ? count.for_cars : count.reserved);
  }
}

void GmnsDetails::read_segments(const std::string& file, const GmnsConfig& config) {
  SheetTable table(file, {"link_id"});
  const int link = table.required_column({"link_id"});
  const auto number = [&](const char* name, double least, double most) {
    return table.number_within(table.column({name}), least, most);
  };
  while (table.next()) {
    Segment& segment = segments_[without_zero_fraction(table.text(link))].emplace_back();
    segment.measured_from = without_zero_fraction(table.text(table.column({"ref_node_id"})));
    // Tools start a turning pocket before its link where the link is short.
    segment.start_m = number("start_lr", -1e8, 1e8).value_or(0) * config.metres_per_short_length;
    segment.end_m = number("end_lr", -1e8, 1e8).value_or(1e8) * config.metres_per_short_length;
    segment.lanes = number("lanes", 0, kMostLanes);
    const auto left = number("l_lanes_added", -kMostLanes, kMostLanes);
    const auto right = number("r_lanes_added", -kMostLanes, kMostLanes);
    if (left || right) segment.lanes_added = left.value_or(0) + right.value_or(0);
    segment.lane_capacity_vph = number("capacity", 0, kMaxCapacityVph);
    segment.speed_kmh = number("free_speed", 0, 1e4).value_or(0) * config.kmh_per_speed;
    segment.closed = uses_.traffic_of(table.text(table.column({"allowed_uses"}))) != Traffic::cars;
  }
}

void GmnsDetails::warn_of_reserved_segment_lanes(const std::string& file, Remarks& remarks) const {
  SheetTable table(file, {"segment_id"});
  const int allowed = table.column({"allowed_uses"});
  while (table.next()) {
    if (uses_.traffic_of(table.text(allowed)) != Traffic::other_vehicles) continue;
    remarks.warn("unused_table", say("{}: it keeps a lane of a segment from cars, but this table was not "
                                     "used. Give the lanes for cars in segment.csv.",
                                     table.place()));
    return;
  }
}

std::optional<double> GmnsDetails::lanes_for_cars(const std::string& link_id,
                                                  std::optional<double> given) const {
  const auto found = lanes_.find(link_id);
  if (found == lanes_.end() || found->second.for_cars + found->second.reserved == 0) return given;
  const auto [for_cars, reserved] = found->second;
  // The table may list only the special lanes, and link.csv may have left them out already.
  return given ? std::min(*given, std::max(for_cars, *given - reserved)) : for_cars;
}

LinkSupply GmnsDetails::along_segments(const std::string& link_id, const std::string& from_node_id,
                                       double length_m, LinkSupply whole) const {
  const auto found = segments_.find(link_id);
  if (found == segments_.end()) return whole;
  std::vector<Segment> segments = found->second;
  std::set<double> ends;
  for (Segment& segment : segments) {
    const bool from_far_end = !segment.measured_from.empty() && segment.measured_from != from_node_id;
    const double a = from_far_end ? length_m - segment.start_m : segment.start_m;
    const double b = from_far_end ? length_m - segment.end_m : segment.end_m;
    segment.start_m = std::min(a, b);
    segment.end_m = std::max({a, b, segment.start_m + 0.01});
    ends.insert({segment.start_m, segment.end_m});
  }
  // A segment within another prevails, so the longest is applied first.
  std::stable_sort(segments.begin(), segments.end(), [](const Segment& a, const Segment& b) {
    return a.end_m - a.start_m > b.end_m - b.start_m;
  });
  LinkSupply result = whole;
  for (auto start = ends.begin(), end = std::next(start); end != ends.end(); ++start, ++end) {
    LinkSupply part = whole;
    double speed_kmh = 0;
    for (const Segment& segment : segments) {
      if (segment.start_m > *start || segment.end_m < *end) continue;
      if (segment.lanes_added) part.lanes = std::max(0.0, whole.lanes + *segment.lanes_added);
      part.lanes = segment.lanes.value_or(part.lanes);
      part.lane_capacity_vph = segment.lane_capacity_vph.value_or(part.lane_capacity_vph);
      if (segment.speed_kmh > 0) speed_kmh = segment.speed_kmh;
      if (segment.closed) return {0, whole.lane_capacity_vph, whole.time_s};
    }
    if (part.lanes * part.lane_capacity_vph < result.lanes * result.lane_capacity_vph)
      result = {part.lanes, part.lane_capacity_vph, result.time_s};
    const double metres = std::clamp(*end, 0.0, length_m) - std::clamp(*start, 0.0, length_m);
    if (speed_kmh > 0 && metres > 0) result.time_s += metres * (3.6 / speed_kmh - whole.time_s / length_m);
  }
  return result;
}

}  // namespace contraflow::io
