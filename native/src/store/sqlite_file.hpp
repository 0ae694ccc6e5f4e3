// Writes a new SQLite database page by page, in the format of https://www.sqlite.org/fileformat2.html.
// Rows come in the order of their ids, so each page is written once, as soon as it is full. That is many
// times quicker than INSERT, takes next to no memory, and needs no file with a name.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "import/tables/output_file.hpp"
#include "import/tables/table.hpp"

namespace contraflow::io::sqlite {

constexpr std::size_t kPageBytes = 4096;

/// From 1.
using PageNumber = std::uint32_t;

/// It skips the page at 1 GiB, which SQLite keeps for its locks.
PageNumber page_after(PageNumber page);

/// Stores the lowest `size` bytes of a number, the highest of them first.
inline void put_big_endian(char* at, std::uint64_t number, std::size_t size) {
  for (std::size_t i = size; i-- > 0; number >>= 8) at[i] = static_cast<char>(number);
}

/// The values of one row, in the order of its table's columns. An INTEGER PRIMARY KEY is given as null.
class Record {
 public:
  Record() = default;
  explicit Record(const Row& cells);

  void clear();
  void add_null() { types_.push_back(0); }
  void add_integer(std::int64_t value);

  /// Only for a column of real numbers, as a whole one is stored as an integer. NaN is null.
  void add_real(double value);
  void add_text(std::string_view text);
  void add_blob(std::string_view bytes);

  std::size_t size() const;

  /// Stores its size() bytes.
  void copy_to(char* at) const;

 private:
  /// As a string, but without the cost of a call for each few bytes.
  class Bytes {
   public:
    char* extend(std::size_t count) {
      if (size_ + count > room_.size()) room_.resize(2 * (size_ + count));
      size_ += count;
      return room_.data() + size_ - count;
    }
    void push_back(std::size_t byte) { *extend(1) = static_cast<char>(byte); }
    void clear() { size_ = 0; }
    std::string_view view() const { return {room_.data(), size_}; }

   private:
    std::string room_;
    std::size_t size_ = 0;
  };

  void add_bytes(std::uint64_t type, std::string_view bytes);
  std::size_t header_size() const;

  Bytes types_;
  Bytes values_;
};

class File {
 public:
  explicit File(const OutputFile& output);

  /// Takes kPageBytes.
  PageNumber add_page(std::string_view page);
  PageNumber next_page() const { return page_after(last_page_); }

  /// Enters a table, whose rows a Tree has written, in the schema. A virtual table's root is 0.
  void declare_table(const std::string& name, PageNumber root, std::string sql);
  void declare_trigger(const std::string& name, const std::string& table, std::string sql);

  /// Writes and declares a small table whose row ids count from 1. `keys` has the columns of each PRIMARY KEY
  /// and UNIQUE constraint, in the order of the SQL. Their cells must be text, and each key's must fit one
  /// page.
  void add_table(const std::string& name, std::string sql, const std::vector<Row>& rows,
                 const std::vector<std::vector<std::size_t>>& keys = {});

  /// Writes the schema, and commits the output.
  void save(std::uint32_t application_id, std::uint32_t user_version);

 private:
  PageNumber add_index(const std::vector<Row>& rows, const std::vector<std::size_t>& key);
  void flush();

  PartialOutput output_;
  PageNumber last_page_ = 1;
  std::string pending_;  ///< The last pages, which the output has not had yet.
  std::vector<Row> schema_;
};

/// A page of a B-tree while it is being filled.
class Page {
 public:
  enum Kind : char { kTableInterior = 5, kIndexLeaf = 10, kTableLeaf = 13 };

  /// It leaves `spare` bytes unused.
  explicit Page(Kind kind, std::size_t spare = 0);

  bool empty() const { return cells_ == 0; }
  bool has_room_for(std::size_t cell_size) const;

  /// Where the cell is to be stored.
  char* add_cell(std::size_t size);
  void set_last_child(PageNumber child);
  void clear();
  std::string_view bytes() const { return bytes_; }

  /// With a header of at most `spare` bytes before the page's own.
  std::string bytes_behind(std::string_view header) const;

 private:
  std::size_t end_of_pointers() const;

  Kind kind_;
  std::size_t spare_;
  std::string bytes_;
  std::size_t cells_ = 0;
  std::size_t start_of_cells_ = kPageBytes;
};

/// The rows of one table. Several may be written at a time.
class Tree {
 public:
  /// Each page leaves `spare` bytes unused.
  explicit Tree(File& file, std::size_t spare = 0);

  /// Ids must rise.
  void add(std::int64_t id, const Record& record);

  /// Returns the root.
  PageNumber finish() { return file_.add_page(finish_below_root().bytes()); }

  /// Returns the root, for the caller to write.
  Page finish_below_root();

 private:
  struct Child {
    PageNumber page;
    std::int64_t last_id;
  };

  void end_leaf();
  void add_overflow(std::string_view rest);

  File& file_;
  std::size_t spare_;
  Page leaf_;
  std::int64_t last_id_ = 0;
  std::vector<Child> leaves_;
  std::string long_record_;
};

}  // namespace contraflow::io::sqlite
