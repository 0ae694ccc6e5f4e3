#include "import/map/problems.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"

namespace contraflow::io {

Problem& mark(Remarks& remarks, const char* kind, Point position, std::string message, std::string warning) {
  if (!message.empty() && message[0] >= 'a' && message[0] <= 'z') message[0] += 'A' - 'a';
  remarks.problems.push_back({kind, std::move(message), {}, position.x, position.y, 0, std::move(warning)});
  return remarks.problems.back();
}

void keep_problems_within(Remarks& remarks, const Box& box) {
  const auto beyond = [&](const Problem& p) { return !box.meets(box_around({p.x, p.y}, p.reach_m)); };
  std::vector<Problem>& problems = remarks.problems;
  problems.erase(std::remove_if(problems.begin(), problems.end(), beyond), problems.end());
}

void warn_of_problems(Remarks& remarks) {
  std::map<std::string_view, std::pair<std::string, Tally>> tallies;
  for (const Problem& problem : remarks.problems) {
    if (problem.warning.empty()) continue;
    tallies.try_emplace(problem.warning, problem.kind, Tally()).first->second.second.add(problem.message);
  }
  for (const auto& [warning, entry] : tallies) {
    const auto& [kind, tally] = entry;
    remarks.warn(kind, fmt::format("{} The problems layer shows {}{}: {}", warning, grouped(tally.count),
                                   tally.count > 1 ? ", such as" : "", tally.first));
  }
}

}  // namespace contraflow::io
