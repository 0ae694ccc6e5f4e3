#include "platform/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <string>
#include <utility>

namespace contraflow::platform {
namespace {

namespace fs = std::filesystem;

std::error_code last_error() { return {errno, std::generic_category()}; }

constexpr std::size_t kCopiedBytes = 1 << 20;

}  // namespace

fs::path path_from(const fs::path& folder, const fs::path& path) { return folder / path; }

bool is_same_file(const fs::path& one, const fs::path& other) {
  std::error_code missing;
  return fs::equivalent(one, other, missing);
}

bool may_read(const fs::path& path) { return access(path.c_str(), R_OK) == 0; }

bool may_write(const fs::path& folder) { return access(folder.c_str(), W_OK) == 0; }

bool is_held_open(const fs::path& /*file*/) { return false; }

std::error_code move_into_place(const fs::path& from, const fs::path& to) {
  std::error_code error;
  fs::rename(from, to, error);
  return error;
}

/// On Linux the file has no name until it is finished.
struct NewFile::Open {
  int descriptor = -1;

  void open_by_name(NewFile& owner) {
    descriptor = open(owner.file_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    owner.named_ = descriptor >= 0;
    if (!owner.named_) owner.error_ = last_error();
  }

  /// Where a nameless file cannot be linked, as without /proc, it is copied.
  void give_name(NewFile& owner) {
    const std::string handle = "/proc/self/fd/" + std::to_string(descriptor);
    owner.named_ = linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, owner.file_.c_str(), AT_SYMLINK_FOLLOW) == 0;
    if (owner.named_) return;
    std::string piece(kCopiedBytes, '\0');
    const int nameless = descriptor;
    open_by_name(owner);
    for (off_t offset = 0; !owner.error_;) {
      const ssize_t size = pread(nameless, piece.data(), piece.size(), offset);
      if (size < 0) owner.error_ = last_error();
      if (size <= 0) break;
      owner.write_at(offset, {piece.data(), static_cast<std::size_t>(size)});
      offset += size;
    }
    close(nameless);
    if (!owner.error_ && fsync(descriptor) != 0) owner.error_ = last_error();
  }
};

NewFile::NewFile(fs::path file) : file_(std::move(file)), open_(std::make_unique<Open>()) {
#ifdef O_TMPFILE
  const fs::path folder = file_.has_parent_path() ? file_.parent_path() : ".";
  open_->descriptor = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
#endif
  if (open_->descriptor < 0) open_->open_by_name(*this);
}

NewFile::~NewFile() {
  if (open_->descriptor >= 0) close(open_->descriptor);
  if (named_ && !finished_) unlink(file_.c_str());
}

std::error_code NewFile::write_at(std::uint64_t offset, std::string_view bytes) {
  for (std::size_t done = 0; !error_ && done < bytes.size();) {
    const ssize_t written = pwrite(open_->descriptor, bytes.data() + done, bytes.size() - done,
                                   static_cast<off_t>(offset + done));
    if (written < 0 && errno != EINTR) error_ = last_error();
    if (written > 0) done += written;
  }
#ifdef SYNC_FILE_RANGE_WRITE
  // The disk starts on this piece while we make the next, and finish() has less to wait for.
  if (!error_)
    sync_file_range(open_->descriptor, static_cast<off_t>(offset), static_cast<off_t>(bytes.size()),
                    SYNC_FILE_RANGE_WRITE);
#endif
  return error_;
}

std::error_code NewFile::finish() {
  if (!error_ && fsync(open_->descriptor) != 0) error_ = last_error();
  if (!error_ && !named_) open_->give_name(*this);
  if (!error_ && close(std::exchange(open_->descriptor, -1)) != 0) error_ = last_error();
  finished_ = !error_;
  return error_;
}

fs::path create_private_folder(const fs::path& prefix) {
  std::string name = prefix.string() + "XXXXXX";
  return mkdtemp(name.data()) != nullptr ? fs::path(name) : fs::path();
}

}  // namespace contraflow::platform
