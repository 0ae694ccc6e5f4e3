"""The table banned_turns, and what else format 2 keeps: written, edited by a person, and read back."""

import shutil
from pathlib import Path

import pytest
from tiny_files import edit, road, write_gmns, write_layer

VERSION_1 = Path(__file__).parents[1] / "plans/formats/version-1.gpkg"

# From A, the way by B straight to the exit X takes 2 minutes, and the way round by C takes 6. Ten vehicles
# take one more minute to set off.
NODES = "node_id,x_coord,y_coord,evacuees,exit\nA,0,0,10,0\nB,1000,0,0,0\nX,2000,0,0,1\nC,1000,1000,0,0"
LINKS = """link_id,from_node_id,to_node_id,directed,length,lanes,capacity,travel_time_s
1,A,B,true,1000,1,600,60
2,B,X,true,1000,1,600,60
3,B,C,true,1000,1,600,120
4,C,X,true,1400,1,600,180"""
STRAIGHT, ROUND = pytest.approx(3, rel=0.01), pytest.approx(7, rel=0.01)


def ban(node="'B'", came=1, goes=2, reason="signed"):
    return f"""insert into banned_turns (node_id, from_road, to_road, reason)
               values ({node}, {came}, {goes}, '{reason}')"""


def turns(output):
    """Each ban by the nodes that it passes."""
    ends = {}
    for row in output.rows("roads"):
        ends[row["road_id"]] = row["from_node"] + row["to_node"]
        ends[-row["road_id"]] = row["to_node"] + row["from_node"]
    bans = output.rows("banned_turns")
    return sorted(ends[row["from_road"]][0] + row["node_id"] + ends[row["to_road"]][1] for row in bans)


@pytest.fixture
def folder(tmp_path):
    return write_gmns(tmp_path / "net", NODES, LINKS)


@pytest.fixture
def planned(plan, folder):
    return plan(folder)


@pytest.fixture
def banned(job, planned):
    edit(planned.path, ban())
    return job("evaluate", planned.path)


def test_a_ban_that_is_added_changed_or_deleted_is_obeyed(job, planned, banned):
    assert (planned["plan_min"], banned["baseline_min"], banned["plan_min"]) == (STRAIGHT, ROUND, ROUND)
    assert [row["road_ids"] for row in banned.rows("routes")] == ["1 3 4"]
    assert [(row["node_id"], row["reason"]) for row in banned.rows("banned_turns")] == [("B", "signed")]
    edit(banned.path, "update banned_turns set to_road = 3, node_id = null")
    changed = job("evaluate", banned.path)
    assert (changed["plan_min"], turns(changed)) == (STRAIGHT, ["ABC"])
    edit(banned.path, "delete from banned_turns")
    assert turns(job("evaluate", banned.path)) == []


def test_plan_obeys_the_bans_of_a_converted_network(convert, plan, folder):
    network = convert(folder)
    assert network.rows("banned_turns") == []
    edit(network.path, ban())
    assert plan(network.path)["plan_min"] == ROUND


@pytest.mark.parametrize("statements", [
    ["update roads set road_id = road_id + 100"],
    ["update roads set road_id = 5 - road_id"],
    ["update roads set road_id = 10 * road_id", "update banned_turns set from_road = 10, to_road = 20"],
    ["update roads set fid = 100 - fid"],
    ["update roads set road_id = road_id + 100, length_m = 2 * length_m"]])
def test_bans_follow_renumbered_roads(job, banned, statements):
    edit(banned.path, *statements)
    again = job("evaluate", banned.path)
    assert (again["plan_min"], turns(again)) == (ROUND, ["ABX"])
    assert "renumbered" not in again.warnings


def test_a_ban_that_fits_both_numberings_draws_a_warning(job, banned):
    edit(banned.path, "update roads set road_id = 5 - road_id where road_id in (2, 3)")
    again = job("evaluate", banned.path)
    assert turns(again) == ["ABC"]
    assert "could mean either numbering" in again.warnings and "banned_turns feature 1" in again.warnings


