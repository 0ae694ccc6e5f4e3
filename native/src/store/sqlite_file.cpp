#include "store/sqlite_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <stdexcept>

namespace contraflow::io::sqlite {
namespace {

constexpr std::size_t kFileHeaderBytes = 100;
constexpr PageNumber kLockPage = (1 << 30) / kPageBytes + 1;
constexpr std::size_t kMostPendingBytes = 1 << 20;

/// A page number's size.
constexpr std::size_t kLinkBytes = 4;

/// So many fit an interior page, whatever their ids.
constexpr std::size_t kMostChildren = 256;

/// Each byte has seven bits of the number, but a ninth has eight.
constexpr std::size_t kLongestVarint = 9;

std::size_t varint_size(std::uint64_t number) {
  if (number >> 56 != 0) return kLongestVarint;
  std::size_t size = 1;
  while ((number >>= 7) != 0) ++size;
  return size;
}

/// Returns where it ends.
char* put_varint(char* at, std::uint64_t number) {
  const std::size_t size = varint_size(number);
  const bool longest = size == kLongestVarint;
  at[size - 1] = static_cast<char>(longest ? number : number & 0x7f);
  number >>= longest ? 8 : 7;
  for (std::size_t i = size - 1; i-- > 0; number >>= 7) at[i] = static_cast<char>(number | 0x80);
  return at + size;
}

/// How much of a record stays in a table's leaf. The format leaves no choice.
std::size_t size_in_leaf(std::size_t record_size) {
  constexpr std::size_t kMost = kPageBytes - 35;
  constexpr std::size_t kLeast = (kPageBytes - 12) * 32 / 255 - 23;
  if (record_size <= kMost) return record_size;
  const std::size_t filling_overflow = kLeast + (record_size - kLeast) % (kPageBytes - kLinkBytes);
  return filling_overflow <= kMost ? filling_overflow : kLeast;
}

std::string file_header(PageNumber pages, std::uint32_t application_id, std::uint32_t user_version) {
  std::string header = "SQLite format 3";
  header.resize(kFileHeaderBytes);
  put_big_endian(&header[16], kPageBytes, 2);
  put_big_endian(&header[18], 0x0101, 2);    // A rollback journal serves both writers and readers.
  put_big_endian(&header[21], 0x402020, 3);  // These are the shares of a page that size_in_leaf() rests on.
  put_big_endian(&header[24], 1, 4);         // The file has been changed once,
  put_big_endian(&header[92], 1, 4);         // and the count of its pages is of that change.
  put_big_endian(&header[28], pages, 4);
  put_big_endian(&header[40], 1, 4);  // The schema has been changed once,
  put_big_endian(&header[44], 4, 4);  // and is of format 4, which stores 0 and 1 in no bytes.
  put_big_endian(&header[56], 1, 4);  // Text is UTF-8.
  put_big_endian(&header[60], user_version, 4);
  put_big_endian(&header[68], application_id, 4);
  return header;
}

}  // namespace

PageNumber page_after(PageNumber page) { return page + 1 == kLockPage ? page + 2 : page + 1; }

Record::Record(const Row& cells) {
  for (const Cell& cell : cells) {
    if (const auto* integer = std::get_if<std::int64_t>(&cell)) {
      add_integer(*integer);
    } else if (const auto* real = std::get_if<double>(&cell)) {
      add_real(*real);
    } else if (const auto* text = std::get_if<std::string>(&cell)) {
      add_text(*text);
    } else {
      add_null();
    }
  }
}

void Record::clear() {
  types_.clear();
  values_.clear();
}

void Record::add_integer(std::int64_t value) {
  if (value == 0 || value == 1) return types_.push_back(8 + value);
  const auto magnitude = static_cast<std::uint64_t>(value < 0 ? ~value : value);
  std::size_t size = 1;
  while (size < 8 && magnitude >> (8 * size - 1) != 0) size += size < 4 ? 1 : 2;
  types_.push_back(size <= 4 ? size : size / 2 + 2);
  put_big_endian(values_.extend(size), value, size);
}

void Record::add_real(double value) {
  constexpr double kSixBytes = 1e14;
  if (std::isnan(value)) return add_null();
  if (std::abs(value) < kSixBytes) {
    const auto integer = static_cast<std::int64_t>(value);
    if (static_cast<double>(integer) == value) return add_integer(integer);
  }
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  types_.push_back(7);
  put_big_endian(values_.extend(sizeof bits), bits, sizeof bits);
}

void Record::add_text(std::string_view text) { add_bytes(2 * text.size() + 13, text); }

void Record::add_blob(std::string_view bytes) { add_bytes(2 * bytes.size() + 12, bytes); }

void Record::add_bytes(std::uint64_t type, std::string_view bytes) {
  put_varint(types_.extend(varint_size(type)), type);
  std::copy(bytes.begin(), bytes.end(), values_.extend(bytes.size()));
}

/// The header begins with its own size.
std::size_t Record::header_size() const {
  const std::size_t types = types_.view().size();
  return types + varint_size(types + varint_size(types));
}

std::size_t Record::size() const { return header_size() + values_.view().size(); }

void Record::copy_to(char* at) const {
  at = put_varint(at, header_size());
  for (const std::string_view part : {types_.view(), values_.view()})
    at = std::copy(part.begin(), part.end(), at);
}

Page::Page(Kind kind, std::size_t spare) : kind_(kind), spare_(spare) { clear(); }

void Page::clear() {
  cells_ = 0;
  start_of_cells_ = kPageBytes;
  bytes_.assign(kPageBytes, '\0');
  bytes_[0] = kind_;
  put_big_endian(&bytes_[5], start_of_cells_, 2);
}

std::size_t Page::end_of_pointers() const { return (kind_ == kTableInterior ? 12 : 8) + 2 * cells_; }

bool Page::has_room_for(std::size_t cell_size) const {
  return spare_ + end_of_pointers() + 2 + cell_size <= start_of_cells_;
}

char* Page::add_cell(std::size_t size) {
  if (end_of_pointers() + 2 + size > start_of_cells_) throw std::logic_error("A cell does not fit its page.");
  start_of_cells_ -= size;
  put_big_endian(&bytes_[end_of_pointers()], start_of_cells_, 2);
  put_big_endian(&bytes_[3], ++cells_, 2);
  put_big_endian(&bytes_[5], start_of_cells_, 2);
  return &bytes_[start_of_cells_];
}

void Page::set_last_child(PageNumber child) { put_big_endian(&bytes_[8], child, kLinkBytes); }

std::string Page::bytes_behind(std::string_view header) const {
  if (header.size() + end_of_pointers() > start_of_cells_)
    throw std::logic_error("A header does not fit its page.");
  std::string all = std::string(header) + bytes_.substr(0, end_of_pointers());
  return all + bytes_.substr(all.size());
}

Tree::Tree(File& file, std::size_t spare) : file_(file), spare_(spare), leaf_(Page::kTableLeaf, spare) {}

void Tree::add(std::int64_t id, const Record& record) {
  const std::size_t size = record.size();
  const std::size_t kept = size_in_leaf(size);
  const std::size_t cell_size = varint_size(size) + varint_size(id) + kept + (kept < size ? kLinkBytes : 0);
  if (!leaf_.empty() && !leaf_.has_room_for(cell_size)) end_leaf();
  last_id_ = id;
  char* const at = put_varint(put_varint(leaf_.add_cell(cell_size), size), id);
  if (kept == size) return record.copy_to(at);
  long_record_.resize(size);
  record.copy_to(long_record_.data());
  put_big_endian(std::copy_n(long_record_.data(), kept, at), file_.next_page(), kLinkBytes);
  add_overflow(std::string_view(long_record_).substr(kept));
}

void Tree::add_overflow(std::string_view rest) {
  std::string page;
  while (!rest.empty()) {
    page.assign(kPageBytes, '\0');
    rest.remove_prefix(rest.copy(&page[kLinkBytes], kPageBytes - kLinkBytes));
    put_big_endian(page.data(), rest.empty() ? 0 : page_after(file_.next_page()), kLinkBytes);
    file_.add_page(page);
  }
}

void Tree::end_leaf() {
  leaves_.push_back({file_.add_page(leaf_.bytes()), last_id_});
  leaf_.clear();
}

Page Tree::finish_below_root() {
  if (leaves_.empty()) return leaf_;
  end_leaf();
  for (std::vector<Child> level = std::move(leaves_);;) {
    // The children are shared out evenly, since a page must not be left with just one.
    const std::size_t pages = (level.size() + kMostChildren - 1) / kMostChildren;
    std::vector<Child> above;
    for (std::size_t i = 0; i < pages; ++i) {
      Page page(Page::kTableInterior, spare_);
      const std::size_t last = level.size() * (i + 1) / pages - 1;
      for (std::size_t child = level.size() * i / pages; child < last; ++child) {
        char* const cell = page.add_cell(kLinkBytes + varint_size(level[child].last_id));
        put_big_endian(cell, level[child].page, kLinkBytes);
        put_varint(cell + kLinkBytes, level[child].last_id);
      }
      page.set_last_child(level[last].page);
      if (pages == 1) return page;
      above.push_back({file_.add_page(page.bytes()), level[last].last_id});
    }
    level = std::move(above);
  }
}

File::File(const OutputFile& output) : output_(output) {}

PageNumber File::add_page(std::string_view page) {
  if (pending_.size() >= kMostPendingBytes || next_page() != last_page_ + 1) flush();
  pending_ += page;
  return last_page_ = next_page();
}

void File::flush() {
  output_.write_at(std::uint64_t{last_page_} * kPageBytes - pending_.size(), pending_);
  pending_.clear();
}

void File::declare_table(const std::string& name, PageNumber root, std::string sql) {
  schema_.push_back({std::string("table"), name, name, whole(root), std::move(sql)});
}

void File::declare_trigger(const std::string& name, const std::string& table, std::string sql) {
  schema_.push_back({std::string("trigger"), name, table, whole(0), std::move(sql)});
}

void File::add_table(const std::string& name, std::string sql, const std::vector<Row>& rows,
                     const std::vector<std::vector<std::size_t>>& keys) {
  Tree tree(*this);
  std::int64_t id = 0;
  for (const Row& row : rows) tree.add(++id, Record(row));
  declare_table(name, tree.finish(), std::move(sql));
  for (std::size_t i = 0; i < keys.size(); ++i) {
    schema_.push_back({std::string("index"), fmt::format("sqlite_autoindex_{}_{}", name, i + 1), name,
                       whole(add_index(rows, keys[i])), Cell()});
  }
}

PageNumber File::add_index(const std::vector<Row>& rows, const std::vector<std::size_t>& key) {
  std::vector<Row> entries(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const std::size_t column : key) entries[i].push_back(rows[i][column]);
    entries[i].push_back(whole(i + 1));
  }
  std::sort(entries.begin(), entries.end());
  Page page(Page::kIndexLeaf);
  for (const Row& entry : entries) {
    const Record record(entry);
    record.copy_to(put_varint(page.add_cell(varint_size(record.size()) + record.size()), record.size()));
  }
  return add_page(page.bytes());
}

void File::save(std::uint32_t application_id, std::uint32_t user_version) {
  // The schema's root shares the first page with the file's header.
  Tree tree(*this, kFileHeaderBytes);
  std::int64_t id = 0;
  for (const Row& row : schema_) tree.add(++id, Record(row));
  const Page root = tree.finish_below_root();
  flush();
  output_.write_at(0, root.bytes_behind(file_header(last_page_, application_id, user_version)));
  output_.commit();
}

}  // namespace contraflow::io::sqlite
