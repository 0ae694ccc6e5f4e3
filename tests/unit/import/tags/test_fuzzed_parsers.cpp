// Seeded nonsense for every parser of our own. The sanitizers catch what the assertions cannot.
#include <unistd.h>

#include <catch2/catch.hpp>
#include <filesystem>
#include <fstream>

#include "base/random.hpp"
#include "contraflow/errors.hpp"
#include "import/gis/gdal_session.hpp"
#include "import/tables/sheets.hpp"
#include "import/tags/road_codes.hpp"
#include "import/tags/road_tags.hpp"

using namespace contraflow;
using namespace contraflow::io;

namespace {

using Words = std::vector<std::string>;

Words number_words() {
  return {"0", "1",    "2", "9",   "000",      "500",          ",",    ".",  ";", "|", " ", "-", "+",
          "e", "e308", "'", "mph", "\xC2\xA0", "\xE2\x88\x92", "\xE2", "nan"};
}

std::string babble(Random& random, const Words& words, std::size_t most) {
  std::string text;
  for (std::size_t count = random.below(most + 1); count > 0; --count)
    text += words[random.below(words.size())];
  return text;
}

/// The text with a few pieces cut out or put in.
std::string mangled(Random& random, std::string text, const Words& words) {
  for (std::size_t count = random.below(4); count > 0; --count)
    text.replace(random.below(text.size() + 1), random.below(4), babble(random, words, 2));
  return text;
}

class ScratchFile {
 public:
  explicit ScratchFile(const std::string& content) { std::ofstream(path, std::ios::binary) << content; }
  ~ScratchFile() { std::remove(path.c_str()); }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;

  const std::string path =
      std::filesystem::temp_directory_path() / ("contraflow-fuzz-" + std::to_string(getpid()) + ".csv");
};

bool is_sound(const Way& way) {
  return way.lanes >= 0 && way.lanes <= 30 && (way.lanes > 0) == (way.capacity_vph > 0) &&
         way.capacity_vph <= kMaxCapacityVph && way.time_s > 0 && way.time_s <= 3.6;
}

}  // namespace

TEST_CASE("Whatever the text, a value that is read is finite and in range", "[parsers]") {
  Random random(1);
  const Words words = number_words();
  int numbers = 0;
  for (int i = 0; i < 30000; ++i) {
    const std::string text = babble(random, words, 6);
    const std::optional<double> unmarked = parse_number(text, DecimalMark::unknown);
    const double speed = parse_speed_kmh(text).value_or(1);
    const bool sound =
        std::isfinite(parse_number(text).value_or(0)) && speed >= 1 && speed <= 250 &&
        parse_lanes(text).value_or(1) >= 0.5 &&
        (!unmarked || (unmarked == parse_number(text) && unmarked == parse_number(text, DecimalMark::comma)));
    if (!sound) FAIL(text);
    numbers += unmarked ? 1 : 0;
  }
  REQUIRE(numbers > 1000);
}

TEST_CASE("Whatever its tags, a road that is read can be driven", "[parsers]") {
  const GdalSession gdal;
  Random random(2);
  const Words numbers = number_words();
  const Words codes{"yes", "no", "-1", "0", "motorway", "S1100", "primary", "roundabout", " "};
  const Words marks{"\"", "\\", "[", "]", "{", "}", ",", ":", "null", "1e999", "=>"};
  const RoadSource source;
  TagReader reader(source);
  int roads = 0;
  for (int i = 0; i < 10000; ++i) {
    RoadTags tags;
    for (std::string* tag : {&tags.lanes, &tags.lanes_forward, &tags.lanes_backward, &tags.turning_lanes,
                             &tags.maxspeed, &tags.maxspeed_backward, &tags.capacity, &tags.capacity_forward,
                             &tags.capacity_backward, &tags.lane_capacity, &tags.layer})
      *tag = babble(random, numbers, 2);
    for (std::string* tag : {&tags.highway, &tags.oneway, &tags.junction, &tags.reversible})
      *tag = babble(random, codes, 1);
    OsmTags osm;
    add_other_tags(osm, mangled(random, R"("lanes"=>"2","oneway"=>"yes")", marks));
    fill_from_osm(tags, osm);
    const std::optional<RoadLine> line = reader.read(tags);
    if (!line) continue;
    if (!is_sound(line->road.ab) || !is_sound(line->road.ba)) FAIL("case " << i);
    ++roads;
  }
  REQUIRE(roads > 5000);
}

TEST_CASE("A mangled profile or list of codes is read or refused", "[parsers]") {
  Random random(3);
  const Words words{"=", ",", "\"",  "[", "]", "\n",           "#", "\\",
                    "-", "0", "1e9", ".", " ", "\xE2\x80\x9C", "{", "'"};
  int refused = 0;
  constexpr int kCases = 4000;
  for (int i = 0; i < kCases; ++i) {
    try {
      RoadProfile profile;
      Remarks remarks;
      profile.override_with(
          mangled(random, "[primary]\nlanes = 1,5 # each\nspeed_mph = 40\n[own]\nlike = \"primary\"\n",
                  words),
          "p");
      const RoadClass& primary = profile.find_or_minor("primary");
      if (!is_sound({3.6 / primary.speed_kmh, primary.lanes, primary.lanes * primary.lane_capacity_vph}))
        FAIL("case " << i);
      parse_class_codes(mangled(random, "1=motorway,2.0=primary", words), profile);
      direction_codes({{"1", 1}}, mangled(random, "1=ab,2=both", words), false, "d", remarks);
    } catch (const InputError&) {
      ++refused;
    }
  }
  REQUIRE(refused > 0);
  REQUIRE(refused < kCases);
}

TEST_CASE("A mangled CSV file is read or refused", "[parsers]") {
  const GdalSession gdal;
  Random random(4);
  const Words words{",",  ";", "\t",       "\"",           "\n",   "\r",
                    " ",  "'", "\xFF\xFE", "\xEF\xBB\xBF", "\xE9", std::string(1, '\0'),
                    "1.5"};
  int numbers = 0;
  for (int i = 0; i < 3000; ++i) {
    const ScratchFile file(mangled(random, "title\nid,n\n\"a,\"\"b\",\"1,5\"\nc,2\n", words));
    try {
      SheetTable table = i % 2 == 0 ? SheetTable(file.path, {"id"})
                                    : SheetTable(read_sheets(file.path).front(),
                                                 [](const Cells&, const Cells&) { return false; });
      while (table.next()) numbers += table.number(table.column({"n"})) ? 1 : 0;
    } catch (const InputError& error) {
      if (!contains(error.what(), file.path)) FAIL(error.what());
    }
  }
  REQUIRE(numbers > 1000);
}

TEST_CASE("Text that we write as CSV reads back as it was", "[parsers]") {
  Random random(5);
  const Words words{"a", ",", ";", "\"", "'", "=", "-", "+", "@", "1", "\n", " ", "|", "\xC3\xA9"};
  std::vector<std::string> texts;
  std::string content = "id,text\n";
  for (std::size_t i = 0; i < 3000; ++i) {
    texts.emplace_back(trimmed(babble(random, words, 5)));
    content += csv_line({whole(i), texts.back()});
  }
  const ScratchFile file(content);
  SheetTable table(file.path, {"id"});
  for (const std::string& text : texts) {
    REQUIRE(table.next());
    REQUIRE(table.text(1) == text);
  }
}
