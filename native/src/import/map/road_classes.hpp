#pragma once

#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace contraflow::io {

/// The words and numbers of a text, in lower case and without accents or punctuation.
std::vector<std::string> plain_words(std::string_view text);

/// The phrases by which road data names its classes.
class ClassWords {
 public:
  static constexpr std::string_view kClosed = "closed";
  static constexpr std::string_view kFiller = "filler";

  /// `meaning` is a class of the profile, kClosed or kFiller.
  void add(std::string_view words, const std::string& meaning);

  /// The meaning of a keyword() that is one phrase as it stands; else empty.
  std::string_view exactly(const std::string& name) const;

  /// The meanings of the phrases that make up the text; none if it has a word that is unknown.
  std::vector<std::string_view> meanings_in(std::string_view text) const;

 private:
  std::unordered_map<std::string, std::string> meanings_;  ///< By phrase, with underscores between its words.
  std::set<std::string> fillers_;
  std::size_t most_words_ = 0;
};

// Each of these takes a keyword().

/// TIGER's codes for rivers, railways, power lines and borders.
bool is_tiger_code_of_no_road(std::string_view name);

/// A travel model's link from the centre of a district, which stands for its local streets.
bool names_a_connector(std::string_view name);

}  // namespace contraflow::io
