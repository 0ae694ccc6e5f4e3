"""The rules that docs/architecture.md gives for the source."""

import os
import re
import shutil
import string
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SOURCES = sorted((ROOT / "native/src").rglob("*.[ch]pp"))


@pytest.mark.parametrize("folder, header, allowed", [
    ("engine", "best_case/graph/topology.hpp", True),
    ("jobs", "import/map/zone.hpp", True),
    ("engine", "import/map/zone.hpp", False),
    ("report", "best_case/graph/topology.hpp", False),
    ("best_case/graph", "engine/engine.hpp", False),
    ("best_case/graph", "../../import/map/zone.hpp", False),
    ("best_case/graph", "platform/files.hpp", False),
    ("unlisted", "base/text.hpp", False),
])
def test_the_build_refuses_an_include_that_points_the_wrong_way(tmp_path, folder, header, allowed):
    (tmp_path / folder).mkdir(parents=True)
    (tmp_path / folder / "file.cpp").write_text(f'#include "{header}"\n')
    done = subprocess.run(["cmake", f"-DSOURCES={tmp_path}", "-P", ROOT / "cmake/CheckLayers.cmake"],
                          capture_output=True, text=True)
    assert (done.returncode == 0) == allowed, done.stderr


def test_the_solver_links_no_gdal(program):
    def libraries(name):
        return subprocess.run(["ldd", program.with_name(name)], capture_output=True, text=True).stdout

    assert "libgdal" in libraries("io_tests")
    assert "libstdc++" in libraries("solver_tests") and "libgdal" not in libraries("solver_tests")


def test_every_folder_is_described():
    page = (ROOT / "docs/architecture.md").read_text()
    for folder in {source.parent for source in SOURCES}:
        assert f"`{'/'.join(folder.relative_to(ROOT / 'native/src').parts[:2])}`" in page


def test_messages_name_real_options_and_no_flags(run):
    flags = set()
    for command in ("plan", "study", "export", "generate"):
        flags |= set(re.findall(r"--([a-z-]+)", run(command, "--help").stdout))
    named = set()
    for source in SOURCES:
        code = re.sub(r"(?m)^ *//.*", "", source.read_text())
        text = re.sub(r'"\s*\n\s*"', "", code)
        for literal in re.findall(r'"((?:[^"\\\n]|\\.)*)"', text):
            spelled = flags & set(re.findall(r"--([a-z-]+)", literal))
            assert not spelled or source.parent.name == "sumo", source
        named |= set(re.findall(r'(?:mention|option_named)\("([^"]+)"', text))
        for pattern in re.findall(r'\b(?:phrase|say|advice)\(\s*"((?:[^"\\\n]|\\.)*)"', text):
            named |= set(re.findall(r"<([^ >{]+)", pattern))
    assert len(named) > 15 and named <= flags


def test_every_message_has_one_argument_for_each_field():
    """C++17 cannot check the pattern of say(), and many a message is rare."""
    checked = 0
    for source in SOURCES:
        code = re.sub(r'"\s*\n\s*"', "", re.sub(r"(?m)^ *//.*", "", source.read_text()))
        for call in re.finditer(r'\b(?:say|advice)\(\s*"((?:[^"\\\n]|\\.)*)"', code):
            depth = arguments = 0
            for token in re.finditer(r'"(?:[^"\\]|\\.)*"|\'\\?.\'|[(){},]', code[call.end():]):
                depth += (token[0] in "({") - (token[0] in ")}")
                arguments += depth == 0 and token[0] == ","
                if depth < 0:
                    break
            fields = [name for _, name, _, _ in string.Formatter().parse(call[1]) if name is not None]
            assert (fields.count("") or len(set(fields))) == arguments, (source, call[1])
            checked += 1
    assert checked > 100


def test_the_manual_has_every_option(run):
    manual = "".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))
    flags = set(re.findall(r"--[a-z-]+", run("plan", "--help").stdout)) - {"--help", "--output"}
    assert {flag for flag in flags if flag not in manual} == set()


@pytest.mark.parametrize("strict, status", [("", 0), ("1", 1)])
def test_a_skipped_test_fails_where_none_may_be(tmp_path, strict, status):
    shutil.copy(ROOT / "tests/conftest.py", tmp_path)
    (tmp_path / "test_it.py").write_text("import pytest\ndef test_it():\n    pytest.skip()\n")
    done = subprocess.run([sys.executable, "-m", "pytest"], cwd=tmp_path, capture_output=True,
                          env={**os.environ, "CONTRAFLOW_NO_SKIPS": strict})
    assert done.returncode == status


def test_every_link_in_the_manual_leads_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), (page, path)
            if anchor:
                titles = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
                anchors = [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]
                assert anchor in anchors, (page, anchor)
