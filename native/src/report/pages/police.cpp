#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "model/junctions.hpp"
#include "report/answer.hpp"
#include "report/pages/markup.hpp"
#include "report/pages/sections.hpp"
#include "report/pages/stretches.hpp"
#include "store/styles/legend.hpp"

namespace contraflow::report {
namespace {

/// The map of a corridor's end shows this far around it.
constexpr double kAroundEndM = 130;
constexpr double kEndMapWidth = 440;
constexpr double kEndMapHeight = 260;
constexpr double kMostCorridorMapHeight = 400;

constexpr std::size_t kMostStreamsListed = 3;

using Post = SavedPlan::ControlPoint;
using Signpost = SavedPlan::Signpost;

using Barriers = std::vector<const SavedPlan::Barrier*>;

const char* step_of(const SavedPlan::Barrier& barrier) {
  return barrier.in_advance ? "Close the roads that lead only to it"
         : barrier.oncoming ? "Stop oncoming traffic"
                            : "Stop the turns into it from the side";
}

/// A barrier that is closed further back names those places. The sheet has a number for each.
std::string by_numbers(const std::string& diversion, const Barriers& barriers) {
  constexpr std::string_view kLead = "Closed further back: ";
  if (diversion.rfind(kLead, 0) != 0) return diversion;
  std::vector<std::string> places = split(diversion.substr(kLead.size()), ';');
  for (std::string& place : places) {
    const auto is_it = [wanted = io::capitalised(place)](const auto* barrier) {
      return barrier->place == wanted;
    };
    if (std::count_if(barriers.begin(), barriers.end(), is_it) == 1)
      place =
          fmt::format("B{}", std::find_if(barriers.begin(), barriers.end(), is_it) - barriers.begin() + 1);
  }
  return fmt::format("{}{}", kLead, fmt::join(places, "; "));
}

std::string duty_table(const std::vector<std::string>& titles, const std::string& rows) {
  return rows.empty()
             ? ""
             : "<table class=\"duties\"><thead>" + table_row(titles, "th") + "</thead>" + rows + "</table>\n";
}

class PoliceSheets {
 public:
  PoliceSheets(const SavedPlan& plan, const BaseMap& base)
      : plan_(plan), base_(base), names_(plan.network), intersections_(intersections_of(plan.network)) {
    for (const SavedPlan::Road& road : plan.roads) {
      if (road.corridor == 0) continue;
      for (const std::string* node : {&road.from_node, &road.to_node})
        passed_[road.corridor].insert(intersection_of(*node));
    }
    for (const auto& [number, passed] : passed_) on_corridors_.insert(passed.begin(), passed.end());
  }

  std::string write() const {
    const std::string needs = needs_of(plan_);
    if (needs.empty())
      return "<h1>For the police</h1>\n<p>This plan needs no posts, barriers or signs.</p>\n";
    std::string html = fmt::format(
        "<h1>For the police</h1>\n<p>{}. Minutes count from the order to leave. Walk each place before you "
        "rely on its sheet, since road data misses driveways and is not always up to date.</p>\n",
        needs);
    const std::string ranked = measures_table(plan_, SIZE_MAX);
    html += fmt::format("<p>{}</p>\n", setup_of(plan_)) + ranked + map_figure(plan_, base_, Audience::police);
    std::string rows;
    for (const SavedPlan::Corridor& corridor : plan_.corridors)
      rows += table_row({grouped(static_cast<double>(corridor.number)),
                         plan_.html(io::capitalised(corridor.name)),
                         length_text(corridor.length_m, plan_.units), worth_of(corridor)});
    if (ranked.empty()) html += duty_table({"", "Corridor", "Length", "In the best case"}, rows);
    html += diversions();
    for (const SavedPlan::Corridor& corridor : plan_.corridors) html += sheet_of(corridor);
    return html + elsewhere();
  }

 private:
  NodeId intersection_of(const std::string& node) const {
    const auto found = plan_.nodes.find(node);
    return found != plan_.nodes.end() ? intersections_[found->second.id] : NodeId(intersections_.size());
  }

  std::string diversions() const {
    std::string rows;
    int number = 0;
    for (const SavedPlan::Barrier& barrier : plan_.barriers.value()) {
      if (barrier.corridor == 0)
        rows += table_row(
            {fmt::format("D{}", ++number), plan_.html(barrier.place), plan_.html(barrier.diversion)});
    }
    return rows.empty()
               ? ""
               : "<h2>Diversions</h2>\n" + duty_table({"", "Close to all traffic", "Diversion"}, rows);
  }

