#include "report/pages/units.hpp"

#include <catch2/catch.hpp>

using namespace contraflow::report;

TEST_CASE("Road signs are in miles in the United States and the United Kingdom") {
  struct Place {
    const char* name;
    double longitude;
    double latitude;
    Units units;
  };
  for (const Place& place : {Place{"Detroit", -83.1, 42.35, Units::miles_and_feet},
                             {"Brownsville", -97.5, 25.93, Units::miles_and_feet},
                             {"Juneau", -134.4, 58.3, Units::miles_and_feet},
                             {"St Thomas", -64.93, 18.34, Units::miles_and_feet},
                             {"Dover", 1.3, 51.13, Units::miles_and_yards},
                             {"Belfast", -5.9, 54.6, Units::miles_and_yards},
                             {"Lerwick", -1.15, 60.15, Units::miles_and_yards},
                             {"Windsor", -83.0, 42.28, Units::km},
                             {"Victoria", -123.37, 48.43, Units::km},
                             {"Tijuana", -117.0, 32.5, Units::km},
                             {"Toronto", -79.4, 43.7, Units::km},
                             {"Monterrey", -100.3, 25.7, Units::km},
                             {"Calais", 1.86, 50.95, Units::km},
                             {"Dublin", -6.26, 53.35, Units::km},
                             {"Sydney", 151.2, -33.87, Units::km}}) {
    INFO(place.name);
    CHECK(units_at({place.longitude, place.latitude}) == place.units);
  }
}
