"""Road layers: which columns are recognised, and how the user maps the others."""

import json
import zipfile

import pytest
from pytest import approx
from tiny_files import box, line, names, road, write_layer


def speeds(output):
    return [3.6 * metres / seconds for metres, seconds in output.roads("length_m", "time_ab_s").values()]


@pytest.mark.parametrize(
    "column, codes",
    [
        ("oneway", ["B", "F", "T"]),
        ("ONE_WAY", ["N", "FT", "TF"]),
        ("OneWay", [None, "ft", "tf"]),
        ("Direction", ["0", "1", "-1"]),
        ("DIR", [0.0, 1.0, -1.0]),
        ("oneway", ["No", "YES", "-1"]),
        ("direction", ["two-way", "east", "west"]),
    ],
    ids=str,
)
def test_direction_codes(chain, convert, column, codes):
    output = convert(chain(*({column: code} for code in codes), file="roads.shp"))
    assert list(output.lanes().values()) == [(1, 1), (1, 0), (0, 1)]
    assert f"direction={column}" in output.remark("columns_used")


def test_n_closes_a_road_only_beside_a_code_for_two_way(chain, convert):
    output = convert(chain(*({"oneway": code} for code in ("B", "FT", "N"))))
    assert output.lanes() == {"1": (1, 1), "2": (1, 0)}
    assert "direction_code_n" in output.warning_codes
    assert list(convert(chain({"oneway": "Y"}, {"oneway": "N"})).lanes().values()) == [(1, 0), (1, 1)]


def test_t_and_f_alone_are_in_doubt(chain, convert, refused):
    path = chain({"oneway": "T"}, {"oneway": "F"})
    assert "--direction-codes T=ab,F=both" in refused("convert", path)
    assert list(convert(path, "--direction-codes", "T=ab,F=both").lanes().values()) == [(1, 0), (1, 1)]


def test_unknown_values_are_reported_where_they_are(chain, convert):
    output = convert(chain({"highway": "road"}, {"oneway": "X9", "highway": "boulevard", "maxspeed": "999"}))
    assert all(text in output.warnings for text in ('"X9"', '"boulevard"', '"999"'))
    assert output.places("problems", "kind") == {(1500, 0): "unreadable"}


def test_a_road_without_a_class_among_others_is_a_doubt(chain, convert):
    output = convert(chain({"highway": "primary"}, {"highway": None}))
    assert output.places("problems", "kind") == {(1500, 0): "unreadable"}


def test_a_name_that_a_shapefile_cut_short_is_not_taken_for_a_direction(chain, convert):
    output = convert(chain({"maxspeed": "4.5E+01", "speed_limit": 90}, file="roads.shp"))
    assert speeds(output) == approx([45], rel=1e-3)
    assert "speed_limi" in output.remark("unused_column")


def test_geofabrik(chain, convert):
    common = {"osm_id": "7", "oneway": "B", "maxspeed": 0, "bridge": "F", "tunnel": "F"}
    rows = [
        {"fclass": "primary", "oneway": "T", "maxspeed": 70},
        {"fclass": "steps"},
        {"fclass": "track_grade2"},
    ]
    output = convert(chain(*(common | row for row in rows)))
    assert output.roads("class", "lanes_ab", "lanes_ba", "homes") == {"7": ("primary", 0, 1, 0.25)}
    assert speeds(output) == approx([70], rel=1e-3)
    assert "OpenStreetMap" in output.rows("settings", "key = 'credit'")[0]["value"]


def test_tiger_gives_a_lone_carriageway_half_its_lanes_each_way(chain, convert):
    output = convert(
        chain(*({"MTFCC": code} for code in ("S1100", "S1630", "S1200", "S1400", "S1710", "R1011")))
    )
    assert list(output.roads("class", "lanes_ab", "lanes_ba").values()) == [
        ("motorway", 1, 1),
        ("motorway_link", 0.5, 0.5),
        ("primary", 1, 1),
        ("residential", 1, 1),
    ]
    assert "motorway_direction" in output.warning_codes


