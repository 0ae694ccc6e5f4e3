#!/usr/bin/python3
"""Times one score-only simulation of Imperial County beside the same run of release 0.2.

Needs the programs that scripts/test builds, git's history and the reference folder (CONTRAFLOW_REFERENCE, or
../shared). The release is built once, in build-release.
"""
import shutil
import tempfile
from pathlib import Path

from places import ROOT, seven_places
from run import PROGRAMS, header, measure, row

RELEASE = "8f668777213f6cdb2674ed795be3320fe69c6aef"
SOURCE = ROOT / "build-release" / "source"

TARGET = """
add_executable(time_simulation time_simulation.cpp)
target_compile_definitions(time_simulation PRIVATE RELEASE_0_2)
target_link_libraries(time_simulation PRIVATE contraflow_io contraflow_solver)
"""


def build_release() -> Path:
    """The folder of its programs."""
    if not SOURCE.exists():
        SOURCE.mkdir(parents=True)
        measure("git", "-C", ROOT, "archive", RELEASE, "-o", SOURCE / "release.tar")
        measure("tar", "-C", SOURCE, "-xf", SOURCE / "release.tar")
        (SOURCE / "benchmarks" / "CMakeLists.txt").write_text(TARGET)
    shutil.copy2(ROOT / "benchmarks" / "time_simulation.cpp", SOURCE / "benchmarks")
    build = SOURCE.parent / "build"
    measure("cmake", "-S", SOURCE, "-B", build, "-G", "Ninja", "-DCMAKE_BUILD_TYPE=Release",
            "-DCONTRAFLOW_TESTS=ON")
    measure("cmake", "--build", build, "--target", "contraflow_cli", "time_simulation")
    return build / "bin"


def main() -> None:
    release = build_release()
    print(header("Vehicles to a packet", "Release 0.2, s", "Now, s", "Times as quick"))
    with tempfile.TemporaryDirectory() as folder:
        # The release's own file, which both can read, and in which everyone is ready at once.
        saved = Path(folder) / "plan.gpkg"
        measure(release / "contraflow", "plan", *seven_places()["imperial"], "--method", "none",
                "--no-simulation", "-o", saved)
        for packet in ("1", "4"):
            then, now = (float(measure(programs / "time_simulation", saved, packet).output.split()[0])
                         for programs in (release, PROGRAMS))
            print(row(packet, f"{then:.3f}", f"{now:.3f}", f"{then / now:.1f}"))


if __name__ == "__main__":
    main()
