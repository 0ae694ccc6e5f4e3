#include "import/formats/gmns_config.hpp"

#include <fmt/format.h>

#include "contraflow/errors.hpp"
#include "import/tables/csv.hpp"
#include "model/network.hpp"

namespace contraflow::io {

namespace fs = std::filesystem;

namespace {

constexpr double kMetresPerFoot = 0.3048;

std::optional<double> metres_in(const std::string& unit) {
  if (is_one_of(unit, {"km", "kilometer", "kilometers", "kilometre", "kilometres"})) return 1000;
  if (is_one_of(unit, {"mi", "mile", "miles"})) return 1000 * kKmPerMile;
  if (is_one_of(unit, {"ft", "foot", "feet"})) return kMetresPerFoot;
  if (is_one_of(unit, {"m", "meter", "meters", "metre", "metres"})) return 1;
  return std::nullopt;
}

}  // namespace

std::string gmns_table(const fs::path& folder, const char* name) {
  std::error_code error;
  if (!fs::exists(folder / name, error)) {
    for (const fs::directory_entry& entry : fs::directory_iterator(folder.empty() ? "." : folder, error)) {
      if (folded(entry.path().filename().u8string()) == name) return entry.path().u8string();
    }
  }
  return (folder / name).u8string();
}

GmnsConfig read_gmns_config(const fs::path& folder, Remarks& remarks) {
  GmnsConfig config;
  const std::string file = gmns_table(folder, "config.csv");
  if (!fs::exists(fs::u8path(file))) {
    remarks.warn("no_config",
                 fmt::format("{} is missing, so lengths count as metres and speeds as km/h.", file));
    return config;
  }
  CsvTable table(file, {"dataset_name", "long_length", "speed", "crs"});
  if (!table.next())
    throw InputError(fmt::format("{}: it has no row under its header. Add one with the units.", table.path));
  const int length = table.column({"long_length"});
  const std::string unit = folded(table.text(length));
  if (!unit.empty() && !metres_in(unit))
    table.fail(length, "is no known unit. Use meter, kilometer, foot or mile");
  config.metres_per_length = metres_in(unit).value_or(1);
  const bool metric = config.metres_per_length == 1 || config.metres_per_length == 1000;
  config.metres_per_short_length =
      metres_in(folded(table.text(table.column({"short_length"})))).value_or(metric ? 1 : kMetresPerFoot);
  const int speed = table.column({"speed"});
  if (folded(table.text(speed)) == "mph") {
    config.kmh_per_speed = kKmPerMile;
  } else if (!is_one_of(folded(table.text(speed)), {"", "kph", "kmh", "km/h", "kmph"})) {
    table.fail(speed, "is no known unit. Use kph or mph");
  }
  if (const int crs = table.column({"crs"}); !is_blank(table.text(crs))) {
    // A spreadsheet may have made 3735.0 or 3,735 of a bare code.
    const std::optional<double> code = parse_number(table.text(crs));
    config.crs = parse_crs(code ? fmt::format("{}", *code) : table.text(crs));
    if (!config.crs) table.fail(crs, "is no known coordinate reference system. Use a code such as EPSG:4326");
  }
  config.reversed_capacity = table.number_within(table.column({"reversed_capacity"}), 0.01, 1).value_or(1);
  config.setup_min = table.number_within(table.column({"setup_min"}), 0, kMaxMinute).value_or(0);
  const int side = table.column({"drive_on"});
  config.drive_on_left = folded(table.text(side)) == "left";
  if (!is_blank(table.text(side)) && !is_one_of(folded(table.text(side)), {"left", "right"}))
    table.fail(side, "is no side of the road. Use left or right");
  config.from_openstreetmap = contains(table.text(table.column({"credit"})), "OpenStreetMap");
  if (unit.empty() || table.text(speed).empty()) {
    remarks.warn("config_incomplete",
                 fmt::format("{}: it gives no {}. Add that column if this is wrong.", file,
                             unit.empty() && table.text(speed).empty()
                                 ? "long_length or speed, so lengths count as metres and speeds as km/h"
                             : unit.empty() ? "long_length, so lengths count as metres"
                                            : "speed, so speeds count as km/h"));
  }
  if (table.next())
    throw InputError(table.place() +
                     ": it is a second row under the header. Keep only the one with the units.");
  return config;
}

}  // namespace contraflow::io
