// What the map in QGIS and the map in the report have in common. The hues are Okabe and Ito's, and whatever
// differs in hue also differs in lightness, width or shape, for the colour-blind and for grey printers.
#pragma once

#include <limits>
#include <string>
#include <vector>

namespace contraflow::io {

constexpr const char* kInk = "#1f2933";
constexpr const char* kWhite = "#ffffff";
constexpr const char* kUnusedColour = "#c9cdd2";
constexpr const char* kReversedColour = "#d55e00";
constexpr const char* kBarrierColour = "#8b0000";
constexpr const char* kBottleneckColour = "#f0e442";
constexpr const char* kExitColour = "#009e73";
constexpr const char* kStrandedColour = "#a3217a";
constexpr const char* kRouteColour = "#0057b8";
constexpr const char* kWaterColour = "#c3def0";
constexpr const char* kShoreColour = "#8fbcdb";
constexpr const char* kZoneColour = "#8a7a5c";

/// A class of lines: those with a value from `from` up to, but not including, `to`.
struct Band {
  double from = 0;
  double to = std::numeric_limits<double>::infinity();
  std::string label;
  const char* colour = kInk;
  double width_mm = 0;

  bool holds(double value) const { return from <= value && value < to; }
};

/// Streets by the minute at which their last vehicle is out.
std::vector<Band> clearing_bands(double last_min);

/// The same for districts, in colours that are light enough to draw roads on.
std::vector<Band> district_bands(double last_min);

/// Districts by the minutes by which they are ahead of the hazard. One that it never reaches is this far
/// ahead.
std::vector<Band> margin_bands();
constexpr double kFarAhead = 1e9;

/// Busy roads by the vehicles that they carry. Quieter ones fall in no band.
std::vector<Band> load_bands(double most_vehicles);

/// The least of 1, 2, 5, 10, 20 and so on that is not below the number; likewise for fractions.
double round_step(double least);

/// The least step of the clock, such as 15 or 120 minutes, that is not below the number.
double round_minutes(double least);

}  // namespace contraflow::io
