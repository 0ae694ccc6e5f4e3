#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "model/network.hpp"

namespace contraflow::io {

/// What we assume of a road where the data is silent. built_in_profile() explains each figure.
struct RoadClass {
  std::string name;
  double lanes = 0;
  double one_way_lanes = 0;
  double speed_kmh = 0;
  double lane_capacity_vph = 0;
  double merge_loss = 0;
  double lane_drop_loss = 0;
  double homes = 0;
  bool major = false;
  bool one_way = false;
  bool last_resort = false;
};

/// The average household, for a census that counts households.
struct Household {
  double people = 0;
  double vehicles = 0;
};

struct RoadSchemas;

class RoadProfile {
 public:
  /// The built-in one.
  RoadProfile();

  /// Changes the figures that the TOML text gives, and adds its new classes and schemas. `path` is for
  /// messages.
  void override_with(const std::string& text, const std::string& path);

  /// By the profile's own name, a code such as S1100, or words such as "Urban Minor Arterial"; else null. Of
  /// several classes, as in "primary;trunk", it is the one that carries least.
  const RoadClass* find(std::string_view name) const;

  /// As find(), but an unknown class is taken for a minor public road.
  const RoadClass& find_or_minor(std::string_view name) const;

  /// Footways, railways, roads under construction, ferries and the like, unless the profile has the class.
  bool is_not_for_cars(std::string_view name) const;

  std::vector<std::string> names() const;

  const RoadSchemas& schemas() const { return *schemas_; }
  const Household& household() const { return household_; }

 private:
  explicit RoadProfile(const std::string& text) { override_with(text, "The built-in profile"); }

  const RoadClass* named(std::string_view name) const;

  /// The name of a class, ClassWords::kClosed, or empty.
  std::string_view meaning_of(std::string_view name) const;

  std::vector<RoadClass> classes_;
  Household household_;
  std::shared_ptr<const RoadSchemas> schemas_;
};

/// As TOML, with its reasons: the classes, and then the schemas.
const char* built_in_profile();

/// Lowers the assumed capacity of the roads that start at a merge or a lane drop, as the profile says.
/// Returns how many there were.
std::size_t apply_junction_losses(Network& network, const RoadProfile& profile);

}  // namespace contraflow::io
