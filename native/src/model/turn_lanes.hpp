#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace contraflow {

/// The arrows that are painted on the lanes of an approach, from its left to its right as a driver sees them.
class TurnLanes {
 public:
  enum Arrow : unsigned { kLeft = 1, kThrough = 2, kRight = 4 };
  static constexpr unsigned kMostLanes = 10;

  /// From OpenStreetMap's form, such as "left|through|through;right". Nothing if it is not in that form. The
  /// result is empty where no lane has an arrow for turning.
  static std::optional<TurnLanes> parse(std::string_view text);
  std::string text() const;

  bool empty() const { return bits_ == 0; }
  unsigned size() const;
  unsigned arrows_on(unsigned lane) const { return (bits_ >> (3 * lane)) & 7U; }

  /// Adds a lane on the right, which needs an arrow. Returns false if there are too many.
  bool add(unsigned arrows);

 private:
  std::uint32_t bits_ = 0;
};

}  // namespace contraflow
