// XML and SVG as trees of elements. GDAL writes them out, and escapes every value.
#pragma once

#include <fmt/format.h>

#include <string>
#include <utility>
#include <vector>

namespace contraflow::io {

/// One element, such as Xml("edge", {{"id", 7}, {"name", road.name}}).
struct Xml {
  struct Attribute {
    /// A number gets the fewest digits that read back as itself.
    template <typename Value>
    Attribute(const char* key, const Value& given) : name(key), value(fmt::format("{}", given)) {}

    const char* name;
    std::string value;
  };
  using Attributes = std::vector<Attribute>;

  explicit Xml(const char* tag, Attributes given = {}, std::vector<Xml> inner = {})
      : name(tag), attributes(std::move(given)), children(std::move(inner)) {}

  /// An element that holds plain text.
  static Xml with_text(const char* tag, std::string text, Attributes given = {});

  /// Returns the child, which is valid until the next one is added.
  Xml& add(Xml child) { return children.emplace_back(std::move(child)); }

  const char* name;
  Attributes attributes;
  std::vector<Xml> children;
  std::string text;
};

/// For use within an HTML page.
std::string xml_fragment(const Xml& element);

/// A whole file, in UTF-8.
std::string xml_document(const Xml& root);

}  // namespace contraflow::io
