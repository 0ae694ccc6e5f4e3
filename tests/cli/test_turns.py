"""Turn restrictions, the bans that are inferred, crossovers on the map, and the side that traffic keeps."""

import csv
import json
import math
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest
from tiny_files import around, box, degrees, edit, osm_tags, point, road, write_gmns, write_osm

STREET = {"highway": "residential"}
ONE_WAY = {**STREET, "oneway": "yes"}
MOTORWAY = {"highway": "motorway"}
RAMP = {"highway": "motorway_link"}

# Ways 1 to 4 run out from node 1 to the west, north, east and south.
CROSS = [([(0, 0), end], STREET) for end in ((-500, 0), (0, 500), (500, 0), (0, -500))]


def with_relations(path, ways, *relations, **options):
    """A relation is (members such as "w1 from, n1 via, w2 to", tags). Their ids count from 1."""
    text = ""
    for number, (members, tags) in enumerate(relations, 1):
        text += f'<relation id="{number}">'
        for name, role in (member.split() for member in members.split(",")):
            text += f'<member type="{"way" if name[0] == "w" else "node"}" ref="{name[1:]}" role="{role}"/>'
        text += osm_tags({"type": "restriction", **tags}) + "</relation>\n"
    path.write_text(write_osm(path, ways, **options).read_text().replace("</osm>", text + "</osm>"))
    return path


@pytest.fixture
def osm(tmp_path):
    return lambda *arguments, **options: with_relations(tmp_path / "roads.osm", *arguments, **options)


def bans(output, where="reason not like 'inferred%'"):
    """As pairs of source ids, with a minus against the way that the road is drawn."""
    ids = {row["road_id"]: row["source_id"] for row in output.rows("roads")}
    return {
        tuple("-" * (row[end] < 0) + ids[abs(row[end])] for end in ("from_road", "to_road"))
        for row in output.rows("banned_turns", where)
    }


def hairpins(output):
    return bans(output, "reason = 'inferred: hairpin'")


LEFT = {("-1", "2")}


@pytest.mark.parametrize("tags, expected", [
    ({"restriction": "no_left_turn"}, LEFT),
    ({"restriction": "only_left_turn"}, {("-1", "1"), ("-1", "3"), ("-1", "4")}),
    ({"restriction": "no_left_turn", "except": "psv; bicycle"}, LEFT),
    ({"restriction": "no_left_turn", "except": "psv; motorcar"}, set()),
    ({"restriction:motorcar": "no_left_turn"}, LEFT),
    ({"restriction:motorcar": "none", "restriction": "no_left_turn"}, set()),
    ({"restriction:hgv": "no_left_turn"}, set()),
    ({"type": "restriction:hgv", "restriction": "no_left_turn"}, set()),
    ({"type": "restriction:motor_vehicle", "restriction": "no_left_turn"}, LEFT),
    ({"restriction": "no_left_turn_on_red"}, set()),
    ({"restriction:conditional": "no_left_turn @ (weight > 7.5)"}, set()),
    ({"restriction": "no_left_turn", "restriction:conditional": "none @ (Sa; Su)"}, LEFT),
    ({"type": "route"}, set()),
])
def test_a_restriction_binds_cars_as_its_tags_say(convert, osm, tags, expected):
    output = convert(osm(CROSS, ("w1 from, n1 via, w2 to", tags)))
    assert bans(output) == expected
    assert not output.warnings


def test_a_restriction_at_some_times_holds_throughout_and_pbf_reads_alike(convert, osm, tmp_path):
    tags = {"restriction:conditional": "none @ (Su); no_left_turn @ (Mo-Fr 07:00-09:00; Sa)"}
    subprocess.run(["osmium", "cat", osm(CROSS, ("w1 from, n1 via, w2 to", tags)), "-o", tmp_path / "a.pbf"],
                   check=True)
    output = convert(tmp_path / "a.pbf")
    assert bans(output) == LEFT
    assert output.numbers("timed_restrictions") == [1, 1]


def test_no_entry_and_no_exit_have_several_ways(convert, osm):
    output = convert(osm(CROSS, ("w1 from, w3 from, n1 via, w2 to", {"restriction": "no_entry"}),
                         ("w4 from, n1 via, w1 to, w3 to", {"restriction": "no_exit"})))
    assert bans(output) == {("-1", "2"), ("-3", "2"), ("-4", "1"), ("-4", "3")}


