#include "prepare/people/census_readers.hpp"

#include <fmt/format.h>

#include "import/map/problems.hpp"

namespace contraflow::io {

bool names_a_row_number(const std::string& column) {
  return is_one_of(keyword(column), {"id", "fid", "oid", "gid", "objectid", "ogc_fid"});
}

std::string without_bureau_prefix(const std::string& id) {
  // Three digits for the level, then a variant and a component, which may hold letters.
  const std::size_t end = id.find("us");
  const bool has_prefix = (end == 5 || end == 7) && id.find_first_not_of("0123456789") >= 3;
  return has_prefix ? id.substr(end + 2) : id;
}

void mark_without_count(Remarks& remarks, Point position, const std::string& place, const std::string& path) {
  mark(remarks, problem::kNoCount, position, fmt::format("There is no count for {}.", place),
       path + ": some places have a missing or negative population, and count as 0.");
}

std::optional<Shape> part_inside(Shape area, const Zone* zone) {
  if (zone == nullptr) return area;
  if (!zone->box.meets(area.box()) || !zone->area.meets(area)) return std::nullopt;
  if (zone->area.covers(area)) return area;
  Shape part = zone->area.intersection(area).grown(0);
  return part.area() > 0 ? std::optional(std::move(part)) : std::nullopt;
}

}  // namespace contraflow::io
