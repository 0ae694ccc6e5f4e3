"""What officers are told of a plan that is set by hand: barriers, diversions and posts, by name."""

import re

import pytest
from tiny_files import box, edit, road, write_osm


def sheet(output, where="1"):
    return {row["place"]: (row["kind"], row["diversion"]) for row in output.rows("barriers", where)}


@pytest.fixture
def zone(layer):
    return layer([(box(-500, -1000, 2000, 1000), {})])


@pytest.fixture
def reverse(plan, job, zone):
    def evaluate(roads, statement, *options):
        unchanged = plan(roads, "--zone", zone, "--people", 900, *options)
        assert unchanged.rows("barriers") == []
        edit(unchanged.path, statement)
        return job("evaluate", unchanged.path)

    return evaluate


@pytest.fixture
def streets(layer):
    """High Street runs east, across Mill Lane and past North Road, which is a second way out."""
    return layer([
        road((0, 0), (500, 0), name="High Street", highway="primary", part="west"),
        road((500, 0), (1000, 0), name="High Street", highway="primary", part="west", tunnel="yes"),
        road((1000, 0), (3000, 0), name="High Street", highway="primary"),
        road((500, 300), (500, 0), name="Mill Lane", part="north"),
        road((500, 0), (500, -300), name="Mill Lane"),
        road((1000, 0), (1000, 400), (3000, 400), name="North Road")])


WEST = "update roads set direction = 'ab' where part = 'west'"


def test_every_approach_is_named_with_its_diversion(reverse, streets):
    result = reverse(streets, WEST)
    assert sheet(result) == {
        "High Street from the east, at North Road": ("oncoming", "Turn right into North Road"),
        "North Road from the north, at High Street": ("side", "Turn left into High Street"),
        "Mill Lane from the north, at High Street": (
            "side", "Turn left into High Street, with the reversed traffic"),
        "Mill Lane from the south, at High Street": (
            "side", "Turn right into High Street, with the reversed traffic")}
    assert set(result.places("barriers", "kind")) == {(1012, 0), (1000, 12), (500, 12), (500, -12)}
    roads = {row["road_id"]: row for row in result.rows("roads")}
    for row in result.rows("barriers"):
        approach = roads[abs(row["from_road"])]
        assert approach["to_node" if row["from_road"] > 0 else "from_node"] == row["node_id"]
        assert roads[-row["closes"]]["corridor"] == row["corridor"] == 1
    assert (result["corridor_ends"], result["barriers"]) == (2, 4)
    assert [(row["ends"], row["forks"], row["barriers"]) for row in result.rows("corridors")] == [(2, 0, 4)]


def test_a_fork_has_a_post_however_few_officers_there_are(reverse, streets):
    result = reverse(streets, WEST + " or part = 'north'", "--max-officers", 2)
    reasons = {place: text.split(",")[0] for place, text in result.places("control_points", "reason").items()}
    assert reasons == {(0, 0): "corridor starts", (500, 300): "corridor starts", (500, 0): "corridor forks",
                       (1000, 0): "corridor ends"}
    assert [(row["ends"], row["forks"]) for row in result.rows("corridors")] == [(3, 1)]
    assert result.numbers("too_few_officers") == [4, 2]
    assert "too_few_officers" not in reverse(streets, WEST, "--max-officers", 2).warning_codes


def test_only_a_reversed_tunnel_draws_a_warning(reverse, job, streets):
    result = reverse(streets, WEST)
    assert "High Street" in result.remark("reversed_tunnel") and result.numbers("reversed_tunnel") == [500]
    assert result.places("problems", "kind")[750, 0] == "reversed_tunnel"
    edit(result.path, "update roads set direction = 'unchanged' where in_tunnel")
    again = job("evaluate", result.path)
    assert "reversed_tunnel" not in again.warning_codes and again.problems("reversed_tunnel") == []


def test_a_motorway_is_closed_at_its_last_ramp_and_named_by_its_number(run, reverse, tmp_path):
    motorway = {"highway": "motorway", "ref": "M 8", "lanes": "2"}
    ramp = {"highway": "motorway_link", "oneway": "yes"}
    roads = write_osm(tmp_path / "roads.osm", [
        ([(900, 30), (0, 30)], motorway),
        ([(3000, 30), (1500, 30), (900, 30)], motorway),
        ([(1500, 30), (1200, 150)], ramp),
        ([(1200, 150), (900, 30)], ramp),
        ([(1200, -1500), (1200, 150), (1200, 600), (0, 600), (0, 30)],
         {"highway": "residential", "name": "Dogwood Road", "layer": "1"})])
    result = reverse(roads, "update roads set direction = 'ba' where source_id in ('1', '4')")
    assert sheet(result, "in_advance and kind = 'oncoming'") == {
        "M 8 from the east, at the ramp to Dogwood Road": ("oncoming", "Leave by the ramp to Dogwood Road")}
    assert sheet(result, "not in_advance and place like 'M 8%'") == {
        "M 8 from the east, at the ramp from Dogwood Road": (
            "oncoming", "Closed further back: M 8 from the east, at the ramp to Dogwood Road")}
    words = [row["place"] + row["streams"] for row in result.rows("control_points")] + list(sheet(result))
    assert not re.search(r"(road|node) \d", " ".join(words) + result["text"])
    text = text_of_report(run, result.path, tmp_path)
    number = re.search(r"(B\d) M 8 from the east, at the ramp to Dogwood Road Leave by", text)[1]
    assert re.search(r"Close the roads that lead only to it B1 .* Stop oncoming traffic B", text)
    assert f"M 8 from the east, at the ramp from Dogwood Road Closed further back: {number}" in text


def text_of_report(run, path, tmp_path):
    run("report", path, "-o", tmp_path / "report.html", "--overwrite")
    return " ".join(re.sub(r"<[^>]*>", " ", (tmp_path / "report.html").read_text(encoding="utf-8")).split())


def test_the_report_lists_oncoming_barriers_first_and_then_the_posts(run, reverse, streets, tmp_path):
    text = text_of_report(run, reverse(streets, WEST, "--setup-min", 20, "--drive-on", "left").path, tmp_path)
    assert "Stop oncoming traffic: B1. Stop the turns into it from the side: B2 to B4." in text
    assert ("Diversion Stop oncoming traffic B1 High Street from the east, at North Road Turn right into "
            "North Road Stop the turns into it from the side B2") in text
    assert re.search(r"P\d High Street and North Road corridor ends", text)
    assert "20 min" in text and "Side on which traffic drives left" in text


def test_a_list_that_has_lost_a_barrier_is_not_reported(refused, reverse, streets):
    path = reverse(streets, WEST).path
    edit(path, "delete from barriers where kind = 'oncoming'")
    assert "layer barriers" in refused("report", path)
