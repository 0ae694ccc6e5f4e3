"""Names, outputs and ways of stopping that only Windows has."""

import fcntl
import json
import os
import pty
import select
import shutil
import struct
import subprocess
import termios
import time

import pytest

ENDLESS = ["--method", "sa", "--sa-iterations", "1000000000"]
PROGRESS = {**os.environ, "CONTRAFLOW_PROGRESS": "1"}


def on_drive(path):
    return "Z:" + str(path).replace("/", "\\")


def people_planned(run, folder, roads):
    done = run("plan", rf"{folder}\{roads}", "--population", rf"{folder}\census.gpkg:census",
               "--around=-74.702,33.015,1.9", "--method", "none", "--no-simulation",
               "-o", rf"{folder}\plán 港.gpkg", "--json")
    run("export", rf"{folder}\plán 港.gpkg", "--to", "gmns", "-o", f"{folder}\\net.1\\")
    run("convert", f"{folder}\\net.1\\", "-o", rf"{folder}\again.gpkg")
    return json.loads(done.stdout)["people"]


@pytest.mark.parametrize("roads", ["roads.shp", "island.osm", "island.pbf"])
@pytest.mark.parametrize("place", ["drive", "share", "deep"])
def test_a_drive_a_share_and_a_long_path(run, town, share, place, roads):
    subprocess.run(["osmium", "cat", town / "island.osm", "-o", town / "island.pbf"], check=True)
    if place == "deep":
        deep = town.parent.joinpath(*["a long name of a folder, " + 35 * "é"] * 5)
        deep.parent.mkdir(parents=True)
        town = town.rename(deep)
    assert people_planned(run, share if place == "share" else on_drive(town), roads) > 1000
    assert (town / "plán 港.gpkg").read_bytes().startswith(b"SQLite")
    assert not list(town.glob(".*"))


def test_a_drive_letter_is_no_file_with_a_layer(run, tmp_path):
    (tmp_path / "Z").touch()
    missing = on_drive(tmp_path / "none.gpkg")
    done = run("convert", missing, "-o", "out.gpkg", cwd=tmp_path, status=2)
    assert f"{missing}: " in done.stderr


def test_a_study_on_a_drive_names_a_share(run, sample_data, town, share, tmp_path):
    shutil.copytree(sample_data / "five-node", town / "five")
    (tmp_path / "study.toml").write_text(f"format = 1\nroads = '{share}\\five'\n[choices.weather.dry]\n")
    run("study", on_drive(tmp_path / "study.toml"), "-o", rf"{share}\study")
    assert len(list(town.glob("study/results/*.json"))) == 1


def test_an_input_is_known_by_any_of_its_names(run, town, share):
    done = run("plan", town / "roads.shp", "--population", on_drive(town / "census.gpkg"),
               "--zone", town / "zone.geojson", "-o", rf"{share}\CENSUS.GPKG", "--overwrite", status=2)
    assert done.stderr.startswith(rf"error: {share}\CENSUS.GPKG: ")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "results" / "plan.gpkg"
    path.parent.mkdir()
    path.write_bytes(b"old")
    yield path
    assert list(path.parent.iterdir()) == [path]


def test_an_output_that_is_open_gets_a_remedy_before_any_work(run, start, sample_data, old):
    holder = start("hold", old, helper=True)
    assert holder.stdout.readline() == "ready\n"
    done = run("plan", sample_data / "five-node", *ENDLESS, "-o", old, "--overwrite", status=2, timeout=60)
    assert f"{old}: " in done.stderr and "QGIS" in done.stderr
    assert old.read_bytes() == b"old"
    holder.communicate()
    run("plan", sample_data / "five-node", "-o", old, "--overwrite")
    assert old.read_bytes().startswith(b"SQLite")


def test_an_output_that_is_opened_during_the_run(start, town, old):
    planner = start("plan", town / "roads.shp", "--people", "20000", "--zone", town / "zone.geojson",
                    "-o", old, "--overwrite", env=PROGRESS)
    assert planner.stdout.readline().startswith("progress: ")
    assert start("hold", old, helper=True).stdout.readline() == "ready\n"
    assert "QGIS" in planner.communicate()[0]
    assert planner.returncode == 2 and old.read_bytes() == b"old"


def test_ctrl_c_stops_a_run(start, plugin, sample_data, old):
    words = [plugin / "contraflow.exe", "plan", sample_data / "five-node", *ENDLESS, "-o", old, "--overwrite"]
    helper = start("interrupt", subprocess.list2cmdline(words), helper=True, env=PROGRESS)
    assert any(line.startswith("progress: ") for line in helper.stdout)
    helper.stdin.close()
    assert helper.wait(60) == 130 and old.read_bytes() == b"old"


def test_the_plugins_cancel_in_mid_write_leaves_nothing(run, start, plugin, tmp_path, old):
    run("generate", "--nodes", 100_000, "--evacuees", 1000, "-o", tmp_path / "net")
    words = [plugin / "contraflow.exe", "convert", tmp_path / "net", "-o", old, "--overwrite"]
    helper = start("kill", subprocess.list2cmdline(words), helper=True)
    while not any(partial.stat().st_size for partial in old.parent.glob("*.partial")):
        assert old.stat().st_size == 3 and helper.poll() is None
        time.sleep(0.001)
    helper.stdin.close()
    assert helper.wait(60) == 9 and old.read_bytes() == b"old"


def test_a_console_shows_progress_and_any_script(start, sample_data, tmp_path):
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 50, 200, 0, 0))
    process = start("plan", sample_data / "five-node", "-o", "Порт-é.gpkg", cwd=tmp_path,
                    stdin=terminal, stdout=terminal, stderr=terminal)
    shown = b""
    while "Порт-é.gpkg".encode() not in shown and select.select([screen], [], [], 30)[0]:
        shown += os.read(screen, 4096)
    status = process.wait(60)
    os.close(screen)
    os.close(terminal)
    assert status == 0 and b"0%" in shown.split(b"Revers")[0] and "Порт-é.gpkg".encode() in shown


def test_another_programs_proj_data_is_not_used(run, town):
    foreign = dict.fromkeys(("PROJ_LIB", "PROJ_DATA", "GDAL_DATA", "GDAL_DRIVER_PATH"), on_drive(town))
    run("convert", town / "roads.shp", "-o", town / "out.gpkg", env={**os.environ, **foreign})
    assert (town / "out.gpkg").exists()
