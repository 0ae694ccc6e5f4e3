"""What residents are told: the name of their district, its route, and whether the danger comes first."""

import html
import re

import pytest
from tiny_files import box, write_osm

HOSTILE = "<script>alert(\"x\")</script> & 'Söhne'"


def street(name, *points, **tags):
    return list(points), {"highway": "residential", "name": name, **tags}


def place(kind, name):
    return {"place": kind, "name": name}


HOMES = [street("Mill Lane", (0, 0), (200, 0), (400, 0)), street("Quay Street", (200, -200), (200, 0))]
WAY_OUT = [street("Coast Road", (400, 0), (2000, 0), (6000, 0), highway="primary")]


@pytest.fixture
def planned(plan, layer, tmp_path):
    """400 vehicles, all at the ends of Mill Lane and Quay Street."""

    def plan_ways(ways, *options, places={}):
        # A footpath gives each place a node.
        paths = [([at, (at[0], at[1] + 1)], {"highway": "footway"}) for at in places]
        roads = write_osm(tmp_path / "roads.osm", ways + paths, node_tags=places)
        people = layer([(box(-50, -250, 250, 50), {"population": 400})])
        zone = layer([(box(-1000, -1000, 4000, 3000), {})])
        return plan(roads, "--zone", zone, "--population", people, *options)

    return plan_ways


@pytest.fixture
def report(run, tmp_path):
    def write(output):
        run("report", output.path, "-o", tmp_path / "report.html", "--overwrite")
        return (tmp_path / "report.html").read_text(encoding="utf-8")

    return write


def only_district(output):
    (district,) = output.rows("districts")
    return district


@pytest.mark.parametrize("places, name", [
    ({(100, 300): place("hamlet", "Nearby")}, "Nearby"),
    ({(2000, 100): place("hamlet", "Far Off")}, "Around Mill Lane and Quay Street"),
    ({(2000, 100): place("hamlet", "Far Off"), (0, 2500): place("town", "Port Ann")}, "Port Ann"),
    ({(100, 300): place("suburb", "Nearby"), (100, 100): place("city", "Port Ann")}, "Nearby")])
def test_a_district_is_named_by_where_its_people_live(planned, places, name):
    assert only_district(planned(HOMES + WAY_OUT, places=places))["name"] == name


def test_a_neighbourhood_across_the_water_lends_no_name(planned):
    lake = [(-900, 150), (900, 150), (900, 350), (-900, 350), (-900, 150)], {"natural": "water"}
    output = planned(HOMES + WAY_OUT + [lake], places={(100, 400): place("suburb", "Far Shore")})
    assert only_district(output)["name"] == "Around Mill Lane and Quay Street"


def test_a_route_names_every_turn_and_no_bridge(planned):
    ways = [
        street("Link Street", (400, 0), (400, 200), highway="secondary_link", oneway="no"),
        ([(400, 200), (1000, 200)], {"highway": "primary", "ref": "A 1;E 5"}),
        street("Tern Bridge", (1000, 200), (1100, 200), highway="primary"),
        ([(1100, 200), (6000, 200)], {"highway": "primary", "ref": "A 1;E 5"})]
    route = only_district(planned(HOMES + ways))["route"]
    assert "Mill Lane east, then Link Street north, then A 1 / E 5 east, to the exit" in route


def test_a_heading_is_the_one_in_which_a_winding_road_sets_off(planned):
    winding = street("Coast Road", (400, 0), (400, 700), (900, 700), (900, 0), (6000, 0), highway="primary")
    assert "then Coast Road north, to" in only_district(planned(HOMES + [winding]))["route"]


def test_a_district_far_from_its_exit_gets_a_map_of_its_own(planned, report):
    notice = report(planned(HOMES + WAY_OUT)).split('<section class="notice"')[1]
    assert re.findall(r'aria-label="(.*?)"', notice) == ["Map of the district", "Map of the ways out"]
    assert re.search(r'<text class="street taken[^>]*>Coast Road<', notice)


@pytest.mark.parametrize("minute, warned", [(1, True), (600, False)])
def test_a_notice_says_if_the_danger_comes_first(planned, report, layer, minute, warned):
    hazard = layer([(box(-500, -500, 500, 500), {"arrival_min": minute})])
    page = report(planned(HOMES + WAY_OUT, "--hazard", hazard))
    assert ("the danger reaches some from your district" in page) == warned


def test_names_of_streets_and_places_stay_text(planned, report):
    ways = [(points, tags | {"name": HOSTILE + tags["name"]}) for points, tags in HOMES + WAY_OUT]
    page = report(planned(ways, places={(100, 300): place("village", HOSTILE)}))
    assert "<script" not in page
    words = html.unescape(page)
    assert f"<h1>Evacuation plan for {HOSTILE}</h1>" in words and f"<h2>{HOSTILE}</h2>" in words
    assert f">{HOSTILE}</text>" in words and f"{HOSTILE}Coast Road east" in words
