"""Road layers that need no option: published schemas, classes in words, and columns found by their values."""

import json
import re
from pathlib import Path

import pytest
from pytest import approx
from tiny_files import degrees, line


def rows(output, *columns):
    """In the order of the chain."""
    return [tuple(row[name] for name in columns) for row in sorted(output.rows("roads"), key=order)]


def order(row):
    return int(row["source_id"])


def ways(output):
    return rows(output, "class", "lanes_ab", "lanes_ba")


def speeds(output):
    return [round(3.6 * metres / seconds) for metres, seconds in rows(output, "length_m", "time_ab_s")]


def table(names, *values):
    return [dict(zip(names.split(), row)) for row in values]


@pytest.fixture
def profile(tmp_path):
    def write(text):
        (tmp_path / "own.toml").write_text(text, encoding="utf-8")
        return tmp_path / "own.toml"

    return write


def test_classes_in_words(chain, convert):
    words = {
        "Principal Arterial - Other": "primary",
        "Principal Arterial – Other Freeways and Expressways": "trunk",
        "Rural Principal Arterial - Interstate": "motorway",
        "4 - URBAN MINOR ARTERIAL": "secondary",
        "Interstate Frontage Road": "unclassified",
        "Freeway Ramp": "motorway_link",
        "A Road": "primary",
        "B Road": "secondary",
        "Major Collectors": "tertiary",
        "Local Street": "residential",
        "Local Neighborhood Road, Rural Road, City Street": "residential",
        "Arterial of the Future": "arterial of the future",
    }
    output = convert(chain(*({"class": text} for text in [*words, "Bike Path or Trail", "Proposed Freeway"])))
    assert [row[0] for row in ways(output)] == list(words.values())
    assert len(output.problems("unreadable")) == 1


def test_the_column_with_most_understood_values_wins(chain, convert):
    names = "class road_class dir direction lanes num_lanes"
    output = convert(chain(*table(names, ("X1", "Arterial", 1, "NB", 0, 3), ("X2", "Local", 0, "EB", 0, 4))))
    assert ways(output) == [("primary", 3, 0), ("residential", 2, 2)]
    assert "--field class=class" in output.warnings and "--field direction=direction" in output.warnings


def test_classes_and_directions_are_found_under_any_name(chain, convert):
    names = "ROUTE KIND OPS"
    output = convert(chain(*table(names, ("Main Road", "Collector", "TF"), ("Elm Street", "Local", None))))
    assert ways(output) == [("tertiary", 0, 1), ("residential", 1, 1)]
    assert output.warning_codes == {"class_column_guessed"}
    assert "no_class_column" in convert(chain({"OWNER": "Local"}, {"OWNER": "Local"})).warning_codes


def test_an_unused_column_is_named_with_its_option_unless_it_is_empty(chain, convert):
    row = {"highway": "primary", "oneway": "no", "LN_LANE_N": 4, "RESTRICT": "Y", "SPD_2": 0, "WIDTH": 9}
    unused = convert(chain(row)).remark("unused_column")
    assert re.findall(r"--field (\w+=\w+)", unused) == ["lanes=LN_LANE_N", "access=RESTRICT"]


def test_flags_that_any_layer_may_have(chain, convert):
    names = "class STATUS ROUNDABOUT"
    output = convert(chain(*table(names, ("Arterial", "Open", "Y"), ("Arterial", "Proposed", "N"))))
    assert rows(output, "lanes_ab", "lanes_ba", "reversible", "ln_guessed") == [(0.5, 0.5, 0, 1)]


@pytest.mark.parametrize("ends", [("INODE", "JNODE"), ("source", "target"), ("tail", "head")])
def test_links_for_each_direction_keep_their_lanes_whatever_their_nodes_are_called(layer, convert, ends):
    def link(a, b, lanes):
        return line((900 * a, 0), (900 * b, 0)), {ends[0]: a, ends[1]: b, "lanes": lanes, "id": min(a, b)}

    output = convert(layer([link(1, 2, 3), link(2, 1, 2), link(2, 3, 2)]))
    assert rows(output, "lanes_ab", "lanes_ba") == [(3, 2), (2, 0)]
    assert "lanes_of_twins" in output.warning_codes


