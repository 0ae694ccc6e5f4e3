// What OpenStreetMap's tags mean for a car: access, barriers, obstacles, signs and turn restrictions.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "import/map/road_line.hpp"

namespace contraflow::io {

/// The keys and values of an OpenStreetMap object.
class OsmTags {
 public:
  /// An empty value counts as none. Of two values for one key, the first holds.
  void add(std::string key, std::string value) {
    if (!value.empty()) tags_.emplace_back(std::move(key), std::move(value));
  }

  /// Empty if the key is not set.
  std::string_view operator[](std::string_view key) const {
    for (const auto& [own, value] : tags_) {
      if (own == key) return value;
    }
    return {};
  }

  bool has_key_with(std::string_view part) const {
    return std::any_of(tags_.begin(), tags_.end(),
                       [&](const auto& tag) { return tag.first.find(part) != std::string::npos; });
  }

  bool empty() const { return tags_.empty(); }
  void clear() { tags_.clear(); }

 private:
  std::vector<std::pair<std::string, std::string>> tags_;
};

/// The outcome of every UnusedValue about a rule that does not always hold.
Message only_at_times();

/// What a road is to an ordinary car. A restricted one is for its owners, customers, farmers and the like.
enum class Access { barred, restricted, open };

/// From a value such as "no", or a list such as "agricultural;forestry". Nothing if no word of it is known.
std::optional<Access> parse_access(std::string_view text);

/// Whether a condition such as "weight>7.5" is met only by vehicles that are larger than a car.
bool exempts_cars(const std::string& condition);

/// Whether the opening hours are those of the whole week.
bool is_always(std::string_view hours);

/// Whether they name only Saturdays, Sundays or public holidays, as where a street is closed for a market.
bool is_only_at_weekends(std::string_view hours);

/// What OpenStreetMap's access tags come to for a car that drives one way.
struct CarAccess {
  std::optional<Access> access;  ///< Nothing if no tag says.
  std::string unknown;           ///< A value that was passed over because it is not understood.
  std::string at_times;          ///< A conditional tag that is stricter than `access`, as key=value.
};

/// `direction` is ":forward", ":backward", or empty for a node. The most specific key decides, and a tag for
/// one direction overrides the same tag for both.
CarAccess car_access(const OsmTags& tags, std::string_view direction);

/// How many of a way's lanes are reserved for buses, taxis or car pools. `direction` is as above, and empty
/// for the tags that name none. `lanes` and `oneway` are passed separately, since a layer may have them in
/// columns of any name.
double reserved_lanes(const OsmTags& tags, std::string_view direction, std::string_view lanes,
                      std::string_view oneway);

/// What stops cars at an OpenStreetMap node, if anything.
std::optional<Barrier> barrier_in(const OsmTags& tags);

/// Why a car cannot count on a way or a node, whoever may drive there: water, ice, its surface or its size.
std::optional<Barrier> obstacle_in(const OsmTags& tags);

/// The key for a column that obstacle_in() or the reading of lanes needs; else empty. Elsewhere than in
/// OpenStreetMap's terms, a column such as `width` may hold anything.
std::string obstacle_key_of(std::string_view column, bool like_openstreetmap);

/// In metres or tonnes, from "2.1", "6'6\"" or "4000 lbs". Nothing for "default" or 0.
std::optional<double> parse_size(std::string_view text);

/// `dimension` is width, height, length or weight. Any other never binds a car.
bool is_too_small_for_cars(std::string_view dimension, std::string_view limit);

/// The obstacle that such a limit is.
Barrier limit_of(std::string_view dimension);

/// The obstacle that a rule of access is, if it closes a road only at some times.
Barrier closure_at_times();

/// The sign or signal at a node, if it may govern an intersection.
std::optional<Sign> sign_in(const OsmTags& tags);

/// What a relation's tags say to a car, as yet without a name or a path. Nothing if it is no turn
/// restriction, or one for other vehicles.
std::optional<Restriction> restriction_in(const OsmTags& tags);

/// The members of such a relation. A way that was not read, as being no road or too far off, is null.
struct RestrictionMembers {
  std::vector<const RoadLine*> from;
  std::vector<const RoadLine*> via;
  std::vector<const RoadLine*> to;
  std::vector<std::optional<Point>> via_nodes;
};

/// The rule once for each of its paths, or once with its fault. None if it is about roads that were not read.
std::vector<Restriction> along_members(Restriction rule, const RestrictionMembers& members);

}  // namespace contraflow::io
