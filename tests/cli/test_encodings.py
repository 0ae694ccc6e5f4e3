"""Text is UTF-8 unless a byte-order mark or --encoding says otherwise. It is never guessed."""

import csv
import json

import pytest
from pytest import approx
from tiny_files import UTM, around, box, degrees, line, names, road, write_gmns

STREET = "Садовая улица"
ROADS = f"name;highway;oneway;wkt\n{STREET};residential;no;{line((0, 0), (3000, 0))}\n"
CYRILLIC = ("--encoding", "windows-1251")


@pytest.fixture
def saved(tmp_path):
    def write(name, text, encoding="cp1251"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


def street_names(output):
    return {row["name"] for row in output.rows("roads")}


def forget_encoding(shapefile):
    """Leaves the name in Windows-1251, with nothing to say so."""
    shapefile.with_suffix(".cpg").unlink()
    table = shapefile.with_suffix(".dbf")
    table.write_bytes(table.read_bytes().replace(b"x" * len(STREET), STREET.encode("cp1251")))
    return shapefile


@pytest.fixture(params=["csv", "json", "shapefile", "gmns"])
def roads(request, saved, layer, tmp_path):
    """One street, named in Windows-1251."""
    if request.param == "shapefile":
        return forget_encoding(layer([road((0, 0), (3000, 0), name="x" * len(STREET))], "roads.shp"))
    if request.param == "json":
        rows = list(csv.DictReader(ROADS.splitlines(), delimiter=";"))
        return saved("roads.json", json.dumps(rows, ensure_ascii=False))
    if request.param == "gmns":
        folder = write_gmns(tmp_path / "roads", "node_id,x_coord,y_coord\n1,0,0\n2,900,0", "")
        saved("roads/link.csv", f"link_id,from_node_id,to_node_id,length,name\n1,1,2,900,{STREET}\n")
        return folder
    return saved("roads.csv", ROADS)


def test_names_in_a_code_page_need_the_option(roads, convert, refused):
    assert names(refused("convert", roads, "--crs", UTM), roads, "--encoding")
    assert street_names(convert(roads, "--crs", UTM, *CYRILLIC)) == {STREET}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("option", [(), CYRILLIC])
def test_the_option_leaves_utf8_and_marked_files_alone(saved, convert, encoding, option):
    assert street_names(convert(saved("roads.csv", ROADS, encoding), "--crs", UTM, *option)) == {STREET}


@pytest.mark.parametrize("encoding", ["utf-16le", "utf-16be"])
def test_utf16_without_a_mark_needs_the_option(saved, convert, refused, encoding):
    roads = saved("roads.csv", ROADS, encoding)
    assert "--encoding" in refused("convert", roads, "--crs", UTM)
    assert street_names(convert(roads, "--crs", UTM, "--encoding", encoding)) == {STREET}


def test_cells_and_titles_that_are_not_used_may_be_in_any_encoding(saved, plan, village):
    rows = "Перепись\nname,lon,lat,population\nЦентр,{},{},30\nЗапад,{},{},30\n"
    people = saved("people.csv", rows.format(*degrees(0, 9), *degrees(600, 9)))
    zone = saved("zone.csv", f"name;level;wkt\n{STREET};1;{box(-100, -400, 900, 400)}\n")
    output = plan(village, "--population", people, "--zone", zone, "--zone-where", "level = 1", "--crs", UTM)
    assert output["people"] == 60


@pytest.mark.parametrize("kind", ["csv", "shp"])
def test_a_condition_on_a_name_needs_the_option(saved, layer, plan, refused, village, kind):
    area = box(-100, -400, 900, 400)
    zone = saved("zone.csv", f"name;wkt\n{STREET};{area}\n")
    if kind == "shp":
        zone = forget_encoding(layer([(area, {"name": "x" * len(STREET)})], "zone.shp"))
    options = (village, "--people", 60, "--zone", zone, "--zone-where", f"name = '{STREET}'", "--crs", UTM)
    assert names(refused("plan", *options), zone, "column name", "--encoding")
    assert plan(*options, *CYRILLIC)["people"] == approx(60)


def test_a_profile_takes_the_option(saved, convert, refused, chain):
    roads = chain({"class": "улица"})
    profile = saved("own.toml", '[schema.general.class_words]\nprimary = "улица"\n')
    assert names(refused("convert", roads, "--profile", profile), "own.toml, line 2", "--encoding")
    assert convert(roads, "--profile", profile, *CYRILLIC).roads("class") == {"1": ("primary",)}


@pytest.mark.parametrize("encoding", ["klingon", "ascii", "utf-8"])
def test_an_encoding_that_is_unknown_or_does_not_fit_is_refused(saved, refused, encoding):
    assert "--encoding" in refused("convert", saved("roads.csv", ROADS), "--crs", UTM, "--encoding", encoding)


def test_a_study_takes_the_option(saved, run, tmp_path):
    saved("roads.csv", ROADS)
    saved("people.csv", "lon,lat,жители\n{},{},21\n".format(*degrees(200, 9)))
    study = saved(
        "study.toml",
        f'''format = 1
        roads = "roads.csv"
        crs = "{UTM}"
        encoding = "windows-1251"
        population = "people.csv"
        population-field = "жители"
        around = [{around().split("=")[1]}]
        method = "none"
        [choices.cars.alone]
        people-per-vehicle = 1
        [choices.cars.shared]
        people-per-vehicle = 3''',
        "utf-8",
    )
    run("study", study, "-o", tmp_path / "out", "--threads", 2)
    with open(tmp_path / "out" / "study.csv", encoding="utf-8-sig", newline="") as file:
        assert [float(row["evacuees"]) for row in csv.DictReader(file)] == approx([21, 7])
