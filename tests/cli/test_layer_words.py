"""What the words and the names of a layer's columns say of its roads."""

import pytest
from pytest import approx
from tiny_files import line

SHORT_CUT = line((0, 0), (1000, 0))
STREETS = [line((0, 0), (0, 400), (1000, 400), (1000, 0)), line((0, 0), (-900, 0)),
           line((1000, 0), (1900, 0))]


def with_short_cut(usual, own):
    return [(SHORT_CUT, {"id": "cut", "class": "Local", **usual, **own})] + [
        (shape, {"id": f"street {i}", "class": "Local", **usual}) for i, shape in enumerate(STREETS)]


@pytest.mark.parametrize("column, usual, own", [
    ("class", "Local", "Private Road - Publicly Accessible"), ("class", "Local", "Chemin privé"),
    ("class", "Local", "Four Wheel Drive Track (seasonal)"), ("class", "Local", "Guided Busway"),
    ("class", "Locale", "Liaison maritime"), ("class", "Local", "Vehicle Ferry Link"),
    ("OWNER", "County", "Private"), ("MAINT", "City", "Privately Maintained"),
    ("Gestion", "Municipal", "Privé"),
    ("STRUCTURE", None, "Ford"), ("FEAT_TYPE", "Road", "Ferry Route"), ("SURFACE", "Paved", "4WD"),
    ("USE", "General", "Bus Only"), ("ACCESS", None, "Private Road"), ("FORD", "N", "Y"), ("FERRY", 0, 1),
])
def test_a_road_that_a_car_cannot_count_on_is_no_short_cut(layer, convert, column, usual, own):
    output = convert(layer(with_short_cut({column: usual}, {column: own})))
    assert set(output.roads()) == {"street 0", "street 1", "street 2"}


@pytest.mark.parametrize("usual, own", [
    ({"CITY": "Dodge"}, {"CITY": "Ford"}), ({}, {"ALT_NAME": "Ferry Road"}), ({}, {"OWNER": "Ford County"}),
    ({"ST_TYPE": "Avenue"}, {"ST_TYPE": "Ferry"}), ({}, {"PARKING": "Private"}),
    ({}, {"OWNER": "Not Private"}), ({}, {"class": "Non-private street"}),
    ({}, {"class": "Freeway", "OWNER": "Private"}),
], ids=str)
def test_the_same_words_elsewhere_close_nothing(layer, convert, usual, own):
    assert "cut" in convert(layer(with_short_cut(usual, own))).roads()


def test_a_private_road_stays_where_it_is_the_only_way_out(chain, convert):
    output = convert(chain(*({"class": "Local", "OWNER": owner} for owner in ("City", "Private", "City"))))
    assert len(output.roads()) == 3 and "access_in_words" in output.note_codes


def test_classes_in_french(chain, convert):
    classes = {"Autoroute": "motorway", "Bretelle": "motorway_link", "Route nationale": "primary",
               "Régionale": "secondary", "Artère": "primary", "Collectrice de transit": "tertiary",
               "Rue locale": "residential"}
    output = convert(chain(*({"CLASSE": words} for words in classes)))
    assert [name for name, in output.roads("class").values()] == list(classes.values())


@pytest.mark.parametrize("column, kmh", [
    ("SPEEDLMT", 72), ("PostedSpd", 72), ("SPD_LIM_1", 72), ("TRK_SPD_LIM", 30)])
def test_a_speed_limit_under_any_abbreviation(chain, convert, column, kmh):
    output = convert(chain({"class": "Local", column: 72}))
    assert output.roads("time_ab_s")["1"] == approx((3600 / kmh,), rel=1e-3)


def crossing(columns, *ends, classes=("secondary", "secondary")):
    """Four lines that share node 5: two from west to east, and two from south to north."""
    places = [(-300, 0), (300, 0), (0, -300), (0, 300)]
    return [(line(place, (0, 0)),
             {"class": classes[i // 2], "FNODE": i, "TNODE": 5, **dict(zip(columns, ends[i // 2]))})
            for i, place in enumerate(places)]


@pytest.mark.parametrize("columns", [
    ("F_ZLEV", "T_ZLEV"), ("F_ELEV", "T_ELEV"), ("FROMLEVEL", "TOLEVEL"), ("FromElevation", "ToElevation"),
    ("startGradeSeparation", "endGradeSeparation")], ids=lambda columns: columns[0])
def test_levels_part_roads_that_share_a_node_id(layer, convert, columns):
    assert convert(layer(crossing(columns, (0, 1), (0, 0)), f"{columns[0]}.shp")).pieces() == 2


@pytest.mark.parametrize("over, under, pieces", [
    ((None, 1), (None, None), 2), ((13, 17), (13, 13), 2), ((1, 1), (1, None), 1), ((0, 1), (1, 1), 1),
    ((12.0, 12.9), (14.2, 13.1), 1)])
def test_blank_levels_are_the_ground_and_heights_are_no_levels(layer, convert, over, under, pieces):
    assert convert(layer(crossing(("F_ELEV", "T_ELEV"), over, under))).pieces() == pieces


def test_a_node_id_joins_no_street_to_the_motorway_below_except_in_a_model(layer, convert):
    classes = ("motorway", "secondary")
    assert convert(layer(crossing((), (), (), classes=classes))).pieces() == 2
    assert convert(layer(crossing(("capacity",), (4000,), (900,), classes=classes))).pieces() == 1


@pytest.mark.parametrize("place, limit, kmh", [
    ("-92.3 38.9", 30, 48.28), ("-1.1 53.9", 30, 48.28), ("-79.4 43.7", 30, 30), ("-92.3 38.9", 48, 48)])
def test_round_speed_limits_are_in_the_unit_of_the_country(layer, convert, place, limit, kmh):
    street = f"LINESTRING ({place}, {place}1)", {"class": "Local", "SPEED_LIMIT": limit}
    (metres, seconds), = convert(layer([street], crs="EPSG:4326")).roads("length_m", "time_ab_s").values()
    assert 3.6 * metres / seconds == approx(kmh, rel=1e-3)
