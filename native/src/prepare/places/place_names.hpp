#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "import/gis/geometry.hpp"
#include "model/network.hpp"
#include "model/schedule.hpp"

namespace contraflow::io {

/// A road whose name changes for less than this and then returns, as on a bridge, is one road to a driver.
constexpr double kMostInterruptionM = 400;

/// Words a length in a reader's units. An empty one stands for the metres of the plan's tables.
using LengthText = std::function<std::string(double metres)>;

/// Such as "1,250 m", unless `length_text` is given.
std::string words_for_length(double metres, const LengthText& length_text);

/// Names places as a person would, by their streets. A road with no name goes by the roads that it joins, and
/// by its number only where none is near. The network must outlive it.
class PlaceNames {
 public:
  explicit PlaceNames(const Network& network, LengthText length_text = {});

  /// Such as "Mill Lane", or "the ramp from Coast Road to Mill Lane".
  std::string of_road(RoadId id) const;

  /// A road for a driver who is about to take it, such as "the ramp to Mill Lane".
  std::string of_way_on(Leg leg) const;

  /// A road for someone who sees traffic arrive by it, such as "the ramp from Coast Road".
  std::string of_approach(Leg leg) const;

  /// The names that cover the most of these roads, such as "Coast Road, Mill Lane, Quay Street and others".
  std::string of_roads(const std::vector<RoadId>& roads) const;

  /// The names of the first of these roads, in their order.
  std::string of_first_roads(const std::vector<Leg>& legs) const;

  /// A place on these roads, by what meets them there: "Mill Lane", "the ramp to Mill Lane", or "the exit,
  /// 350 m from Mill Lane".
  std::string of_end(NodeId node, const std::vector<RoadId>& along) const;

  /// A road where it ends at a place that of_end() has named. "The unnamed road off Mill Lane" would say Mill
  /// Lane twice.
  static std::string shortened(const std::string& road, const std::string& end);

  /// A junction, by the streets that meet there.
  std::string of_junction(NodeId node) const;

  /// A district, by the streets with the most vehicles.
  std::string of_district(const std::vector<NodeId>& nodes) const;

  /// The names of those streets alone, and no more than that many.
  std::vector<std::string> streets_of(const std::vector<NodeId>& nodes, std::size_t most) const;

 private:
  using Weighted = std::vector<std::pair<RoadId, double>>;
  using Names = std::set<std::string>;

  struct Landmark {
    std::string name;
    double metres = 0;
  };

  Weighted lived_along(const std::vector<NodeId>& nodes) const;
  std::vector<std::string> by_weight(const Weighted& roads) const;
  std::string heaviest(const Weighted& roads) const;
  std::optional<RoadId> chief_road_at(NodeId node, const Names& but) const;

  /// The nearest named road, but for these, of those that are reached by the legs that `may_take` admits.
  template <typename Test>
  std::optional<Landmark> nearest(NodeId start, const Names& but, const Test& may_take) const;

  /// The named road that a leg leads to.
  std::optional<Landmark> beyond(Leg leg, const Names& but) const;

  /// `word` is "to" or "from".
  std::string by_far_end(Leg outward, const char* word) const;

  const Network& network_;
  LengthText length_text_;
  bool any_named_ = false;  ///< Without names, every search for one would run to its limit.
  IdVector<NodeId, std::vector<Leg>> leaving_;
};

/// Whether it runs against a road that is one-way without the plan.
bool is_turned_round(const Network& network, Leg leg);

/// Which of eight ways a bearing points: 0 for the east, and then anticlockwise.
std::size_t compass_point_of(double bearing);

/// Such as "north-east".
const char* compass_word(double bearing);
const char* compass_word(Point from, Point to);

/// For the start of a sentence or a cell.
std::string capitalised(std::string text);

}  // namespace contraflow::io
