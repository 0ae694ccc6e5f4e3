#include "import/tables/sheets.hpp"

#include <cpl_json.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <array>
#include <map>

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

/// Line ends become spaces, so that a row's line has the row's number.
void add_cell(std::string& text, std::string cell) {
  std::replace_if(
      cell.begin(), cell.end(), [](char c) { return c == '\n' || c == '\r'; }, ' ');
  text += cell.empty() ? "," : '"' + replaced(std::move(cell), "\"", "\"\"") + "\",";
}

void end_row(std::string& text) {
  if (!text.empty() && text.back() == ',') text.pop_back();
  text += '\n';
}

std::string text_of_value(const CPLJSONObject& value) {
  using Type = CPLJSONObject::Type;
  if (!value.IsValid() || value.GetType() == Type::Null) return {};
  return value.GetType() == Type::String ? value.ToString()
                                         : value.Format(CPLJSONObject::PrettyFormat::Plain);
}

using NamedCells = std::vector<std::pair<std::string, std::string>>;

/// The US Census Bureau's service sends the names as the first row.
std::vector<NamedCells> rows_of_json(const std::string& json, const std::string& name) {
  CPLJSONDocument document;
  if (!document.LoadMemory(json))
    throw InputError(name + ": it is damaged or cut off, and is not whole JSON. Fetch it again.");
  const CPLJSONArray items = document.GetRoot().ToArray();
  const CPLJSONArray names = items[0].ToArray();
  std::vector<NamedCells> rows;
  for (int i = names.IsValid() ? 1 : 0; i < items.Size(); ++i) {
    const CPLJSONArray cells = items[i].ToArray();
    if (names.IsValid() ? !cells.IsValid() || cells.Size() != names.Size()
                        : items[i].GetType() != CPLJSONObject::Type::Object)
      throw InputError(fmt::format("{}: its row {} is not like the first. Fetch it again.", name, i + 1));
    NamedCells& row = rows.emplace_back();
    if (names.IsValid()) {
      for (int j = 0; j < cells.Size(); ++j)
        row.emplace_back(text_of_value(names[j]), text_of_value(cells[j]));
    } else {
      for (const CPLJSONObject& cell : items[i].GetChildren())
        row.emplace_back(cell.GetName(), text_of_value(cell));
    }
  }
  return rows;
}

std::string json_as_csv(const std::string& json, const std::string& name) {
  const std::vector<NamedCells> rows = rows_of_json(json, name);
  // A column that was asked for twice is sent twice.
  std::map<std::string, std::size_t> positions;
  std::string text;
  for (const NamedCells& row : rows) {
    for (const auto& cell : row) {
      if (positions.emplace(cell.first, positions.size()).second) add_cell(text, cell.first);
    }
  }
  end_row(text);
  for (const NamedCells& row : rows) {
    std::vector<std::string> cells(positions.size());
    for (const auto& [column, value] : row) cells[positions.at(column)] = value;
    for (std::string& cell : cells) add_cell(text, std::move(cell));
    end_row(text);
  }
  return text;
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

std::string layer_as_csv(OGRLayer& layer) {
  std::string text;
  GIntBig line = 1;
  for (const OGRFeatureUniquePtr& row : layer) {
    for (; line < row->GetFID(); ++line) text += '\n';
    for (int i = 0; i < row->GetFieldCount(); ++i) add_cell(text, as_utf8(row->GetFieldAsString(i)));
    end_row(text);
    ++line;
  }
  return text;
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
    std::string text = layer_as_csv(layer);
    if (text.find('"') == std::string::npos) continue;
    sheets.push_back({fmt::format("{}, sheet {}", InputFile(name).file, layer.GetName()), layer.GetName(),
                      std::move(text)});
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
    text = decoded(std::move(*bytes), name);
  } else {
    throw InputError(name + ": it is damaged or cut off. Download it again.");
  }
  std::vector<Sheet> sheets;
  sheets.push_back({name, "", is_json_table(data) ? json_as_csv(text, name) : std::move(text)});
  return sheets;
}

std::unique_ptr<CsvTable> open_table(const std::string& name, const HeaderTest& is_header) {
  std::vector<Sheet> sheets = read_sheets(name);
  if (sheets.size() == 1) return std::make_unique<CsvTable>(std::move(sheets.front()), is_header);
  std::vector<std::string> names;
  std::vector<Sheet*> fitting;
  for (Sheet& sheet : sheets) {
    names.push_back(sheet.name);
    if (CsvTable::has_header(sheet, is_header)) fitting.push_back(&sheet);
  }
  if (fitting.size() != 1) fail_with_choice_of_sheets(name, names);
  return std::make_unique<CsvTable>(std::move(*fitting.front()), is_header);
}

void fail_with_choice_of_sheets(const std::string& name, const std::vector<std::string>& sheets) {
  throw InputError(
      fmt::format("{}: it is not evident which sheet to read. Name one as in {}:{}; the choice is: {}.", name,
                  InputFile(name).file, sheets.front(), fmt::join(sheets, ", ")));
}

}  // namespace contraflow::io
