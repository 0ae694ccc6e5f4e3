"""A census may count people, households or vehicles."""

import pytest
from osgeo import gdal
from pytest import approx
from tiny_files import UTM, around, box, point, system, utm

TOWN = box(-100, -400, 900, 400)
PEOPLE, HOUSEHOLDS, VEHICLES = (1000, 1000 / 2.1), (2370, 1140), (None, 1000)


@pytest.fixture
def counts(job, village):
    def run(census, *options):
        output = job("plan", village, "--population", census, around(), "--no-simulation", *options)
        return approx((output["people"], output["evacuees"]), rel=1e-3)

    return run


@pytest.mark.parametrize(
    "field, expected",
    [
        ("Tot_Est_HH", HOUSEHOLDS),
        ("TotalHouseholds", HOUSEHOLDS),
        ("HOUSING20", HOUSEHOLDS),
        ("B11001_001E", HOUSEHOLDS),
        ("hogares", HOUSEHOLDS),
        ("num_cars", VEHICLES),
        ("day_pop", PEOPLE),
        ("carlisle", PEOPLE),
    ],
)
def test_the_fields_name_tells(layer, counts, field, expected):
    assert counts(layer([(TOWN, {field: 1000})]), "--population-field", field) == expected


@pytest.mark.parametrize("field", ["HH_POP", "avg_hh_size", "hh_vehicles", "buildings"])
def test_a_doubtful_name_needs_the_option(layer, village, refused, counts, field):
    census = layer([(TOWN, {field: 1000})])
    named = "--population-field", field
    assert "--population-counts" in refused("plan", village, "--population", census, around(), *named)
    assert counts(census, *named, "--population-counts", "people") == PEOPLE


def test_households_are_detected_where_no_field_has_people(layer, counts):
    assert counts(layer([(TOWN, {"households": 1000, "hh_with_pets": 5})])) == HOUSEHOLDS
    both = layer([(TOWN, {"households": 1000, "population": 1000})])
    assert counts(both) == PEOPLE
    assert counts(both, "--population-counts", "households") == HOUSEHOLDS


def test_a_table_and_bare_points(layer, counts, tmp_path):
    table = tmp_path / "counts.csv"
    table.write_text("code,households\nA,1000\n")
    assert counts(table, "--boundaries", layer([(TOWN, {"code": "A"})])) == HOUSEHOLDS
    homes = layer([(point(x, 0), {}) for x in range(100)])
    assert counts(homes, "--population-counts", "households") == (237, 114)


def test_local_figures(layer, counts, tmp_path):
    census = layer([(TOWN, {"households": 1000})])
    profile = tmp_path / "local.toml"
    profile.write_text("[household]\npeople = 3\nvehicles = 2\n")
    assert counts(census, "--profile", profile) == (3000, 2000)
    assert counts(census, "--people-per-vehicle", 2.1) == (2370, 2370 / 2.1)


def test_a_plan_keeps_its_people(layer, job, village):
    first = job("plan", village, "--population", layer([(TOWN, {"households": 1000})]), around())
    assert job("evaluate", first.path)["people"] == approx(2370)


@pytest.mark.parametrize(
    "name, unit, expected",
    [("households", "", (237, 114)), ("", "people/km²", (4, 4 / 2.1)), ("", "per ha", (400, 400 / 2.1))],
)
def test_a_rasters_band_tells(counts, tmp_path, name, unit, expected):
    file = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "grid.tif"), 1, 1)
    file.SetSpatialRef(system(UTM))
    west, north = utm(0, 100)
    file.SetGeoTransform([west, 200, 0, north, 0, -200])
    band = file.GetRasterBand(1)
    band.Fill(100)
    band.SetDescription(name)
    band.SetUnitType(unit)
    del band, file
    assert counts(tmp_path / "grid.tif") == expected
