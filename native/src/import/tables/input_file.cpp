#include "import/tables/input_file.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <memory>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "platform/files.hpp"

namespace contraflow::io {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr char kDosEndOfFile = '\x1A';

bool exists(const std::string& path) {
  std::error_code error;
  return fs::exists(fs::u8path(path), error);
}

/// Null in a job that has no option for it.
thread_local const TextEncoding* current_encoding = nullptr;

std::string named_encoding() { return current_encoding != nullptr ? current_encoding->name() : ""; }

/// Takes over a string that GDAL allocated.
std::string adopted(char* text) {
  const std::unique_ptr<char, void (*)(void*)> owner(text, VSIFree);
  return text != nullptr ? text : "";
}

/// Nothing if the encoding is unknown or lacks one of the bytes. GDAL tells that only by a warning.
std::optional<std::string> recoded(const std::string& text, const std::string& encoding) {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  CPLClearRecodeWarningFlags();
  CPLErrorReset();
  std::string result = adopted(CPLRecode(text.c_str(), encoding.c_str(), CPL_ENC_UTF8));
  return CPLGetLastErrorType() == CE_None ? std::optional(std::move(result)) : std::nullopt;
}

[[noreturn]] void fail_to_decode(const std::string& place, const char* problem) {
  if (current_encoding == nullptr) throw InputError(say("{}: {}. Save the file as UTF-8.", place, problem));
  throw InputError(
      say("{}: {}. Name the file's encoding with <encoding>, such as <encoding windows-1252>, or save it as "
          "UTF-8.",
          place, problem));
}

/// CPLRecode() stops at a zero byte, so UTF-16 goes to its twin for wide characters.
std::string from_utf16(const std::string& bytes, bool big_endian, const std::string& path) {
  std::wstring wide;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const auto high = static_cast<unsigned char>(bytes[big_endian ? i : i + 1]);
    const auto low = static_cast<unsigned char>(bytes[big_endian ? i + 1 : i]);
    if (high == 0 && low == 0) fail_to_decode(path, "it is not plain text, or is damaged");
    wide.push_back(static_cast<wchar_t>(high * 256 + low));
  }
  return adopted(CPLRecodeFromWChar(wide.c_str(), CPL_ENC_UTF16, CPL_ENC_UTF8));
}

/// What a file in an archive is, by its ending. If an archive has several kinds, the first of them is read.
enum class Kind { map, other_map, table, text, none };

Kind kind_of(const std::string& entry) {
  const std::string ending = extension_of(entry);
  if (contains(entry, "__MACOSX") || contains(folded(entry), ".gdb/")) return Kind::none;
  if (is_one_of(ending, {".shp", ".gpkg", ".gdb", ".geojson", ".fgb", ".tab", ".tif", ".tiff"}))
    return Kind::map;
  if (is_one_of(ending, {".asc", ".img", ".bil", ".flt", ".grd", ".nc", ".kml", ".gml", ".mif", ".sqlite"}))
    return Kind::other_map;
  if (contains(folded(entry), "metadata") || contains(folded(entry), "readme")) return Kind::none;
  if (is_one_of(ending, {".csv", ".tsv", ".xlsx", ".ods"})) return Kind::table;
  return is_one_of(ending, {".txt", ".json"}) ? Kind::text : Kind::none;
}

/// SQLite notices that pages are missing, but reads the rest of a last page that is cut short as zeros.
DataPath with_whole_pages(DataPath data, const std::string& name) {
  constexpr std::string_view kSignature = "SQLite format 3";
  const std::string header = read_bytes(data.path, 18).value_or("");
  VSIStatBufL status;
  if (header.size() < 18 || header.rfind(kSignature, 0) != 0 || VSIStatL(data.path.c_str(), &status) != 0)
    return data;
  // The largest size of page is written as 1.
  const int size = static_cast<unsigned char>(header[16]) * 256 + (header[17] == 1 ? 65536 : 0);
  if (size > 0 && status.st_size % size == 0) return data;
  throw InputError(say("{}: it is damaged or cut off. Fetch or export it again.", name));
}

