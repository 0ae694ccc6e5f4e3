"""An agency's list of shelters: closed, partly full, listed twice, or of unknown size."""

import pytest
from pytest import approx
from tiny_files import point, road

SCHOOL = (point(3000, 0), {"SHELTER_NAME": "School", "EVACUATION_CAPACITY": 900})


def arena(x=1000, y=0, **columns):
    return point(x, y), {"SHELTER_NAME": "Arena", "EVACUATION_CAPACITY": 500} | columns


@pytest.fixture
def street(layer):
    return layer([road((0, 0), (500, 0)), road((500, 0), (4000, 0), bridge="yes")])


@pytest.fixture
def sheltered(layer, plan, street):
    """Gives the room of the exits short of the school, and the codes of the warnings."""

    def run(*shelters, file=None):
        output = plan(street, "--people", 600, "--exits", layer([*shelters, SCHOOL], file), "--no-simulation")
        holds = output.places("nodes", "holds")
        exits = [at for at, is_exit in output.places("nodes", "exit").items() if is_exit]
        near = [holds[at] for at in exits if at[0] < 3000]
        return sum(near), output.warning_codes - {"assumed_lanes"}

    return run


@pytest.mark.parametrize(
    "columns, room, codes",
    [
        ({"TOTAL_POPULATION": 400}, 100, set()),
        ({"Current Occupancy": "400"}, 100, set()),
        ({"TOTAL_POPULATION": -1}, 500, set()),
        ({"TOTAL_POPULATION": 700}, 0, {"unusable_exit"}),
        ({"SHELTER_STATUS": "OPEN"}, 500, set()),
        ({"SHELTER_STATUS": "CLOSED"}, 0, {"shelter_closed"}),
        ({"shelter_status_code": "Full"}, 0, {"shelter_closed"}),
        ({"Status": "Stand-by"}, 0, {"shelter_closed"}),
        ({"Status": "Not open"}, 0, {"shelter_closed"}),
        ({"open": "no"}, 0, {"shelter_closed"}),
        ({"closed": 1}, 0, {"shelter_closed"}),
        ({"Status": "B"}, 500, {"shelter_status"}),
        ({"EVACUATION_CAPACITY": None}, 0, {"shelter_unsized"}),
        ({"EVACUATION_CAPACITY": -1}, 0, {"shelter_unsized"}),
        ({"EVACUATION_CAPACITY": "UNK"}, 0, {"shelter_unsized"}),
        ({"EVACUATION_CAPACITY": None, "POST_IMPACT_CAPACITY": 250}, 250, set()),
    ],
)
def test_the_room_that_is_left(sheltered, columns, room, codes):
    assert sheltered(arena(**columns)) == (approx(room), codes)


def test_names_as_a_shapefile_cuts_them(sheltered):
    feed = arena(POST_IMPACT_CAPACITY=250, TOTAL_POPULATION=400), arena(2000, SHELTER_STATUS="CLOSED")
    assert sheltered(*feed, file="feed.shp") == (approx(100), {"shelter_closed"})


@pytest.mark.parametrize(
    "rows, room",
    [
        ([arena(), arena()], 500),
        ([arena(), arena(1100, 30, EVACUATION_CAPACITY=300)], 300),
        ([arena(), arena(SHELTER_NAME="The Arena (Red Cross)")], 500),
        ([arena(SHELTER_ID=7), arena(2000, SHELTER_ID=7, SHELTER_NAME="Dome", TOTAL_POPULATION=100)], 400),
        ([arena(SHELTER_STATUS="OPEN"), arena(SHELTER_STATUS="CLOSED")], 0),
        ([arena(), arena(SHELTER_NAME="Arena annex", EVACUATION_CAPACITY=80)], 580),
        ([arena(), arena(2000)], 1000),
    ],
)
def test_a_shelter_counts_once(sheltered, rows, room):
    found, codes = sheltered(*rows)
    assert (found, "shelter_repeated" in codes) == (approx(room), room <= 500)


@pytest.mark.parametrize("column, value", [("EVACUATION_CAPACITY", None), ("SHELTER_STATUS", "CLOSED")])
def test_a_shortfall_names_the_shelters_that_were_left_out(layer, refused, street, column, value):
    message = refused("plan", street, "--people", 1200, "--exits", layer([arena(**{column: value}), SCHOOL]))
    assert column in message and "Arena" in message


@pytest.mark.parametrize("sizes", [[{"holds": None}, {"holds": 5}], [{"EVAC_CAP": None}, {"EVAC_CAP": None}]])
def test_an_exit_without_a_limit_draws_a_warning(layer, plan, street, sizes):
    exits = layer(list(zip([point(1000, 0), point(2000, 0)], sizes)))
    output = plan(street, "--people", 600, "--exits", exits)
    assert output.places("nodes", "holds")[1000, 0] is None and "shelter_unsized" in output.warning_codes
