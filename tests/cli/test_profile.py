"""The road profile."""

import pytest
from pytest import approx
from tiny_files import names, road

CLEAN = """# Côte
[residential]
lanes = 1.5
speed_kmh = 36
lane_capacity = 1000
major = true

[Lane]
like = "residential"
"""


@pytest.fixture
def roads(layer):
    return layer([road((0, 0), (1000, 0), id=1), road((1000, 0), (2000, 0), id=2, highway="LANE")])


@pytest.fixture
def profile(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / "profile.toml"
        path.write_bytes(text.encode(encoding))
        return path

    return write


def test_the_printed_profile_is_the_built_in_one(run, convert, profile, sample_data):
    roads = sample_data / "town" / "island.osm"
    text = run("profile").stdout
    assert convert(roads, "--profile", profile(text)).rows("roads") == convert(roads).rows("roads")
    changed = profile(text.replace("lane_capacity = 600", "lane_capacity = 123"))
    assert convert(roads, "--profile", changed).rows("roads", "cap_ab = 123")


@pytest.mark.parametrize(
    "text, encoding",
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN, "utf-16"),
        (CLEAN.replace("\n", "\r\n") + "\r\n# Größe", "cp1252"),
        ("# Größe\r" + CLEAN.replace("\n", "\r"), "cp1252"),
        (CLEAN.replace('"residential"', "“residential”"), "utf-8"),
        (CLEAN.replace("1.5", "1,5").replace("1000", "1.000"), "utf-8"),
        (CLEAN.upper().replace("1000", "1,000  # an hour"), "utf-8"),
        (CLEAN.replace("speed_kmh = 36", "speed_mph = 22.3694"), "utf-8"),
    ],
    ids=["mark", "utf-16", "windows", "old mac", "curly quotes", "decimal commas", "capitals", "mph"],
)
def test_a_profile_overrides_and_adds_classes(convert, roads, profile, text, encoding):
    output = convert(roads, "--profile", profile(text, encoding))
    assert (
        list(output.roads("cap_ab", "time_ab_s", "reversible").values())
        == [approx((1500, 100, 1), rel=1e-3)] * 2
    )
    assert output["warnings"] == []


@pytest.mark.parametrize(
    "text, named",
    [
        ("[primary]\nlane = 2", ["line 2: lane "]),
        ("[primary]\n\nlanes = -2", ["line 3: lanes", '"-2"', "0.5", "30"]),
        ("[primary]\nmajor = maybe", ["line 2: major", '"maybe"']),
        ("[primry]\nlanes = 2", ["line 1: primry"]),
        ("[mine]\nlike = nothing", ["line 2: like", '"nothing"']),
        ("lanes = 2", ["line 1: lanes", "[primary]"]),
        ("[primary\nlanes = 2", ["line 1", "TOML"]),
        ("", ["contraflow profile"]),
    ],
)
def test_a_faulty_profile_is_refused(refused, roads, profile, text, named):
    assert names(refused("convert", roads, "--profile", profile(text)), "profile.toml", *named)


def test_a_merge_and_a_lanes_end_lower_an_assumed_capacity_once(convert, layer, profile):
    def motorway(start, end, lanes, **columns):
        return road(start, end, highway="motorway", oneway="yes", lanes=lanes, **columns)

    roads = layer([
        motorway((0, 0), (1000, 0), 3, name="wide"),
        motorway((1000, 0), (2000, 0), 2, name="lane ends"),
        motorway((1500, -500), (2000, 0), 1, name="ramp"),
        motorway((2000, 0), (3000, 0), 2, name="merged"),
        motorway((2500, -500), (3000, 0), 1, name="second ramp"),
        motorway((3000, 0), (4000, 0), 3, name="lane gained"),
        motorway((4000, 0), (5000, 0), 2, name="counted", capacity=4100),
    ])

    def capacities(output):
        return {row["name"]: row["cap_ab"] for row in output.rows("roads")}

    expected = {"wide": 6000, "lane ends": 3600, "ramp": 2000, "merged": 3600, "second ramp": 2000,
                "lane gained": 6000, "counted": 4100}
    network = convert(roads)
    assert capacities(network) == approx(expected)
    assert capacities(convert(network.path)) == approx(expected)
    changed = profile("[motorway]\nmerge_loss = 0.25\nlane_drop_loss = 0")
    assert capacities(convert(roads, "--profile", changed)) == approx(
        {**expected, "lane ends": 4000, "merged": 3000})
