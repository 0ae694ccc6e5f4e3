"""People are neither lost nor doubled."""

import json
import zipfile

import pytest
from osgeo import gdal
from pytest import approx
from tiny_files import around, box, names, point, road, write_raster

WEST, EAST, BOTH = box(-50, -350, 400, 350), box(400, -350, 950, 350), box(-50, -350, 950, 350)


def doubts(output):
    """The codes of the warnings about people."""
    return output.warning_codes & {
        "age_band", "census_overlaps", "census_stops", "census_totals", "census_water", "implausible_count",
        "people_without_place", "repeated_ids", "unmatched_rows", "unused_column"}


@pytest.fixture
def count(plan, village, layer):
    """Plans the village with these features as its census."""
    return lambda features, *options: plan(village, "--population", layer(features), around(km=1.1), *options)


@pytest.fixture
def town(layer):
    """A grid of 3 km by 1 km, with a road out to the east."""
    avenues = [road(*[(x, y) for x in range(0, 3001, 100)]) for y in range(0, 1001, 200)]
    streets = [road(*[(x, y) for y in range(0, 1001, 200)]) for x in range(0, 3001, 200)]
    roads = layer([*avenues, *streets, road((3000, 400), (9000, 400))])
    return roads, "--zone", layer([(box(-50, -50, 3050, 1050), {})])


@pytest.mark.parametrize("name", ["POP65", "pop_75", "POP5", "TOTPOP65", "pop0004"])
def test_an_age_band_is_not_the_population(layer, village, count, refused, name):
    alone = layer([(BOTH, {name: 9})])
    assert "--population-field" in refused("plan", village, "--population", alone, around())
    output = count([(BOTH, {name: 90, "population": 700})])
    assert output["people"] == approx(700) and not doubts(output)


def test_digits_that_may_be_a_year_or_an_age(layer, village, count, refused):
    census = layer([(BOTH, {"TOTAL": 700, "POP18": 500})])
    assert "(TOTAL, POP18)" in refused("plan", village, "--population", census, around())
    assert doubts(count([(BOTH, {"POP18": 500})])) == {"age_band"}
    assert not doubts(count([(BOTH, {"POP21": 500})]))


def test_a_column_with_more_people_is_named(count):
    features = [(BOTH, {"pop": 700, "day_pop": 2000, "pop_density": 9000, "jobs": 5000})]
    output = count(features)
    assert output.numbers("unused_column") == [2000, 700]
    assert names(output.remark("unused_column"), "day_pop", "--population-field")
    assert not doubts(count(features, "--population-field", "pop"))


@pytest.mark.parametrize("east", [900, 500])
def test_parents_beside_their_parts_are_left_out(layer, plan, village, east):
    parts = [(WEST, {"pop": 450}), (EAST, {"pop": 550}), (box(950, -350, 9950, 350), {"pop": 9000})]
    parents = [(BOTH, {"pop": 1000}), (box(-50, -350, 9950, 350), {"pop": 10000})]
    zone = layer([(box(-100, -400, east, 400), {})])
    output = plan(village, "--population", layer(parents + parts), "--zone", zone)
    assert output["people"] == approx(east + 50, rel=1e-4)
    assert doubts(output) == {"census_totals"}


def test_rows_of_one_shape(count):
    sexes = [(BOTH, {"sex": "male", "pop": 300}), (BOTH, {"sex": "female", "pop": 300})]
    assert count(sexes)["people"] == approx(600)
    assert count([*sexes, (BOTH, {"sex": "Total", "pop": 600})])["people"] == approx(600)
    assert count([sexes[0], sexes[0]])["people"] == approx(300)


def test_a_district_that_is_drawn_twice_counts_once(tmp_path, layer, plan, village, count):
    assert count([(BOTH, {"GEOID": "7", "pop": 300})] * 2)["people"] == approx(300)
    table = tmp_path / "counts.csv"
    table.write_text("GEOID,pop\n7,300\n")
    twice = layer([(BOTH, {"GEOID": "7"})] * 2)
    assert plan(village, "--population", table, "--boundaries", twice, around(km=2))["people"] == approx(300)


def test_overlaps_that_do_not_add_up_draw_a_warning(count):
    output = count([(box(-50, -350, 600, 350), {"pop": 650}), (EAST, {"pop": 550})])
    assert output["people"] == approx(1200)
    assert output.numbers("census_overlaps")[-1] == 200


def test_a_point_that_is_the_total_of_others_is_left_out(count):
    rows = [("01001", 700), ("01001000100", 300), ("01001000200", 400), ("01003000100", 50)]
    output = count([(point(200 * i, 9), {"GEOID": id, "pop": n}) for i, (id, n) in enumerate(rows)])
    assert output["people"] == 750


def test_the_parts_of_a_district_share_its_count_even_beyond_the_zone(count):
    island = box(8000, 0, 8450, 700)
    rows = [(WEST, "7"), (island, "7"), (EAST, "8")]
    output = count([(shape, {"GEOID20": id, "pop": 800}) for shape, id in rows])
    assert output["people"] == approx(1200, rel=1e-4)
    assert "GEOID20" in output.remark("repeated_ids")