/// The dots of the longest run on a line that no comma or equals sign breaks, outside strings and comments.
int most_dots_in_a_key(std::string_view line) {
  int most = 0;
  int dots = 0;
  char quote = 0;
  for (std::size_t i = 0; i < line.size() && (quote != 0 || line[i] != '#'); ++i) {
    if (quote == '"' && line[i] == '\\') {
      ++i;
    } else if (quote != 0 ? line[i] == quote : line[i] == '"' || line[i] == '\'') {
      quote = quote != 0 ? '\0' : line[i];
    } else if (quote == 0) {
      dots = line[i] == ',' || line[i] == '=' ? 0 : dots + (line[i] == '.' ? 1 : 0);
      most = std::max(most, dots);
    }
  }
  return most;
}

/// A folder of shapefiles counts as one data set, with a layer for each.
DataPath data_in_archive(const InputFile& input) {
  const std::string root = "/vsizip/{" + input.file + "}/";
  const CPLStringList listed(VSIReadDirRecursive(root.substr(0, root.size() - 1).c_str()));
  std::set<std::pair<Kind, std::string>> entries;
  for (int i = 0; i < listed.size(); ++i) {
    std::string entry = listed[i];
    if (!entry.empty() && entry.back() == '/') entry.pop_back();
    if (kind_of(entry) != Kind::none) entries.emplace(kind_of(entry), entry);
  }
  if (entries.empty()) {
    throw InputError(input.file +
                     ": it is cut off, or holds no shapefile or other map data. Download it again.");
  }
  const std::size_t colon = input.layer.find(':');
  const std::string wanted = folded(input.layer.substr(0, colon));
  std::set<std::string> found;
  std::vector<std::string> names;
  for (const auto& [kind, entry] : entries) {
    const fs::path path = fs::u8path(entry);
    const std::string stem = path.stem().u8string();
    if (!wanted.empty() &&
        is_one_of(wanted, {folded(stem), folded(path.filename().u8string()), folded(entry)})) {
      if (colon == std::string::npos) return {root + entry, stem, true};
      return {root + entry, input.layer.substr(colon + 1), false};
    }
    if (kind != entries.begin()->first) continue;
    const std::string whole = root + entry;
    found.insert(extension_of(entry) == ".shp" ? whole.substr(0, whole.rfind('/')) : whole);
    if (extension_of(entry) == ".shp" && entries.size() == 1) require_shapefile_parts(whole, input.file);
    names.push_back(entry);
  }
  if (found.size() == 1 && (wanted.empty() || extension_of(*found.begin()) != ".csv"))
    return {*found.begin(), input.layer, false};
  throw InputError(say("{0}: it holds {1}. Name one as {0}:NAME; the choice is: {2}.", input.file,
                       wanted.empty() ? "several data sets" : "no data set of that name",
                       fmt::join(names, ", ")));
}

}  // namespace

InputFile::InputFile(const std::string& name) : file(name) {
  if (exists(name)) return;
  const std::size_t drive = fs::u8path(name).root_name().u8string().size();
  for (auto colon = name.find(':', drive); colon != std::string::npos; colon = name.find(':', colon + 1)) {
    if (!exists(name.substr(0, colon))) continue;
    file = name.substr(0, colon);
    layer = name.substr(colon + 1);
  }
}

void require_file(const std::string& path) {
  if (!exists(path)) throw InputError(say("{}: there is no such file. Check the name and the folder.", path));
  if (!platform::may_read(std::filesystem::u8path(path)))
    throw InputError(say("{}: it cannot be opened. Check its permissions.", path));
}

TextEncoding::TextEncoding(std::string name) : name_(std::move(name)), outer_(current_encoding) {
  if (!name_.empty() && !recoded("test", name_)) {
    throw InputError(say(
        "<encoding> is \"{}\", which is no known encoding. Use a name such as windows-1252 or iso-8859-2.",
        name_));
  }
  current_encoding = this;
}

TextEncoding::~TextEncoding() { current_encoding = outer_; }

bool is_utf8(std::string_view text) { return CPLIsUTF8(text.data(), static_cast<int>(text.size())) != 0; }

std::string decoded(std::string text, const std::string& place) {
  if (is_utf8(text)) return text;
  const std::string encoding = named_encoding();
  if (encoding.empty()) fail_to_decode(place, "it has text that is not UTF-8");
  std::optional<std::string> result = recoded(text, encoding);
  if (!result || !is_utf8(*result))
    fail_to_decode(place, "it has text that is neither UTF-8 nor in the encoding that was named");
  return std::move(*result);
}

std::string as_utf8(std::string text) {
  return is_utf8(text) ? std::move(text) : adopted(CPLForceToASCII(text.c_str(), -1, '?'));
}

