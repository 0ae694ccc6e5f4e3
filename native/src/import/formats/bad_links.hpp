#pragma once

#include <optional>

#include "base/remarks.hpp"
#include "contraflow/errors.hpp"
#include "import/map/road_line.hpp"

namespace contraflow::io {

/// Decides what becomes of the links that cannot be read. One in or near the zone could change the answer, so
/// it refuses the network. One that is far from it is left out. The source must outlive it.
class BadLinks {
 public:
  explicit BadLinks(const RoadSource& source) : source_(source) {}

  /// Throws the error, unless there is a zone and the link is far from it. `places` are the link's known
  /// points, in the system `crs`.
  void leave_out(const InputError& error, const Polyline& places, const Crs& crs);

  void report(Remarks& remarks) const;

 private:
  const RoadSource& source_;
  std::optional<Extent> near_zone_;
  std::size_t count_ = 0;
  Message first_;
};

}  // namespace contraflow::io