def test_only_leaves_a_reversed_road_open(convert, osm):
    ways = [*CROSS[:3], ([(0, -500), (0, 0)], {"highway": "primary", "oneway": "yes"})]
    output = convert(osm(ways, ("w1 from, n1 via, w3 to", {"restriction": "only_straight_on"})))
    assert bans(output) == {("-1", "1"), ("-1", "2")}


def test_a_restriction_holds_on_a_way_that_is_drawn_twice(convert, osm):
    ways = [*CROSS, (CROSS[1][0], {"highway": "primary"})]
    output = convert(osm(ways, ("w1 from, n1 via, w2 to", {"restriction": "no_left_turn"})))
    assert bans(output) == {("-1", "5")}


def test_broken_restrictions_are_marked_and_ban_nothing(convert, osm):
    output = convert(osm(CROSS, ("w1 from, w2 to", {"restriction": "no_left_turn"}),
                         ("w1 from, n4 via, w2 to", {"restriction": "no_left_turn"}),
                         ("w1 from, n1 via, w99 to", {"restriction": "only_left_turn"}),
                         ("w1 from, n1 via, w2 to", {"restriction": "perhaps"}),
                         ("w98 from, n97 via, w99 to", {"restriction": "no_left_turn"})))
    assert bans(output) == set()
    assert len(output.problems("unreadable")) == 4
    assert output.warning_codes == {"unreadable"}


# Way 1 runs east, way 2 north across a median, and way 3 back west. Ways 4 and 5 carry on beyond them.
U_TURN = [([(-500, 0), (0, 0)], ONE_WAY), ([(0, 0), (0, 20)], ONE_WAY), ([(0, 20), (-500, 20)], ONE_WAY),
          ([(0, 0), (500, 0)], ONE_WAY), ([(500, 20), (0, 20)], ONE_WAY)]
NO_U_TURN = ("w1 from, w2 via, w3 to", {"restriction": "no_u_turn"})
NORTH = ([(0, 20), (0, 500)], STREET)
SOUTH = ([(0, -500), (0, 0)], STREET)


@pytest.mark.parametrize("side, expected", [(NORTH, ("2", "3")), (SOUTH, ("1", "2"))])
def test_a_restriction_by_way_of_a_way_bans_the_turn_that_nobody_else_makes(convert, osm, side, expected):
    output = convert(osm([*U_TURN, side], NO_U_TURN))
    assert bans(output) == {expected}
    assert "twin_roads" not in output.note_codes


def reachable(output, way):
    """The ways that can be reached from this one, as it is drawn, without turning round."""
    roads = output.rows("roads")
    legs = {sign * row["road_id"]: (row[start], row[end], row["source_id"]) for row in roads
            for sign, start, end, lanes in ((1, "from_node", "to_node", "lanes_ab"),
                                            (-1, "to_node", "from_node", "lanes_ba")) if row[lanes] > 0}
    banned = {(row["from_road"], row["to_road"]) for row in output.rows("banned_turns")}
    seen = [leg for leg in legs if leg > 0 and legs[leg][2] == way]
    for leg in seen:
        seen += [out for out in legs if legs[out][0] == legs[leg][1] and out != -leg
                 and (leg, out) not in banned and out not in seen]
    return {legs[leg][2] for leg in seen} - {way}


@pytest.mark.parametrize("median", [ONE_WAY, STREET])
def test_or_else_its_traffic_gets_a_twin_road_and_a_median_keeps_its_lanes(convert, osm, median):
    output = convert(osm([U_TURN[0], (U_TURN[1][0], median), *U_TURN[2:], NORTH, SOUTH], NO_U_TURN))
    assert reachable(output, "1") == {"2", "4", "6", "7"} and reachable(output, "7") == {"2", "3", "4", "6"}
    assert [row["lanes_ab"] for row in output.rows("roads", "source_id = '2'")] == [1, 1]
    assert output.numbers("twin_roads") == [1, 1]


# Ways 1 and 2 join, run on as ways 3 and 4, and part as ways 5, 6 and 7.
WIDE = {"highway": "primary", "oneway": "yes", "lanes": "2"}
NARROW = WIDE | {"lanes": "1"}
WEAVE = [([(-600, 200), (-300, 100), (0, 0)], WIDE), ([(-600, -200), (-300, -100), (0, 0)], WIDE),
         ([(0, 0), (100, 0)], NARROW), ([(100, 0), (200, 0)], NARROW),
         *(([(200, 0), (9000, y)], WIDE) for y in (3000, 0, -3000))]


def weave(first, last, rule="no_left_turn"):
    return f"w{first} from, w3 via, w4 via, w{last} to", {"restriction": rule}


