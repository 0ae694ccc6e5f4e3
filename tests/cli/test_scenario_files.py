"""Departures, staged zones, closures, kept lanes, crossovers and responders: how they are read and stored."""

import pytest
from pytest import approx
from tiny_files import around, box, edit, line, names, point, road

ROAD_COLUMNS = ("cap_ab", "cap_ba", "keep_lanes", "crossover")
NODE_COLUMNS = ("start_min", "responder", "outside")


@pytest.fixture
def scenario(village):
    return village, "--people", 1200, around()


@pytest.fixture
def curve(tmp_path):
    def write(rows):
        path = tmp_path / "curve.csv"
        path.write_text("Minute;Percent\n" + rows.replace(" ", "\n") + "\n")
        return path

    return write


@pytest.fixture
def highway(layer):
    """Two carriageways, 20 m apart, between a street and the outside."""
    out = road((0, 0), (50, -10), (3000, -10), highway="motorway", oneway="yes", id="out")
    back = road((3000, 10), (50, 10), (0, 0), highway="motorway", oneway="yes", id="in")
    return layer([road((-500, 0), (0, 0), id="street", lanes=20), out, back])


def curve_of(output):
    return [(row["minute"], row["percent"]) for row in output.rows("departure_curve")]


def closed(output):
    names = {row["road_id"]: (row["name"], round(row["length_m"])) for row in output.rows("roads")}
    return sorted(names[row["road_id"]] for row in output.rows("closures"))


def test_departure_curves(plan, scenario, curve):
    percents = [0, 4, 16, 34, 56, 76, 90, 97, 99, 100]
    assert curve_of(plan(*scenario, "--departures", "typical")) == list(zip(range(0, 136, 15), percents))
    own = plan(*scenario, "--departures", curve("30;12,5% 60;100% 90;100"))
    assert curve_of(own) == [(0, 0), (30, 12.5), (60, 100)]


@pytest.mark.parametrize(
    "rows, named",
    [
        ("10;50 20;40 30;100", 'line 3: Percent "40"'),
        ("20;50 10;100", 'line 3: Minute "10"'),
        ("10;0,5 20;1", "curve.csv, line 3"),
        ("10;120", 'line 2: Percent "120"'),
        ("", "curve.csv: "),
    ],
)
def test_a_faulty_curve_is_refused(refused, scenario, curve, rows, named):
    assert named in refused("plan", *scenario, "--departures", curve(rows))


def test_a_zone_in_stages(layer, plan, village):
    stages = [
        (box(-100, -400, 500, 400), {"share": 50, "start_min": 30}),
        (box(500, -400, 900, 400), {"share": None, "start_min": 10}),
        (box(-100, 100, 100, 400), {"share": 80, "start_min": 20}),
    ]
    people = [(point(x, y), {"pop": 1}) for x, y in ((200, -280), (800, 280), (0, 280))]
    output = plan(village, "--population", layer(people), "--zone", layer(stages))
    assert (output["people"], output["evacuees"]) == approx((0.5 + 1 + 0.8,) * 2)
    starts = output.places("nodes", "start_min")
    assert (starts[200, -300], starts[800, 300], starts[0, 300]) == (30, 10, 20)


@pytest.mark.parametrize("share, named", [(150.0, 'feature 1: share "150"'), (0.5, "zone.gpkg: ")])
def test_a_faulty_share_is_refused(layer, refused, village, share, named):
    zone = layer([(box(-100, -400, 900, 400), {"share": share})], "zone.gpkg")
    assert named in refused("plan", village, "--people", 9, "--zone", zone)


@pytest.mark.parametrize(
    "shape, roads",
    [
        (line((195, 4), (405, 3)), [("High Street", 200)]),
        (line((190, 100), (210, 100)), [("Lane 200", 300)]),
        (box(380, 100, 620, 120), [("Lane 400", 300), ("Lane 600", 300)]),
    ],
    ids=["along", "across", "polygon"],
)
def test_which_roads_a_closure_takes(layer, plan, scenario, shape, roads):
    assert closed(plan(*scenario, "--closures", layer([(shape, {"factor": 0.5})]))) == roads


def test_a_line_on_one_carriageway_leaves_the_other_open(layer, plan, highway):
    output = plan(highway, "--people", 9, around(), "--closures", layer([(line((300, 8), (400, 8)), {})]))
    assert output.roads("cap_ab") == {"street": (6000,), "out": (4000,), "in": (0,)}


def test_weather_and_lasting_closures_are_applied_once(layer, plan, job, scenario):
    works = layer([(line((850, 0), (950, 0)), {"factor": factor}) for factor in (0.5, 0.8)])
    first = plan(*scenario, "--closures", works, "--capacity-factor", 0.8)
    for output in first, job("evaluate", first.path), plan(first.path):
        assert {row["cap_ab"] for row in output.rows("roads")} == {240, 480}
        assert output["baseline_min"] == approx(300.4, abs=0.01)
        assert [(row["factor"], row["end_min"]) for row in output.rows("closures")] == [(0.5, None)]


