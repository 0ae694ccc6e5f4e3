#pragma once

#include <string>
#include <unordered_map>

namespace contraflow::io {

/// Files mostly number their rows in order, and refer to rows nearby. This hash keeps such ids near each
/// other in memory, which for a million of them is several times quicker than one that scatters them.
struct IdHash {
  std::size_t operator()(const std::string& id) const {
    std::size_t hash = 0;
    for (const char letter : id) hash = 131 * hash + static_cast<unsigned char>(letter);
    return hash;
  }
};

/// Values by the ids that a table gives its rows.
template <typename Value>
using ById = std::unordered_map<std::string, Value, IdHash>;

}  // namespace contraflow::io
