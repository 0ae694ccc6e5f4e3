"""GMNS folders."""

import pytest
from pytest import approx
from tiny_files import names, utm, write_gmns

NODES = "node_id,x_coord,y_coord,evacuees,exit\n007,{},{},3600,0\nSafe place,{},{},0,1".format(
    *utm(0, 0), *utm(1609.344, 0)
)
HEADER = "link_id,from_node_id,to_node_id,directed,length,lanes,capacity,free_speed,toll\n"
LINKS = HEADER + "1,007,Safe place,true,1,2,900,30,5\n2,Safe place,007,true,1,1,900,30,5"
MILES = "long_length,speed,crs\nmile,mph,32632"


@pytest.fixture
def gmns(tmp_path):
    return lambda nodes=NODES, links=LINKS, config=MILES: write_gmns(tmp_path / "net", nodes, links, config)


def test_opposite_links_are_one_road_in_the_units_of_the_config(gmns, job):
    output = job("plan", gmns())
    assert output.roads("from_node", "to_node", "cap_ab", "cap_ba", "toll") == {
        "1": ("007", "Safe place", 1800, 900, "5")
    }
    assert (output["baseline_min"], output["plan_min"], output["people"]) == (approx(122), approx(82), None)


def test_an_undirected_link_has_its_lanes_each_way(gmns, convert):
    assert convert(gmns(links=HEADER + "1,007,Safe place,false,1,2,900,30,")).lanes() == {"1": (2, 2)}


def test_lengths_that_contradict_their_unit_do_no_harm(gmns, plan):
    output = plan(gmns(links=LINKS.replace("true,1,", "true,5280,")))
    assert "long_length" in output.remark("lengths_from_map")
    assert output["baseline_min"] == approx(122, rel=1e-4)


def test_names_in_capitals_and_semicolons(gmns, plan):
    folder = gmns(NODES.upper().replace(",", ";").replace(".", ","), LINKS.upper().replace(",", ";"))
    (folder / "link.csv").rename(folder / "Link.CSV")
    assert plan(folder)["baseline_min"] == approx(122)


def test_ids_that_went_through_a_column_of_reals(gmns, plan):
    folder = gmns(NODES.replace("007", "7"), LINKS.replace("007", "7.0"))
    assert plan(folder)["baseline_min"] == approx(122)


def test_a_missing_unit_draws_a_warning(gmns, plan):
    assert "config_incomplete" in plan(gmns(config=MILES.replace("mph", ""))).warning_codes


def test_connectors_are_left_out_or_pointed_out(gmns, convert):
    nodes = "node_id,x_coord,y_coord,zone_id\n1,0,50,1\n8,0,0,1\n9,99,0,1"
    links = (
        "link_id,from_node_id,to_node_id,length,facility_type\n1,8,9,99,arterial\n2,8,1,50,{0}\n3,1,9,50,{0}"
    )
    assert "connectors" in convert(gmns(nodes, links.format("other"), "speed\nkph")).warning_codes
    assert list(convert(gmns(nodes, links.format("Centroid Connector"), "speed\nkph")).lanes()) == ["1"]


@pytest.mark.parametrize(
    "change, named",
    [
        ({"links": LINKS.replace("2,900", "2,-900")}, 'link.csv, line 2: capacity "-900"'),
        ({"links": LINKS.replace("1,007", "1,7")}, 'from_node_id "7"'),
        ({"links": LINKS.replace("2,900", "two,900")}, 'lanes "two"'),
        ({"links": LINKS.replace(",", ";").replace("900", "1.900")}, 'capacity "1.900"'),
        ({"links": LINKS + ',"unclosed'}, "link.csv, line 3"),
        ({"nodes": NODES.replace("Safe place", "007")}, 'node_id "007"'),
        ({"nodes": NODES + "\nTotal,0,0,3600,1"}, 'node_id "Total"'),
        (
            {"config": MILES.replace("\n", "\n,,(code)\n").replace("(code)", "4326")},
            "config.csv, line 3",
        ),
        ({"nodes": NODES.replace("3600", "-1")}, 'evacuees "-1"'),
        ({"nodes": NODES.replace("3600", "0")}, "--population"),
        ({"nodes": NODES[:-1] + "0"}, "--exits"),
        ({"config": MILES.replace("mile", "league")}, 'long_length "league"'),
    ],
)
def test_a_faulty_table_is_refused(gmns, refused, change, named):
    assert named in refused("plan", gmns(**change))


def test_a_cut_off_table_is_refused(gmns, refused):
    folder = gmns()
    (folder / "link.csv").write_text(LINKS[:-9])
    assert "link.csv, line 3" in refused("plan", folder)


@pytest.mark.parametrize("vehicles, named", [(900, True), (500, False)])
def test_a_small_district_that_sets_the_bound_is_named_beside_the_main_cut(tmp_path, job, vehicles, named):
    nodes = f"node_id,x_coord,y_coord,evacuees,exit\ncity,0,0,10000,0\nfarm,0,90,{vehicles},0\nout,90,0,0,1"
    links = """link_id,from_node_id,to_node_id,directed,length,lanes,capacity,travel_time_s,name,reversible
1,city,out,true,1000,1,4000,60,Short Road,1
2,out,city,true,1000,1,1655,60,Short Road,1
3,city,out,true,9000,1,1000,60,Long Road,1
4,out,city,true,9000,1,1000,60,Long Road,1
5,farm,out,true,1000,1,600,60,Farm Lane,0"""
    output = job("plan", write_gmns(tmp_path / "net", nodes, links), "--reversed-capacity", 1,
                 "--no-simulation")
    after = output.rows("bottlenecks", "stage = 'after'")
    assert {row["name"] for row in after} == {"Short Road", "Long Road"}
    assert names(output.warnings, 900, "Farm Lane") == named
