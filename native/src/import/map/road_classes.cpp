#include "import/map/road_classes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/text.hpp"

namespace contraflow::io {
namespace {

/// The letters from U+00C0 and from U+00E0 on, without their accents.
constexpr std::string_view kPlainLetters = "aaaaaaaceeeeiiiidnooooo ouuuuyps";

bool is_number(std::string_view word) {
  return word.find_first_not_of("0123456789") == std::string_view::npos;
}

}  // namespace

std::vector<std::string> plain_words(std::string_view text) {
  const std::string lower = folded(text);
  std::vector<std::string> words(1);
  for (std::size_t i = 0; i < lower.size(); ++i) {
    char letter = lower[i];
    if (letter == '\xC3' && i + 1 < lower.size()) {
      letter = kPlainLetters[static_cast<unsigned char>(lower[++i]) % kPlainLetters.size()];
    } else if (lower.compare(i, 2, "\xE2\x80") == 0 || lower.compare(i, 2, "\xC2\xA0") == 0) {
      // These are dashes, quotation marks and spaces.
      i += letter == '\xE2' ? 2 : 1;
      letter = ' ';
    }
    if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') || (letter & 0x80) != 0) {
      words.back() += letter;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

void ClassWords::add(std::string_view words, const std::string& meaning) {
  const std::vector<std::string> parts = plain_words(words);
  if (meaning == kFiller) {
    fillers_.insert(parts.begin(), parts.end());
  } else if (!parts.empty()) {
    meanings_[fmt::format("{}", fmt::join(parts, "_"))] = meaning;
    most_words_ = std::max(most_words_, parts.size());
  }
}

std::string_view ClassWords::exactly(const std::string& name) const {
  const auto found = meanings_.find(name);
  return found != meanings_.end() ? std::string_view(found->second) : std::string_view();
}

std::vector<std::string_view> ClassWords::meanings_in(std::string_view text) const {
  std::vector<std::string> words = plain_words(text);
  if (const std::string_view whole = exactly(fmt::format("{}", fmt::join(words, "_"))); !whole.empty())
    return {whole};
  const auto idle = [&](const std::string& word) { return fillers_.count(word) > 0 || is_number(word); };
  words.erase(std::remove_if(words.begin(), words.end(), idle), words.end());
  std::vector<std::string_view> meanings;
  for (std::size_t start = 0; start < words.size();) {
    std::string joined;
    std::string_view longest;
    std::size_t after = start;
    for (std::size_t end = start; end < std::min(words.size(), start + most_words_); ++end) {
      joined += (end > start ? "_" : "") + words[end];
      std::string_view meaning = exactly(joined);
      if (meaning.empty() && joined.back() == 's') meaning = exactly(joined.substr(0, joined.size() - 1));
      if (meaning.empty()) continue;
      longest = meaning;
      after = end + 1;
    }
    if (longest.empty()) return {};
    meanings.push_back(longest);
    start = after;
  }
  return meanings;
}

bool is_tiger_code_of_no_road(std::string_view name) {
  return name.size() == 5 && contains("chklpr", name.substr(0, 1)) && is_number(name.substr(1));
}

bool names_a_connector(std::string_view name) { return name == "centroid_connector" || name == "centroid"; }

}  // namespace contraflow::io
