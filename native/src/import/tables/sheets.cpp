#include "import/tables/sheets.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <array>
#include <map>
#include <nlohmann/json.hpp>

#include "base/message.hpp"
#include "contraflow/errors.hpp"
#include "import/tables/input_file.hpp"

namespace contraflow::io {
namespace {

constexpr std::size_t kOpeningBytes = 256;

std::string ending_of(const DataPath& data) {
  const std::string ending = extension_of(data.path);
  return ending == ".gz" ? extension_of(data.path.substr(0, data.path.size() - ending.size())) : ending;
}

bool is_workbook(const DataPath& data) {
  return is_one_of(ending_of(data), {".xlsx", ".xlsm", ".xls", ".ods"});
}

/// A list of rows, each a list or an object. GeoJSON starts with a brace.
bool is_json_table(const DataPath& data) {
  if (!is_one_of(ending_of(data), {".json", ".txt", ".csv", ""})) return false;
  std::string opening;
  for (const char c : read_bytes(data.path, kOpeningBytes).value_or("")) {
    if (c > ' ' && c <= '~') opening += c;
  }
  return opening.rfind("[[\"", 0) == 0 || opening.rfind("[{\"", 0) == 0;
}

/// A spreadsheet wraps a long heading or name within its cell.
std::string on_one_line(std::string cell) {
  std::replace_if(
      cell.begin(), cell.end(), [](char c) { return c == '\n' || c == '\r'; }, ' ');
  return cell;
}

std::string text_of_value(const nlohmann::ordered_json& value) {
  return value.is_null() ? "" : value.is_string() ? on_one_line(value.get<std::string>()) : value.dump();
}

/// The header and then the rows, from a list of objects or a list of lists. The US Census Bureau's service
/// sends the latter, with the names first, and sends a column twice if it was asked for twice.
std::vector<Cells> rows_of_json(const std::string& text, const std::string& name) {
  const nlohmann::ordered_json items = parse_json(decoded(text, name));
  if (!items.is_array() || items.empty())
    throw InputError(name +
                     ": it is cut off, or has something that JSON does not allow, such as NaN or a comma "
                     "before a bracket. Fetch it again, or correct it.");
  const bool lists = items.front().is_array();
  std::vector<Cells> rows(1);
  std::map<std::string, std::size_t> positions;
  const auto put = [&](const std::string& column, const nlohmann::ordered_json& value) {
    const auto [entry, is_new] = positions.try_emplace(column, positions.size());
    if (is_new) rows.front().push_back(column);
    rows.back().resize(positions.size());
    rows.back()[entry->second] = text_of_value(value);
  };
  for (std::size_t i = lists ? 1 : 0; i < items.size(); ++i) {
    const nlohmann::ordered_json& item = items[i];
    if (lists ? !item.is_array() || item.size() != items.front().size() : !item.is_object())
      throw InputError(say("{}: its row {} is not like the first. Fetch it again.", name, i + 1));
    rows.emplace_back();
    if (lists) {
      for (std::size_t j = 0; j < item.size(); ++j) put(text_of_value(items.front()[j]), item[j]);
    } else {
      for (const auto& cell : item.items()) put(cell.key(), cell.value());
    }
  }
  return rows;
}

/// While it lives, GDAL's drivers for workbooks guess neither headers nor types.
class PlainCells {
 public:
  PlainCells() { set("DISABLE", "STRING"); }
  ~PlainCells() { set(nullptr, nullptr); }
  PlainCells(const PlainCells&) = delete;
  PlainCells& operator=(const PlainCells&) = delete;

