"""The networks of travel models that have files of their own: TNTP and MATSim."""

import gzip

import pytest
from pytest import approx
from tiny_files import UTM, around, degrees, utm

# Node 1 is a zone's centre, and a short cut between nodes 2 and 4. Each link is 2 km and 2 minutes long.
PLACES = {1: (2000, 500), 2: (0, 0), 3: (2000, 0), 4: (4000, 0)}
LINKS = [(1, 2, 9000), (2, 1, 9000), (1, 4, 9000), (2, 3, 3600), (3, 2, 1800), (3, 4, 1000)]


@pytest.fixture
def tntp(tmp_path):
    def write(length=2, time=2, place=degrees, heading="length\tfree_flow_time", edit=str, encoding="utf-8"):
        net = "<NUMBER OF ZONES> 1\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 6\n<END OF METADATA>\n\n"
        net += f"~\tinit_node\tterm_node\tcapacity\t{heading}\t;\n"
        net += "".join(f"\t{a}\t{b}\t{vph}\t{length}\t{time}\t0.15\t4\t0\t0\t1\t;\n" for a, b, vph in LINKS)
        nodes = "Node\tX\tY\t;\n"
        nodes += "".join("{}\t{}\t{}\t;\n".format(n, *place(*at)) for n, at in PLACES.items())
        (tmp_path / "Town_Node.tntp").write_text(edit(nodes), encoding=encoding)
        (tmp_path / "Town_net.tntp").write_text(edit(net), encoding=encoding)
        return tmp_path / "Town_net.tntp"

    return write


def check_roads(output):
    roads = output.roads("length_m", "time_ab_s", "cap_ab", "cap_ba", "lanes_ab", "reversible")
    assert list(roads.values()) == [
        approx((2000, 120, 3600, 1800, 2, 1), rel=1e-3),
        approx((2000, 120, 1000, 0, 1, 1), rel=1e-3),
    ]


@pytest.mark.parametrize(
    "length, time",
    [(2, 2), (1.24274, 0.033333), (6561.7, 120), (77, 2)],
    ids=["km and minutes", "miles and hours", "feet and seconds", "no unit fits"],
)
def test_tntp_units_follow_from_the_map(tntp, convert, length, time):
    output = convert(tntp(length, time))
    check_roads(output)
    assert output.warning_codes == {"tntp_units", "crs_guessed"} and output.remark("connectors")


