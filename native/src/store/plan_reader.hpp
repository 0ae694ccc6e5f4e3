// Every GeoPackage of ours is read through PlanReader. It gives rows by the schema's columns, whichever
// release wrote the file and however a GIS has rearranged it.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "base/monitor.hpp"
#include "contraflow/contraflow.hpp"
#include "contraflow/method.hpp"
#include "import/gis/layer_table.hpp"
#include "store/schema.hpp"

namespace contraflow::io {

/// The rows of one layer. The cells of a column that the file lacks are blank.
class PlanRows : public LayerTable {
 public:
  static constexpr double kAnyAmount = 1e15;

  PlanRows(const VectorFile& file, OGRLayer& stored, const schema::Layer& layer, int format);

  using LayerTable::fail;
  using LayerTable::flag;
  using LayerTable::number;
  using LayerTable::text;

  bool has(const schema::Column& which) const { return at(which) >= 0; }
  void require(std::initializer_list<schema::Column> needed) const;

  std::string text(const schema::Column& which) const { return text(at(which)); }
  std::optional<bool> flag(const schema::Column& which) const { return flag(at(which)); }
  std::optional<double> number(const schema::Column& which) const { return number(at(which)); }

  /// A number that must not be negative.
  std::optional<double> amount(const schema::Column& which, double most = kAnyAmount) const {
    return number_within(at(which), 0, most);
  }
  double required_amount(const schema::Column& which) const;

  [[noreturn]] void fail(const schema::Column& which, const Message& problem) const {
    fail(at(which), problem);
  }

  /// The columns that the source had, or that a person has added.
  std::vector<int> other_columns() const;

 private:
  int at(const schema::Column& which) const { return found_[schema_.place_of(which)]; }

  const schema::Layer& schema_;
  int format_;
  std::vector<int> found_;
};

/// Whether `convert`, `plan` or `evaluate` wrote it.
bool is_saved_network(const VectorFile& file);

/// A checksum of the cells that a plan's times depend on, whatever the order of the rows. Files store it, so
/// the result for a given file must never change.
std::string fingerprint_of(GDALDataset& file, int format, const Monitor& monitor);

class PlanReader {
 public:
  /// Refuses a file that is not ours, or is of a later format. The file must outlive the reader and its rows.
  explicit PlanReader(const VectorFile& file);

  const std::string& path() const { return file_.path; }
  int format() const { return format_; }
  const Settings& settings() const { return settings_; }

  /// Empty if the file lacks it.
  std::string setting(const char* key) const;

  /// Nothing if it is blank. Throws InputError unless it is a number from 0 to `most`.
  std::optional<double> amount_in_setting(const char* key, double most) const;

  [[noreturn]] void refuse_setting(const char* key, std::string_view wanted) const;

  bool has(const schema::Layer& layer) const {
    return layer.layer_since() <= format_ && has_namesake_of(layer);
  }

  /// Whether any layer has that name. In a file of an earlier format, it may be the user's own.
  bool has_namesake_of(const schema::Layer& layer) const;

  /// Throws InputError if the file lacks the layer.
  PlanRows rows_of(const schema::Layer& layer) const;

  /// With its remarks, and without its text. Throws InputError if the file is a network without a plan.
  Summary summary() const;

  /// Whether the cells that the times depend on are as they were written.
  bool matches_fingerprint(const Monitor& monitor) const;

  /// The table as it stands.
  std::vector<Remark> remarks() const;

 private:
  const VectorFile& file_;
  Settings settings_;
  int format_ = kFormatVersion;
};

/// Brings the settings of an older format, and the summary among them, up to the present one.
void upgrade(Settings& settings, int format);

/// What a plan remembers of the run that made it, besides its scenario.
struct RunOptions : MethodOptions {
  std::string program;
  bool edited = false;  ///< A person chose its measures.
  std::string title;
  std::string units;
  std::optional<double> people_per_vehicle;  ///< Nothing where the input counts vehicles.
};

/// As rows of a plan's `settings`.
void store_options(const RunOptions& options, Settings& settings);

/// What the file lacks has its default, as has the method. Throws InputError for a value that is out of
/// range.
RunOptions options_in(const PlanReader& file);

}  // namespace contraflow::io
