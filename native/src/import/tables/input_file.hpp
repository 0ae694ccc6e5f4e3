#pragma once

#include <cstdint>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace contraflow::io {

// Limits on the size of an input. Each is several times what the largest US state needs.

/// Road lines in and around the zone, or in the file if there is no zone.
constexpr double kMostRoads = 2e7;

/// Features in one layer, wherever they lie.
constexpr double kMostFeatures = 1e8;

/// Raster cells in the box around the zone, or in the file if there is no zone.
constexpr double kMostCells = 5e9;

/// Those of them in which anyone lives.
constexpr double kMostInhabitedCells = 1e8;

/// An input as the user names it: FILE, or FILE:LAYER.
struct InputFile {
  /// A file that has the whole name, colon and all, comes first.
  explicit InputFile(const std::string& name);

  std::string file;
  std::string layer;
};

/// Throws InputError if there is no such file or folder, or it may not be read.
void require_file(const std::string& path);

/// While it lives, this thread reads text that is not UTF-8, and has no byte-order mark, in this encoding.
/// A GdalSession holds one.
class TextEncoding {
 public:
  /// The name is empty if the user gave none. Throws InputError if it is unknown.
  explicit TextEncoding(std::string name);
  ~TextEncoding();
  TextEncoding(const TextEncoding&) = delete;
  TextEncoding& operator=(const TextEncoding&) = delete;

  const std::string& name() const { return name_; }

 private:
  std::string name_;
  const TextEncoding* outer_;
};

bool is_utf8(std::string_view text);

/// Text that the result depends on, as UTF-8. Throws an InputError that starts with `place` unless it is
/// UTF-8 already, or is in the encoding that the user named.
std::string decoded(std::string text, const std::string& place);

/// For text that is only shown, such as a file's name: if it is not UTF-8, all but ASCII becomes "?".
std::string as_utf8(std::string text);

/// The text in the bytes of a file, by its byte-order mark or the encoding that the user named. With neither,
/// the bytes stay as they are, and the reader calls decoded() on the parts that it uses.
std::string text_in_bytes(std::string bytes, const std::string& path);

/// The same for a file on the disk.
std::string read_text(const std::string& path);

/// The text of a TOML file as UTF-8, with Unix line ends. Its comments may be in any encoding.
std::string read_toml(const std::string& path);

/// Discarded if the text is not JSON. Objects keep the order of their keys.
nlohmann::ordered_json parse_json(const std::string& text);

/// The start of a file that may lie in an archive. Nothing if it cannot be read.
std::optional<std::string> read_bytes(const std::string& gdal_path, std::size_t most = SIZE_MAX);

/// What GDAL is to open for an input: the file itself, or the data inside a .zip or .gz.
struct DataPath {
  std::string path;
  std::string layer;
  /// The name chose a file in an archive, whose layer may be named otherwise.
  bool layer_is_optional = false;
};

DataPath data_path_of(const InputFile& input);

/// Throws InputError if a part is missing. Without its .dbf GDAL would open it as if it had no columns.
void require_shapefile_parts(const std::string& gdal_path, const std::string& name);

}  // namespace contraflow::io
