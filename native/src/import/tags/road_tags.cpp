#include "import/tags/road_tags.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/tags/osm_tags.hpp"

namespace contraflow::io {
namespace {

constexpr double kMostSpeedKmh = 250;

/// Beyond these a capacity is that of a day or a peak period, not of an hour.
constexpr double kMostPerLaneVph = 4000;
constexpr double kMostPerDirectionVph = 15000;

/// Where only a capacity is given, lanes are estimated with at least this capacity for each.
constexpr double kThroughLaneVph = 1500;

/// Two cars cannot pass each other on a narrower road.
constexpr double kTwoLanesM = 4;

// The outcomes of an UnusedValue.

Message unknown_class() {
  return say("some classes of road are unknown, and count as minor roads.") +
         advice(" Translate them with <class-codes>, or add them to a <profile>.");
}
Message unknown_direction() {
  return say("some one-way codes are unknown, and those roads follow the rule for their class.") +
         advice(" Correct them, or in a layer translate them with <direction-codes>.");
}
Message unknown_access() {
  return "some access values are unknown, and close no road. Change them to yes, private or no.";
}
Message arrows_without_direction() {
  return "some two-way roads have turn lanes that name no direction, and get the usual ones. Give "
         "turn:lanes:forward or turn:lanes:backward.";
}
Message unusable_value() {
  return "some values cannot be used, and those roads get the usual ones for their class. Correct them.";
}
Message not_hourly() {
  return "some capacities are too high for one hour, and those roads get the usual one for their class. Give "
         "vehicles per hour.";
}

/// The lowest of the values in a list such as "50|30" that lie between `least` and `most`.
template <typename Parse>
std::optional<double> lowest_in(std::string_view list, double least, double most, Parse parse) {
  std::optional<double> lowest;
  while (!list.empty()) {
    const std::size_t end = std::min(list.find_first_of(";|"), list.size());
    const std::optional<double> value = parse(trimmed(list.substr(0, end)));
    if (value && *value >= least && *value <= most && (!lowest || *value < *lowest)) lowest = value;
    list.remove_prefix(std::min(end + 1, list.size()));
  }
  return lowest;
}

bool is_set(const std::string& text) { return !is_blank(text) && parse_flag(text) != false; }
bool is_zero(const std::string& text) { return !text.empty() && parse_number(text) == 0.0; }
bool is_blank_or_zero(const std::string& text) { return is_blank(text) || is_zero(text); }
const std::string& either(const std::string& own, const std::string& common) {
  return is_blank_or_zero(own) && !common.empty() ? common : own;
}

/// A 0 closes one direction only where the other has a figure. Two zeros mean that nobody filled them in.
bool closes(const std::string& own, const std::string& other) {
  return is_zero(own) && !is_blank_or_zero(other);
}

int level_of(const RoadTags& tags) {
  const double layer = tags.layer.empty() ? 0 : std::clamp(parse_number(tags.layer).value_or(0), -9.0, 9.0);
  if (layer != 0) return static_cast<int>(layer);
  return is_set(tags.bridge) ? 1 : is_set(tags.tunnel) ? -1 : 0;
}

/// The reading of one road's tags.
class LineReader {
 public:
  LineReader(const RoadTags& tags, const RoadSource& source, double kmh_per_unit)
      : tags_(tags), usual_(source.profile.find_or_minor(tags.highway)) {
    const bool known = is_blank(tags.highway) || source.profile.find(tags.highway) != nullptr;
    if (!known || (tags.has_classes && is_blank(tags.highway)))
      report_unused("the class", tags.highway, unknown_class());
    road_.source_id = tags.id;
    road_.name = tags.name;
    road_.road_class = known ? usual_.name : folded(tags.highway);
    road_.roundabout = is_one_of(folded(tags.junction), {"roundabout", "circular"});
    const std::optional<bool> reversible =
        is_blank(tags.reversible) ? usual_.major : parse_flag(tags.reversible);
    if (!reversible) report_unused("the reversible flag", tags.reversible, unusable_value());
    road_.reversible = !road_.roundabout && reversible.value_or(usual_.major);
    road_.homes = is_set(tags.bridge) || is_set(tags.tunnel) || road_.roundabout ? 0 : usual_.homes;
    road_.tunnel = is_set(tags.tunnel) && folded(tags.tunnel) != "building_passage";
    line.level = level_of(tags);
    find_directions();
    set_lanes();
    set_turn_lanes(road_.ab, tags.arrows_forward.empty() && !backward_ ? tags.arrows : tags.arrows_forward);
    set_turn_lanes(road_.ba, tags.arrows_backward.empty() && !forward_ ? tags.arrows : tags.arrows_backward);
    if (forward_ && backward_ && !is_blank(tags.arrows) && tags.arrows_forward.empty() &&
        tags.arrows_backward.empty())
      report_unused("the turn lanes", tags.arrows, arrows_without_direction());
    apply_access();
    set_speeds(kmh_per_unit);
    road_.capacity_assumed = true;
    const bool forward_given = set_capacity(road_.ab, either(tags.capacity_forward, tags.capacity));
    const bool backward_given = set_capacity(road_.ba, either(tags.capacity_backward, tags.capacity));
    if (forward_given && backward_given) road_.lanes_assumed = false;
    if (tags.obstacle) line.obstacle = tags.obstacle;
    if (line.obstacle && line.obstacle->type == Barrier::Type::crawl)
      slow_to(source.profile.find_or_minor("track"));
  }

