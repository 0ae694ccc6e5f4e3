// Drivers choose by the road that they are on, and not by the one before it. So the traffic that a
// restriction by way of other roads names gets a twin of each of those: a second road on the same line, for
// its direction alone, which nobody else may enter.
#pragma once

#include "model/network.hpp"

namespace contraflow::io {

/// Makes a road and its twins, each of which has the whole road's lanes, share them. A turn bay keeps its
/// own: its capacity is the intersection's affair.
void divide_among_twins(Network& network);

/// Divides the same lanes anew, by the vehicles whose quickest way out takes each twin.
void fit_twins_to_traffic(Network& network);

}  // namespace contraflow::io
