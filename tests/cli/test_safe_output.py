"""An output appears whole or not at all, and an input is never changed."""

import ctypes
import os
import pty
import re
import resource
import select
import signal
import subprocess
import time

import pytest
from tiny_files import around, point, write_gmns


@pytest.fixture
def old(tmp_path):
    """An older output, alone in its folder."""
    path = tmp_path / "results" / "plan.gpkg"
    path.parent.mkdir()
    path.write_bytes(b"old")
    return path


def is_untouched(old):
    return list(old.parent.iterdir()) == [old] and old.read_bytes() == b"old"


def full_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))


def without_privilege():
    """Makes permissions bind even root, by dropping CAP_DAC_OVERRIDE with PR_CAPBSET_DROP."""
    ctypes.CDLL(None).prctl(24, 1, 0, 0, 0)


def test_an_output_is_replaced_only_with_overwrite(run, village, old):
    assert "--overwrite" in run("convert", village, "-o", old, status=2).stderr
    assert is_untouched(old)
    run("convert", village, "-o", old, "--overwrite")
    assert list(old.parent.iterdir()) == [old] and old.read_bytes().startswith(b"SQLite")


@pytest.mark.parametrize("name", ["plan.gpkg", "link.csv"])
@pytest.mark.posix
def test_a_file_that_appears_during_the_run_is_not_replaced(program, convert, village, tmp_path, name):
    """The program is held up as it flushes its output, which is after its last look at the folder."""
    folder = tmp_path / "results"
    folder.mkdir()
    command = (["convert", village, "-o", folder / name] if name == "plan.gpkg" else
               ["export", convert(village).path, "--to", "gmns", "-o", folder])
    trace = tmp_path / "trace"
    holder = ["strace", "-o", trace, "-e", "trace=fsync", "-e", "inject=fsync:signal=STOP:when=1"]
    with subprocess.Popen([*holder, program, *command], start_new_session=True) as child:
        while child.poll() is None and not (trace.exists() and "stopped by SIGSTOP" in trace.read_text()):
            time.sleep(0.02)
        if child.poll() is not None:
            pytest.skip("this machine does not let strace trace")
        (folder / name).write_bytes(b"theirs")
        os.killpg(child.pid, signal.SIGCONT)
    assert child.returncode == 2
    assert list(folder.iterdir()) == [folder / name] and (folder / name).read_bytes() == b"theirs"


@pytest.mark.posix
def test_a_full_disk(run, village, old):
    done = run("convert", village, "-o", old, "--overwrite", status=1, preexec_fn=full_disk)
    assert str(old) in done.stderr and done.stdout == ""
    assert is_untouched(old)


@pytest.mark.parametrize("name", [".", "new"])
@pytest.mark.posix
def test_a_full_disk_in_an_export(run, convert, village, old, name):
    network = convert(village).path
    run("export", network, "--to", "shapefile", "-o", old.parent / name, status=1, preexec_fn=full_disk)
    assert is_untouched(old)


@pytest.mark.posix
def test_a_read_only_folder(run, village, old):
    old.parent.chmod(0o555)
    done = run("convert", village, "-o", old, "--overwrite", status=2, preexec_fn=without_privilege)
    old.parent.chmod(0o755)
    assert str(old) in done.stderr
    assert is_untouched(old)


def test_a_kill_in_mid_write(program, village, old, tmp_path):
    """The new file's bytes are all out, and the program is killed as it asks for them to be flushed."""
    killer = ["strace", "-o", tmp_path / "trace", "-e", "trace=fsync", "-e", "inject=fsync:signal=KILL"]
    done = subprocess.run(
        [*killer, program, "convert", village, "-o", old, "--overwrite"], capture_output=True, timeout=60
    )
    if b"ptrace" in done.stderr.lower():
        pytest.skip("this machine does not let strace trace")
    assert "killed by SIGKILL" in (tmp_path / "trace").read_text()
    assert old.read_bytes() == b"old"
    assert [path for path in old.parent.iterdir() if path.suffix == ".gpkg"] == [old]


def test_an_output_that_is_an_input_is_refused(run, layer, village, tmp_path):
    people = layer([(point(0, 0), {"pop": 5})], "people.shp")
    gmns = write_gmns(tmp_path / "net", "node_id", "link_id")
    link = tmp_path / "link.gpkg"
    link.symlink_to(village)
    cases = [
        (village, village),
        (f"{village}:village", link),
        (village, people.with_suffix(".dbf")),
        (gmns, gmns / "link.csv"),
    ]
    for roads, output in cases:
        before = output.read_bytes()
        done = run("plan", roads, "--population", people, around(), "-o", output, "--overwrite", status=2)
        assert done.stderr.startswith(f"error: {output}: ")
        assert output.read_bytes() == before


def test_reading_changes_no_input_and_leaves_nothing_beside_it(run, layer, village, tmp_path, old):
    exits = layer([(point(3000, 0), {})], "exits.shp")

    def contents():
        return {path: path.read_bytes() for path in tmp_path.iterdir() if path.is_file()}

    before = contents()
    run("plan", village, "--people", 9, "--exits", exits, "-o", old, "--overwrite")
    assert contents() == before


@pytest.mark.parametrize("stop", [signal.SIGINT, pytest.param(signal.SIGTERM, marks=pytest.mark.posix)])
def test_a_terminal_shows_progress_and_ctrl_c_stops_the_run(program, sample_data, old, stop):
    endless = ["--method", "sa", "--sa-iterations", "1000000000"]
    screen, terminal = pty.openpty()
    command = [program, "plan", sample_data / "five-node", *endless, "-o", old, "--overwrite"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal) as process:
        shown = b""
        try:
            while shown.count(b"%") < 3 and select.select([screen], [], [], 60)[0]:
                shown += os.read(screen, 4096)
            process.send_signal(stop)
            assert process.wait(timeout=60) == 130
        finally:
            process.kill()
            os.close(screen)
            os.close(terminal)
        assert process.stdout.read() == b""
    percents = [int(text) for text in re.findall(rb"\r\[[# ]{30}\] +(\d+)% \w", shown)]
    assert len(percents) >= 2 and percents == sorted(percents)
    assert is_untouched(old)


def test_a_pipe_gets_no_progress_bar(program, sample_data, tmp_path):
    done = subprocess.run(
        [program, "plan", sample_data / "five-node", "-o", tmp_path / "plan.gpkg"],
        capture_output=True,
        check=True,
    )
    assert b"\r" not in done.stderr and b"\033" not in done.stderr
