// The layers and the legend that all the pages' maps share.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "import/map/road_map.hpp"
#include "markup/templates.hpp"
#include "report/pages/canvas.hpp"

namespace contraflow::report {

using io::Fields;

/// The entries of a legend, for map.mustache.
using Keys = std::vector<Fields>;

Fields key(std::vector<Xml> picture, const std::string& label);
Fields line_key(const char* colour, double width, const std::string& label, const Xml::Attributes& more = {});
Fields area_key(const char* colour, const char* outline, const std::string& label);
Fields badge_key(const char* style, const char* text, const char* label);

/// For map.mustache: one or two pictures, and their legend.
Fields map_fields(const std::vector<std::string>& pictures, const Keys& keys);

/// A map as wide as the page.
inline Canvas overview_canvas(const io::Box& box) { return {box, 900, 320, 660}; }
constexpr std::size_t kMostStreetsOnOverview = 22;

struct NamedLine {
  std::string name;
  io::Polyline line;
};

/// What a plan or a study draws on top of the roads.
struct Overlay {
  std::vector<std::vector<io::Polyline>> corridors;  ///< By their numbers, from 1.
  std::vector<io::Polyline> sometimes_reversed;      ///< By the other scenarios of a study.
  std::vector<io::Polyline> responder_routes;
  std::vector<io::Polyline> closures;
  io::Polyline exits;
  std::vector<double> weights;         ///< Per road: how much it deserves a label. If empty, all are equal.
  std::set<std::string> bold_streets;  ///< Drawn so wide that their names go beside them.
};

class BaseMap {
 public:
  /// The map must outlive it.
  BaseMap(const io::RoadMap& map, Overlay overlay, Units units);

  /// Draws the water, the roads, the overlay and the scale. Reversed roads get that width.
  void draw(Canvas& canvas, double width) const;

  /// The legend of what draw() draws in that part of the plane.
  Keys keys_within(const io::Box& view) const;

  void number_corridors(Canvas& canvas, Keys& keys) const;

  /// Labels the streets of `route` first, then the towns, and then streets and smaller places while there is
  /// room.
  void draw_names(Canvas& canvas, double size, std::size_t most_streets,
                  const std::vector<NamedLine>& route = {}) const;

 private:
  struct Street {
    std::string name;
    std::vector<io::Polyline> lines;  ///< The longest first.
    std::vector<io::Box> boxes;
    double weight = 0;
  };

  void draw_roads(Canvas& canvas) const;
  void draw_overlay(Canvas& canvas, double width) const;

  const io::RoadMap& map_;
  Overlay overlay_;
  Units units_;
  std::vector<io::Box> boxes_;                                          ///< Per road.
  std::map<std::pair<bool, double>, std::vector<io::Polyline>> lines_;  ///< By whether main, and by lanes.
  std::vector<Street> streets_;                                         ///< The most important first.
};

}  // namespace contraflow::report
