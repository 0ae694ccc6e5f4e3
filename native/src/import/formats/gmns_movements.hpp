#pragma once

#include <map>
#include <unordered_map>

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"
#include "import/tags/uses.hpp"

namespace contraflow::io {

/// By link_id. An undirected link has two.
using LinkLegs = std::unordered_map<std::string, std::vector<Leg>>;

/// Bans the turns that movement.csv keeps from cars. A link that has a movement for cars at a node may make
/// no other there, except into a leg that is open only when reversed. Their inbound lanes become arrows.
void read_gmns_movements(const std::string& file, const LinkLegs& links, const Uses& uses, Network& network,
                         Remarks& remarks);

/// The text of movement.csv: every turn at each node that has a ban or turn lanes, with the banned ones open
/// to nobody. `link_ids` are by number_of() a leg, and `node_ids` per node.
std::string gmns_movements(const Network& network, const std::map<std::int64_t, std::size_t>& link_ids,
                           const std::vector<Cell>& node_ids);

}  // namespace contraflow::io
