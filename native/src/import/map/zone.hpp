#pragma once

#include <string>

#include "base/remarks.hpp"
#include "contraflow/contraflow.hpp"
#include "import/gis/projection.hpp"
#include "import/gis/shape.hpp"

namespace contraflow::io {

/// Roads are read this far outside the zone, to tell which exits really lead away and how much traffic they
/// can take.
constexpr double kSurroundingsM = 5000;

/// The area that people must leave, on the map's plane.
class Zone {
 public:
  /// The evacuation order for one polygon: the share of its people who leave, and when.
  struct Order {
    double share = 1;
    double start_min = 0;
  };

  /// All the polygons of a layer that meet the condition, which may be empty, and all that its lines enclose.
  static Zone from_file(const std::string& path, const std::string& where, const Projection& projection,
                        Remarks& remarks, const std::string& name_field = "");
  static Zone around(const Circle& circle, const std::optional<Sector>& sector, const Projection& projection);

  bool holds(Point point) const;

  /// A quick test before an exact one. If it is false, the edge does not cross the box.
  bool may_cross(const Box& other) const;

  /// Of the polygons that hold the point, the largest share and the earliest start; else the nearest one's.
  Order order_at(Point point) const;

  bool has_shares = false;
  bool has_starts = false;
  double largest_share = 1;
  Shape area;
  Shape edge;
  Box box;

  /// A polygon of its layer.
  struct Feature {
    std::string name;  ///< Not decoded. Empty if it has none.
    std::string place;
    Shape area;
  };
  std::vector<Feature> features;

 private:
  explicit Zone(Shape shape);

  /// Calls `visit` with each cell of the grid that a box meets.
  template <typename Visit>
  void for_each_cell(const Box& within, Visit visit) const;

  /// A grid over the box speeds up holds(). A cell that the edge does not cross is wholly inside or outside,
  /// so it is tested only once.
  enum class Side : char { untested, inside, outside, both };
  mutable std::vector<Side> cells_;

  struct Part {
    Shape area;
    Box box;
    Order order;
  };
  std::vector<Part> parts_;  ///< Only if some have an order of their own.
};

/// A plane about the polygons of a layer, for when no roads have been read yet.
Projection projection_about(const std::string& path, const std::string& where, const Crs& assumed,
                            const std::string& geometry_columns);

}  // namespace contraflow::io
