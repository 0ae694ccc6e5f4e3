"""The pages word remarks for someone who runs nothing."""

import html
import json
import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

RELEASED = Path(__file__).parents[1] / "plans/formats/version-1.gpkg"
FACT = "Rounding travel times up to whole steps of 600 s"


def words_of(page):
    source = re.sub(r"<style.*?</style>", "", page.read_text(encoding="utf-8"), flags=re.S)
    words = html.unescape(re.sub(r"<[^>]*>", " ", source))
    assert not re.search(r"--[a-z]|[\x1e\x1f]", words)
    return words


def query(path, statement, *values):
    with closing(sqlite3.connect(path)) as file, file:
        return file.execute(statement, values).fetchall()


@pytest.fixture
def report(run, tmp_path):
    def write(path):
        run("report", path, "-o", tmp_path / "report.html", "--overwrite")
        return words_of(tmp_path / "report.html")

    return write


@pytest.fixture
def planned(run, sample_data, tmp_path):
    path = tmp_path / "plan.gpkg"
    summary = json.loads(run("plan", sample_data / "five-node", "--step", 600, "-o", path, "--json").stdout)
    assert any(FACT in warning and "--step" in warning for warning in summary["warnings"])
    return path, summary


def test_a_plan_keeps_its_remarks_with_their_codes_and_parts(planned, report):
    path, summary = planned
    rows = query(path, "SELECT level, code, parts, message FROM remarks")
    assert [row[:2] for row in rows] == [(remark["level"], remark["code"]) for remark in summary["remarks"]]
    parts, = (json.loads(row[2]) for row in rows if row[1] == "step_rounding")
    assert "step" in [part.get("option") for part in parts if isinstance(part, dict)]
    words = report(path)
    assert FACT in words
    assert all(row[3] in words for row in rows if row[0] == "warning")


@pytest.mark.parametrize(
    "damage", ["DELETE FROM remarks", "UPDATE remarks SET parts = '[{'", "UPDATE remarks SET level = 'note'"]
)
def test_no_warning_is_lost_with_the_table(planned, report, damage):
    warnings = query(planned[0], "SELECT message FROM remarks WHERE level = 'warning'")
    query(planned[0], damage)
    words = report(planned[0])
    assert warnings and all(words.count(message) == 2 for message, in warnings)


def test_a_released_plan_gives_every_remark_without_flags(report, tmp_path):
    path = shutil.copy(RELEASED, tmp_path / "old.gpkg")
    assert not query(path, "SELECT * FROM gpkg_contents WHERE table_name = 'remarks'")
    summary = json.loads(query(path, "SELECT value FROM settings WHERE key = 'summary'")[0][0])
    summary["warnings"].append("Some classes are unknown. Translate them with --class-codes. There are 3.")
    summary["notes"].append("a--1.csv: it gives the departures, unless --departures does.")
    query(path, "UPDATE settings SET value = ? WHERE key = 'summary'", json.dumps(summary))
    words = report(path)
    assert "Some classes are unknown." in words and "There are 3." in words
    assert "it gives the departures, unless the setting “departures” does." in words
    assert all(text.split(". ")[0] in words for text in summary["warnings"] + summary["notes"][:-1])


def test_a_study_words_warnings_and_failures_for_its_reader(run, sample_data, tmp_path):
    shutil.copytree(sample_data / "town", tmp_path / "town")
    study = tmp_path / "study.toml"
    study.write_text(
        """format = 1
        roads = "town/roads.shp"
        population = "town/census.gpkg"
        zone = "town/zone.geojson"
        method = "none"
        no-simulation = true
        [[scenario]]
        name = "coarse"
        step = 600
        [[scenario]]
        name = "bad"
        population-field = "nobody"
        """
    )
    assert "--population-field" in run("study", study, "-o", tmp_path / "out", status=2).stderr
    words = words_of(tmp_path / "out/study.html")
    assert FACT in words and "nobody" in words
    stored = [json.loads(path.read_text()) for path in (tmp_path / "out/results").iterdir()]
    codes = [remark["code"] for each in stored if "summary" in each for remark in each["summary"]["remarks"]]
    assert "step_rounding" in codes