def test_people_behind_a_closure_are_stranded(layer, plan, scenario):
    output = plan(*scenario, "--closures", layer([(line((100, -10), (100, 10)), {})]))
    assert output["stranded"] == approx(1200 * 700 / 4000, rel=1e-3)
    assert len(output.problems("stranded")) == 1


def test_faulty_closures(layer, plan, refused, scenario):
    street = line((850, 0), (950, 0))
    backwards = layer([(street, {"start_min": 60, "end_min": 30})])
    assert 'feature 1: end_min "30"' in refused("plan", *scenario, "--closures", backwards)
    assert 'factor "50"' in refused("plan", *scenario, "--closures", layer([(street, {"factor": 50})]))
    beside = plan(*scenario, "--closures", layer([(box(50, 50, 90, 90), {})]))
    assert beside.places("problems", "kind")[50, 50] == "unreadable" and "unreadable" in beside.warning_codes
    assert beside.numbers("closures") == [0]


def test_the_column_of_kept_lanes_wins_over_the_option(layer, plan, convert):
    ends = [(0, 300, 2), (300, 600, 0), (600, 3000, None)]
    roads = layer([road((a, 0), (b, 0), id=a, lanes=6, keep_lanes=kept) for a, b, kept in ends])
    for source in roads, convert(roads).path:
        output = plan(source, "--people", 9, around(), "--keep-lanes", 1)
        assert output.roads("keep_lanes") == {"0": (2,), "300": (0,), "600": (1,)}


def test_a_crossover_joins_the_carriageways(layer, plan, refused, highway):
    given = highway, "--people", 9, around(), "--crossovers"
    lines = [(line((300, -9), (340, 9)), {"capacity": 900}), (line((600, -9), (640, 9)), {"capacity": None})]
    output = plan(*given, layer(lines))
    added = output.rows("roads", "class = 'crossover'")
    assert [(row["crossover"], row["cap_ab"], row["cap_ba"], row["reversible"]) for row in added] == [
        (900, 0, 0, 1),
        (1200, 0, 0, 1),
    ]
    assert len(output.rows("roads", "time_ab_s > 0 and time_ba_s > 0")) == 9
    too_far = refused("plan", *given, layer([(line((300, -9), (300, 90)), {})], "far.gpkg"))
    assert names(too_far, "far.gpkg", "feature 1", "30 m")
    too_short = refused("plan", *given, layer([(line((300, -9), (303, -9)), {})], "short.gpkg"))
    assert names(too_short, "short.gpkg", "feature 1") and "30 m" not in too_short


def test_an_opened_crossover_gains_no_more_than_it_gives(layer, plan, job, highway):
    first = plan(highway, "--people", 9, around(), "--crossovers", layer([(line((300, -9), (340, 9)), {})]))
    edit(first.path, "update roads set direction = 'ba' where crossover > 0")
    second = job("evaluate", first.path)
    for output in second, job("evaluate", second.path):
        (row,) = output.rows("roads", "crossover > 0")
        assert (row["cap_ab"], row["cap_ba"], row["new_cap_ab"], row["new_cap_ba"]) == (1200, 0, 0, 1200)


def test_responders(layer, plan, refused, scenario):
    output = plan(*scenario, "--responders", layer([(point(205, 150), {}), (point(0, 2000), {})]))
    assert [place for place, needs in output.places("nodes", "responder").items() if needs] == [(200, 150)]
    assert [place for place, outside in output.places("nodes", "outside").items() if outside] == [(1000, 0)]
    assert output.places("problems", "kind")[0, 2000] == "unreadable" and "unreadable" in output.warning_codes
    far = layer([(point(0, 2000), {})], "far.gpkg")
    assert "far.gpkg" in refused("plan", *scenario, "--responders", far)


def test_the_whole_scenario_survives_evaluate_and_gmns(layer, run, plan, job, highway, tmp_path):
    first = plan(
        highway,
        "--people",
        3000,
        "--departures",
        "typical",
        "--keep-lanes",
        1,
        "--capacity-factor",
        0.9,
        "--zone",
        layer([(box(-600, -99, 900, 99), {"share": 80, "start_min": 5})]),
        "--closures",
        layer([(line((700, -10), (800, -10)), {"factor": 0.25, "start_min": 20, "end_min": 50})]),
        "--crossovers",
        layer([(line((300, -9), (340, 9)), {})]),
        "--responders",
        layer([(point(-500, 0), {})]),
    )

    def stored(output):
        return (
            [[row[name] for name in ROAD_COLUMNS] for row in output.rows("roads")],
            [[row[name] for name in NODE_COLUMNS] for row in output.rows("nodes")],
            [
                (row["road_id"], row["factor"], row["start_min"], row["end_min"])
                for row in output.rows("closures")
            ],
            curve_of(output),
        )

    run("export", first.path, "--to", "gmns", "-o", tmp_path / "gmns")
    for again in job("evaluate", first.path), plan(tmp_path / "gmns"):
        assert stored(again) == stored(first)
        assert again["baseline_min"] == approx(first["baseline_min"])
    assert stored(first)[2][0][1:] == (0.25, 20, 50)
