// Seeded nonsense for the names of columns that look meaningful.
#include <algorithm>
#include <catch2/catch.hpp>

#include "base/random.hpp"
#include "prepare/scenario/scenario_tables.hpp"

using namespace contraflow;
using namespace contraflow::io;

namespace {

using Words = std::vector<std::string>;

class OneRow : public Table {
 public:
  bool next() override { return false; }
  std::string raw_text(int column) const override { return cells.at(column); }
  std::string place() const override { return path; }

  Words cells;
};

std::string mangled_name(Random& random) {
  static const Words parts{
      "start", "End", "LANES", "road", "Street", "id",   "edit",     "_",
      " ",     "2",   "*",     "{}",   "%s",     "\xE9", "\xC3\xA9", std::string(1, '\0'),
      "\n",    "x"};
  std::string name;
  for (std::size_t count = random.below(5); count > 0; --count) name += parts[random.below(parts.size())];
  return name;
}

}  // namespace

TEST_CASE("A name's words are its letters, in order and in lower case", "[parsers]") {
  REQUIRE(words_in_name("EvacCap_2") == Words{"evac", "cap"});
  REQUIRE(words_in_name("START TIME") == Words{"start", "time"});
  REQUIRE(words_in_name("_12 ").empty());
  Random random(13);
  for (int i = 0; i < 5000; ++i) {
    std::string name = mangled_name(random);
    if (!name.empty()) name[random.below(name.size())] = static_cast<char>(random.below(256));
    std::string letters;
    for (const unsigned char byte : name) {
      if (byte >= 0x80 || (byte >= 'a' && byte <= 'z')) letters += static_cast<char>(byte);
      if (byte >= 'A' && byte <= 'Z') letters += static_cast<char>(byte - 'A' + 'a');
    }
    std::string joined;
    for (const std::string& word : words_in_name(name)) {
      REQUIRE(words_in_name(word) == Words{word});
      joined += word;
    }
    REQUIRE(joined == letters);
  }
}

TEST_CASE("Only a filled column that nothing reads is named as unused, and only once", "[parsers]") {
  Random random(14);
  int named = 0;
  for (int i = 0; i < 3000; ++i) {
    OneRow table;
    table.path = "works.csv";
    const auto tag = [](std::size_t column) { return "#" + std::to_string(column) + "#"; };
    for (std::size_t column = 0; column < 5; ++column) {
      table.columns.push_back(mangled_name(random) + tag(column));
      table.cells.emplace_back(random.below(4) == 0 ? "" : "1");
    }
    UnusedColumns unused(table, {-1, 0});
    unused.watch("start* end", "Name it start_min.");
    unused.watch("lane* end", "Name it factor.");
    unused.read_row();
    Remarks remarks;
    unused.warn(remarks);
    const auto mentions = [&](std::size_t column) {
      return std::count_if(remarks.said.begin(), remarks.said.end(), [&](const Remark& remark) {
        return std::any_of(remark.message.begin(), remark.message.end(),
                           [&](const MessagePart& part) { return contains(part.text, tag(column)); });
      });
    };
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
      const Words words = words_in_name(table.columns[column]);
      const bool unread = column != 0 && !table.cells[column].empty();
      REQUIRE(mentions(column) <= (unread && !words.empty() ? 1 : 0));
      if (unread && words == Words{"end"}) REQUIRE(mentions(column) == 1);
      if (std::count(words.begin(), words.end(), "id") > 0) REQUIRE(mentions(column) == 0);
      named += static_cast<int>(mentions(column));
    }
  }
  REQUIRE(named > 500);
}
