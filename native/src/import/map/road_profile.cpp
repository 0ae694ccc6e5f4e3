#include "import/map/road_profile.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <vector>

#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "import/map/road_schemas.hpp"

namespace contraflow::io {
namespace {

/// Users write values such as 1,5 and True and “primary”, which are not valid TOML. This puts every bare
/// value in quotes, so that toml++ accepts it and parse_number() or parse_flag() reads it.
std::string with_values_quoted(std::string text) {
  std::string result;
  for (const char* quote : {"\xE2\x80\x9C", "\xE2\x80\x9D", "\xE2\x80\x98", "\xE2\x80\x99"})
    text = replaced(std::move(text), quote, "\"");
  text = replaced(std::move(text), "\xC2\xA0", " ");
  bool in_long_string = false;
  for (const std::string& line : split(text, '\n')) {
    const std::string_view code = std::string_view(line).substr(0, line.find('#'));
    const std::size_t equals = code.find('=');
    const bool continued = in_long_string;
    for (std::size_t at = code.find(R"(""")"); at != std::string_view::npos; at = code.find(R"(""")", at + 3))
      in_long_string = !in_long_string;
    if (continued || equals == std::string_view::npos ||
        code.find_first_of("\"'{[\\", equals) != std::string_view::npos) {
      result += line + '\n';
    } else {
      result += fmt::format("{}= \"{}\"\n", code.substr(0, equals), trimmed(code.substr(equals + 1)));
    }
  }
  return result;
}

std::string text_in(const toml::node& node) {
  return node.is_number()    ? fmt::format("{}", node.value_or(0.0))
         : node.is_boolean() ? fmt::format("{}", node.value_or(false))
                             : node.value_or(std::string());
}

/// Every value under the table, in the file's order. A list counts as its items with commas between.
std::vector<SchemaSetting> settings_in(const toml::table& schemas, const std::string& path) {
  std::multimap<toml::source_position, SchemaSetting> settings;
  std::vector<std::pair<const toml::table*, std::vector<std::string>>> open{{&schemas, {}}};
  while (!open.empty()) {
    const auto [table, above] = open.back();
    open.pop_back();
    for (const auto& [key, node] : *table) {
      std::vector<std::string> keys = above;
      keys.emplace_back(key.str());
      if (node.is_table()) {
        open.emplace_back(node.as_table(), keys);
        continue;
      }
      std::string value = text_in(node);
      if (const toml::array* const list = node.as_array()) {
        for (const toml::node& item : *list) value += text_in(item) + ",";
      }
      const toml::source_position start = node.source().begin;
      settings.insert({start, {keys, value, fmt::format("{}, line {}", path, start.line)}});
    }
  }
  std::vector<SchemaSetting> ordered;
  ordered.reserve(settings.size());
  for (auto& [start, setting] : settings) ordered.push_back(std::move(setting));
  return ordered;
}

/// The entries of one class. Each is taken out as it is read, so that a misspelt one is left over.
class Entries {
 public:
  Entries(const toml::table& table, std::string path) : path_(std::move(path)) {
    for (const auto& [key, node] : table) {
      if (!nodes_.emplace(keyword(key.str()), &node).second)
        fail(key.str(), node, "is given twice. Remove one");
    }
  }

  /// `accept` gets the entry's text, and returns whether that is sound.
  template <typename Accept>
  void take(const char* key, std::string_view wanted, Accept accept) {
    const auto entry = nodes_.extract(key);
    if (entry.empty()) return;
    const toml::node& node = *entry.mapped();
    const std::string text = text_in(node);
    if (!accept(text)) fail(key, node, fmt::format("is \"{}\", but must be {}", text, wanted));
  }

  bool number(const char* key, double least, double most, double& value) {
    const bool given = nodes_.count(key) > 0;
    take(key, fmt::format("a number from {:g} to {:g}", least, most), [&](const std::string& text) {
      // No range spans a factor of a thousand, so at most one reading of 1,900 fits.
      for (const DecimalMark mark : {DecimalMark::point, DecimalMark::comma}) {
        value = parse_number(replaced(text, "_", ""), mark).value_or(-1);
        if (value >= least && value <= most) return true;
      }
      return false;
    });
    return given;
  }

  void flag(const char* key, bool& value) {
    take(key, "true or false", [&](const std::string& text) {
      value = parse_flag(text).value_or(false);
      return parse_flag(text).has_value();
    });
  }

  void refuse_the_rest() const {
    if (nodes_.empty()) return;
    fail(nodes_.begin()->first, *nodes_.begin()->second, "is no setting. `contraflow profile` lists them");
  }

 private:
  [[noreturn]] void fail(std::string_view key, const toml::node& node, std::string_view problem) const {
    throw InputError(say("{}, line {}: {} {}.", path_, node.source().begin.line, key, problem));
  }

  std::string path_;
  std::map<std::string, const toml::node*> nodes_;
};

void read_figures(Entries& entries, RoadClass& road_class) {
  if (entries.number("lanes", 0.5, 30, road_class.lanes)) road_class.one_way_lanes = road_class.lanes;
  entries.number("one_way_lanes", 0.5, 30, road_class.one_way_lanes);
  entries.number("speed_kmh", 1, 250, road_class.speed_kmh);
  if (entries.number("speed_mph", 1, 155, road_class.speed_kmh)) road_class.speed_kmh *= kKmPerMile;
  entries.number("lane_capacity", 10, 4000, road_class.lane_capacity_vph);
  entries.number("merge_loss", 0, 0.9, road_class.merge_loss);
  entries.number("lane_drop_loss", 0, 0.9, road_class.lane_drop_loss);
  entries.number("homes", 0, 100, road_class.homes);
  entries.flag("major", road_class.major);
  entries.flag("one_way", road_class.one_way);
  entries.flag("last_resort", road_class.last_resort);
  entries.refuse_the_rest();
}

}  // namespace

RoadProfile::RoadProfile() {
  static const RoadProfile built_in{std::string(built_in_profile())};
  *this = built_in;
}

void RoadProfile::override_with(const std::string& text, const std::string& path) {
  toml::table document;
  try {
    document = toml::parse(with_values_quoted(text));
  } catch (const toml::parse_error& error) {
    throw InputError(say("{}, line {}: it is not TOML ({}). `contraflow profile` prints an example.", path,
                         error.source().begin.line, error.description()));
  }
  if (document.empty())
    throw InputError(say("{}: it sets nothing. `contraflow profile` prints an example.", path));
  // In the file's order, so that a class can be like one that was changed above it.
  std::multimap<toml::source_index, std::pair<std::string, const toml::table*>> tables;
  for (const auto& [key, node] : document)
    tables.insert({node.source().begin.line, {keyword(key.str()), node.as_table()}});
  const auto schemas = std::make_shared<RoadSchemas>(schemas_ ? *schemas_ : RoadSchemas());
  schemas_ = schemas;
  std::vector<const toml::table*> schema_tables;
  for (const auto& [line, entry] : tables) {
    const std::string& name = entry.first;
    if (entry.second == nullptr) {
      throw InputError(
          say("{}, line {}: {} belongs to no class. Put it under one, such as [primary].", path, line, name));
    }
    if (name == "schema") {
      schema_tables.push_back(entry.second);
      continue;
    }
    Entries entries(*entry.second, path);
    if (name == "household") {
      entries.number("people", 1, 20, household_.people);
      entries.number("vehicles", 0.05, 10, household_.vehicles);
      entries.refuse_the_rest();
      continue;
    }
    const RoadClass* model = find(name);
    entries.take("like", "a class of the profile", [&](const std::string& other) {
      model = find(other);
      return model != nullptr;
    });
    RoadClass changed = model != nullptr ? *model : RoadClass();
    changed.name = name;
    read_figures(entries, changed);
    if (changed.lanes == 0 || changed.speed_kmh == 0 || changed.lane_capacity_vph == 0) {
      throw InputError(
          say("{}, line {}: {} is no built-in class. Correct its name, or add a line such as: like = "
              "\"primary\".",
              path, line, name));
    }
    const auto same = [&](const RoadClass& other) { return other.name == name; };
    const auto old = std::find_if(classes_.begin(), classes_.end(), same);
    (old != classes_.end() ? *old : classes_.emplace_back()) = std::move(changed);
    schemas->class_words.add(name, name);
  }
  for (const toml::table* table : schema_tables)
    schemas->extend(settings_in(*table, path),
                    [&](const std::string& name) { return named(name) != nullptr; });
}

const RoadClass* RoadProfile::named(std::string_view name) const {
  for (const RoadClass& road_class : classes_) {
    if (road_class.name == name) return &road_class;
  }
  return nullptr;
}

std::string_view RoadProfile::meaning_of(std::string_view name) const {
  const std::string word = keyword(name);
  if (word.empty()) return {};
  if (const RoadClass* const own = named(word)) return own->name;
  if (const std::string_view exact = schemas_->class_words.exactly(word); !exact.empty()) return exact;
  if (is_tiger_code_of_no_road(word)) return ClassWords::kClosed;
  // The class "road" means that the class is unknown, so any other class is preferred to it.
  const auto rank = [](const RoadClass& of) {
    return std::tuple(of.name == "road", of.lane_capacity_vph, of.speed_kmh);
  };
  const RoadClass* least = nullptr;
  for (const std::string& item : split(name, ';')) {
    const std::vector<std::string_view> meanings = schemas_->class_words.meanings_in(item);
    if (meanings.empty()) return {};
    for (const std::string_view meaning : meanings) {
      const RoadClass* const other = named(meaning);
      if (other == nullptr) return meaning;
      if (least == nullptr || rank(*other) < rank(*least)) least = other;
    }
  }
  return least != nullptr ? std::string_view(least->name) : std::string_view();
}

const RoadClass* RoadProfile::find(std::string_view name) const {
  const RoadClass* const own = name.empty() ? nullptr : named(name);
  return own != nullptr ? own : named(meaning_of(name));
}

const RoadClass& RoadProfile::find_or_minor(std::string_view name) const {
  const RoadClass* const found = find(name);
  return found != nullptr ? *found : *find("unclassified");
}

bool RoadProfile::is_not_for_cars(std::string_view name) const {
  return meaning_of(name) == ClassWords::kClosed && named(ClassWords::kClosed) == nullptr;
}

std::vector<std::string> RoadProfile::names() const {
  std::vector<std::string> names;
  names.reserve(classes_.size());
  for (const RoadClass& road_class : classes_) names.push_back(road_class.name);
  return names;
}

namespace {

/// The roads at one node.
struct Approaches {
  int roads = 0;
  int only_inward = 0;
  double lanes_inward = 0;

  void add(const Way& inward, const Way& outward) {
    ++roads;
    only_inward += inward.lanes > 0 && outward.lanes == 0 ? 1 : 0;
    lanes_inward += inward.lanes;
  }

  /// The share of capacity that a road loses on leaving this node. The arguments are its two directions.
  double loss(const Way& inward, const Way& outward, const RoadClass& usual) const {
    if (outward.lanes == 0 || lanes_inward - inward.lanes <= outward.lanes) return 0;
    return roads == 2 ? usual.lane_drop_loss : only_inward == roads - 1 ? usual.merge_loss : 0;
  }
};

}  // namespace

std::size_t apply_junction_losses(Network& network, const RoadProfile& profile) {
  std::vector<Approaches> arms(network.nodes.size());
  for (const Road& road : network.roads) {
    arms[road.from].add(road.ba, road.ab);
    arms[road.to].add(road.ab, road.ba);
  }
  std::size_t lowered = 0;
  for (Road& road : network.roads) {
    if (!road.capacity_assumed) continue;
    const RoadClass& usual = profile.find_or_minor(road.road_class);
    const double loss_ab = arms[road.from].loss(road.ba, road.ab, usual);
    const double loss_ba = arms[road.to].loss(road.ab, road.ba, usual);
    road.ab.capacity_vph *= 1 - loss_ab;
    road.ba.capacity_vph *= 1 - loss_ba;
    lowered += loss_ab + loss_ba > 0 ? 1 : 0;
  }
  return lowered;
}

const char* built_in_profile() {
  return
#include "import/map/road_profile.toml.inc"
      "\n"
#include "import/map/road_schemas.toml.inc"
      ;
}

}  // namespace contraflow::io
