#include "report/pages/canvas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

namespace contraflow::report {
namespace {

using io::Box;
using io::Point;
using io::Polyline;

// In the SVG's own units.
constexpr double kMargin = 24;
constexpr double kCell = 2;
constexpr double kFinest = 1.2;
constexpr double kBadgeRadius = 8;
constexpr double kBadgeText = 10;

/// A label follows a line that strays no more than this share of its size from straight.
constexpr double kMostBend = 0.6;

/// A little more than the usual sans-serif fonts take.
double width_of(const std::string& text, double size) {
  double ems = 0;
  for (const unsigned char byte : text) {
    const bool narrow =
        std::string_view(" .,'-iljtfrI").find(static_cast<char>(byte)) != std::string_view::npos;
    // The first byte of a character tells roughly which script it is in.
    ems += byte >= 0xE3                                            ? 1
           : byte >= 0xC0                                          ? 0.68
           : byte >= 0x80                                          ? 0
           : narrow                                                ? 0.34
           : std::isupper(byte) != 0 || byte == 'm' || byte == 'w' ? 0.8
                                                                   : 0.6;
  }
  return ems * size;
}

Box box_at(Point centre, double width, double height) {
  return {{centre.x - width / 2, centre.y - height / 2}, {centre.x + width / 2, centre.y + height / 2}};
}

/// Points round the anchor, the nearest first, in rings that are 10 units apart.
Polyline rings_round(Point anchor, int first, int last) {
  Polyline points;
  for (int ring = first; ring <= last; ++ring) {
    for (int step = 0; step <= 6 * ring; ++step) {
      const double angle = 2 * io::kPi * step / (6 * ring + 1) - 0.9;
      points.push_back({anchor.x + 10 * ring * std::cos(angle), anchor.y + 10 * ring * std::sin(angle)});
    }
  }
  return points;
}

/// The point moved square to the way from a to b.
Point aside(Point point, Point a, Point b, double by) {
  const double scale = by / distance(a, b);
  return {point.x + scale * (b.y - a.y), point.y - scale * (b.x - a.x)};
}

/// Its two wings and its tip, as the points of a path.
std::string arrowhead(Point at, Point step, double size) {
  const double back = 2 * size;
  const double out = 2.2 * size;
  return fmt::format("M{:.1f} {:.1f} {:.1f} {:.1f} {:.1f} {:.1f}", at.x - back * step.x - out * step.y,
                     at.y - back * step.y + out * step.x, at.x + 1.5 * size * step.x,
                     at.y + 1.5 * size * step.y, at.x - back * step.x + out * step.y,
                     at.y - back * step.y - out * step.x);
}

/// Paths make up most of a page, and relative steps are shorter to write than coordinates. Each step runs
/// between rounded coordinates, so no error adds up.
void add_step(std::string& path, double from, double to) {
  const long step = std::lround(10 * to) - std::lround(10 * from);
  if (step < 0 || (path.back() != 'M' && path.back() != 'l')) path += step < 0 ? '-' : ' ';
  const long size = std::abs(step);
  if (size == 0 || size >= 10) path += std::to_string(size / 10);
  if (size % 10 != 0) path += fmt::format(".{}", size % 10);
}

Xml level_text(Point at, const std::string& text, const std::string& style, double size) {
  return Xml::with_text("text", text,
                        {{"class", style},
                         {"font-size", tenths(size)},
                         {"x", tenths(at.x)},
                         {"y", tenths(at.y + 0.35 * size)}});
}

}  // namespace

Xml stroke(const std::string& path, const char* colour, double width, const Xml::Attributes& more) {
  Xml element("path", {{"d", path}, {"fill", "none"}, {"stroke", colour}, {"stroke-width", tenths(width)}});
  element.attributes.insert(element.attributes.end(), more.begin(), more.end());
  return element;
}

Xml dot_at(Point at, const char* colour, double radius) {
  return Xml(
      "circle",
      {{"cx", tenths(at.x)}, {"cy", tenths(at.y)}, {"r", radius}, {"fill", colour}, {"stroke", "#fff"}});
}

Xml badge_at(Point at, double width, const std::string& text, const char* style) {
  const Xml box("rect", {{"x", tenths(at.x - width / 2)},
                         {"y", tenths(at.y - kBadgeRadius)},
                         {"width", tenths(width)},
                         {"height", 2 * kBadgeRadius},
                         {"rx", kBadgeRadius}});
  const Xml label = Xml::with_text("text", text, {{"x", tenths(at.x)}, {"y", tenths(at.y + 3.5)}});
  return Xml("g", {{"class", fmt::format("badge {}", style)}}, {box, label});
}

Canvas::Canvas(const Box& box, double width, double least_height, double most_height)
    : width_(width), centre_(between(box.low, box.high, 0.5)) {
  const Point size{std::max(box.high.x - box.low.x, 1e-6), std::max(box.high.y - box.low.y, 1e-6)};
  scale_ = std::min((width - 2 * kMargin) / size.x, (most_height - 2 * kMargin) / size.y);
  height_ = std::max(least_height, std::round(scale_ * size.y + 2 * kMargin));
  view_ = box_at(centre_, width_ / scale_, height_ / scale_);
  lined_.resize(static_cast<std::size_t>(width_ / kCell + 1) * static_cast<std::size_t>(height_ / kCell + 1));
}

Point Canvas::on_page(Point point) const {
  return {width_ / 2 + scale_ * (point.x - centre_.x), height_ / 2 - scale_ * (point.y - centre_.y)};
}

std::string Canvas::path_of(const Polyline& line) const {
  if (!shows(box_of(line))) return {};
  std::string path;
  Point last;
  bool drawing = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const Point at = on_page(line[i]);
    // A point may go if it is near the last, or far off the page on the same side as its neighbours.
    if (i > 0 && i + 1 < line.size()) {
      Box near{at, at};
      near.add(last);
      near.add(on_page(line[i + 1]));
      if (distance(at, last) < kFinest || !near.meets(Box{{0, 0}, {width_, height_}}.grown(kMargin)))
        continue;
    }
    if (i == 0 || !std::exchange(drawing, true)) path += i == 0 ? 'M' : 'l';
    add_step(path, last.x, at.x);
    add_step(path, last.y, at.y);
    last = at;
  }
  return path;
}

