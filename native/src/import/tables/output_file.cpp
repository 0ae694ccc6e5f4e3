#include "import/tables/output_file.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <random>

#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "import/tables/input_file.hpp"
#include "platform/files.hpp"

namespace contraflow::io {
namespace {

namespace fs = std::filesystem;

fs::path folder_of(const fs::path& file) { return file.has_parent_path() ? file.parent_path() : "."; }

/// Hidden, and short however long the real name is.
fs::path temporary_in(const fs::path& folder) {
  return folder / fmt::format(".contraflow-{:08x}.partial", std::random_device()());
}

[[noreturn]] void refuse(const std::string& path, const Message& reason) {
  throw InputError(say("{}: {}.", path, reason));
}

void refuse_if_held_open(const std::string& path) {
  if (!platform::is_held_open(fs::u8path(path))) return;
  refuse(path,
         "another program has it open, so it cannot be replaced. Remove its layers from QGIS or close that "
         "program, or choose another name");
}

[[noreturn]] void fail_to_write(const std::string& path, std::error_code error) {
  throw std::runtime_error(
      fmt::format("{}: it could not be written ({}). Any older output is as it was.", path, error.message()));
}

/// An input may be more than one file: a shapefile has its .dbf beside it, and a GMNS network is a folder.
bool belongs_to(const fs::path& file, const fs::path& input) {
  std::error_code error;
  if (platform::is_same_file(file, input)) return true;
  if (!fs::exists(file, error) || is_one_of(extension_of(file.u8string()), {".gpkg", ".html"})) return false;
  if (platform::is_same_file(folder_of(file), input)) return true;
  if (!platform::is_same_file(folder_of(file), folder_of(input))) return false;
  const auto is_gmns_table = [](const fs::path& path) {
    return is_one_of(folded(path.filename().u8string()),
                     {"link.csv", "node.csv", "config.csv", "geometry.csv"});
  };
  return (is_gmns_table(file) && is_gmns_table(input)) ||
         (file.stem() == input.stem() && extension_of(input.u8string()) != ".gpkg");
}

void check_file(const std::string& path, bool overwrite, const std::vector<std::string>& inputs) {
  const fs::path file = fs::u8path(path);
  for (const std::string& input : inputs) {
    if (!input.empty() && belongs_to(file, fs::u8path(InputFile(input).file)))
      refuse(path, "it is also an input, and inputs are never changed. Choose another name");
  }
  std::error_code error;
  if (fs::exists(file, error) && !fs::is_regular_file(file, error))
    refuse(path, "it is a folder or a device. Name a file");
  if (fs::exists(file, error) && !overwrite)
    refuse(path, say("it exists already. Add <overwrite> to replace it"));
  refuse_if_held_open(path);
}

void check_folder(const std::string& path, const fs::path& folder) {
  std::error_code error;
  if (!fs::is_directory(folder, error)) refuse(path, "its folder does not exist. Create that first");
  if (!platform::may_write(folder)) refuse(path, "its folder cannot be written to. Choose another");
}

}  // namespace

OutputFile::OutputFile(std::string path, bool overwrite, const std::vector<std::string>& inputs)
    : path_(std::move(path)), overwrite_(overwrite) {
  if (path_.empty()) throw InputError(say("No output file is named. Give one with <output>."));
  check_file(path_, overwrite, inputs);
  check_folder(path_, folder_of(fs::u8path(path_)));
}

void OutputFile::write(std::string_view content) const {
  const fs::path partial = temporary_in(folder_of(fs::u8path(path_)));
  std::error_code error = platform::create_file(partial, content);
  std::error_code ignored;
  if (!error) error = platform::move_into_place(partial, fs::u8path(path_), overwrite_);
  if (error) {
    fs::remove(partial, ignored);
    // Another run may have taken the name in the meantime.
    check_file(path_, overwrite_, {});
    fail_to_write(path_, error);
  }
  // SQLite would apply the journal of a replaced file, which a GIS may still have open, to the new one.
  for (const char* suffix : {"-wal", "-shm", "-journal"}) fs::remove(fs::u8path(path_ + suffix), ignored);
}

OutputFolder::OutputFolder(std::string path, bool overwrite, std::vector<std::string> inputs)
    : path_(std::move(path)), overwrite_(overwrite), inputs_(std::move(inputs)) {
  if (path_.empty()) throw InputError(say("No output folder is named. Give one with <output>."));
  fs::path folder = fs::u8path(path_);
  if (!folder.has_filename() && folder.has_relative_path()) folder = folder.parent_path();
  path_ = folder.u8string();
  std::error_code error;
  const bool exists = fs::exists(folder, error);
  if (exists && !fs::is_directory(folder, error)) refuse(path_, "it is a file. Name a folder");
  check_folder(path_, exists ? folder : folder_of(folder));
}

void OutputFolder::write(const Files& files) const {
  const fs::path folder = fs::u8path(path_);
  const auto check_names = [&] {
    for (const auto& file : files)
      check_file((folder / fs::u8path(file.first)).u8string(), overwrite_, inputs_);
  };
  check_names();
  std::error_code failure;
  const bool exists = fs::exists(folder, failure);
  const fs::path partial = temporary_in(exists ? folder : folder_of(folder));
  fs::create_directory(partial, failure);
  std::error_code error = failure;
  for (const auto& [name, content] : files) {
    if (!error) error = platform::create_file(partial / fs::u8path(name), content);
  }
  // Another run may have taken a name in the meantime.
  try {
    check_names();
  } catch (const InputError&) {
    fs::remove_all(partial, failure);
    throw;
  }
  if (!error && !exists) error = platform::move_into_place(partial, folder, overwrite_);
  for (const auto& [name, content] : files) {
    if (error || !exists) break;
    fs::path file = folder / fs::u8path(name);
    error = platform::move_into_place(partial / fs::u8path(name), file, overwrite_);
    // A GIS would take the replaced shapefile's index for the new one's.
    if (extension_of(name) != ".shp") continue;
    for (const char* index : {".qix", ".sbn", ".sbx"}) fs::remove(file.replace_extension(index), failure);
  }
  fs::remove_all(partial, failure);
  if (error) fail_to_write(path_, error);
}

}  // namespace contraflow::io
