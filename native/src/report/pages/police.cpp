#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>

#include "base/text.hpp"
#include "prepare/places/plan_words.hpp"
#include "report/answer.hpp"
#include "report/pages/parts.hpp"
#include "store/styles/legend.hpp"

namespace contraflow::report {
namespace {

/// Rounded as duration_text() rounds the times before and after it.
std::string saving_text(const MeasureFigures& measure) {
  if (!measure.min_90 || !measure.saves_min) return {};
  return (*measure.min_90 < 10 ? fmt::format("{:.1f}", *measure.saves_min) : minutes_saved_by(measure)) +
         "\u00a0min";
}

using schema::kControlPoints;
using schema::kCorridors;
using schema::kSigns;

/// The map of a corridor's end shows this far around it.
constexpr double kAroundEndM = 130;
constexpr double kEndMapWidth = 440;
constexpr double kEndMapHeight = 260;
constexpr double kMostCorridorMapHeight = 400;

constexpr std::size_t kMostStreamsListed = 3;

using Barriers = std::vector<io::SavedBarrier>;
using Rows = std::vector<const Feature*>;

const char* step_of(const RoadBlock& barrier) {
  return barrier.in_advance ? "Close the roads that lead only to it"
         : barrier.oncoming ? "Stop oncoming traffic"
                            : "Stop the turns into it from the side";
}

std::string barrier_label(std::size_t index) { return fmt::format("B{}", index + 1); }
std::string post_label(const Feature& post) { return fmt::format("P{}", post.serial(kControlPoints.rank)); }
std::string sign_label(const Feature& sign) { return fmt::format("S{}", sign.serial(kSigns.sign)); }

/// The barriers of each corridor, in the order in which they are set up. Their words are in the reader's
/// units and refer to each other by label, unless the user has changed them.
std::vector<Barriers> barriers_by_corridor(const PrintedPlan& plan) {
  Barriers all = plan.saved.barriers;
  std::stable_sort(all.begin(), all.end(), [](const auto& a, const auto& b) {
    return std::pair(a.block.in_advance, a.block.oncoming) > std::pair(b.block.in_advance, b.block.oncoming);
  });
  std::vector<RoadBlock> blocks;
  std::vector<std::string> labels;
  std::vector<std::size_t> counts(plan.saved.corridors.size());
  for (const io::SavedBarrier& barrier : all) {
    blocks.push_back(barrier.block);
    labels.push_back(barrier_label(counts[barrier.block.corridor]++));
  }
  const auto stored = io::words_for(blocks, plan.network, plan.reversals);
  const auto local = io::words_for(
      blocks, plan.network, plan.reversals, [&](double metres) { return plan.length(metres); }, labels);
  std::vector<Barriers> by_corridor(counts.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i].words.place == stored[i].place) all[i].words.place = local[i].place;
    if (all[i].words.diversion == stored[i].diversion) all[i].words.diversion = local[i].diversion;
    by_corridor[all[i].block.corridor].push_back(all[i]);
  }
  return by_corridor;
}

/// One item for each step of setting up, with its barriers.
std::vector<Fields> steps_of(const Barriers& barriers) {
  std::vector<Fields> steps;
  for (std::size_t i = 0; i < barriers.size(); ++i) {
    const std::string step = step_of(barriers[i].block);
    if (steps.empty() || steps.back()["step"] != step) {
      steps.push_back({{"step", step}, {"first", barrier_label(i)}, {"last", ""}});
    } else {
      steps.back()["last"] = barrier_label(i);
    }
    steps.back()["barriers"].push_back({{"label", barrier_label(i)},
                                        {"place", barriers[i].words.place},
                                        {"diversion", barriers[i].words.diversion}});
  }
  return steps;
}

/// Such as "2" or "2–3".
std::string range_of(const std::set<double>& lanes) {
  return fmt::format("{:g}", *lanes.begin()) +
         (lanes.size() > 1 ? fmt::format("–{:g}", *lanes.rbegin()) : "");
}

Fields stretch_fields(const PrintedPlan& plan, const Stretch& stretch) {
  std::set<double> before;
  std::set<double> after;
  std::set<double> inbound;
  double metres = 0;
  bool assumed = false;
  for (const Leg leg : stretch.legs) {
    const Road& road = plan.network.roads[leg.road];
    before.insert((leg.forward ? road.ab : road.ba).lanes);
    after.insert(plan.new_lanes_of(leg));
    inbound.insert(plan.new_lanes_of(leg.back()));
    metres += road.length_m;
    assumed = assumed || road.lanes_assumed;
  }
  return {{"name", stretch.name},
          {"heading", stretch.heading},
          {"from", stretch.from},
          {"to", stretch.to},
          {"length", plan.length(metres)},
          {"crossover", plan.network.roads[stretch.legs.front().road].road_class == "crossover"},
          {"lanes", range_of(after)},
          {"old_lanes", *before.rbegin() > 0 ? range_of(before) : ""},
          {"inbound_lanes", *inbound.rbegin() > 0 ? range_of(inbound) : ""},
          {"assumed", assumed}};
}

