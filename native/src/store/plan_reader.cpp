#include "store/plan_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/remarks.hpp"
#include "base/text.hpp"
#include "store/fingerprint.hpp"
#include "store/summary_json.hpp"

namespace contraflow::io {
namespace {

using schema::kSettings;

/// Empty if the file has none.
Settings settings_in(const VectorFile& file) {
  Settings settings;
  if (OGRLayer* const layer = file.layer_named(kSettings.layer_name())) {
    for (PlanRows rows(file, *layer, kSettings, kFormatVersion); rows.next();)
      settings[rows.text(kSettings.key)] = rows.text(kSettings.value);
  }
  return settings;
}

[[noreturn]] void refuse_for_lack_of(const std::string& what, const std::string& path) {
  throw InputError(fmt::format(
      "{}: it is no plan, as it has no {}. Give a file that `contraflow plan` wrote.", path, what));
}

}  // namespace

PlanRows::PlanRows(const VectorFile& file, OGRLayer& stored, const schema::Layer& layer, int format)
    : LayerTable(file, stored), schema_(layer), format_(format) {
  for (const schema::Column& ours : layer) found_.push_back(ours.since <= format ? column({ours.name}) : -1);
}

void PlanRows::require(std::initializer_list<schema::Column> needed) const {
  for (const schema::Column& which : needed) {
    if (!has(which)) required_column({which.name});
  }
}

double PlanRows::required_amount(const schema::Column& which) const {
  return required_number(has(which) ? at(which) : required_column({which.name}), 0, kAnyAmount);
}

std::vector<int> PlanRows::other_columns() const {
  std::vector<int> others;
  for (int i = 0; i < static_cast<int>(columns.size()); ++i) {
    const auto is_it = [&](const schema::Column& ours) {
      return ours.since <= format_ && folded(columns[i]) == ours.name;
    };
    if (std::none_of(schema_.begin(), schema_.end(), is_it)) others.push_back(i);
  }
  return others;
}

bool is_saved_network(const VectorFile& file) { return settings_in(file).count("format_version") > 0; }

PlanReader::PlanReader(const VectorFile& file) : file_(file), settings_(settings_in(file)) {
  if (!has(kSettings)) refuse_for_lack_of(fmt::format("layer {}", kSettings.layer_name()), path());
  const std::optional<double> format = parse_number(setting("format_version"));
  if (!format || !(*format >= 1)) refuse_for_lack_of("format version", path());
  if (*format > kFormatVersion) {
    throw InputError(
        fmt::format("{}: a newer contraflow wrote it. It has format version {:g}, but this one reads only up "
                    "to {}. Upgrade it.",
                    path(), *format, kFormatVersion));
  }
  format_ = static_cast<int>(*format);
  upgrade(settings_, format_);
}

bool PlanReader::has_namesake_of(const schema::Layer& layer) const {
  return file_.layer_named(layer.layer_name()) != nullptr;
}

PlanRows PlanReader::rows_of(const schema::Layer& layer) const {
  OGRLayer* const stored = file_.layer_named(layer.layer_name());
  if (stored == nullptr)
    throw InputError(
        fmt::format("{}: its layer {} is missing. Write the file again.", path(), layer.layer_name()));
  return {file_, *stored, layer, format_};
}

Summary PlanReader::summary() const {
  if (!has(schema::kCorridors))
    refuse_for_lack_of(fmt::format("layer {}", schema::kCorridors.layer_name()), path());
  Summary whole;
  try {
    whole = summary_from(setting("summary"));
  } catch (const nlohmann::json::exception&) {
    throw InputError(
        fmt::format("{}: the summary in its settings is damaged. Run `contraflow evaluate` on it.", path()));
  }
  // No warning may get lost with the table, which the first release did not write and anyone can edit.
  Summary listed;
  Remarks{remarks(), {}}.add_to(listed);
  if (listed.warnings == whole.warnings && listed.notes == whole.notes)
    whole.remarks = std::move(listed.remarks);
  return whole;
}

bool PlanReader::matches_fingerprint(const Monitor& monitor) const {
  const auto layer_named = [&](const char* name) { return file_.layer_named(name); };
  return setting("fingerprint") == fingerprint_of(layer_named, monitor, format_);
}

std::string PlanReader::setting(const char* key) const {
  const auto found = settings_.find(key);
  return found != settings_.end() ? found->second : "";
}

std::optional<double> PlanReader::amount_in_setting(const char* key, double most) const {
  if (is_blank(setting(key))) return std::nullopt;
  const std::optional<double> amount = parse_number(setting(key));
  if (!amount || *amount < 0 || *amount > most) refuse_setting(key, "a number from 0 to " + grouped(most));
  return amount;
}

void PlanReader::refuse_setting(const char* key, std::string_view wanted) const {
  throw InputError(fmt::format("{}: its setting {} is \"{}\", but must be {}. Correct it.", path(), key,
                               setting(key), wanted));
}

std::vector<Remark> PlanReader::remarks() const {
  using schema::kRemarks;
  std::vector<Remark> all;
  if (!has(kRemarks)) return all;
  for (PlanRows rows = rows_of(kRemarks); rows.next();) {
    all.push_back({level_named(rows.text(kRemarks.level)), rows.text(kRemarks.code),
                   message_from(rows.text(kRemarks.parts))});
  }
  return all;
}

}  // namespace contraflow::io
