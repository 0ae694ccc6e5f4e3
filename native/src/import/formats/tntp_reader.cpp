// The format states no units and no coordinate system. Each is worked out from the others, and the run says
// what it took. A table of trips is not read: it counts the journeys of an ordinary hour, and not who lives
// where.
#include "import/formats/readers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "import/formats/bad_links.hpp"
#include "import/tables/input_file.hpp"
#include "platform/files.hpp"

namespace contraflow::io {
namespace {

namespace fs = std::filesystem;

struct Unit {
  const char* name;
  double size;        ///< In metres or seconds.
  const char* marks;  ///< How a column's heading may give it.
};

/// The shortest first.
constexpr std::array<Unit, 4> kLengthUnits{{{"feet", 0.3048, "ft feet"},
                                            {"metres", 1, "m meters metres"},
                                            {"kilometres", 1000, "km"},
                                            {"miles", 1000 * kKmPerMile, "mi mile miles"}}};
constexpr const Unit& kFeet = kLengthUnits[0];
constexpr const Unit& kMetres = kLengthUnits[1];
constexpr const Unit& kMiles = kLengthUnits[3];
constexpr std::array<Unit, 3> kTimeUnits{
    {{"minutes", 60, "min mins minutes"}, {"hours", 3600, "h hr hours"}, {"seconds", 1, "s sec seconds"}}};

/// A typical link is this much longer than the straight line between its nodes.
constexpr double kLeastDetour = 0.9;
constexpr double kMostWinding = 1.45;

/// A typical link is driven at such a speed. The range is too narrow for two units of time to fit.
constexpr double kSlowestKmh = 10;
constexpr double kFastestKmh = 140;

/// Without a map to go by, a typical link shorter than this is in miles, and a longer one in metres.
constexpr double kLongestInMiles = 30;

/// Some networks fold the capacity into their cost function, and give 1 for every link.
constexpr double kLeastCapacityVph = 50;

/// One city's nodes lie within this many degrees.
constexpr double kWidestDegrees = 5;

constexpr double kLargestCell = 1e12;

double median_of(std::vector<double> values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/// A line that is neither empty nor a comment.
struct Record {
  std::vector<std::string> cells;
  std::size_t line = 0;
};

struct TntpFile {
  explicit TntpFile(std::string file) : path(std::move(file)) {
    std::size_t count = 0;
    for (const std::string& raw :
         split(replaced(replaced(read_text(path), "\r\n", "\n"), "\r", "\n"), '\n')) {
      ++count;
      // Only numbers and ASCII words are used, so titles and comments may be in any encoding.
      const std::string line(trimmed(replaced(replaced(as_utf8(raw), "\"", ""), ";", " ")));
      const std::size_t close = line.find('>');
      if (line.empty()) continue;
      if (line.front() == '~' || folded(line).rfind("<original header>", 0) == 0) {
        if (records.empty()) add_headings(line);
      } else if (line.front() == '<' && close != std::string::npos) {
        metadata[keyword(line.substr(1, close - 1))] = trimmed(line.substr(close + 1));
      } else {
        std::vector<std::string> cells = split(replaced(line, "\t", " "), ' ');
        cells.erase(std::remove(cells.begin(), cells.end(), ""), cells.end());
        // Words above the first row of numbers are a title or the columns' headings.
        if (records.empty() && (cells.empty() || !parse_number(cells.front()))) {
          add_headings(line);
        } else {
          records.push_back({std::move(cells), count});
        }
      }
    }
  }

  void add_headings(const std::string& line) {
    const std::string text = folded(line);
    headings += text;
    const std::string row = replaced(replaced(text, "<original header>", ""), "~", "");
    std::vector<std::string> names = split(row, contains(trimmed(row), "\t") ? '\t' : ' ');
    names.erase(std::remove(names.begin(), names.end(), ""), names.end());
    if (contains(row, "capacity")) columns = std::move(names);
  }

  /// The cell that the headings give to the lanes, if they match the cells one for one.
  std::optional<std::size_t> lanes_cell() const {
    if (records.empty() || columns.size() != records.front().cells.size()) return std::nullopt;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (is_one_of(replaced(keyword(columns[i]), "_", ""),
                    {"lanes", "lane", "numlanes", "nlanes", "numberoflanes"}))
        return i;
    }
    return std::nullopt;
  }

  [[noreturn]] void fail(const Record& record, std::string_view problem) const {
    throw InputError(say("{}, line {}: {}.", path, record.line, problem));
  }

  double number(const Record& record, std::size_t cell, const char* what, double least, double most) const {
    if (cell >= record.cells.size())
      fail(record,
           fmt::format("it has no {}. Separate the columns with tabs, and check that the file is whole",
                       what));
    const std::string& text = record.cells[cell];
    // The format has decimal points and no marks between thousands, so a comma could be either.
    const std::optional<double> value =
        parse_number(text, contains(text, ",") ? DecimalMark::unknown : DecimalMark::point);
    if (!value || *value < least || *value > most) {
      fail(record, fmt::format("the {} is \"{}\". Give a number from {:g} to {:g}, with a decimal point",
                               what, text, least, most));
    }
    return *value;
  }

  double stated(const char* key) const {
    const auto found = metadata.find(key);
    if (found == metadata.end()) return 0;
    if (const std::optional<double> value = parse_number(found->second)) return *value;
    throw InputError(
        say("{}: its {} is \"{}\". Give a number.", path, replaced(key, "_", " "), found->second));
  }

  /// From a heading such as "Length (ft)"; else null.
  template <std::size_t kCount>
  const Unit* unit_after(const char* heading, const std::array<Unit, kCount>& units) const {
    const std::string text = replaced(headings, " ", "");
    for (const Unit& unit : units) {
      for (const std::string& mark : split(unit.marks, ' ')) {
        if (contains(text, fmt::format("{}({})", heading, mark))) return &unit;
      }
    }
    return nullptr;
  }

  std::string path;
  std::map<std::string, std::string> metadata;
  std::string headings;
  std::vector<std::string> columns;
  std::vector<Record> records;
};

/// The file beside the network whose name has one of these words in the place of "net"; else empty.
std::string file_beside(const std::string& path, std::initializer_list<const char*> words) {
  const fs::path given = platform::absolute_path(fs::u8path(path));
  const std::string name = folded(given.filename().u8string());
  const std::size_t at = name.rfind("net");
  if (at == std::string::npos) return {};
  const std::string rest = name.substr(at + (name.compare(at, 7, "network") == 0 ? 7 : 3));
  for (const char* word : words) {
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(given.parent_path(), error)) {
      if (folded(entry.path().filename().u8string()) == fmt::format("{}{}{}", name.substr(0, at), word, rest))
        return (fs::u8path(path).parent_path() / entry.path().filename()).u8string();
    }
  }
  return {};
}

class TntpReader {
 public:
  TntpReader(const RoadSource& source, Remarks& remarks)
      : source_(source), remarks_(remarks), crs_(source.assumed_crs) {}