class PoliceSheets {
 public:
  PoliceSheets(const PrintedPlan& plan, const BaseMap& base)
      : plan_(plan), base_(base), barriers_(barriers_by_corridor(plan)) {
    for (const Feature& post : plan.rows(kControlPoints)) posts_.push_back(&post);
    for (const Feature& sign : plan.rows(kSigns)) signs_.push_back(&sign);
    for (const Corridor& corridor : plan.saved.corridors) {
      std::set<NodeId>& passed = passed_.emplace_back();
      for (const RoadId id : corridor.roads) {
        passed.insert(plan.intersection_of(plan.network.roads[id].from));
        passed.insert(plan.intersection_of(plan.network.roads[id].to));
      }
      on_corridors_.insert(passed.begin(), passed.end());
    }
  }

  Fields fields() const {
    std::vector<Fields> diversions;
    for (const Feature& row : plan_.saved.diversions) {
      diversions.push_back({{"label", fmt::format("D{}", diversions.size() + 1)},
                            {"place", plan_.place_of_diversion(row)},
                            {"diversion", row.text(schema::kBarriers.diversion)}});
    }
    std::vector<Fields> corridors;
    for (const Feature& row : plan_.rows(kCorridors)) corridors.push_back(sheet_of(row));
    return {{"needs", needs_of(plan_)},
            {"setup", setup_fields(plan_)},
            {"measures", measures_fields(plan_, SIZE_MAX)},
            {"map", overview_fields(plan_, base_, Audience::police)},
            {"diversions", diversions},
            {"corridors", corridors},
            {"elsewhere", elsewhere()}};
  }

 private:
  /// Whether a post or a sign at that node belongs in a table.
  using Filter = std::function<bool(std::optional<NodeId>)>;

  std::optional<NodeId> node_of_post(const Feature& post) const {
    return plan_.saved.node_in(post, kControlPoints.node_id);
  }

  std::string place_of(const Feature& post) const {
    return io::capitalised(plan_.at_junction(post.text(kControlPoints.place), node_of_post(post)));
  }

  /// For worth.mustache.
  Fields worth_of(const Feature& corridor) const {
    const std::vector<NamedMeasure>& all = plan_.summary.measures;
    const auto own = std::find_if(all.begin(), all.end(), [&](const NamedMeasure& each) {
      return each.corridor == corridor.serial(kCorridors.corridor);
    });
    const bool ranked = plan_.summary.simulated && own != all.end();
    const std::optional<double> lost = corridor.number(kCorridors.lost_min);
    return {{"rank", ranked ? fmt::format("{} of {}", own - all.begin() + 1, all.size()) : ""},
            {"saves", ranked && own->saves_min > 0.05 ? saving_text(*own) : ""},
            {"strands", !lost},
            {"lost", lost >= 0.05 ? duration_text(*lost) : ""}};
  }

  std::string drawn(Canvas canvas, const Rows& posts, const Barriers& barriers, const Rows& signs) const {
    base_.draw(canvas, 7);
    const auto mark = [&](io::Point point, const char* colour) {
      if (!canvas.shows({point, point})) return;
      canvas.add(dot_at(canvas.on_page(point), colour));
      canvas.keep_clear(point, 4);
    };
    for (const io::SavedBarrier& barrier : barriers) mark(barrier.position, io::kBarrierColour);
    for (const Feature* sign : signs) mark(*sign->point, io::kRouteColour);
    for (const Feature* post : posts) mark(*post->point, io::kInk);
    for (const Feature* post : posts) canvas.add_badge(*post->point, post_label(*post), "post", true);
    for (std::size_t i = 0; i < barriers.size(); ++i)
      canvas.add_badge(barriers[i].position, barrier_label(i), "barrier", true);
    for (const Feature* sign : signs) canvas.add_badge(*sign->point, sign_label(*sign), "sign", true);
    base_.draw_names(canvas, 11, 14);
    return canvas.svg("Map of posts and barriers");
  }

  Fields corridor_map(const Feature& corridor, const Rows& posts, const Barriers& barriers) const {
    if (!plan_.map.projection.plane) return nullptr;
    io::Box box;
    for (const io::Polyline& line : corridor.lines) {
      for (const io::Point point : line) box.add(point);
    }
    for (const io::SavedBarrier& barrier : barriers) box.add(barrier.position);
    const Canvas canvas(box.grown(kAroundEndM), 2 * kEndMapWidth, kEndMapHeight, kMostCorridorMapHeight);
    Keys keys{badge_key("post", "P", "Post"), badge_key("barrier", "B", "Barrier")};
    if (!signs_.empty()) keys.push_back(badge_key("sign", "S", "Sign, on the street maps"));
    for (const Fields& shared : base_.keys_within(canvas.view())) keys.push_back(shared);
    return map_fields({drawn(canvas, posts, barriers, {})}, keys);
  }

