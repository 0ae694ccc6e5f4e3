// Seeded damage to schemas, lists, classes in words, and the networks of travel models.
#include <unistd.h>

#include <catch2/catch.hpp>
#include <cmath>
#include <filesystem>
#include <fstream>

#include "base/random.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "import/formats/readers.hpp"
#include "import/gis/gdal_session.hpp"
#include "import/map/road_schemas.hpp"
#include "import/tags/road_codes.hpp"

using namespace contraflow;
using namespace contraflow::io;

namespace {

std::string damaged(Random& random, std::string text) {
  static const std::vector<std::string> pieces{"",  "\t", "\n", ";", ",",     "=",    "|",   "\"",       "'",
                                               "<", ">",  "[",  "]", "(",     ")",    ":",   "-",        "0",
                                               "9", ".",  "~",  " ", "1e308", "\xC3", "nan", "\xE2\x80", "*"};
  for (std::size_t count = random.below(4); count > 0; --count)
    text.replace(random.below(text.size() + 1), random.below(3), pieces[random.below(pieces.size())]);
  return text;
}

class ScratchFolder {
 public:
  ScratchFolder() { std::filesystem::create_directory(path_); }
  ~ScratchFolder() {
    std::error_code error;
    std::filesystem::remove_all(path_, error);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  std::string write(const char* name, const std::string& content) const {
    std::ofstream(path_ / name, std::ios::binary) << content;
    return (path_ / name).string();
  }

 private:
  std::filesystem::path path_ =
      std::filesystem::temp_directory_path() / ("contraflow-models-" + std::to_string(getpid()));
};

/// `read` damages its files anew each time.
template <typename Read>
void check_read_or_refused(Read read) {
  constexpr int kCases = 1500;
  int refused = 0;
  for (int i = 0; i < kCases; ++i) {
    try {
      const RoadMap map = read();
      for (const Road& road : map.roads()) {
        const double sum = road.length_m + road.ab.time_s + road.ba.time_s + road.ab.capacity_vph;
        if (!std::isfinite(sum) || road.ab.time_s < 0 || road.ab.capacity_vph <= 0 || road.ab.lanes <= 0)
          FAIL("case " << i);
      }
    } catch (const InputError& error) {
      if (!contains(error.what(), "contraflow-models-")) FAIL(error.what());
      ++refused;
    }
  }
  REQUIRE(refused > kCases / 10);
  REQUIRE(refused < kCases * 9 / 10);
}

}  // namespace

TEST_CASE("A damaged TNTP network is read or refused", "[parsers]") {
  const GdalSession gdal;
  const ScratchFolder folder;
  Random random(1);
  check_read_or_refused([&] {
    folder.write("a_node.tntp", damaged(random, "Node\tX\tY\t;\n1\t0\t0\t;\n2\t900\t0\t;\n3\t900\t900\t;\n"));
    RoadSource source;
    source.path = folder.write("a_net.tntp",
                               damaged(random,
                                       "<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 3\n~ Length (km)\n"
                                       "1\t2\t900\t1\t1\t;\n2\t3\t900\t1.5\t2\t;\n3\t2\t1800\t1.5\t2\t;\n"));
    Remarks remarks;
    return read_tntp(source, remarks);
  });
}

TEST_CASE("A damaged MATSim network is read or refused", "[parsers]") {
  const GdalSession gdal;
  const ScratchFolder folder;
  Random random(2);
  check_read_or_refused([&] {
    RoadSource source;
    source.path = folder.write(
        "network.xml",
        damaged(random, R"(<!-- a --><network><nodes><node id="1" x="0" y="0"/><node id="2" x="900" y="0"/>
</nodes><links capperiod="01:00:00"><link id="1" from="1" to="2" length="900.0" freespeed="13.9" capacity="900.0"
permlanes="1.0" modes="car"><attributes><attribute name="type">primary</attribute></attributes></link></links></network>)"));
    Remarks remarks;
    if (!is_matsim_network(source.path)) throw InputError(source.path);
    return read_matsim(source, remarks, Monitor());
  });
}

TEST_CASE("A damaged schema is read or refused", "[parsers]") {
  Random random(3);
  constexpr int kCases = 1000;
  int refused = 0;
  for (int i = 0; i < kCases; ++i) {
    try {
      RoadProfile profile;
      profile.override_with(damaged(random,
                                    "[schema.own]\nneeds = \"A, B=1|2\"\n[schema.own.codes]\n"
                                    "A = \"\"\"1|x=primary lanes:2,\n*=closed\"\"\"\n"),
                            "p");
      for (const CodedColumn& column : profile.schemas().known.front().codes) {
        for (const auto& [code, meaning] : column.meanings) {
          if (!meaning.road_class.empty() && profile.find(meaning.road_class) == nullptr) FAIL("case " << i);
        }
      }
    } catch (const InputError&) {
      ++refused;
    }
  }
  REQUIRE(refused > 0);
  REQUIRE(refused < kCases);
}

TEST_CASE("A damaged list does not grow, and damaged words name no better class", "[parsers]") {
  REQUIRE(unlisted(R"(["O'Hara, East", 'B', nan, 'B'])") == "O'Hara, East;B");
  REQUIRE(unlisted("(2:2,4)") == "2;4");
  REQUIRE(unlisted("(old) Mill Road (2)") == "(old) Mill Road (2)");
  Random random(4);
  const RoadProfile profile;
  int understood = 0;
  for (int i = 0; i < 10000; ++i) {
    const std::string text =
        damaged(random, i % 2 == 0 ? "['Urban Collector', 'Local']" : "(2:tertiary,local)");
    const std::string items = unlisted(text);
    const RoadClass* const found = profile.find(items);
    if (items.size() > text.size() || (found != nullptr && found->major)) FAIL(text);
    understood += found != nullptr ? 1 : 0;
  }
  REQUIRE(understood > 2500);
}
