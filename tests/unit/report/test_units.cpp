#include "report/pages/units.hpp"

#include <catch2/catch.hpp>

using namespace contraflow::report;

TEST_CASE("Road signs are in miles in the United States and the United Kingdom") {
  struct Place {
    const char* name;
    double longitude;
    double latitude;
    bool drive_on_left;
    Units units;
  };
  for (const Place& place : {Place{"Detroit", -83.1, 42.35, false, Units::miles_and_feet},
                             {"Brownsville", -97.5, 25.93, false, Units::miles_and_feet},
                             {"Juneau", -134.4, 58.3, false, Units::miles_and_feet},
                             {"St Thomas", -64.93, 18.34, true, Units::miles_and_feet},
                             {"Dover", 1.3, 51.13, true, Units::miles_and_yards},
                             {"Belfast", -5.9, 54.6, true, Units::miles_and_yards},
                             {"Lerwick", -1.15, 60.15, true, Units::miles_and_yards},
                             {"Toronto", -79.4, 43.7, false, Units::km},
                             {"Monterrey", -100.3, 25.7, false, Units::km},
                             {"Calais", 1.86, 50.95, false, Units::km},
                             {"Dublin", -6.26, 53.35, true, Units::km},
                             {"Sydney", 151.2, -33.87, true, Units::km}}) {
    INFO(place.name);
    CHECK(units_at({place.longitude, place.latitude}, place.drive_on_left) == place.units);
  }
}
