"""The agency's own evacuation zones, and keyholes."""

import csv
import math

import pytest
from osgeo import ogr
from pytest import approx
from tiny_files import around, box, point, road

AT_ONCE = ("--departures", "at-once", "--setup-min", 0)
WEST, EAST = box(-1000, -500, 0, 500), box(0, -500, 1000, 500)


@pytest.fixture
def valley(layer):
    """600 people live on a street to the west, and 300 on one to the east. Each carries 600 an hour."""
    stops = (-9000, -800, -700, 700, 800, 9000)
    roads = layer([road((a, 0), (b, 0), name="West Road" if a < 0 else "East Road")
                   for a, b in zip(stops, stops[1:]) if a != -700])
    people = layer([(point(-750, 0), {"pop": 600}), (point(750, 0), {"pop": 300})])
    return roads, "--population", people, *AT_ONCE


def districts(output):
    return [(row["name"], round(row["vehicles"]), row["min_100"]) for row in output.rows("districts")]


def areas(output):
    file = ogr.Open(str(output.path))
    return [feature.geometry().GetArea() / 1e6 for feature in file.GetLayer("districts")]


def test_the_zones_features_are_the_districts_and_stay_so(plan, job, run, layer, valley, tmp_path):
    zone = layer([(EAST, {"Zone_ID": "Z-10"}), (WEST, {"Zone_ID": "Z-9"})])
    first = plan(*valley, "--zone", zone)
    for output in (first, job("evaluate", first.path), plan(first.path)):
        assert districts(output) == [("Z-9", 600, approx(60, abs=1.5)), ("Z-10", 300, approx(30, abs=1.5))]
        assert areas(output) == approx([1, 1], rel=0.01)
    assert ["West Road" in row["route"] for row in first.rows("districts")] == [True, False]
    run("report", first.path, "-o", tmp_path / "report.html")
    assert "<h2>Z-10</h2>" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_hairline_between_two_zones_is_no_edge(plan, layer, village):
    zone = layer([(WEST, {"name": "West"}), (box(0.3, -500, 1000, 500), {"name": "East"})])
    file = ogr.Open(str(plan(village, "--people", 100, "--zone", zone).path))
    edge, = file.GetLayer("zone")
    assert edge.geometry().Length() == approx(6000, rel=0.002)


def test_features_of_one_name_are_one_district_and_a_named_field_comes_first(plan, layer, valley):
    zones = layer([(WEST, {"name": "a", "beat": "Valley"}), (EAST, {"name": "b", "beat": "Valley"})])
    output = plan(*valley, around(), "--districts", zones, "--districts-field", "BEAT")
    assert districts(output) == [("Valley", 900, approx(60, abs=1.5))]
    assert areas(output) == approx([2], rel=0.01)


def test_the_smaller_of_two_overlapping_zones_holds(plan, layer, valley):
    zone = layer([(box(-1000, -500, 1000, 500), {"name": "Outer"}), (EAST, {"name": "Inner"})])
    output = plan(*valley, "--zone", zone)
    assert [row[:2] for row in districts(output)] == [("Inner", 300), ("Outer", 600)]
    assert areas(output) == approx([1, 1], rel=0.01)


def test_homes_in_no_district_are_kept_and_counted(plan, layer, valley):
    output = plan(*valley, around(), "--districts", layer([(WEST, {"code": 1})]))
    assert [row[:2] for row in districts(output)] == [("Unnamed zone 1", 600), ("Other homes", 300)]
    assert 300 in output.numbers("outside_districts")


def test_districts_elsewhere_or_without_the_named_field_are_refused(refused, layer, valley):
    far = layer([(box(5000, 5000, 6000, 6000), {"name": "Far"})])
    assert str(far) in refused("plan", *valley, around(), "--districts", far)
    assert "name" in refused("plan", *valley, around(), "--districts", far, "--districts-field", "beat")


def test_a_zone_of_parcels_gets_our_own_districts(plan, layer, valley):
    parcels = layer([(box(x, -50, x + 8, 50), {"lot": x}) for x in range(-1000, 1000, 8)])
    output = plan(*valley, "--zone", parcels)
    assert len(output.rows("districts")) == 2 and "districts_drawn" in output.note_codes


@pytest.mark.parametrize("bearing, vehicles", [(90, 300), (60, 300), (300, 600), (0, 0), (125, 0)])
def test_a_keyhole_takes_those_within_a_wedge(job, layer, bearing, vehicles):
    middle = layer([road((0, 0), (0, 100), (0, 9000)), road((-9000, 50), (-750, 50), (-50, 50)),
                    road((50, 50), (750, 50), (9000, 50))])
    people = layer([(point(x, 50), {"pop": count}) for x, count in ((-750, 600), (0, 10), (750, 300))])
    output = job("plan", middle, "--population", people, around(0, 50, 0.2), "--sector", f"{bearing},1",
                 "--no-simulation")
    assert output["people"] == approx(10 + vehicles)
    file = ogr.Open(str(output.path))
    edge, = file.GetLayer("zone")
    outline = ogr.BuildPolygonFromEdges(edge.geometry())
    assert outline.GetArea() / 1e6 == approx(math.pi * (0.04 + 0.96 * 67.5 / 360), rel=0.005)


@pytest.mark.parametrize("sector", ["90", "400,2", "90,0.5", "east,2"])
def test_a_wedge_that_makes_no_sense_is_refused(refused, valley, sector):
    assert "--sector" in refused("plan", *valley, around(), "--sector", sector)


def test_a_study_turns_the_keyhole(run, layer, tmp_path):
    roads = layer([road((-9000, 0), (-750, 0), (0, 0), (750, 0), (9000, 0))])
    people = layer([(point(-750, 0), {"pop": 600}), (point(750, 0), {"pop": 300})])
    study = tmp_path / "study.toml"
    study.write_text(f"format = 1\nroads = '{roads.name}'\npopulation = '{people.name}'\n"
                     f"around = [{around(km=0.2)[9:]}]\n[[scenario]]\nname = 'east'\nsector = [90, 1]\n"
                     "[[scenario]]\nname = 'west'\nsector = [270, 1]\n")
    run("study", study, "-o", tmp_path / "out")
    with open(tmp_path / "out" / "study.csv", encoding="utf-8-sig") as file:
        assert [float(row["people"]) for row in csv.DictReader(file)] == approx([300, 600])
