#include "import/map/road_schemas.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"

namespace contraflow::io {
namespace {

/// The letters from U+00C0 and from U+00E0 on, without their accents.
constexpr std::string_view kPlainLetters = "aaaaaaaceeeeiiiidnooooo ouuuuyps";

bool is_number(std::string_view word) {
  return word.find_first_not_of("0123456789") == std::string_view::npos;
}

/// In the order of Role.
constexpr std::string_view kRoleWords =
    "id name class direction lanes lanes_ab lanes_ba speed speed_ab speed_ba capacity capacity_ab "
    "capacity_ba lane_capacity access bridge tunnel level from_level to_level reversible keep_lanes "
    "from_node to_node length junction service motor_vehicle directed modes allowed_uses other_tags subtype "
    "subclass access_restrictions speed_limits road_flags names";

constexpr std::array<std::pair<std::string_view, bool Meaning::*>, 9> kFlags{{
    {"closed", &Meaning::closed},
    {"private", &Meaning::is_private},
    {"ramp", &Meaning::ramp},
    {"roundabout", &Meaning::roundabout},
    {"bridge", &Meaning::bridge},
    {"tunnel", &Meaning::tunnel},
    {"divided", &Meaning::divided},
    {"carriageway", &Meaning::carriageway},
    {"unknown", &Meaning::unknown},
}};

std::vector<std::string> items_in(std::string_view text, char separator) {
  std::vector<std::string> items = split(text, separator);
  items.erase(std::remove(items.begin(), items.end(), ""), items.end());
  return items;
}

Names names_in(const std::string& text) {
  Names names = items_in(replaced(text, ",", " "), ' ');
  for (std::string& name : names) name = keyword(name);
  return names;
}

std::vector<std::string> codes_in(std::string_view text) {
  std::vector<std::string> codes = items_in(text, '|');
  for (std::string& code : codes)
    code = code == "*" ? code : folded(code) == "blank" ? "" : schema_code(code);
  return codes;
}

ColumnTest test_in(const std::string& text) {
  const std::size_t equals = text.find('=');
  return {names_in(text.substr(0, equals)),
          codes_in(equals == std::string::npos ? "" : text.substr(equals + 1))};
}

void put_first(Names& names, const std::string& text) {
  const Names added = names_in(text);
  names.insert(names.begin(), added.begin(), added.end());
}

/// Puts one setting into its schema.
class SettingReader {
 public:
  SettingReader(const SchemaSetting& setting, const std::function<bool(const std::string&)>& is_class)
      : setting_(setting), value_(replaced(setting.value, "\n", " ")), is_class_(is_class) {}

  void read_into(Schema& schema, RoadSchemas& all) const {
    const std::vector<std::string>& keys = setting_.keys;
    if (keys.size() == 2) return set_property(schema, keyword(keys[1]));
    const std::string table = keys.size() == 3 ? keyword(keys[1]) : "";
    if (table == "columns") return put_first(schema.columns[role()], value_);
    if (table == "codes") return add_codes(schema);
    if (table == "warnings") return add_warning(schema);
    if (table == "hints") return put_first(all.hints[role()], value_);
    if (table == "class_words") return add_words(all.class_words);
    if (table == "access_words") return add_access_words(all.access_words);
    fail("is no setting of a schema. `contraflow profile` lists them");
  }

 private:
  [[noreturn]] void fail(std::string_view problem) const {
    throw InputError(say("{}: schema.{} {}.", setting_.place, fmt::join(setting_.keys, "."), problem));
  }

  Role role() const {
    return role_named(keyword(setting_.keys.back()), Role::names, setting_.place + ": it");
  }

  void set_property(Schema& schema, const std::string& key) const {
    if (key == "title") {
      schema.title = value_;
    } else if (key == "needs") {
      schema.needs.clear();
      for (const std::string& item : items_in(value_, ',')) schema.needs.push_back(test_in(item));
    } else if (key == "ignored") {
      put_first(schema.ignored, value_);
    } else if (key == "directed") {
      if (!parse_flag(value_)) fail("must be true or false");
      schema.directed = parse_flag(value_).value_or(false);
    } else if (key == "speed_unit") {
      const std::string unit = folded(value_);
      if (!is_one_of(unit, {"kmh", "km/h", "kph", "mph", "m/s"})) fail("must be kmh, mph or m/s");
      schema.kmh_per_unit = unit == "mph" ? kKmPerMile : unit == "m/s" ? 3.6 : 1;
    } else {
      fail("is no setting of a schema. `contraflow profile` lists them");
    }
  }