  std::string worth_of(const SavedPlan::Corridor& corridor) const {
    const std::vector<NamedMeasure>& all = plan_.summary.measures;
    const auto own = std::find_if(all.begin(), all.end(),
                                  [&](const NamedMeasure& each) { return each.corridor == corridor.number; });
    if (plan_.summary.simulated && own != all.end())
      return fmt::format("It is measure {} of {}.{}", own - all.begin() + 1, all.size(),
                         own->saves_min > 0.05 ? " It saves " + duration_text(*own->saves_min) + "." : "");
    if (!corridor.lost_min) return "<strong>Without it, people are stranded.</strong>";
    if (*corridor.lost_min < 0.05) return "Leaving out this one alone costs no time.";
    return fmt::format("Without it, add {}.", duration_text(*corridor.lost_min));
  }

  /// In the order in which they are set up.
  Barriers barriers_of(const SavedPlan::Corridor& corridor) const {
    Barriers own;
    for (const SavedPlan::Barrier& barrier : plan_.barriers.value()) {
      if (barrier.corridor == corridor.number) own.push_back(&barrier);
    }
    std::stable_sort(own.begin(), own.end(), [](const auto* a, const auto* b) {
      return std::pair(a->in_advance, a->oncoming) > std::pair(b->in_advance, b->oncoming);
    });
    return own;
  }

  static std::string order_of(const Barriers& barriers) {
    std::vector<std::string> steps{"Staff the posts."};
    for (auto first = barriers.begin(); first != barriers.end();) {
      const std::string_view step = step_of(**first);
      const auto last =
          std::find_if(first, barriers.end(), [&](const auto* other) { return step_of(*other) != step; });
      steps.push_back(fmt::format("{}: B{}{}.", step, first - barriers.begin() + 1,
                                  last - first > 1 ? fmt::format(" to B{}", last - barriers.begin()) : ""));
      first = last;
    }
    steps.emplace_back(
        "Drive its closed lanes the old way, behind the last vehicle, and confirm that they are empty.");
    steps.emplace_back(
        "Put up the signs. Open it at its far end first, and at its start last, behind a lead car.");
    return fmt::format("<ol>\n<li>{}</li>\n</ol>\n", fmt::join(steps, "</li>\n<li>"));
  }

  std::string drawn(Canvas canvas, const std::vector<const Post*>& posts, const Barriers& barriers,
                    const std::vector<Signpost>& signs) const {
    base_.draw_water(canvas);
    base_.draw_roads(canvas);
    base_.draw_plan(canvas, 7);
    canvas.add_scale(plan_.units);
    const auto mark = [&](io::Point point, const char* colour) {
      if (!canvas.shows({point, point})) return;
      canvas.add(dot_at(canvas.on_page(point), colour));
      canvas.keep_clear(point, 4);
    };
    for (const SavedPlan::Barrier* barrier : barriers) mark(barrier->position, io::kBarrierColour);
    for (const Signpost& sign : signs) mark(sign.position, io::kRouteColour);
    for (const Post* post : posts) mark(post->position, io::kInk);
    for (const Post* post : posts) canvas.add_badge(post->position, "P" + grouped(post->rank), "post", true);
    for (std::size_t i = 0; i < barriers.size(); ++i)
      canvas.add_badge(barriers[i]->position, fmt::format("B{}", i + 1), "barrier", true);
    for (const Signpost& sign : signs)
      canvas.add_badge(sign.position, fmt::format("S{}", sign.number), "sign", true);
    base_.draw_names(canvas, 11, 14);
    return canvas.svg("Map of posts and barriers");
  }

  std::string corridor_map(const SavedPlan::Corridor& corridor, const std::vector<const Post*>& posts,
                           const Barriers& barriers) const {
    io::Box box;
    for (const io::Polyline& line : corridor.lines) {
      for (const io::Point point : line) box.add(point);
    }
    for (const SavedPlan::Barrier* barrier : barriers) box.add(barrier->position);
    const Canvas canvas(box.grown(kAroundEndM), 2 * kEndMapWidth, kEndMapHeight, kMostCorridorMapHeight);
    return fmt::format("<figure class=\"map\">{}<figcaption><div>{}{}{}{}</div></figcaption></figure>\n",
                       drawn(canvas, posts, barriers, {}), badge_key("post", "P", "Post"),
                       badge_key("barrier", "B", "Barrier"),
                       plan_.signs.empty() ? "" : badge_key("sign", "S", "Sign, on the street maps"),
                       plan_keys(plan_, canvas.view()));
  }

