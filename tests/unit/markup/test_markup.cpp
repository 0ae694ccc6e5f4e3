#include <cpl_minixml.h>

#include <catch2/catch.hpp>

#include "markup/templates.hpp"
#include "markup/xml.hpp"

using namespace contraflow::io;

TEST_CASE("Any text reads back from XML as it was given") {
  const std::string text = "\"/><é&amp;' {{x}}";
  const Xml root("a", {{"name", text}, {"number", 0.1}}, {Xml::with_text("b", text)});
  const CPLXMLTreeCloser tree(CPLParseXMLString(xml_document(root).c_str()));
  REQUIRE(CPLGetXMLValue(tree.get(), "=a.name", "") == text);
  REQUIRE(CPLGetXMLValue(tree.get(), "=a.b", "") == text);
  REQUIRE(CPLGetXMLValue(tree.get(), "=a.number", "") == std::string("0.1"));
}

TEST_CASE("A template escapes its fields, and refuses to leave one out") {
  const std::string filled = fill_template("credit", {{"credit", "<b>{{credit}}"}});
  REQUIRE(filled.find("&#60;b&#62;{{credit}}") != std::string::npos);
  REQUIRE(fill_template("credit", {{"credit", ""}}).find("<small>") == std::string::npos);
  REQUIRE_THROWS_AS(fill_template("credit", {{"misspelt", "x"}}), std::logic_error);
  REQUIRE_THROWS_AS(fill_template("absent", Fields::object()), std::logic_error);
}
