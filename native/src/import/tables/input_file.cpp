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
#include <set>
#include <sstream>

#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "platform/files.hpp"

namespace contraflow::io {
namespace {

namespace fs = std::filesystem;

bool exists(const std::string& path) {
  std::error_code error;
  return fs::exists(fs::u8path(path), error);
}

std::string from_utf16(const std::string& bytes, bool big_endian) {
  std::wstring wide;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const auto high = static_cast<unsigned char>(bytes[big_endian ? i : i + 1]);
    const auto low = static_cast<unsigned char>(bytes[big_endian ? i + 1 : i]);
    // GDAL would stop at a zero and so lose the rest. The caller refuses text that holds one.
    if (high == 0 && low == 0) return {'\0'};
    wide.push_back(static_cast<wchar_t>(high * 256 + low));
  }
  char* const recoded = CPLRecodeFromWChar(wide.c_str(), CPL_ENC_UTF16, CPL_ENC_UTF8);
  std::string text = recoded != nullptr ? recoded : "";
  CPLFree(recoded);
  return text;
}

/// What a file in an archive is, by its ending. Of those that lie side by side, the earlier kind is the data.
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
  throw InputError(fmt::format("{0}: it holds {1}. Name one as {0}:NAME; the choice is: {2}.", input.file,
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
  if (!exists(path))
    throw InputError(fmt::format("{}: there is no such file. Check the name and the folder.", path));
  if (!platform::may_read(std::filesystem::u8path(path)))
    throw InputError(fmt::format("{}: it cannot be opened. Check its permissions.", path));
}

std::string read_text(const std::string& path) {
  require_file(path);
  std::error_code error;
  if (fs::is_directory(fs::u8path(path), error))
    throw InputError(fmt::format("{}: it is a folder. Name a file.", path));
  std::ostringstream buffer;
  buffer << std::ifstream(fs::u8path(path), std::ios::binary).rdbuf();
  return decoded(buffer.str(), path);
}

std::string decoded(std::string text, const std::string& path) {
  if (text.size() >= 2 && (text.compare(0, 2, "\xFF\xFE") == 0 || text[1] == '\0')) {
    text = from_utf16(text, false);
  } else if (text.size() >= 2 && (text.compare(0, 2, "\xFE\xFF") == 0 || text[0] == '\0')) {
    text = from_utf16(text, true);
  }
  if (text.find('\0') != std::string::npos)
    throw InputError(fmt::format("{}: it is not plain text, or is damaged. Save it again as UTF-8.", path));
  while (text.compare(0, 3, "\xEF\xBB\xBF") == 0) text.erase(0, 3);
  if (!text.empty() && text.back() == '\x1A') text.pop_back();
  return as_utf8(std::move(text));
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
    throw InputError(fmt::format("{}: its part {}{} is missing. Copy all the files of that name.", name,
                                 CPLGetFilename(stem.c_str()), lower));
  }
}

DataPath data_path_of(const InputFile& input) {
  require_file(input.file);
  const std::string extension = extension_of(input.file);
  if (extension == ".shp") require_shapefile_parts(input.file, input.file);
  if (extension == ".zip") return data_in_archive(input);
  return {extension == ".gz" ? "/vsigzip/" + input.file : input.file, input.layer, false};
}

std::string as_utf8(std::string text) {
  if (CPLIsUTF8(text.c_str(), -1) != 0) return text;
  char* const recoded = CPLRecode(text.c_str(), "CP1252", CPL_ENC_UTF8);
  text = recoded;
  CPLFree(recoded);
  return text;
}

}  // namespace contraflow::io