def test_tntp_without_a_system_goes_by_its_headings_or_by_miles(tntp, convert):
    check_roads(convert(tntp(6561.7, place=utm, heading="Length (ft)\tFree Flow Time (min)")))
    check_roads(convert(tntp(1.24274, place=lambda x, y: (x // 2000, y // 500))))
    check_roads(convert(tntp(place=utm), "--crs", UTM))


@pytest.mark.parametrize(
    "edit, encoding",
    [
        (lambda text: text.replace("\n", "\r\n"), "utf-16"),
        (lambda text: text.replace("\t", "  ").replace(";", ""), "utf-8-sig"),
        (lambda text: text.replace("\t", ";").replace(".", ","), "cp1252"),
    ],
    ids=["windows", "spaces", "spreadsheet"],
)
def test_tntp_as_it_is_saved(tntp, convert, edit, encoding):
    check_roads(convert(tntp(edit=edit, encoding=encoding)))


def test_a_tntp_network_is_planned_without_its_short_cut(tntp, plan):
    assert plan(tntp(), around(km=3), "--people", 2000)["baseline_min"] == approx(120, abs=3)


@pytest.mark.parametrize(
    "old, new, named",
    [
        ("LINKS> 6", "LINKS> 7", "NUMBER OF LINKS"),
        ("\t3\t4\t", "\t3\t5\t", "line 12: node 5"),
        ("\t1000\t", "\tmany\t", '"many"'),
        ("00\t2\t2", "\t2\t2", "capacities"),
    ],
)
def test_a_faulty_tntp_network_is_refused(tntp, refused, old, new, named):
    assert named in refused("convert", tntp(edit=lambda text: text.replace(old, new)))


def test_tntp_needs_its_nodes(tntp, refused):
    path = tntp()
    path.with_name("Town_Node.tntp").unlink()
    assert "NAME_node.tntp" in refused("convert", path)


def matsim(kind=""):
    nodes = "".join('<node id="n{}" x="{}" y="{}"/>\n'.format(n, *utm(*at)) for n, at in PLACES.items())
    typed = f'<attributes><attribute name="type">{kind}</attribute></attributes>' if kind else ""
    links = "".join(
        f'<link id="{a}{b}" from="n{a}" to="n{b}" length="2000" freespeed="16.6667" capacity="{12 * vph}" '
        f'permlanes="{round(vph / 1800)}" oneway="1" modes="{"pt" if 1 in (a, b) else "bus,car"}">'
        f'{typed}</link>\n'
        for a, b, vph in LINKS
    )
    return (
        '<?xml version="1.0"?>\n<!-- <osm> -->\n<!DOCTYPE network SYSTEM "network_v2.dtd">\n<network>\n'
        f'<attributes><attribute name="coordinateReferenceSystem">{UTM}</attribute></attributes>\n'
        f'<nodes>\n{nodes}</nodes>\n<links capperiod="12:00:00">\n{links}</links>\n</network>\n'
    )


def test_a_matsim_network(tmp_path, convert, plan):
    (tmp_path / "network.xml").write_text(matsim(), encoding="utf-16")
    check_roads(convert(tmp_path / "network.xml"))
    (tmp_path / "network.xml.gz").write_bytes(gzip.compress(matsim("highway.residential").encode()))
    output = plan(tmp_path / "network.xml.gz", around(km=3), "--people", 2000)
    assert output["baseline_min"] == approx(120, abs=3)
    assert set(output.roads("class", "reversible").values()) == {("residential", 0)}


def test_a_capacity_that_cannot_be_hourly_is_not_used(tmp_path, convert):
    (tmp_path / "network.xml").write_text(matsim().replace("12:00:00", "01:00:00"))
    output = convert(tmp_path / "network.xml")
    assert "capacity_not_hourly" in output.warning_codes
    assert list(output.roads("cap_ab", "cap_ba").values()) == [(3600, 1800), (1800, 0)]


@pytest.mark.parametrize(
    "old, new, named",
    [
        ("</network>", "", "network.xml, line"),
        ('to="n4"', 'to="n5"', '"n5"'),
        ("16.6667", "-1", "freespeed"),
        ("12:00:00", "noon", "capperiod"),
    ],
)
def test_a_faulty_matsim_network_is_refused(tmp_path, refused, old, new, named):
    (tmp_path / "network.xml").write_text(matsim().replace(old, new))
    assert named in refused("convert", tmp_path / "network.xml")


def test_a_matsim_speed_of_0_is_that_of_the_class(tmp_path, convert):
    (tmp_path / "network.xml").write_text(matsim("primary").replace("16.6667", "0"))
    assert set(convert(tmp_path / "network.xml").roads("time_ab_s", "sp_guessed").values()) == {(120, 1)}


@pytest.mark.parametrize("sequence, bans", [('["34"]', 1), ('["34", "43"]', 0)])
def test_matsim_bans_the_next_link(tmp_path, convert, sequence, bans):
    ban = f'<attribute name="disallowedNextLinks">{{"car": [{sequence}]}}</attribute>'
    before, after = matsim().split('</link>\n<link id="32"')
    (tmp_path / "network.xml").write_text(
        f'{before}<attributes>{ban}</attributes></link>\n<link id="32"{after}')
    output = convert(tmp_path / "network.xml")
    assert ("turns_unread" in output.warning_codes) == (bans == 0)
    assert not bans or len(output.rows("banned_turns")) == 1


@pytest.mark.parametrize("length, map_unit", [(2, 1), (2, 0.3048), (1.24274, 1), (1.24274, 0.3048)])
def test_tntp_lengths_follow_from_a_map_in_metres_or_feet(tntp, convert, length, map_unit):
    check_roads(convert(tntp(length, place=lambda x, y: (x / map_unit, y / map_unit))))


def test_tntp_lengths_are_feet_where_metres_would_be_too_fast(tntp, convert):
    check_roads(convert(tntp(6561.7, place=lambda x, y: (x / 0.3048, y / 0.3048))))


def test_tntp_lanes_are_read_from_their_column(tntp, convert):
    output = convert(tntp(heading="length\tfree flow time\tb\tlanes\tspeed\ttoll\ttype"))
    assert set(output.roads("lanes_ab", "ln_guessed").values()) == {(4, 0)}
