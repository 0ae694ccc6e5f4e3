// What the values in a column of roads mean: classes, directions, speeds and allowed uses.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"
#include "import/map/road_profile.hpp"
#include "import/map/road_schemas.hpp"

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
                      const Message& subject, Remarks& remarks);

/// The km/h in one unit of a speed column, by the user's word, the column's name, or else its values and
/// whether the country's signs are in miles.
double speed_unit_of(const CodeCounts& counts, const std::string& given, const std::string& column,
                     bool signs_in_miles, const Message& subject, Remarks& remarks);

// How well the values of a column suit a role, whatever the column is called.

/// How often each code_in() the column occurs. Nothing for a column with more than `most` different ones.
CodeCounts count_values(const SourceTable& table, int column, std::size_t most = SIZE_MAX);

struct ClassFit {
  double share = 0;  ///< Of the roads whose class is understood. One that is put in words counts for less.
  std::size_t classes = 0;  ///< How many different ones.
};

/// `given` are the user's codes.
ClassFit class_fit(const CodeCounts& counts, const RoadProfile& profile, const Codes& given);

/// The share of the filled cells that are direction codes, since most such columns are blank for two-way.
/// A half if none is filled.
double direction_fit(const CodeCounts& counts);

/// The share of the roads that have a usable figure, for lanes, speed or a capacity.
double amount_fit(const CodeCounts& counts, Role role);

/// What a list of allowed uses admits. Of several, the later one counts.
enum class Traffic { unmotorised, unknown, other_vehicles, cars };

/// Gives GMNS's allowed_uses, such as "bike, auto", their meaning.
class Uses {
 public:
  /// A group's uses may be groups themselves.
  void add_group(std::string_view name, const std::string& uses);

  /// A blank allows cars, and "none" allows no vehicle.
  Traffic traffic_of(std::string_view uses) const;

 private:
  std::map<std::string, std::string> groups_;
};

/// The same where no groups are defined.
inline bool uses_admit_cars(std::string_view uses) {
  return uses.empty() || Uses().traffic_of(uses) == Traffic::cars;
}

}  // namespace contraflow::io