def test_a_ban_goes_with_its_deleted_road_and_the_others_stay(job, banned):
    edit(banned.path, ban("'C'", 3, -3), "delete from roads where road_id = 2")
    again = job("evaluate", banned.path)
    assert (again["plan_min"], turns(again)) == (ROUND, ["BCB"])
    assert "no longer there: 1" in again.notes


@pytest.mark.parametrize("row, complaint", [
    (ban(goes=9), 'to_road "9" is not in the roads layer'),
    (ban(came=-1), 'from_road "-1" does not lead to node B. A minus means from b to a, so write 1'),
    (ban(goes=4), 'to_road "4" does not start at node B'),
    (ban("'Q'"), 'from_road "1" does not lead to node Q'),
    (ban("null", goes=4), 'to_road "4" does not start where from_road ends'),
    (ban(came="null"), 'from_road "" is no road'),
    (ban(goes=0), 'to_road "0" is no road')])
def test_a_bad_row_is_named(refused, banned, row, complaint):
    edit(banned.path, row)
    assert f"banned_turns feature 2: {complaint}" in refused("evaluate", banned.path)


@pytest.mark.parametrize("statement", [ban(goes=3), "delete from banned_turns", "drop table banned_turns",
                                       "update banned_turns set to_road = 3"])
def test_old_times_are_not_reported_with_new_bans(run, refused, banned, tmp_path, statement):
    run("report", banned.path, "-o", tmp_path / "report.html")
    edit(banned.path, statement)
    assert "was edited" in refused("report", banned.path)


def test_only_an_inferred_ban_is_lifted_to_let_people_out(job, banned):
    edit(banned.path, ban(goes=3, reason="inferred hairpin"))
    again = job("evaluate", banned.path)
    assert (again["stranded"], again["plan_min"], turns(again)) == (0, ROUND, ["ABX"])
    assert "so it is allowed at: node B." in again.notes and len(again.problems("lifted_ban")) == 1
    edit(banned.path, "update banned_turns set reason = 'signed'",
         "update nodes set evacuees = 1 where fid = 2")
    assert job("evaluate", banned.path)["stranded"] == 10


def test_the_settings_are_kept(job, convert, plan, folder):
    def settings(output):
        return {row["key"]: row["value"] for row in output.rows("settings")}

    network = convert(folder, "--drive-on", "left")
    kept = settings(job("evaluate", plan(network.path, "--setup-min", 12.5, "--max-officers", 3).path))
    assert [kept[key] for key in ("format_version", "drive_on", "setup_min", "max_officers")] == [
        "3", "left", "12.5", "3"]
    assert settings(plan(network.path, "--drive-on", "right"))["drive_on"] == "right"


@pytest.mark.parametrize("key, value", [("drive_on", "up"), ("setup_min", "soon"), ("max_officers", "-1")])
def test_a_bad_setting_is_named(plan, refused, folder, key, value):
    path = plan(folder, "--max-officers", 3).path
    edit(path, f"update settings set value = '{value}' where key = '{key}'")
    assert f'its setting {key} is "{value}"' in refused("evaluate", path)


def test_the_sources_own_tunnel_column_is_kept_beside_ours(convert, layer):
    roads = layer([road((0, 0), (500, 0), tunnel="yes"), road((500, 0), (500, 500), tunnel="no")])
    twice = convert(convert(roads).path)
    assert sorted(twice.roads("in_tunnel", "tunnel").values()) == [(0, "no"), (1, "yes")]


def test_what_a_person_added_to_format_1_stays_theirs(run, job, tmp_path):
    old = Path(shutil.copy(VERSION_1, tmp_path / "old.gpkg"))
    edit(old, "alter table roads add column in_tunnel text",
         "update roads set in_tunnel = 'bored' where fid = 1")
    write_layer(old, [(None, {"from_road": 7})], "banned_turns")
    run("report", old, "-o", tmp_path / "report.html")
    again = job("evaluate", old)
    assert [row["src_in_tunnel"] for row in again.rows("roads", "src_in_tunnel is not null")] == ["bored"]
    assert "banned_turns was not read" in again.warnings
