#include "prepare/people/census_unit.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "import/tables/table.hpp"

namespace contraflow::io {
namespace {

constexpr std::array<const char*, 3> kUnitNames{"people", "households", "vehicles"};

constexpr std::string_view kPeopleWords =
    "pop popul* people person* residents inhabitants einwohner* habitant* poblacion pers hhpop";

/// A dwelling counts as a household, though it may be empty: that errs toward a longer time.
constexpr std::string_view kHouseholdWords =
    "hh hhs hhld* hhold* hshld* househ* tothh* totalhh* numhh* tothu totalhousehold* homes houses housing "
    "hse hu "
    "du dwell* residences haushalt* wohnungen menage* ménage* logement* hogares viviendas vivtot tothog "
    "domicilio* domicílio* famiglie huishoudens woningen";

constexpr std::string_view kVehicleWords =
    "veh vehs vehic* totveh* numveh* car cars auto autos automobiles pkw fahrzeuge voitures véhicules "
    "vehículos";

constexpr std::string_view kOtherThings =
    "famil* building* bldg* structures address* parcels units hhsize avghh*";
constexpr std::string_view kRatioWords =
    "size sz avg ave average mean median per pct percent* dens* rate no zero";
constexpr std::string_view kTotalWords =
    "tot total all est estimate* n nb num number of count cnt sum units occupied";

/// The US Census Bureau's codes for the totals of households, of housing units and of vehicles.
std::optional<CensusUnit> unit_of_bureau_code(const std::string& field) {
  const std::vector<std::string> code{keyword(field)};
  if (has_one_of(code,
                 "b11001_001* b11016_001* b25001_001* b25002_001* b25002_002* b25003_001* b08201_001* "
                 "b25044_001* h1_001n h1_002n h0010001 h0010002 h001001 dp02_0001e dp04_0001e"))
    return CensusUnit::households;
  return has_one_of(code, "b25046_001*") ? std::optional(CensusUnit::vehicles) : std::nullopt;
}

}  // namespace

const char* name_of(CensusUnit unit) { return kUnitNames.at(static_cast<std::size_t>(unit)); }

std::optional<CensusUnit> census_unit_named(const std::string& word) {
  const auto* const found = std::find(kUnitNames.begin(), kUnitNames.end(), folded(word));
  if (found == kUnitNames.end()) return std::nullopt;
  return static_cast<CensusUnit>(found - kUnitNames.begin());
}

std::optional<CensusUnit> unit_in_name(const std::string& field) {
  if (const std::optional<CensusUnit> unit = unit_of_bureau_code(field)) return unit;
  const std::vector<std::string> words = words_in_name(field);
  const bool people = has_one_of(words, kPeopleWords);
  const bool households = has_one_of(words, kHouseholdWords);
  const bool vehicles = has_one_of(words, kVehicleWords);
  if (!households && !vehicles)
    return people || !has_one_of(words, kOtherThings) ? std::optional(CensusUnit::people) : std::nullopt;
  if (people || (households && vehicles) || has_one_of(words, kRatioWords)) return std::nullopt;
  return households ? CensusUnit::households : CensusUnit::vehicles;
}

bool names_a_total_of(CensusUnit unit, const std::string& field) {
  if (unit_in_name(field) != unit) return false;
  const std::vector<std::string> words = words_in_name(field);
  return unit_of_bureau_code(field) || std::all_of(words.begin(), words.end(), [](const std::string& word) {
           return has_one_of({word}, kHouseholdWords) || has_one_of({word}, kVehicleWords) ||
                  has_one_of({word}, kTotalWords);
         });
}

}  // namespace contraflow::io