  Fields street_map(const Feature& post, const Barriers& barriers) const {
    const Canvas canvas(io::box_around(*post.point, kAroundEndM), kEndMapWidth, kEndMapHeight, kEndMapHeight);
    return {{"svg", drawn(canvas, posts_, barriers, signs_)},
            {"label", post_label(post)},
            {"reason", post.text(kControlPoints.reason)},
            {"place", place_of(post)}};
  }

  Fields post_fields(const Feature& post) const {
    const std::string lines = post.text(kControlPoints.streams);
    std::vector<std::string> streams = lines.empty() ? std::vector<std::string>() : split(lines, '\n');
    const std::size_t unlisted = streams.size() - std::min(streams.size(), kMostStreamsListed);
    streams.resize(streams.size() - unlisted);
    return {{"label", post_label(post)},
            {"place", place_of(post)},
            {"reason", post.text(kControlPoints.reason)},
            {"start", fmt::format("{:.0f}", std::floor(post.amount(kControlPoints.start_min)))},
            {"end", fmt::format("{:.0f}", std::ceil(post.amount(kControlPoints.end_min)))},
            {"guards", plan_.guards_a_corridor(post)},
            {"directs", post.flag(kControlPoints.directs)},
            {"streams", streams},
            {"unlisted", unlisted > 0 ? counted(unlisted, "lighter stream") : ""}};
  }

  /// For duties.mustache. Null if the filter leaves no post and no sign.
  Fields duties_of(const Filter& is_wanted) const {
    std::vector<Fields> posts;
    for (const Feature* post : posts_) {
      if (is_wanted(node_of_post(*post))) posts.push_back(post_fields(*post));
    }
    std::vector<Fields> signs;
    for (const Feature* sign : signs_) {
      const std::optional<NodeId> node = plan_.saved.node_in(*sign, kSigns.node_id);
      if (!is_wanted(node)) continue;
      signs.push_back({{"label", sign_label(*sign)},
                       {"place", plan_.at_junction(sign->text(kSigns.place), node)},
                       {"message", sign->text(kSigns.message)}});
    }
    if (posts.empty() && signs.empty()) return nullptr;
    return {{"posts", posts}, {"signs", signs}};
  }

  /// For corridor.mustache.
  Fields sheet_of(const Feature& corridor) const {
    const int number = corridor.serial(kCorridors.corridor);
    const Barriers& barriers = barriers_[number - 1];
    const auto is_on_it = [&](std::optional<NodeId> node) {
      return node && passed_[number - 1].count(plan_.intersection_of(*node)) > 0;
    };
    Rows posts;
    std::vector<Fields> street_maps;
    for (const Feature* post : posts_) {
      if (!is_on_it(node_of_post(*post))) continue;
      posts.push_back(post);
      if (plan_.map.projection.plane && plan_.guards_a_corridor(*post))
        street_maps.push_back(street_map(*post, barriers));
    }
    std::vector<Fields> stretches;
    for (const Stretch& stretch : plan_.stretches_of(plan_.saved.corridors[number - 1]))
      stretches.push_back(stretch_fields(plan_, stretch));
    return {{"number", number},
            {"name", io::capitalised(corridor.text(kCorridors.name))},
            {"length", plan_.length(corridor.amount(kCorridors.length_m))},
            {"worth", worth_of(corridor)},
            {"stretches", stretches},
            {"steps", steps_of(barriers)},
            {"map", corridor_map(corridor, posts, barriers)},
            {"street_maps", street_maps},
            {"duties", duties_of(is_on_it)}};
  }

  /// That of the nearest home, or 0 if there are no districts.
  int district_near(NodeId node) const {
    const IdVector<NodeId, int>& districts = plan_.saved.district_of;
    int nearest = districts[node];
    double least = nearest > 0 ? 0 : HUGE_VAL;
    for (NodeId other; other < districts.size() && least > 0; ++other) {
      const double metres = distance(plan_.map.positions[other], plan_.map.positions[node]);
      if (districts[other] == 0 || metres >= least) continue;
      least = metres;
      nearest = districts[other];
    }
    return nearest;
  }

