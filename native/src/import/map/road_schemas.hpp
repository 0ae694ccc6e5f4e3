// The published schemas of road layers, and the words for classes of road. road_schemas.toml holds the data,
// and explains each part.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "contraflow/remark.hpp"

namespace contraflow::io {

/// The words and numbers of a text, in lower case and without accents or punctuation.
std::vector<std::string> plain_words(std::string_view text);

/// The phrases by which road data names its classes.
class ClassWords {
 public:
  static constexpr std::string_view kClosed = "closed";
  static constexpr std::string_view kFiller = "filler";

  /// `meaning` is a class of the profile, kClosed or kFiller.
  void add(std::string_view words, const std::string& meaning);

  /// The meaning of a keyword() that is one phrase as it stands; else empty.
  std::string_view exactly(const std::string& name) const;

  /// The meanings of the phrases that make up the text; none if it has a word that is unknown.
  std::vector<std::string_view> meanings_in(std::string_view text) const;

  /// The same, but words that are unknown are passed over, and so is a phrase after "no", "non" or "not".
  std::vector<std::string_view> meanings_among(std::string_view text) const;

 private:
  /// The meaning of the longest phrase that starts at `at`, which then moves past it; else empty.
  std::string_view take_phrase(const std::vector<std::string>& words, std::size_t& at) const;

  std::unordered_map<std::string, std::string> meanings_;  ///< By phrase, with underscores between its words.
  std::set<std::string> fillers_;
  std::size_t most_words_ = 0;
};

// Each of these takes a keyword().

/// TIGER's codes for rivers, railways, power lines and borders.
bool is_tiger_code_of_no_road(std::string_view name);

/// A travel model's link from the centre of a district, which stands for its local streets.
bool names_a_connector(std::string_view name);

/// What a column of a road layer holds. The user can name the roles up to `to_node` with the option `field`.
enum class Role {
  id,
  name,
  road_class,
  direction,
  lanes,
  lanes_ab,
  lanes_ba,
  speed,
  speed_ab,
  speed_ba,
  capacity,
  capacity_ab,
  capacity_ba,
  lane_capacity,
  access,
  bridge,
  tunnel,
  level,
  from_level,
  to_level,
  reversible,
  keep_lanes,
  from_node,
  to_node,
  length,
  junction,
  service,
  motor_vehicle,
  directed,
  modes,
  allowed_uses,
  other_tags,
  subtype,
  subclass,
  access_restrictions,
  speed_limits,
  road_flags,
  names,
  count
};

template <typename Value>
struct PerRole : std::array<Value, static_cast<std::size_t>(Role::count)> {
  Value& operator[](Role role) { return this->at(static_cast<std::size_t>(role)); }
  const Value& operator[](Role role) const { return this->at(static_cast<std::size_t>(role)); }
};

inline Role next(Role role, int steps = 1) { return static_cast<Role>(static_cast<int>(role) + steps); }

/// The user's word for it.
const char* word_for(Role role);

/// Throws InputError, which starts with `subject`, unless the word is that of a role up to `last`.
Role role_named(const std::string& word, Role last, const Message& subject);

/// Alternative names of a column, as keywords, the likeliest first.
using Names = std::vector<std::string>;

/// What the codes of a feature mean. A member that is empty, false or 0 is not set.
struct Meaning {
  std::string road_class;
  std::string direction;  ///< One of both, ab and ba.
  double lanes = 0;       ///< In each direction.
  double speed_kmh = 0;
  bool closed = false;
  bool is_private = false;
  bool ramp = false;
  bool roundabout = false;
  bool bridge = false;
  bool tunnel = false;
  bool divided = false;
  bool carriageway = false;
  bool unknown = false;  ///< The cell counts as empty.

  /// Takes over the members that `other` sets.
  void add(const Meaning& other);
};

/// A cell as a schema's code: a number in its shortest form, or else its plain_words().
std::string schema_code(std::string_view cell);

struct CodedColumn {
  Names names;
  std::map<std::string, Meaning> meanings;  ///< By schema_code(), or * for any other.

  /// Null if the code is not listed.
  const Meaning* meaning_of(std::string_view cell) const;
};

/// A column, and perhaps some of its codes.
struct ColumnTest {
  Names names;
  std::vector<std::string> codes;
};

struct Schema {
  std::string name;
  std::string title;
  std::vector<ColumnTest> needs;
  PerRole<Names> columns{};
  std::vector<CodedColumn> codes;
  std::vector<std::pair<ColumnTest, std::string>> warnings;
  Names ignored;
  std::optional<double> kmh_per_unit;
  bool directed = false;
};

/// One line of a profile's `schema` table.
struct SchemaSetting {
  std::vector<std::string> keys;  ///< Such as hpms, columns and lanes.
  std::string value;
  std::string place;  ///< The file and line, for messages.
};

struct RoadSchemas {
  /// Takes the settings in the order of their file. New schemas come before those that were known.
  void extend(const std::vector<SchemaSetting>& settings,
              const std::function<bool(const std::string&)>& is_class);

  Schema general;
  std::vector<Schema> known;
  PerRole<Names> hints{};
  ClassWords class_words;
  ClassWords access_words;  ///< Their meanings are "private" and kClosed.
};

}  // namespace contraflow::io
