// MATSim's links are directed. Lengths are metres, speeds metres a second, and a capacity is the whole link's
// for the period that <links capperiod> gives.
#include "import/formats/readers.hpp"

#include <cpl_vsi.h>
#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "import/formats/bad_links.hpp"
#include "import/formats/xml_parser.hpp"

namespace contraflow::io {
namespace {

constexpr std::size_t kChunkBytes = 1 << 16;
constexpr double kLargestNumber = 1e12;

/// Models give some links an endless speed.
constexpr double kFastestMetresPerSecond = 70;

class Bytes {
 public:
  explicit Bytes(const std::string& path)
      : file_(VSIFOpenL((extension_of(path) == ".gz" ? "/vsigzip/" + path : path).c_str(), "rb")) {}
  ~Bytes() {
    if (file_ != nullptr) VSIFCloseL(file_);
  }
  Bytes(const Bytes&) = delete;
  Bytes& operator=(const Bytes&) = delete;

  /// Empty at the end.
  std::string next_chunk() {
    std::string chunk(kChunkBytes, '\0');
    chunk.resize(file_ != nullptr ? VSIFReadL(chunk.data(), 1, chunk.size(), file_) : 0);
    return chunk;
  }

 private:
  VSILFILE* file_;
};

/// Empty if the element lacks it.
std::string value_in(XmlAttributes attributes, std::string_view name) {
  return std::string(trimmed(attributes.value_of(name)));
}

class MatsimReader : public XmlParser {
 public:
  MatsimReader(const RoadSource& source, Remarks& remarks) : source_(source), remarks_(remarks) {}

  RoadMap read(const Monitor& monitor) {
    for (Bytes bytes(source_.path); feed(bytes.next_chunk());) monitor.check();
    if (not_for_cars_ > 0) {
      remarks_.note("not_for_cars", say("{}: {} links are not for cars and were left out.",
                                        file_named(source_.path), grouped(not_for_cars_)));
    }
    if (banning_turns_ > 0) {
      remarks_.warn("turns_unread",
                    say("{}: the bans of {} lead by way of other links, or are malformed, and were not read.",
                        file_named(source_.path), counted(static_cast<double>(banning_turns_), "link")));
    }
    bad_links_.report(remarks_);
    RoadMap map = map_of_links(links_, nodes_, crs_, source_, remarks_);
    map.from_openstreetmap = from_openstreetmap_;
    return map;
  }

 private:
  void fail_as_malformed(const char* reason) const override {
    fail(fmt::format("it is damaged or cut off ({}). Export it again", reason));
  }

  void characters(std::string_view text) override { text_ += text; }

  [[noreturn]] void fail(std::string_view problem) const {
    throw InputError(say("{}, line {}: {}.", source_.path, line(), problem));
  }

  double number(XmlAttributes attributes, const char* name, double least, double most) const {
    const std::string text = value_in(attributes, name);
    const std::optional<double> value =
        parse_number(text, contains(text, ",") ? DecimalMark::unknown : DecimalMark::point);
    if (!value || *value < least || *value > most)
      fail(fmt::format("{} is \"{}\". Give a number from {:g} to {:g}", name, text, least, most));
    return *value;
  }

  void start(std::string_view name, XmlAttributes attributes) override {
    text_.clear();
    if (name == "node") {
      const Point point{number(attributes, "x", -kLargestNumber, kLargestNumber),
                        number(attributes, "y", -kLargestNumber, kLargestNumber)};
      const std::string id = value_in(attributes, "id");
      if (!nodes_.emplace(id, point).second) fail(fmt::format("node \"{}\" appears twice. Remove one", id));
    } else if (name == "links") {
      read_period(value_in(attributes, "capperiod"));
    } else if (name == "link") {
      start_link(attributes);
    } else if (name == "attribute") {
      attribute_ = value_in(attributes, "name");
    }
  }

  void read_period(const std::string& text) {
    if (text.empty()) return;
    const std::vector<std::string> parts = split(text, ':');
    double seconds = 0;
    for (const std::string& part : parts)
      seconds = 60 * seconds + parse_number(part).value_or(-kLargestNumber);
    if (parts.size() == 2) seconds *= 60;
    if (parts.size() > 3 || seconds < 1)
      fail(fmt::format("capperiod is \"{}\". Give a time such as 01:00:00", text));
    period_hours_ = seconds / 3600;
  }

