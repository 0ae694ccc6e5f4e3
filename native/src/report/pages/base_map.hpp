// The layers that all the report's maps share.
#pragma once

#include "report/pages/canvas.hpp"
#include "report/pages/saved_plan.hpp"

namespace contraflow::report {

/// The plan must outlive it.
class BaseMap {
 public:
  explicit BaseMap(const SavedPlan& plan);

  void draw_water(Canvas& canvas) const;

  /// At their true widths where the scale allows, and without the lesser streets where those would be a blur.
  void draw_roads(Canvas& canvas) const;

  /// The reversed roads, those that are closed, and the exits.
  void draw_plan(Canvas& canvas, double width) const;

  /// The streets of `route` first, then the towns, and then streets and smaller places as long as there is
  /// room.
  void draw_names(Canvas& canvas, double size, std::size_t most_streets,
                  const std::vector<SavedPlan::Street>& route = {}) const;

 private:
  struct Street {
    std::string name;
    std::vector<io::Polyline> lines;  ///< The longest first.
    std::vector<io::Box> boxes;
    double weight = 0;
    bool drawn_bold = false;  ///< It is part of a corridor or a route.
  };

  const SavedPlan& plan_;
  std::vector<io::Box> boxes_;                                          ///< Per road.
  std::map<std::pair<bool, double>, std::vector<io::Polyline>> lines_;  ///< By whether main, and by lanes.
  std::vector<Street> streets_;                                         ///< The most important first.
};

/// One entry of a map's legend.
std::string key(const std::string& picture, const std::string& label);
std::string line_key(const char* colour, double width, const std::string& label, std::string_view more = "");
std::string badge_key(const char* style, const char* text, const char* label);

/// The entries for what draw_plan() draws in that part of the plane.
std::string plan_keys(const SavedPlan& plan, const io::Box& view);

}  // namespace contraflow::report
