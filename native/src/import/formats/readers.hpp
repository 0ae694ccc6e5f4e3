// One test and one reader for each format of roads. jobs/read_roads.cpp chooses among them.
#pragma once

#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/monitor.hpp"
#include "base/remarks.hpp"
#include "import/gis/layer_table.hpp"
#include "import/map/road_line.hpp"
#include "import/map/road_map.hpp"
#include "import/tags/layer_tags.hpp"

namespace contraflow::io {

/// By its name, such as .pbf, .osm or .osm.gz. Where the name is as vague as .xml, by how it begins.
bool is_osm_file(const std::string& path);

RoadMap read_osm(const RoadSource& source, Remarks& remarks, const Monitor& monitor);

/// Reads a line layer of any schema that RoadColumns knows, or that the user maps.
RoadMap read_road_layer(const VectorFile& file, const RoadSource& source, const RoadMapping& mapping,
                        Remarks& remarks, const Monitor& monitor);

/// A folder with link.csv in it, or one of that folder's tables.
bool is_gmns(const std::string& path);

/// Reads a network in the General Modeling Network Specification, with any evacuees and exits that it marks.
RoadMap read_gmns(const RoadSource& source, Remarks& remarks);

/// An XML file, gzipped or not, whose root is <network>.
bool is_matsim_network(const std::string& path);

/// Reads the links that cars may use.
RoadMap read_matsim(const RoadSource& source, Remarks& remarks, const Monitor& monitor);

/// By its ending alone.
bool is_tntp(const std::string& path);

/// Reads NAME_net.tntp with the NAME_node.tntp beside it, as the Transportation Networks collection has them.
RoadMap read_tntp(const RoadSource& source, Remarks& remarks);

// What the MATSim and TNTP readers share, in link_network.cpp.

/// One direction of a road in a travel model: a straight line between two nodes.
struct ModelLink {
  std::string id;
  std::string name;
  std::string road_class;  ///< May be empty.
  std::string from;
  std::string to;
  double length_m = 0;
  Way way;                            ///< With no lanes, they are guessed from the capacity.
  std::set<std::string> banned_next;  ///< The links that cars may not turn into.
  bool speed_assumed = false;         ///< Its time then comes from the speed of its class.
};

/// The nodes of a travel model by their ids, in the system of its file.
using ModelNodes = std::unordered_map<std::string, Point>;

/// Where those of the nodes are that are known.
Polyline places_of(const std::vector<std::string>& ids, const ModelNodes& nodes);

/// Makes roads of the links, whose nodes must all be known. Opposite links between two nodes are one road. If
/// no link has a class that is understood, all may be reversed.
RoadMap map_of_links(const std::vector<ModelLink>& links, const ModelNodes& nodes, const Crs& crs,
                     const RoadSource& source, Remarks& remarks);

}  // namespace contraflow::io