@pytest.mark.parametrize("relations, from_1, from_2", [
    ([weave(1, 7)], "56", "567"),
    ([weave(1, 7), weave(2, 5)], "56", "67"),
    ([weave(1, 5, "only_left_turn"), weave(2, 6)], "5", "57"),
    ([weave(1, 7), ("w4 from, n7 via, w6 to", {"restriction": "no_straight_on"})], "5", "57")])
def test_restrictions_over_one_road_bind_only_their_own_traffic(convert, osm, relations, from_1, from_2):
    output = convert(osm(WEAVE, *relations))
    assert (reachable(output, "1"), reachable(output, "2")) == (set("34" + from_1), set("34" + from_2))
    assert sum(row["lanes_ab"] for row in output.rows("roads", "source_id = '3'")) == pytest.approx(1)


@pytest.mark.parametrize("north, south", [(3000, 3000), (6000, 0), (0, 6000), (1000, 5000)])
def test_twins_share_their_road_as_their_traffic_needs(plan, job, convert, osm, layer, north, south):
    people = layer([(point(-600, y), {"population": count}) for y, count in ((200, north), (-200, south))])
    zone = layer([(box(-700, -300, -500, 300), {})])
    roads = convert(osm(WEAVE, weave(1, 7), weave(2, 5))).path
    output = plan(roads, "--population", people, "--zone", zone, "--departures", "at-once")
    assert output["stranded"] == 0
    for each in (output, job("evaluate", output.path), plan(output.path)):
        for minutes in (each["baseline_min"], each["simulated"]["baseline"]["own"]["min_100"]):
            assert 240 <= minutes <= 248


def test_closing_a_road_closes_its_twin(convert, osm):
    output = convert(osm(WEAVE, weave(1, 7)))
    first = output.rows("roads", "source_id = '3'")[0]["road_id"]
    edit(output.path, f"update roads set closed = 1 where road_id = {first}")
    assert [row["closed"] for row in convert(output.path).rows("roads", "source_id = '3'")] == [1, 1]


def test_a_restriction_cannot_be_dodged_by_turning_round(convert, osm):
    ways = [*CROSS[:2], ([(0, 0), (50, 0)], STREET), ([(50, -200), (50, 0), (50, 200)], STREET), CROSS[3]]
    output = convert(osm(ways, ("w1 from, n1 via, w2 to", {"restriction": "no_left_turn"})))
    assert bans(output, "reason like 'inferred%'") == {("3", "-3")}


def test_bans_follow_their_roads_when_a_zone_cuts_and_drops_them(plan, osm):
    ways = [([(5000, 5000), (5100, 5000)], STREET), ([(-3000, 0), (0, 0)], STREET),
            ([(0, 0), (0, 3000)], STREET), ([(0, 0), (3000, 0)], STREET)]
    roads = osm(ways, ("w2 from, n4 via, w3 to", {"restriction": "no_left_turn"}))
    output = plan(roads, around(), "--people", 50)
    assert bans(output) == {("2", "3")}
    roads = {row["road_id"]: row for row in output.rows("roads")}
    (ban,) = output.rows("banned_turns", "reason not like 'inferred%'")
    assert roads[ban["from_road"]]["to_node"] == ban["node_id"] == roads[ban["to_road"]]["from_node"]


# Eastbound ways 1 to 3, westbound way 4, an off-ramp 5 drawn with a kink, an on-ramp 6 and a street 7.
INTERCHANGE = [
    ([(-2000, 0), (-300, 0)], MOTORWAY), ([(-300, 0), (300, 0)], MOTORWAY),
    ([(300, 0), (1000, 0), (2000, 0)], MOTORWAY), ([(2000, 30), (1000, 30), (-2000, 30)], MOTORWAY),
    ([(-300, 0), (-301, -4), (-200, -20), (0, -100)], RAMP),
    ([(0, -100), (300, 0)], RAMP), ([(0, -100), (0, -900)], {"highway": "primary"})]


def test_hairpins_at_gores_are_banned_whichever_road_is_reversed(convert, osm):
    output = convert(osm(INTERCHANGE))
    assert hairpins(output) == {("-2", "5"), ("-5", "2"), ("2", "-6"), ("6", "-2")}
    turning_round = {pair[0] for pair in bans(output, "reason like 'inferred: turning round on%'")}
    assert turning_round == {sign + way for way in "123456" for sign in ("", "-")}


