#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "report/pages/parts.hpp"
#include "store/styles/legend.hpp"

namespace contraflow::report {
namespace {

using schema::kDistricts;

// The room for a notice's maps, and the share of it that a second map takes.
constexpr double kNoticeMapWidth = 720;
constexpr double kNoticeMapHeight = 500;
constexpr double kSecondMapShare = 0.36;

/// A district gets a map of its own if that enlarges it this many times.
constexpr double kLeastEnlargement = 1.4;

/// A notice's map shows at least this far around a district's centre.
constexpr double kLeastAroundM = 300;

constexpr std::size_t kMostClosuresListed = 8;

constexpr const char* kOwnDistrictColour = "#fdeea8";
constexpr const char* kOwnDistrictEdge = "#c9a400";

/// An item of "What is closed": a place in bold, and the rest of the sentence.
Fields closure_item(const std::string& place, const std::string& rest) {
  return {{"place", place}, {"rest", rest}};
}

class Notices {
 public:
  Notices(const PrintedPlan& plan, const BaseMap& base) : plan_(plan), base_(base) {
    const auto is_on_ramp = [&](const Stretch& each) {
      return is_ramp(plan.network.roads[each.legs.front().road]);
    };
    for (const Corridor& corridor : plan.saved.corridors) {
      const std::vector<Stretch> own = plan.stretches_of(corridor);
      const bool all_ramps = std::all_of(own.begin(), own.end(), is_on_ramp);
      std::copy_if(own.begin(), own.end(), std::back_inserter(reversed_),
                   [&](const Stretch& each) { return all_ramps || !is_on_ramp(each); });
    }
  }

  /// For notice.mustache, and for the district's line in the index.
  Fields notice_of(const PrintedDistrict& district) const {
    const std::vector<Canvas> canvases = canvases_for(district);
    std::vector<std::string> pictures;
    io::Box seen;
    for (const Canvas& canvas : canvases) {
      pictures.push_back(drawn(canvas, district, pictures.empty()));
      // A broad line is visible even if its middle is just off the map.
      const io::Box view = canvas.view().grown(5 / canvas.scale());
      seen.add(view.low);
      seen.add(view.high);
    }
    Keys keys;
    keys.push_back(area_key(kOwnDistrictColour, kOwnDistrictEdge, "Your district"));
    if (!district.ways_out.empty()) keys.push_back(line_key(io::kRouteColour, 4, "A main way out"));
    for (const Fields& shared : base_.keys_within(seen)) keys.push_back(shared);
    Fields map = map_fields(pictures, keys);
    map["abreast"] = canvases.size() > 1 && canvases.front().width() < kNoticeMapWidth;
    const Feature& row = *district.row;
    const std::optional<double> minutes = row.number(kDistricts.min_90);
    const std::string time = minutes ? duration_text(*minutes) : "";
    return {{"number", district.number},
            {"name", row.text(kDistricts.name)},
            {"vehicles", grouped(row.amount(kDistricts.vehicles))},
            {"route", district.route},
            {"min_90", time},
            {"whole_min_90",
             minutes && *minutes < 10 ? fmt::format("{:.0f}\u00a0min", std::ceil(*minutes)) : time},
            {"margin", margin_fields(row)},
            {"map", map},
            {"closed", closed_within(seen, district)}};
  }

 private:
  /// One map of the district and its ways out; or, where the district would be small on that, one of each.
  std::vector<Canvas> canvases_for(const PrintedDistrict& district) const {
    io::Box near = io::box_around(district.centre, plan_.map.projection.plane ? kLeastAroundM : 0);
    for (const io::Polygon& polygon : district.row->polygons) {
      for (const io::Point point : polygon.rings.front()) near.add(point);
    }
    io::Box whole = near;
    for (const io::Polyline& way : district.ways_out) {
      for (const io::Point point : way) whole.add(point);
    }
    const Canvas single(whole, kNoticeMapWidth, 0.8 * kNoticeMapHeight, kNoticeMapHeight);
    const bool tall = whole.high.y - whole.low.y > whole.high.x - whole.low.x;
    const auto part = [&](const io::Box& box, double share) {
      const double height = std::round(kNoticeMapHeight * (tall ? 1 : share));
      return Canvas(box, std::round(kNoticeMapWidth * (tall ? share : 1)), height, height);
    };
    const Canvas close = part(near, 1 - kSecondMapShare);
    if (close.scale() < kLeastEnlargement * single.scale()) return {single};
    return {close, part(whole, kSecondMapShare)};
  }

