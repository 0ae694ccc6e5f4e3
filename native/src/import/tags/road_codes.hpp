#pragma once

#include <map>
#include <string>

#include "base/remarks.hpp"
#include "import/map/road_profile.hpp"

namespace contraflow::io {

/// How often each code_in() a column occurs.
using CodeCounts = std::map<std::string, std::size_t>;

/// From a code to its meaning.
using Codes = std::map<std::string, std::string>;

/// A cell as a code: in lower case, "2" for "2.0", and empty if blank.
std::string code_in(std::string_view text);

/// Whether direction_codes() knows the code_in() a cell, and whether it could mean nothing else.
bool is_direction_code(const std::string& code);
bool is_only_a_direction_code(const std::string& code);

/// Trimmed. A list as Python, JSON or GDAL writes it, such as ['2', '4'] or (2:2,4), becomes 2;4.
std::string unlisted(std::string_view cell);

/// From "1=motorway,2=primary". The meanings are classes of the profile, or "closed".
Codes parse_class_codes(const std::string& text, const RoadProfile& profile);

/// What each code of a direction column means: both, ab, ba, closed, or the point of the compass towards
/// which the road runs. `given` is the user's, such as "1=ab,2=ba". Unknown codes are left out.
///
/// A letter can mean opposite things: N is "no" beside Y, but "no travel" beside FT. So the column is judged
/// as a whole. `subject` names it, and `from_to` vouches that T and F are no true and false.
Codes direction_codes(const CodeCounts& counts, const std::string& given, bool from_to,
                      const std::string& subject, Remarks& remarks);

/// The km/h in one unit of a speed column, by the user's word, the column's name, or else its values.
double speed_unit_of(const CodeCounts& counts, const std::string& given, const std::string& column,
                     const std::string& subject, Remarks& remarks);

}  // namespace contraflow::io
