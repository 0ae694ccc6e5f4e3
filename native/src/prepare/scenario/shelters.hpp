// Reads the user's exits, which may be an agency's list of shelters.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/remarks.hpp"
#include "import/gis/projection.hpp"

namespace contraflow::io {

struct Shelter {
  std::string name;                ///< May be empty.
  std::string place;               ///< Its row, for messages.
  Polyline points;                 ///< They share its room.
  std::optional<double> capacity;  ///< People.
  double occupants = 0;
  bool closed = false;

  /// The people that it can still take. Nothing for no limit.
  std::optional<double> room() const;
  const std::string& label() const { return name.empty() ? place : name; }
};

struct Shelters {
  std::vector<Shelter> usable;
  /// If some were left out for their status or their unknown size: why, and the remedy.
  Message left_out;
};

/// Each shelter once, without those that are closed or whose size the list leaves open.
Shelters read_shelters(const std::string& path, const Projection& projection, Remarks& remarks);

}  // namespace contraflow::io
