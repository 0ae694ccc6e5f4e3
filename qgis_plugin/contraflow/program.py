"""Finds and runs the contraflow program.

It is a child process rather than a library, since a second PROJ inside QGIS crashes it.
"""
import configparser
import json
import os
import queue
import re
import shutil
import subprocess
import tempfile
import threading
from pathlib import Path
from typing import IO, Any, Dict, List, Optional, Tuple

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import Qgis, QgsMessageLog, QgsProcessingException

from .wording import Message, message_in

SETTING = "CONTRAFLOW_PROGRAM"
OWN_FOLDER = os.path.dirname(os.path.abspath(__file__))
INSTALL = (
    "Install the plugin again from contraflow-*-windows.zip, which holds it"
    if os.name == "nt"
    else 'Install it with "sudo apt install ./contraflow_*.deb"'
)
ADVICE = f"{INSTALL}, or give its path under Settings > Options > Processing > Providers > Contraflow."
SEE_LOG = "The Contraflow tab of the Log Messages panel has the details."

# QGIS's environment is made for its own GDAL, PROJ and other libraries, and GDAL takes any variable for a
# setting. No list of those to leave out would be whole, so the program gets only these.
PASSED_ON = re.compile(
    r"CONTRAFLOW\w*|PATH|HOME|USER|LOGNAME|TMPDIR|TZ|LANG|LANGUAGE|LC_\w+"
    r"|TEMP|TMP|SYSTEMROOT|SYSTEMDRIVE|WINDIR|COMSPEC|PATHEXT|USERPROFILE|APPDATA|LOCALAPPDATA"
)

KILLED = -9
POLL_S = 0.05
GRACE_S = 0.7
NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)


class Failure(Exception):
    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


def environment() -> Dict[str, str]:
    return {name: value for name, value in os.environ.items() if PASSED_ON.fullmatch(name)}


def _own_version() -> Tuple[int, int]:
    metadata = configparser.ConfigParser()
    metadata.read(Path(__file__).with_name("metadata.txt"), encoding="utf-8")
    major, minor, _ = metadata["general"]["version"].split(".")
    return int(major), int(minor)


def _own_copy() -> Optional[str]:
    path = os.path.join(OWN_FOLDER, "contraflow.exe" if os.name == "nt" else "contraflow")
    return path if os.path.isfile(path) else None


def find() -> str:
    """The program's path. A path that the user gave is never passed over for another."""
    name = ProcessingConfig.getSetting(SETTING) or os.environ.get("CONTRAFLOW")
    path = shutil.which(name) if name else _own_copy() or shutil.which("contraflow")
    if path is None:
        where = f"is not at {name}" if name else "was not found"
        raise QgsProcessingException(f"The contraflow program {where}. {ADVICE}")
    try:
        answer = subprocess.run(
            [path, "--version"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=30,
            env=environment(),
            encoding="utf-8",
            errors="replace",
            creationflags=NO_WINDOW,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        _keep_details(str(error))
        raise QgsProcessingException(f"{path} does not start. {ADVICE}") from None
    found = re.match(r"contraflow (\d+)\.(\d+)\.(\d+)", answer.stdout)
    if found is None:
        _keep_details(answer.stderr)
        raise QgsProcessingException(f"{path} is not a working contraflow program. {ADVICE}")
    # A later program keeps the options and the layers of an earlier one, up to the next major version.
    major, minor = _own_version()
    version = int(found[1]), int(found[2])
    if version < (major, minor) or version[0] > major:
        age = "old" if version < (major, minor) else "new"
        raise QgsProcessingException(
            f"{path} is too {age}: it is {found[0]}, and this plugin is for {major}.{minor}. {ADVICE}"
        )
    return path


def stop_if_cancelled(feedback: Any) -> None:
    if feedback.isCanceled():
        raise QgsProcessingException("Cancelled.")


def run(command: List[str], feedback: Any) -> str:
    """Relays progress, and returns the standard output. Raises Failure if the program fails."""
    stop_if_cancelled(feedback)
    feedback.pushCommandInfo(subprocess.list2cmdline(command))
    with tempfile.TemporaryFile() as output:
        with subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            env={**environment(), "CONTRAFLOW_PROGRESS": "1"},
            encoding="utf-8",
            errors="replace",
            creationflags=NO_WINDOW,
        ) as child:
            assert child.stderr is not None
            try:
                said = _relay(child.stderr, feedback)
            except BaseException:
                _stop(child)
                raise
        _keep_details("\n".join(said))
        if child.returncode != 0:
            raise Failure(_error_in(said, child.returncode))
        output.seek(0)
        return output.read().decode("utf-8", errors="replace")


def _keep_details(text: str) -> None:
    if text:
        QgsMessageLog.logMessage(text, "Contraflow", Qgis.MessageLevel.Info, False)


def _error_in(lines: List[str], status: int) -> Message:
    """The program's own words, without whatever the loader or a library printed around them."""
    for line in lines:
        kind, _, text = line.partition(": ")
        if kind == "error-parts":
            parts = json.loads(text)
            return sum((message_in(part) if isinstance(part, str) else [part] for part in parts), [])
        if kind == "error":
            return message_in(text)
    if status == KILLED:
        return ["The system ended the program, most likely for lack of memory. Use a smaller zone."]
    return [f"The contraflow program stopped without an answer (status {status}). {SEE_LOG}"]


def _relay(stream: IO[str], feedback: Any) -> List[str]:
    """Returns the lines that are not progress."""
    lines: "queue.Queue[Optional[str]]" = queue.Queue()

    # On a thread, so that Cancel is seen while the program is silent.
    def read() -> None:
        for line in stream:
            lines.put(line.rstrip())
        lines.put(None)

    threading.Thread(target=read, daemon=True).start()
    said: List[str] = []
    stage = ""
    while True:
        stop_if_cancelled(feedback)
        try:
            line = lines.get(timeout=POLL_S)
        except queue.Empty:
            continue
        if line is None:
            return said
        progress = re.fullmatch(r"progress: (\d+) ?(.*)", line)
        if progress:
            feedback.setProgress(int(progress[1]))
            if progress[2] not in ("", stage):
                stage = progress[2]
                feedback.setProgressText(stage)
        elif line:
            said.append(line)


def _stop(child: "subprocess.Popen[str]") -> None:
    """On Windows this is a kill, and the system removes what the program had half written."""
    child.terminate()
    try:
        child.wait(GRACE_S)
    except subprocess.TimeoutExpired:
        child.kill()
