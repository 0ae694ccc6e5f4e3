#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace contraflow {

constexpr double kKmPerMile = 1.609344;

/// Without surrounding white space, no-break spaces included.
std::string_view trimmed(std::string_view text);

/// Trimmed and in lower case, for comparing names and codes.
std::string folded(std::string_view text);

/// Folded, with underscores for spaces and hyphens: "Minor Arterial" gives minor_arterial.
std::string keyword(std::string_view text);

std::string replaced(std::string text, std::string_view from, std::string_view to);

bool contains(std::string_view text, std::string_view part);

/// The trimmed items between the separators.
std::vector<std::string> split(std::string_view text, char separator);

/// An id that has been through a column of reals: "12" for "12.0".
std::string without_zero_fraction(std::string id);

/// In lower case and with its dot.
std::string extension_of(const std::string& path);

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices);

/// Empty, or a marker such as NA or NULL.
bool is_blank(std::string_view text);

/// The character between the whole number and its fraction.
enum class DecimalMark { point, comma, unknown };

/// The mark that this text must be using, if it is a number that can be read only one way.
DecimalMark decimal_mark_in(std::string_view text);

/// A finite number, with or without marks between its thousands. `mark` decides texts such as "1,234", which
/// are refused if it is unknown.
std::optional<double> parse_number(std::string_view text, DecimalMark mark = DecimalMark::point);

/// true/false, yes/no, t/f, y/n or 1/0.
std::optional<bool> parse_flag(std::string_view text);

/// The position of the first of the wanted names that is among the columns, in any letter case; else -1.
int find_column(const std::vector<std::string>& columns, std::initializer_list<std::string_view> wanted);

/// A whole number with commas between its thousands, for messages.
std::string grouped(double number);
inline std::string grouped(std::size_t count) { return grouped(static_cast<double>(count)); }

/// Without the characters that could garble or disguise what is printed: controls other than the tab and the
/// line feed, overrides of the direction of writing, and the two that XML forbids.
std::string printable(std::string_view text);

/// Printable, and safe as text or as a quoted attribute in HTML.
std::string escaped(std::string_view text);

/// Such as "1 corridor" or "1,200 corridors".
std::string counted(double count, std::string_view noun);

}  // namespace contraflow