@pytest.mark.parametrize("pattern, file", [("{0}_{1}", "links.shp"), ("{1}_{0}", None), ("{1}{0}", None)])
def test_travel_model_links(chain, convert, pattern, file):
    def link(**values):
        return {
            pattern.format(name, way).upper(): both[i]
            for name, both in values.items()
            for i, way in enumerate(("ab", "ba"))
        }

    path = chain(
        link(lanes=(3, 2), capacity=(4500, 2800), speed=(60, 40)),
        link(lanes=(2, 0), capacity=(None, None), speed=(50, 0)),
        link(lanes=(None, None), capacity=(3000, 0)),
        link(lanes=(1, 1), capacity=(18000, 18000)),
        file=file,
    )
    output = convert(path)
    assert list(output.roads("lanes_ab", "lanes_ba", "cap_ab", "cap_ba").values()) == [
        (3, 2, 4500, 2800),
        (2, 0, 1200, 0),
        (2, 0, 3000, 0),
        (1, 1, 600, 600),
    ]
    assert output.roads("time_ab_s", "time_ba_s")["1"] == approx((60, 90), rel=1e-3)
    assert '"18000"' in output.remark("unreadable")


def test_links_that_come_once_for_each_direction_pair_up(layer, convert):
    links = [
        (line((0, 0), (900, 0)), {"A": 1, "B": 2, "LANES": 3}),
        (line((900, 0), (0, 0)), {"A": 2, "B": 1, "LANES": 2}),
        (line((900, 0), (900, 500)), {"A": 2, "B": 3, "LANES": 2}),
    ]
    assert list(convert(layer(links)).lanes().values()) == [(3, 2), (2, 0)]


def test_a_layer_of_gmns_links_has_capacity_per_lane(chain, convert):
    link = {
        "directed": "true",
        "lanes": 2,
        "capacity": 1800,
        "facility_type": "Freeway",
        "allowed_uses": "auto",
    }
    output = convert(chain(link, link | {"directed": "false"}, link | {"allowed_uses": "walk"}))
    assert list(output.roads("class", "cap_ab", "cap_ba").values()) == [
        ("motorway", 3600, 0),
        ("motorway", 3600, 3600),
    ]


def test_overture_segments(chain, convert):
    def denied(**when):
        return json.dumps([{"access_type": "denied", "when": when}])

    limit = json.dumps([{"max_speed": {"value": 25, "unit": "mph"}, "when": None}])
    output = convert(
        chain(
            {
                "class": "primary",
                "subclass": "link",
                "access_restrictions": denied(heading="backward", mode=None),
            },
            {"class": "residential", "access_restrictions": denied(mode=["hgv"]), "speed_limits": limit},
            {
                "class": "unknown",
                "access_restrictions": denied(heading="forward"),
                "names": '{"primary": "Elm"}',
            },
            {"class": "residential", "access_restrictions": denied(mode=["motor_vehicle"])},
            {"subtype": "rail", "class": "standard_gauge"},
        )
    )
    assert list(output.roads("class", "name", "lanes_ab", "lanes_ba").values()) == [
        ("primary_link", "", 1, 0),
        ("residential", "", 1, 1),
        ("road", "Elm", 0, 1),
    ]
    assert speeds(output)[1] == approx(40.23, rel=1e-3)


def test_the_lines_that_gdal_makes_of_an_extract(chain, convert):
    tags = '"note"=>"a \\"oneway\\" sign","oneway"=>"-1","lanes"=>"3"'
    assert convert(chain({"highway": "primary", "other_tags": tags}, {"waterway": "river"})).lanes() == {
        "1": (0, 3)
    }