  double figure_in(const std::string& word, double least, double most) const {
    const double figure = parse_number(word.substr(word.find(':') + 1)).value_or(0);
    if (figure < least || figure > most)
      fail(fmt::format("has \"{}\", but the number must be from {:g} to {:g}", word, least, most));
    return figure;
  }

  Meaning meaning_in(const std::string& text) const {
    Meaning meaning;
    for (const std::string& word : items_in(folded(text), ' ')) {
      const auto flag =
          std::find_if(kFlags.begin(), kFlags.end(), [&](const auto& f) { return f.first == word; });
      if (flag != kFlags.end()) {
        meaning.*(flag->second) = true;
      } else if (is_one_of(word, {"both", "ab", "ba"})) {
        meaning.direction = word;
      } else if (word.rfind("lanes:", 0) == 0) {
        meaning.lanes = figure_in(word, 0.5, 15);
      } else if (word.rfind("speed:", 0) == 0) {
        meaning.speed_kmh = figure_in(word, 1, 250);
      } else if (is_class_(word)) {
        meaning.road_class = word;
      } else if (word != "usual") {
        fail(fmt::format(
            "has \"{}\", which is no class and no other meaning. `contraflow profile` lists them", word));
      }
    }
    return meaning;
  }

  void add_codes(Schema& schema) const {
    const Names names = names_in(setting_.keys.back());
    const auto old = std::find_if(schema.codes.begin(), schema.codes.end(),
                                  [&](const CodedColumn& other) { return other.names == names; });
    CodedColumn& column = old != schema.codes.end() ? *old : schema.codes.emplace_back();
    column.names = names;
    for (const std::string& item : items_in(value_, ',')) {
      const std::size_t equals = item.rfind('=');
      if (equals == std::string::npos || equals == 0 || equals + 1 == item.size())
        fail(fmt::format("has \"{}\", but takes CODE=MEANING, with commas between", item));
      for (const std::string& code : codes_in(item.substr(0, equals)))
        column.meanings[code] = meaning_in(item.substr(equals + 1));
    }
  }

  void add_warning(Schema& schema) const {
    const ColumnTest test = test_in(setting_.keys.back());
    auto& warnings = schema.warnings;
    const auto same = [&](const auto& old) {
      return old.first.names == test.names && old.first.codes == test.codes;
    };
    warnings.erase(std::remove_if(warnings.begin(), warnings.end(), same), warnings.end());
    if (!value_.empty()) warnings.emplace_back(test, value_);
  }

  void add_words(ClassWords& words) const {
    const std::string meaning = keyword(setting_.keys.back());
    if (!is_class_(meaning) && meaning != ClassWords::kClosed && meaning != ClassWords::kFiller)
      fail("is no class of the profile. Correct it, or add the class");
    for (const std::string& item : items_in(value_, ',')) words.add(item, meaning);
  }

  void add_access_words(ClassWords& words) const {
    const std::string meaning = keyword(setting_.keys.back());
    if (!is_one_of(meaning, {"private", ClassWords::kClosed, ClassWords::kFiller}))
      fail("must be private, closed or filler");
    for (const std::string& item : items_in(value_, ',')) words.add(item, meaning);
  }

