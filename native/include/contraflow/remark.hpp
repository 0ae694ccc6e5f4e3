#pragma once

#include <optional>
#include <string>
#include <vector>

namespace contraflow {

/// A piece of a message: text, or the mention of an option. Each front end has its own names for the options,
/// so it words those pieces itself. One that reads only `option` and `text` gets the whole message.
struct MessagePart {
  /// Why some readers can do without a part.
  enum class Aside {
    none,
    example,  ///< One case of many, by its id or row.
    pointer,  ///< Which layer of the plan shows more.
    advice    ///< Which option to give.
  };

  std::string option;  ///< Such as "clear", as docs/commands.md has it without its dashes. Empty for text.
  std::string text;    ///< The text; or the value that is suggested for the option, if there is one.
  std::optional<double> metres;  ///< If the text is a length.
  std::string name;  ///< If the text is a road's or a node's id, or a file's path: its name alone.
  Aside aside = Aside::none;
};

/// Whole sentences, in parts.
struct Message : std::vector<MessagePart> {
  Message() = default;
  Message(const std::string& text);
  Message(const char* text) : Message(std::string(text)) {}

  Message& operator+=(const Message& more);
  friend Message operator+(Message first, const Message& second) {
    first += second;
    return first;
  }
};

/// Something that a job has to tell its user besides the result, in whole sentences.
struct Remark {
  enum class Level {
    note,    ///< How the input was read, or what was assumed.
    warning  ///< A doubt that could change the answer.
  };

  Level level = Level::note;
  std::string code;  ///< Such as "assumed_lanes". It stays the same when the wording changes.
  Message message;
  /// The input that it is about, such as "roads" or "population". Empty if it is about the run or its result.
  std::string about{};
};

}  // namespace contraflow
