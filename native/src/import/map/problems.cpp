#include "import/map/problems.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"

namespace contraflow::io {

Problem& mark(Remarks& remarks, const char* kind, Point position, Message message, Message warning) {
  if (!message.empty() && message.front().option.empty()) {
    char& first = message.front().text[0];
    if (first >= 'a' && first <= 'z') first += 'A' - 'a';
  }
  remarks.problems.push_back(
      {kind, std::move(message), {}, position.x, position.y, 0, std::move(warning), remarks.about});
  return remarks.problems.back();
}

void keep_problems_within(Remarks& remarks, const Box& box) {
  const auto beyond = [&](const Problem& p) { return !box.meets(box_around({p.x, p.y}, p.reach_m)); };
  std::vector<Problem>& problems = remarks.problems;
  problems.erase(std::remove_if(problems.begin(), problems.end(), beyond), problems.end());
}

void warn_of_problems(Remarks& remarks) {
  std::map<std::string, std::vector<const Problem*>> by_warning;
  for (const Problem& problem : remarks.problems) {
    if (!problem.warning.empty()) by_warning[for_command_line(problem.warning)].push_back(&problem);
  }
  for (const auto& [words, alike] : by_warning) {
    const Problem& first = *alike.front();
    const About input(remarks, first.about.c_str());
    remarks.warn(first.kind,
                 first.warning + as_pointer(say(" The problems layer shows {}{}: {}", grouped(alike.size()),
                                                alike.size() > 1 ? ", such as" : "", first.message)));
  }
}

}  // namespace contraflow::io
