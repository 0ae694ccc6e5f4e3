#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <type_traits>

namespace contraflow::solver {

/// A whole number of some unit, which costs no more than the number. A bare integer passes for one, but a
/// quantity never passes for a number or for another unit: that takes count() or a cast, and so is seen.
template <typename Unit>
class Quantity {
  template <typename T>
  using IfInteger = std::enable_if_t<std::is_integral_v<T>, bool>;

 public:
  Quantity() = default;
  template <typename T, IfInteger<T> = true>
  constexpr Quantity(T count) : count_(static_cast<std::int64_t>(count)) {}
  /// Rounds toward zero.
  template <typename T, std::enable_if_t<std::is_floating_point_v<T>, int> = 0>
  constexpr explicit Quantity(T count) : count_(static_cast<std::int64_t>(count)) {}

  constexpr std::int64_t count() const { return count_; }
  template <typename T, typename = std::enable_if_t<std::is_floating_point_v<T>>>
  constexpr explicit operator T() const {
    return static_cast<T>(count_);
  }

  constexpr Quantity& operator+=(Quantity other) { return *this = *this + other; }
  constexpr Quantity& operator-=(Quantity other) { return *this = *this - other; }
  constexpr Quantity operator-() const { return -count_; }
  friend constexpr Quantity operator+(Quantity a, Quantity b) { return a.count_ + b.count_; }
  friend constexpr Quantity operator-(Quantity a, Quantity b) { return a.count_ - b.count_; }
  friend constexpr Quantity operator%(Quantity a, Quantity b) { return a.count_ % b.count_; }
  friend constexpr std::int64_t operator/(Quantity a, Quantity b) { return a.count_ / b.count_; }

  template <typename T, IfInteger<T> = true>
  constexpr Quantity operator*(T factor) const {
    return count_ * static_cast<std::int64_t>(factor);
  }
  template <typename T, IfInteger<T> = true>
  friend constexpr Quantity operator*(T factor, Quantity a) {
    return a * factor;
  }
  template <typename T, IfInteger<T> = true>
  constexpr Quantity operator/(T divisor) const {
    return count_ / static_cast<std::int64_t>(divisor);
  }

  friend constexpr bool operator==(Quantity a, Quantity b) { return a.count_ == b.count_; }
  friend constexpr bool operator!=(Quantity a, Quantity b) { return a.count_ != b.count_; }
  friend constexpr bool operator<(Quantity a, Quantity b) { return a.count_ < b.count_; }
  friend constexpr bool operator<=(Quantity a, Quantity b) { return a.count_ <= b.count_; }
  friend constexpr bool operator>(Quantity a, Quantity b) { return a.count_ > b.count_; }
  friend constexpr bool operator>=(Quantity a, Quantity b) { return a.count_ >= b.count_; }

 private:
  std::int64_t count_;  // It has no initialiser, so that vectors of quantities are copied as plain memory.
};

using Ticks = Quantity<struct TicksUnit>;    ///< Milliseconds.
using Rate = Quantity<struct RateUnit>;      ///< Hundredths of a vehicle per hour.
using Volume = Quantity<struct VolumeUnit>;  ///< One Rate for one tick.

constexpr Volume operator*(Rate rate, Ticks time) { return rate.count() * time.count(); }

constexpr double kTicksPerSecond = 1000;
constexpr double kTicksPerMinute = 60 * kTicksPerSecond;
constexpr double kRatePerVph = 100;
constexpr double kVolumePerVehicle = kRatePerVph * 60 * kTicksPerMinute;

/// More than any real amount or time, with room to add a few together.
constexpr std::int64_t kUnlimited = std::int64_t{1} << 60;
constexpr Ticks kNever = kUnlimited;
constexpr double kForever = std::numeric_limits<double>::infinity();

inline Ticks ticks_of_seconds(double seconds) { return std::llround(seconds * kTicksPerSecond); }
inline Rate rate_of_vph(double vph) {
  return vph > 0 ? std::max<Rate>(1, std::llround(vph * kRatePerVph)) : 0;
}

/// However few the vehicles are, they do not round to none.
inline Volume volume_of_vehicles(double vehicles) {
  return vehicles > 0 ? std::max<Volume>(1, std::llround(vehicles * kVolumePerVehicle)) : 0;
}

/// What passes at that rate in that time, but no more than `most`.
inline Volume volume_within(Rate rate, Ticks window, Volume most) {
  if (window <= 0) return 0;
  return static_cast<double>(rate) * static_cast<double>(window) < static_cast<double>(most) ? rate * window
                                                                                             : most;
}

inline Ticks ticks_up(double ticks) { return static_cast<Ticks>(std::ceil(ticks)); }

}  // namespace contraflow::solver
