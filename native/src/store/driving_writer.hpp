#pragma once

#include "model/result.hpp"
#include "store/network_writer.hpp"

namespace contraflow::io {

/// The signs and the queues. Without a simulation the layers are there, and empty.
void write_driving(GeoPackage& file, const NetworkWriter& layers, const Result& result);

/// A neighbourhood with one way out, on the map's plane.
struct DrawnPocket {
  std::vector<RoadId> roads;
  std::vector<Polygon> outline;
  const ShutLink* second_way = nullptr;
  std::optional<RoadId> second_way_to{};  ///< None if it leads out of the zone.
};

/// One for each of the result's districts and pockets. They take long to draw, but need nothing of the file.
struct Outlines {
  std::vector<std::vector<Polygon>> districts;
  std::vector<DrawnPocket> pockets;
};

std::vector<std::vector<Polygon>> draw_districts(const RoadMap& map, const Result& result);
std::vector<DrawnPocket> draw_pockets(const RoadMap& map, const Result& result, const Workers& workers);

/// The districts, and the neighbourhoods with one way out.
void write_districts(GeoPackage& file, const NetworkWriter& layers, const RoadMap& map, const Result& result,
                     const Outlines& outlines);

/// The traffic and the curve.
void write_progress(GeoPackage& file, const NetworkWriter& layers, const Result& result);

}  // namespace contraflow::io