  RoadLine line;
  bool halved = false;
  bool has_reserved_lanes = false;

 private:
  void report_unused(const char* what, const std::string& value, Message outcome) {
    std::string text = fmt::format("{} \"{}\"", what, value);
    if (line.unused_values.empty() || line.unused_values.back().what != text)
      line.unused_values.push_back({std::move(text), std::move(outcome)});
  }

  void find_directions() {
    const std::string code = folded(tags_.oneway);
    if (is_one_of(code, {"yes", "true", "1"})) {
      backward_ = false;
      return;
    }
    if (is_one_of(code, {"-1", "reverse"})) {
      forward_ = false;
      return;
    }
    // Which way a tidal road runs at the hour of the order is unknown, so each direction gets half.
    const bool two_way = is_one_of(code, {"no", "false", "0", "reversible", "alternating"});
    if (!two_way && !is_blank(code)) report_unused("the one-way code", tags_.oneway, unknown_direction());
    forward_ = !closes(tags_.lanes_forward, tags_.lanes_backward) &&
               !closes(tags_.capacity_forward, tags_.capacity_backward);
    backward_ = !closes(tags_.lanes_backward, tags_.lanes_forward) &&
                !closes(tags_.capacity_backward, tags_.capacity_forward);
    if (two_way || !forward_ || !backward_ || !is_blank_or_zero(tags_.lanes_backward) ||
        !is_blank_or_zero(tags_.capacity_backward))
      return;
    if (road_.roundabout || (usual_.one_way && tags_.drawn_with_traffic)) {
      backward_ = false;
    } else {
      halved = usual_.one_way;
    }
  }

  std::optional<double> lanes_in(const std::string& text) {
    if (is_blank_or_zero(text)) return std::nullopt;
    const std::optional<double> lanes = parse_lanes(text);
    if (!lanes) report_unused("the number of lanes", text, unusable_value());
    return lanes;
  }

  void set_lanes() {
    std::optional<double> total = lanes_in(tags_.lanes);
    std::optional<double> forward = lanes_in(tags_.lanes_forward);
    std::optional<double> backward = lanes_in(tags_.lanes_backward);
    if (!forward_ && !backward_) return;
    // Beside a count of several lanes, a small width is that of one of them.
    if (total.value_or(forward.value_or(0) + backward.value_or(0)) <= 1) {
      if (is_too_small_for_cars("width", tags_.width)) line.obstacle = limit_of("width");
      if (!total && !forward && !backward && parse_size(tags_.width).value_or(kTwoLanesM) < kTwoLanesM)
        total = 1;
    }
    if (!forward_) return set_one_way_lanes(road_.ba, total, backward, forward);
    if (!backward_) return set_one_way_lanes(road_.ab, total, forward, backward);
    if (const auto turning = lanes_in(tags_.turning_lanes); total && turning && *total > *turning)
      *total -= *turning;
    const double reserved_ab = tags_.reserved_forward;
    const double reserved_ba = tags_.reserved_backward;
    if (total && !forward && !backward) {
      // Halves are kept: one lane that both directions share is half a lane each.
      forward = backward = *total / 2;
      if (const double shared = *total - reserved_ab - reserved_ba; shared >= 2) {
        forward = shared / 2 + reserved_ab;
        backward = shared / 2 + reserved_ba;
      }
    }
    if (total && !forward && backward && *total > *backward) forward = *total - *backward;
    if (total && forward && !backward && *total > *forward) backward = *total - *forward;
    road_.lanes_assumed = !forward || !backward;
    const double usual = halved ? usual_.one_way_lanes / 2 : usual_.lanes;
    road_.ab.lanes = forward.value_or(usual);
    road_.ba.lanes = backward.value_or(usual);
    if (!road_.lanes_assumed) take_reserved_lanes();
  }

