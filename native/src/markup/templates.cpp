#include "markup/templates.hpp"

#include <kainjow/mustache.hpp>
#include <map>
#include <stdexcept>

#include "base/text.hpp"

namespace contraflow::io {
namespace {

namespace mustache = kainjow::mustache;

const mustache::data& template_named(const std::string& name) {
  static const std::map<std::string, mustache::data> templates{
#include "markup/templates.inc"
  };
  const auto found = templates.find(name);
  if (found == templates.end()) throw std::logic_error("There is no template " + name + ".");
  return found->second;
}

mustache::data data_of(const Fields& value) {
  if (value.is_object()) {
    mustache::data object;
    for (const auto& field : value.items()) {
      object[field.key()] = data_of(field.value());
      if (field.value().is_array()) object["has_" + field.key()] = !field.value().empty();
    }
    return object;
  }
  if (value.is_array()) {
    mustache::data list(mustache::data::type::list);
    for (const Fields& item : value) list.push_back(data_of(item));
    return list;
  }
  if (value.is_boolean()) return value.get<bool>();
  if (value.is_null() || (value.is_string() && value.get_ref<const std::string&>().empty())) return false;
  return value.is_string() ? value.get<std::string>() : value.dump();
}

/// Mustache itself prints nothing for a misspelt name.
class StrictContext : public mustache::context<std::string> {
 public:
  using context::context;

  const mustache::data* get(const std::string& name) const override {
    const mustache::data* const value = context::get(name);
    if (value == nullptr) throw std::logic_error("A template was given no field " + name + ".");
    return value;
  }

  const mustache::data* get_partial(const std::string& name) const override { return &template_named(name); }
};

}  // namespace

std::string fill_template(const std::string& name, const Fields& fields) {
  mustache::mustache parsed(template_named(name).string_value());
  parsed.set_custom_escape(escaped);
  const mustache::data data = data_of(fields);
  StrictContext context(&data);
  std::string text = parsed.render(context);
  if (!parsed.is_valid())
    throw std::logic_error("The template " + name + " is malformed: " + parsed.error_message());
  return text;
}

}  // namespace contraflow::io
