"""A census table, joined to its boundaries."""

import pytest
from pytest import approx
from tiny_files import around, box


@pytest.fixture
def arguments(tmp_path, layer, village):
    """Districts of 100 m square lie in a row from x = 0, with the last one outside the zone."""

    def write(table, ids, column="GEOID20"):
        path = tmp_path / "table.csv"
        path.write_text(table)
        lefts = [100 * i for i in range(len(ids) - 1)] + [2000]
        areas = layer([(box(x, 0, x + 100, 100), {column: key}) for x, key in zip(lefts, ids)])
        return village, "--population", path, "--boundaries", areas, around()

    return write


def test_leading_zeros_tell_ids_apart(arguments, plan):
    assert plan(*arguments("code,pop\n1,1\n01,20\n001,300\n", ["01", "001", "1"], "CODE"))[
        "people"
    ] == approx(320)


def test_ids_that_a_spreadsheet_took_for_numbers(arguments, plan, refused):
    assert plan(*arguments("geoid,pop\n6001,5\n6002.0,70\n6003,9\n", ["06001", "06002", "06003"]))[
        "people"
    ] == approx(75)
    message = refused("plan", *arguments("geoid,pop\n6.001E+13,5\n", ["06001", "06002"]))
    assert 'line 2: geoid "6.001E+13"' in message


def test_a_download_from_the_us_census_bureau(arguments, plan):
    table = 'GEO_ID,NAME,P1_001N,\nGeography,Area Name, !!Total:,\n1000000US01001,"Block 1, Autauga",42,\n'
    output = plan(*arguments("Table P1\n" + table, ["01001", "01002"]))
    assert output["people"] == approx(42)
    assert "GEO_ID" in output.remark("joined") and "GEOID20" in output.remark("joined")


def test_an_id_in_several_columns(arguments, plan, refused):
    given = arguments("state,tract,pop\n01,002,8\n", ["01002", "01003"])
    assert "--join TABLE_COLUMN=BOUNDARY_COLUMN" in refused("plan", *given)
    assert plan(*given, "--join", "state+tract=GEOID20")["people"] == approx(8)
    message = refused("plan", *given, "--join", "state=GEOID20")
    assert '"01"' in message and "--join" in message


def test_a_district_in_several_polygons_is_counted_once(arguments, plan):
    assert plan(*arguments("geoid,pop\nA,90\n", ["A", "A", "A"]))["people"] == approx(60, rel=1e-4)


def test_what_does_not_match_is_reported(arguments, plan):
    output = plan(*arguments("geoid,pop\nA,5\nZ,700\n", ["A", "B", "C"]))
    assert output.numbers("unmatched_rows") == [1, 700]
    assert output.places("problems", "kind")[150, 50] == "no_count" and '"B"' in output.remark("no_count")


def test_a_repeated_id_is_refused(arguments, refused):
    assert 'line 3: geoid "A"' in refused("plan", *arguments("geoid,pop\nA,5\nA,6\n", ["A", "B"]))


def test_a_table_alone_asks_for_its_boundaries(arguments, refused):
    village, _, table, *_ = arguments("geoid,pop\nA,5\n", ["A", "B"])
    assert "--boundaries" in refused("plan", village, "--population", table, around())
