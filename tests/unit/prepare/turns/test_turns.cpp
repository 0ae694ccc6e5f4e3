#include <catch2/catch.hpp>
#include <filesystem>
#include <fstream>
#include <random>
#include <set>

#include "base/random.hpp"
#include "contraflow/errors.hpp"
#include "import/formats/gmns.hpp"
#include "import/gis/gdal_session.hpp"
#include "import/tags/layer_tags.hpp"
#include "import/tags/osm_tags.hpp"
#include "model/network.hpp"
#include "prepare/turns/bans.hpp"
#include "prepare/turns/crossovers.hpp"

using namespace contraflow;
using namespace contraflow::io;

namespace {

NodeId node_at(RoadMap& map, Point point) {
  for (NodeId id; id < map.positions.size(); ++id) {
    if (is_same(map.positions[id], point)) return id;
  }
  return map.add_node(point);
}

RoadId add(RoadMap& map, Point from, Point to, const std::string& road_class, bool one_way) {
  Road road;
  road.from = node_at(map, from);
  road.to = node_at(map, to);
  road.length_m = distance(from, to);
  road.ab = {10, 1, 1000};
  road.ba = one_way ? Way{10, 0, 0} : road.ab;
  road.reversible = true;
  road.road_class = road_class;
  road.source_id = std::to_string(map.roads().size());
  return map.add_road(road, {from, to});
}

constexpr int kSide = 5;

RoadMap grid(Random& random) {
  RoadMap map;
  for (int x = 0; x < kSide; ++x) {
    for (int y = 0; y < kSide; ++y) {
      const Point here{100.0 * x, 100.0 * y};
      if (x > 0) add(map, here, {here.x - 100, here.y}, "primary", random.below(4) == 0);
      if (y > 0) add(map, {here.x, here.y - 100}, here, "primary", random.below(4) == 0);
    }
  }
  return map;
}

/// A motorway of 20 km from west to east, with a node every 2 km.
RoadMap motorway(double median_m) {
  RoadMap map;
  for (int km = 0; km < 20; km += 2) {
    add(map, {1000.0 * km, 0}, {1000.0 * (km + 2), 0}, "motorway", true);
    add(map, {1000.0 * (km + 2), median_m}, {1000.0 * km, median_m}, "motorway", true);
  }
  Remarks remarks;
  infer_bans(map, remarks);
  return map;
}

using Drive = std::vector<Leg>;

/// Along open legs, without turning round. Empty if it meets a dead end.
Drive random_drive(Random& random, const RoadMap& map, const BanList& turns, std::size_t legs) {
  Drive drive{{RoadId(random.below(map.roads().size())), true}};
  while (drive.size() < legs) {
    const Drive onward = turns.after(drive.back());
    if (onward.empty()) return {};
    drive.push_back(onward[random.below(onward.size())]);
  }
  return drive;
}

/// By its own roads or their twins.
bool can_drive(const Network& network, const BanList& turns, const Drive& drive) {
  const auto versions = [&](Drive legs, Leg of) {
    const auto differs = [&](Leg leg) {
      return !turns.is_open(leg) || network.roads[leg.road].source_id != network.roads[of.road].source_id;
    };
    legs.erase(std::remove_if(legs.begin(), legs.end(), differs), legs.end());
    return legs;
  };
  Drive here = versions(turns.leaving(start_of(network, drive.front())), drive.front());
  for (std::size_t i = 1; i < drive.size(); ++i) {
    for (const Leg leg : std::exchange(here, {})) {
      for (const Leg next : versions(turns.after(leg), drive[i])) here.push_back(next);
    }
  }
  return !here.empty();
}

std::string mangled(Random& random, std::string text) {
  const std::vector<std::string> words{"", ",", ";", "@", "\"", "a", "b", "1", "[", "}", "null", "\n", "no_"};
  for (std::size_t count = random.below(3); count > 0; --count) {
    const std::size_t at = random.below(text.size() + 1);
    const std::size_t cut = random.below(3);
    text.replace(at, cut, words[random.below(words.size())]);
  }
  return text;
}

}  // namespace