  void set_one_way_lanes(Way& way, std::optional<double> total, std::optional<double> own,
                         std::optional<double> other) {
    // Lanes against a one-way road are for buses or bicycles.
    const double against =
        std::max(other.value_or(0), forward_ ? tags_.reserved_backward : tags_.reserved_forward);
    if (total && *total > against) *total -= against;
    road_.lanes_assumed = !own && !total;
    way.lanes = own.value_or(total.value_or(usual_.one_way_lanes));
    const double reserved =
        std::max(forward_ ? tags_.reserved_forward : tags_.reserved_backward, tags_.reserved_lanes - against);
    if (road_.lanes_assumed || reserved <= 0) return;
    only_for_buses_ = reserved >= way.lanes;
    remove_lanes(way, reserved);
  }

  void set_turn_lanes(Way& way, const std::string& text) {
    if (is_blank(text)) return;
    const std::optional<TurnLanes> lanes = TurnLanes::parse(text);
    if (!lanes) report_unused("the turn lanes", text, unusable_value());
    way.turn_lanes = lanes.value_or(TurnLanes());
  }

  void slow_to(const RoadClass& track) {
    for (Way* way : {&road_.ab, &road_.ba}) {
      way->time_s = std::max(way->time_s, 3.6 / track.speed_kmh);
      way->capacity_vph = std::min(way->capacity_vph, way->lanes * track.lane_capacity_vph);
    }
  }

  /// The last lane stays, for a road that is a last resort or whose count leaves its bus lane out.
  void remove_lanes(Way& way, double lanes) {
    const double left = std::max(way.lanes - lanes, std::min(way.lanes, 1.0));
    has_reserved_lanes = has_reserved_lanes || left < way.lanes;
    way.lanes = left;
  }

  /// Takes the reserved lanes off a two-way road. Those with no stated direction come off the wider side
  /// first.
  void take_reserved_lanes() {
    // One direction may be all bus lane, where the source counts its lanes.
    const bool no_ab = !is_blank_or_zero(tags_.lanes_forward) && tags_.reserved_forward >= road_.ab.lanes;
    const bool no_ba = !is_blank_or_zero(tags_.lanes_backward) && tags_.reserved_backward >= road_.ba.lanes;
    only_for_buses_ = std::max(tags_.reserved_lanes, tags_.reserved_forward + tags_.reserved_backward) >=
                      road_.ab.lanes + road_.ba.lanes;
    remove_lanes(road_.ab, tags_.reserved_forward);
    remove_lanes(road_.ba, tags_.reserved_backward);
    const double rest =
        std::max(0.0, tags_.reserved_lanes - tags_.reserved_forward - tags_.reserved_backward);
    const double off_ab = std::clamp((rest + road_.ab.lanes - road_.ba.lanes) / 2, 0.0, rest);
    remove_lanes(road_.ab, off_ab);
    remove_lanes(road_.ba, rest - off_ab);
    if (no_ab == no_ba) return;
    (no_ab ? road_.ab : road_.ba).lanes = 0;
    has_reserved_lanes = true;
  }

  /// If the two directions have different access, only the less restricted one stays open.
  void apply_access() {
    const std::optional<Access> whole = parse_access(tags_.access);
    if (!whole && !is_blank(tags_.access)) report_unused("the access value", tags_.access, unknown_access());
    if (!tags_.at_times.empty()) report_unused("the rule", tags_.at_times, only_at_times());
    const auto access_of = [&](const Way& way, Access own) {
      return way.lanes > 0 ? std::min(own, whole.value_or(Access::open)) : Access::barred;
    };
    const Access ab = access_of(road_.ab, tags_.access_forward);
    const Access ba = access_of(road_.ba, tags_.access_backward);
    line.last_resort = usual_.last_resort || only_for_buses_ ||
                       is_one_of(folded(tags_.service), {"crossover", "emergency_access"}) ||
                       std::max(ab, ba) == Access::restricted;
    if (std::max(ab, ba) == Access::barred) road_.ab.lanes = road_.ba.lanes = 0;
    if (ab == ba) return;
    Way& kept = ab > ba ? road_.ab : road_.ba;
    Way& closed = ab > ba ? road_.ba : road_.ab;
    // A single lane that both directions shared now belongs to the open one.
    kept.lanes = std::max(kept.lanes, std::min(1.0, kept.lanes + closed.lanes));
    closed.lanes = 0;
  }

  void set_speeds(double kmh_per_unit) {
    const auto speed_in = [&](const std::string& text) {
      const std::optional<double> speed = parse_speed_kmh(text, kmh_per_unit);
      // OpenStreetMap's codes, such as DE:urban, say that the usual limit holds.
      if (!speed && !is_blank_or_zero(text) && !contains(text, ":") &&
          !is_one_of(folded(text), {"signals", "variable", "walk", "national"}))
        report_unused("the speed", text, unusable_value());
      return speed;
    };
    std::optional<double> forward = speed_in(either(tags_.maxspeed_forward, tags_.maxspeed));
    std::optional<double> backward = speed_in(either(tags_.maxspeed_backward, tags_.maxspeed));
    if (!forward) forward = backward;
    if (!backward) backward = forward;
    road_.speed_assumed = !forward;
    road_.ab.time_s = 3.6 / forward.value_or(usual_.speed_kmh);
    road_.ba.time_s = 3.6 / backward.value_or(usual_.speed_kmh);
  }

