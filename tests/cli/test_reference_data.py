"""Real files, as people hold them. They are not ours, so these tests skip where they are absent."""

import csv

import pytest
from pytest import approx

RUNS = [
    "porto-alegre",
    "baltimore-blocks",
    "baltimore-centres",
    "imperial",
    "columbus",
    "boone",
    "cambridge",
    "nauru",
]


@pytest.fixture
def checked(job):
    """Runs a plan that must lose nobody and strand few."""

    def run_checked(*arguments, simulate=False):
        output = job("plan", *arguments, "--method", "none", *([] if simulate else ["--no-simulation"]))
        vehicles = output["people"] / 2.1
        assert output["evacuees"] + output["stranded"] == approx(vehicles)
        assert output["stranded"] < 0.03 * vehicles
        if simulate:
            assert sum(row["vehicles"] for row in output.rows("districts")) == approx(vehicles)
        return output

    return run_checked


@pytest.fixture
def listed(reference, checked):
    def run_listed(name):
        data = reference / "data"
        with open(data / "runs.csv", newline="") as file:
            row = next(row for row in csv.DictReader(file) if row["run"] == name)
        output = checked(
            data / row["roads"], "--population", data / row["population"], f"--around={row['around']}",
            simulate=name in ("cambridge", "nauru"),
        )
        return output, float(row["people_in_zone"])

    return run_listed


@pytest.mark.parametrize("name", RUNS)
def test_a_listed_run_counts_its_people(listed, name):
    output, people = listed(name)
    assert output["people"] == approx(people, rel=1e-4)


def test_with_many_bans_the_plan_is_near_the_bound_and_the_tradeoff_has_none_quicker(reference, job):
    data = reference / "data" / "porto-alegre"
    output = job("plan", data / "poa_osm.pbf", "--population", data / "poa_hexgrid.csv",
                 "--around=-51.20,-30.05,4.5", "--no-simulation")
    assert output["plan_min"] <= 1.01 * min(row["plan_min"] for row in output.rows("tradeoff"))
    assert output["plan_min"] < 1.05 * output["bound_min"]


def test_centres_give_the_time_that_blocks_do(listed):
    (blocks, _), (centres, _) = listed("baltimore-blocks"), listed("baltimore-centres")
    assert centres["baseline_90_min"] == approx(blocks["baseline_90_min"], rel=0.15)


def test_a_geofabrik_shapefile_gives_the_time_that_its_extract_does(reference, checked):
    extract, shapefile = (
        checked(reference / "data" / "malta" / name, "--people", 150_000, "--around=14.50,35.89,4")
        for name in ("malta-latest.osm.pbf", "gis.osm_roads_free_1.shp")
    )
    assert shapefile["baseline_90_min"] == approx(extract["baseline_90_min"], rel=0.15)


def test_seaside_with_its_shelters(reference, checked):
    data = reference / "data" / "seaside"
    output = checked(
        data / "road_network.shp",
        "--population",
        data / "population_distribution.shp",
        "--exits",
        data / "shelter_locations.shp",
        simulate=True,
    )
    assert (output["people"], len(output.rows("nodes", "exit"))) == (4502, 8)


def test_lima_with_its_wrong_unit(reference, checked):
    data = reference / "data" / "lima-gmns"
    output = checked(data, "--population", data / "blockgroups2020.csv", "--around=-84.105,40.74,5")
    assert "lengths_from_map" in output.warning_codes
    assert max(row["length_m"] for row in output.rows("roads")) < 10_000
