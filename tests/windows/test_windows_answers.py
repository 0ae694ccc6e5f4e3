"""Real places get the plan that Linux gives them."""

import csv
import json
import os
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
RUNS = Path(os.environ.get("CONTRAFLOW_REFERENCE", ROOT.parent / "shared")) / "data/runs.csv"
ROWS = list(csv.DictReader(RUNS.read_text().splitlines())) if RUNS.exists() else []


def flat(value, key=""):
    if not isinstance(value, (dict, list)):
        return {key: value}
    parts = value.items() if isinstance(value, dict) else enumerate(value)
    return {name: leaf for part, inner in parts for name, leaf in flat(inner, f"{key}/{part}").items()}


def answer(program, row, output):
    data = RUNS.resolve().parent
    done = subprocess.run([program, "plan", data / row["roads"], "--population", data / row["population"],
                           f"--around={row['around']}", "-o", output, "--json"], capture_output=True)
    assert done.returncode == 0, done.stderr
    summary = json.loads(done.stdout)
    del summary["timings"], summary["work"]
    with closing(sqlite3.connect(output)) as file:
        roads = file.execute("SELECT road_id, source_id, direction FROM roads").fetchall()
        measures = file.execute("SELECT kind, node_id, closes FROM measures").fetchall()
    return flat(summary), roads, measures


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["run"])
def test_a_listed_run_gives_the_answer_of_linux(program, tmp_path, row):
    linux_summary, *linux_plan = answer(ROOT / "build/bin/contraflow", row, tmp_path / "linux.gpkg")
    summary, *plan = answer(program, row, tmp_path / "windows.gpkg")
    assert summary == pytest.approx(linux_summary, rel=1e-6)
    assert plan == linux_plan