def test_the_user_maps_any_other_layer(chain, convert):
    rows = [(1, 2, 3, 55, 5000), (2, 1, 4, 30, None), (9, 1, 2, 30, None), (2, 3, 1, 30, None)]
    path = chain(*(dict(zip(("FC", "FLOW", "NLN", "SPD", "VPH"), row)) for row in rows))
    unmapped = convert(path)
    assert "no_class_column" in unmapped.warning_codes
    assert "--field speed=SPD" in unmapped.remark("unused_column")
    fields = [
        "--field=" + pair for pair in ("class=fc", "direction=FLOW", "lanes=NLN", "speed=SPD", "capacity=VPH")
    ]
    codes = ["--class-codes", "1=motorway, 2=secondary, 9=closed", "--direction-codes", "1=both,2=ab,3=ba"]
    output = convert(path, *fields, *codes, "--speed-unit", "mph")
    assert output.roads("class", "lanes_ab", "lanes_ba", "cap_ab") == {
        "1": ("motorway", 3, 0, 5000),
        "2": ("secondary", 2, 2, 2200),
        "4": ("secondary", 0, 1, 0),
    }
    assert speeds(output) == approx([88.51, 48.28, 48.28], rel=1e-3)


def test_the_user_can_set_a_recognised_column_aside(chain, convert):
    assert convert(chain({"lanes": 6}), "--field", "lanes=").lanes() == {"1": (1, 1)}


@pytest.mark.parametrize(
    "column, values, kmh, warns",
    [("SPEED", (25, 45), 40.23, True), ("SPEED", (30, 50), 30, True), ("SPEED_MPH", (30, 50), 48.28, False)],
)
def test_a_speed_without_a_unit_draws_a_warning(chain, convert, column, values, kmh, warns):
    output = convert(chain(*({column: value} for value in values)))
    assert speeds(output)[0] == approx(kmh, rel=1e-3)
    assert ("speed_unit" in output.warning_codes) == warns


@pytest.mark.parametrize(
    "options, named",
    [
        (["--field", "lanes=NOPE"], ['"NOPE"', "--field lanes", "id, oneway"]),
        (["--field", "width=id"], ["--field", '"width"', "id, name, class"]),
        (["--field", "lanes"], ["--field", "ROLE=COLUMN"]),
        (["--direction-codes", "1=ab"], ['"2"', "--direction-codes"]),
        (["--direction-codes", "1=left"], ["1=left", "both, ab, ba, closed"]),
        (["--class-codes", "1=primary"], ["--field class=COLUMN"]),
        (["--field", "speed=id", "--speed-unit", "knots"], ["--speed-unit", "knots"]),
        (["--crs", "EPSG:1"], ["--crs", "EPSG:1"]),
    ],
)
def test_a_wrong_mapping_is_refused(chain, refused, options, named):
    assert names(refused("convert", chain({"oneway": 1}, {"oneway": 2}), *options), *named)


def test_a_file_with_several_layers_takes_a_name(layer, convert, refused):
    layer([road((0, 0), (100, 0))], "city.gpkg", name="rails")
    layer([(box(0, 0, 9, 9), {})], "city.gpkg", name="parks")
    path = layer([road((0, 0), (700, 0))], "city.gpkg", name="streets")
    assert names(refused("convert", path), f"{path}:rails", "rails, streets")
    assert "rails, streets" in refused("convert", f"{path}:parks")
    assert convert(f"{path}:streets")["road_km"] == approx(0.7, rel=1e-3)


@pytest.mark.parametrize("folder", ["", "download/shape/"])
def test_a_zipped_shapefile_opens_as_it_is(tmp_path, convert, refused, folder):
    def add(name, metres):
        write_layer(tmp_path / f"{name}.shp", [road((0, 0), (metres, 0))])
        with zipfile.ZipFile(archive, "a") as file:
            for part in tmp_path.glob(f"{name}.*"):
                file.write(part, folder + part.name)
                file.writestr(f"__MACOSX/._{part.name}", "")

    archive = tmp_path / "county data.zip"
    add("roads", 700)
    assert convert(archive)["road_km"] == approx(0.7, rel=1e-3)
    add("rivers", 100)
    assert names(refused("convert", archive), "roads", "rivers")
    assert convert(f"{archive}:roads")["road_km"] == approx(0.7, rel=1e-3)
    archive.write_bytes(archive.read_bytes()[:300])
    assert str(archive) in refused("convert", archive)
