// Fills in the Mustache templates that the build embeds: every file NAME.mustache under native/src.
//
//   {{title}}              The field's value, escaped.
//   {{{svg}}}              Its value as it is. Use this only for what xml_fragment() has written.
//   {{#rows}}..{{/rows}}   Once for each item of a list. Once for any other value, unless that is false, null
//                          or an empty string.
//   {{#has_rows}}          Once, if the list `rows` has any items. Every list gets such a field.
//   {{^rows}}..{{/rows}}   Only if {{#rows}} would be left out.
//   {{>measures}}          The template measures.mustache, with the same fields.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace contraflow::io {

/// An object with a field for each name that a template uses.
using Fields = nlohmann::json;

/// Throws std::logic_error if the template is malformed, or names a field or a template that does not exist.
std::string fill_template(const std::string& name, const Fields& fields);

}  // namespace contraflow::io