  std::string drawn(Canvas canvas, const PrintedDistrict& district, bool is_main) const {
    canvas.add_area(district.row->polygons, kOwnDistrictColour, {{"stroke", kOwnDistrictEdge}});
    // A reversed road is wider than the route, which may run along it.
    base_.draw(canvas, is_main ? 10 : 8);
    for (const io::Polyline& way : district.ways_out)
      canvas.add_route(way, io::kRouteColour, is_main ? 4 : 3);
    for (const io::Polyline& way : district.ways_out) canvas.add_badge(way.back(), "Exit", "exit", true);
    base_.draw_names(canvas, 11, is_main ? 30 : 8, district.streets);
    return canvas.svg(is_main ? "Map of the district" : "Map of the ways out");
  }

  Fields item_for(const Feature& closure, RoadId road) const {
    using schema::kClosures;
    const double start = closure.number(kClosures.start_min).value_or(0);
    const std::optional<double> end = closure.number(kClosures.end_min);
    return closure_item(
        io::capitalised(plan_.names.of_road(road)),
        fmt::format(" is {}{}{}.", closure.number(kClosures.factor) > 0 ? "narrowed" : "closed",
                    start > 0 ? " from " + duration_text(start) + " after the order" : "",
                    end ? " until " + duration_text(*end) + " after the order" : ""));
  }

  Fields item_for(const Stretch& stretch) const {
    const bool keeps_lanes = std::any_of(stretch.legs.begin(), stretch.legs.end(),
                                         [&](Leg leg) { return plan_.new_lanes_of(leg.back()) > 0; });
    const std::string way = stretch.heading.empty() ? "outward" : stretch.heading;
    return closure_item(stretch.name,
                        fmt::format(" {}, from {} to {}.",
                                    keeps_lanes ? "has extra lanes going " + way : "runs " + way + " only",
                                    stretch.from, stretch.to));
  }

  /// The roads that the reader sees on the maps: first the closed, and then the reversed, nearest first.
  Fields closed_within(const io::Box& seen, const PrintedDistrict& district) const {
    const auto is_seen = [&](Leg leg) { return seen.meets(io::box_of(plan_.map.shapes[leg.road])); };
    std::vector<Fields> items;
    const auto add = [&](const Fields& item) {
      if (std::count(items.begin(), items.end(), item) == 0) items.push_back(item);
    };
    for (const Feature& closure : plan_.rows(schema::kClosures)) {
      const std::optional<Leg> leg = plan_.saved.leg_in(closure, schema::kClosures.road_id);
      if (leg && is_seen(*leg)) add(item_for(closure, leg->road));
    }
    for (const Feature& row : plan_.saved.diversions) {
      if (seen.holds(*row.point)) add(closure_item(plan_.place_of_diversion(row), ", is closed."));
    }
    std::multimap<double, const Stretch*> by_distance;
    for (const Stretch& stretch : reversed_) {
      double least = HUGE_VAL;
      for (const Leg leg : stretch.legs) {
        if (is_seen(leg))
          least = std::min(least, io::foot_on(plan_.map.shapes[leg.road], district.centre).offset);
      }
      if (least < HUGE_VAL) by_distance.emplace(least, &stretch);
    }
    for (const auto& entry : by_distance) add(item_for(*entry.second));
    const std::size_t all = items.size();
    if (all > kMostClosuresListed) items.resize(kMostClosuresListed - 1);
    return {{"items", items},
            {"any_reversed", !by_distance.empty()},
            {"unlisted", all > items.size() ? std::to_string(all - items.size()) : ""}};
  }

  const PrintedPlan& plan_;
  const BaseMap& base_;
  std::vector<Stretch> reversed_;
};

}  // namespace

Fields margin_fields(const Feature& district) {
  const std::optional<double> margin = district.number(kDistricts.margin_min);
  if (!margin) return nullptr;
  return {{"time", duration_text(std::abs(std::floor(*margin)))}, {"late", *margin < 0}};
}

Fields residents_fields(const PrintedPlan& plan, const BaseMap& base) {
  if (plan.districts.empty()) return nullptr;
  const Notices notices(plan, base);
  std::vector<Fields> districts;
  bool any_margin = false;
  for (const PrintedDistrict& district : plan.districts) {
    districts.push_back(notices.notice_of(district));
    any_margin = any_margin || district.row->number(kDistricts.margin_min);
  }
  return {{"map", overview_fields(plan, base, Audience::residents)},
          {"any_margin", any_margin},
          {"districts", districts}};
}

}  // namespace contraflow::report