 private:
  static void set(const char* headers, const char* types) {
    for (const std::string driver : {"XLSX", "XLS", "ODS"}) {
      CPLSetThreadLocalConfigOption(("OGR_" + driver + "_HEADERS").c_str(), headers);
      CPLSetThreadLocalConfigOption(("OGR_" + driver + "_FIELD_TYPES").c_str(), types);
    }
  }
};

/// None if every cell is empty. A feature's id is the number of its row.
std::vector<Cells> rows_of_layer(OGRLayer& layer) {
  std::vector<Cells> rows;
  bool filled = false;
  for (const OGRFeatureUniquePtr& feature : layer) {
    do rows.emplace_back();
    while (static_cast<GIntBig>(rows.size()) < feature->GetFID());
    for (int i = 0; i < feature->GetFieldCount(); ++i) {
      rows.back().push_back(on_one_line(feature->GetFieldAsString(i)));
      filled = filled || !rows.back().back().empty();
    }
  }
  if (!filled) rows.clear();
  return rows;
}

std::vector<Sheet> read_workbook(const DataPath& data, const std::string& name) {
  const PlainCells plain;
  const std::array<const char*, 4> drivers{"XLSX", "XLS", "ODS", nullptr};
  CPLErrorReset();
  const GDALDatasetUniquePtr book(
      GDALDataset::Open(data.path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers.data()));
  std::vector<Sheet> sheets;
  for (int i = 0; book && i < book->GetLayerCount(); ++i) {
    OGRLayer& layer = *book->GetLayer(i);
    std::vector<Cells> rows = rows_of_layer(layer);
    if (rows.empty()) continue;
    sheets.push_back({fmt::format("{}, sheet {}", InputFile(name).file, layer.GetName()), layer.GetName(), "",
                      std::move(rows)});
  }
  if (!book || CPLGetLastErrorType() >= CE_Failure)
    throw InputError(
        name + ": it is no workbook that can be read, or is cut off or locked. Save it again, or as CSV.");
  if (sheets.empty()) throw InputError(name + ": it is empty. Check that it is the right file.");
  std::vector<std::string> names;
  for (Sheet& sheet : sheets) {
    if (folded(sheet.name) == folded(data.layer)) return {std::move(sheet)};
    names.push_back(sheet.name);
  }
  if (!data.layer.empty() && !data.layer_is_optional) fail_with_choice_of_sheets(name, names);
  return sheets;
}

}  // namespace

bool is_table_file(const std::string& name) {
  const DataPath data = data_path_of(InputFile(name));
  return is_one_of(ending_of(data), {".csv", ".tsv", ".psv", ".txt"}) || is_workbook(data) ||
         is_json_table(data);
}

std::vector<Sheet> read_sheets(const std::string& name) {
  const DataPath data = data_path_of(InputFile(name));
  if (is_workbook(data)) return read_workbook(data, name);
  std::string text;
  if (data.path == InputFile(name).file) {
    text = read_text(data.path);
  } else if (std::optional<std::string> bytes = read_bytes(data.path)) {
    text = text_in_bytes(std::move(*bytes), name);
  } else {
    throw InputError(name + ": it is damaged or cut off. Download it again.");
  }
  std::vector<Sheet> sheets;
  sheets.push_back(is_json_table(data) ? Sheet{name, "", "", rows_of_json(text, name)}
                                       : Sheet{name, "", std::move(text), {}});
  return sheets;
}

std::unique_ptr<SheetTable> open_table(const std::string& name, const HeaderTest& is_header) {
  std::vector<Sheet> sheets = read_sheets(name);
  if (sheets.size() == 1) return std::make_unique<SheetTable>(std::move(sheets.front()), is_header);
  std::vector<std::string> names;
  std::vector<Sheet*> fitting;
  for (Sheet& sheet : sheets) {
    names.push_back(sheet.name);
    if (SheetTable::has_header(sheet, is_header)) fitting.push_back(&sheet);
  }
  if (fitting.size() != 1) fail_with_choice_of_sheets(name, names);
  return std::make_unique<SheetTable>(std::move(*fitting.front()), is_header);
}

void fail_with_choice_of_sheets(const std::string& name, const std::vector<std::string>& sheets) {
  throw InputError(say("{}: it is not evident which sheet to read. Name one as in {}:{}; the choice is: {}.",
                       name, InputFile(name).file, sheets.front(), fmt::join(sheets, ", ")));
}

}  // namespace contraflow::io
