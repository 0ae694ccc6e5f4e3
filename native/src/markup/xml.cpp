#include "markup/xml.hpp"

#include <cpl_conv.h>
#include <cpl_minixml.h>

#include <memory>

#include "base/text.hpp"

namespace contraflow::io {
namespace {

CPLXMLNode* tree_of(const Xml& element) {
  CPLXMLNode* const node = CPLCreateXMLNode(nullptr, CXT_Element, element.name);
  // CPLAddXMLChild() walks the whole list for each child, which is too slow for a city's trips.
  CPLXMLNode** end = &node->psChild;
  const auto append = [&](CPLXMLNode* child) {
    *end = child;
    end = &child->psNext;
    return child;
  };
  for (const Xml::Attribute& attribute : element.attributes) {
    CPLCreateXMLNode(append(CPLCreateXMLNode(nullptr, CXT_Attribute, attribute.name)), CXT_Text,
                     printable(attribute.value).c_str());
  }
  if (!element.text.empty()) append(CPLCreateXMLNode(nullptr, CXT_Text, printable(element.text).c_str()));
  for (const Xml& child : element.children) append(tree_of(child));
  return node;
}

}  // namespace

Xml Xml::with_text(const char* tag, std::string text, Attributes given) {
  Xml element(tag, std::move(given));
  element.text = std::move(text);
  return element;
}

std::string xml_fragment(const Xml& element) {
  const CPLXMLTreeCloser tree(tree_of(element));
  const std::unique_ptr<char, void (*)(void*)> text(CPLSerializeXMLTree(tree.get()), VSIFree);
  if (!text) throw std::bad_alloc();
  return text.get();
}

std::string xml_document(const Xml& root) {
  return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + xml_fragment(root);
}

}  // namespace contraflow::io
