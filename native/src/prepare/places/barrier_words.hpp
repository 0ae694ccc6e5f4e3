#pragma once

#include <string>
#include <vector>

#include "model/result.hpp"

namespace contraflow::io {

/// What an officer is told of a barrier.
struct BarrierWords {
  std::string place;      ///< Such as "Coast Road from the east, at Mill Lane".
  std::string diversion;  ///< Such as "Turn left into Mill Lane".
};

/// One for each barrier, in their order.
std::vector<BarrierWords> words_for(const std::vector<RoadBlock>& barriers, const Network& network,
                                    const Reversals& plan);

}  // namespace contraflow::io
