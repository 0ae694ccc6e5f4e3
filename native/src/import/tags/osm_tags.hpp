#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace contraflow::io {

/// The keys and values of an OpenStreetMap object.
class OsmTags {
 public:
  /// An empty value counts as none. Of two values for one key, the first holds.
  void add(std::string key, std::string value) {
    if (!value.empty()) tags_.emplace_back(std::move(key), std::move(value));
  }

  /// Empty if the key is not set.
  std::string_view operator[](std::string_view key) const {
    for (const auto& [own, value] : tags_) {
      if (own == key) return value;
    }
    return {};
  }

  bool has_key_with(std::string_view part) const {
    return std::any_of(tags_.begin(), tags_.end(),
                       [&](const auto& tag) { return tag.first.find(part) != std::string::npos; });
  }

  bool empty() const { return tags_.empty(); }
  void clear() { tags_.clear(); }

 private:
  std::vector<std::pair<std::string, std::string>> tags_;
};

}  // namespace contraflow::io