std::string Canvas::path_of(const std::vector<Polyline>& lines) const {
  std::string path;
  for (const Polyline& line : lines) path += path_of(line);
  return path;
}

void Canvas::add_stroke(const std::string& path, const char* colour, double width,
                        const Xml::Attributes& more) {
  if (!path.empty()) add(stroke(path, colour, width, more));
}

void Canvas::add_area(const std::vector<io::Polygon>& polygons, const char* colour, Xml::Attributes more) {
  std::string path;
  for (const io::Polygon& polygon : polygons) path += path_of(polygon.rings);
  more.insert(more.end(), {{"d", path}, {"fill", colour}, {"fill-rule", "evenodd"}});
  if (!path.empty()) add(Xml("path", std::move(more)));
}

std::vector<Polyline> Canvas::parts_on_page(const Polyline& line) const {
  const Box page{{0, 0}, {width_, height_}};
  std::vector<Polyline> parts;
  bool joined = false;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point a = on_page(line[i - 1]);
    const Point b = on_page(line[i]);
    // The shares of the way from a to b between which it is on the page (Liang and Barsky).
    double from = 0;
    double to = page.meets(box_of(Polyline{a, b})) ? 1 : -1;
    for (const auto& [start, run, side] :
         {std::tuple(a.x, b.x - a.x, width_), std::tuple(a.y, b.y - a.y, height_)}) {
      if (run == 0) continue;
      from = std::max(from, std::min(-start / run, (side - start) / run));
      to = std::min(to, std::max(-start / run, (side - start) / run));
    }
    if (from <= to) {
      if (!joined) parts.push_back({between(a, b, from)});
      parts.back().push_back(between(a, b, to));
    }
    joined = from <= to && to == 1;
  }
  return parts;
}

/// Evenly spaced points of the page, each with a step of one unit in the line's direction.
std::vector<std::pair<Point, Point>> Canvas::steps_along(const Polyline& line, double spacing) const {
  std::vector<std::pair<Point, Point>> steps;
  for (const Polyline& part : parts_on_page(line)) {
    const double length = length_of(part);
    const int count = static_cast<int>(std::round(length / spacing));
    for (int i = 0; i < count; ++i) {
      const Point at = point_along(part, (i + 0.5) * length / count);
      const Point ahead = point_along(part, (i + 0.5) * length / count + 2);
      steps.emplace_back(at, Point{(ahead.x - at.x) / 2, (ahead.y - at.y) / 2});
    }
  }
  return steps;
}

void Canvas::add_arrows(const Polyline& line, double spacing, const char* colour) {
  std::string path;
  for (const auto& [at, step] : steps_along(line, spacing)) path += arrowhead(at, step, 0.8);
  add_stroke(path, colour, 1.2);
}

