// Remarks and errors are Messages: built from typed parts, and worded once for each reader.
//
//   remarks.warn("far_from_road",
//                say("{}: {} people live over {} from a street{}.", file_named(path), grouped(people),
//                    in_metres(500), such_as(first)) +
//                    see_layer("problems") + advice(" To count them, add <clear 90>."));
//   throw InputError(say("{}: it has no column {}. Name one with <field {}=COLUMN>.", path, name, role));
//
// say() takes fmt's patterns. In the pattern, <clear> or <clear 90> names an option. An argument that is a
// Message keeps its parts, and any other is plain text, whatever it holds. A string converts to a Message.
//
//                        Command line, JSON     The plan's tables        Paper
//   <max-km 5>           --max-km 5             the setting "max km"     the setting "max km"
//   in_km(2800)          2.8 km                 2.8 km                   1.7 miles
//   file_named(path)     data/roads.shp         data/roads.shp           roads.shp
//   named(id, name)      road 12 (Main St)      road 12 (Main St)        Main St
//   such_as(), see_layer()   as written         as written               left out
//   advice()             as written             left out                 left out
//
// A part that may be left out carries its own leading space or punctuation.
#pragma once

#include <fmt/format.h>

#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "contraflow/errors.hpp"
#include "contraflow/remark.hpp"

namespace contraflow {
namespace message_detail {

/// fmt never sees an argument that is a Message.
template <typename T>
const auto& for_fmt(const T& argument) {
  if constexpr (std::is_same_v<T, Message>) {
    return "";
  } else {
    return argument;
  }
}

inline const Message* if_message(const Message* argument) { return argument; }
inline const Message* if_message(const void* /*argument*/) { return nullptr; }

Message filled(std::string_view pattern, fmt::format_args values,
               std::initializer_list<const Message*> messages);

Message set_aside(Message message, MessagePart::Aside why);

}  // namespace message_detail

/// Throws fmt::format_error if the pattern does not fit the arguments.
template <typename... Arguments>
Message say(std::string_view pattern, const Arguments&... arguments) {
  return message_detail::filled(pattern, fmt::make_format_args(message_detail::for_fmt(arguments)...),
                                {message_detail::if_message(&arguments)...});
}

/// As say(), for a sentence that tells which option to give.
template <typename... Arguments>
Message advice(std::string_view pattern, const Arguments&... arguments) {
  return message_detail::set_aside(say(pattern, arguments...), MessagePart::Aside::advice);
}

/// An option whose name is not known until the program runs.
Message option_named(std::string_view option, std::string_view value = {});

/// "2,350 m", or "0.4 m" with one decimal.
Message in_metres(double metres, int decimals = 0);

/// "2.8 km".
Message in_km(double metres);

/// A road or a node: `label` has its id. On paper it is `name` alone, unless that is empty.
Message named(std::string label, std::string name);

Message file_named(const std::string& path);

/// " (such as road 12)".
Message such_as(const Message& example);

/// An example in other words, such as `say(", such as {}", row)`.
Message as_example(Message words);

/// " See the problems layer."
Message see_layer(std::string_view layer);

/// A pointer to a layer in other words, such as "; see the problems layer".
Message as_pointer(Message words);

Message joined(const std::vector<Message>& items, const Message& separator);

/// For the command line, and the strings of the public summaries.
std::string for_command_line(const Message& message);

/// For the plan's tables, which are read in a GIS.
std::string for_table(const Message& message);

/// For someone who reads a page and runs nothing. `length_text` words metres in that reader's units.
std::string for_paper(const Message& message, const std::function<std::string(double)>& length_text);

/// The error, as one about that file.
InputError about(const std::string& path, const InputError& error);

}  // namespace contraflow
