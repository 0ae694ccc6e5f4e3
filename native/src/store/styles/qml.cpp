#include "store/styles/qml.hpp"

#include <fmt/format.h>

#include <map>

namespace contraflow::io::qml {
namespace {

/// QGIS reads the colours of labels only in this form.
std::string rgb(const char* colour) {
  const unsigned long value = std::stoul(colour + 1, nullptr, 16);
  return fmt::format("{},{},{},255", value >> 16, (value >> 8) & 255, value & 255);
}

std::string number(double value) { return fmt::format("{:g}", value); }

Xml option(const char* type, const std::string& name, const std::string& value) {
  return Xml("Option", {{"type", type}, {"name", name}, {"value", value}});
}

Xml options(const Pairs& pairs) {
  Xml map("Option", {{"type", "Map"}});
  for (const auto& [name, value] : pairs) map.add(option("QString", name, value));
  return map;
}

Symbol symbol_layer(const char* kind, int level, const Pairs& pairs, const Symbol* mark = nullptr) {
  Xml layer("layer", {{"class", kind}, {"enabled", 1}, {"pass", level}}, {options(pairs)});
  if (mark != nullptr) layer.add(Xml("symbol", {{"type", "marker"}, {"name", "@mark"}}, mark->list));
  return layer;
}

/// The text of a label, with a white halo.
Xml text_style(const std::string& expression, const char* colour, double points, bool bold) {
  Xml style("text-style", {{"isExpression", 1},
                           {"fieldName", expression},
                           {"textColor", rgb(colour)},
                           {"fontSize", points},
                           {"fontSizeUnit", "Point"},
                           {"fontWeight", bold ? 75 : 50},
                           {"textOpacity", 1}});
  if (bold) style.attributes.emplace_back("namedStyle", "Bold");
  style.add(Xml("text-buffer", {{"bufferDraw", 1},
                                {"bufferSize", bold ? 0.9 : 0.7},
                                {"bufferSizeUnits", "MM"},
                                {"bufferColor", "255,255,255,255"},
                                {"bufferOpacity", 0.92},
                                {"bufferJoinStyle", 128}}));
  return style;
}

Xml labeling(std::vector<Xml> settings) {
  return Xml("labeling", {{"type", "simple"}}, {Xml("settings", {}, std::move(settings))});
}

}  // namespace

Symbol line(const char* colour, double width, int level, const Pairs& more) {
  std::map<std::string, std::string> properties(more.begin(), more.end());
  properties.insert({{"line_color", rgb(colour)},
                     {"line_width", number(width)},
                     {"capstyle", "round"},
                     {"joinstyle", "round"}});
  return symbol_layer("SimpleLine", level, {properties.begin(), properties.end()});
}

Symbol fill(const char* colour, const char* outline, double width, const char* pattern) {
  return symbol_layer("SimpleFill", 0,
                      {{"color", rgb(colour)},
                       {"outline_color", rgb(outline)},
                       {"outline_width", number(width)},
                       {"style", pattern},
                       {"joinstyle", "round"}});
}

Symbol marker(const char* shape, const char* colour, const char* outline, double size, int level) {
  return symbol_layer("SimpleMarker", level,
                      {{"name", shape},
                       {"color", rgb(colour)},
                       {"outline_color", rgb(outline)},
                       {"outline_width", "0.3"},
                       {"joinstyle", "miter"},
                       {"size", number(size)},
                       {"scale_method", "diameter"}});
}

Symbol arrows(const char* colour, double size, double spacing, bool backwards, int level) {
  const Symbol head = symbol_layer("SimpleMarker", 0,
                                   {{"name", "arrowhead"},
                                    {"color", rgb(colour)},
                                    {"outline_color", rgb(colour)},
                                    {"outline_width", number(size / 4)},
                                    {"joinstyle", "miter"},
                                    {"size", number(size)},
                                    {"angle", backwards ? "180" : "0"},
                                    {"scale_method", "diameter"}});
  const Pairs placement{{"placement", "interval"},
                        {"interval", number(spacing)},
                        {"offset_along_line", number(spacing / 2)},
                        {"rotate", "1"}};
  return symbol_layer("MarkerLine", level, placement, &head);
}

Symbol at_middle(const Symbol& mark, int level) {
  return symbol_layer("MarkerLine", level, {{"placement", "centralpoint"}, {"rotate", "0"}}, &mark);
}

Elements renderer(const char* type, const std::vector<Rule>& rules) {
  Xml list("rules", {{"key", "root"}});
  Xml symbols("symbols");
  for (std::size_t i = 0; i < rules.size(); ++i) {
    const Rule& rule = rules[i];
    list.add(Xml("rule", {{"key", fmt::format("rule{}", i)},
                          {"symbol", i},
                          {"label", rule.label},
                          {"filter", rule.filter},
                          {"scalemaxdenom", rule.scale}}));
    symbols.add(Xml("symbol", {{"type", type}, {"name", i}, {"clip_to_extent", 0}}, rule.symbol.list));
  }
  return Xml("renderer-v2", {{"type", "RuleRenderer"}, {"symbollevels", 1}}, {list, symbols});
}

Elements bold_labels(const std::string& expression, const char* colour, double points) {
  const std::string longest = "geometry_n(order_parts($geometry, 'length($geometry)', false), 1)";
  const std::string middle = fmt::format("line_interpolate_point({0}, length({0}) / 2)", longest);
  // A level label clears a sloping line only in the two corners that the line does not run through.
  const std::string corners = fmt::format(
      "with_variable('bearing', degrees(azimuth(start_point({0}), end_point({0}))) % 180, CASE WHEN "
      "@bearing < 85 THEN 'BR,TL' WHEN @bearing > 95 THEN 'BL,TR' ELSE 'B,T' END)",
      longest);
  const Xml order("Option", {{"type", "Map"}, {"name", "PredefinedPositionOrder"}},
                  {option("bool", "active", "true"), option("int", "type", "3"),
                   option("QString", "expression", corners)});
  Xml properties = options({{"type", "collection"}});
  properties.add(Xml("Option", {{"type", "Map"}, {"name", "properties"}}, {order}));
  const Xml placement("placement", {{"placement", 6},
                                    {"dist", 3.2},
                                    {"distUnits", "MM"},
                                    {"priority", 8},
                                    {"geometryGeneratorEnabled", 1},
                                    {"geometryGeneratorType", "PointGeometry"},
                                    {"geometryGenerator", middle}});
  return labeling({text_style(expression, colour, points, true), placement,
                   Xml("rendering", {{"drawLabels", 1}}), Xml("dd_properties", {}, {properties})});
}

Elements labels(const std::string& expression, const Lettering& lettering) {
  const bool on_line = lettering.placement == Placement::along_line;
  // A narrow label stays inside its own polygon.
  const int letters_in_a_row = lettering.placement == Placement::within_area ? 14 : 32;
  const Xml wrapping("text-format", {{"autoWrapLength", on_line ? 0 : letters_in_a_row},
                                     {"useMaxLineLengthForAutoWrap", 1},
                                     {"multilineAlign", 1}});
  const Xml placement("placement", {{"placement", static_cast<int>(lettering.placement)},
                                    {"priority", lettering.priority},
                                    {"dist", on_line ? 1 : 2},
                                    {"distUnits", "MM"},
                                    {"placementFlags", 10},
                                    {"centroidInside", 1},
                                    {"maxCurvedCharAngleIn", 25},
                                    {"maxCurvedCharAngleOut", -25}});
  const Xml rendering("rendering", {{"drawLabels", 1},
                                    {"mergeLines", 1},
                                    {"obstacle", 0},
                                    {"scaleVisibility", lettering.scale != kAnyScale ? 1 : 0},
                                    {"scaleMin", 0},
                                    {"scaleMax", lettering.scale}});
  return labeling(
      {text_style(expression, lettering.colour, lettering.points, false), wrapping, placement, rendering});
}

Elements drop_down(const char* column, const Pairs& choices) {
  Xml list("Option", {{"type", "List"}, {"name", "map"}});
  for (const auto& choice : choices) list.add(options({choice}));
  const Xml config("config", {}, {Xml("Option", {{"type", "Map"}}, {list})});
  const Xml field("field", {{"name", column}}, {Xml("editWidget", {{"type", "ValueMap"}}, {config})});
  return Xml("fieldConfiguration", {}, {field});
}

Elements form(const std::vector<std::pair<std::string, std::vector<std::string>>>& tabs) {
  Xml editor("attributeEditorForm");
  for (const auto& [title, columns] : tabs) {
    Xml& tab =
        editor.add(Xml("attributeEditorContainer", {{"name", title}, {"groupBox", 0}, {"columnCount", 1}}));
    for (const std::string& column : columns)
      tab.add(Xml("attributeEditorField", {{"name", column}, {"showLabel", 1}}));
  }
  return Elements(Xml::with_text("editorlayout", "tablayout")) + editor;
}

Elements animation(const std::string& start, const std::string& end) {
  return Xml("temporal", {{"enabled", 1}, {"mode", 4}, {"startExpression", start}, {"endExpression", end}});
}

Elements no_symbols() { return Xml("renderer-v2", {{"type", "nullSymbol"}}); }

Elements display_name(const std::string& expression) {
  return Xml::with_text("previewExpression", expression);
}

Elements opacity(double share) { return Xml::with_text("layerOpacity", number(share)); }

std::string document(const Elements& body) {
  return xml_document(Xml("qgis", {{"version", "3.22.0"}, {"labelsEnabled", 1}}, body.list));
}

}  // namespace contraflow::io::qml