@pytest.mark.parametrize(
    "row", [{"class": "motorway"}, {"highway": "motorway"}, {"class": "Motorway", "dir": ""}]
)
def test_a_motorway_of_unstated_direction_does_not_follow_its_drawing(chain, convert, row):
    output = convert(chain(row))
    assert ways(output) == [("motorway", 1, 1)] and "motorway_direction" in output.warning_codes


@pytest.mark.parametrize("file", ["hpms.shp", None])
def test_hpms(chain, convert, file):
    values = [(1, 2, 6, 70), (3, 1, 3, 40), (1, 4, 1, 30), (7, 2, None, 999), (4, 7, 2, 30), (1, 6, 3, 70)]
    output = convert(chain(*table("F_System Facility_Type Through_Lanes Speed_Limit", *values), file=file))
    assert ways(output) == [
        ("motorway", 3, 3),
        ("primary", 3, 0),
        ("motorway_link", 1, 0),
        ("residential", 1, 1),
    ]
    assert speeds(output) == [113, 64, 48, 30]
    assert "HPMS" in output.remark("schema") and output.warning_codes == {"schema_doubt"}


def test_ng911(chain, convert):
    values = [("Primary", "FT", 65), ("Secondary", "B", 45), ("Local", "TF", 25), ("Stairway", "B", None)]
    output = convert(chain(*table("Parity_L RoadClass OneWay SpeedLimit", *(("O", *row) for row in values))))
    assert ways(output) == [("motorway", 2, 0), ("primary", 1, 1), ("residential", 0, 1)]
    assert speeds(output) == [105, 72, 40]


@pytest.mark.parametrize(
    "names", ["class function formOfWay", "road_classification road_function form_of_way"]
)
def test_os_open_roads(chain, convert, names):
    values = [
        ("Motorway", "Motorway", "Collapsed Dual Carriageway"),
        ("Motorway", "Motorway", "Slip Road"),
        ("A Road", "A Road", "Collapsed Dual Carriageway"),
        ("A Road", "A Road", "Dual Carriageway"),
        ("Classified Unnumbered", "Minor Road", "Single Carriageway"),
        ("Unclassified", "Local Road", "Collapsed Dual Carriageway"),
        ("Unknown", "Restricted Local Access Road", "Single Carriageway"),
    ]
    output = convert(chain(*table(names, *values)))
    assert ways(output) == [
        ("motorway", 2, 2),
        ("motorway_link", 0.5, 0.5),
        ("primary", 2, 2),
        ("primary", 1, 1),
        ("tertiary", 1, 1),
        ("residential", 1, 1),
    ]
    assert set(rows(output, "ln_guessed")) == {(1,)} and "schema_doubt" in output.warning_codes


def test_here(chain, convert):
    names = "FUNC_CLASS CONTRACC RAMP DIR_TRAVEL FROM_LANES TO_LANES LANE_CAT FR_SPD_LIM SPEED_CAT"
    names += " AR_AUTO FERRY_TYPE"
    values = [
        ("1", "Y", "N", "T", 0, 3, "2", 0, "2", "Y", "H"),
        ("2", "Y", "Y", "F", 0, 0, "1", 998, "5", "Y", "H"),
        ("3", "N", "N", "B", 3, 0, "2", 45, "5", "Y", "H"),
        ("5", "N", "N", "B", 0, 0, "1", 0, "7", "N", "H"),
        ("4", "N", "N", "B", 0, 0, "1", 0, "7", "Y", "B"),
    ]
    output = convert(chain(*table(names, *values), file="Streets.shp"))
    assert ways(output) == [("motorway", 0, 3), ("motorway_link", 1, 0), ("secondary", 3, 2)]
    assert speeds(output) == [105, 55, 72]
    assert rows(output, "ln_guessed", "sp_guessed") == [(0, 1), (1, 1), (1, 0)]