  std::optional<double> capacity_in(const std::string& text, double most) {
    if (is_blank(text)) return std::nullopt;
    const double capacity = parse_number(text).value_or(0);
    if (capacity >= 1 && capacity <= most) return capacity;
    report_unused("the capacity", text, capacity > most ? not_hourly() : unusable_value());
    return std::nullopt;
  }

  /// Returns whether the data settles the direction's capacity.
  bool set_capacity(Way& way, const std::string& text) {
    if (way.lanes == 0) return true;
    const auto given_per_lane = capacity_in(tags_.lane_capacity, kMostPerLaneVph);
    const double per_lane = given_per_lane.value_or(usual_.lane_capacity_vph);
    const auto given =
        capacity_in(text, road_.lanes_assumed ? kMostPerDirectionVph : way.lanes * kMostPerLaneVph);
    way.capacity_vph = given.value_or(way.lanes * per_lane);
    if (given || given_per_lane) road_.capacity_assumed = false;
    if (given && road_.lanes_assumed)
      way.lanes = std::max(1.0, std::round(*given / std::max(per_lane, kThroughLaneVph)));
    return given.has_value();
  }

  const RoadTags& tags_;
  const RoadClass& usual_;
  Road& road_ = line.road;
  bool forward_ = true;
  bool backward_ = true;
  bool only_for_buses_ = false;
};

}  // namespace

void set_closures_at_times(RoadTags& tags, const std::string& forward, const std::string& backward) {
  const bool forward_stays = forward.empty() && tags.oneway != "-1" && tags.access_forward != Access::barred;
  const bool backward_stays =
      backward.empty() && tags.oneway != "yes" && tags.access_backward != Access::barred;
  if (forward.empty() && backward.empty()) return;
  const std::string& rule = forward.empty() ? backward : forward;
  if (forward_stays || backward_stays || is_only_at_weekends(rule)) {
    tags.at_times = rule;
  } else if (!tags.obstacle) {
    tags.obstacle = closure_at_times();
  }
}

std::optional<double> parse_speed_kmh(std::string_view text, double kmh_per_unit) {
  return lowest_in(text, 1, kMostSpeedKmh, [&](std::string_view item) -> std::optional<double> {
    const std::size_t digits = std::min(item.find_first_not_of("0123456789.,eE+"), item.size());
    const std::optional<double> number = parse_number(item.substr(0, digits));
    const std::string unit = folded(item.substr(digits));
    if (!number || !is_one_of(unit, {"", "km/h", "kmh", "kph", "mph"})) return std::nullopt;
    return *number * (unit.empty() ? kmh_per_unit : unit == "mph" ? kKmPerMile : 1);
  });
}

std::optional<double> parse_lanes(std::string_view text) {
  return lowest_in(text, 0.5, kMostTaggedLanes, [](std::string_view item) { return parse_number(item); });
}

std::optional<RoadLine> TagReader::read(const RoadTags& tags) {
  const RoadProfile& profile = source_.profile;
  if (!profile.is_not_for_cars(tags.highway) && !profile.is_not_for_cars(tags.service)) {
    LineReader reader(tags, source_, kmh_per_unit_);
    if (reader.line.road.ab.lanes + reader.line.road.ba.lanes > 0) {
      if (reader.has_reserved_lanes) with_reserved_lanes_.add(tags.id);
      return std::move(reader.line);
    }
  }
  ++not_for_cars_;
  return std::nullopt;
}

std::optional<RoadLine> TagReader::read_barred(const RoadTags& tags) const {
  if (source_.profile.find(tags.highway) == nullptr || tags.impassable || is_set(tags.tunnel))
    return std::nullopt;
  RoadLine line;
  line.road.source_id = tags.id;
  line.road.name = tags.name;
  return line;
}

void TagReader::report(Remarks& remarks) const {
  if (not_for_cars_ > 0) {
    remarks.note("not_for_cars", say("{}: {} lines are not for cars and were left out.",
                                     file_named(source_.path), grouped(not_for_cars_)));
  }
  if (with_reserved_lanes_) {
    remarks.note("reserved_lanes", say("{}: the lanes for buses or car pools on {}{} are not counted.",
                                       file_named(source_.path),
                                       counted(static_cast<double>(with_reserved_lanes_.count), "road"),
                                       such_as(say("road {}", with_reserved_lanes_.first))));
  }
}

}  // namespace contraflow::io