void Canvas::add_route(const Polyline& line, const char* colour, double width) {
  std::string heads;
  for (const auto& [at, step] : steps_along(line, 16 * width)) heads += arrowhead(at, step, 0.7 * width);
  add_stroke(path_of(line), colour, width);
  if (!heads.empty()) add(Xml("path", {{"d", heads}, {"fill", colour}}));
  keep_clear(line, 1.2 * width);
}

std::optional<std::size_t> Canvas::cell_at(Point at) const {
  if (!Box{{0, 0}, {width_, height_}}.holds(at)) return std::nullopt;
  return static_cast<std::size_t>(at.y / kCell) * static_cast<std::size_t>(width_ / kCell + 1) +
         static_cast<std::size_t>(at.x / kCell);
}

bool Canvas::is_on_a_line(Point at) const {
  const std::optional<std::size_t> cell = cell_at(at);
  return cell && lined_[*cell];
}

void Canvas::mark_line(const Polyline& drawn, double radius) {
  const int across = static_cast<int>(radius);
  for (std::size_t i = 1; i < drawn.size(); ++i) {
    const Point a = drawn[i - 1];
    const Point b = drawn[i];
    const int steps = static_cast<int>(std::ceil(distance(a, b)));
    for (int step = 0; step < steps; ++step) {
      for (int by = -across; by <= across; ++by) {
        if (const auto cell = cell_at(aside(between(a, b, static_cast<double>(step) / steps), a, b, by)))
          lined_[*cell] = true;
      }
    }
  }
}

void Canvas::keep_clear(const Polyline& line, double radius) {
  for (const Polyline& part : parts_on_page(line)) mark_line(part, radius);
}

bool Canvas::covers_a_line(Point a, Point b, double height) const {
  const int steps = static_cast<int>(std::ceil(distance(a, b) / kCell));
  for (int step = 0; step <= steps; ++step) {
    for (const double share : {-0.5, -0.25, 0.0, 0.25, 0.5}) {
      if (is_on_a_line(aside(between(a, b, static_cast<double>(step) / steps), a, b, share * height)))
        return true;
    }
  }
  return false;
}

bool Canvas::take(const std::vector<Box>& boxes) {
  const Box page{{1, 1}, {width_ - 1, height_ - 1}};
  for (const Box& box : boxes) {
    const auto meets = [&](const Box& other) { return other.meets(box); };
    if (!page.holds(box.low) || !page.holds(box.high) || std::any_of(taken_.begin(), taken_.end(), meets))
      return false;
  }
  taken_.insert(taken_.end(), boxes.begin(), boxes.end());
  return true;
}

void Canvas::add_leader(Point anchor, Point to) {
  add_stroke(fmt::format("M{:.1f} {:.1f} {:.1f} {:.1f}", anchor.x, anchor.y, to.x, to.y), "#1f2933", 0.8);
  mark_line({anchor, to}, 1);
}

void Canvas::add_badge(Point point, const std::string& text, const char* style, bool beside) {
  if (!view_.holds(point)) return;
  const Point anchor = on_page(point);
  const double width = std::max(2 * kBadgeRadius, width_of(text, kBadgeText) + 6);
  // Near the point it looks for a place off the lines. Failing that, any will do.
  for (const bool off_lines : {beside, false}) {
    for (const Point at : rings_round(anchor, beside ? 2 : 0, off_lines ? 3 : 24)) {
      if (off_lines && covers_a_line({at.x - width / 2, at.y}, {at.x + width / 2, at.y}, 2 * kBadgeRadius))
        continue;
      if (!take({box_at(at, width + 2, 2 * kBadgeRadius + 2)})) continue;
      if (distance(at, anchor) > 0) add_leader(anchor, at);
      badges_.push_back(badge_at(at, width, text, style));
      return;
    }
  }
}

void Canvas::add_label(Point point, const std::string& text, const char* style, double size, bool needed) {
  const double half = width_of(text, size) / 2 + 2;
  for (const bool off_lines : {true, !needed}) {
    for (const Point at : rings_round(on_page(point), 0, needed ? 4 : 2)) {
      if ((off_lines && covers_a_line({at.x - half, at.y}, {at.x + half, at.y}, size)) ||
          !take({box_at(at, 2 * half, 1.3 * size)}))
        continue;
      labels_.push_back(level_text(at, text, style, size));
      return;
    }
  }
}

