#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace contraflow::io {

/// Where a result will go. It appears there whole or not at all.
class OutputFile {
 public:
  /// Refuses, before any work is done, a path that is taken, cannot be written, or is one of the inputs.
  OutputFile(std::string path, bool overwrite, const std::vector<std::string>& inputs);

  void write(std::string_view content) const;

 private:
  std::string path_;
  bool overwrite_;
};

/// Contents by file name.
using Files = std::map<std::string, std::string>;

/// Where a result of several files will go. None appears until all are on the disk, and the folder's other
/// files are left alone.
class OutputFolder {
 public:
  OutputFolder(std::string path, bool overwrite, std::vector<std::string> inputs);

  void write(const Files& files) const;

 private:
  std::string path_;
  bool overwrite_;
  std::vector<std::string> inputs_;
};

}  // namespace contraflow::io
