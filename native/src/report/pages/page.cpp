#include "report/pages/page.hpp"

#include <fmt/format.h>

#include "report/pages/markup.hpp"
#include "report/pages/sections.hpp"

namespace contraflow::report {
namespace {

constexpr const char* kPageStyle =
#include "report/pages/page.css.inc"
    ;

struct Part {
  const char* id;
  const char* label;
  std::string html;
};

}  // namespace

// Buttons choose the part that is shown and printed, by the style sheet alone.
std::string page_of(const SavedPlan& plan) {
  const BaseMap base(plan);
  const std::array<Part, 4> parts{{{"council", "For the council", council_part(plan, base)},
                                   {"police", "For the police", police_part(plan, base)},
                                   {"residents", "For residents", residents_part(plan, base)},
                                   {"planner", "Planner’s notes", planners_notes(plan)}}};
  constexpr const char* kButton =
      "<input type=\"radio\" name=\"part\" id=\"only-{0}\"{2}><label for=\"only-{0}\">{1}</label>\n";
  std::string buttons = fmt::format(kButton, "all", "All but the notes", " checked");
  std::string articles;
  for (const Part& part : parts) {
    if (part.html.empty()) continue;
    buttons += fmt::format(kButton, part.id, part.label, "");
    articles +=
        fmt::format("<article id=\"{}\">\n<p class=\"running\">{} · {}</p>\n{}{}</article>\n", part.id,
                    &part == &parts.front() ? part.label : escaped(plan.title), plan.date, part.html,
                    part.id == std::string_view("residents")
                        ? ""
                        : footer_of(plan.setting("program"), plan.setting("credit")));
  }
  return document_of(plan.title, buttons + articles);
}

std::string running_head(const SavedPlan& plan, const std::string& sheet) {
  return fmt::format("<p class=\"running\">{} · {} · {}</p>\n", escaped(plan.title), plan.date, sheet);
}

std::string footer_of(const std::string& program, const std::string& credit) {
  return fmt::format("<footer>Planned with {}.{}</footer>\n", escaped(program), credit_of(credit));
}

std::string document_of(const std::string& title, const std::string& body) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{}</title>
<style>{}</style>
</head>
<body>
{}</body>
</html>
)",
                     escaped(title), kPageStyle, body);
}

}  // namespace contraflow::report
