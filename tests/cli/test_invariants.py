"""Properties of seeded random towns."""

import random
import subprocess

import pytest
from pytest import approx
from tiny_files import around, box, point, road

SEEDS = range(6)
FIGURES = ("people", "evacuees", "stranded", "baseline_min", "bound_min")


def random_roads(seed):
    """(points, columns) of a crooked grid, with gaps, bridges, repeats and near misses."""
    dice = random.Random(seed)
    steps = range(-1500, 1501, 300)
    grid = {(x, y): (x + dice.uniform(-60, 60), y + dice.uniform(-60, 60)) for x in steps for y in steps}
    roads = []
    for (x, y), start in grid.items():
        for east, north in (300, 0), (0, 300):
            points = [grid.get((x + i * east, y + i * north)) for i in range(1, dice.choice([2, 2, 3]))]
            if None in points or dice.random() < 0.35:
                continue
            columns = {
                "highway": dice.choice(["residential"] * 4 + ["primary", "service", "motorway"]),
                "oneway": dice.choice(["no", "no", "yes", "-1"]),
                "lanes": dice.choice([None, None, 1, 2, 3]),
                "bridge": dice.choice(["no"] * 9 + ["yes"]),
            }
            roads.append(([(start[0] + dice.choice([0, 0, 0.2]), start[1]), *points], columns))
    return roads


def random_census(seed):
    """Features, and the people of them that lie in the square zone of ±800 m."""
    dice = random.Random(seed)
    features, inside = [], 0
    for _ in range(40):
        x, y, people = dice.uniform(-1200, 1200), dice.uniform(-1200, 1200), dice.randrange(900)
        if seed % 2:
            features.append((point(x, y), {"pop": people}))
            inside += people * (max(abs(x), abs(y)) < 800)
        else:
            features.append((box(x, y, x + 200, y + 200), {"pop": people}))
            width, height = (max(0, min(low + 200, 800) - max(low, -800)) for low in (x, y))
            inside += people * width * height / 200**2
    return features, inside


def features_of(roads):
    return [road(*points, **columns) for points, columns in roads]


@pytest.mark.parametrize("seed", SEEDS)
def test_people_in_are_evacuees_plus_stranded(layer, plan, seed):
    census, inside = random_census(seed)
    zone = layer([(box(-800, -800, 800, 800), {})])
    output = plan(layer(features_of(random_roads(seed))), "--population", layer(census), "--zone", zone)
    assert output["people"] == approx(inside, rel=1e-5)
    assert output["evacuees"] + output["stranded"] == approx(output["people"], rel=1e-9)
    assert sum(row["evacuees"] + row["stranded"] for row in output.rows("nodes")) == approx(inside, rel=1e-5)
    assert sum(row["amount"] for row in output.problems("stranded")) == approx(output["stranded"])


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_and_the_drawing_of_features_change_nothing(layer, job, seed):
    dice = random.Random(seed)
    roads = random_roads(seed)
    census, _ = random_census(seed)
    opposite = {"no": "no", "yes": "-1", "-1": "yes"}
    turned = [
        (points[::-1], columns | {"oneway": opposite[columns["oneway"]]})
        if dice.random() < 0.5
        else (points, columns)
        for points, columns in dice.sample(roads, len(roads))
    ]
    first = job("plan", layer(features_of(roads)), "--population", layer(census), around(), "--no-simulation")
    second = job("plan", layer(features_of(turned)), "--population", layer(census[::-1]), around(),
                 "--no-simulation")
    for key in *FIGURES, "plan_min", "reversed_km":
        assert second[key] == approx(first[key], rel=1e-6), key
    # The schedule chooses among the ways beyond the zone, which are all equally quick.
    assert second["baseline_90_min"] == approx(first["baseline_90_min"], rel=1e-3)


@pytest.mark.parametrize(
    "options",
    [
        ["-t_srs", "EPSG:4326"],
        ["-t_srs", "EPSG:3857", "-dim", "XYZ"],
        [
            "-t_srs",
            "+proj=lcc +lat_1=46 +lat_2=48 +lon_0=8 +datum=WGS84 +units=us-ft",
            "-nlt",
            "MULTILINESTRING",
        ],
    ],
    ids=["degrees", "web mercator with z", "feet as multi-lines"],
)
def test_the_coordinate_system_changes_nothing(layer, plan, tmp_path, options):
    roads = layer(features_of(random_roads(1)))
    scenario = ["--population", layer(random_census(2)[0]), around()]
    subprocess.run(["ogr2ogr", *options, tmp_path / "other.gpkg", roads], check=True)
    first, second = plan(roads, *scenario), plan(tmp_path / "other.gpkg", *scenario)
    assert [second[key] for key in FIGURES] == approx([first[key] for key in FIGURES], rel=1e-4)
