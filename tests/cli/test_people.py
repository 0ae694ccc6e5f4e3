"""How many people are in the zone, and where they start."""

import json

import pytest
from pytest import approx
from tiny_files import around, box, degrees, point, polygon, road, utm, write_raster


@pytest.fixture
def count(plan, village):
    """Plans the village's first kilometre with this population."""
    return lambda path, *options: plan(village, "--population", path, around(), *options)


def test_a_polygon_counts_by_its_share_in_the_zone(layer, plan, village):
    census = layer(
        [(box(500, -300, 1500, 300), {"POP2020": 1000}), (box(2000, 0, 2100, 50), {"POP2020": 77})]
    )
    output = plan(village, "--population", census, "--zone", layer([(box(-100, -400, 900, 400), {})]))
    assert (output["people"], output["evacuees"]) == approx((400, 400), rel=1e-4)
    assert all(x >= 400 for (x, _), vehicles in output.places("nodes", "evacuees").items() if vehicles > 0)


def test_an_invalid_polygon_is_repaired(layer, count):
    bow_tie = polygon((0, -200), (400, 200), (400, -200), (0, 200))
    assert count(layer([(bow_tie, {"population": 300})]))["evacuees"] == approx(300)


@pytest.mark.parametrize("source", ["polygon", "point", "number"])
def test_nobody_starts_on_a_motorway(layer, plan, source):
    motorway = road((-900, 100), (-300, 100), (600, 0), (3000, 0), highway="motorway", oneway="yes")
    roads = layer(
        [motorway, road((0, -200), (500, -200)), road((500, -200), (600, 0), highway="motorway_link")]
    )
    shapes = {"polygon": box(-800, 50, -400, 150), "point": point(-300, 100)}
    people = (
        ["--population", layer([(shapes[source], {"pop": 90})])] if source in shapes else ["--people", 90]
    )
    vehicles = plan(roads, *people, around()).places("nodes", "evacuees")
    assert vehicles[0, -200] + vehicles[500, -200] == approx(90)


def test_a_centre_point_is_spread_over_the_streets_around_it(layer, count):
    vehicles = count(layer([(point(400, 300), {"pop": 1500})])).places("nodes", "evacuees")
    assert sum(vehicles.values()) == approx(1500)
    assert max(vehicles.values()) < 250


def test_a_centre_point_is_spread_even_where_its_neighbours_are_nearer(layer, count):
    points = [(point(400, 320), {"pop": 1500}), (point(400, 290), {"pop": 0})]
    assert max(count(layer(points)).places("nodes", "evacuees").values()) < 750


def test_people_far_from_a_road_are_counted_and_mapped(layer, count):
    output = count(layer([(point(-800, 0), {"pop": 40}), (point(200, 100), {"pop": 10})]))
    assert output["evacuees"] == approx(50)
    assert output.places("problems", "amount")[-800, 0] == 40
    assert output.numbers("far_from_road") == [40, 500]


def test_counts_that_are_text_or_missing(layer, count):
    counts = ["1,234", " 6 ", "NA", "-666666666", None]
    output = count(layer([(point(100 * i, 0), {"Total Population": text}) for i, text in enumerate(counts)]))
    assert output["people"] == 1240
    assert len(output.problems("no_count")) == 3


def test_a_count_that_is_no_number_is_refused(layer, village, refused):
    path = layer([(point(0, 0), {"pop": "about 12"})])
    assert 'feature 1: pop "about 12"' in refused("plan", village, "--population", path, around())


@pytest.mark.parametrize("columns", [{"pop2010": 5, "pop2020": 7}, {"jobs": 5, "pop2020x": 7}], ids=str)
def test_a_doubtful_field_must_be_named(layer, village, count, refused, columns):
    path = layer([(point(0, 0), columns)])
    message = refused("plan", village, "--population", path, around())
    assert "--population-field" in message and ", ".join(columns) in message
    assert count(path, "--population-field", list(columns)[1].upper())["people"] == 7


