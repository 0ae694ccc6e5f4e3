#include "store/stored_rtree.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "import/gis/box_index.hpp"

namespace contraflow::io {
namespace {

/// A node has the depth of the tree, the number of its cells, and room for as many cells as SQLite gives it.
constexpr std::size_t kCellsInNode = 51;
constexpr std::size_t kNodeHeaderBytes = 4;
constexpr std::size_t kNodeCellBytes = 24;

float rounded_up(double value) {
  constexpr double kMost = std::numeric_limits<float>::max();
  const auto near = static_cast<float>(std::clamp(value, -kMost, kMost));
  return near >= value ? near : std::nextafter(near, std::numeric_limits<float>::infinity());
}

float rounded_down(double value) { return -rounded_up(-value); }

void put_node_cell(char* at, std::int64_t id, const Box& box) {
  sqlite::put_big_endian(at, id, sizeof id);
  at += sizeof id;
  for (const float bound :
       {rounded_down(box.low.x), rounded_up(box.high.x), rounded_down(box.low.y), rounded_up(box.high.y)}) {
    std::uint32_t bits = 0;
    std::memcpy(&bits, &bound, sizeof bits);
    sqlite::put_big_endian(at, bits, sizeof bits);
    at += sizeof bits;
  }
}

}  // namespace

void write_rtree(sqlite::File& file, const std::string& name, const std::vector<Box>& boxes) {
  const BoxIndex index(boxes, kCellsInNode);
  sqlite::Tree nodes(file);
  sqlite::Tree parents(file);
  sqlite::Tree leaves(file);
  sqlite::Record record;
  std::string node;
  std::int64_t number = 0;  // Nodes are numbered from the root down.
  for (std::size_t depth = index.levels().size(); depth-- > 0;) {
    const BoxIndex::Level& cells = index.levels()[depth];
    const std::size_t count = std::max<std::size_t>(1, (cells.size() + kCellsInNode - 1) / kCellsInNode);
    // The leaves name rows, and the other nodes those of the next level.
    const std::int64_t first_id = depth == 0 ? 1 : number + 1 + static_cast<std::int64_t>(count);
    const auto id_at = [&](std::size_t place) { return first_id + static_cast<std::int64_t>(place); };
    std::vector<std::int64_t> holders(depth == 0 ? boxes.size() : cells.size());
    for (std::size_t first = 0; first < count * kCellsInNode; first += kCellsInNode) {
      const std::size_t held = std::min(kCellsInNode, cells.size() - first);
      node.assign(kNodeHeaderBytes + kCellsInNode * kNodeCellBytes, '\0');
      sqlite::put_big_endian(node.data(), ++number == 1 ? depth : 0, 2);
      sqlite::put_big_endian(&node[2], held, 2);
      for (std::size_t i = 0; i < held; ++i) {
        const BoxIndex::Entry& cell = cells[first + i];
        put_node_cell(&node[kNodeHeaderBytes + i * kNodeCellBytes], id_at(cell.index), cell.box);
        holders[cell.index] = number;
      }
      record.clear();
      record.add_null();
      record.add_blob(node);
      nodes.add(number, record);
    }
    for (std::size_t i = 0; i < holders.size(); ++i) {
      if (holders[i] == 0) continue;
      record.clear();
      record.add_null();
      record.add_integer(holders[i]);
      (depth == 0 ? leaves : parents).add(id_at(i), record);
    }
  }
  file.declare_table(
      name, 0, fmt::format("CREATE VIRTUAL TABLE \"{}\" USING rtree(id, minx, maxx, miny, maxy)", name));
  const auto declare = [&](const char* suffix, sqlite::Tree& tree, const char* key, const char* value) {
    file.declare_table(
        name + suffix, tree.finish(),
        fmt::format("CREATE TABLE \"{}{}\"({} INTEGER PRIMARY KEY,{})", name, suffix, key, value));
  };
  declare("_rowid", leaves, "rowid", "nodeno");
  declare("_node", nodes, "nodeno", "data");
  declare("_parent", parents, "nodeno", "parentnode");
}

}  // namespace contraflow::io
