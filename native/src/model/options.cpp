#include "model/options.hpp"

#include <array>

#include "base/message.hpp"
#include "base/text.hpp"
#include "model/network.hpp"

namespace contraflow {
namespace {

using Group = Option::Group;

constexpr std::array<const char*, 4> kMethodNames{"auto", "fhfe", "sa", "none"};
constexpr double kMostThreads = 1024;

template <auto member>
Option::Slot at(PlanOptions& options) {
  return &(options.*member);
}

template <auto member>
Option::Slot of_annealing(PlanOptions& options) {
  return &(options.annealing.*member);
}

template <typename Value>
std::optional<double> number_in(const Value& value) {
  if constexpr (std::is_convertible_v<Value, std::optional<double>>) return value;
  return std::nullopt;
}

template <typename Value>
bool is_given(const std::optional<Value>& value) {
  return value.has_value();
}

template <typename Value>
bool is_given(const Value& value) {
  if constexpr (std::is_class_v<Value>) return !value.empty();
  return true;
}

bool is_given(const char* name, PlanOptions& options) {
  return std::visit([](const auto* value) { return is_given(*value); }, find_option(name)->slot(options));
}

void check_range(const Message& subject, std::optional<double> value, double least, double most) {
  if (value && !(*value >= least && *value <= most)) {
    throw InputError(say("{} is {:g}, but must lie between {:g} and {:g}.", subject, *value, least, most));
  }
}

void check_option(const Option& option, PlanOptions& options) {
  const std::optional<double> number =
      std::visit([](const auto* value) { return number_in(*value); }, option.slot(options));
  if (option.most > 0 && !(option.takes_never && number == kNever))
    check_range(option_named(option.name), number, option.least, option.most);
  if (!is_given(option.name, options)) return;
  if (option.excludes != nullptr && is_given(option.excludes, options))
    throw InputError(
        say("Give {} or {}, not both.", option_named(option.name), option_named(option.excludes)));
  if (option.needs != nullptr && !is_given(option.needs, options))
    throw InputError(say("{} needs {}.", option_named(option.name), option_named(option.needs)));
}

void refuse_if(bool wrong, const char* pattern) {
  if (wrong) throw InputError(say(pattern));
}

}  // namespace

const std::vector<Option>& all_options() {
  static const std::vector<Option> table{
      Option{"population", "FILE", Group::people, "Polygons, points, a CSV with lon and lat, or a raster",
             at<&PlanOptions::population>}
          .instead_of("people"),
      Option{"population-field", "NAME", Group::people, "Its field of people [detected]",
             at<&PlanOptions::population_field>}
          .needing("population"),
      Option{"population-counts", "WHAT", Group::people,
             "people, households or vehicles [by the field's name]", at<&PlanOptions::population_counts>}
          .needing("population"),
      Option{"boundaries", "FILE", Group::people, "Polygons for a census table that has none",
             at<&PlanOptions::boundaries>}
          .needing("population"),
      Option{"join", "A=B", Group::people, "The id columns of that table and of the polygons [detected]",
             at<&PlanOptions::join>}
          .needing("boundaries"),
      Option{"people", "N", Group::people, "No census: spread this many along the zone's streets",
             at<&PlanOptions::people>}
          .between(1, kMaxVehicles)
          .instead_of("population"),
      Option{"people-per-vehicle", "X", Group::people, "[2.1]", at<&PlanOptions::people_per_vehicle>}.between(
          0.1, 100),
      Option{"zone", "FILE", Group::people, "Polygons of the area that must be left", at<&PlanOptions::zone>}
          .instead_of("around"),
      Option{"zone-where", "CONDITION", Group::people,
             "Only its features that meet this, such as \"level <= 2\"", at<&PlanOptions::zone_where>}
          .needing("zone"),
      Option{"around", "LON,LAT,KM", Group::people, "A circular zone instead", at<&PlanOptions::around>}
          .instead_of("zone"),
      Option{"sector", "BEARING,KM", Group::people, "Adds a wedge of 67.5 degrees to that circle: a keyhole",
             at<&PlanOptions::sector>}
          .needing("around"),
      Option{"districts", "FILE", Group::people,
             "Your own evacuation zones [the zone's features if it has several; else ours]",
             at<&PlanOptions::districts>},
      Option{"districts-field", "NAME", Group::people, "The column of their names [detected]",
             at<&PlanOptions::districts_field>},
      Option{"exits", "FILE", Group::people, "Points of safety [the roads out of the zone]",
             at<&PlanOptions::exits>},
      Option{"departures", "FILE", Group::conditions,
             "typical, workers, commuters, at-once, or a CSV of minute,percent [typical; best case: at-once]",
             at<&PlanOptions::departures>},
      Option{"closures", "FILE", Group::conditions,
             "Lines or polygons, with optional factor, start_min, end_min", at<&PlanOptions::closures>},
      Option{"capacity-factor", "X", Group::conditions, "For rain, snow or darkness [1]",
             at<&PlanOptions::capacity_factor>}
          .between(0.01, 2),
      Option{"responders", "FILE", Group::conditions, "Points that must stay reachable from outside",
             at<&PlanOptions::responders>},
      Option{"keep-lanes", "N", Group::conditions, "Lanes that a reversed road keeps the old way [0]",
             at<&PlanOptions::keep_lanes>}
          .between(0, 100),
      Option{"crossovers", "FILE", Group::conditions, "Lines across a median that the plan may open",
             at<&PlanOptions::crossovers>},
      Option{"hazard", "FILE", Group::conditions,
             "When the danger arrives: polygons with arrival_min, or a raster of minutes",
             at<&PlanOptions::hazard>},
      Option{"hazard-field", "NAME", Group::conditions, "Its column or band of minutes [arrival_min]",
             at<&PlanOptions::hazard_field>}
          .needing("hazard"),
      Option{"reversible", "WHICH", Group::plan,
             "Roads that may be reversed: major, all or CLASS,... [the data's own; else major]",
             at<&PlanOptions::reversible>}
          .of_roads(),
      Option{"reversed-capacity", "X", Group::plan, "The share that a reversed lane keeps [0.7; 1 for GMNS]",
             at<&PlanOptions::reversed_capacity>}
          .between(0.01, 1),
      Option{"max-km", "X", Group::plan, "The most road that the police can reverse",
             at<&PlanOptions::max_km>}
          .between(0, 1e9),
      Option{"max-corridors", "N", Group::plan, "The most corridors that they can staff",
             at<&PlanOptions::max_corridors>}
          .between(0, 1e9),
      Option{"max-officers", "N", Group::plan, "The most posts in all, those of the corridors included",
             at<&PlanOptions::max_officers>}
          .between(0, 1e9),
      Option{"max-barriers", "N", Group::plan, "The most barriers in all, those of the corridors included",
             at<&PlanOptions::max_barriers>}
          .between(0, 1e9),
      Option{"setup-min", "X", Group::plan, "Until then no measure is in force [30; best case: 0]",
             at<&PlanOptions::setup_min>}
          .between(0, kMaxMinute),
      Option{"clear", "PERCENT", Group::plan,
             "Minimise the time by which this share is out [90; best case: 100]",
             at<&PlanOptions::clear_percent>}
          .between(1, 100),
      Option{"seed", "N", Group::plan, "Draws the drivers. Equal input and seed give an equal plan [1]",
             at<&PlanOptions::seed>},
      Option{"follow", "PERCENT", Group::drivers,
             "Of those who are told to wait for a later stage, those who do [67]",
             at<&PlanOptions::follow_percent>}
          .between(0, 100),
      Option{"informed", "PERCENT", Group::drivers, "Drivers who reroute round jams from the start [33]",
             at<&PlanOptions::informed_percent>}
          .between(0, 100),
      Option{"patience", "MIN|never", Group::drivers,
             "The mean delay after which the others reroute too [30]", at<&PlanOptions::patience_min>}
          .between(0, kMaxMinute)
          .or_never(),
      Option{"no-simulation", "", Group::drivers, "The best-case times and the corridors alone",
             at<&PlanOptions::no_simulation>},
      Option{"title", "TEXT", Group::report, "[the name of the place]", at<&PlanOptions::title>},
      Option{"units", "UNITS", Group::report, "miles or km [those of the place]", at<&PlanOptions::units>},
      Option{"profile", "FILE", Group::reading, "TOML that overrides what `profile` prints",
             at<&PlanOptions::profile>}
          .of_roads(),
      Option{"crs", "CRS", Group::reading, "The system of any input that names none, such as EPSG:2263",
             at<&PlanOptions::crs>}
          .of_roads(),
      Option{"encoding", "NAME", Group::reading, "Of text files that are not UTF-8, such as windows-1252",
             at<&PlanOptions::encoding>}
          .of_roads(),
      Option{"geometry-columns", "NAMES", Group::reading,
             "In a CSV or workbook: the column of WKT, or X,Y [detected]", at<&PlanOptions::geometry_columns>}
          .of_roads(),
      Option{"drive-on", "SIDE", Group::reading, "left or right [by the data or its country]",
             at<&PlanOptions::drive_on>}
          .of_roads(),
      Option{"field", "ROLE=COLUMN", Group::reading,
             "The column for class, direction, lanes, speed, capacity... [detected]",
             at<&PlanOptions::fields>}
          .of_roads(),
      Option{"speed-unit", "UNIT", Group::reading, "kmh or mph", at<&PlanOptions::speed_unit>}.of_roads(),
      Option{"class-codes", "LIST", Group::reading, "Such as 1=motorway,2=primary,9=closed",
             at<&PlanOptions::class_codes>}
          .of_roads(),
      Option{"direction-codes", "LIST", Group::reading, "Such as 1=ab,2=ba,3=both,4=closed",
             at<&PlanOptions::direction_codes>}
          .of_roads(),
      Option{"method", "NAME", Group::paper, "auto, fhfe, sa or none [auto]", at<&PlanOptions::method>},
      Option{"step", "SECONDS", Group::paper, "Count time in whole steps [continuous time]",
             at<&PlanOptions::step_s>}
          .between(0.001, 86400),
      Option{"degree", "PERCENT", Group::paper, "FHFE's degree of contraflow [the best of 10, 20, ... 100]",
             at<&PlanOptions::degree_percent>}
          .between(0, 100),
      Option{"sa-temperature", "MINUTES", Group::paper, "The first temperature [5]",
             of_annealing<&AnnealingSchedule::temperature>}
          .between(1e-6, 1e6),
      Option{"sa-cooling", "X", Group::paper, "Multiplies it after each round [0.9]",
             of_annealing<&AnnealingSchedule::cooling>}
          .between(0.01, 1),
      Option{"sa-iterations", "N", Group::paper, "Moves in the first round [50]",
             of_annealing<&AnnealingSchedule::iterations>}
          .between(1, 1e9),
      Option{"sa-growth", "X", Group::paper, "Multiplies them after each round [1.1]",
             of_annealing<&AnnealingSchedule::growth>}
          .between(0.1, 2),
      Option{"sa-rounds", "N", Group::paper, "[10]", of_annealing<&AnnealingSchedule::rounds>}.between(1,
                                                                                                       1e4),
      Option{"sa-runs", "N", Group::paper, "Independent runs, of which the best is kept [4]",
             of_annealing<&AnnealingSchedule::runs>}
          .between(1, 1e4),
  };
  return table;
}

Option Option::between(double low, double high) const {
  Option option = *this;
  option.least = low;
  option.most = high;
  return option;
}

Option Option::needing(const char* other) const {
  Option option = *this;
  option.needs = other;
  return option;
}

Option Option::instead_of(const char* other) const {
  Option option = *this;
  option.excludes = other;
  return option;
}

Option Option::of_roads() const {
  Option option = *this;
  option.for_roads = true;
  return option;
}

Option Option::or_never() const {
  Option option = *this;
  option.takes_never = true;
  return option;
}

const Option* find_option(std::string_view name) {
  for (const Option& option : all_options()) {
    if (name == option.name) return &option;
  }
  return nullptr;
}

void clear_option(const Option& option, PlanOptions& options) {
  PlanOptions defaults;
  std::visit([&](auto* value) { *value = *std::get<decltype(value)>(option.slot(defaults)); },
             option.slot(options));
  for (const Option& other : all_options()) {
    if (other.needs != nullptr && find_option(other.needs) == &option) clear_option(other, options);
  }
}

const char* name_of(Method method) { return kMethodNames.at(static_cast<std::size_t>(method)); }

const char* name_of(MeasureKind kind) {
  return std::array{"reverse", "divert", "officer"}.at(static_cast<std::size_t>(kind));
}

std::optional<Method> method_named(std::string_view name) {
  for (std::size_t i = 0; i < kMethodNames.size(); ++i) {
    if (name == kMethodNames[i]) return static_cast<Method>(i);
  }
  return std::nullopt;
}

std::vector<std::string> inputs_of(PlanOptions options) {
  if (names_a_curve(options.departures)) options.departures.clear();
  std::vector<std::string> inputs{options.input};
  for (const Option& option : all_options()) {
    if (option.is_file()) inputs.push_back(*std::get<std::string*>(option.slot(options)));
  }
  return inputs;
}

void check_options(PlanOptions options) {
  for (const Option& option : all_options()) check_option(option, options);
  check_range(option_named("threads"), options.threads, 0, kMostThreads);
  if (options.around) {
    check_range(say("The longitude of <around> (the first number)"), options.around->longitude, -360, 360);
    check_range(say("The latitude of <around> (the second number)"), options.around->latitude, -90, 90);
    check_range(say("The radius of <around>, in km,"), options.around->radius_km, 0.001, 1000);
  }
  if (options.sector) {
    check_range(say("The bearing of <sector> (the first number)"), options.sector->bearing, 0, 360);
    check_range(say("The reach of <sector>, in km from the centre,"), options.sector->reach_km,
                options.around.value().radius_km, 1000);
  }
  refuse_if(!options.districts_field.empty() && options.districts.empty() && options.zone.empty(),
            "<districts-field> needs <districts> or <zone>.");
  refuse_if(options.degree_percent && options.method != Method::fhfe, "<degree> needs <method fhfe>.");
  refuse_if((options.max_km || options.max_corridors) && options.method != Method::automatic,
            "<max-km> and <max-corridors> need <method auto>.");
  refuse_if(options.max_officers && (options.method == Method::fhfe || options.method == Method::annealing),
            "<max-officers> needs <method auto>, or no reversals.");
  refuse_if(options.max_barriers && (options.method == Method::fhfe || options.method == Method::annealing),
            "<max-barriers> needs <method auto>, or no reversals.");
  refuse_if(!is_one_of(folded(options.drive_on), {"", "left", "right"}), "<drive-on> must be left or right.");
  refuse_if(!is_one_of(folded(options.units), {"", "miles", "km"}), "<units> must be miles or km.");
  refuse_if(!is_one_of(folded(options.population_counts), {"", "people", "households", "vehicles"}),
            "<population-counts> must be people, households or vehicles.");
  refuse_if(!options.hazard.empty() && (options.no_simulation || options.step_s),
            "<hazard> needs the simulation. Leave out <no-simulation> and <step>.");
  refuse_if(options.step_s && options.clear_percent.value_or(100) < 100,
            "<clear> cannot be used with <step>, whose model times the last arrival. Leave one of them out.");
}

}  // namespace contraflow