  const SchemaSetting& setting_;
  std::string value_;
  const std::function<bool(const std::string&)>& is_class_;
};

const std::vector<std::string>& role_words() {
  static const std::vector<std::string> words = split(kRoleWords, ' ');
  return words;
}

}  // namespace

std::vector<std::string> plain_words(std::string_view text) {
  const std::string lower = folded(text);
  std::vector<std::string> words(1);
  for (std::size_t i = 0; i < lower.size(); ++i) {
    char letter = lower[i];
    if (letter == '\xC3' && i + 1 < lower.size()) {
      letter = kPlainLetters[static_cast<unsigned char>(lower[++i]) % kPlainLetters.size()];
    } else if (lower.compare(i, 2, "\xE2\x80") == 0 || lower.compare(i, 2, "\xC2\xA0") == 0) {
      // These are dashes, quotation marks and spaces.
      i += letter == '\xE2' ? 2 : 1;
      letter = ' ';
    }
    if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') || (letter & 0x80) != 0) {
      words.back() += letter;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

void ClassWords::add(std::string_view words, const std::string& meaning) {
  const std::vector<std::string> parts = plain_words(words);
  if (meaning == kFiller) {
    fillers_.insert(parts.begin(), parts.end());
  } else if (!parts.empty()) {
    meanings_[fmt::format("{}", fmt::join(parts, "_"))] = meaning;
    most_words_ = std::max(most_words_, parts.size());
  }
}

std::string_view ClassWords::exactly(const std::string& name) const {
  const auto found = meanings_.find(name);
  return found != meanings_.end() ? std::string_view(found->second) : std::string_view();
}

std::vector<std::string_view> ClassWords::meanings_in(std::string_view text) const {
  std::vector<std::string> words = plain_words(text);
  if (const std::string_view whole = exactly(fmt::format("{}", fmt::join(words, "_"))); !whole.empty())
    return {whole};
  const auto idle = [&](const std::string& word) { return fillers_.count(word) > 0 || is_number(word); };
  words.erase(std::remove_if(words.begin(), words.end(), idle), words.end());
  std::vector<std::string_view> meanings;
  for (std::size_t at = 0; at < words.size();) {
    if (meanings.emplace_back(take_phrase(words, at)).empty()) return {};
  }
  return meanings;
}

std::vector<std::string_view> ClassWords::meanings_among(std::string_view text) const {
  const std::vector<std::string> words = plain_words(text);
  std::vector<std::string_view> meanings;
  for (std::size_t at = 0; at < words.size();) {
    const bool denied = at > 0 && is_one_of(words[at - 1], {"no", "non", "not"});
    const std::string_view meaning = take_phrase(words, at);
    if (meaning.empty()) {
      ++at;
    } else if (!denied) {
      meanings.push_back(meaning);
    }
  }
  return meanings;
}

std::string_view ClassWords::take_phrase(const std::vector<std::string>& words, std::size_t& at) const {
  const std::size_t start = at;
  std::string joined;
  std::string_view longest;
  for (std::size_t end = start; end < std::min(words.size(), start + most_words_); ++end) {
    joined += (end > start ? "_" : "") + words[end];
    std::string_view meaning = exactly(joined);
    if (meaning.empty() && joined.back() == 's') meaning = exactly(joined.substr(0, joined.size() - 1));
    if (meaning.empty()) continue;
    longest = meaning;
    at = end + 1;
  }
  return longest;
}

bool is_tiger_code_of_no_road(std::string_view name) {
  return name.size() == 5 && contains("chklpr", name.substr(0, 1)) && is_number(name.substr(1));
}

bool names_a_connector(std::string_view name) { return name == "centroid_connector" || name == "centroid"; }

const char* word_for(Role role) { return role_words().at(static_cast<std::size_t>(role)).c_str(); }

Role role_named(const std::string& word, Role last, const Message& subject) {
  const auto first = role_words().begin();
  const auto end = first + static_cast<int>(last) + 1;
  const auto found = std::find(first, end, word);
  if (found != end) return static_cast<Role>(found - first);
  throw InputError(
      say("{} names the role \"{}\", but must name one of: {}.", subject, word, fmt::join(first, end, ", ")));
}

void Meaning::add(const Meaning& other) {
  if (!other.road_class.empty()) road_class = other.road_class;
  if (!other.direction.empty()) direction = other.direction;
  if (other.lanes > 0) lanes = other.lanes;
  if (other.speed_kmh > 0) speed_kmh = other.speed_kmh;
  for (const auto& [word, flag] : kFlags) this->*flag = this->*flag || other.*flag;
}

std::string schema_code(std::string_view cell) {
  if (is_blank(cell)) return {};
  if (const std::optional<double> number = parse_number(cell)) return fmt::format("{}", *number);
  return fmt::format("{}", fmt::join(plain_words(cell), " "));
}

const Meaning* CodedColumn::meaning_of(std::string_view cell) const {
  const std::string code = schema_code(cell);
  auto found = meanings.find(code);
  if (found == meanings.end() && !code.empty()) found = meanings.find("*");
  return found != meanings.end() ? &found->second : nullptr;
}

void RoadSchemas::extend(const std::vector<SchemaSetting>& settings,
                         const std::function<bool(const std::string&)>& is_class) {
  std::ptrdiff_t added = 0;
  std::vector<std::string> first_places;
  for (const SchemaSetting& setting : settings) {
    const std::string name = keyword(setting.keys.empty() ? "" : setting.keys.front());
    auto schema =
        std::find_if(known.begin(), known.end(), [&](const Schema& old) { return old.name == name; });
    if (schema == known.end() && name != "general") {
      schema = known.emplace(known.begin() + added++);
      schema->name = schema->title = name;
      first_places.push_back(setting.place);
    }
    SettingReader(setting, is_class).read_into(name == "general" ? general : *schema, *this);
  }
  for (std::size_t i = 0; i < first_places.size(); ++i) {
    if (!known[i].needs.empty()) continue;
    throw InputError(say(
        "{}: nothing says which layers have the schema {}. Add a line such as: needs = \"COLUMN, COLUMN\".",
        first_places[i], known[i].name));
  }
}

}  // namespace contraflow::io
