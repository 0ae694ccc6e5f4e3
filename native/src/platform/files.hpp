#pragma once

#include <filesystem>
#include <string_view>
#include <system_error>

namespace contraflow::platform {

/// Where a path leads that starts from this folder. Use it in place of `/` and absolute() for a path that a
/// user gave: MinGW's library does not know that \\server\share is absolute.
std::filesystem::path path_from(const std::filesystem::path& folder, const std::filesystem::path& path);

inline std::filesystem::path absolute_path(const std::filesystem::path& path) {
  return path_from(std::filesystem::current_path(), path);
}

/// Whether both exist and are one, by whatever links, drives or shares they are named.
bool is_same_file(const std::filesystem::path& one, const std::filesystem::path& other);

bool may_read(const std::filesystem::path& path);
bool may_write(const std::filesystem::path& folder);

/// Whether the file cannot be replaced because a program has it open, which happens only on Windows.
bool is_held_open(const std::filesystem::path& file);

/// Renames a file or a folder in one step. A file that has the new name is an error, unless it may be
/// replaced.
std::error_code move_into_place(const std::filesystem::path& from, const std::filesystem::path& to,
                                bool replace);

/// Writes a file that must not exist yet, and flushes it to the disk. A failure leaves nothing behind, and
/// where the system allows, neither does a kill.
std::error_code create_file(const std::filesystem::path& file, std::string_view content);

/// Makes a folder that only this user can enter, named as the prefix and a few more letters. Empty on
/// failure.
std::filesystem::path create_private_folder(const std::filesystem::path& prefix);

}  // namespace contraflow::platform
