// Seeded nonsense for the readers of geometry in tables, and of JSON tables.
#include <catch2/catch.hpp>
#include <filesystem>
#include <fstream>
#include <random>

#include "base/random.hpp"
#include "contraflow/errors.hpp"
#include "import/gis/gdal_session.hpp"
#include "import/gis/layer_table.hpp"

using namespace contraflow;
using namespace contraflow::io;

TEST_CASE("A mangled table with geometry is read or refused", "[parsers]") {
  const GdalSession gdal;
  const std::vector<std::string> samples{
      "title\nid;n;shape\n1;2,5;SRID=4326;POINT (1 2)\n",
      ",n,WKT\n0,2,\"POLYGON ((0 0,1 0,1 1,0 0))\"\n1,3,\"LINESTRING (0 0,1 1)\"\n",
      "n,geom\n1,0101000020E6100000000000000000F03F0000000000000040\n",
      "n\tfrom_x\tfrom_y\tto_x\tto_y\n1\t0\t0\t1,5\t1\n",
      R"([["n","lon","lat"],["1",2.5,"3"],[null,1,2]])",
      R"([{"n":1,"at":{"type":"Point","coordinates":[1,2]}},{"n":2}])"};
  const std::vector<std::string> words{",", ";", "\"", "\n",    "(", ")", "[",    "]", "{",
                                       "}", "0", "F",  "1e999", "y", " ", "\xE9", ""};
  const std::string path = (std::filesystem::temp_directory_path() /
                            ("contraflow-tables-" + std::to_string(std::random_device()()) + ".csv"))
                               .u8string();
  Random random(11);
  int shapes = 0;
  int refused = 0;
  for (std::size_t i = 0; i < 1800; ++i) {
    std::string text = samples[i % samples.size()];
    for (std::size_t count = random.below(4); count > 0; --count)
      text.replace(random.below(text.size() + 1), random.below(3), words[random.below(words.size())]);
    std::ofstream(std::filesystem::u8path(path), std::ios::binary) << text;
    try {
      const VectorFile file(path);
      LayerTable table(file, file.only_layer({0, 1, 2}, "shapes"));
      if (i % 5 == 0 && table.keep_where("n > 0")) continue;
      while (table.next()) {
        const Row row = table.row();
        REQUIRE(row.size() == table.columns.size());
        shapes += table.geometry() != nullptr ? 1 : 0;
      }
    } catch (const InputError& error) {
      ++refused;
      if (!contains(error.what(), path)) FAIL(error.what());
    }
  }
  std::filesystem::remove(std::filesystem::u8path(path));
  REQUIRE(shapes > 500);
  REQUIRE(refused > 200);
}