def test_tomtom(chain, convert):
    values = [
        (0, 1, 4110, "TF", 3, 115, 0),
        (2, 10, 4110, "FT", 0, 45, 0),
        (2, 3, 4110, None, 4, 75, 0),
        (6, 99, 4110, None, 0, 35, 0),
        (7, 3, 4110, None, 0, 15, 2),
        (7, 3, 4110, "N", 0, 15, 0),
        (4, 3, 4130, None, 0, 15, 0),
    ]
    output = convert(chain(*table("FRC FOW FEATTYP ONEWAY LANES KPH PRIVATERD", *values)))
    assert ways(output) == [
        ("motorway", 0, 3),
        ("primary_link", 1, 0),
        ("primary", 2, 2),
        ("residential", 1, 1),
    ]
    assert speeds(output) == [115, 45, 75, 35]
    assert "FOW" in output.remark("unknown_code") and '"99"' in output.remark("unknown_code")


def test_canadas_national_road_network(chain, convert):
    values = [
        ("Freeway", "Opposite direction", 3, 105, "Bridge"),
        ("Arterial", "Both directions", 4, 65, "None"),
        ("Local / Street", "Unknown", -1, -1, "None"),
        ("Winter", "Both directions", 1, -1, "None"),
    ]
    output = convert(chain(*table("ROADCLASS TRAFFICDIR NBRLANES SPEED STRUCTTYPE", *values)))
    assert ways(output) == [("motorway", 0, 3), ("primary", 2, 2), ("residential", 1, 1)]
    assert speeds(output) == [105, 65, 30] and not output.warning_codes


@pytest.mark.parametrize(
    "names",
    [
        "NATURE IMPORTANCE SENS NB_VOIES VIT_MOY_VL ACCES_VL",
        "nature importance sens_de_circulation nombre_de_voies vitesse_moyenne_vl acces_vehicule_leger",
    ],
)
def test_bd_topo(chain, convert, names):
    values = [
        ("Type autoroutier", "1", "Sens inverse", 2, 125, "A péage"),
        ("Bretelle", "2", "Sens direct", 1, 45, "Libre"),
        ("Rond-point", "3", "Sens direct", 1, 25, "Libre"),
        ("Route à 1 chaussée", "3", "Double sens", 2, 55, "Libre"),
        ("Route à 1 chaussée", "5", "Double sens", 1, 0, "Physiquement impossible"),
        ("Sentier", "6", "Sans objet", None, 0, None),
    ]
    output = convert(chain(*table(names, *values)))
    assert ways(output) == [
        ("motorway", 0, 2),
        ("primary_link", 1, 0),
        ("secondary", 1, 0),
        ("secondary", 1, 1),
    ]
    assert speeds(output) == [125, 45, 25, 55]
    assert rows(output, "reversible") == [(1,), (1,), (0,), (1,)] and output.warning_codes == {"schema_doubt"}


def test_matsim_links(layer, convert):
    def link(a, b, lanes, capacity, modes="car,bus"):
        columns = {"ID": min(a, b), "fromID": a, "toID": b, "length": 1200.0, "freespeed": 20.0}
        columns |= {"capacity": capacity, "lanes": lanes, "modes": modes}
        return line((1000 * a, 0), (1000 * b, 0)), columns

    output = convert(layer([link(1, 2, 2, 3000), link(2, 1, 1, 900), link(2, 3, 1, 900, "bicycle,pt")]))
    assert rows(output, "lanes_ab", "lanes_ba", "cap_ab", "cap_ba", "reversible") == [(2, 1, 3000, 900, 1)]
    assert rows(output, "time_ab_s") == [approx((60,))]


def test_a_speed_that_is_absurd_in_a_schemas_unit_is_not_read_in_it(chain, convert):
    output = convert(chain({"FreeSpeed": 60, "capacity": 900, "modes": "car"}))
    assert speeds(output) == [60] and "speed_unit" in output.warning_codes


