#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>
#include <system_error>

namespace contraflow::platform {

bool may_read(const std::filesystem::path& path);
bool may_write(const std::filesystem::path& path);

/// A file that must not exist yet, written piece by piece. Where the system allows, it has no name until it
/// is finished, and so leaves nothing behind if we are killed. Unless it is finished, it is removed.
class NewFile {
 public:
  explicit NewFile(std::filesystem::path file);
  ~NewFile();
  NewFile(const NewFile&) = delete;
  NewFile& operator=(const NewFile&) = delete;

  /// Once a call has failed, or the file could not be made, every call gives that error.
  std::error_code write_at(std::uint64_t offset, std::string_view bytes);

  /// Flushes it to the disk.
  std::error_code finish();

 private:
  void open_by_name();
  void give_name();

  std::filesystem::path file_;
  int descriptor_ = -1;
  bool named_ = false;
  bool finished_ = false;
  std::error_code error_;
};

/// Makes a NewFile in one piece.
std::error_code create_file(const std::filesystem::path& file, std::string_view content);

/// Makes a folder that only this user can enter, named as the prefix and a few more letters. Empty on
/// failure.
std::filesystem::path create_private_folder(const std::filesystem::path& prefix);

}  // namespace contraflow::platform
