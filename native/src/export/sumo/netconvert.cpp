#include "export/sumo/netconvert.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "contraflow/errors.hpp"
#include "import/tables/output_file.hpp"
#include "platform/files.hpp"
#include "platform/process.hpp"

namespace contraflow::sumo {
namespace {

namespace fs = std::filesystem;

class ScratchFolder {
 public:
  ScratchFolder() : path_(platform::create_private_folder(fs::temp_directory_path() / "contraflow-")) {
    if (path_.empty()) {
      throw InputError(fmt::format(
          "{}: no folder can be made in it. Set TMPDIR, or on Windows TMP, to one that can be written.",
          fs::temp_directory_path().u8string()));
    }
  }
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  std::string path_of(const char* name) const { return (path_ / name).u8string(); }

  std::string write(const char* name, const std::string& content) const {
    io::OutputFile(path_of(name), false, {}).write(content);
    return path_of(name);
  }

  std::string read(const char* name) const {
    std::ostringstream text;
    text << std::ifstream(path_ / name, std::ios::binary).rdbuf();
    return text.str();
  }

 private:
  fs::path path_;
};

}  // namespace

std::string netconvert(const PlainNetwork& network, const Monitor& monitor) {
  const ScratchFolder folder;
  const platform::Ending ending = platform::run_program(
      {"netconvert", "--node-files", folder.write("nodes.xml", network.nodes), "--edge-files",
       folder.write("edges.xml", network.edges), "--connection-files",
       folder.write("connections.xml", network.connections), "--tllogic-files",
       folder.write("signals.xml", network.signals), "--output-file", folder.path_of("net.xml"), "--lefthand",
       network.left_handed ? "true" : "false", "--no-turnarounds", "--output.street-names", "--no-warnings",
       "--xml-validation", "never"},
      folder.path_of("log"), monitor);
  if (ending == platform::Ending::not_started) {
    throw InputError(
        "The export to SUMO needs its program netconvert, which is not on the PATH. On Debian, install the "
        "package sumo.");
  }
  std::string xml = folder.read("net.xml");
  const std::size_t root = xml.find("<net ");
  if (ending == platform::Ending::failed || root == std::string::npos ||
      xml.rfind("</net>") == std::string::npos)
    throw std::runtime_error("SUMO's netconvert failed: " + folder.read("log").substr(0, 600));
  // Its opening comment holds the hour and the scratch folder, which would make equal exports differ.
  return xml.replace(0, root, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
}

}  // namespace contraflow::sumo
