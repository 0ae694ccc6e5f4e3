#include "platform/files.hpp"

#include <algorithm>
#include <optional>
#include <random>
#include <string>
#include <tuple>
#include <utility>

#include "platform/windows/win32.hpp"

namespace contraflow::platform {
namespace {

namespace fs = std::filesystem;

/// A virus scanner or an indexer opens a new file, and lets go of it a moment later.
constexpr DWORD kPatienceMs = 2000;
constexpr DWORD kRetryMs = 50;

/// A network share may refuse a larger write.
constexpr std::size_t kMostBytes = 1 << 24;

std::error_code last_error() { return {static_cast<int>(GetLastError()), std::system_category()}; }

Handle open_existing(const fs::path& path, DWORD access, DWORD sharing = kShareAll) {
  return owned(CreateFileW(path.c_str(), access, sharing, nullptr, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS,
                           nullptr));
}

template <typename Attempt>
bool with_patience(Attempt attempt) {
  for (DWORD waited = 0; !attempt(); waited += kRetryMs) {
    if (waited >= kPatienceMs) return false;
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
  return !with_patience(
      [&] { return open_existing(file, GENERIC_READ, 0) || GetLastError() != ERROR_SHARING_VIOLATION; });
}

std::error_code move_into_place(const fs::path& from, const fs::path& to) {
  std::error_code error;
  with_patience([&] {
    const bool moved = MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING);
    error = moved ? std::error_code() : last_error();
    return error.value() != ERROR_ACCESS_DENIED && error.value() != ERROR_SHARING_VIOLATION;
  });
  return error;
}

struct NewFile::Open {
  Handle handle;
  bool goes_on_close = false;
};

NewFile::NewFile(fs::path file) : file_(std::move(file)), open_(std::make_unique<Open>()) {
  // The plugin's Cancel is a kill, so nothing slow may come between making the file and marking it to go. Not
  // every server lets such a file be written, or be kept after all.
  const bool is_local = is_on_local_disk(file_.parent_path());
  open_->handle = owned(CreateFileW(file_.c_str(), GENERIC_WRITE | DELETE, 0, nullptr, CREATE_NEW,
                                    FILE_ATTRIBUTE_NORMAL, nullptr));
  named_ = open_->handle != nullptr;
  if (!named_) error_ = last_error();
  open_->goes_on_close = named_ && is_local && delete_on_close(open_->handle.get(), true);
}

NewFile::~NewFile() {
  open_.reset();
  if (named_ && !finished_) DeleteFileW(file_.c_str());
}

std::error_code NewFile::write_at(std::uint64_t offset, std::string_view bytes) {
  while (!error_ && !bytes.empty()) {
    OVERLAPPED place{};
    place.Offset = static_cast<DWORD>(offset);
    place.OffsetHigh = static_cast<DWORD>(offset >> 32);
    DWORD written = 0;
    const auto size = static_cast<DWORD>(std::min(bytes.size(), kMostBytes));
    if (!WriteFile(open_->handle.get(), bytes.data(), size, &written, &place)) error_ = last_error();
    bytes.remove_prefix(written);
    offset += written;
  }
  return error_;
}

std::error_code NewFile::finish() {
  if (!error_ && !FlushFileBuffers(open_->handle.get())) error_ = last_error();
  if (!error_ && open_->goes_on_close && !delete_on_close(open_->handle.get(), false)) error_ = last_error();
  if (!error_ && !CloseHandle(open_->handle.release())) error_ = last_error();
  finished_ = !error_;
  return error_;
}

/// The folder of temporary files is the user's own, and what is made in it inherits that.
fs::path create_private_folder(const fs::path& prefix) {
  const fs::path folder = prefix.native() + std::to_wstring(std::random_device()());
  return CreateDirectoryW(folder.c_str(), nullptr) ? folder : fs::path();
}

}  // namespace contraflow::platform
