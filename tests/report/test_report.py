"""The HTML page, from plans that the program made."""

import itertools
import json
import math
import re
import shutil
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest
from osgeo import gdal, ogr

HOSTILE = "<script>alert(\"x\")</script> & 'Söhne'"


class Page(HTMLParser):
    """`text` is all its words, and `parts` those of each part."""

    def __init__(self, path):
        super().__init__()
        self.source = path.read_text(encoding="utf-8")
        self.tags, self.attributes, self.words, self.starts = set(), set(), [], {}
        self.feed(self.source)
        self.text = self.joined(0, None)
        ends = [*self.starts.values(), None][1:]
        self.parts = {part: self.joined(self.starts[part], end) for part, end in zip(self.starts, ends)}
        self.maps = [
            ElementTree.fromstring(figure)
            for figure in re.findall(r'<svg [^>]*role="img".*?</svg>', self.source, re.DOTALL)
            if 'class="scale"' in figure
        ]

    def joined(self, start, end):
        return " ".join(" ".join(self.words[start:end]).split())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attributes)
        if tag == "article":
            self.starts[dict(attributes)["id"]] = len(self.words)

    def handle_data(self, data):
        self.words.append(data)


def rows(path, layer):
    file = ogr.Open(str(path))
    return [feature.items() for feature in file.GetLayer(layer)]


def printed(words):
    """The page gives 950 m or more in kilometres."""
    def length(match):
        metres = int(match[1].replace(",", ""))
        return f"{metres / 1000:.1f} km" if metres >= 950 else match[0]

    return re.sub(r"(\d[\d,]*) m\b", length, words)


def edit(path, *statements):
    file = ogr.Open(str(path), update=True)
    for statement in statements:
        file.ExecuteSQL(statement)


def clock(minutes):
    hours, rest = divmod(math.ceil(minutes - 0.05), 60)
    return f"{hours} h {rest:02} min" if hours else f"{rest} min"


@pytest.fixture(scope="module")
def plan_town(run, sample_data):
    def plan(path, *options):
        return json.loads(
            run(
                "plan",
                sample_data / "town/roads.shp",
                "--population",
                sample_data / "town/census.gpkg",
                "--zone",
                sample_data / "town/zone.geojson",
                "-o",
                path,
                "--json",
                *options,
            ).stdout
        )

    return plan