def test_a_divided_road_has_no_hairpin_where_it_joins_and_keeps_its_side_turns(convert, layer):
    main = {"highway": "primary", "oneway": "yes"}
    output = convert(layer([
        road((-500, 0), (0, 0), highway="primary"), road((0, 0), (30, -8), (500, -8), **main),
        road((500, 8), (30, 8), (0, 0), **main), road((500, -8), (900, -8), **main),
        road((900, 8), (500, 8), **main), road((500, -8), (500, 8)), road((500, -8), (500, -300)),
        road((2000, 0), (2500, 0), **main), road((2500, 0), (2000, 400), **main)]))
    assert hairpins(output) == {("3", "2"), ("-2", "-3")}


def test_a_tight_bend_in_a_ramp_is_no_hairpin(convert, osm):
    ways = [([(-100, 0), (0, 0)], RAMP), ([(0, 0), (5, 8), (-100, 16)], RAMP)]
    assert hairpins(convert(osm(ways))) == set()


def test_a_saved_network_keeps_the_bans_that_it_has(convert, osm):
    first = convert(osm(INTERCHANGE))
    every, deleted = bans(first, "1"), hairpins(first)
    edit(first.path, "delete from banned_turns where reason like '%hairpin'")
    assert set() < deleted < every and bans(convert(first.path), "1") == every - deleted


GAP = [(1000, 0), (1000, 15), (1000, 30)]


@pytest.mark.parametrize("tags, barrier, count", [
    ({"highway": "service", "service": "emergency_access"}, None, 1),
    ({"highway": "service", "access": "no"}, None, 1),
    ({"highway": "unclassified", "service": "crossover"}, None, 1),
    ({"highway": "service", "access": "private"}, "gate", 1),
    ({"highway": "service"}, "jersey_barrier", 0),
    ({"highway": "service", "impassable": "yes"}, None, 0),
    ({"highway": "footway"}, None, 0),
    ({"railway": "rail", "service": "crossover"}, None, 0),
])
def test_a_closed_link_across_a_median_is_a_crossover(convert, osm, tags, barrier, count):
    ends = [([(-2000, 30), (-2000, 0)], STREET), ([(2000, 0), (2000, 30)], STREET)]
    node_tags = {GAP[1]: {"barrier": barrier}} if barrier else {}
    output = convert(osm([*INTERCHANGE, (GAP, tags), *ends], node_tags=node_tags))
    gaps = output.rows("roads", "source_id = '8'")
    assert [(row["crossover"], row["lanes_ab"], row["lanes_ba"]) for row in gaps] == [(1200, 0, 0)] * count
    assert len(output.rows("roads", "source_id in ('3', '4')")) == 2 + 2 * count
    assert not any("8" in pair or "-8" in pair for pair in hairpins(output))


def test_a_layer_has_crossovers_too(convert, layer):
    output = convert(layer([road((0, 0), (900, 0), highway="motorway", oneway="yes"),
                            road((900, 30), (0, 30), highway="motorway", oneway="yes"),
                            road((400, 0), (400, 30), highway="service", access="no")]))
    assert [row["source_id"] for row in output.rows("roads", "crossover > 0")] == ["3"]


def ring(turning):
    points = [(round(20 * math.cos(step * math.pi / 4)), turning * round(20 * math.sin(step * math.pi / 4)))
              for step in range(9)]
    tags = {**STREET, "junction": "roundabout"}
    return [(points[:5], tags), (points[4:], tags),
            ([(20, 0), (2500, 0)], STREET), ([(-20, 0), (-500, 0)], STREET)]


def exported(run, output, kind, folder):
    run("export", output.path, "--to", kind, "-o", folder)
    return folder


@pytest.mark.parametrize("turning, options, side", [
    (1, [], "right"), (-1, [], "right"),
    (1, ["--drive-on", "left"], "left"), (-1, ["--drive-on", "right"], "right")])
def test_traffic_keeps_the_side_of_the_option_or_country(plan, run, osm, tmp_path, turning, options, side):
    output = plan(osm(ring(turning)), around(), "--people", 50, *options)
    assert ("driving_side" in output.note_codes) == (not options)
    networks = exported(run, output, "sumo", tmp_path / "sumo").glob("*.net.xml")
    assert {ElementTree.parse(network).getroot().get("lefthand") for network in networks} == {
        "true" if side == "left" else None}


