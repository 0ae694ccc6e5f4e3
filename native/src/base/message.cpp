#include "base/message.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace contraflow {
namespace {

using Aside = MessagePart::Aside;

constexpr std::string_view kOptionLetters = "abcdefghijklmnopqrstuvwxyz-";

Message one_part(MessagePart part) {
  Message message;
  message.push_back(std::move(part));
  return message;
}

Message plain(std::string_view text) {
  MessagePart part;
  part.text = text;
  return text.empty() ? Message() : one_part(std::move(part));
}

bool is_plain(const MessagePart& part) { return part.option.empty() && !part.metres && part.name.empty(); }

Message length_part(std::string text, double metres) {
  MessagePart part;
  part.text = std::move(text);
  // A plan stores this, and the last digits of a length differ between systems.
  part.metres = std::round(10 * metres) / 10;
  return one_part(std::move(part));
}

std::string option_in_words(const MessagePart& part) {
  return fmt::format("the setting \u201c{}\u201d", replaced(part.option, "-", " "));
}

/// The length of the "<option>" or "<option value>" that the pattern starts with; else 0.
std::size_t option_length(std::string_view pattern) {
  const std::size_t name_end = pattern.find_first_not_of(kOptionLetters, 1);
  const std::size_t close = pattern.find('>');
  if (pattern.front() != '<' || name_end == 1 || close == std::string_view::npos) return 0;
  return name_end == close || pattern[name_end] == ' ' ? close + 1 : 0;
}

/// Puts the arguments of say() into its pattern.
class PatternFiller {
 public:
  PatternFiller(fmt::format_args values, std::initializer_list<const Message*> messages)
      : values_(values), messages_(messages) {}

  Message fill(std::string_view pattern) {
    Message message;
    while (!pattern.empty()) {
      std::size_t used = option_length(pattern);
      if (used > 0) {
        message += option(pattern.substr(1, used - 2));
      } else if (pattern.substr(0, 2) == "{{" || pattern.substr(0, 2) == "}}") {
        used = 2;
        message += plain(pattern.substr(0, 1));
      } else if (pattern.front() == '{') {
        used = pattern.find('}') + 1;
        if (used == 0) throw fmt::format_error("a field of a message is not closed");
        message += field(pattern.substr(1, used - 2));
      } else {
        used = std::min(pattern.find_first_of("<{}", 1), pattern.size());
        message += plain(pattern.substr(0, used));
      }
      pattern.remove_prefix(used);
    }
    return message;
  }

 private:
  Message option(std::string_view inner) {
    const std::string_view name = inner.substr(0, inner.find(' '));
    return option_named(name, for_command_line(fill(inner.substr(std::min(inner.size(), name.size() + 1)))));
  }

  /// `inner` is what stands between the braces, such as "", ":.1f" or "0".
  Message field(std::string_view inner) {
    const std::size_t colon = std::min(inner.find(':'), inner.size());
    const std::size_t index = colon == 0 ? next_++ : std::stoul(std::string(inner.substr(0, colon)));
    if (index >= messages_.size()) throw fmt::format_error("a message has too few arguments");
    if (messages_[index] != nullptr) return *messages_[index];
    return plain(fmt::vformat(fmt::format("{{{}{}}}", index, inner.substr(colon)), values_));
  }

  fmt::format_args values_;
  std::vector<const Message*> messages_;
  std::size_t next_ = 0;
};

}  // namespace

Message::Message(const std::string& text) : Message(plain(text)) {}

Message& Message::operator+=(const Message& more) {
  for (const MessagePart& part : Message(more)) {
    if (!empty() && is_plain(back()) && is_plain(part) && back().aside == part.aside) {
      back().text += part.text;
    } else {
      push_back(part);
    }
  }
  return *this;
}

InputError::InputError(const Message& message)
    : std::runtime_error(for_command_line(message)), message_(std::make_shared<const Message>(message)) {}

Message message_detail::filled(std::string_view pattern, fmt::format_args values,
                               std::initializer_list<const Message*> messages) {
  return PatternFiller(values, messages).fill(pattern);
}

Message message_detail::set_aside(Message message, Aside why) {
  for (MessagePart& part : message) {
    if (part.aside != Aside::advice) part.aside = why;
  }
  return message;
}

Message option_named(std::string_view option, std::string_view value) {
  MessagePart part;
  part.option = option;
  part.text = value;
  return one_part(std::move(part));
}

Message in_metres(double metres, int decimals) {
  return length_part((decimals == 0 ? grouped(metres) : fmt::format("{:.{}f}", metres, decimals)) + " m",
                     metres);
}

Message in_km(double metres) { return length_part(fmt::format("{:.1f} km", metres / 1000), metres); }

Message named(std::string label, std::string name) {
  MessagePart part;
  if (name != label) part.name = std::move(name);
  part.text = std::move(label);
  return one_part(std::move(part));
}

Message file_named(const std::string& path) { return named(path, path.substr(path.find_last_of("/\\") + 1)); }

Message such_as(const Message& example) { return as_example(say(" (such as {})", example)); }

Message as_example(Message words) { return message_detail::set_aside(std::move(words), Aside::example); }

Message see_layer(std::string_view layer) { return as_pointer(say(" See the {} layer.", layer)); }

Message as_pointer(Message words) { return message_detail::set_aside(std::move(words), Aside::pointer); }

Message joined(const std::vector<Message>& items, const Message& separator) {
  Message all;
  for (const Message& item : items) all += &item == &items.front() ? item : separator + item;
  return all;
}

std::string for_command_line(const Message& message) {
  std::string text;
  for (const MessagePart& part : message) {
    if (!part.option.empty()) text += "--" + part.option + (part.text.empty() ? "" : " ");
    text += part.text;
  }
  return text;
}

std::string for_table(const Message& message) {
  std::string text;
  for (const MessagePart& part : message) {
    if (part.aside != Aside::advice) text += part.option.empty() ? part.text : option_in_words(part);
  }
  return text;
}

std::string for_paper(const Message& message, const std::function<std::string(double)>& length_text) {
  std::string text;
  for (const MessagePart& part : message) {
    if (part.aside != Aside::none) continue;
    if (!part.option.empty()) {
      text += option_in_words(part);
    } else if (part.metres) {
      text += length_text(*part.metres);
    } else {
      text += part.name.empty() ? part.text : part.name;
    }
  }
  return text;
}

InputError about(const std::string& path, const InputError& error) {
  Message cause = error.message();
  if (!cause.empty() && is_plain(cause.front())) {
    char& first = cause.front().text[0];
    if (first >= 'A' && first <= 'Z') first += 'a' - 'A';
  }
  return InputError(say("{}: {}", path, cause));
}

}  // namespace contraflow
