#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace contraflow::io {

/// Where a result will go. It appears there whole or not at all.
class OutputFile {
 public:
  /// Refuses, before any work is done, a path that is taken, cannot be written, or is one of the inputs.
  OutputFile(std::string path, bool overwrite, const std::vector<std::string>& inputs);

  /// Through a PartialOutput.
  void write(std::string_view content) const;

 private:
  friend class PartialOutput;

  std::string path_;
};

/// An output while it is being written, in the same folder. Unless it is committed, nothing is left of it.
class PartialOutput {
 public:
  explicit PartialOutput(const OutputFile& output);
  ~PartialOutput();
  PartialOutput(const PartialOutput&) = delete;
  PartialOutput& operator=(const PartialOutput&) = delete;

  void write_at(std::uint64_t offset, std::string_view bytes);

  /// Flushes it to the disk, and gives it the output's name.
  void commit();

 private:
  struct Temporary;

  std::string path_;
  std::unique_ptr<Temporary> temporary_;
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