  RoadMap read() {
    read_nodes();
    read_links();
    if (!crs_ && lie_in_degrees()) {
      crs_ = longitude_latitude();
      remarks_.warn("crs_guessed", say("{}: its nodes were taken to be in longitude and latitude.",
                                       file_named(source_.path)) +
                                       advice(" Confirm or correct that with <crs>."));
    }
    BadLinks bad_links(source_);
    for (const auto& [error, places] : unreadable_) bad_links.leave_out(error, places, crs_);
    bad_links.report(remarks_);
    const std::string lengths = convert_lengths();
    const std::string times = convert_times();
    remarks_.warn("tntp_units", say("{}: capacities were taken for vehicles an hour, {}, and {}. Check that "
                                    "against the network's own notes.",
                                    file_named(source_.path), lengths, times));
    if (const std::string trips = file_beside(source_.path, {"trips"}); !trips.empty())
      remarks_.note(
          "trips_unused",
          say("{}: it was not read, since everyday trips do not say who has to leave.", file_named(trips)));
    return map_of_links(links_, nodes_, crs_, source_, remarks_);
  }

 private:
  void read_nodes() {
    const std::string path = file_beside(source_.path, {"node", "nodes"});
    if (path.empty()) {
      throw InputError(
          source_.path +
          ": nothing says where its nodes are. Give NAME_net.tntp, with NAME_node.tntp beside it.");
    }
    const TntpFile file(path);
    // Some files put the latitude first, and say so.
    const std::size_t latitude = file.headings.rfind("lat");
    const bool y_first =
        latitude != std::string::npos && file.headings.find("lon", latitude) != std::string::npos;
    for (const Record& record : file.records) {
      const std::string id = fmt::format("{}", file.number(record, 0, "node", 0, kLargestCell));
      const Point point{file.number(record, y_first ? 2 : 1, "x", -kLargestCell, kLargestCell),
                        file.number(record, y_first ? 1 : 2, "y", -kLargestCell, kLargestCell)};
      if (!nodes_.emplace(id, point).second)
        file.fail(record, fmt::format("node {} appears twice. Remove one", id));
    }
  }

