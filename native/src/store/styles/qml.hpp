// Pieces of QML, the XML in which QGIS keeps a layer's style. Sizes are in millimetres.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "markup/xml.hpp"

namespace contraflow::io::qml {

/// Sibling elements, which are joined with +.
struct Elements {
  Elements(Xml element) : list{std::move(element)} {}

  friend Elements operator+(Elements first, const Elements& second) {
    first.list.insert(first.list.end(), second.list.begin(), second.list.end());
    return first;
  }

  std::vector<Xml> list;
};

/// The <layer> elements of a symbol, which are drawn in order.
using Symbol = Elements;
using Pairs = std::vector<std::pair<std::string, std::string>>;

constexpr int kAnyScale = 0;

/// `level` orders the drawing across all of a layer's features. `more` sets further properties of the line.
Symbol line(const char* colour, double width, int level = 0, const Pairs& more = {});
Symbol fill(const char* colour, const char* outline, double width, const char* pattern = "solid");
Symbol marker(const char* shape, const char* colour, const char* outline, double size, int level = 0);

/// Marks along a line, turned with it or against it.
Symbol arrows(const char* colour, double size, double spacing, bool backwards, int level);

/// An upright marker halfway along a line.
Symbol at_middle(const Symbol& mark, int level);

struct Rule {
  std::string label;
  std::string filter;  ///< A QGIS expression, or ELSE.
  Symbol symbol;
  int scale = kAnyScale;  ///< It is drawn at 1:scale and closer.
};

/// `type` is fill, line or marker. A feature is drawn by every rule that it meets.
Elements renderer(const char* type, const std::vector<Rule>& rules);

/// Labels beside the middle of each multi-line's longest part.
Elements bold_labels(const std::string& expression, const char* colour, double points);

/// Where a label goes. The numbers are QGIS's.
enum class Placement { beside_point = 0, along_line = 3, within_area = 4 };

struct Lettering {
  Placement placement;
  const char* colour;
  double points;
  int priority;           ///< From 0 to 10. Where labels would collide, the higher stays.
  int scale = kAnyScale;  ///< They are drawn at 1:scale and closer.
};

/// Labels wherever there is room for them.
Elements labels(const std::string& expression, const Lettering& lettering);

/// Makes a column a drop-down of labels and their values.
Elements drop_down(const char* column, const Pairs& choices);

/// A feature's form, as tabs: their titles, and the columns on each.
Elements form(const std::vector<std::pair<std::string, std::vector<std::string>>>& tabs);

/// Shows each feature from one expression's time to the other's.
Elements animation(const std::string& start, const std::string& end);

/// Draws nothing, for a layer that has only labels.
Elements no_symbols();

/// What QGIS calls a feature in its lists.
Elements display_name(const std::string& expression);

Elements opacity(double share);

std::string document(const Elements& body);

}  // namespace contraflow::io::qml