@pytest.fixture(scope="module")
def planned(plan_town, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "town.gpkg"
    return path, plan_town(path, "--units", "km")


@pytest.fixture(scope="module")
def page(run, planned):
    path = planned[0].with_suffix(".html")
    run("report", planned[0], "-o", path)
    return Page(path)


@pytest.fixture(scope="module")
def sketch_town(plan_town):
    """The best case alone, which is far quicker."""
    return lambda path, *options: plan_town(path, "--no-simulation", *options)


@pytest.fixture
def plan(planned, tmp_path):
    return shutil.copy(planned[0], tmp_path / "town.gpkg")


@pytest.fixture
def report(run, tmp_path):
    def write(path):
        run("report", path, "-o", tmp_path / "report.html", "--overwrite")
        return Page(tmp_path / "report.html")

    return write


def test_the_council_gets_the_plans_own_numbers(page, planned):
    summary = planned[1]
    text = page.parts["council"]
    for label, stage in (("Nothing reversed", "baseline"), ("Roads reversed", "plan")):
        runs = [summary["simulated"][stage][drivers] for drivers in ("own", "directed")]
        times = [run[key] for run in runs for key in ("min_90", "min_100")]
        times += [summary[f"{stage}_90_min"], summary[f"{stage}_min"]]
        assert " ".join([label, *map(clock, times)]) in text
    nothing, planned = summary["simulated"]["baseline"]["own"], summary["simulated"]["plan"]["directed"]
    assert f"from {clock(nothing['min_90'])} to {clock(planned['min_90'])}" in text
    assert f"in less than {clock(math.floor(summary['bound_min']))}" in text
    share = re.search(r"(\d+%) is on roads whose lanes", " ".join(summary["notes"]))[1]
    assert f"Driving on roads with assumed lanes: {share}" in text
    assert "OpenStreetMap" not in page.text


def test_each_part_has_the_title_and_the_date_and_no_ids_layers_or_flags(page):
    title = re.search("<title>(.*)</title>", page.source)[1]
    assert list(page.parts) == ["council", "police", "residents", "planner"]
    for part in ("council", "police", "residents"):
        text = page.parts[part]
        assert title in text and re.search(r"· \d\d? [A-Z]\w+ 20\d\d", text[:200])
        assert not re.search(r"\b([Rr]oad|[Nn]ode) \d+ \(|\b(road|node) \d| layer\b|--\w", text)


def test_the_police_get_every_post_barrier_and_sign(page, planned):
    path, summary = planned
    text = page.parts["police"]
    assert page.source.count('<section class="corridor"') == summary["corridors"]
    assert re.search(r"Tern Causeway going west .{,120} km 2 in place of 1", text)
    assert re.search(r"Merrow Expressway going west .{,80} the exit.{,60} 2 one-way, turned round", text)
    listed = re.findall(r"<tr><td>([PBS]\d+)</td>", page.source)
    posts, barriers, signs = (rows(path, layer) for layer in ("control_points", "barriers", "signs"))
    assert posts and barriers and signs
    assert sum(name[0] == "B" for name in listed) == sum(row["kind"] != "divert" for row in barriers)
    assert all(printed(row["place"]) in text for row in barriers)
    assert all(printed(f"P{row['rank']} {row['place']}").lower() in text.lower() for row in posts)
    assert all(printed(f"S{row['sign']} {row['place']} {row['message']}") in text for row in signs)


def test_a_posts_streams_count_each_vehicle_once(planned):
    for post in rows(planned[0], "control_points"):
        streams = [line.rsplit(": ", 1) for line in post["streams"].splitlines()]
        assert len(dict(streams)) == len(streams)
        total = sum(int(number.replace(",", "")) for _, number in streams)
        assert total == pytest.approx(post["vehicles"], abs=len(streams) + 2)


def test_every_district_has_a_notice(page, planned):
    districts = rows(planned[0], "districts")
    assert page.source.count('<section class="notice"') == len(districts) > 1
    for row in districts:
        first_way = row["route"].split(", to ")[0]
        notice = f"District {row['district']} {row['name']} Your main ways out {first_way}"
        assert printed(notice) in page.parts["residents"]
    assert re.search(r"Tern Causeway runs west only, from .{3,60} to ", page.parts["residents"])


def test_lengths_are_in_the_units_that_are_asked_for(report, plan, planned):
    edit(plan, "UPDATE settings SET value = 'miles' WHERE key = 'units'")
    page = report(plan)
    assert f"{planned[1]['reversed_km'] / 1.609344:.1f} miles reversed in" in page.parts["council"]
    assert not re.search(r"\d k?m\b", " ".join(page.parts[part]
                                               for part in ("council", "police", "residents")))


def test_the_page_stands_alone(page):
    assert not page.tags & {"script", "link", "img", "iframe"} and not page.attributes & {"src", "href"}
    assert not re.search(r"\b(nan|inf)\b|url\(", page.source)


def test_no_badge_covers_another_or_leaves_its_map(page):
    assert len(page.maps) > 10
    for figure in page.maps:
        width, height = map(float, figure.get("viewBox").split()[2:])
        boxes = [
            [float(rect.get(key)) for key in ("x", "y", "width", "height")]
            for rect in figure.findall("g/rect")
        ]
        assert all(0 <= x <= width - w and 0 <= y <= height - h for x, y, w, h in boxes)
        for a, b in itertools.combinations(boxes, 2):
            assert any(a[i] + a[i + 2] <= b[i] or b[i] + b[i + 2] <= a[i] for i in (0, 1))


def test_every_word_of_a_plan_stays_text(report, page, plan, tmp_path):
    columns = {
        "roads": ["name"],
        "corridors": ["name"],
        "barriers": ["place", "diversion"],
        "control_points": ["place", "reason", "streams"],
        "signs": ["place", "message"],
        "districts": ["name", "route"],
        "one_way_out": ["name", "way_out", "second_way"],
        "bottlenecks": ["name", "district"],
        "problems": ["kind", "message"],
    }
    quoted = "'{}'".format(HOSTILE.replace("'", "''"))
    for layer, names in columns.items():
        edit(plan, *(f"UPDATE {layer} SET {name} = {quoted} || coalesce({name}, '')" for name in names))
    edit(plan, "DELETE FROM settings WHERE key IN ('title', 'credit')")
    edit(plan, *(f"INSERT INTO settings (key, value) VALUES ({key}, {quoted})"
                 for key in ("'title'", "'credit'", quoted)))
    name = "&lt;script&gt;.gpkg"  # Windows allows no angle bracket in a name.
    hostile = report(shutil.move(plan, tmp_path / name))
    assert "<script" not in hostile.source and hostile.tags == page.tags
    assert hostile.attributes <= page.attributes
    assert all(HOSTILE in text for text in hostile.parts.values()) and name in hostile.text


def test_the_councils_doubts_name_streets_and_the_notes_point_to_the_layer(page, planned):
    assert "open_end" in [remark["code"] for remark in planned[1]["remarks"]]
    assert "Where: Kelpford Road; " in page.parts["council"]
    assert "problems layer" in page.parts["planner"].split("Bottlenecks")[0]


def test_a_barrier_refers_to_the_others_of_its_corridor_by_label(page, planned):
    stored = [row for row in rows(planned[0], "barriers") if row["diversion"].startswith("Closed further")]
    assert len(re.findall(r"Closed further back: B\d", page.parts["police"])) == len(stored) > 0


def test_a_released_plan_gets_its_police_sheet(report, tmp_path):
    page = report(shutil.copy(Path(__file__).parents[1] / "plans/formats/version-1.gpkg", tmp_path))
    listed = re.findall(r"<tr><td>([PB]\d+)</td>", page.source)
    assert listed == ["B1", "B2", "B3", "P1", "P2", "P3"]


def test_openstreetmap_is_credited_where_it_was_used(report, run, sample_data, tmp_path):
    run(
        "plan",
        sample_data / "town/island.osm",
        "--people",
        4000,
        "--around=-74.7024,33.0150,1.9",
        "--no-simulation",
        "-o",
        tmp_path / "island.gpkg",
    )
    assert "© OpenStreetMap contributors" in report(tmp_path / "island.gpkg").text


@pytest.mark.parametrize(
    "options, words",
    [
        (["--method", "none"], "With nothing reversed, the evacuation time is 3 h"),
        (["--clear", "80"], "cuts the time to clear 80% from"),
        (["--reversible", "track"], "No road may be reversed, so no reversal was tried."),
    ],
)
def test_the_answer_follows_the_question(report, sketch_town, tmp_path, options, words):
    sketch_town(tmp_path / "plan.gpkg", *options)
    parts = report(tmp_path / "plan.gpkg").parts
    assert words in parts["council"] and "These times are best cases" in parts["council"]
    assert "residents" not in parts


def test_lanes_kept_inbound_are_stated(report, sketch_town, tmp_path):
    sketch_town(tmp_path / "plan.gpkg", "--keep-lanes", 1)
    text = report(tmp_path / "plan.gpkg").text
    assert "1 kept inbound" in text and "except in the lanes kept inbound" in text


def test_a_crossover_and_the_responders_cost_are_stated(report, run, sketch_town, tmp_path):
    for name, shape in (
        ("gap", "LINESTRING(520600 3653549, 520570 3653527)"),
        ("hospital", "POINT(524050 3656050)"),
    ):
        (tmp_path / "shape.csv").write_text(f'id,WKT\n1,"{shape}"\n')
        gdal.VectorTranslate(
            str(tmp_path / f"{name}.gpkg"), str(tmp_path / "shape.csv"), options="-a_srs EPSG:32618"
        )
    sketch_town(tmp_path / "a.gpkg", "--crossovers", tmp_path / "gap.gpkg", "--reversible",
                "primary,motorway")
    sketch_town(tmp_path / "b.gpkg", "--responders", tmp_path / "hospital.gpkg")
    edit(tmp_path / "a.gpkg", "UPDATE roads SET direction = 'ab' WHERE class = 'crossover'")
    run("evaluate", tmp_path / "a.gpkg", "-o", tmp_path / "opened.gpkg")
    assert "open the median" in report(tmp_path / "opened.gpkg").text
    assert re.search(r"What the responders’ way in costs \d", report(tmp_path / "b.gpkg").text)


def test_times_of_different_people_are_not_compared(report, sketch_town, sample_data, tmp_path):
    flood = "SELECT geometry, 60 AS start_min FROM roads WHERE name = 'Tern Causeway' AND bridge = 'yes'"
    roads = str(sample_data / "town/roads.shp")
    gdal.VectorTranslate(str(tmp_path / "flood.gpkg"), roads, SQLStatement=flood, SQLDialect="SQLite")
    summary = sketch_town(tmp_path / "plan.gpkg", "--closures", tmp_path / "flood.gpkg")
    before, after = summary["stranded_baseline"], summary["stranded"]
    text = report(tmp_path / "plan.gpkg").text
    assert f"gets {before - after:,.0f} more vehicles out before their road closes" in text
    assert re.search(f"Nothing reversed [\\d hmin]+ {before:,.0f} stranded Roads reversed", text)


def test_a_network_with_no_place_on_earth_gets_no_compass(report, run, sample_data, tmp_path):
    run("plan", sample_data / "five-node", "--step", 60, "-o", tmp_path / "five.gpkg")
    page = report(tmp_path / "five.gpkg")
    assert "from 22 min to 11 min" in page.text
    assert not re.search(r"going (north|south|east|west)", page.text) and 'class="scale"' not in page.source
    assert not re.search(r"\b(nan|inf)\b", page.source)


def test_a_plan_that_strands_people_claims_no_saving(report, run, sketch_town, tmp_path):
    plan = tmp_path / "plan.gpkg"
    sketch_town(plan)
    edit(plan, "UPDATE roads SET direction = 'ab' WHERE name = 'Tern Causeway'")
    run("evaluate", plan, "-o", tmp_path / "bad.gpkg")
    text = report(tmp_path / "bad.gpkg").text
    assert "Do not use this plan: it strands" in text
    assert "cuts the" not in text and "cut the time" not in text


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE roads SET direction = 'unchanged' WHERE corridor = 1",
        "UPDATE roads SET direction = CASE direction WHEN 'ab' THEN 'ba' ELSE 'ab' END WHERE corridor = 2",
        "UPDATE roads SET direction = 'ab' WHERE name = 'Market Street'",
        "UPDATE roads SET lanes_ab = 3 WHERE name = 'Market Street'",
        "DELETE FROM roads WHERE name = 'Market Street'",
        "UPDATE nodes SET evacuees = 2 * evacuees",
        "DELETE FROM corridors WHERE corridor = 1",
        "UPDATE roads SET time_ab_s = time_ab_s + 1 WHERE name = 'Market Street'",
        "UPDATE roads SET reversible = 0 WHERE corridor = 1",
        "UPDATE roads SET keep_lanes = 1 WHERE corridor = 1",
        "UPDATE nodes SET exit = 0",
        "UPDATE nodes SET holds = 100 WHERE exit = 1",
        "UPDATE nodes SET start_min = 30",
        "DELETE FROM settings WHERE key = 'fingerprint'",
    ],
)
def test_old_times_are_not_reported_for_an_edited_plan(run, plan, tmp_path, statement):
    edit(plan, statement)
    message = run("report", plan, "-o", tmp_path / "report.html", status=2).stderr
    assert "town.gpkg" in message and "contraflow evaluate" in message
    assert not (tmp_path / "report.html").exists()


