#pragma once

#include <map>
#include <string>
#include <string_view>

namespace contraflow::io {

/// The widest kind of traffic that a list of uses takes in.
enum class Traffic { unmotorised, unknown, other_vehicles, cars };

/// Gives GMNS's allowed_uses, such as "bike, auto", their meaning.
class Uses {
 public:
  /// A group's uses may be groups themselves.
  void add_group(std::string_view name, const std::string& uses);

  /// A blank takes in cars, and "none" nobody.
  Traffic traffic_of(std::string_view uses) const;

 private:
  std::map<std::string, std::string> groups_;
};

/// The same where no groups are defined.
inline bool uses_admit_cars(std::string_view uses) {
  return uses.empty() || Uses().traffic_of(uses) == Traffic::cars;
}

}  // namespace contraflow::io
