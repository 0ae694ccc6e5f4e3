#include "platform/files.hpp"

#include <algorithm>
#include <optional>
#include <random>
#include <string>
#include <tuple>

#include "platform/windows/win32.hpp"

namespace contraflow::platform {
namespace {

namespace fs = std::filesystem;

/// A virus scanner or an indexer opens a new file, and lets go of it a moment later.
constexpr DWORD kLongestWaitMs = 2000;
constexpr DWORD kRetryMs = 50;

/// A network share may refuse a larger write.
constexpr std::size_t kMostBytes = 1 << 24;

std::error_code last_error() { return {static_cast<int>(GetLastError()), std::system_category()}; }

Handle open_existing(const fs::path& path, DWORD access, DWORD sharing = kShareAll) {
  return owned(CreateFileW(path.c_str(), access, sharing, nullptr, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS,
                           nullptr));
}

template <typename Attempt>
bool with_retries(Attempt attempt) {
  for (DWORD waited = 0; !attempt(); waited += kRetryMs) {
    if (waited >= kLongestWaitMs) return false;
    Sleep(kRetryMs);
  }
  return true;
}

std::optional<std::tuple<DWORD, DWORD, DWORD>> identity_of(const fs::path& path) {
  const Handle file = open_existing(path, 0);
  BY_HANDLE_FILE_INFORMATION about;
  if (!file || !GetFileInformationByHandle(file.get(), &about)) return std::nullopt;
  return std::tuple(about.dwVolumeSerialNumber, about.nFileIndexHigh, about.nFileIndexLow);
}

bool is_on_local_disk(const fs::path& path) {
  std::wstring volume(path.native().size() + MAX_PATH, L'\0');
  return GetVolumePathNameW(path.c_str(), volume.data(), static_cast<DWORD>(volume.size())) &&
         GetDriveTypeW(volume.c_str()) == DRIVE_FIXED;
}

bool write_and_flush(HANDLE file, std::string_view content) {
  for (DWORD written = 0; !content.empty(); content.remove_prefix(written)) {
    const auto size = static_cast<DWORD>(std::min(content.size(), kMostBytes));
    if (!WriteFile(file, content.data(), size, &written, nullptr)) return false;
  }
  return FlushFileBuffers(file);
}

bool delete_on_close(HANDLE file, bool wanted) {
  FILE_DISPOSITION_INFO disposition{wanted};
  return SetFileInformationByHandle(file, FileDispositionInfo, &disposition, sizeof disposition);
}

}  // namespace

fs::path path_from(const fs::path& folder, const fs::path& path) {
  const std::wstring& text = path.native();
  const bool is_on_share = text.size() > 2 && text.find_first_not_of(L"\\/") == 2;
  return is_on_share ? path : folder / path;
}

bool is_same_file(const fs::path& one, const fs::path& other) {
  const auto identity = identity_of(one);
  if (!identity || identity != identity_of(other)) return false;
  // Some servers and cloud drives number no file.
  const bool is_numbered = std::get<1>(*identity) != 0 || std::get<2>(*identity) != 0;
  return is_numbered || lstrcmpiW(one.filename().c_str(), other.filename().c_str()) == 0;
}

bool may_read(const fs::path& path) { return open_existing(path, GENERIC_READ) != nullptr; }

bool may_write(const fs::path& folder) {
  return open_existing(folder, FILE_ADD_FILE) ||
         (GetLastError() != ERROR_ACCESS_DENIED && GetLastError() != ERROR_WRITE_PROTECT);
}

bool is_held_open(const fs::path& file) {
  return !with_retries(
      [&] { return open_existing(file, GENERIC_READ, 0) || GetLastError() != ERROR_SHARING_VIOLATION; });
}

std::error_code move_into_place(const fs::path& from, const fs::path& to, bool replace) {
  std::error_code error;
  with_retries([&] {
    const bool moved = MoveFileExW(from.c_str(), to.c_str(), replace ? MOVEFILE_REPLACE_EXISTING : 0);
    error = moved ? std::error_code() : last_error();
    return error.value() != ERROR_ACCESS_DENIED && error.value() != ERROR_SHARING_VIOLATION;
  });
  return error;
}

std::error_code create_file(const fs::path& file, std::string_view content) {
  // The plugin's Cancel kills the process, so the file is marked for deletion until it is whole. Not every
  // server can take that mark off again, so it is set only on a local disk.
  const bool is_local = is_on_local_disk(file.parent_path());
  Handle handle = owned(CreateFileW(file.c_str(), GENERIC_WRITE | DELETE, 0, nullptr, CREATE_NEW,
                                    FILE_ATTRIBUTE_NORMAL, nullptr));
  if (!handle) return last_error();
  const bool marked = is_local && delete_on_close(handle.get(), true);
  if (write_and_flush(handle.get(), content) && (!marked || delete_on_close(handle.get(), false)) &&
      CloseHandle(handle.release()))
    return {};
  const std::error_code error = last_error();
  handle.reset();
  DeleteFileW(file.c_str());
  return error;
}

/// The folder of temporary files is the user's own, and what is made in it inherits that.
fs::path create_private_folder(const fs::path& prefix) {
  const fs::path folder = prefix.native() + std::to_wstring(std::random_device()());
  return CreateDirectoryW(folder.c_str(), nullptr) ? folder : fs::path();
}

}  // namespace contraflow::platform
