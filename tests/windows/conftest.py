"""scripts/test-windows runs these. `program` is then a script that starts the zip's program under Wine."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

WINE = "/usr/lib/wine/wine64"


@pytest.fixture(scope="session")
def plugin(program):
    """The folder that QGIS would unpack."""
    return program.with_name("contraflow")


@pytest.fixture
def town(sample_data, tmp_path):
    return shutil.copytree(sample_data / "town", tmp_path / "town")


@pytest.fixture
def share(town):
    """The town's folder as a network share."""
    server = Path(os.environ["WINEPREFIX"], "dosdevices/unc", f"server-{os.getpid()}")
    server.mkdir(parents=True)
    (server / "maps").symlink_to(town)
    yield rf"\\{server.name}\maps"
    shutil.rmtree(server)


@pytest.fixture
def start(program, plugin):
    """Starts the zip's program, or with `helper=True` helper.cpp. The test ends by closing its input."""
    started = []

    def start_program(*arguments, helper=False, **options):
        path = program.with_name("helper.exe") if helper else plugin / "contraflow.exe"
        streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        started.append(subprocess.Popen([WINE, path, *arguments], encoding="utf-8", **streams | options))
        return started[-1]

    yield start_program
    for process in started:
        with process:
            process.kill()
