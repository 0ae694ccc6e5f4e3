#include <cpl_vsi.h>
#include <fmt/chrono.h>
#include <fmt/format.h>

#include <ctime>

#include "report/pages/pages.hpp"
#include "report/pages/parts.hpp"

namespace contraflow::report {
namespace {

constexpr const char* kPageStyle =
#include "report/pages/page.css.inc"
    ;

std::string date_today() {
  const std::time_t now = std::time(nullptr);
  std::tm today{};
  VSILocalTime(&now, &today);
  return fmt::format("{} {:%B %Y}", today.tm_mday, today);
}

/// Puts a no-break space into each road number, such as "I 8", so that it stays on one line.
void keep_road_numbers_whole(Fields& value) {
  if (value.is_structured()) {
    for (Fields& inner : value) keep_road_numbers_whole(inner);
  }
  if (!value.is_string()) return;
  auto& text = value.get_ref<std::string&>();
  for (std::size_t at = 1; (at = text.find(' ', at)) != std::string::npos; ++at) {
    if (text[at - 1] >= 'A' && text[at - 1] <= 'Z' && text[at + 1] >= '0' && text[at + 1] <= '9')
      text.replace(at, 1, "\u00a0");
  }
}

}  // namespace

std::string whole_page(const char* name, Fields fields) {
  keep_road_numbers_whole(fields);
  fields["style"] = kPageStyle;
  return io::fill_template(name, fields);
}

std::string report_page(const io::SavedPlan& saved) {
  const PrintedPlan plan(saved);
  const BaseMap base(plan.map, overlay_of(plan), plan.units);
  return whole_page("report", {{"title", plan.title},
                               {"date", date_today()},
                               {"program", saved.options.program},
                               {"credit", saved.setting("credit")},
                               {"council", council_fields(plan, base)},
                               {"police", police_fields(plan, base)},
                               {"residents", residents_fields(plan, base)},
                               {"planner", planner_fields(plan)}});
}

}  // namespace contraflow::report
