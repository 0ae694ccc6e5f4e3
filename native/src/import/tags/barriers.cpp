// In OpenStreetMap a barrier stops cars unless its kind or its access tags say otherwise, so the list here is
// of those that let them pass.
#include "import/tags/barriers.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "import/tags/access.hpp"
#include "import/tags/road_tags.hpp"

namespace contraflow::io {
namespace {

bool is_made_for_cars(const std::string& kind, const OsmTags& tags) {
  // Most kerbs on a road's own nodes belong to a crossing.
  if (kind == "kerb") return tags["kerb"] != "raised" || tags["highway"] == "crossing";
  if (contains(kind, "gate")) return !is_one_of(kind, {"kissing_gate", "wicket_gate", "lych_gate"});
  return is_one_of(kind, {"toll_booth", "border_control", "checkpoint", "cattle_grid", "entrance", "arch",
                          "height_restrictor", "sally_port", "sliding_beam", "coupure", "spikes", "bump"});
}

}  // namespace

std::optional<Barrier> barrier_in(const OsmTags& tags) {
  const std::string kind = keyword(tags["barrier"]);
  if (is_one_of(kind, {"", "no", "none"})) return std::nullopt;
  const std::string name = kind == "yes" ? "of no stated kind" : replaced(kind, "_", " ");
  const std::optional<Access> access = car_access(tags, "").access;
  const std::vector<std::string> kinds = split(kind, ';');
  if (!std::all_of(kinds.begin(), kinds.end(), [&](const auto& one) { return is_made_for_cars(one, tags); }))
    return access == Access::open ? std::nullopt : std::optional(Barrier{name, kind != "yes"});
  if (tags["locked"] == "yes") return Barrier{"locked " + name, false};
  if (access.value_or(Access::open) != Access::open && kind != "kerb")
    return Barrier{"restricted " + name, false};
  return std::nullopt;
}

std::optional<Doubt> barrier_at_times(const OsmTags& tags) {
  std::string rule = car_access(tags, "").at_times;
  for (const char* key : {"opening_hours", "locked:conditional"}) {
    if (!tags[key].empty() && !is_always(tags[key])) rule = fmt::format("{}={}", key, tags[key]);
  }
  if (rule.empty()) return std::nullopt;
  return Doubt{fmt::format("a barrier with the rule \"{}\"", rule), kOnlyAtTimes};
}

}  // namespace contraflow::io
