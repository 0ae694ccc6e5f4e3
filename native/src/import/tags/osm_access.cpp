// The rules are those of the OpenStreetMap wiki's pages on access, conditional restrictions, bus lanes and
// barriers.
#include "import/tags/osm_tags.hpp"

#include <fmt/format.h>

#include <array>

#include "base/text.hpp"

namespace contraflow::io {
namespace {

/// The access keys that apply to cars, the most specific first.
constexpr std::array kCarKeys{"motorcar", "motor_vehicle", "vehicle", "access"};

constexpr std::array kPrivilegedKeys{"psv", "bus", "taxi", "hov"};

bool admits_everyone(std::string_view word) {
  return is_one_of(word, {"yes", "true", "y", "t", "public", "open", "permissive", "designated", "official",
                          "discouraged", "unknown"});
}

std::optional<Access> access_of(std::string_view word) {
  if (admits_everyone(word) || is_one_of(word, {"destination", "local"})) return Access::open;
  if (is_one_of(word, {"private", "agricultural", "forestry", "military", "customers", "customer", "delivery",
                       "permit", "license", "residents", "resident", "staff", "employees", "restricted",
                       "service", "visitors", "disabled"}))
    return Access::restricted;
  if (is_one_of(word, {"no", "false", "closed", "emergency", "psv", "bus", "taxi", "hov", "foot", "bicycle"}))
    return Access::barred;
  return std::nullopt;
}

/// A conditional value is a list such as "no @ (Mo-Fr 07:00-09:00; Sa); delivery @ (06:00-11:00)".
struct Conditional {
  explicit Conditional(std::string_view text) {
    int depth = 0;
    std::size_t start = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
      depth += text[i] == '(' ? 1 : text[i] == ')' ? -1 : 0;
      if (text[i] != ';' || depth > 0 || !contains(text.substr(start, i - start), "@")) continue;
      add(text.substr(start, i - start));
      start = i + 1;
    }
    add(text.substr(start));
  }

  void add(std::string_view clause) {
    const std::size_t at = clause.find('@');
    const std::optional<Access> access = parse_access(clause.substr(0, at));
    const std::string condition = at == std::string_view::npos ? "" : folded(clause.substr(at + 1));
    if (!access || exempts_cars(condition)) return;
    if (is_always(replaced(replaced(condition, "(", ""), ")", ""))) {
      always = access;
    } else {
      strictest = std::min(strictest, *access);
    }
  }

  std::optional<Access> always;
  Access strictest = Access::open;
};

/// The lanes that lists such as bus:lanes=yes|designated keep from cars.
double reserved_in_lists(const OsmTags& tags, std::string_view direction, std::string_view count) {
  const auto list = [&](const char* key) {
    const std::string_view value = tags[fmt::format("{}:lanes{}", key, direction)];
    return value.empty() ? std::vector<std::string>() : split(std::string(value) + "|", '|');
  };
  std::vector<std::optional<Access>> lanes;
  const auto lane = [&](std::size_t i) -> std::optional<Access>& {
    lanes.resize(std::max(lanes.size(), i + 1));
    return lanes[i];
  };
  for (const char* key : kCarKeys) {
    const std::vector<std::string> values = list(key);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!lane(i)) lane(i) = parse_access(values[i]);
    }
  }
  // These lists also hold cycle lanes, which the key `lanes` does not count.
  const std::vector<std::string> bicycles = list("bicycle");
  std::vector<bool> cycle_lane(bicycles.size());
  for (std::size_t i = 0; i < bicycles.size(); ++i) cycle_lane[i] = bicycles[i] == "designated";
  for (const char* key : kPrivilegedKeys) {
    const std::vector<std::string> values = list(key);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!lane(i) && values[i] == "designated") lane(i) = Access::barred;
      if (values[i] == "designated" && i < cycle_lane.size()) cycle_lane[i] = false;
    }
  }
  double open = 0;
  double reserved = 0;
  for (std::size_t i = 0; i < lanes.size(); ++i) {
    if (lanes[i].value_or(Access::open) == Access::open) {
      ++open;
    } else if (i >= cycle_lane.size() || !cycle_lane[i]) {
      ++reserved;
    }
  }
  const std::optional<double> counted_lanes = parse_number(count);
  return counted_lanes ? std::min(reserved, std::max(0.0, *counted_lanes - open)) : reserved;
}

double reserved_as_busways(const OsmTags& tags, std::string_view direction, std::string_view oneway) {
  const char* const against = oneway == "-1" ? ":forward" : ":backward";
  if (!direction.empty() && direction != against) return 0;
  const char* const value = direction.empty() ? "lane" : "opposite_lane";
  const bool one_way = is_one_of(oneway, {"yes", "-1"});
  if (tags["busway:both"] == value) return 2;
  if (tags["busway"] == value) return one_way || !direction.empty() ? 1 : 2;
  return (tags["busway:left"] == value ? 1 : 0) + (tags["busway:right"] == value ? 1 : 0);
}

/// A barrier stops cars unless its kind or its access tags say otherwise. These kinds let them pass.
bool is_made_for_cars(const std::string& kind, const OsmTags& tags) {
  // Most kerbs on a road's own nodes belong to a crossing.
  if (kind == "kerb") return tags["kerb"] != "raised" || tags["highway"] == "crossing";
  if (contains(kind, "gate")) return !is_one_of(kind, {"kissing_gate", "wicket_gate", "lych_gate"});
  return is_one_of(kind, {"toll_booth", "border_control", "checkpoint", "cattle_grid", "entrance", "arch",
                          "height_restrictor", "sally_port", "sliding_beam", "coupure", "spikes", "bump"});
}

}  // namespace

