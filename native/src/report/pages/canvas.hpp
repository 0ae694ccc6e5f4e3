// One map as SVG. It knows where things fall on the page, and keeps labels off each other and
// off the lines that matter.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "markup/xml.hpp"
#include "report/pages/units.hpp"

namespace contraflow::report {

using io::Xml;

/// A place on the page is written to a tenth of a unit.
inline double tenths(double units) { return std::round(10 * units) / 10; }

/// An unfilled path.
Xml stroke(const std::string& path, const char* colour, double width, const Xml::Attributes& more = {});

/// A round mark at a point of the page.
Xml dot_at(io::Point at, const char* colour, double radius = 3.2);

/// A label on a rounded box, centred on a point of the page. `style` is a class in page.css.
Xml badge_at(io::Point at, double width, const std::string& text, const char* style);

class Canvas {
 public:
  /// Shows the box whole, within a margin. The height follows from it, between those limits.
  Canvas(const io::Box& box, double width, double least_height, double most_height);

  double width() const { return width_; }
  double scale() const { return scale_; }  ///< Units of the page for one of the plane.
  const io::Box& view() const { return view_; }
  io::Point on_page(io::Point point) const;
  bool shows(const io::Box& box) const { return view_.meets(box); }

  /// Leaves out what is off the page, or too fine to see.
  std::string path_of(const io::Polyline& line) const;
  std::string path_of(const std::vector<io::Polyline>& lines) const;

  void add(Xml element) { shapes_.push_back(std::move(element)); }

  // Each of these adds nothing if there is nothing to see.
  void add_stroke(const std::string& path, const char* colour, double width,
                  const Xml::Attributes& more = {});
  void add_area(const std::vector<io::Polygon>& polygons, const char* colour, Xml::Attributes more = {});

  /// Chevrons along a line, in its direction.
  void add_arrows(const io::Polyline& line, double spacing, const char* colour);

  /// A line with arrowheads of its own colour, which labels keep off.
  void add_route(const io::Polyline& line, const char* colour, double width);

  /// Names keep this far from the line's middle.
  void keep_clear(const io::Polyline& line, double radius);

  /// No label may cover this point of the plane.
  void keep_clear(io::Point point, double radius) {
    taken_.push_back(io::box_around(on_page(point), radius));
  }

  // Each of these takes plain text, and the name of a style in page.css.

  /// It goes to the nearest free place, with a line back to the point if that is not the point itself.
  void add_badge(io::Point point, const std::string& text, const char* style, bool beside = false);

  /// Level, at or beside the point. It is left out if there is no room, but one that is needed may cross a
  /// line.
  void add_label(io::Point point, const std::string& text, const char* style, double size, bool needed);

  /// Level, with a line back to the point.
  bool add_callout(io::Point point, const std::string& text, const char* style, double size);

  /// Along a straight enough part of the line. With `beside`, it steps aside where that part is itself kept
  /// clear. Returns false if there is no room.
  bool add_label_along(const io::Polyline& line, const std::string& text, const char* style, double size,
                       bool beside);

  /// With north, in the corners. Call it before any label.
  void add_scale(Units units);

  std::string svg(const std::string& description) const;

 private:
  // These work on the page.
  bool take(const std::vector<io::Box>& boxes);
  std::vector<io::Polyline> parts_on_page(const io::Polyline& line) const;
  std::vector<std::pair<io::Point, io::Point>> steps_along(const io::Polyline& line, double spacing) const;
  std::optional<std::size_t> cell_at(io::Point at) const;
  bool is_on_a_line(io::Point at) const;
  bool covers_a_line(io::Point a, io::Point b, double height) const;
  void mark_line(const io::Polyline& drawn, double radius);
  bool write_between(io::Point a, io::Point b, const std::string& text, const char* style, double size);
  void add_leader(io::Point anchor, io::Point to);

  double width_;
  double height_;
  double scale_;
  io::Point centre_;
  io::Box view_;
  std::vector<io::Box> taken_;
  std::vector<bool> lined_;  ///< Per cell of the page, whether a line there is kept clear.
  std::vector<Xml> shapes_;
  std::vector<Xml> labels_;  ///< They lie on top of the shapes, and the badges on top of them.
  std::vector<Xml> badges_;
};

}  // namespace contraflow::report