  /// Leaves their lengths and times in the file's units.
  void read_links() {
    const TntpFile file(source_.path);
    length_unit_ = file.unit_after("length", kLengthUnits);
    time_unit_ = file.unit_after("time", kTimeUnits);
    const double stated = file.stated("number_of_links");
    if (stated > static_cast<double>(file.records.size())) {
      throw InputError(
          say("{}: it has {} of the {} links that it states, and seems cut off. Fetch it again, or correct "
              "its NUMBER OF LINKS.",
              file.path, grouped(file.records.size()), grouped(stated)));
    }
    const double first_through = file.stated("first_thru_node");
    const double zones = file.stated("number_of_zones");
    const std::optional<std::size_t> lanes = file.lanes_cell();
    std::size_t connectors = 0;
    std::vector<double> capacities;
    for (const Record& record : file.records) {
      const double from = file.number(record, 0, "init node", 0, kLargestCell);
      const double to = file.number(record, 1, "term node", 0, kLargestCell);
      ModelLink link;
      link.id = std::to_string(&record - file.records.data() + 1);
      link.from = fmt::format("{}", from);
      link.to = fmt::format("{}", to);
      try {
        link.way.capacity_vph = file.number(record, 2, "capacity", 0, kLargestCell);
        link.length_m = file.number(record, 3, "length", 0, kLargestCell);
        link.way.time_s = file.number(record, 4, "free flow time", 0, kLargestCell);
        // Where traffic may pass through zones, a connector still shows itself by taking no time.
        const double lower = std::min(from, to);
        const bool timeless = link.way.time_s == 0 && lower <= zones && std::max(from, to) > zones;
        if ((lower < first_through && first_through > 1) || timeless) {
          ++connectors;
          continue;
        }
        if (lanes) link.way.lanes = file.number(record, *lanes, "number of lanes", 0, 100);
        for (const std::string& end : {link.from, link.to}) {
          if (nodes_.count(end) == 0)
            file.fail(record,
                      fmt::format("node {} is not in the file of nodes. Add it, or remove the link", end));
        }
      } catch (const InputError& error) {
        unreadable_.emplace_back(error, places_of({link.from, link.to}, nodes_));
        continue;
      }
      capacities.push_back(link.way.capacity_vph);
      links_.push_back(std::move(link));
    }
    if (links_.empty() && !unreadable_.empty()) throw InputError(unreadable_.front().first.message());
    if (links_.empty())
      throw InputError(file.path +
                       ": it holds no links, or only centroid connectors. Check that it is the right file.");
    if (median_of(capacities) < kLeastCapacityVph)
      throw InputError(
          file.path +
          ": its capacities are too small to be vehicles an hour. Give a network with real ones.");
    if (connectors == 0) return;
    remarks_.note("connectors",
                  say("{}: its {} to the centres of zones would be false short cuts, and were left out.",
                      file_named(file.path), counted(static_cast<double>(connectors), "connector")));
  }

  /// A schematic network has whole coordinates, or lies near the origin.
  bool lie_in_degrees() const {
    Box box;
    bool fractions = false;
    for (const ModelLink& link : links_) {
      for (const Point point : {nodes_.at(link.from), nodes_.at(link.to)}) {
        box.add(point);
        fractions = fractions || point.x != std::round(point.x);
      }
    }
    const Box earth{{-180, -90}, {180, 90}};
    return fractions && earth.holds(box.low) && earth.holds(box.high) &&
           distance(box.low, box.high) < kWidestDegrees && distance(box.low, {}) > kWidestDegrees;
  }