@pytest.mark.parametrize("written", [str, json.dumps, list])
def test_osmnx_lists_count_as_their_least(tmp_path, convert, written):
    def edge(u, v, highway):
        lists = {"highway": highway, "lanes": ["6", "4"], "maxspeed": ["45 mph", "35 mph"]}
        lists["name"] = ["A", "B"]
        columns = {key: written(value) for key, value in lists.items()}
        return {
            "type": "Feature",
            "properties": columns | {"u": u, "v": v, "osmid": min(u, v), "oneway": False},
            "geometry": {"type": "LineString", "coordinates": [degrees(900 * u, 0), degrees(900 * v, 0)]},
        }

    main = ["trunk", "secondary"]
    edges = [edge(1, 2, main), edge(2, 1, main), edge(2, 3, ["residential", "steps"])]
    (tmp_path / "edges.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": edges}))
    output = convert(tmp_path / "edges.geojson")
    assert rows(output, "class", "lanes_ab", "lanes_ba", "name") == [("secondary", 2, 2, "A;B")]
    assert speeds(output) == [56] and not output.warning_codes


@pytest.mark.parametrize("numbers", [(3, 7, 7), (14, 19, 9)])
def test_numbers_are_taken_for_us_classes_only_where_the_streets_have_that_code(chain, convert, numbers):
    output = convert(chain(*({"FUNC_CLASS": number} for number in numbers)))
    assert rows(output, "class") == [("primary",), ("residential",), ("residential",)]
    assert "FUNC_CLASS" in output.remark("schema_doubt")
    assert rows(convert(chain(*({"FUNC_CLASS": n} for n in (1, 1, 1, 7)))), "class")[0] == ("1",)


def test_options_win_over_a_schema(chain, convert):
    path = chain({"F_System": 1, "Facility_Type": 1, "Speed_Limit": 50, "MINE": "x"})
    output = convert(path, "--class-codes", "1=tertiary", "--direction-codes", "1=ba", "--speed-unit", "kmh")
    assert ways(output) == [("tertiary", 0, 1)] and speeds(output) == [50]
    output = convert(path, "--field", "class=MINE", "--class-codes", "x=primary", "--field", "direction=")
    assert ways(output) == [("primary", 1, 1)]


def test_the_manuals_example_of_a_users_schema(chain, convert, profile):
    manual = (Path(__file__).parents[2] / "docs" / "inputs.md").read_text(encoding="utf-8")
    own = profile(re.search("```toml\n(.*?)```", manual, re.S)[1])
    values = [("3", 2, 50, "C"), ("Boulevard", None, 30, "C"), ("4", None, 20, "P"), ("9", 1, 20, "C")]
    output = convert(chain(*table("RD_KIND FLOW POSTED OWNER", *values)), "--profile", own)
    assert ways(output) == [("primary", 0, 1), ("secondary", 1, 1)]
    assert speeds(output) == [80, 48] and not output.warning_codes
    centrelines = chain({"RoadClass": "Primary", "Parity_L": "O"})
    output = convert(centrelines, "--profile", own)
    assert rows(output, "class") == [("primary",)] and "schema_unused" in output.warning_codes


def test_the_printed_schemas_can_be_changed_and_given_back(run, chain, convert, profile):
    changed = profile(run("profile").stdout.replace("1=motorway, 2=trunk", "1=motorway, 2=motorway"))
    output = convert(chain({"F_System": 2, "Facility_Type": 2}), "--profile", changed)
    assert ways(output) == [("motorway", 2, 2)]


@pytest.mark.parametrize(
    "text, named",
    [
        ('[schema.own]\ntitle = "Own"', "needs ="),
        ('[schema.hpms.columns]\nwidth = "W"', '"width"'),
        ('[schema.hpms.codes]\nX = "1=highroad"', '"highroad"'),
        ('[schema.hpms.codes]\nX = "1"', "schema.hpms.codes.X"),
        ('[schema.hpms.codes]\nX = "1=lanes:0"', '"lanes:0"'),
        ("[schema.hpms]\nspeed_unit = knots", "schema.hpms.speed_unit"),
        ("[schema.hpms]\nneed = X", "schema.hpms.need "),
    ],
)
def test_a_faulty_schema_is_refused(chain, refused, profile, text, named):
    message = refused("convert", chain({}), "--profile", profile(text))
    assert "own.toml, line 2" in message and named in message