bool Canvas::add_callout(Point point, const std::string& text, const char* style, double size) {
  if (!view_.holds(point)) return false;
  const Point anchor = on_page(point);
  const double half = width_of(text, size) / 2;
  for (const Point near : rings_round(anchor, 2, 5)) {
    const Point at{near.x + (near.x < anchor.x ? -half : half), near.y};
    const auto is_crossed = [&](const Box& box) {
      return !box.holds(anchor) &&
             (box.holds(between(anchor, near, 0.35)) || box.holds(between(anchor, near, 0.7)));
    };
    if (covers_a_line({at.x - half, at.y}, {at.x + half, at.y}, size) ||
        std::any_of(taken_.begin(), taken_.end(), is_crossed) ||
        !take({box_at(at, 2 * half + 4, 1.3 * size)}))
      continue;
    add_leader(anchor, near);
    // It is set from the leader's end, since its width is only an estimate.
    labels_.push_back(
        level_text(near, text, fmt::format("{} {}", style, near.x < anchor.x ? "before" : "after"), size));
    return true;
  }
  return false;
}

bool Canvas::write_between(Point a, Point b, const std::string& text, const char* style, double size) {
  if (covers_a_line(a, b, 0.9 * size)) return false;
  std::vector<Box> boxes;
  const int steps = static_cast<int>(std::ceil(2 * distance(a, b) / size));
  for (int step = 0; step <= steps; ++step)
    boxes.push_back(io::box_around(between(a, b, static_cast<double>(step) / steps), 0.6 * size));
  if (!take(boxes)) return false;
  const Point middle = between(a, b, 0.5);
  const double degrees = std::atan2(b.y - a.y, b.x - a.x) * 180 / io::kPi;
  labels_.emplace_back(level_text({}, text, style, size))
      .attributes.emplace_back(
          "transform", fmt::format("translate({:.1f} {:.1f}) rotate({:.0f})", middle.x, middle.y, degrees));
  return true;
}

bool Canvas::add_label_along(const Polyline& line, const std::string& text, const char* style, double size,
                             bool beside) {
  const double width = width_of(text, size) + 4;
  for (const Polyline& drawn : parts_on_page(line)) {
    const double spare = length_of(drawn) - width;
    // From the middle outward.
    for (int i = 0; i * size <= std::min(spare, 4 * width_); ++i) {
      const double start = spare / 2 + (i % 2 == 0 ? i : -i) * size / 2;
      Point a = point_along(drawn, start);
      Point b = point_along(drawn, start + width);
      const Point halfway = point_along(drawn, start + width / 2);
      if (a.x > b.x) std::swap(a, b);
      if (distance(a, b) < 0.93 * width || distance(between(a, b, 0.5), halfway) > kMostBend * size) continue;
      if (write_between(a, b, text, style, size)) return true;
      if (!beside || !is_on_a_line(a) || !is_on_a_line(halfway) || !is_on_a_line(b)) continue;
      for (const double lines : {1.0, -1.0, 1.3, -1.3}) {
        if (write_between(aside(a, a, b, lines * size), aside(b, a, b, lines * size), text, style, size))
          return true;
      }
    }
  }
  return false;
}

void Canvas::add_scale(Units units) {
  const auto [metres, words] = round_length(std::min(50.0, width_ / 10) / scale_, units);
  const std::string corners = fmt::format("M2 {}h{:.1f}v24H2zM{} 2h20v33h-20z", height_ - 26,
                                          std::max(metres * scale_, 40.0) + 10, width_ - 22);
  badges_.push_back(Xml("path", {{"d", corners}, {"fill", "#fff"}, {"opacity", 0.85}}));
  Xml& scale = badges_.emplace_back(Xml("g", {{"class", "scale"}}));
  scale.add(Xml("path", {{"d", fmt::format("M8 {}v4h{:.1f}v-4", height_ - 11, metres * scale_)}}));
  scale.add(Xml::with_text("text", words, {{"x", 8}, {"y", height_ - 15}}));
  scale.add(Xml("path", {{"d", fmt::format("M{} 32V18m-3 5l3-6 3 6", width_ - 12)}}));
  scale.add(Xml::with_text("text", "N", {{"x", width_ - 12}, {"y", 14}, {"text-anchor", "middle"}}));
  taken_.push_back({{0, height_ - 27}, {std::max(metres * scale_, 45.0) + 12, height_}});
  taken_.push_back({{width_ - 22, 0}, {width_, 36}});
}

std::string Canvas::svg(const std::string& description) const {
  Xml picture("svg", {{"viewBox", fmt::format("0 0 {} {}", width_, height_)},
                      {"role", "img"},
                      {"aria-label", description},
                      {"stroke-linecap", "round"},
                      {"stroke-linejoin", "round"}});
  for (const std::vector<Xml>* layer : {&shapes_, &labels_, &badges_})
    picture.children.insert(picture.children.end(), layer->begin(), layer->end());
  return xml_fragment(picture);
}

}  // namespace contraflow::report