  /// Per link: in metres, or in the units of a map that has no system.
  std::vector<double> straight_lengths() const {
    Polyline ends;
    for (const ModelLink& link : links_) ends.insert(ends.end(), {nodes_.at(link.from), nodes_.at(link.to)});
    if (crs_) Projection(crs_, ends, source_.path).to_plane(crs_, source_.path).apply(ends);
    std::vector<double> lengths;
    for (std::size_t i = 0; i < ends.size(); i += 2) lengths.push_back(distance(ends[i], ends[i + 1]));
    return lengths;
  }

  /// The unit in which a typical link is a little longer than its line on a map in `map_unit`; else null.
  static const Unit* unit_that_fits(double length_per_map_unit, const Unit& map_unit) {
    for (const Unit& unit : kLengthUnits) {
      const double winding = length_per_map_unit * unit.size / map_unit.size;
      if (winding >= kLeastDetour && winding <= kMostWinding) return &unit;
    }
    return nullptr;
  }

  /// A map with no system is in metres or feet, unless it is only a diagram.
  const Unit* unit_without_system(double length_per_map_unit) const {
    std::vector<double> lengths;
    for (const ModelLink& link : links_) lengths.push_back(link.length_m);
    if (median_of(lengths) >= kLongestInMiles)
      return time_unit_for(kMetres.size) == nullptr && time_unit_for(kFeet.size) != nullptr ? &kFeet
                                                                                            : &kMetres;
    for (const Unit* map_unit : {&kMetres, &kFeet}) {
      const Unit* const unit = unit_that_fits(length_per_map_unit, *map_unit);
      if (unit != nullptr && unit->size > kMetres.size) return unit;
    }
    return &kMiles;
  }

  /// In the file's units.
  double typical_speed() const {
    std::vector<double> speeds;
    for (const ModelLink& link : links_) {
      if (link.way.time_s > 0) speeds.push_back(link.length_m / link.way.time_s);
    }
    return median_of(speeds);
  }

  /// The unit of time that makes the speeds plausible, if a unit of length has that many metres; else null.
  const Unit* time_unit_for(double metres) const {
    const double typical = typical_speed() * metres;
    for (const Unit& unit : kTimeUnits) {
      const double kmh = 3.6 * typical / unit.size;
      if (kmh >= kSlowestKmh && kmh <= kFastestKmh) return &unit;
    }
    return nullptr;
  }

  /// Turns the lengths into metres, and says how.
  std::string convert_lengths() {
    const std::vector<double> straight = straight_lengths();
    std::vector<double> ratios;
    for (std::size_t i = 0; i < links_.size(); ++i) {
      if (straight[i] > 0) ratios.push_back(links_[i].length_m / straight[i]);
    }
    const double typical = median_of(ratios);
    const Unit* const unit = length_unit_ != nullptr ? length_unit_
                             : crs_                  ? unit_that_fits(typical, kMetres)
                                                     : unit_without_system(typical);
    for (std::size_t i = 0; i < links_.size(); ++i)
      links_[i].length_m = unit != nullptr ? links_[i].length_m * unit->size : straight[i];
    return unit != nullptr ? fmt::format("lengths for {}", unit->name) : "lengths from the map";
  }

  /// Turns the times into seconds, and says how.
  std::string convert_times() {
    const double typical = typical_speed();
    const Unit* const unit = time_unit_ != nullptr ? time_unit_ : time_unit_for(1);
    const double usual_kmh = source_.profile.find_or_minor("").speed_kmh;
    for (ModelLink& link : links_) {
      link.speed_assumed = unit == nullptr;
      if (unit != nullptr) link.way.time_s *= unit->size;
    }
    if (unit == nullptr)
      return fmt::format("{:.0f} km/h for every link, since no unit fits its times", usual_kmh);
    return fmt::format("times for {}, which makes a typical speed of {:.0f} km/h", unit->name,
                       3.6 * typical / unit->size);
  }

  const RoadSource& source_;
  Remarks& remarks_;
  Crs crs_;
  ModelNodes nodes_;
  std::vector<ModelLink> links_;
  std::vector<std::pair<InputError, Polyline>> unreadable_;  ///< Links, with the places of their nodes.
  const Unit* length_unit_ = nullptr;                        ///< Where the headings state it.
  const Unit* time_unit_ = nullptr;
};

}  // namespace

bool is_tntp(const std::string& path) { return extension_of(path) == ".tntp"; }

RoadMap read_tntp(const RoadSource& source, Remarks& remarks) { return TntpReader(source, remarks).read(); }

}  // namespace contraflow::io