TEST_CASE("Restrictions forbid their paths and no others, and twins add no lanes") {
  Random random(1);
  for (int trial = 0; trial < 100; ++trial) {
    RoadMap plain = grid(random);
    const BanList all_turns(plain.scenario.network);
    RoadMap map = plain;
    Network& network = map.scenario.network;
    std::vector<Drive> paths;
    std::vector<Restriction> restrictions;
    while (paths.size() < 30) {
      const Drive path = random_drive(random, plain, all_turns, 2 + random.below(4));
      if (path.empty()) continue;
      paths.push_back(path);
      Polyline& line = restrictions.emplace_back().path;
      line.push_back(map.positions[start_of(network, path.front())]);
      for (const Leg leg : path) line.push_back(map.positions[end_of(network, leg)]);
    }
    Remarks remarks;
    apply_restrictions(map, restrictions, "grid", remarks);
    const BanList turns(network);
    for (const Drive& path : paths) CHECK(!can_drive(network, turns, path));
    for (int i = 0; i < 500; ++i) {
      const Drive drive = random_drive(random, plain, all_turns, 20);
      const auto takes = [&](const Drive& path) {
        return std::search(drive.begin(), drive.end(), path.begin(), path.end()) != drive.end();
      };
      // Near its ends, a drive may have no way in or on but a forbidden one.
      if (!drive.empty() && std::none_of(paths.begin(), paths.end(), takes))
        CHECK(can_drive(network, turns, {drive.begin() + 6, drive.end() - 6}));
    }
    const auto lanes_in = [](const RoadMap& each) {
      double lanes = 0;
      for (const Road& road : each.roads()) lanes += road.ab.lanes + road.ba.lanes;
      return lanes;
    };
    CHECK(lanes_in(map) == Approx(lanes_in(plain)));
  }
}

TEST_CASE("Bans stay in their places as roads are split and dropped") {
  Random random(2);
  RoadMap map = grid(random);
  Network& network = map.scenario.network;
  const auto place_of = [&](Leg in, Leg out) {
    const auto step = [&](Leg leg) {
      const Polyline shape = shape_of(map, leg);
      const Point near = point_along(shape, 0.001);
      return std::to_string(std::lround(1000 * near.x)) + " " + std::to_string(std::lround(1000 * near.y));
    };
    return step(in.back()) + " to " + step(out);
  };
  const Junctions junctions(network);
  for (NodeId id; id < network.nodes.size(); ++id) {
    const Leg in = junctions.leaving(id).front().back();
    const Leg out = junctions.leaving(id).back();
    network.banned_turns.push_back({in, out, place_of(in, out)});
  }
  for (int cut = 0; cut < 30; ++cut) {
    const RoadId id(random.below(map.roads().size()));
    map.split_road(id, length_of(map.shapes[id]) / 2);
  }
  std::vector<bool> keep;
  while (keep.size() < map.roads().size()) keep.push_back(random.below(5) > 0);
  const auto kept =
      std::count_if(network.banned_turns.begin(), network.banned_turns.end(),
                    [&](const BannedTurn& ban) { return keep[ban.from.road] && keep[ban.to.road]; });
  map.keep_roads(keep);
  REQUIRE(kept > 0);
  CHECK(network.banned_turns.size() == static_cast<std::size_t>(kept));
  for (const BannedTurn& ban : network.banned_turns) CHECK(place_of(ban.from, ban.to) == ban.reason);
}

