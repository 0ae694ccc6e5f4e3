// Does a census count people, households or vehicles?
#pragma once

#include <optional>
#include <string>

namespace contraflow::io {

enum class CensusUnit { people, households, vehicles };

const char* name_of(CensusUnit unit);

/// From a value of the option population-counts. Nothing if it is empty.
std::optional<CensusUnit> census_unit_named(const std::string& word);

/// What a field counts, by its name. One that gives no hint counts people. Nothing if the name has the words
/// of two units, or of something else, such as buildings or the size of a household.
std::optional<CensusUnit> unit_in_name(const std::string& field);

/// Whether the name is that of all the households, or all the vehicles, and not of some kind of them.
bool names_a_total_of(CensusUnit unit, const std::string& field);

}  // namespace contraflow::io
