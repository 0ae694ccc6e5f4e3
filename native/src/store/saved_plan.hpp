// A stored plan with its results, for the report.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "contraflow/contraflow.hpp"
#include "model/result.hpp"
#include "prepare/places/plan_words.hpp"
#include "store/saved_network.hpp"

namespace contraflow::io {

/// One row of a result layer. Its geometry is on the map's plane.
class Feature {
 public:
  /// Reads the current row.
  Feature(const PlanRows& rows, const schema::Layer& layer, const Transform& to_plane);

  std::string text(const schema::Column& column) const { return text_of(cell(column)); }
  std::optional<double> number(const schema::Column& column) const;
  bool flag(const schema::Column& column) const { return number(column).value_or(0) != 0; }

  /// For the numbers of corridors, districts, posts and signs. It is 0 if the cell is blank.
  int serial(const schema::Column& column) const;

  /// Throws InputError if the cell is blank or negative.
  double amount(const schema::Column& column) const;

  std::string place;  ///< Where the row is in the file, for messages.
  std::optional<Point> point;
  std::vector<Polyline> lines;
  std::vector<Polygon> polygons;

 private:
  const Cell& cell(const schema::Column& column) const { return cells_[layer_->place_of(column)]; }

  const schema::Layer* layer_;
  Row cells_;
};

/// One of a corridor's barriers.
struct SavedBarrier {
  RoadBlock block;
  BarrierWords words;
  Point position;
};

/// Its map is finished, and keeps the stranded vehicles apart. Every post, barrier and sign has a point.
struct SavedPlan : SavedNetwork {
  /// Empty if the file lacks the layer.
  const std::vector<Feature>& rows(const schema::Layer& layer) const { return layers.at(&layer); }

  /// Empty if the file lacks it.
  std::string setting(const char* key) const { return settings.count(key) > 0 ? settings.at(key) : ""; }

  // Each gives nothing if the cell names no node or road of the plan.
  std::optional<NodeId> node_in(const Feature& row, const schema::Column& column) const;
  std::optional<Leg> leg_in(const Feature& row, const schema::Column& column) const;

  /// `id` is a road_id, with a minus from b to a.
  std::optional<Leg> leg_with(const std::string& id) const;

  std::string file_name;
  Summary summary;
  FlowHistory traffic;                ///< In the best case.
  IdVector<NodeId, int> district_of;  ///< 0 where nobody lives.
  std::vector<Corridor> corridors;    ///< By their numbers, from 1.
  std::vector<SavedBarrier> barriers;
  std::vector<Feature> diversions;  ///< The other rows of `barriers`.
  std::map<const schema::Layer*, std::vector<Feature>> layers;
  ById<NodeId> node_ids;
  ById<RoadId> road_ids;
};

/// The solver's function that places the barriers of corridors, which this folder may not call by name.
using BarrierFinder = std::vector<RoadBlock> (*)(const Scenario&, const Reversals&,
                                                 const std::vector<Corridor>&, const FlowHistory&);

/// Throws InputError if the file is no plan, or has been edited since its times were worked out.
SavedPlan read_saved_plan(const VectorFile& file, BarrierFinder find_barriers, const Monitor& monitor);

/// Whether a plan has been edited so that read_saved_plan() would refuse it.
bool is_edited(const VectorFile& file, const Monitor& monitor);

/// Adds the results that an older format did not store.
void upgrade(SavedPlan& saved, int format, BarrierFinder find_barriers);

}  // namespace contraflow::io