def test_bare_points_are_one_person_each(layer, count):
    output = count(layer([(point(x, 5), {"id": 900}) for x in (0, 300, 1500)]))
    assert output["people"] == 2
    assert "one_person_a_point" in output.warning_codes


def test_a_table_in_metres_needs_its_system(tmp_path, village, count, refused):
    path = tmp_path / "people.csv"
    path.write_text("x,y,people\n{},{},30\n".format(*utm(200, 100)))
    assert "--crs" in refused("plan", village, "--population", path, around())
    assert count(path, "--crs", "EPSG:32632")["people"] == 30


@pytest.mark.parametrize(
    "encoding, change",
    [
        ("utf-8-sig", str),
        ("utf-16", lambda text: text.replace(",", "\t")),
        ("utf-16-be", lambda text: "\ufeff" + text),
        ("cp1252", lambda text: text.replace("\n", "\r\n")),
        ("utf-8", lambda text: text.replace(",", ";").replace(".", ",").replace("1200", "1.200")),
        ("utf-8", lambda text: text.replace("1200", '"1,200"').upper()),
        ("utf-8", lambda text: "Census, 2020\n\n" + text.replace("\n", "\n,,,\n\n")),
    ],
    ids=["mark", "tabs", "big-endian", "windows", "decimal commas", "thousands", "title and empty rows"],
)
def test_a_csv_as_people_save_it(tmp_path, count, encoding, change):
    text = "name,lon,lat,population\nSão João,{},{},1200\nÉcole,{},{},34.5\n".format(
        *degrees(0, 9), *degrees(600, 9)
    )
    path = tmp_path / "people.csv"
    path.write_bytes(change(text).encode(encoding))
    assert count(path)["people"] == 1234.5


def test_a_raster_counts_neither_nodata_nor_negative_cells(tmp_path, count):
    rows = [[10, 65535, 20], [-5, float("nan"), 0.5]]
    output = count(write_raster(tmp_path / "people.tif", rows, 0, 100, 100, nodata=65535))
    assert (output["people"], output["evacuees"]) == approx((30.5, 30.5))
    assert output.numbers("negative_cells") == [1, 0]


def test_large_cells_count_by_their_share_in_the_zone(tmp_path, layer, plan, village):
    raster = write_raster(tmp_path / "people.tif", [[1000, 500, 9000]], -500, 500, 1000)
    output = plan(village, "--population", raster, "--zone", layer([(box(-100, -500, 900, 500), {})]))
    assert output["people"] == approx(600 + 200, rel=1e-4)


def test_a_raster_with_several_bands_takes_one(tmp_path, village, count, refused):
    raster = write_raster(tmp_path / "people.tif", [[10]], 0, 100, 100, bands=2)
    assert "--population-field: 1, 2" in refused("plan", village, "--population", raster, around())
    assert count(raster, "--population-field", 2)["people"] == 20


def test_undeclared_nodata_is_refused(tmp_path, village, refused):
    raster = write_raster(tmp_path / "people.tif", [[10, 65535]], 0, 100, 100)
    message = refused("plan", village, "--population", raster, around())
    assert "people.tif" in message and "65535" in message


def test_a_raster_across_the_antimeridian(tmp_path, layer, plan):
    roads = layer([("LINESTRING (179.99 0, 179 0)", {})], crs="EPSG:4326")
    row = [1_000_000] + [0] * 358 + [3_000_000]
    raster = write_raster(tmp_path / "world.tif", [row], -180, 0.5, 1, crs="EPSG:4326", origin=(0, 0))
    output = plan(roads, "--population", raster, "--around=180,0,5")
    assert output["people"] == approx(2_000_000 * 78.54 / (111.32 * 110.57), rel=1e-3)


@pytest.mark.parametrize("field, people", [("pop", 40), ("POP", 70)])
def test_a_named_field_is_the_one_with_that_letter_case(count, tmp_path, field, people):
    census = tmp_path / "census.geojson"
    place = {"type": "Point", "coordinates": degrees(200, 100)}
    feature = {"type": "Feature", "geometry": place, "properties": {"pop": 40, "POP": 70}}
    census.write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    assert count(census, "--population-field", field)["evacuees"] == approx(people)
