#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "base/remarks.hpp"
#include "import/map/road_line.hpp"

namespace contraflow::io {

/// One direction of a road in a travel model: a straight line between two nodes.
struct ModelLink {
  std::string id;
  std::string name;
  std::string road_class;  ///< May be empty.
  std::string from;
  std::string to;
  double length_m = 0;
  Way way;  ///< With no lanes, they are guessed from the capacity.
  bool speed_assumed = false;
};

/// The nodes of a travel model by their ids, in the system of its file.
using ModelNodes = std::unordered_map<std::string, Point>;

/// Makes roads of the links, whose nodes must all be known. Opposite links between two nodes are one road. If
/// no link has a class that is understood, all may be reversed.
RoadMap map_of_links(const std::vector<ModelLink>& links, const ModelNodes& nodes, const Crs& crs,
                     const RoadSource& source, Remarks& remarks);

}  // namespace contraflow::io