def test_ids_that_repeat_for_other_reasons_lose_nobody(count):
    blocks = count([(WEST, {"GEOID": "7", "pop": 300}), (EAST, {"GEOID": "7", "pop": 500})])
    assert blocks["people"] == approx(800) and not doubts(blocks)
    homes = count([(point(50 * i, 9), {"GEOID": "7", "people": 2}) for i in range(12)])
    assert homes["people"] == 24 and not doubts(homes)
    unofficial = count([(shape, {"ward_code": "7", "pop": 300}) for shape in (WEST, EAST)])
    assert unofficial["people"] == approx(600) and doubts(unofficial) == {"repeated_ids"}


@pytest.mark.parametrize("columns", [{"ALAND": 700_000}, {"land_km2": 0.7, "water_km2": 4.3}], ids=str)
def test_nobody_lives_at_sea(layer, plan, village, columns):
    census = layer([(box(-50, -4650, 950, 350), {"pop": 1000, **columns})])
    for zone, people in [(box(-99, -400, 999, 400), 1000), (box(-99, -9000, 500, 400), 594)]:
        output = plan(village, "--population", census, "--zone", layer([(zone, {})]))
        assert output["people"] == approx(people, rel=0.1)


def test_land_without_streets_counts_by_area_with_a_warning(layer, plan, village):
    census = layer([(box(-50, -4650, 950, 350), {"pop": 1000})])
    output = plan(village, "--population", census, "--zone", layer([(box(-99, -400, 999, 400), {})]))
    assert output["people"] == approx(150, rel=1e-3)
    assert "census_water" in doubts(output) and output.numbers("census_water")[0] == 850


@pytest.mark.parametrize("kind", ["polygons", "points", "raster"])
@pytest.mark.parametrize("columns", [5, 15])
def test_a_census_that_stops_inside_the_zone(tmp_path, layer, plan, town, kind, columns):
    cells = [(200 * i, 200 * j) for i in range(columns) for j in range(5)]
    if kind == "raster":
        census = write_raster(tmp_path / "people.tif", [[60] * columns] * 6, 0, 1100, 201)
    else:
        shapes = [box(x, y, x + 200, y + 200) if kind == "polygons" else point(x, y) for x, y in cells]
        census = layer([(shape, {"pop": 60}) for shape in shapes])
    assert doubts(plan(*town, "--population", census)) == ({"census_stops"} if columns == 5 else set())


@pytest.mark.parametrize("people, plausible", [(9, False), (9000, True), (900_000, False)])
def test_an_implausible_count(layer, plan, town, people, plausible):
    output = plan(*town, "--population", layer([(box(0, 0, 3000, 1000), {"pop": people})]))
    assert doubts(output) == (set() if plausible else {"implausible_count"})


@pytest.mark.parametrize("form", ["lists", "objects", "prefix"])
def test_tables_as_the_census_bureau_gives_them(tmp_path, layer, plan, village, form):
    header = ["NAME", "B01003_001E", "NAME", "state", "county", "tract"]
    rows = [["A, B", n, "A, B", "01", "001", tract] for n, tract in [("300", "000100"), (400, "000200")]]
    texts = {
        "lists": json.dumps([header, *rows], indent=1),
        "objects": json.dumps([dict(zip(header, row)) for row in rows]),
        "prefix": "GEO_ID,P1_001N\n" + "".join(f"795P200US01001{row[5]},{row[1]}\n" for row in rows),
    }
    table = tmp_path / ("counts.csv" if form == "prefix" else "counts.json")
    table.write_text(texts[form], encoding="utf-8-sig")
    tracts = layer([(WEST, {"GEOID": "01001000100"}), (EAST, {"GEOID": "01001000200"})])
    output = plan(village, "--population", table, "--boundaries", tracts, around(km=1.1))
    assert output["people"] == approx(700)


@pytest.mark.parametrize("name", ["people.gpkg", pytest.param("people.nc", marks=pytest.mark.netcdf)])
def test_one_of_several_rasters(tmp_path, plan, village, refused, name):
    both = tmp_path / name
    bands = str(write_raster(tmp_path / "a.tif", [[10, 20]] * 2, 0, 100, 100, bands=2))
    if both.suffix == ".nc":
        gdal.Translate(str(both), bands)
    else:
        for band in 1, 2:
            gdal.Translate(str(both), bands, bandList=[band], outputType=gdal.GDT_Float32,
                           creationOptions=[f"RASTER_TABLE=Band{band}", "APPEND_SUBDATASET=YES"])
    assert "Band1, Band2" in refused("plan", village, "--population", both, around())
    assert plan(village, "--population", f"{both}:band2", around())["people"] == 120
    assert plan(village, "--population", both, "--population-field", "Band1", around())["people"] == 60


def test_a_zipped_raster(tmp_path, plan, village):
    gdal.Translate(str(tmp_path / "b.img"), str(write_raster(tmp_path / "a.tif", [[10, 20]], 0, 100, 100)))
    with zipfile.ZipFile(tmp_path / "people.zip", "w") as archive:
        archive.write(tmp_path / "b.img", "grid/b.img")
        archive.writestr("sources.csv", "a,b\n")
    assert plan(village, "--population", tmp_path / "people.zip", around())["people"] == 30
