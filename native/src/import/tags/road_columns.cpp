#include "import/tags/layer_tags.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <unordered_set>

#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "import/tags/road_codes.hpp"
#include "import/tags/road_tags.hpp"

namespace contraflow::io {
namespace {

constexpr std::size_t kShapefileNameLength = 10;

/// A column with a less likely name must suit its role better by this share of the roads.
constexpr double kClearlyBetter = 0.1;

/// A column holds classes if this share of its values are some.
constexpr double kLeastClassFit = 0.5;

/// A column with more different values holds names or measures, and no codes.
constexpr std::size_t kMostCodes = 200;

bool has_directions(Role role) {
  return role == Role::lanes || role == Role::speed || role == Role::capacity;
}

Names directed_names(const std::string& stem, bool ab) {
  const std::string end = ab ? "ab" : "ba";
  const std::string travel = ab ? "ft" : "tf";
  const std::string word = ab ? "forward" : "backward";
  return {stem + "_" + end,    end + "_" + stem,    end + stem,        stem + end,
          stem + "_" + travel, travel + "_" + stem, stem + "_" + word, stem + ":" + word};
}

bool is_called(const std::string& column, const std::string& name, bool may_be_cut) {
  const auto is = [&](const std::string& spelt) {
    return column == spelt || (may_be_cut && column == spelt.substr(0, kShapefileNameLength));
  };
  return is(name) || is(replaced(name, "_", ""));
}

bool has_part(const std::string& name, const Names& parts) {
  return std::any_of(parts.begin(), parts.end(),
                     [&](const std::string& part) { return contains(name, part); });
}

/// Whether the column may say what kind of road it is. Elsewhere, Ford and Ferry are the names of places.
bool describes_roads(const std::string& name, const CodeCounts& counts) {
  const bool street_types = counts.count("ave") + counts.count("avenue") > 0;
  return !street_types &&
         has_part(name, {"typ", "_ty", "class", "kind", "categ", "desc", "feat", "form", "struct", "surf",
                         "cross", "access", "restr", "status", "use", "nature", "caract"});
}

bool says_something(const Cell& cell) {
  const std::string text = text_of(cell);
  return !is_blank(text) && parse_number(text) != 0.0;
}

}  // namespace

RoadColumns::RoadColumns(const SourceTable& table, const RoadMapping& mapping, const RoadSource& source)
    : table_(&table), source_(&source), schemas_(&source.profile.schemas()), schema_(&schemas_->general) {
  for (const auto& column : table.columns) names_.push_back(keyword(column.first));
  detect(mapping);
  const bool classes_understood =
      !mapping.class_codes.empty() ||
      (has(Role::road_class) &&
       class_fit(count_values(table, (*this)[Role::road_class]), source.profile, {}).share >= kLeastClassFit);
  if (const Schema* const recognised = recognise(classes_understood)) {
    schema_ = recognised;
    detect(mapping);
  }
  // What the user names replaces whatever was detected for the same purpose.
  for (const Role stem : {Role::lanes, Role::speed, Role::capacity}) {
    for (const auto& [role, column] : mapping.fields) {
      if (keyword(role) == word_for(stem)) column_of_[next(stem)] = column_of_[next(stem, 2)] = -1;
    }
  }
  for (const auto& [role, column] : mapping.fields) apply(keyword(role), column);
  const auto add_codes = [&](const Schema& of) {
    for (const CodedColumn& codes : of.codes) {
      const int column = find(codes.names);
      if (column >= 0 && set_aside_.count(column) == 0) coded_.emplace_back(column, &codes);
    }
  };
  add_codes(schemas_->general);
  if (schema_ != &schemas_->general) add_codes(*schema_);
  detect_access_words(parse_class_codes(mapping.class_codes, source.profile));
}

void RoadColumns::detect_access_words(const Codes& given_classes) {
  const ClassWords& words = schemas_->access_words;
  for (int i = 0; i < static_cast<int>(names_.size()); ++i) {
    const bool is_class = i == (*this)[Role::road_class];
    const bool is_coded =
        std::any_of(coded_.begin(), coded_.end(), [&](const auto& of) { return of.first == i; });
    if (!is_class && i != (*this)[Role::access] &&
        (is_taken(i) || is_coded || is_ignored(i) || is_overridden(Role::access) ||
         !rule_key_of(names_[i]).empty() ||
         has_part(names_[i], {"bike", "cycl", "walk", "park", "water", "sewer", "light"})))
      continue;
    const CodeCounts counts = count_values(*table_, i, kMostCodes);
    const bool describes = describes_roads(names_[i], counts);
    for (const auto& [code, count] : counts) {
      // OpenStreetMap's values and the known classes have their meanings already.
      if (is_class
              ? given_classes.count(code) > 0 || source_->profile.find(code) != nullptr ||
                    source_->profile.is_not_for_cars(code)
              : (i == (*this)[Role::access] && parse_access(code)) || !(describes || contains(code, "priv")))
        continue;
      for (const std::string_view meaning : is_class ? words.meanings_among(code) : words.meanings_in(code))
        access_words_[i][code].*(meaning == ClassWords::kClosed ? &Meaning::closed : &Meaning::is_private) =
            true;
    }
  }
}

Meaning RoadColumns::access_in_words(const Row& row) const {
  Meaning all;
  for (const auto& [column, meanings] : access_words_) {
    const auto found = meanings.find(code_in(unlisted(text_of(row[column]))));
    if (found != meanings.end()) all.add(found->second);
  }
  return all;
}

bool RoadColumns::is_ignored(int column) const {
  const auto called = [&](const std::string& name) { return is_called(names_[column], name, false); };
  return std::any_of(schema_->ignored.begin(), schema_->ignored.end(), called);
}

int RoadColumns::find(const Names& names, bool may_be_cut) const {
  for (const std::string& name : names) {
    for (std::size_t i = 0; i < names_.size(); ++i) {
      if (is_called(names_[i], name, may_be_cut)) return static_cast<int>(i);
    }
  }
  return -1;
}

bool RoadColumns::is_taken(int column) const {
  return std::find(column_of_.begin(), column_of_.end(), column) != column_of_.end();
}

/// Counts the rows that have one of the test's codes or, if it lists none, any value but 0.
std::size_t RoadColumns::count_rows(const ColumnTest& test) const {
  const int column = find(test.names);
  if (column < 0 || set_aside_.count(column) > 0) return 0;
  std::size_t rows = 0;
  for (const auto& [value, count] : count_values(*table_, column)) {
    const bool listed =
        std::find(test.codes.begin(), test.codes.end(), schema_code(value)) != test.codes.end();
    rows += (test.codes.empty() ? says_something(value) : listed) ? count : 0;
  }
  return rows;
}

const Schema* RoadColumns::recognise(bool classes_understood) const {
  const auto passes = [&](const ColumnTest& test) {
    if (test.codes.empty()) return find(test.names) >= 0;
    return !classes_understood && !table_->rows.empty() && 3 * count_rows(test) >= table_->rows.size();
  };
  for (const Schema& known : schemas_->known) {
    if (!known.needs.empty() && std::all_of(known.needs.begin(), known.needs.end(), passes)) return &known;
  }
  return nullptr;
}

void RoadColumns::detect(const RoadMapping& mapping) {
  column_of_.fill(-1);
  guessed_class_ = -1;
  for (Role role = Role::id; role < Role::count && schema_ != &schemas_->general; role = next(role))
    column_of_[role] = find(schema_->columns[role]);
  for (Role role = Role::id; role < Role::count; role = next(role)) {
    if (!has(role)) column_of_[role] = best_of(role, mapping);
    if (has_directions(role)) detect_each_way(role);
  }
  detect_by_values(mapping);
  if (!has(Role::speed) && !has(Role::speed_ab) && !has(Role::speed_ba)) detect_speed_limit();
  if (!node_ids_meet()) column_of_[Role::from_node] = column_of_[Role::to_node] = -1;
  if (!has(Role::from_node)) column_of_[Role::modes] = -1;
  // GMNS gives capacity per lane.
  if ((has(Role::directed) || name_of(Role::speed) == "free_speed") && !has(Role::lane_capacity) &&
      !is_from_schema(Role::capacity))
    std::swap(column_of_[Role::capacity], column_of_[Role::lane_capacity]);
  // In an export of our own, `direction` is the plan's.
  if (const int plans = find({"direction"}); plans >= 0 && find({"new_cap_ab"}) >= 0) {
    if ((*this)[Role::direction] == plans) column_of_[Role::direction] = -1;
    set_aside_.insert(plans);
  }
}

/// The best of the columns that have no role yet, and one of the usual names for this role.
int RoadColumns::best_of(Role role, const RoadMapping& mapping) const {
  std::vector<int> named;
  for (const std::string& name : schemas_->general.columns[role]) {
    for (int i = 0; i < static_cast<int>(names_.size()); ++i) {
      if (is_called(names_[i], name, role < Role::other_tags) && !is_taken(i) && !is_ignored(i))
        named.push_back(i);
    }
  }
  if (named.empty()) return -1;
  const bool by_values = role == Role::road_class || has_directions(role) ||
                         (role == Role::direction && mapping.direction_codes.empty());
  if (!by_values || named.front() == named.back()) return named.front();
  const Codes given = parse_class_codes(mapping.class_codes, source_->profile);
  int best = -1;
  double best_fit = 0;
  for (const int column : named) {
    const CodeCounts counts = count_values(*table_, column);
    const double fit = role == Role::road_class  ? class_fit(counts, source_->profile, given).share
                       : role == Role::direction ? direction_fit(counts)
                                                 : amount_fit(counts, role);
    if (best >= 0 && fit <= best_fit + (best_fit > 0 ? kClearlyBetter * (1 - best_fit) : 0)) continue;
    best = column;
    best_fit = fit;
  }
  return best;
}

void RoadColumns::detect_each_way(Role role) {
  for (const std::string& usual : schemas_->general.columns[role]) {
    for (const std::string& stem : {usual, replaced(usual, "_", "")}) {
      for (const bool ab : {true, false}) {
        int& own = column_of_[next(role, ab ? 1 : 2)];
        for (const std::string& name : directed_names(stem, ab)) {
          // Cut short by a shapefile, "capacity_a" still names a direction, but "speed_limi" does not.
          const std::string cut = name.substr(0, kShapefileNameLength);
          const int column = find({name, contains(stem + "_", cut) ? name : cut}, false);
          if (own < 0 && !is_taken(column)) own = column;
        }
      }
    }
  }
}

/// Looks among all free columns for classes and directions, where those with a usual name hold none.
void RoadColumns::detect_by_values(const RoadMapping& mapping) {
  const Codes given = parse_class_codes(mapping.class_codes, source_->profile);
  const auto counts_of = [&](Role role) {
    return has(role) ? count_values(*table_, (*this)[role]) : CodeCounts();
  };
  const bool needs_class =
      !is_from_schema(Role::road_class) && !has(Role::other_tags) &&
      class_fit(counts_of(Role::road_class), source_->profile, given).share < kLeastClassFit;
  bool needs_direction = !is_from_schema(Role::direction) && mapping.direction_codes.empty() &&
                         direction_fit(counts_of(Role::direction)) <= 0.5;
  double best_fit = 0;
  for (int i = 0; i < static_cast<int>(names_.size()) && (needs_class || needs_direction); ++i) {
    if (is_taken(i)) continue;
    const CodeCounts counts = count_values(*table_, i, kMostCodes);
    const auto telling = [](const auto& entry) { return is_only_a_direction_code(entry.first); };
    // A column of nothing but "ft" may well name a unit.
    if (needs_direction && counts.size() > 1 && direction_fit(counts) > 1 - kClearlyBetter &&
        std::any_of(counts.begin(), counts.end(), telling)) {
      column_of_[Role::direction] = i;
      needs_direction = false;
    } else if (needs_class) {
      const ClassFit fit = class_fit(counts, source_->profile, given);
      const bool hinted = has_part(names_[i], schemas_->hints[Role::road_class]) ||
                          contains(names_[i], "highway") || names_[i] == "type";
      const double worth = fit.share + (hinted ? kLeastClassFit : 0);
      if (fit.share < kLeastClassFit || fit.classes < (hinted ? 1U : 2U) || worth <= best_fit) continue;
      best_fit = worth;
      column_of_[Role::road_class] = i;
      guessed_class_ = hinted ? -1 : i;
    }
  }
}

/// Takes a column whose name abbreviates "speed limit" in some other way, if it is the only one.
void RoadColumns::detect_speed_limit() {
  std::vector<int> limits;
  for (int i = 0; i < static_cast<int>(names_.size()); ++i) {
    const std::string& name = names_[i];
    if (!is_taken(i) && !is_ignored(i) && has_part(name, {"speed", "spd"}) &&
        has_part(name, {"lim", "lmt", "post"}) &&
        !has_part(name, {"truck", "trk", "school", "min", "night", "date", "year", "src", "source"}) &&
        amount_fit(count_values(*table_, i, kMostCodes), Role::speed) > 0)
      limits.push_back(i);
  }
  if (limits.size() == 1) column_of_[Role::speed] = limits.front();
}

/// Columns named `source` or `a` may hold anything. They are node ids only if some line starts where another
/// ends.
bool RoadColumns::node_ids_meet() const {
  if (!has(Role::from_node) || !has(Role::to_node)) return false;
  if (contains(name_of(Role::from_node), "node") || is_from_schema(Role::from_node)) return true;
  std::unordered_set<std::string> starts;
  for (const Row& row : table_->rows) starts.insert(text_of(row[(*this)[Role::from_node]]));
  starts.erase("");
  return std::any_of(table_->rows.begin(), table_->rows.end(),
                     [&](const Row& row) { return starts.count(text_of(row[(*this)[Role::to_node]])) > 0; });
}

void RoadColumns::apply(const std::string& role_name, const std::string& column) {
  const Role role = role_named(role_name, Role::to_node, option_named("field"));
  auto exact = std::find(names_.begin(), names_.end(), keyword(column));
  // A layer may have both lanes and LANES.
  for (std::size_t i = 0; i < table_->columns.size(); ++i) {
    if (table_->columns[i].first == column) exact = names_.begin() + static_cast<std::ptrdiff_t>(i);
  }
  if (exact == names_.end() && !column.empty()) {
    std::vector<std::string> titles;
    titles.reserve(names_.size());
    for (const auto& other : table_->columns) titles.push_back(other.first);
    throw InputError(say("{}: it has no column \"{}\". Give <field {}> one of: {}.", source_->path, column,
                         role_name, fmt::join(titles, ", ")));
  }
  const int found = column.empty() ? -1 : static_cast<int>(exact - names_.begin());
  if (role == Role::road_class) guessed_class_ = -1;
  if (found == (*this)[role] && found >= 0) return;
  overridden_.insert(role);
  set_aside_.insert((*this)[role]);
  // A column that was taken for a capacity may now be said to hold that of a lane.
  if (role != Role::id && role != Role::name) {
    set_aside_.insert(found);
    for (const Role other :
         {Role::lanes, Role::capacity, Role::lane_capacity, Role::road_class, Role::direction}) {
      if ((*this)[other] == found) column_of_[other] = -1;
    }
  }
  column_of_[role] = found;
}

std::string RoadColumns::name_of(Role role) const {
  return has(role) ? names_[(*this)[role]] : std::string();
}

bool RoadColumns::is_from_schema(Role role) const {
  return schema_ != &schemas_->general && has(role) && (*this)[role] == find(schema_->columns[role]);
}

bool RoadColumns::like_openstreetmap() const {
  return is_one_of(name_of(Role::road_class), {"highway", "fclass"}) || has_openstreetmap_ids();
}

void RoadColumns::report(Remarks& remarks) const {
  const std::string& path = source_->path;
  if (schema_ != &schemas_->general)
    remarks.note("schema", say("{}: read as {}.", file_named(path), schema_->title));
  // The user's own schemas come before the built-in ones.
  const auto own_end =
      schemas_->known.end() - static_cast<std::ptrdiff_t>(RoadProfile().schemas().known.size());
  if (own_end != schemas_->known.begin() &&
      std::none_of(schemas_->known.begin(), own_end, [&](const Schema& own) { return &own == schema_; })) {
    remarks.warn("schema_unused", say("{}: it lacks columns that your schema {} needs, so that was not used.",
                                      file_named(path), schemas_->known.front().name) +
                                      advice(" Check their names in the <profile>."));
  }
  std::vector<std::string> used;
  for (Role role = Role::id; role < Role::count; role = next(role)) {
    if (has(role)) used.push_back(fmt::format("{}={}", word_for(role), title_of((*this)[role])));
  }
  for (const auto& [column, codes] : coded_) {
    if (!is_taken(column)) used.push_back(title_of(column));
  }
  for (const auto& [column, meanings] : access_words_) {
    std::vector<std::string> codes;
    for (const auto& [code, meaning] : meanings) codes.push_back(code);
    remarks.note("access_in_words", say("{}: roads whose {} is \"{}\" are a last resort at most.",
                                        file_named(path), title_of(column), fmt::join(codes, "\" or \"")));
  }
  if (!used.empty())
    remarks.note("columns_used", say("{}: used the columns {}.", file_named(path), fmt::join(used, ", ")));
  if (!has(Role::road_class) && schema_->directed) {
    remarks.warn("no_class_column",
                 say("{}: no column gives the class of road, so any may be reversed.", file_named(path)) +
                     advice(" Name one with <field class=COLUMN>."));
  } else if (!has(Role::road_class)) {
    remarks.warn("no_class_column", say("{}: no column gives the class of road, so all count as minor roads, "
                                        "which are not reversed unless you say so.",
                                        file_named(path)) +
                                        advice(" Name one with <field class=COLUMN>."));
  } else if (guessed_class_ == (*this)[Role::road_class]) {
    remarks.warn("class_column_guessed",
                 say("{}: by its values, the column {} was taken for the class of road.", file_named(path),
                     title_of(guessed_class_)) +
                     advice(" Confirm or correct that with <field class=COLUMN>."));
  }
  report_codes(remarks);
  report_unused(remarks);
}

void RoadColumns::report_codes(Remarks& remarks) const {
  for (const auto& [test, text] : schema_->warnings) {
    const std::size_t rows = count_rows(test);
    if (rows == 0) continue;
    std::vector<std::string> present;
    for (const std::string& code : test.codes) {
      if (count_rows({test.names, {code}}) > 0) present.push_back(code);
    }
    remarks.warn(
        "schema_doubt",
        say("{}: the column {} has {} on {}. {}", file_named(source_->path), title_of(find(test.names)),
            present.empty() ? "a value" : fmt::format("{}", fmt::join(present, " or ")),
            counted(static_cast<double>(rows), "road"), text));
  }
  // In a column that has a role, what the schema does not list is read as in any layer.
  for (const auto& [column, codes] : coded_) {
    if (is_taken(column)) continue;
    Tally unknown;
    for (const auto& [value, count] : count_values(*table_, column)) {
      if (value.empty() || codes->meaning_of(value) != nullptr) continue;
      unknown.add(value);
      unknown.count += count - 1;
    }
    if (!unknown) continue;
    remarks.warn("unknown_code", say("{}: the column {} has unknown codes on {}{}, which were passed over.",
                                     file_named(source_->path), title_of(column),
                                     counted(static_cast<double>(unknown.count), "road"),
                                     such_as(say("\"{}\"", unknown.first))) +
                                     advice(" Give their meanings in a <profile>."));
  }
}

/// Warns of columns that look important but were not read, so that the user does not assume that they were.
void RoadColumns::report_unused(Remarks& remarks) const {
  std::set<int> settled = set_aside_;
  settled.insert(column_of_.begin(), column_of_.end());
  for (const auto& [column, codes] : coded_) settled.insert(column);
  for (const auto& [column, meanings] : access_words_) settled.insert(column);
  for (int i = 0; i < static_cast<int>(names_.size()); ++i) {
    if (!rule_key_of(names_[i]).empty()) settled.insert(i);
  }
  for (const Schema* of : {&schemas_->general, schema_}) {
    for (const std::string& name : of->ignored) settled.insert(find({name}));
  }
  for (Role role = Role::road_class; role <= Role::to_node; role = next(role)) {
    std::vector<std::string> unused;
    for (int i = 0; i < static_cast<int>(names_.size()); ++i) {
      const Names& usual = schemas_->general.columns[role];
      const auto called = [&](const std::string& name) { return is_called(names_[i], name, true); };
      const bool likely = has_part(names_[i], schemas_->hints[role]) ||
                          (role <= Role::lane_capacity && std::any_of(usual.begin(), usual.end(), called));
      const auto filled = [&](const Row& row) { return says_something(row[i]); };
      if (likely && settled.count(i) == 0 && std::any_of(table_->rows.begin(), table_->rows.end(), filled)) {
        settled.insert(i);
        unused.push_back(title_of(i));
      }
    }
    if (unused.empty()) continue;
    const bool one = unused.size() == 1;
    remarks.warn(
        "unused_column",
        say("{}: the {} {} {} not used.", file_named(source_->path), one ? "column" : "columns",
            fmt::join(unused, ", "), one ? "was" : "were") +
            advice(" If {} holds the {}, say so with <field {}={}>.", one ? "it" : "one",
                   replaced(word_for(role), "_", " "), word_for(role), one ? unused.front() : "COLUMN"));
  }
}

}  // namespace contraflow::io
