#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/text.hpp"
#include "contraflow/remark.hpp"
#include "report/pages/local_units.hpp"

namespace contraflow::report {

/// Such as "48 min" or "3 h 09 min". Times are rounded up, since too short a time is the dangerous error.
std::string duration_text(double minutes);

/// For the data that asks for one. Else it is empty.
std::string credit_of(const std::string& credit);

// These two take HTML.
std::string table_row(const std::vector<std::string>& cells, std::string_view tag = "td");
std::string bullet_list(const std::vector<std::string>& items);

/// As HTML, worded for someone who reads a page and runs nothing.
std::string worded(const Remark& remark, Units units);

/// Those of one level.
std::vector<std::string> worded(const std::vector<Remark>& remarks, Remark::Level level,
                                Units units = Units::km);

}  // namespace contraflow::report