  void start_link(XmlAttributes attributes) {
    link_.reset();
    const std::vector<std::string> modes = split(folded(value_in(attributes, "modes")), ',');
    if (!modes.empty() && std::find(modes.begin(), modes.end(), "car") == modes.end()) {
      ++not_for_cars_;
      return;
    }
    try {
      link_ = link_in(attributes);
    } catch (const InputError& error) {
      bad_links_.leave_out(error,
                           places_of({value_in(attributes, "from"), value_in(attributes, "to")}, nodes_),
                           crs_ ? crs_ : source_.assumed_crs);
    }
  }

  ModelLink link_in(XmlAttributes attributes) const {
    ModelLink link;
    link.id = value_in(attributes, "id");
    link.road_class = value_in(attributes, "type");
    link.from = value_in(attributes, "from");
    link.to = value_in(attributes, "to");
    for (const std::string& node : {link.from, link.to}) {
      if (nodes_.count(node) == 0)
        fail(fmt::format("there is no node \"{}\". Add it, or remove the link", node));
    }
    link.length_m = number(attributes, "length", 0, kLargestNumber);
    const bool endless = value_in(attributes, "freespeed") == "Infinity";
    const double speed =
        endless ? kFastestMetresPerSecond : number(attributes, "freespeed", 0, kLargestNumber);
    link.speed_assumed = speed == 0;
    if (speed > 0) link.way.time_s = link.length_m / std::min(speed, kFastestMetresPerSecond);
    link.way.capacity_vph = number(attributes, "capacity", 0, kLargestNumber) / period_hours_;
    if (!value_in(attributes, "permlanes").empty())
      link.way.lanes = number(attributes, "permlanes", 0, kLargestNumber);
    return link;
  }

  void end(std::string_view name) override {
    if (name == "attribute") return read_attribute(std::string(trimmed(text_)));
    if (name != "link" || !link_) return;
    // A network that came by way of SUMO has types such as highway.primary.
    link_->road_class = replaced(link_->road_class, "highway.", "");
    links_.push_back(std::move(*link_));
    link_.reset();
  }

  void read_attribute(const std::string& value) {
    from_openstreetmap_ = from_openstreetmap_ || attribute_.rfind("osm:", 0) == 0;
    // A made-up place, which MATSim calls Atlantis, has no system.
    if (attribute_ == "coordinateReferenceSystem") crs_ = value.empty() ? Crs() : parse_crs(value);
    if (!link_) return;
    if (is_one_of(attribute_, {"type", "osm:way:highway"})) link_->road_class = value;
    if (is_one_of(attribute_, {"name", "osm:way:name"})) link_->name = value;
    if (attribute_ == "disallowedNextLinks") read_bans(value);
  }

  /// For each mode, the sequences of links that may not follow this one.
  void read_bans(const std::string& text) {
    const nlohmann::json modes = nlohmann::json::parse(text, nullptr, false);
    bool unread = !modes.is_object();
    if (!unread && modes.contains("car")) {
      for (const nlohmann::json& sequence : modes["car"]) {
        if (sequence.is_array() && sequence.size() == 1 && sequence[0].is_string()) {
          link_->banned_next.insert(sequence[0].get<std::string>());
        } else {
          unread = true;
        }
      }
    }
    banning_turns_ += unread ? 1 : 0;
  }

  const RoadSource& source_;
  Remarks& remarks_;
  BadLinks bad_links_{source_};
  std::string attribute_;  ///< The name of the last <attribute>.
  std::string text_;       ///< Since the last element began.
  std::optional<ModelLink> link_;
  ModelNodes nodes_;
  std::vector<ModelLink> links_;
  Crs crs_;
  double period_hours_ = 1;
  std::size_t not_for_cars_ = 0;
  std::size_t banning_turns_ = 0;
  bool from_openstreetmap_ = false;
};

}  // namespace

bool is_matsim_network(const std::string& path) {
  if (!is_one_of(extension_of(path), {".xml", ".gz"})) return false;
  // Without its zeros, UTF-16 reads as ASCII.
  const std::string head = replaced(Bytes(path).next_chunk(), std::string_view("\0", 1), "");
  std::size_t at = head.find('<');
  while (at != std::string::npos && (head[at + 1] == '?' || head[at + 1] == '!'))
    at = head.find('<', head.compare(at, 4, "<!--") == 0 ? head.find("-->", at) : at + 1);
  return at != std::string::npos && head.compare(at, 8, "<network") == 0;
}

RoadMap read_matsim(const RoadSource& source, Remarks& remarks, const Monitor& monitor) {
  return MatsimReader(source, remarks).read(monitor);
}

}  // namespace contraflow::io
