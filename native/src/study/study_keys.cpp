#include "study/study_keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <filesystem>
#include <functional>
#include <set>

#include "base/text.hpp"
#include "import/tables/input_file.hpp"
#include "model/options.hpp"
#include "platform/files.hpp"

namespace contraflow::job {
namespace {

// One of these for each kind of value that the table of options has.

void set(const StudyEntry& entry, std::string& value) {
  const bool is_path =
      find_option(entry.key)->is_file() && !(entry.key == "departures" && names_a_curve(entry.text()));
  value = is_path ? entry.path() : entry.text();
}

void set(const StudyEntry& entry, bool& value) {
  if (!entry.value->is_boolean()) entry.fail("must be true or false, without quotes");
  value = entry.value->as_boolean()->get();
}

void set(const StudyEntry& entry, double& value) {
  const bool in_words = find_option(entry.key)->takes_never && entry.value->is_string();
  if (in_words && folded(entry.text()) != "never")
    entry.fail(R"(must be a number without quotes, or "never")");
  value = in_words ? kNever : entry.number();
}

void set(const StudyEntry& entry, int& value) {
  const double number = entry.number();
  if (number != std::floor(number) || number < 0 || number > 2e9)
    entry.fail("must be a whole number, from 0");
  value = static_cast<int>(number);
}

void set(const StudyEntry& entry, std::uint64_t& value) {
  int whole = 0;
  set(entry, whole);
  value = whole;
}

std::vector<double> numbers_in(const StudyEntry& entry, std::size_t count, const char* wanted) {
  const toml::array* const list = entry.value->as_array();
  if (list == nullptr || list->size() != count) entry.fail(wanted);
  std::vector<double> numbers;
  for (const toml::node& item : *list)
    numbers.push_back(StudyEntry{entry.key, &item, entry.study_path}.number());
  return numbers;
}

void set(const StudyEntry& entry, Circle& value) {
  const std::vector<double> given = numbers_in(entry, 3, "must be three numbers: [longitude, latitude, km]");
  value = {given[0], given[1], given[2]};
}

void set(const StudyEntry& entry, Sector& value) {
  const std::vector<double> given = numbers_in(entry, 2, "must be two numbers: [bearing, km]");
  value = {given[0], given[1]};
}

void set(const StudyEntry& entry, Method& value) {
  const std::optional<Method> method = method_named(entry.text());
  if (!method) entry.fail("must be auto, fhfe, sa or none");
  value = *method;
}

void set(const StudyEntry& entry, std::map<std::string, std::string>& value) {
  if (!entry.value->is_table()) entry.fail(R"(must give columns by role, such as { lanes = "N_LANES" })");
  for (const auto& [role, column] : *entry.value->as_table())
    value[std::string(role.str())] = StudyEntry{entry.key, &column, entry.study_path}.text();
}

template <typename Value>
void set(const StudyEntry& entry, std::optional<Value>& value) {
  set(entry, value.emplace());
}

}  // namespace

void StudyEntry::fail(const std::string& problem) const {
  throw InputError(fmt::format("{}, line {}: {} {}.", study_path, value->source().begin.line, key, problem));
}

std::string StudyEntry::text() const {
  if (!value->is_string()) fail("must be text in quotes");
  return value->as_string()->get();
}

double StudyEntry::number() const {
  const std::optional<double> found = value->is_number() ? value->value<double>() : std::nullopt;
  if (!found || !std::isfinite(*found)) fail("must be a number, without quotes");
  return *found;
}

std::string StudyEntry::path() const {
  namespace fs = std::filesystem;
  if (text().empty()) return {};
  std::string whole_path =
      platform::path_from(fs::u8path(study_path).parent_path(), fs::u8path(text())).u8string();
  std::error_code error;
  if (!fs::exists(fs::u8path(io::InputFile(whole_path).file), error))
    fail(fmt::format("names {}, but there is no such file. Paths start from the study's folder", whole_path));
  return whole_path;
}

bool is_road_key(const std::string& key) {
  const Option* const option = find_option(key);
  return key == "roads" || (option != nullptr && option->for_roads);
}

void apply_entry(const StudyEntry& entry, PlanOptions& options) {
  if (entry.key == "roads") {
    options.input = entry.path();
    return;
  }
  // Format 1 has this key, for the directions that plans no longer give.
  if (entry.key == "max-forks") return;
  const Option* const option = find_option(entry.key);
  if (option == nullptr) {
    std::set<std::string> keys{"roads"};
    for (const Option& known : all_options()) keys.insert(known.name);
    entry.fail(fmt::format("is no key that belongs here. The options are: {}", fmt::join(keys, ", ")));
  }
  std::visit([&](auto* value) { set(entry, *value); }, option->slot(options));
  options.stated.insert(entry.key);
  if (option->excludes != nullptr) clear_option(*find_option(option->excludes), options);
}

}  // namespace contraflow::job