  /// The posts and signs that are on no corridor, by district, so that each crew can take one.
  std::vector<Fields> elsewhere() const {
    std::map<int, std::string> names{{0, ""}};
    for (const PrintedDistrict& district : plan_.districts)
      names[district.number] = district.row->text(schema::kDistricts.name);
    std::map<NodeId, int> known;
    const auto district_of = [&](NodeId node) {
      if (known.count(node) == 0) known[node] = district_near(node);
      return names.count(known[node]) > 0 ? known[node] : 0;
    };
    std::vector<Fields> groups;
    for (const auto& [number, name] : names) {
      const Fields duties = duties_of([&, wanted = number](std::optional<NodeId> node) {
        if (!node) return wanted == 0;
        return on_corridors_.count(plan_.intersection_of(*node)) == 0 && district_of(*node) == wanted;
      });
      if (duties.is_null()) continue;
      groups.push_back(
          {{"district", number > 0 ? std::to_string(number) : ""}, {"name", name}, {"duties", duties}});
    }
    return groups;
  }

  const PrintedPlan& plan_;
  const BaseMap& base_;
  std::vector<Barriers> barriers_;  ///< Per corridor.
  Rows posts_;
  Rows signs_;
  std::vector<std::set<NodeId>> passed_;  ///< The intersections on each corridor.
  std::set<NodeId> on_corridors_;
};

/// A measure's place in the reader's units. The summary does not say which barrier or post a measure is, but
/// those are listed in the order of the measures.
std::string place_of(const PrintedPlan& plan, const NamedMeasure& measure, std::size_t diversions_before,
                     std::size_t officers_before) {
  const io::SavedPlan& saved = plan.saved;
  if (measure.corridor > 0 && measure.corridor <= static_cast<int>(saved.corridors.size())) {
    const Corridor& corridor = saved.corridors[measure.corridor - 1];
    return plan.at_end(plan.at_end(measure.place, corridor.start, corridor.roads), corridor.end,
                       corridor.roads);
  }
  if (measure.kind == MeasureKind::divert && diversions_before < saved.diversions.size()) {
    const Leg closed = saved.leg_in(saved.diversions[diversions_before], schema::kBarriers.closes).value();
    return plan.at_end(measure.place, start_of(plan.network, closed), {closed.road});
  }
  const std::vector<Feature>& posts = plan.rows(kControlPoints);
  if (officers_before >= posts.size()) return measure.place;
  return plan.at_junction(measure.place, saved.node_in(posts[officers_before], kControlPoints.node_id));
}

}  // namespace

std::string needs_of(const PrintedPlan& plan) {
  const io::SavedPlan& saved = plan.saved;
  std::vector<std::string> needs;
  for (const auto& [count, noun] :
       {std::pair(saved.corridors.size(), "corridor"), std::pair(plan.rows(kControlPoints).size(), "post"),
        std::pair(saved.barriers.size() + saved.diversions.size(), "barrier"),
        std::pair(plan.rows(kSigns).size(), "sign")}) {
    if (count > 0) needs.push_back(counted(static_cast<double>(count), noun));
  }
  if (needs.size() < 2) return needs.empty() ? "" : needs.front();
  return fmt::format("{} and {}", fmt::join(needs.begin(), needs.end() - 1, ", "), needs.back());
}

Fields measures_fields(const PrintedPlan& plan, std::size_t most) {
  const std::vector<NamedMeasure>& all = plan.summary.measures;
  if (!plan.summary.simulated || all.empty()) return nullptr;
  const auto minutes = [](std::optional<double> value) {
    return value ? fmt::format("{:.1f}\u00a0min", *value) : "";
  };
  std::vector<Fields> rows;
  std::size_t officers = 0;
  std::size_t diversions = 0;
  for (std::size_t i = 0; i < std::min(most, all.size()); ++i) {
    const NamedMeasure& measure = all[i];
    const std::string place = place_of(plan, measure, diversions, officers);
    const std::string label = measure.corridor > 0 ? fmt::format("corridor {}", measure.corridor)
                              : measure.kind == MeasureKind::divert ? fmt::format("D{}", ++diversions)
                                                                    : fmt::format("P{}", officers + 1);
    officers += measure.officers;
    rows.push_back({{"rank", i + 1},
                    {"verb", verb_of(measure.kind)},
                    {"place", place},
                    {"label", label},
                    {"officers", officers},
                    {"min_90", measure.min_90 ? duration_text(*measure.min_90) : ""},
                    {"caught", measure.caught ? grouped(std::ceil(*measure.caught)) : ""},
                    {"saves", saving_text(measure)},
                    {"saves_never", minutes(measure.saves_never_min)}});
  }
  return {{"rows", rows}, {"unlisted", all.size() > most ? std::to_string(all.size() - most) : ""}};
}

Fields police_fields(const PrintedPlan& plan, const BaseMap& base) {
  return PoliceSheets(plan, base).fields();
}

}  // namespace contraflow::report
