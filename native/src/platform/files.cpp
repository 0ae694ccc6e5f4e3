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

bool may_read(const fs::path& path) { return access(path.c_str(), R_OK) == 0; }

bool may_write(const fs::path& path) { return access(path.c_str(), W_OK) == 0; }

NewFile::NewFile(fs::path file) : file_(std::move(file)) {
#ifdef O_TMPFILE
  const fs::path folder = file_.has_parent_path() ? file_.parent_path() : ".";
  descriptor_ = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
#endif
  if (descriptor_ < 0) open_by_name();
}

NewFile::~NewFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (named_ && !finished_) unlink(file_.c_str());
}

void NewFile::open_by_name() {
  descriptor_ = open(file_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
  named_ = descriptor_ >= 0;
  if (!named_) error_ = last_error();
}

std::error_code NewFile::write_at(std::uint64_t offset, std::string_view bytes) {
  for (std::size_t done = 0; !error_ && done < bytes.size();) {
    const ssize_t written =
        pwrite(descriptor_, bytes.data() + done, bytes.size() - done, static_cast<off_t>(offset + done));
    if (written < 0 && errno != EINTR) error_ = last_error();
    if (written > 0) done += written;
  }
#ifdef SYNC_FILE_RANGE_WRITE
  // The disk starts on this piece while we make the next, and finish() has less to wait for.
  if (!error_)
    sync_file_range(descriptor_, static_cast<off_t>(offset), static_cast<off_t>(bytes.size()),
                    SYNC_FILE_RANGE_WRITE);
#endif
  return error_;
}

/// Where a nameless file cannot be linked, as without /proc, it is copied.
void NewFile::give_name() {
  const std::string handle = "/proc/self/fd/" + std::to_string(descriptor_);
  named_ = linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, file_.c_str(), AT_SYMLINK_FOLLOW) == 0;
  if (named_) return;
  std::string piece(kCopiedBytes, '\0');
  const int nameless = descriptor_;
  open_by_name();
  for (off_t offset = 0; !error_;) {
    const ssize_t size = pread(nameless, piece.data(), piece.size(), offset);
    if (size < 0) error_ = last_error();
    if (size <= 0) break;
    write_at(offset, {piece.data(), static_cast<std::size_t>(size)});
    offset += size;
  }
  close(nameless);
  if (!error_ && fsync(descriptor_) != 0) error_ = last_error();
}

std::error_code NewFile::finish() {
  if (!error_ && fsync(descriptor_) != 0) error_ = last_error();
  if (!error_ && !named_) give_name();
  if (!error_ && close(std::exchange(descriptor_, -1)) != 0) error_ = last_error();
  finished_ = !error_;
  return error_;
}

std::error_code create_file(const fs::path& file, std::string_view content) {
  NewFile created(file);
  created.write_at(0, content);
  return created.finish();
}

fs::path create_private_folder(const fs::path& prefix) {
  std::string name = prefix.string() + "XXXXXX";
  return mkdtemp(name.data()) != nullptr ? fs::path(name) : fs::path();
}

}  // namespace contraflow::platform
