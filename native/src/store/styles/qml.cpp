#include "store/styles/qml.hpp"

#include <fmt/format.h>

#include <map>

#include "base/text.hpp"

namespace contraflow::io::qml {
namespace {

/// QGIS reads the colours of labels only in this form.
std::string rgb(const char* colour) {
  const unsigned long value = std::stoul(colour + 1, nullptr, 16);
  return fmt::format("{},{},{},255", value >> 16, (value >> 8) & 255, value & 255);
}

std::string number(double value) { return fmt::format("{:g}", value); }

std::string options(const Pairs& pairs) {
  std::string xml;
  for (const auto& [name, value] : pairs)
    xml += fmt::format(R"(<Option type="QString" name="{}" value="{}"/>)", escaped(name), escaped(value));
  return R"(<Option type="Map">)" + xml + "</Option>";
}

Symbol symbol_layer(const char* kind, int level, const Pairs& pairs, const Symbol& mark = {}) {
  return fmt::format(R"(<layer class="{}" enabled="1" pass="{}">{}{}</layer>)", kind, level, options(pairs),
                     mark.empty() ? "" : R"(<symbol type="marker" name="@mark">)" + mark + "</symbol>");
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
  return symbol_layer("MarkerLine", level, placement, head);
}

Symbol at_middle(const Symbol& mark, int level) {
  return symbol_layer("MarkerLine", level, {{"placement", "centralpoint"}, {"rotate", "0"}}, mark);
}

std::string renderer(const char* type, const std::vector<Rule>& rules) {
  std::string list;
  std::string symbols;
  for (std::size_t i = 0; i < rules.size(); ++i) {
    list += fmt::format(R"(<rule key="rule{0}" symbol="{0}" label="{1}" filter="{2}" scalemaxdenom="{3}"/>)",
                        i, escaped(rules[i].label), escaped(rules[i].filter), rules[i].scale);
    symbols += fmt::format(R"(<symbol type="{}" name="{}" clip_to_extent="0">{}</symbol>)", type, i,
                           rules[i].symbol);
  }
  return fmt::format(R"(<renderer-v2 type="RuleRenderer" symbollevels="1"><rules key="root">{}</rules>)"
                     "<symbols>{}</symbols></renderer-v2>",
                     list, symbols);
}

std::string bold_labels(const std::string& expression, const char* colour, double points) {
  const std::string longest = "geometry_n(order_parts($geometry, 'length($geometry)', false), 1)";
  const std::string middle = fmt::format("line_interpolate_point({0}, length({0}) / 2)", longest);
  // A level label clears a sloping line only in the two corners that the line does not run through.
  const std::string corners = fmt::format(
      "with_variable('bearing', degrees(azimuth(start_point({0}), end_point({0}))) % 180, CASE WHEN "
      "@bearing < 85 THEN 'BR,TL' WHEN @bearing > 95 THEN 'BL,TR' ELSE 'B,T' END)",
      longest);
  return fmt::format(R"(<labeling type="simple"><settings>
<text-style isExpression="1" fieldName="{}" textColor="{}" fontSize="{:g}" fontSizeUnit="Point"
  fontWeight="75" namedStyle="Bold" textOpacity="1">
<text-buffer bufferDraw="1" bufferSize="0.9" bufferSizeUnits="MM" bufferColor="255,255,255,255"
  bufferOpacity="0.92" bufferJoinStyle="128"/></text-style>
<placement placement="6" dist="3.2" distUnits="MM" priority="8" geometryGeneratorEnabled="1"
  geometryGeneratorType="PointGeometry" geometryGenerator="{}"/>
<rendering drawLabels="1"/>
<dd_properties><Option type="Map"><Option type="QString" name="type" value="collection"/>
<Option type="Map" name="properties"><Option type="Map" name="PredefinedPositionOrder">
<Option type="bool" name="active" value="true"/><Option type="int" name="type" value="3"/>
<Option type="QString" name="expression" value="{}"/></Option></Option></Option></dd_properties>
</settings></labeling>)",
                     escaped(expression), rgb(colour), points, escaped(middle), escaped(corners));
}

std::string labels(const std::string& expression, const Lettering& lettering) {
  const bool on_line = lettering.placement == Placement::along_line;
  // A narrow label stays inside its own polygon.
  const int letters_in_a_row = lettering.placement == Placement::within_area ? 14 : 32;
  return fmt::format(R"(<labeling type="simple"><settings>
<text-style isExpression="1" fieldName="{}" textColor="{}" fontSize="{:g}" fontSizeUnit="Point"
  fontWeight="50" textOpacity="1">
<text-buffer bufferDraw="1" bufferSize="0.7" bufferSizeUnits="MM" bufferColor="255,255,255,255"
  bufferOpacity="0.92" bufferJoinStyle="128"/></text-style>
<text-format autoWrapLength="{}" useMaxLineLengthForAutoWrap="1" multilineAlign="1"/>
<placement placement="{}" priority="{}" dist="{}" distUnits="MM" placementFlags="10" centroidInside="1"
  maxCurvedCharAngleIn="25" maxCurvedCharAngleOut="-25"/>
<rendering drawLabels="1" mergeLines="1" obstacle="0" scaleVisibility="{:d}" scaleMin="0" scaleMax="{}"/>
</settings></labeling>)",
                     escaped(expression), rgb(lettering.colour), lettering.points,
                     on_line ? 0 : letters_in_a_row, static_cast<int>(lettering.placement),
                     lettering.priority, on_line ? 1 : 2, lettering.scale != kAnyScale, lettering.scale);
}

std::string drop_down(const char* column, const Pairs& choices) {
  std::string list;
  for (const auto& choice : choices) list += options({choice});
  return fmt::format(R"(<fieldConfiguration><field name="{}"><editWidget type="ValueMap"><config>)"
                     R"(<Option type="Map"><Option type="List" name="map">{}</Option></Option>)"
                     "</config></editWidget></field></fieldConfiguration>",
                     column, list);
}

std::string form(const std::vector<std::pair<std::string, std::vector<std::string>>>& tabs) {
  std::string xml = "<editorlayout>tablayout</editorlayout><attributeEditorForm>";
  for (const auto& [title, columns] : tabs) {
    xml +=
        fmt::format(R"(<attributeEditorContainer name="{}" groupBox="0" columnCount="1">)", escaped(title));
    for (const std::string& column : columns)
      xml += fmt::format(R"(<attributeEditorField name="{}" showLabel="1"/>)", escaped(column));
    xml += "</attributeEditorContainer>";
  }
  return xml + "</attributeEditorForm>";
}

std::string animation(const std::string& start, const std::string& end) {
  return fmt::format(R"(<temporal enabled="1" mode="4" startExpression="{}" endExpression="{}"/>)",
                     escaped(start), escaped(end));
}

std::string document(const std::string& body) {
  return "<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>\n"
         R"(<qgis version="3.22.0" labelsEnabled="1">)" +
         body + "</qgis>";
}

}  // namespace contraflow::io::qml
