#include "store/plan_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <nlohmann/json.hpp>

#include "base/digest.hpp"
#include "base/remarks.hpp"
#include "base/text.hpp"
#include "model/options.hpp"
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

/// A number counts by its value, so that it does not matter whether a GIS stores 2 or 2.0.
std::string fingerprint_text(const OGRFeature& feature, int field) {
  if (field < 0 || !feature.IsFieldSetAndNotNull(field)) return "-";
  if (feature.GetFieldDefnRef(field)->GetType() == OFTString) return feature.GetFieldAsString(field);
  const double value = feature.GetFieldAsDouble(field);
  std::uint64_t bits = 0;
  if (value != 0) std::memcpy(&bits, &value, sizeof bits);
  return fmt::format_int(bits).str();
}

constexpr double kMostPosts = 1e9;

}  // namespace

std::string fingerprint_of(GDALDataset& file, int format, const Monitor& monitor) {
  std::vector<std::uint64_t> rows;
  for (const schema::Layer* ours : schema::kFingerprintedLayers) {
    OGRLayer* const layer = file.GetLayerByName(ours->layer_name());
    std::vector<const char*> columns;
    for (const schema::Column& column : *ours) {
      if (column.is(schema::kFingerprinted) && column.since <= format) columns.push_back(column.name);
    }
    if (layer == nullptr || columns.empty()) continue;
    const OnlyColumns only(*layer, columns);
    std::vector<int> fields;
    fields.reserve(columns.size());
    for (const char* column : columns) fields.push_back(layer->GetLayerDefn()->GetFieldIndex(column));
    for (const auto& feature : *layer) {
      monitor.check();
      Digest row;
      row.add(ours->layer_name());
      for (const int field : fields) row.add(fingerprint_text(*feature, field) + "\n");
      rows.push_back(row.value);
    }
  }
  // The rows' digests are sorted, not summed, since opposite edits of two rows could cancel in a sum.
  std::sort(rows.begin(), rows.end());
  Digest whole;
  for (const std::uint64_t row : rows) whole.add(fmt::format("{:016x}", row));
  return fmt::format("{:016x}", whole.value);
}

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
  // The table `remarks` adds codes to the summary's own warnings and notes. Anyone can edit it, so it is
  // used only if it still agrees with them.
  Summary listed;
  Remarks{remarks(), {}}.add_to(listed);
  if (listed.warnings == whole.warnings && listed.notes == whole.notes)
    whole.remarks = std::move(listed.remarks);
  return whole;
}

bool PlanReader::matches_fingerprint(const Monitor& monitor) const {
  return setting("fingerprint") == fingerprint_of(*GDALDataset::FromHandle(file_.handle()), format_, monitor);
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
                   message_from(rows.text(kRemarks.parts)), rows.text(kRemarks.about)});
  }
  return all;
}

void store_options(const RunOptions& options, Settings& settings) {
  const auto keep = [&](const char* key, std::optional<double> value) {
    if (value) settings[key] = *value == kNever ? "never" : fmt::format("{}", *value);
  };
  settings["program"] = options.program;
  settings["method"] = options.edited ? "edited" : name_of(options.method);
  if (!options.title.empty()) settings["title"] = options.title;
  if (!options.units.empty()) settings["units"] = options.units;
  keep("people_per_vehicle", options.people_per_vehicle);
  settings["seed"] = std::to_string(options.seed);
  keep("step_s", options.step_s);
  keep("clear_percent", options.clear_percent);
  keep("degree_percent", options.degree_percent);
  keep("max_km", options.max_km);
  keep("max_corridors", options.max_corridors);
  keep("max_officers", options.max_officers);
  keep("max_barriers", options.max_barriers);
  if (options.no_simulation) {
    settings["no_simulation"] = "1";
  } else if (!options.step_s) {
    keep("follow_percent", options.follow_percent);
    keep("informed_percent", options.informed_percent);
    keep("patience_min", options.patience_min);
  }
}

RunOptions options_in(const PlanReader& file) {
  RunOptions options;
  options.program = file.setting("program");
  options.edited = file.setting("method") == "edited";
  options.title = file.setting("title");
  options.units = file.setting("units");
  options.people_per_vehicle = parse_number(file.setting("people_per_vehicle"));
  if (const std::string seed(trimmed(file.setting("seed"))); !seed.empty()) {
    const auto [end, error] = std::from_chars(seed.data(), seed.data() + seed.size(), options.seed);
    if (error != std::errc() || end != seed.data() + seed.size())
      file.refuse_setting("seed", "a whole number");
  }
  options.step_s = parse_number(file.setting("step_s"));
  options.clear_percent = file.amount_in_setting("clear_percent", 100);
  options.max_km = file.amount_in_setting("max_km", kMostPosts);
  for (const auto& [key, limit] : {std::pair{"max_corridors", &options.max_corridors},
                                   {"max_officers", &options.max_officers},
                                   {"max_barriers", &options.max_barriers}}) {
    if (const std::optional<double> most = file.amount_in_setting(key, kMostPosts))
      *limit = static_cast<int>(*most);
  }
  options.follow_percent = file.amount_in_setting("follow_percent", 100).value_or(options.follow_percent);
  options.informed_percent =
      file.amount_in_setting("informed_percent", 100).value_or(options.informed_percent);
  options.patience_min =
      folded(file.setting("patience_min")) == "never"
          ? kNever
          : file.amount_in_setting("patience_min", kMaxMinute).value_or(options.patience_min);
  options.no_simulation = file.amount_in_setting("no_simulation", 1).value_or(0) > 0;
  return options;
}

}  // namespace contraflow::io
