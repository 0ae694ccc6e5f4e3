#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace contraflow::io {

/// An input as the user names it: FILE, or FILE:LAYER.
struct InputFile {
  /// A file that has the whole name, colon and all, comes first.
  explicit InputFile(const std::string& name);

  std::string file;
  std::string layer;
};

/// Throws InputError if there is no such file or folder, or it may not be read.
void require_file(const std::string& path);

/// The whole of a text file as UTF-8, from UTF-8, UTF-16 or Windows-1252.
std::string read_text(const std::string& path);

/// The same for the bytes of a file, which `path` names in errors.
std::string decoded(std::string text, const std::string& path);

/// The start of a file that may lie in an archive. Nothing if it cannot be read.
std::optional<std::string> read_bytes(const std::string& gdal_path, std::size_t most = SIZE_MAX);

/// What GDAL is to open for an input: the file itself, or the data inside a .zip or .gz.
struct DataPath {
  std::string path;
  std::string layer;
  bool layer_is_optional =
      false;  ///< The name chose a file in an archive, whose layer may be named otherwise.
};

DataPath data_path_of(const InputFile& input);

/// Throws InputError if a part is missing. Without its .dbf GDAL would open it as if it had no columns.
void require_shapefile_parts(const std::string& gdal_path, const std::string& name);

/// Text that is not valid UTF-8 is taken for Windows-1252.
std::string as_utf8(std::string text);

}  // namespace contraflow::io
