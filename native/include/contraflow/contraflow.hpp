// The library's jobs, which are also the program's commands. docs/commands.md describes every option
// and docs/output.md every result. Paths are UTF-8. Units: metres, km/h, vehicles per hour, and minutes from
// the order to leave, unless a name says otherwise. Set options by name: later releases may add members
// anywhere.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "contraflow/errors.hpp"
#include "contraflow/method.hpp"
#include "contraflow/progress.hpp"
#include "contraflow/remark.hpp"

namespace contraflow {

/// What every job takes.
struct JobOptions {
  std::string input;   ///< The roads, or the plan. Every input names one of its layers as FILE:LAYER.
  std::string output;  ///< A GeoPackage; for export_plan(), a folder.
  bool overwrite = false;
  unsigned threads = 0;  ///< 0 takes one per core. Results do not depend on it.
};

struct ConvertOptions : JobOptions {
  std::string reversible;  ///< "major", "all", or classes with commas between. Empty leaves it to the data.
  std::string profile;     ///< A TOML file that overrides road_profile().
  std::string drive_on;    ///< "left" or "right". Empty leaves it to the data and its country.
  std::string crs;         ///< The coordinate reference system of any input that names none.
  std::string encoding;    ///< Of text files that are not UTF-8 and have no byte-order mark.
  std::string geometry_columns;  ///< In any CSV or workbook that has them: a column of WKT, or "X,Y".

  // For a road layer whose columns are not recognised; docs/inputs.md lists the roles and the meanings.
  std::map<std::string, std::string> fields;  ///< From role to column. An empty column ignores the role.
  std::string speed_unit;                     ///< "kmh" or "mph".
  std::string class_codes;                    ///< Such as "1=motorway,2=primary".
  std::string direction_codes;                ///< Such as "1=ab,2=ba,3=both,4=closed".
};

struct Circle {
  double longitude = 0;
  double latitude = 0;
  double radius_km = 0;
};

/// A wedge of 67.5 degrees from the centre of a circle. Together they make a keyhole.
struct Sector {
  double bearing = 0;  ///< Of its middle, in degrees clockwise from true north.
  double reach_km = 0;
};

struct PlanOptions : ConvertOptions, MethodOptions {
  std::string population;
  std::string population_field;
  std::string population_counts;  ///< "people", "households" or "vehicles". Empty goes by the field's name.
  std::string boundaries;         ///< Polygons, where `population` is a table without any.
  std::string join;               ///< Their common id, as TABLE_COLUMN=BOUNDARY_COLUMN. Empty detects it.
  std::optional<double> people;
  double people_per_vehicle = 2.1;
  std::string zone;
  std::string zone_where;  ///< Only the zone's features that meet this condition, in OGR SQL.
  std::optional<Circle> around;
  std::string exits;
  /// "typical", "workers", "commuters", "at-once" or a CSV file. Empty leaves it to the data, or else the
  /// simulation takes "typical" and the best case "at-once".
  std::string departures;
  std::string closures;
  double capacity_factor = 1;
  std::string responders;
  std::string crossovers;
  std::optional<double> keep_lanes;
  std::optional<double> setup_min;
  std::optional<double> reversed_capacity;
  std::string hazard;
  std::string hazard_field;  ///< Its column or band of minutes. Empty takes arrival_min, or the only band.
  std::string title;         ///< Of the report. Empty takes the name of the place.
  std::string units;         ///< "miles" or "km", for the report. Empty takes those of the place.

  /// If the input is a plan, its own options hold wherever these have their defaults. To have a default hold
  /// instead, name its option here, such as "patience".
  std::set<std::string> stated;
  std::optional<Sector> sector;
  std::string districts;  ///< The agency's own zones. Empty takes the zone's features, if it has several.
  std::string districts_field;  ///< The column of their names. Empty detects it.
};

/// What is set overrides what the plan's file holds.
struct EvaluateOptions : JobOptions {
  EvaluateOptions(const JobOptions& job = {}) : JobOptions(job) {}  // NOLINT(google-explicit-constructor)
  EvaluateOptions(decltype(input) from, decltype(output) to, bool replace = false) {
    input = std::move(from);
    output = std::move(to);
    overwrite = replace;
  }

  std::optional<std::uint64_t> seed;
  std::optional<double> informed_percent;
  std::optional<double> patience_min;
  std::string departures;
  std::optional<double> setup_min;
};

struct ExportOptions : JobOptions {
  std::string format;  ///< "shapefile", "geojson", "gmns" or "sumo".
};

struct NamedMeasure : MeasureFigures {
  std::string place;
  int corridor = 0;  ///< The number of the one that it reverses, or 0.
};

struct Summary : Figures {
  std::optional<double> people;  ///< Nothing where the input counts vehicles.
  double in_dead_ends = 0;       ///< The evacuees who can only leave the zone into a dead end or an enclave.
  double dead_end_overflow = 0;  ///< Those of them for whom its roads have no room.
  std::vector<NamedMeasure> measures;  ///< In the order of their ranks.
  std::vector<std::string> warnings;   ///< Doubts that could change the answer.
  std::vector<std::string> notes;      ///< How the input was read, and what was assumed.
  std::string text;                    ///< The result in words, for a planner.

  std::vector<Remark> remarks;  ///< The warnings and the notes, for a front end that words them itself.
  Message message;              ///< The same for the text.
  std::map<std::string, double> timings;  ///< Seconds, by stage.
  std::map<std::string, std::uint64_t>
      work;  ///< Steps, by kind. Unlike seconds, they are the same in every run.
};

struct NetworkSummary {
  std::size_t roads = 0;
  std::size_t nodes = 0;
  double road_km = 0;
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
  std::string text;
  std::vector<Remark> remarks;
};

struct ExportSummary {
  std::vector<std::string> files;  ///< Their names in the output folder.
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
  std::string text;
  std::vector<Remark> remarks;
};

// Each job throws InputError for bad input, Cancelled if `progress` says so, and another std::exception for
// anything else. After any of them the output is as it was.

/// Times the evacuation, chooses the measures that shorten it, and writes the plan.
Summary plan(const PlanOptions& options, const Progress& progress = {});

/// Scores a plan again after someone has edited it.
Summary evaluate(const EvaluateOptions& options, const Progress& progress = {});

/// Writes the road graph alone, to be inspected and corrected.
NetworkSummary convert(const ConvertOptions& options, const Progress& progress = {});

/// Writes a plan, or a converted network, for other tools.
ExportSummary export_plan(const ExportOptions& options, const Progress& progress = {});

/// What is assumed of each class of road where the data is silent, as TOML.
std::string road_profile();

/// One JSON object.
std::string to_json(const Summary& summary);
std::string to_json(const NetworkSummary& summary);
std::string to_json(const ExportSummary& summary);

/// Ours, and those of the libraries that can change a result.
std::string version();

}  // namespace contraflow
