"""Bollards, gates and fords in OpenStreetMap extracts."""

import subprocess

import pytest
from pytest import approx
from tiny_files import around, write_osm

STREET = {"highway": "residential"}
BOLLARD = {"barrier": "bollard"}
MAIN = ([(-2000, 0), (0, 0), (600, 0), (2000, 0)], STREET)
LOOP = [(0, 0), (0, 100), (0, 300), (600, 300), (600, 0)]
DEAD_END = ([(0, 0), (0, 100), (0, 900)], STREET)


@pytest.fixture
def barred(tmp_path):
    return lambda ways, tags, at=(0, 100): write_osm(tmp_path / "map.osm", ways, node_tags={at: tags})


def metres(output):
    return sum(row["length_m"] for row in output.rows("roads"))


@pytest.mark.parametrize(
    "tags, stops",
    [
        (BOLLARD, True),
        ({"barrier": "jersey_barrier", "bicycle": "yes"}, True),
        ({"barrier": "gate", "access": "private"}, True),
        ({"barrier": "lift_gate", "access": "yes", "motor_vehicle": "no"}, True),
        ({"barrier": "gate", "locked": "yes"}, True),
        ({"barrier": "bollard", "access": "no", "motorcar": "yes"}, False),
        ({"barrier": "sump_buster"}, True),
        ({"barrier": "yes"}, True),
        ({"barrier": "entrance", "vehicle": "agricultural;delivery"}, True),
        ({"barrier": "gate", "opening_hours": "06:00-20:00"}, True),
        ({"barrier": "height_restrictor", "maxheight": "1.7"}, True),
        ({"barrier": "height_restrictor", "maxheight": "2.1"}, False),
        ({"maxwidth": "1.5"}, True),
        ({"ford": "yes"}, True),
        ({"highway": "ford"}, True),
        ({"motor_vehicle": "no"}, True),
        ({"access": "private"}, True),
        ({"highway": "crossing", "access": "no"}, False),
        ({"barrier": "kerb"}, False),
        ({"barrier": "gate"}, False),
        ({"barrier": "toll_booth"}, False),
        ({"barrier": "cattle_grid"}, False),
    ],
)
def test_a_street_is_cut_on_the_shorter_side_of_what_stops_cars(barred, convert, tags, stops):
    output = convert(barred([MAIN, (LOOP, STREET)], tags))
    assert metres(output) == approx(5100 if stops else 5200, rel=1e-3)
    assert len(output.problems("barrier")) == stops and "barrier" not in output.warning_codes
    assert len(output.rows("roads")) == 4 - stops


def test_a_barrier_where_two_ways_meet_cuts_the_street(barred, convert):
    output = convert(barred([MAIN, (LOOP[:2], STREET), (LOOP[1:], STREET)], BOLLARD))
    assert metres(output) == approx(5100, rel=1e-3)


def test_a_barrier_on_a_junction_closes_the_side_road_and_draws_a_warning(barred, convert):
    output = convert(barred([MAIN, (LOOP, STREET)], BOLLARD, at=(0, 0)))
    assert set(output.lanes()) == {"1"} and "barrier" in output.warning_codes


def test_the_nodes_of_a_pbf_are_read_alike(barred, convert, tmp_path):
    for number, tags in enumerate([{"ford": "yes"}, {"motorcar": "no"}, {"maxheight": "1.5"}]):
        packed = tmp_path / f"{number}.pbf"
        subprocess.run(["osmium", "cat", barred([MAIN, (LOOP, STREET)], tags), "-o", packed], check=True)
        assert metres(convert(packed)) == approx(5100, rel=1e-3)


def test_the_only_way_out_stays_open_and_is_marked(barred, convert):
    output = convert(barred([MAIN, DEAD_END], BOLLARD))
    assert metres(output) == approx(4900, rel=1e-3)
    assert len(output.problems("barrier")) == 1 and output.warning_codes == {"barrier"}


@pytest.mark.parametrize("tags, length", [(BOLLARD, 6300), ({"barrier": "gate", "access": "private"}, 4900)])
def test_a_long_service_road_is_preferred_to_a_bollard_but_not_to_a_gate(barred, convert, tags, length):
    service = ([(0, 900), (600, 900), (600, 0)], {"highway": "service"})
    assert metres(convert(barred([MAIN, DEAD_END, service], tags))) == approx(length, rel=1e-3)


def test_no_route_leaves_a_zone_through_a_bollard(barred, plan):
    street = ([(-3000, 0), (0, 0), (0, 100), (0, 3000)], STREET)
    options = ["--people", 10000, around(km=0.7)]
    free, cut = (plan(barred([street], tags), *options)["baseline_min"] for tags in ({}, BOLLARD))
    assert cut > 1.5 * free