  std::string end_map(const Post& end, const Barriers& barriers) const {
    std::vector<const Post*> posts;
    posts.reserve(plan_.control_points.size());
    for (const Post& post : plan_.control_points) posts.push_back(&post);
    const Canvas canvas(io::box_around(end.position, kAroundEndM), kEndMapWidth, kEndMapHeight,
                        kEndMapHeight);
    return fmt::format("<figure class=\"map\">{}<figcaption><b>P{}: {}.</b> {}</figcaption></figure>\n",
                       drawn(canvas, posts, barriers, plan_.signs), grouped(end.rank), plan_.html(end.reason),
                       plan_.html(io::capitalised(end.place)));
  }

  std::string row_of(const Post& post) const {
    std::vector<std::string> streams;
    std::istringstream text(post.streams);
    for (std::string line; std::getline(text, line);) streams.push_back(plan_.html(line));
    const std::size_t unlisted = streams.size() - std::min(streams.size(), kMostStreamsListed);
    streams.resize(streams.size() - unlisted);
    if (unlisted > 0) streams.push_back("<small>and " + counted(unlisted, "lighter stream") + "</small>");
    std::vector<const char*> tasks;
    if (post.is_at_an_end()) tasks.push_back("Keep other traffic out of the reversed lanes.");
    if (post.directs) tasks.push_back("Direct the traffic by hand.");
    if (contains(post.reason, "stream divides")) tasks.push_back("Divide the stream as its sign says.");
    if (tasks.empty()) tasks.push_back("Keep the junction moving.");
    return table_row({"P" + grouped(post.rank),
                      fmt::format("{}<br><small>{}; minutes {:.0f} to {:.0f}</small>",
                                  plan_.html(io::capitalised(post.place)), plan_.html(post.reason),
                                  std::floor(post.start_min), std::ceil(post.end_min)),
                      fmt::format("<b>{}</b><br>{}", fmt::join(tasks, " "), fmt::join(streams, "<br>"))});
  }

  std::string row_of(const Signpost& sign) const {
    return table_row({fmt::format("S{}", sign.number), plan_.html(sign.place), plan_.html(sign.message)});
  }

  template <typename Test>
  std::string posts_and_signs(const Test& is_wanted) const {
    std::string posts;
    for (const Post& post : plan_.control_points) posts += is_wanted(post.node) ? row_of(post) : "";
    std::string signs;
    for (const Signpost& sign : plan_.signs) signs += is_wanted(sign.node) ? row_of(sign) : "";
    return duty_table({"", "Post", "Task, and vehicles by the sides on which they come and go"}, posts) +
           duty_table({"", "Sign", "It says"}, signs);
  }

  std::string sheet_of(const SavedPlan::Corridor& corridor) const {
    const Barriers barriers = barriers_of(corridor);
    const auto passed = passed_.find(corridor.number);
    const auto is_on_it = [&](const std::string& node) {
      return passed != passed_.end() && passed->second.count(intersection_of(node)) > 0;
    };
    std::vector<const Post*> posts;
    std::string maps;
    for (const Post& post : plan_.control_points) {
      if (!is_on_it(post.node)) continue;
      posts.push_back(&post);
      if (plan_.projection.plane && post.is_at_an_end()) maps += end_map(post, barriers);
    }
    std::string rows;
    for (std::size_t i = 0; i < barriers.size(); ++i) {
      const SavedPlan::Barrier& barrier = *barriers[i];
      if (i == 0 || std::string_view(step_of(barrier)) != step_of(*barriers[i - 1]))
        rows += fmt::format("<tr class=\"step\"><td></td><td colspan=\"2\">{}</td></tr>\n", step_of(barrier));
      rows += table_row({fmt::format("B{}", i + 1), plan_.html(barrier.place),
                         plan_.html(by_numbers(barrier.diversion, barriers))});
    }
    return fmt::format(
        "<section class=\"corridor\">{}<h2><b>{}</b> {}</h2>\n<p>{} in all. {}</p>\n{}<h3>Order of setting "
        "up</h3>\n{}{}<div class=\"columns\">{}</div>\n{}{}</section>\n",
        running_head(plan_, "For the police"), corridor.number, plan_.html(io::capitalised(corridor.name)),
        length_text(corridor.length_m, plan_.units), worth_of(corridor),
        stretches_table(stretches_of(plan_, names_, corridor), plan_.units), order_of(barriers),
        plan_.projection.plane ? corridor_map(corridor, posts, barriers) : "", maps,
        duty_table({"", "Barrier", "Diversion"}, rows), posts_and_signs(is_on_it));
  }

