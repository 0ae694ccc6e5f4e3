// A study is a list of dimensions, each a list of named choices that set some options. Its scenarios are all
// the ways to take one choice from each. The [[scenario]] list is just one more dimension.
#include "study/study.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/tables/input_file.hpp"
#include "model/options.hpp"
#include "study/study_keys.hpp"

namespace contraflow::job {
namespace {

constexpr int kStudyFormat = 1;
constexpr std::size_t kMostScenarios = 100000;

using Entries = std::vector<StudyEntry>;

struct Choice {
  std::string name;
  Entries entries;
};

struct Dimension {
  std::string name;
  std::vector<Choice> choices;
};

/// Keys that cannot both hold share a name here.
std::string subject_of(const std::string& key) {
  return key == "around" ? "zone" : key == "people" ? "population" : key;
}

class StudyReader {
 public:
  explicit StudyReader(std::string path) : path_(std::move(path)) {
    try {
      document_ = toml::parse(io::read_toml(path_));
    } catch (const toml::parse_error& error) {
      throw InputError(fmt::format("{}, line {}: it is not TOML ({}). docs/study.md has an example.", path_,
                                   error.source().begin.line, error.description()));
    }
  }

  StudyFile read() {
    check_format();
    for (const StudyEntry& entry : options_in(document_)) {
      if (entry.key == "scenario") {
        read_list(entry);
      } else if (entry.key == "choices") {
        read_choices(entry);
      } else if (entry.key == "plan") {
        study_.fixed_plan = entry.path();
      } else if (entry.key != "format") {
        common_.push_back(entry);
      }
    }
    if (dimensions_.empty()) {
      throw InputError(fmt::format(
          "{}: it has no scenarios. Add [[scenario]] tables, or tables such as [choices.weather.rain].",
          path_));
    }
    std::size_t count = 1;
    for (const Dimension& dimension : dimensions_) {
      study_.dimensions.push_back(dimension.name);
      if ((count *= dimension.choices.size()) > kMostScenarios) {
        throw InputError(fmt::format("{}: its choices cross to more than {} scenarios. Split the study.",
                                     path_, grouped(kMostScenarios)));
      }
    }
    for (std::size_t i = 0; i < count; ++i) study_.scenarios.push_back(scenario_at(i, count));
    return std::move(study_);
  }

 private:
  /// In the file's order.
  Entries entries_in(const toml::table& table) const {
    Entries entries;
    for (const auto& [key, value] : table) entries.push_back({std::string(key.str()), &value, path_});
    std::stable_sort(entries.begin(), entries.end(), [](const StudyEntry& a, const StudyEntry& b) {
      return a.value->source().begin < b.value->source().begin;
    });
    return entries;
  }

  Entries options_in(const toml::table& table) const {
    Entries entries = entries_in(table);
    std::set<std::string> seen;
    for (StudyEntry& entry : entries) {
      std::replace(entry.key.begin(), entry.key.end(), '_', '-');
      if (!seen.insert(subject_of(entry.key)).second)
        entry.fail(fmt::format("sets the {} a second time. Keep one", subject_of(entry.key)));
    }
    return entries;
  }

  void check_format() const {
    if (!document_.contains("format"))
      throw InputError(fmt::format("{}, line 1: it names no format. Start it with: format = 1", path_));
    const StudyEntry format{"format", document_.get("format"), path_};
    if (format.number() != kStudyFormat)
      format.fail("must be 1 for this contraflow. A later one needs an upgrade");
  }

  static const toml::table& table_of(const StudyEntry& entry) {
    if (!entry.value->is_table()) entry.fail("must be a table, as in [choices.weather.rain]");
    return *entry.value->as_table();
  }

  void read_list(const StudyEntry& list) {
    if (!list.value->is_array_of_tables()) list.fail("must be written [[scenario]], with two brackets");
    Dimension dimension{"case", {}};
    std::set<std::string> names;
    for (const toml::node& table : *list.value->as_array()) {
      Choice& choice = dimension.choices.emplace_back();
      for (const StudyEntry& entry : options_in(*table.as_table())) {
        if (entry.key != "name") {
          choice.entries.push_back(entry);
        } else if (choice.name = entry.text(); !names.insert(choice.name).second) {
          entry.fail("is that of an earlier scenario. Choose another");
        }
      }
      if (choice.name.empty()) StudyEntry{"this scenario", &table, path_}.fail("has no name. Give it one");
    }
    dimensions_.insert(dimensions_.begin(), std::move(dimension));
  }

  void read_choices(const StudyEntry& all) {
    for (const StudyEntry& group : entries_in(table_of(all))) {
      Dimension dimension{group.key, {}};
      for (const StudyEntry& choice : entries_in(table_of(group)))
        dimension.choices.push_back({choice.key, options_in(table_of(choice))});
      if (dimension.choices.empty()) group.fail("has no choices. Add a table such as [choices.weather.rain]");
      dimensions_.push_back(std::move(dimension));
    }
  }

  /// The last dimension changes fastest.
  StudyScenario scenario_at(std::size_t index, std::size_t stride) const {
    StudyScenario scenario;
    Entries entries = common_;
    std::set<std::string> chosen;
    for (const Dimension& dimension : dimensions_) {
      stride /= dimension.choices.size();
      const Choice& choice = dimension.choices[index / stride % dimension.choices.size()];
      scenario.choices.push_back(choice.name);
      for (const StudyEntry& entry : choice.entries) {
        if (is_road_key(entry.key) || entry.key == "plan")
          entry.fail("holds for the whole study. Move it to the top of the file");
        if (!chosen.insert(subject_of(entry.key)).second)
          entry.fail("is also set by another choice that this one is crossed with. Set it in one group only");
        entries.push_back(entry);
      }
    }
    std::ostringstream settings;
    for (const StudyEntry& entry : entries) {
      apply_entry(entry, scenario.options);
      settings << entry.key << '=' << toml::node_view(entry.value) << '\n';
    }
    scenario.settings = settings.str();
    check(scenario, entries);
    return scenario;
  }

  void check(const StudyScenario& scenario, const Entries& entries) const {
    if (scenario.options.input.empty())
      throw InputError(fmt::format("{}, line 1: it names no roads. Add a line: roads = \"FILE\"", path_));
    try {
      check_options(scenario.options);
    } catch (const InputError& error) {
      // The message names an option, and the last entry of that name is the one that holds.
      const Message& parts = error.message();
      const auto named =
          std::find_if(parts.begin(), parts.end(), [](auto& part) { return !part.option.empty(); });
      const std::string key = named != parts.end() ? named->option : "";
      const auto entry =
          std::find_if(entries.rbegin(), entries.rend(), [&](auto& each) { return each.key == key; });
      throw InputError(say("{}, line {}: in the scenario {}, {}", path_,
                           entry == entries.rend() ? 1 : entry->value->source().begin.line, scenario.name(),
                           parts));
    }
  }

  std::string path_;
  toml::table document_;
  Entries common_;
  std::vector<Dimension> dimensions_;
  StudyFile study_;
};

}  // namespace

std::string StudyScenario::name() const { return fmt::format("{}", fmt::join(choices, " / ")); }

StudyFile read_study(const std::string& path) {
  io::require_file(path);
  return StudyReader(path).read();
}

}  // namespace contraflow::job