std::string text_in_bytes(std::string bytes, const std::string& path) {
  const auto starts_with = [&](std::string_view mark) { return bytes.compare(0, mark.size(), mark) == 0; };
  const auto has_zero = [&] { return bytes.find('\0') != std::string::npos; };
  const std::string encoding = replaced(keyword(named_encoding()), "_", "");
  if (starts_with("\xFF\xFE") || starts_with("\xFE\xFF")) {
    bytes = from_utf16(bytes, starts_with("\xFE"), path);
  } else if (is_one_of(encoding, {"utf16", "utf16le", "utf16be"}) && has_zero()) {
    bytes = from_utf16(bytes, encoding == "utf16be", path);
  }
  if (has_zero()) fail_to_decode(path, "it is not plain text, or is UTF-16 without a byte-order mark");
  if (!encoding.empty() && !starts_with(kByteOrderMark)) bytes = decoded(std::move(bytes), path);
  while (starts_with(kByteOrderMark)) bytes.erase(0, kByteOrderMark.size());
  if (!bytes.empty() && bytes.back() == kDosEndOfFile) bytes.pop_back();
  return bytes;
}

std::string read_text(const std::string& path) {
  require_file(path);
  std::error_code error;
  if (fs::is_directory(fs::u8path(path), error))
    throw InputError(say("{}: it is a folder. Name a file.", path));
  std::ostringstream buffer;
  buffer << std::ifstream(fs::u8path(path), std::ios::binary).rdbuf();
  return text_in_bytes(buffer.str(), path);
}

std::string read_toml(const std::string& path) {
  std::istringstream lines(replaced(replaced(read_text(path), "\r\n", "\n"), "\r", "\n"));
  std::string text;
  std::size_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    if (!is_utf8(line)) line.resize(std::min(line.find('#'), line.size()));
    const std::string place = fmt::format("{}, line {}", path, ++number);
    // toml++ limits how deep values nest, but not keys, and would overflow the stack.
    constexpr int kMostDots = 30;
    if (most_dots_in_a_key(line) > kMostDots)
      throw InputError(say("{}: a key has more than {} dots. Shorten it.", place, kMostDots));
    text += decoded(line, place) + '\n';
  }
  return text;
}

nlohmann::ordered_json parse_json(const std::string& text) {
  // The library copies and prints values by recursion, so very deep nesting would overflow the stack.
  constexpr int kDeepest = 100;
  int depth = 0;
  for (const char c : text) {
    depth = std::max(0, depth + (c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0));
    if (depth > kDeepest) return nlohmann::ordered_json::value_t::discarded;
  }
  return nlohmann::ordered_json::parse(text, nullptr, false);
}

std::optional<std::string> read_bytes(const std::string& gdal_path, std::size_t most) {
  VSILFILE* const file = VSIFOpenL(gdal_path.c_str(), "rb");
  if (file == nullptr) return std::nullopt;
  CPLErrorReset();
  std::string bytes;
  std::array<char, 16384> block{};
  while (const std::size_t count =
             VSIFReadL(block.data(), 1, std::min(block.size(), most - bytes.size()), file))
    bytes.append(block.data(), count);
  VSIFCloseL(file);
  if (CPLGetLastErrorType() >= CE_Failure) return std::nullopt;
  return bytes;
}

void require_shapefile_parts(const std::string& gdal_path, const std::string& name) {
  const std::string stem = gdal_path.substr(0, gdal_path.rfind('.'));
  for (const auto& [lower, upper] : {std::pair{".shx", ".SHX"}, std::pair{".dbf", ".DBF"}}) {
    VSIStatBufL status;
    if (VSIStatL((stem + lower).c_str(), &status) == 0 || VSIStatL((stem + upper).c_str(), &status) == 0)
      continue;
    throw InputError(say("{}: its part {}{} is missing. Copy all the files of that name.", name,
                         CPLGetFilename(stem.c_str()), lower));
  }
}

DataPath data_path_of(const InputFile& input) {
  require_file(input.file);
  const std::string extension = extension_of(input.file);
  if (extension == ".shp") require_shapefile_parts(input.file, input.file);
  if (extension == ".zip") return with_whole_pages(data_in_archive(input), input.file);
  return with_whole_pages({extension == ".gz" ? "/vsigzip/" + input.file : input.file, input.layer, false},
                          input.file);
}

}  // namespace contraflow::io
