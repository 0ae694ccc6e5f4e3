"""Zones as planners draw them."""

import csv

import pytest
from pytest import approx
from tiny_files import box, line, names, pairs, point

CORNERS = [(-100, -400), (900, -400), (900, 400), (-100, 400)]


@pytest.fixture
def people(layer):
    return "--population", layer([(point(x, 9), {"pop": n}) for x, n in [(100, 1), (450, 10), (700, 100)]])


@pytest.fixture
def levels(layer):
    west, east = box(-100, -400, 500, 400), box(500, -400, 900, 400)
    return [(west, {"level": 2, "name": "West"}), (east, {"level": 10, "name": "East"})]


@pytest.mark.parametrize(
    "form", ["MULTIPOLYGON ((({})), (({})))", "GEOMETRYCOLLECTION (POLYGON (({})), POLYGON (({})))"]
)
def test_parts_that_overlap_leave_no_hole(layer, plan, village, people, form):
    sides = [(-100, 500), (300, 900)]
    rings = [pairs([(w, -400), (e, -400), (e, 400), (w, 400), (w, -400)]) for w, e in sides]
    assert plan(village, *people, "--zone", layer([(form.format(*rings), {})]))["people"] == 111


@pytest.mark.parametrize(
    "lines",
    [[CORNERS + CORNERS[:1]], [CORNERS + [(-100, -390)]], [CORNERS[:3], CORNERS[2:] + CORNERS[:1]]],
    ids=["closed", "nearly closed", "in two"],
)
def test_an_outline_is_a_zone(layer, plan, village, people, lines):
    output = plan(village, *people, "--zone", layer([(line(*points), {}) for points in lines]))
    assert output["people"] == 111 and "no_geometry" not in output.warning_codes


def test_an_open_line_is_refused(layer, refused, village, people):
    zone = layer([(line(*CORNERS[:3]), {})])
    assert names(refused("plan", village, *people, "--zone", zone), zone, "feature 1")


def test_blocks_without_their_streets_are_refused(layer, refused, village, people):
    blocks = [(box(x + 10, y, x + 190, y + 300), {}) for x in range(-200, 1000, 200) for y in (-310, 10)]
    assert "buffer" in refused("plan", village, *people, "--zone", layer(blocks))


@pytest.mark.parametrize("kind", ["gpkg", "shp", "csv"])
def test_a_condition_chooses_features(tmp_path, layer, plan, village, people, levels, kind):
    zone = tmp_path / f"zone.{kind}"
    if kind == "csv":
        rows = [f"{columns['level']};{columns['name']};{wkt}\n" for wkt, columns in levels]
        zone.write_text("level;name;WKT\n" + "".join(rows))
    else:
        layer(levels, zone.name)
    options = (village, *people, "--crs", "EPSG:32632", "--zone", zone)
    chosen = plan(*options, "--zone-where", "level <= 3")
    assert chosen["people"] == 11 and "unused_column" not in chosen.warning_codes
    assert plan(*options, "--zone-where", "\"name\" IN ('East')")["people"] == 100
    assert names(plan(*options).remark("unused_column"), "level", "10, 2", "--zone-where")


@pytest.mark.parametrize(
    "condition, named",
    [
        ("level = 7", "10, 2"),
        ("\"levle\" <> 'x'", "level, name"),
        ("level =", "level, name"),
        ("name", '"name"'),
        (" ", "level, name"),
        ("", ""),
    ],
)
def test_a_bad_condition_is_refused(layer, refused, village, people, levels, condition, named):
    message = refused("plan", village, *people, "--zone", layer(levels), "--zone-where", condition)
    assert names(message, "--zone-where", named)


def test_a_column_like_a_share_is_named(layer, plan, village, people):
    zone = layer([(box(-100, -400, 900, 400), {"compliance": 60})])
    assert "compliance" in plan(village, *people, "--zone", zone).remark("unused_column")


def test_a_study_compares_conditions(tmp_path, run, layer, village, people, levels):
    study = tmp_path / "study.toml"
    study.write_text(
        f'format = 1\nroads = "{village.name}"\npopulation = "{people[1].name}"\nmethod = "none"\n'
        f'zone = "{layer(levels).name}"\n'
        + "".join(f'[[scenario]]\nname = "to {n}"\nzone-where = "level <= {n}"\n' for n in (2, 10))
    )
    run("study", study, "-o", tmp_path / "out")
    with open(tmp_path / "out" / "study.csv", encoding="utf-8-sig", newline="") as file:
        vehicles = [float(row["evacuees"]) for row in csv.DictReader(file)]
    assert vehicles == approx([11 / 2.1, 111 / 2.1], abs=0.5)
