// Workbooks and JSON tables are turned into CSV text, so that one reader finds every header and number.
#pragma once

#include <memory>
#include <vector>

#include "import/tables/csv.hpp"

namespace contraflow::io {

/// Whether it is a CSV file, a workbook or a JSON table, zipped or not.
bool is_table_file(const std::string& name);

/// The sheet that FILE:SHEET names, or else all that are not empty. There is at least one.
std::vector<Sheet> read_sheets(const std::string& name);

/// The only sheet, or the only one that has such a header.
std::unique_ptr<CsvTable> open_table(const std::string& name, const HeaderTest& is_header);

/// Throws the InputError that asks for one of these sheets.
[[noreturn]] void fail_with_choice_of_sheets(const std::string& name, const std::vector<std::string>& sheets);

}  // namespace contraflow::io
