// Seeded nonsense for the parsers of who may drive where.
#include <catch2/catch.hpp>
#include <filesystem>
#include <fstream>
#include <random>

#include "base/random.hpp"
#include "contraflow/errors.hpp"
#include "import/formats/gmns.hpp"
#include "import/formats/osm_file.hpp"
#include "import/gis/gdal_session.hpp"
#include "import/tags/layer_tags.hpp"
#include "import/tags/osm_tags.hpp"
#include "import/tags/road_tags.hpp"

using namespace contraflow;
using namespace contraflow::io;

namespace {

namespace fs = std::filesystem;

using Vocabulary = std::vector<std::string>;

/// The text with a few pieces cut out or put in.
std::string garbled(Random& random, std::string text, const Vocabulary& words) {
  for (std::size_t count = random.below(3); count > 0; --count) {
    const std::size_t at = random.below(text.size() + 1);
    const std::size_t cut = random.below(3);
    text.replace(at, cut, words[random.below(words.size())]);
  }
  return text;
}

struct ScratchFolder {
  ScratchFolder() { fs::create_directory(path); }
  ~ScratchFolder() { fs::remove_all(path); }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  std::string write(const char* name, const std::string& content) const {
    std::ofstream(path / name, std::ios::binary) << content;
    return (path / name).string();
  }

  const fs::path path =
      fs::temp_directory_path() / ("contraflow-fuzz-" + std::to_string(std::random_device()()));
};

}  // namespace

TEST_CASE("Whatever its rules of access, a road has no more lanes than it is said to", "[parsers]") {
  Random random(11);
  const Vocabulary marks{";", "|", "@", "(", ")", "-", "9e9", " ", "no", "\xE2"};
  const std::vector<std::pair<std::string, std::string>> usual{
      {"access", "no;delivery"},
      {"motorcar:forward", "private"},
      {"vehicle:conditional", "no @ (Su; Mo); yes @ 24/7"},
      {"lanes:psv", "1"},
      {"lanes:bus:backward", "2"},
      {"bus:lanes", "|designated"},
      {"bicycle:lanes", "no|designated|"},
      {"access:lanes:forward", "no|yes"},
      {"busway", "opposite_lane"},
      {"oneway", "yes"},
      {"maxheight", "12'6\""},
      {"turn:lanes:forward", "left|through"},
      {"barrier", "gate;bollard"}};
  const RoadSource source;
  TagReader reader(source);
  int roads = 0;
  for (int i = 0; i < 5000; ++i) {
    OsmTags osm;
    osm.add("lanes", "4");
    for (const auto& [key, value] : usual) {
      if (random.below(2) == 0) osm.add(key, garbled(random, value, marks));
    }
    if (const auto barrier = barrier_in(osm); barrier && barrier->kind.empty()) FAIL("case " << i);
    RoadTags tags;
    fill_from_osm(tags, osm);
    const std::optional<RoadLine> line = reader.read(tags);
    if (!line) continue;
    const double ab = line->road.ab.lanes;
    const double ba = line->road.ba.lanes;
    if (!(ab >= 0 && ba >= 0 && ab + ba >= 1 && ab + ba <= 4.001)) FAIL("case " << i);
    ++roads;
  }
  REQUIRE(roads > 2500);
}

TEST_CASE("Whatever its rules, the pieces of an Overture segment add up to it", "[parsers]") {
  const GdalSession gdal;
  Random random(12);
  const Vocabulary marks{"\"", "[", "]", "{", "}", ",", "null", "1e999", "-", "7", "0", ""};
  SourceTable table;
  for (const char* name : {"access_restrictions", "speed_limits", "road_flags", "level_rules", "names"})
    table.columns.emplace_back(name, ColumnType::text);
  const OvertureColumns columns(table);
  const std::vector<Polyline> parts{{{0, 0}, {30, 0}, {30, 0}, {30, 20}}, {{50, 50}, {100, 50}}};
  int cut = 0;
  for (int i = 0; i < 3000; ++i) {
    Row row;
    for (const char* text : {R"([{"access_type":"denied","between":[0.1,0.5],"when":{"heading":"forward"}}])",
                             R"([{"max_speed":{"value":30,"unit":"mph"},"between":[0.305,1]}])",
                             R"([{"values":["is_bridge"],"between":[0.5,0.501]}])",
                             R"([{"value":1,"between":[0,0.75]}])", R"({"primary":"Elm"})"})
      row.emplace_back(garbled(random, text, marks));
    const std::vector<TaggedRange> ranges = columns.ranges_of(row, {});
    double metres = 0;
    for (const TaggedRange& range : ranges) {
      for (const Polyline& part : parts_between(parts, range.start, range.end, {})) metres += length_of(part);
    }
    if (!(std::abs(metres - 100) < 1e-6)) FAIL("case " << i);
    cut += ranges.size() > 1 ? 1 : 0;
  }
  REQUIRE(cut > 1500);
}

TEST_CASE("A garbled OpenStreetMap file is read or refused", "[parsers]") {
  Random random(13);
  const ScratchFolder folder;
  const Vocabulary marks{
      "<", ">", "\"", "/", "&", "9999999999999", "-", "e9", "<nd/>", "<remark>error</remark>", "\xFF"};
  int objects = 0;
  for (int i = 0; i < 1500; ++i) {
    const std::string path = folder.write(
        "map.osm",
        garbled(random,
                R"(<osm><node id="1" version="2" lon="1.5" lat="2"/><way id="2"><nd ref="1" lon="3" )"
                R"(lat="4"/><tag k="highway" v="road"/></way></osm>)",
                marks));
    try {
      for (const OsmKind kind : {OsmKind::node, OsmKind::way})
        for_each_in(path, kind, {"highway"}, Monitor(), [&](const OsmObject&) { ++objects; });
    } catch (const InputError& error) {
      if (!contains(error.what(), path)) FAIL(error.what());
    }
  }
  REQUIRE(objects > 1000);
}

TEST_CASE("Mangled optional tables of GMNS are refused, or never widen a link", "[parsers]") {
  const GdalSession gdal;
  Random random(14);
  const ScratchFolder folder;
  const Vocabulary marks{",", ";", "\"", "\n", "-", "9", "0", ".", "a", ""};
  int narrowed = 0;
  for (int i = 0; i < 1000; ++i) {
    folder.write("use_group.csv", garbled(random, "use_group,uses\na,\"b,sov\"\nb,a\n", marks));
    folder.write("lane.csv", garbled(random, "link_id,lane_num,allowed_uses\n1,1,a\n1,2,bus\n", marks));
    folder.write("segment.csv",
                 "link_id,ref_node_id,start_lr,end_lr,r_lanes_added,free_speed,allowed_uses\n" +
                     garbled(random, "1,1,0,60,-1,20,a\n1,2,50,55,1,90,\n", marks));
    try {
      Remarks remarks;
      const GmnsDetails details(folder.path, {}, remarks);
      const LinkSupply least = details.along_segments("1", "1", 100, {3, 900, 10});
      if (!(least.lanes >= 0 && least.lanes <= 3 && least.time_s > 0 &&
            details.lanes_for_cars("1", 3) <= 3.0))
        FAIL("case " << i);
      narrowed += least.lanes < 3 ? 1 : 0;
    } catch (const InputError& error) {
      if (!contains(error.what(), folder.path.string())) FAIL(error.what());
    }
  }
  REQUIRE(narrowed > 100);
}