def test_sumo_has_no_connection_for_a_banned_turn(plan, run, osm, tmp_path):
    ways = [([(0, 0), (6 * x, 6 * y)], tags) for (_, (x, y)), tags in CROSS]
    roads = osm(ways, ("w1 from, n1 via, w2 to", {"restriction": "no_left_turn"}))
    output = plan(roads, around(), "--people", 50)
    (ban,) = output.rows("banned_turns", "reason not like 'inferred%'")
    network = ElementTree.parse(exported(run, output, "sumo", tmp_path / "sumo") / "plan.net.xml")
    onward = {link.get("to") for link in network.findall(f"connection[@from='{ban['from_road']}']")}
    assert len(onward - {str(-ban["from_road"])}) == 2 and str(ban["to_road"]) not in onward


def segment(name, points, *rules):
    properties = {"id": name, "subtype": "road", "class": "residential", "access_restrictions": None,
                  "prohibited_transitions": list(rules) or None}
    return {"type": "Feature", "properties": properties,
            "geometry": {"type": "LineString", "coordinates": [degrees(*place) for place in points]}}


def transition(*segments, final="forward", **when):
    return {"sequence": [{"connector_id": "c", "segment_id": name} for name in segments],
            "final_heading": final, "when": when}


@pytest.mark.parametrize("rule, expected", [
    (transition("b", heading="forward"), {("a", "b")}),
    (transition("b", final="backward", heading="backward"), {("-a", "-b")}),
    (transition("b"), {("a", "b"), ("-a", "b")}),
    (transition("b", heading="forward", mode=["hgv"]), set()),
    (transition("b", "c", heading="forward"), {("a", "b")}),
    (transition("elsewhere", heading="forward"), set()),
])
def test_overture_prohibits_transitions(convert, tmp_path, rule, expected):
    features = [segment("a", [(-500, 0), (0, 0), (500, 0)], rule),
                segment("b", [(0, -500), (0, 0), (0, 300)]), segment("c", [(0, 300), (400, 300)])]
    path = tmp_path / "segments.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    assert bans(convert(path)) == expected


NODES = "node_id,x_coord,y_coord,evacuees,exit\n1,0,0,10,0\n2,1000,0,0,0\n3,0,10,0,1\n4,2000,0,0,0"
LINKS = "link_id,from_node_id,to_node_id,directed,length,lanes,capacity,free_speed,facility_type\n"
LINKS += "\n".join(
    f"{name},{a},{b},{directed},1000,1,36000,60,motorway"
    for name, a, b, directed in (("a", 1, 2, 1), ("b", 2, 3, 1), ("c", 2, 4, 0), ("d", 4, 3, 1)))


@pytest.mark.parametrize("rows, expected, minutes", [
    ("", set(), 2),
    ("2,a,b,\n2,a,c,auto", set(), 2),
    ("2,a,c,", {("a", "b")}, 3),
    ("2,a,b,bus\n2,a,b,auto\n2,a,c,", set(), 2),
    ("2,a,b,bus", {("a", "b")}, 3),
    ("2,c,b,", {("-c", "c")}, 2),
])
def test_gmns_bans_only_what_its_movements_leave_out(plan, tmp_path, rows, expected, minutes):
    folder = write_gmns(tmp_path / "net", NODES, LINKS)
    (folder / "movement.csv").write_text("node_id,ib_link_id,ob_link_id,allowed_uses\n" + rows)
    output = plan(folder)
    assert bans(output, "1") == expected
    assert output["baseline_min"] == pytest.approx(minutes, abs=0.05)


def test_a_movement_whose_links_do_not_meet_bans_nothing(plan, tmp_path):
    folder = write_gmns(tmp_path / "net", NODES, LINKS)
    (folder / "movement.csv").write_text("node_id,ib_link_id,ob_link_id\n2,a,c\n2,a,d")
    output = plan(folder)
    assert bans(output, "1") == set()
    assert output.numbers("broken_movements")[0] == 1


def test_a_round_trip_through_gmns_keeps_bans_times_and_settings(job, run, sample_data, tmp_path):
    town = sample_data / "town"
    first = job("plan", town / "roads.shp", "--people", 40000, "--zone", town / "zone.geojson",
                "--method", "none", "--setup-min", 20, "--drive-on", "left", "--no-simulation")
    folder = exported(run, first, "gmns", tmp_path / "gmns")
    second = job("plan", folder, "--method", "none", "--no-simulation")

    def table(output):
        return {(row["from_road"], row["to_road"], row["reason"]) for row in output.rows("banned_turns")}

    assert table(second) == table(first) != set()
    for key in ("baseline_min", "bound_min"):
        assert second[key] == pytest.approx(first[key], rel=1e-4)
    with open(exported(run, second, "gmns", tmp_path / "again") / "config.csv") as file:
        (config,) = csv.DictReader(file)
    assert (float(config["setup_min"]), config["drive_on"]) == (20, "left")