  /// By district, so that each crew can take one.
  std::string elsewhere() const {
    std::map<std::string, int> district_of;
    const auto place = [&](const std::string& node, io::Point position) {
      double least = kNoMinute;
      const auto own = plan_.nodes.find(node);
      district_of[node] = own != plan_.nodes.end() ? own->second.district : 0;
      for (auto other = plan_.nodes.begin();
           own != plan_.nodes.end() && own->second.district == 0 && other != plan_.nodes.end(); ++other) {
        if (other->second.district == 0 || distance(other->second.position, position) >= least) continue;
        least = distance(other->second.position, position);
        district_of[node] = other->second.district;
      }
    };
    for (const Post& post : plan_.control_points) place(post.node, post.position);
    for (const Signpost& sign : plan_.signs) place(sign.node, sign.position);
    std::map<int, std::string> titles{{0, ""}};
    for (const SavedPlan::District& district : plan_.districts)
      titles[district.number] =
          fmt::format("<h3>District {}: {}</h3>\n", district.number, plan_.html(district.name));
    std::string html;
    for (const auto& [number, title] : titles) {
      const std::string tables = posts_and_signs([&, wanted = number](const std::string& node) {
        const int own = district_of.at(node);
        return (titles.count(own) > 0 ? own : 0) == wanted && on_corridors_.count(intersection_of(node)) == 0;
      });
      if (!tables.empty()) html += title + tables;
    }
    if (html.empty()) return html;
    return fmt::format(
        "<section{}>{}<h2>{}</h2>\n<p>If officers are short, staff the posts in the order of their "
        "numbers.</p>\n{}</section>\n",
        plan_.corridors.empty() ? "" : " class=\"sheet\"",
        plan_.corridors.empty() ? "" : running_head(plan_, "For the police"),
        plan_.corridors.empty() ? "Posts and signs" : "Posts and signs off the corridors", html);
  }

  const SavedPlan& plan_;
  const BaseMap& base_;
  io::PlaceNames names_;
  IdVector<NodeId, NodeId> intersections_;
  std::map<int, std::set<NodeId>> passed_;  ///< The intersections on each corridor.
  std::set<NodeId> on_corridors_;
};

}  // namespace

std::string needs_of(const SavedPlan& plan) {
  std::vector<std::string> needs;
  for (const auto& [count, noun] :
       {std::pair(plan.corridors.size(), "corridor"), std::pair(plan.control_points.size(), "post"),
        std::pair(plan.barriers ? plan.barriers->size() : 0, "barrier"),
        std::pair(plan.signs.size(), "sign")}) {
    if (count > 0) needs.push_back(counted(static_cast<double>(count), noun));
  }
  if (needs.size() < 2) return needs.empty() ? "" : needs.front();
  return fmt::format("{} and {}", fmt::join(needs.begin(), needs.end() - 1, ", "), needs.back());
}

std::string measures_table(const SavedPlan& plan, std::size_t most) {
  const std::vector<NamedMeasure>& all = plan.summary.measures;
  if (!plan.summary.simulated || all.empty()) return {};
  const auto minutes = [](std::optional<double> value) {
    return value ? fmt::format("{:.1f}\u00a0min", *value) : "";
  };
  std::string rows;
  int officers = 0;
  int diversions = 0;
  for (std::size_t i = 0; i < std::min(most, all.size()); ++i) {
    const NamedMeasure& measure = all[i];
    const std::string where = measure.corridor > 0 ? fmt::format("corridor {}", measure.corridor)
                              : measure.kind == MeasureKind::divert ? fmt::format("D{}", ++diversions)
                                                                    : fmt::format("P{}", officers + 1);
    officers += measure.officers;
    rows += table_row(
        {std::to_string(i + 1),
         fmt::format("<b>{}</b> {} <small>({})</small>", verb_of(measure.kind), plan.html(measure.place),
                     where),
         std::to_string(officers),
         (measure.min_90 ? duration_text(*measure.min_90) : "") +
             (measure.caught ? "<br><small>" + grouped(std::ceil(*measure.caught)) + " caught</small>" : ""),
         minutes(measure.saves_min), minutes(measure.saves_never_min)});
  }
  return fmt::format(
      "<table class=\"measures\"><thead>{}</thead>{}</table>\n<p><small>{}With fewer officers, stop part of "
      "the way down. A saving of under 1% of "
      "the time may be chance.</small></p>\n",
      table_row({"", "What to do, the most useful first", "Officers so far", "90% out in", "Saves",
                 "If no one loses patience"},
                "th"),
      rows, all.size() > most ? fmt::format("The police have the other {}. ", all.size() - most) : "");
}

std::string police_part(const SavedPlan& plan, const BaseMap& base) {
  return PoliceSheets(plan, base).write();
}

}  // namespace contraflow::report
