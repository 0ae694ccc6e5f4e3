// What OpenStreetMap's tags mean for a car: access, barriers and turn restrictions.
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

/// The rule of a node that stops cars only at some times, if it has one.
std::optional<UnusedValue> barrier_at_times(const OsmTags& tags);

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
