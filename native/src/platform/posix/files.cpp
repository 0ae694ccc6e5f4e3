#include "platform/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <string>

namespace contraflow::platform {
namespace {

namespace fs = std::filesystem;

std::error_code last_error() { return {errno, std::generic_category()}; }

std::error_code write_and_flush(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written < 0 && errno != EINTR) return last_error();
    if (written > 0) content.remove_prefix(written);
  }
  return fsync(descriptor) == 0 ? std::error_code() : last_error();
}

}  // namespace

fs::path path_from(const fs::path& folder, const fs::path& path) { return folder / path; }

bool is_same_file(const fs::path& one, const fs::path& other) {
  std::error_code missing;
  return fs::equivalent(one, other, missing);
}

bool may_read(const fs::path& path) { return access(path.c_str(), R_OK) == 0; }

bool may_write(const fs::path& folder) { return access(folder.c_str(), W_OK) == 0; }

bool is_held_open(const fs::path& /*file*/) { return false; }

std::error_code move_into_place(const fs::path& from, const fs::path& to, bool replace) {
  std::error_code error;
  // Only a link fails in one step if the name is taken, but folders and some file systems have no links.
  if (!replace && link(from.c_str(), to.c_str()) == 0) {
    unlink(from.c_str());
    return {};
  }
  if (!replace && fs::exists(to, error)) return std::make_error_code(std::errc::file_exists);
  fs::rename(from, to, error);
  return error;
}

std::error_code create_file(const fs::path& file, std::string_view content) {
#ifdef O_TMPFILE
  // On Linux the file has no name until it is whole. That needs /proc, and a file system that allows it.
  const fs::path folder = file.has_parent_path() ? file.parent_path() : ".";
  if (const int nameless = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666); nameless >= 0) {
    const std::error_code error = write_and_flush(nameless, content);
    const std::string handle = "/proc/self/fd/" + std::to_string(nameless);
    const bool linked =
        !error && linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, file.c_str(), AT_SYMLINK_FOLLOW) == 0;
    close(nameless);
    if (error || linked) return error;
  }
#endif
  const int descriptor = open(file.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
  if (descriptor < 0) return last_error();
  std::error_code error = write_and_flush(descriptor, content);
  if (close(descriptor) != 0 && !error) error = last_error();
  if (error) unlink(file.c_str());
  return error;
}

fs::path create_private_folder(const fs::path& prefix) {
  std::string name = prefix.string() + "XXXXXX";
  return mkdtemp(name.data()) != nullptr ? fs::path(name) : fs::path();
}

}  // namespace contraflow::platform
