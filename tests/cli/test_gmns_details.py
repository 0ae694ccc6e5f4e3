"""The optional tables and columns of GMNS, and the lanes of its export."""

import csv

import pytest
from pytest import approx
from tiny_files import around, road, write_gmns, write_network

NODES = "node_id,x_coord,y_coord,evacuees,exit\n1,0,0,3600,0\n2,1000,0,0,1"
LINK = {"length": 1000, "facility_type": "freeway", "lanes": 3, "capacity": 1000, "free_speed": 36}
SEGMENT = "id,link_id,ref_node_id,start_lr,end_lr,lanes,l_lanes_added,capacity,free_speed,allowed_uses\n"
LANE = "lane_id,link_id,lane_num,allowed_uses\n"


@pytest.fixture
def link(tmp_path, convert):
    """Converts link 7 with these columns and tables, beside a link 8 that is always there."""

    def convert_link(columns={}, **tables):
        cells = LINK | columns
        links = "link_id,from_node_id,to_node_id," + ",".join(cells)
        for number, values in ((7, cells), (8, dict.fromkeys(cells, "") | LINK)):
            links += f"\n{number},1,2," + ",".join(f'"{value}"' for value in values.values())
        folder = write_gmns(tmp_path / "net", NODES, links)
        for name, text in tables.items():
            (folder / f"{name}.csv").write_text(text)
        return convert(folder)

    return convert_link


@pytest.mark.parametrize(
    "uses, kept",
    [("WALK, SOV", 1), ("bike;auto", 1), ("passenger car", 1), ("All", 1), ("traffic", 1), ("", 1)]
    + [("cable_car", 0), ("carpool, bus", 0), ("none", 0), ("slow", 0), ("ballroom", 0)],
)
def test_uses_are_whole_words_or_groups(link, uses, kept):
    groups = 'use_group,uses\ntraffic,"motors, slow"\nmotors,"truck,sov,traffic"\nslow,"walk, bike"'
    output = link({"allowed_uses": uses}, use_group=groups)
    assert ("7" in output.lanes()) == kept
    assert ("unknown_uses" in output.warning_codes) == (uses == "ballroom")


@pytest.mark.parametrize(
    "columns, tables, expected",
    [
        ({"lanes": ""}, {}, (2, 2000, 100, 1)),
        ({"lanes": "", "capacity": 9000}, {}, (1, 9000, 100, 0)),
        ({"facility_type": "", "highway": "primary", "capacity": ""}, {}, (3, 4500, 100, 0)),
        ({}, {"segment": SEGMENT + "1,7,1,0,100,,-1,,,"}, (2, 2000, 100, 0)),
        ({}, {"segment": SEGMENT + "1,7,1,900,1000,4,1,,,"}, (3, 3000, 100, 0)),
        ({}, {"segment": SEGMENT + "1,7,1,0,500,2,,,18,\n2,7,2,600,700,,,400,36,"}, (2, 800, 140, 0)),
        ({}, {"segment": SEGMENT + "1,7,1,0,100,,,,,bus"}, (0, 0, 100, 0)),
        ({}, {"segment": SEGMENT, "lane": "", "link_tod": "link_id\n"}, (3, 3000, 100, 0)),
        ({}, {"lane": LANE + "1,7,3,bus\n2,7,4,bike"}, (2, 2000, 100, 0)),
        ({"lanes": 2}, {"lane": LANE + "1,7,1,all\n2,7,2,all\n3,7,3,bus"}, (2, 2000, 100, 0)),
        ({"lanes": ""}, {"lane": LANE + "1,7,-1,auto\n2,7,1,auto\n3,7,2,parking"}, (1, 1000, 100, 0)),
    ],
)
def test_what_a_link_offers_cars(link, columns, tables, expected):
    output = link(columns, **tables)
    assert output.roads("lanes_ab", "cap_ab", "time_ab_s", "ln_guessed")["7"] == approx(expected)
    assert not output.warnings


@pytest.mark.parametrize(
    "columns, tables, code, named",
    [
        ({}, {"link_tod": "link_id,lanes\n7,1"}, "unused_table", "link_tod.csv"),
        ({}, {"segment_lane": "segment_id,allowed_uses\n1,bus"}, "unused_table", "segment_lane.csv"),
        ({"facility_type": "4", "capacity": ""}, {}, "unknown_class", "link.csv, line 2"),
        ({"lanes": "", "number_of_lanes": 1}, {}, "unused_column", "number_of_lanes"),
        ({"dir_flag": 0}, {}, "perhaps_undirected", "link.csv, line 2"),
    ],
)
def test_what_is_not_used_draws_a_warning(link, columns, tables, code, named):
    output = link(columns, **tables)
    assert output.warning_codes == {code} and named in output.remark(code)


def test_the_export_has_whole_lanes_and_reads_back_with_its_halves(layer, plan, run, tmp_path):
    roads = layer([road((-500, 0), (0, 0), lanes=1), road((0, 0), (3000, 0), lanes=3)])
    first = plan(roads, "--people", 900, around())
    run("export", first.path, "--to", "gmns", "-o", tmp_path / "gmns")
    with open(tmp_path / "gmns" / "link.csv", newline="") as file:
        assert {row[key] for row in csv.DictReader(file) for key in ("lanes", "new_lanes")} == {"1", "2"}
    second = plan(tmp_path / "gmns")
    for key in ("lanes_ab", "lanes_ba", "cap_ab", "cap_ba", "time_ab_s"):
        assert [row[key] for row in second.rows("roads")] == approx([row[key] for row in first.rows("roads")])
    assert second["baseline_min"] == approx(first["baseline_min"])


@pytest.mark.parametrize("main, side, control, sign", [
    ("signal_with_RTOR", "yield", "signal", "give_way"), ("4_stop", "4_stop", "all_way_stop", None),
    ("no_control", "stop", None, "stop"), ("", "yield", None, "give_way")])
def test_a_movement_gives_its_control(tmp_path, convert, main, side, control, sign):
    nodes = {"w": (0, 0, 100), "x": (1000, 0, 0), "e": (2000, 0, "exit"), "n": (1000, 1000, 100)}
    folder = write_network(tmp_path / "net", nodes, [("w", "x", 900), ("x", "e", 900), ("n", "x", 900)])
    (folder / "movement.csv").write_text(
        f"node_id,ib_link_id,ob_link_id,ctrl_type\nx,w-x,x-e,{main}\nx,n-x,x-e,{side}\n")
    output = convert(folder)
    assert (output.places("nodes", "control")[1000, 0] or None) == control
    assert (output.roads("yield_ab")["n-x"][0] or None) == sign


def test_links_to_a_centroid_are_no_short_cut_for_a_census(tmp_path, convert):
    nodes = {"w": (0, 0, 0), "e": (1000, 0, 0), "c": (500, 100, 0)}
    links = [("w", "e", 900), ("w", "c", 9000), ("c", "e", 9000)]
    folder = write_network(tmp_path / "net", nodes, links, node_type={"c": "centroid"})
    assert list(convert(folder).roads()) == ["w-e"]
