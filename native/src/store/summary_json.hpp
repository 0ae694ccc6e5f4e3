#pragma once

#include "contraflow/contraflow.hpp"

namespace contraflow::io {

/// The summary as a plan keeps it: without the timings, so that equal input gives an equal file, and with its
/// messages in words alone.
std::string stored_json(const Summary& summary);

/// A list of strings and of objects with `option` and `value`, on one line.
std::string front_end_json(const Message& message);

/// The same list as a plan keeps it, where a part may also be an object with `text`, and may have `metres`,
/// `name` and `aside`.
std::string json_of(const Message& message);

/// The opposite of json_of(). Empty if the text is no such list.
Message message_from(const std::string& text);

/// The opposite of to_json() and stored_json(), without the text and the timings. Where the JSON has its
/// remarks in words alone, they get no codes. Throws what nlohmann::json throws.
Summary summary_from(const std::string& text);

std::string word_for_level(Remark::Level level);
Remark::Level level_named(const std::string& word);

}  // namespace contraflow::io
