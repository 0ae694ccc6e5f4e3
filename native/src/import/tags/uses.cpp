#include "import/tags/uses.hpp"

#include <algorithm>
#include <set>

#include "base/text.hpp"

namespace contraflow::io {
namespace {

std::vector<std::string> names_in(std::string_view uses) {
  std::string text = folded(uses);
  std::replace_if(
      text.begin(), text.end(),
      [](char c) {
        return contains(";|/+[]{}()'\"", {&c, 1});
      },
      ',');
  return split(text, ',');
}

/// By whole words, so that a streetcar or a cargo bike is no car.
Traffic traffic_named(const std::string& name) {
  if (is_one_of(keyword(name),
                {"all", "any", "all_vehicles", "all_modes", "vehicle", "vehicles", "motor_vehicle",
                 "motor_vehicles", "motorized", "passenger", "general", "gp", "da", "c"}))
    return Traffic::cars;
  Traffic widest = name.empty() ? Traffic::unmotorised : Traffic::unknown;
  std::string before;
  for (std::string word : split(keyword(name), '_')) {
    word.erase(word.find_last_not_of("0123456789") + 1);
    if (is_one_of(word,
                  {"auto", "autos", "automobile", "car", "cars", "motorcar", "sov", "drive", "driving"})) {
      if (!is_one_of(before, {"no", "non", "cable", "street", "rail"})) return Traffic::cars;
      widest = Traffic::other_vehicles;
    } else if (is_one_of(word,
                         {"bus", "buses", "brt", "transit", "truck", "trucks", "hgv", "freight", "hov", "sr",
                          "carpool", "taxi", "emergency", "motorcycle", "streetcar", "tram", "lrt"})) {
      widest = Traffic::other_vehicles;
    } else if (widest == Traffic::unknown &&
               is_one_of(word, {"none", "walk", "ped", "pedestrian", "foot", "bike", "bicycle", "cycle",
                                "ebike", "scooter", "parking", "shoulder", "rail", "railway", "train",
                                "subway", "ferry", "aeroway"})) {
      widest = Traffic::unmotorised;
    }
    before = word;
  }
  return widest;
}

}  // namespace

void Uses::add_group(std::string_view name, const std::string& uses) { groups_[folded(name)] += uses + ","; }

Traffic Uses::traffic_of(std::string_view uses) const {
  if (is_blank(uses) && folded(uses) != "none") return Traffic::cars;
  Traffic widest = Traffic::unmotorised;
  std::set<std::string> opened;
  for (std::vector<std::string> names = names_in(uses); !names.empty();) {
    const std::string name = std::move(names.back());
    names.pop_back();
    const auto group = groups_.find(name);
    if (group != groups_.end() && opened.insert(name).second) {
      for (std::string& member : names_in(group->second)) names.push_back(std::move(member));
    } else if (const Traffic own = traffic_named(name); own != Traffic::unknown || group == groups_.end()) {
      widest = std::max(widest, own);
    }
  }
  return widest;
}

}  // namespace contraflow::io
