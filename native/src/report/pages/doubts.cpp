#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "report/pages/markup.hpp"
#include "report/pages/sections.hpp"

namespace contraflow::report {
namespace {

constexpr std::size_t kMostDoubtsPlaced = 4;

/// Finding a problem's street takes a pass over all the roads, so only so many are tried.
constexpr std::size_t kMostProblemsTried = 40;

constexpr double kOnStreetM = 50;
constexpr const char* kElsewhere = "and elsewhere";

/// Just past the bracket that closes the one at `start`.
std::size_t end_of_brackets(const std::string& text, std::size_t start) {
  std::size_t end = start + 1;
  for (int depth = 1; depth > 0 && end < text.size(); ++end)
    depth += text[end] == '(' ? 1 : text[end] == ')' ? -1 : 0;
  return end;
}

/// Layers are for a GIS.
std::string without_pointers(std::string text) {
  text = text.substr(0, text.find(" The problems layer shows"));
  for (const char* pointer :
       {" See the problems layer.", "; see the problems layer", " Check those in the bottlenecks layer."})
    text = replaced(text, pointer, "");
  return text;
}

/// Empty if no road has a name.
std::string street_near(const SavedPlan& plan, io::Point point) {
  const SavedPlan::Road* nearest = nullptr;
  double least = kNoMinute;
  for (const SavedPlan::Road& road : plan.roads) {
    const double metres = road.name.empty() ? kNoMinute : io::foot_on(road.line, point).offset;
    if (metres >= least) continue;
    least = metres;
    nearest = &road;
  }
  if (nearest == nullptr) return {};
  const bool apart = plan.projection.plane && least > kOnStreetM;
  return (apart ? length_text(least, plan.units) + " from " : "") + plan.html(nearest->name);
}

std::string places_of(const SavedPlan& plan, const std::string& kind) {
  std::vector<std::string> places;
  std::size_t tried = 0;
  for (const SavedPlan::Problem& problem : plan.problems) {
    if (problem.kind != kind) continue;
    const std::string place = ++tried > kMostProblemsTried ? kElsewhere : street_near(plan, problem.position);
    if (place.empty()) return {};
    if (std::count(places.begin(), places.end(), place) > 0) continue;
    places.push_back(places.size() == kMostDoubtsPlaced ? kElsewhere : place);
    if (places.back() == kElsewhere) break;
  }
  return places.empty() ? "" : fmt::format(" Where: {}.", fmt::join(places, "; "));
}

}  // namespace

std::string without_ids(std::string html, const SavedPlan& plan) {
  for (std::size_t start = 0; (start = html.find(" (such as ", start)) != std::string::npos;)
    html.erase(start, end_of_brackets(html, start + 1) - start);
  for (const char* word : {"Road ", "road "}) {
    for (std::size_t start = 0; (start = html.find(word, start)) != std::string::npos; ++start) {
      const std::size_t gap = html.find(' ', html.find(' ', start) + 1);
      if (gap == std::string::npos || html.compare(gap, 2, " (") != 0) continue;
      const std::size_t end = end_of_brackets(html, gap + 1);
      const std::string name = html.substr(gap + 2, end - gap - 3);
      // Within a sentence, it may instead be part of a name such as "County Road 12 (north)".
      const bool leads = start == 0 || (start >= 2 && html.compare(start - 2, 2, ": ") == 0);
      const auto has_name = [&](const SavedPlan::Road& road) { return escaped(road.name) == name; };
      if (leads || std::any_of(plan.roads.begin(), plan.roads.end(), has_name))
        html.replace(start, end - start, name);
    }
  }
  return html;
}

std::vector<std::string> doubts_of(const SavedPlan& plan) {
  const std::vector<Remark>& remarks = plan.summary.remarks;
  std::vector<std::string> doubts;
  for (const Remark& remark : remarks) {
    if (remark.level != Remark::Level::warning) continue;
    const std::string text = worded(remark, plan.units);
    const auto is_alike = [&](const Remark& other) {
      return other.level == remark.level && other.code == remark.code;
    };
    // Where two warnings share a code, nothing tells whose places are whose.
    const bool placed =
        contains(text, "s layer") && std::count_if(remarks.begin(), remarks.end(), is_alike) == 1;
    doubts.push_back(without_ids(without_pointers(text), plan) +
                     (placed ? places_of(plan, remark.code) : ""));
  }
  return doubts;
}

}  // namespace contraflow::report