TEST_CASE("Sites for crossovers lie across the median, clear of tunnels, bridges and other roads") {
  RoadMap map = motorway(30);
  REQUIRE(find_crossover_sites(map, nullptr).size() == 10);
  map.roads()[0].tunnel = true;
  map.roads()[2].reversible = false;
  map.source = {{{"bridge", ColumnType::text}}, {{std::string("yes")}}, {}};
  map.source_rows[4] = 0;
  add(map, {6000, 15}, {8000, 15}, "residential", false);
  std::set<std::uint32_t> stretches;
  for (const CrossoverSite& site : find_crossover_sites(map, nullptr)) {
    CHECK(site.roads[0] / 2 == site.roads[1] / 2);
    CHECK(site.shares[0] + site.shares[1] == Approx(1));
    CHECK(site.crossover.length_m == Approx(30));
    CHECK(site.crossover.crossover_vph == 1200);
    CHECK(stretches.insert(site.roads[0] / 2).second);
  }
  CHECK(stretches == std::set<std::uint32_t>{4, 5, 6, 7, 8, 9});

  CHECK(find_crossover_sites(motorway(200), nullptr).empty());
  map.scenario.network.banned_turns.clear();
  CHECK(find_crossover_sites(map, nullptr).empty());
}

TEST_CASE("Mangled restrictions and transitions give valid bans or none") {
  const GdalSession session;
  Random random(3);
  const std::vector<Polyline> lines{{{0, 0}, {0, 100}}, {{0, 100}, {100, 100}, {100, 0}, {0, 0}}};
  std::size_t bans = 0;
  for (int trial = 0; trial < 500; ++trial) {
    const SourceTable table{
        {{"id", ColumnType::text},
         {"connectors", ColumnType::text},
         {"prohibited_transitions", ColumnType::text}},
        {{std::string("a"), mangled(random, R"([{"connector_id":"c","at":1}])"),
          mangled(random,
                  R"([{"sequence":[{"connector_id":"c","segment_id":"b"}],"final_heading":"forward"}])")},
         {std::string("b"), Cell(), Cell()}},
        {}};
    std::vector<Restriction> restrictions =
        prohibited_transitions(table, [&](std::size_t row) -> const Polyline& { return lines[row]; }, {});

    OsmTags tags;
    tags.add("type", "restriction");
    tags.add("restriction:conditional", mangled(random, "none @ (Su; PH); only_left_turn @ wet"));
    std::vector<RoadLine> ways(lines.size());
    RestrictionMembers members;
    for (std::size_t i = 0; i < lines.size(); ++i) ways[i].points = lines[i];
    for (auto* role : {&members.from, &members.via, &members.to}) {
      for (std::size_t count = random.below(3); count > 0; --count)
        role->push_back(random.below(5) > 0 ? &ways[random.below(ways.size())] : nullptr);
    }
    if (random.below(2) > 0) members.via_nodes.emplace_back(lines[1][random.below(4)]);
    if (const std::optional<Restriction> rule = restriction_in(tags)) {
      for (const Restriction& found : along_members(*rule, members)) restrictions.push_back(found);
    }

    RoadMap map = grid(random);
    Remarks remarks;
    apply_restrictions(map, restrictions, "grid", remarks);
    CHECK_NOTHROW(validate(map.scenario));
    bans += map.scenario.network.banned_turns.size();
  }
  CHECK(bans > 100);
}

TEST_CASE("Mangled movements give valid bans or a clear error") {
  Random random(4);
  const std::filesystem::path file = std::filesystem::temp_directory_path() /
                                     ("movement-" + std::to_string(std::random_device()()) + ".csv");
  std::size_t bans = 0;
  for (int trial = 0; trial < 300; ++trial) {
    RoadMap map;
    const Leg a{add(map, {0, 0}, {100, 0}, "primary", false), true};
    const Leg b{add(map, {100, 0}, {200, 0}, "primary", false), true};
    std::ofstream(file) << mangled(random, "ib_link_id,ob_link_id,allowed_uses\na,b,auto\nb,a,bus\n");
    Remarks remarks;
    try {
      read_gmns_movements(file.string(), {{"a", {a, a.back()}}, {"b", {b, b.back()}}}, {},
                          map.scenario.network, remarks);
    } catch (const InputError& error) {
      CHECK(contains(error.what(), file.string()));
    }
    CHECK_NOTHROW(validate(map.scenario));
    bans += map.scenario.network.banned_turns.size();
  }
  std::filesystem::remove(file);
  CHECK(bans > 100);
}
