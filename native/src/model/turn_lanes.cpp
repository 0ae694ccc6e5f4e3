#include "model/turn_lanes.hpp"

#include "base/text.hpp"

namespace contraflow {
namespace {

/// 0 for a lane that ends before the junction.
std::optional<unsigned> arrow_named(const std::string& word) {
  if (is_one_of(word, {"", "none", "through"})) return TurnLanes::kThrough;
  if (is_one_of(word, {"left", "slight_left", "sharp_left"})) return TurnLanes::kLeft;
  if (is_one_of(word, {"right", "slight_right", "sharp_right"})) return TurnLanes::kRight;
  if (is_one_of(word, {"reverse", "merge_to_left", "merge_to_right"})) return 0;
  return std::nullopt;
}

}  // namespace

std::optional<TurnLanes> TurnLanes::parse(std::string_view text) {
  TurnLanes lanes;
  unsigned all = 0;
  unsigned arrows = 0;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find_first_of(";|", start), text.size());
    const std::optional<unsigned> arrow = arrow_named(folded(text.substr(start, end - start)));
    if (!arrow) return std::nullopt;
    arrows |= *arrow;
    start = end + 1;
    if (end < text.size() && text[end] == ';') continue;
    if (arrows != 0 && !lanes.add(arrows)) return std::nullopt;
    all |= arrows;
    arrows = 0;
  }
  return (all & (kLeft | kRight)) != 0 ? lanes : TurnLanes();
}

std::string TurnLanes::text() const {
  std::string text;
  for (unsigned lane = 0; lane < size(); ++lane) {
    const char* separator = lane > 0 ? "|" : "";
    for (const auto& [arrow, word] : {std::pair{kLeft, "left"}, {kThrough, "through"}, {kRight, "right"}}) {
      if ((arrows_on(lane) & arrow) == 0) continue;
      text.append(separator).append(word);
      separator = ";";
    }
  }
  return text;
}

unsigned TurnLanes::size() const {
  unsigned lanes = 0;
  while (lanes < kMostLanes && arrows_on(lanes) != 0) ++lanes;
  return lanes;
}

bool TurnLanes::add(unsigned arrows) {
  if (size() == kMostLanes) return false;
  bits_ |= arrows << (3 * size());
  return true;
}

}  // namespace contraflow
