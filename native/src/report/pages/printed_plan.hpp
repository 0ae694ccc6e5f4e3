// What the parts of the report share: the plan, its title, and its places in the reader's units.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "prepare/places/place_names.hpp"
#include "report/pages/base_map.hpp"
#include "report/pages/units.hpp"
#include "store/saved_plan.hpp"

namespace contraflow::report {

namespace schema = io::schema;
using io::Feature;

/// A row of `districts`, and how its notice draws it.
struct PrintedDistrict {
  const Feature* row;
  int number = 0;
  std::string route;
  io::Point centre{};                    ///< A home near its middle.
  std::vector<io::Polyline> ways_out{};  ///< The busiest first.
  std::vector<NamedLine> streets{};      ///< Those that the route names.
};

/// Part of a corridor as a person would list it: one street, from junction to junction.
struct Stretch {
  std::vector<Leg> legs;  ///< In their new direction.
  std::string name;
  std::string from;
  std::string to;
  std::string heading;  ///< Such as "north". Empty where the map has no north.
};

class PrintedPlan {
 public:
  /// The plan must outlive it.
  explicit PrintedPlan(const io::SavedPlan& plan);

  const std::vector<Feature>& rows(const schema::Layer& layer) const { return saved.rows(layer); }
  std::string length(double metres) const { return length_text(metres, units); }
  io::Polyline line_of(Leg leg) const;

  /// The lanes of a leg under the plan.
  double new_lanes_of(Leg leg) const;

  // The tables name some places by a distance, as in "the exit, 350 m from Mill Lane". These two name the
  // place afresh from the roads, and put that name into the stored words in the reader's units. Words that
  // the user has changed stay as they are.
  std::string at_junction(const std::string& words, std::optional<NodeId> node) const;
  std::string at_end(const std::string& words, NodeId node, const std::vector<RoadId>& along) const;

  /// For a row of SavedPlan::diversions.
  std::string place_of_diversion(const Feature& row) const;

  /// The node that stands for the whole intersection.
  NodeId intersection_of(NodeId node) const { return intersections_[node]; }

  /// Whether a row of `control_points` is where a corridor starts, ends or forks.
  bool guards_a_corridor(const Feature& post) const;

  /// The main line first.
  std::vector<Stretch> stretches_of(const Corridor& corridor) const;

  const io::SavedPlan& saved;
  const io::RoadMap& map;
  const Network& network;
  const Reversals& reversals;
  const Summary& summary;
  Units units;
  io::PlaceNames names;  ///< In the reader's units.
  std::string title;
  std::vector<PrintedDistrict> districts;

 private:
  PrintedDistrict district_in(const Feature& row) const;

  io::PlaceNames stored_names_;  ///< In metres, as the tables have them.
  IdVector<NodeId, NodeId> intersections_;
  std::set<NodeId> guarded_;  ///< The intersections where a corridor starts, ends or forks.
};

}  // namespace contraflow::report