std::optional<Access> parse_access(std::string_view text) {
  if (text.empty()) return std::nullopt;
  std::optional<Access> widest;
  bool everyone = false;
  bool nobody = false;
  for (const std::string& word : split(replaced(replaced(folded(text), ",", ";"), "|", ";"), ';')) {
    widest = std::max(widest, access_of(word));
    everyone = everyone || admits_everyone(word);
    nobody = nobody || is_one_of(word, {"no", "private"});
  }
  // A list allows what its most permissive item does, except "yes;no". That comes from merging two ways, of
  // which one is closed.
  return everyone && nobody ? Access::restricted : widest;
}

bool exempts_cars(const std::string& condition) {
  const std::string text = replaced(condition, " ", "");
  for (const std::string dimension : {"weight", "weightrating", "length", "height", "width"}) {
    const std::size_t sign = text.find(dimension + ">");
    if (sign == std::string::npos) continue;
    const std::size_t start = std::min(text.find_first_not_of(">=", sign + dimension.size()), text.size());
    const std::size_t end = std::min(text.find_first_of(");", start), text.find("and", start));
    if (!is_too_small_for_cars(replaced(dimension, "rating", ""), text.substr(start, end - start)))
      return true;
  }
  const std::array signs{"axleload>", "axles>", "hazmat", "trailer"};
  return std::any_of(signs.begin(), signs.end(), [&](const char* sign) { return contains(text, sign); });
}

bool is_always(std::string_view hours) {
  return is_one_of(folded(hours), {"24/7", "00:00-24:00", "mo-su", "mo-su 00:00-24:00", "jan-dec"});
}

bool is_only_at_weekends(std::string_view hours) {
  std::string letters = folded(hours.substr(hours.find('@') + 1));
  std::replace_if(
      letters.begin(), letters.end(), [](char sign) { return sign < 'a' || sign > 'z'; }, ' ');
  const std::vector<std::string> words = split(letters, ' ');
  return !trimmed(letters).empty() && std::all_of(words.begin(), words.end(), [](const std::string& word) {
    return is_one_of(word, {"", "sa", "su", "ph", "no"});
  });
}

CarAccess car_access(const OsmTags& tags, std::string_view direction) {
  CarAccess found;
  const bool conditional = tags.has_key_with(":conditional");
  const bool directed = !direction.empty() && tags.has_key_with(direction);
  Access strictest = Access::open;
  const auto read = [&](const std::string& key) {
    if (const std::string_view value = conditional ? tags[key + ":conditional"] : ""; !value.empty()) {
      const Conditional rule(value);
      if (rule.strictest < strictest) found.at_times = fmt::format("{}:conditional={}", key, value);
      strictest = std::min(strictest, rule.strictest);
      found.access = rule.always;
    }
    if (!found.access) found.access = parse_access(tags[key]);
    if (!found.access && !is_blank(tags[key])) found.unknown = tags[key];
    return found.access.has_value();
  };
  for (const std::string key : kCarKeys) {
    if ((directed && read(key + std::string(direction))) || read(key)) break;
  }
  if (found.access && *found.access <= strictest) found.at_times.clear();
  return found;
}

double reserved_lanes(const OsmTags& tags, std::string_view direction, std::string_view lanes,
                      std::string_view oneway) {
  double reserved = tags.has_key_with("busway") ? reserved_as_busways(tags, direction, oneway) : 0;
  if (tags.has_key_with(":lanes")) reserved = std::max(reserved, reserved_in_lists(tags, direction, lanes));
  if (!tags.has_key_with("lanes:")) return reserved;
  // Buses, taxis and car pools mostly share one lane, so their counts are not added up.
  for (const char* key : kPrivilegedKeys)
    reserved = std::max(reserved, parse_number(tags[fmt::format("lanes:{}{}", key, direction)]).value_or(0));
  return reserved;
}

Message only_at_times() {
  return say("some roads close at weekends, or change their direction or lanes at some times, and count as "
             "they are at other times.") +
         advice(" Close those that would be shut with <closures>.");
}

Barrier closure_at_times() { return {"closure at some times", Barrier::Type::at_times}; }

std::optional<Barrier> barrier_in(const OsmTags& tags) {
  if (auto obstacle = obstacle_in(tags)) return obstacle;
  std::string kind = keyword(tags["barrier"]);
  if (is_one_of(kind, {"", "no", "none"})) {
    // A crossing's access is that of those who cross.
    if (tags.has_key_with("crossing") || contains(tags["highway"], "crossing")) return std::nullopt;
    kind = "entrance";
  }
  const std::string name = kind == "yes" ? "barrier" : replaced(kind, "_", " ");
  const CarAccess rule = car_access(tags, "");
  const std::vector<std::string> kinds = split(kind, ';');
  if (!std::all_of(kinds.begin(), kinds.end(),
                   [&](const auto& one) { return is_made_for_cars(one, tags); }) &&
      rule.access != Access::open)
    return Barrier{name, kind == "yes" ? Barrier::Type::gate : Barrier::Type::fixed};
  if (kind == "kerb") return std::nullopt;
  if (tags["locked"] == "yes") return Barrier{"locked " + name};
  if (rule.access.value_or(Access::open) != Access::open) return Barrier{"restricted " + name};
  const bool has_hours = contains(kind, "gate") && !tags["opening_hours"].empty();
  if (!rule.at_times.empty() || !tags["locked:conditional"].empty() ||
      (has_hours && !is_always(tags["opening_hours"])))
    return Barrier{name + " that is shut at some times"};
  return std::nullopt;
}

}  // namespace contraflow::io
