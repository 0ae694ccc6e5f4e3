"""The .deb, the installed library and the plugin's zip, each used away from the checkout."""

import configparser
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=1800, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def build(program):
    folder = program.parents[1]
    if not (folder / "CPackConfig.cmake").exists():
        pytest.skip(f"{program} is not in a build folder that makes packages")
    return folder


@pytest.fixture(scope="module")
def deb(build, tmp_path_factory):
    folder = tmp_path_factory.mktemp("deb")
    call("cpack", "--config", build / "CPackConfig.cmake", "-B", folder)
    (package,) = folder.glob("contraflow_*.deb")
    call("dpkg-deb", "--extract", package, folder)
    return package


def test_the_deb_plans_its_own_sample_town(deb, tmp_path):
    program = deb.parent / "usr/bin/contraflow"
    town = deb.parent / "usr/share/contraflow/sample_data/town"
    assert "The plan cuts the time" in call(
        program,
        "plan",
        town / "roads.shp",
        "--population",
        town / "census.gpkg",
        "--zone",
        town / "zone.geojson",
        "-o",
        "plan.gpkg",
        cwd=tmp_path,
    )
    assert "libgdal" in call("dpkg-deb", "--field", deb, "Depends")


def test_the_man_page_has_every_option(deb, run):
    source = call("zcat", deb.parent / "usr/share/man/man1/contraflow.1.gz")
    assert call("groff", "-k", "-man", "-Tutf8", "-ww", "-z", input=source) == ""
    page = call("groff", "-k", "-man", "-Tascii", "-P-cbou", input=source)
    commands = re.findall(r"^  ([a-z]+) ", run("--help").stdout, re.MULTILINE)
    assert "report" in commands
    for command in commands:
        assert f"contraflow {command} " in page
        for option in re.findall(r"^  (?:-o,)?(--[a-z-]+)", run(command, "--help").stdout, re.MULTILINE):
            assert option in page


RELEASE_0_1 = """plan 22 11 60 0
summary 1
evaluate 11
convert 5 5 8 1
export 1
generate 74
study 1 0 0
cancelled
--clear is 0, but must lie between 1 and 100.
"""
EXAMPLES = re.findall(r"```cpp\n(.*?)```\s*```text\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.S)


def configure_consumer(folder, *options):
    shutil.copytree(Path(__file__).with_name("consumer"), folder / "source")
    for number, (source, _) in enumerate(EXAMPLES):
        (folder / f"source/example_{number}.cpp").write_text(source)
    call("cmake", "-S", folder / "source", "-B", folder / "build", "-G", "Ninja", *options)


def check_consumer(folder, sample_data):
    """A program written against each release runs unchanged, and the manual's examples print what it says."""
    call("cmake", "--build", folder / "build")
    assert call(folder / "build/release_0_1", sample_data / "five-node", folder) == RELEASE_0_1
    town = shutil.copytree(sample_data / "town", folder / "town")
    assert len(EXAMPLES) == 2
    for number, (_, output) in enumerate(EXAMPLES):
        assert call(folder / f"build/example_{number}", cwd=town) == output


def test_programs_build_against_the_installed_library(build, sample_data, tmp_path):
    call("cmake", "--install", build, "--prefix", tmp_path / "prefix")
    configure_consumer(tmp_path, f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}")
    check_consumer(tmp_path, sample_data)


def test_a_project_configures_with_the_library_as_a_subproject(tmp_path):
    configure_consumer(tmp_path, "-DGIT_URL=unused", f"-DFETCHCONTENT_SOURCE_DIR_CONTRAFLOW={ROOT}")
    call("ninja", "-C", tmp_path / "build", "CMakeFiles/release_0_1.dir/release_0_1.cpp.o")
    assert "libcontraflow_solver.a" in call("ninja", "-C", tmp_path / "build", "-t", "query", "release_0_1")


@pytest.mark.slow
def test_programs_build_from_a_git_url(sample_data, tmp_path):
    commit = call("git", "-C", ROOT, "rev-parse", "HEAD").strip()
    configure_consumer(tmp_path, f"-DGIT_URL={ROOT.as_uri()}", f"-DGIT_TAG={commit}")
    check_consumer(tmp_path, sample_data)


def test_the_zip_meets_the_plugin_repositorys_rules(run, tmp_path):
    path = Path(call(sys.executable, ROOT / "scripts/plugin_zip.py", tmp_path).strip())
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
        metadata = configparser.ConfigParser()
        metadata.read_string(archive.read("contraflow/metadata.txt").decode())
    general = metadata["general"]
    assert all(
        general[key] for key in ("name", "description", "about", "author", "email", "tracker", "repository")
    )
    assert (general["qgisMinimumVersion"], general["qgisMaximumVersion"]) == ("3.22", "4.99")
    assert run("--version").stdout.startswith(f"contraflow {general['version']} ")
    assert {
        f"contraflow/{name}" for name in ("__init__.py", "LICENSE", general["icon"], "town/roads.shp")
    } <= set(names)
    assert all(
        name.startswith("contraflow/") and not re.search(r"/\.|\.pyc$|\.so$|\.exe$", name) for name in names
    )
    assert path.stat().st_size < 20e6