@pytest.mark.parametrize("dragged", [True, False])
def test_an_officer_who_was_dragged_to_another_junction_is_an_edit(run, plan, tmp_path, dragged):
    file = ogr.Open(str(plan), update=True)
    posts = file.GetLayer("control_points")
    post = next(post for post in posts if post["directs"])
    here = post.GetGeometryRef().Clone()
    nodes = [node.GetGeometryRef().Clone() for node in file.GetLayer("nodes")]
    there = min((node for node in nodes if node.Distance(here) > 200), key=here.Distance)
    post.SetGeometry(there if dragged else here)
    posts.SetFeature(post)
    del post, posts, file
    run("report", plan, "-o", tmp_path / "report.html", status=2 if dragged else 0)
    exported = json.loads(run("export", plan, "--to", "geojson", "-o", tmp_path / "out", "--json").stdout)
    assert ("edited_plan" in [remark["code"] for remark in exported["remarks"]]) == dragged


def test_names_own_columns_and_the_order_of_rows_are_no_edits(report, plan):
    edit(
        plan,
        "UPDATE roads SET name = 'Old Causeway' WHERE name = 'Tern Causeway'",
        "ALTER TABLE roads ADD COLUMN checked_by TEXT",
        "UPDATE nodes SET fid = fid + 1000000 WHERE fid % 2 = 0",
    )
    assert "Old Causeway" in report(plan).text


def test_other_files_are_refused(run, plan, sample_data, tmp_path):
    run("convert", sample_data / "five-node", "-o", tmp_path / "network.gpkg")
    edit(plan, "UPDATE settings SET value = '[1' WHERE key = 'summary'")
    for path, cause in (
        (tmp_path / "network.gpkg", "no plan"),
        (sample_data / "town/roads.shp", "no plan"),
        (tmp_path / "absent.gpkg", "no such file"),
        (plan, "damaged"),
    ):
        message = run("report", path, "-o", tmp_path / "report.html", status=2).stderr
        assert path.name in message and cause in message


def test_nothing_is_replaced_unasked(run, plan, tmp_path):
    (tmp_path / "report.html").write_text("old")
    assert "--overwrite" in run("report", plan, "-o", tmp_path / "report.html", status=2).stderr
    assert (tmp_path / "report.html").read_text() == "old"
    assert "also an input" in run("report", plan, "-o", plan, "--overwrite", status=2).stderr
