#include "study/study.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "base/digest.hpp"
#include "base/text.hpp"
#include "import/tables/input_file.hpp"
#include "import/tables/output_file.hpp"
#include "model/options.hpp"
#include "platform/files.hpp"
#include "store/summary_json.hpp"

namespace contraflow::job {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

/// A GMNS folder's tables, or a file with its sidecars.
std::set<fs::path> parts_of(const std::string& input) {
  const fs::path file = fs::u8path(io::InputFile(input).file);
  const bool is_folder = fs::is_directory(file);
  const bool is_gmns_table =
      is_one_of(folded(file.filename().u8string()), {"link.csv", "node.csv", "config.csv"});
  std::set<fs::path> parts{file};
  for (const fs::path& other :
       fs::directory_iterator(is_folder ? file : platform::absolute_path(file).parent_path())) {
    const std::string extension = folded(other.extension().u8string());
    const bool is_sidecar =
        (other.stem() == file.stem() && is_one_of(extension, {".dbf", ".prj", ".cpg", ".shx", ".csvt", ".tfw",
                                                              ".gpkg-wal", ".dat", ".map", ".mid"})) ||
        other.filename() == file.filename().concat(".aux.xml");
    if (is_folder || is_sidecar || (is_gmns_table && extension == ".csv"))
      parts.insert(is_folder ? other : file.parent_path() / other.filename());
  }
  return parts;
}

std::uint64_t digest_of(const std::string& input, const Monitor& monitor) {
  Digest digest;
  std::string block(1 << 20, '\0');
  for (const fs::path& part : parts_of(input)) {
    if (!fs::is_regular_file(part)) continue;
    std::ifstream stream(part, std::ios::binary);
    while (stream.read(block.data(), static_cast<std::streamsize>(block.size())).gcount() > 0) {
      monitor.check();
      digest.add({block.data(), static_cast<std::size_t>(stream.gcount())});
    }
  }
  return digest.value;
}

}  // namespace

StudyStore::StudyStore(const std::string& folder, const StudyFile& study, const std::string& common,
                       const Monitor& monitor) {
  const fs::path results = fs::u8path(folder) / "results";
  std::error_code error;
  fs::create_directories(results, error);
  std::map<std::string, std::uint64_t> digests{{"", 0}};
  for (const StudyScenario& scenario : study.scenarios) {
    Digest digest;
    digest.add(common + scenario.settings);
    std::vector<std::string> inputs = inputs_of(scenario.options);
    inputs.push_back(study.fixed_plan);
    for (const std::string& input : inputs) {
      if (digests.count(input) == 0) digests[input] = digest_of(input, monitor);
      digest.add(fmt::format("{:x} ", digests[input]));
    }
    paths_.push_back((results / fmt::format("{:016x}.json", digest.value)).u8string());
  }
}

std::optional<report::ScenarioResult> StudyStore::load(std::size_t scenario) const {
  std::ifstream stream(fs::u8path(paths_[scenario]));
  try {
    const Json json = Json::parse(stream);
    report::ScenarioResult result;
    result.error = io::message_from(json.at("error").get<std::string>());
    json.at("input_at_fault").get_to(result.input_at_fault);
    if (result.error.empty()) result.summary = io::summary_from(json.at("summary").dump());
    for (const Json& road : json.at("reversed")) {
      io::Polyline line;
      for (const Json& point : road.at("line"))
        line.push_back({point.at(0).get<double>(), point.at(1).get<double>()});
      if (line.size() < 2) return std::nullopt;
      result.reversed.push_back(
          {road.at("source_id").get<std::string>(), road.at("name").get<std::string>(), line});
    }
    return result;
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

void StudyStore::save(std::size_t scenario, const report::ScenarioResult& result) const {
  Json json{{"error", io::json_of(result.error)},
            {"input_at_fault", result.input_at_fault},
            {"reversed", Json::array()}};
  if (result.summary) {
    json["summary"] = Json::parse(to_json(*result.summary));
    json["summary"].erase("timings");  // Equal input gives an equal file.
  }
  for (const report::ReversedRoad& road : result.reversed) {
    Json line = Json::array();
    for (const io::Point point : road.line) line.push_back({point.x, point.y});
    json["reversed"].push_back({{"source_id", road.source_id}, {"name", road.name}, {"line", line}});
  }
  io::OutputFile(paths_[scenario], true, {}).write(json.dump(-1, ' ', false, Json::error_handler_t::replace));
}

}  // namespace contraflow::job
