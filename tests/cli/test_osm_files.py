"""OpenStreetMap files as editors, Overpass and archives write them."""

import gzip
import subprocess

import pytest
from pytest import approx
from tiny_files import names

NODES = "".join(f'<node id="{i}" version="1" lon="10" lat="{50 + i / 100}"/>' for i in (1, 2, 3))
TAG = '<tag k="highway" v="residential"/>'
KM = 1.1123


def way(number, *nodes, more='version="1"'):
    return f'<way id="{number}" {more}>' + "".join(f'<nd ref="{node}"/>' for node in nodes) + f"{TAG}</way>"


@pytest.fixture
def osm(tmp_path):
    def write(body, name="map.osm", root="osm"):
        text = f'<?xml version="1.0"?>\n<{root} version="0.6">{body}</{root}>'.encode()
        (tmp_path / name).write_bytes(gzip.compress(text) if name.endswith(".gz") else text)
        return tmp_path / name

    return write


@pytest.mark.parametrize("name", ["map", "export.xml", "map.xml.gz", "MAP.OSM.XML"])
def test_an_extract_is_known_by_its_content(osm, convert, name):
    assert convert(osm(NODES + way(1, 1, 2), name))["road_km"] == approx(KM, rel=1e-3)


@pytest.mark.parametrize("mark", ['action="delete"', 'visible="false"'])
@pytest.mark.parametrize("name", ["map.osm", "map.osm.gz"])
def test_a_deleted_way_is_left_out(osm, convert, mark, name):
    output = convert(osm(NODES + way(1, 1, 2, more='action="modify"') + way(2, 2, 3, more=mark), name))
    assert list(output.lanes()) == ["1"] and "way 2" in output.remark("deleted_ways")


def test_an_object_that_comes_twice_is_no_history(osm, convert):
    assert convert(osm(NODES + way(1, 1, 2) * 2 + NODES))["road_km"] == approx(KM, rel=1e-3)


@pytest.mark.parametrize("between", ["", way(2, 2, 3)])
@pytest.mark.parametrize(
    "later", [way(1, 1, 3, more='version="2"'), '<way id="1" version="2" visible="false"/>']
)
def test_a_history_is_refused(osm, refused, tmp_path, between, later):
    source = osm(NODES + way(1, 1, 2) + between + later, "all.osh")
    subprocess.run(["osmium", "cat", source, "-o", tmp_path / "all.osh.pbf"], check=True)
    for path in (source, (tmp_path / "all.osh.pbf").rename(tmp_path / "plain.pbf")):
        assert names(refused("convert", path), path, "osmium time-filter")


def test_a_file_of_changes_is_refused(osm, refused):
    path = osm(f"<create>{NODES}{way(1, 1, 2)}</create>", "a.osc", "osmChange")
    assert names(refused("convert", path), path, "osmium time-filter")


def test_an_answer_that_the_server_gave_up_on_is_refused(osm, refused):
    remark = "<remark>\n runtime error: Query run out of memory &amp; stopped. </remark>"
    assert "out of memory & stopped" in refused("convert", osm(NODES + way(1, 1, 2) + remark, "a.osm.gz"))


def test_ways_without_any_nodes_are_refused(osm, refused):
    assert "out geom" in refused("convert", osm(way(1, 1, 2)))


@pytest.mark.parametrize("ref", ['ref="{}"', ""])
def test_ways_that_carry_their_own_places(osm, convert, plan, ref):
    def drawn(number, *places):
        nodes = "".join(f'<nd {ref.format(i)} lon="10" lat="{50 + i / 100}"/>' for i in places)
        return f'<way id="{number}"><bounds minlat="0"/><center lat="1" lon="1"/>{nodes}{TAG}</way>'

    area = '<relation id="1"><member type="way" ref="9"><nd lat="1" lon="1"/></member></relation>'
    path = osm("<note/>" + drawn(1, 1, 2) + drawn(2, 2, 20) + drawn(3, 20, 21) + area)
    output = convert(path)
    assert output.pieces() == 1 and output["road_km"] == approx(20 * KM, rel=1e-3)
    assert plan(path, "--people", 600, "--around=10,50.01,1")["baseline_min"] == approx(60, rel=0.05)
