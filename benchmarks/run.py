#!/usr/bin/python3
"""Prints plan quality, time and peak memory, beside a yardstick measured in the same run.

Needs the programs that scripts/test builds, and the reference folder (CONTRAFLOW_REFERENCE, or ../shared).
"""
import argparse
import csv
import functools
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Sequence

from places import REFERENCE, ROOT, Word, seven_places, two_cities
from synthetic_city import write_city

PROGRAMS = ROOT / "build" / "bin"
CONTRAFLOW = Path(os.environ.get("CONTRAFLOW", PROGRAMS / "contraflow"))

# The textbook solve needs a horizon. This is liechtenstein's answer, 113 steps, and a fifth more.
TEXTBOOK_HORIZON = 136


@dataclass
class Run:
    output: str
    errors: str
    seconds: float
    mebibytes: float

    @property
    def summary(self) -> Any:
        return json.loads(self.output)

    def says(self, code: str) -> bool:
        return any(remark["code"] == code for remark in self.summary["remarks"])


def measure(*command: Word) -> Run:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=output, stderr=errors)
        _, child.returncode, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        if child.returncode != 0:
            sys.exit(f"{command[0]} failed:\n{errors.read()}")
        return Run(output.read(), errors.read(), seconds, usage.ru_maxrss / 1024)


def plan(scratch: Path, *arguments: Word) -> Run:
    return measure(CONTRAFLOW, "plan", *arguments, "-o", scratch / "plan.gpkg", "--overwrite", "--json")


def evaluate_edited(scratch: Path) -> Run:
    """Scores the last plan without its last corridor."""
    measure("ogrinfo", scratch / "plan.gpkg", "-sql",
            "UPDATE roads SET direction = 'unchanged' WHERE corridor = (SELECT max(corridor) FROM roads)")
    return measure(CONTRAFLOW, "evaluate", scratch / "plan.gpkg", "-o", scratch / "edited.gpkg",
                   "--overwrite", "--json")


@functools.cache
def textbook_seconds() -> float:
    solve = measure(PROGRAMS / "textbook_solve", REFERENCE / "cases" / "liechtenstein", str(TEXTBOOK_HORIZON))
    return float(solve.output.split()[1])


def header(*columns: str) -> str:
    return f"{row(*columns)}\n{'|---' * len(columns)}|"


def row(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def times(yardstick: float, digits: int, *runs: Run) -> list[str]:
    return [f"{run.seconds:.1f} ({run.seconds / yardstick:.{digits}f})" for run in runs]


def cases(scratch: Path, only: Sequence[str]) -> Iterator[str]:
    textbook = textbook_seconds()
    yield f"One textbook solve of liechtenstein: {textbook:.1f} s\n"
    yield header("Case", "Baseline, min", "Plan, min", "Plan ÷ known bound", "Routes ÷ plan", "km",
                 "Corridors", "Effort ÷ simple", "Seconds (÷ textbook)", "MiB")
    efforts = []
    with open(REFERENCE / "cases" / "expected.csv") as file:
        known = [case for case in csv.DictReader(file) if not only or case["case"] in only]
    for case in known:
        best_case = plan(scratch, REFERENCE / "cases" / case["case"], "--no-simulation")
        measure(sys.executable, ROOT / "tests" / "plans" / "check_plan.py", scratch / "plan.gpkg")
        ours = best_case.summary
        effort = ""
        if case["simple_km"]:
            simple = float(case["simple_km"]) + float(case["simple_corridors"])
            efforts.append((ours["reversed_km"] + ours["corridors"]) / simple)
            effort = f"{efforts[-1]:.2f}"
        yield row(case["case"], f"{ours['baseline_min']:.1f}", f"{ours['plan_min']:.1f}",
                  f"{ours['plan_min'] / float(case['bound_min']):.3f}",
                  f"{ours['routes_min'] / ours['plan_min']:.3f}", f"{ours['reversed_km']:.1f}",
                  ours["corridors"], effort, *times(textbook, 2, best_case), f"{best_case.mebibytes:.0f}")
    if efforts:
        yield f"\nEffort ÷ simple, geometric mean: {math.prod(efforts) ** (1 / len(efforts)):.2f}"


def extracts(scratch: Path, only: Sequence[str]) -> Iterator[str]:
    textbook = textbook_seconds()
    yield f"One textbook solve of liechtenstein: {textbook:.1f} s\n"
    yield header("Place", "Vehicles", "Plan ÷ bound", "Routes ÷ plan", "No simulation, s (÷ textbook)",
                 "Default plan", "`evaluate`", "MiB")
    for name, arguments in (seven_places() | two_cities()).items():
        if only and name not in only:
            continue
        best_case = plan(scratch, *arguments, "--no-simulation")
        run = plan(scratch, *arguments)
        yield row(name, f"{run.summary['evacuees']:,.0f}", *quality(best_case)[:2],
                  *times(textbook, 2, best_case, run, evaluate_edited(scratch)), f"{run.mebibytes:.0f}")


QUALITY = ("Plan ÷ bound", "Routes ÷ plan", "Confirmed")


def quality(run: Run) -> list[str]:
    ours = run.summary
    return [f"{ours['plan_min'] / ours['bound_min']:.3f}", f"{ours['routes_min'] / ours['plan_min']:.3f}",
            "no" if run.says("unconfirmed") else "yes"]


def growth(scratch: Path) -> Iterator[str]:
    yield header("Roads", *QUALITY, "Seconds", "×", "MiB", "×")
    runs = []
    for roads in (50_000, 500_000):
        # The peak memory of this process would count as that of every later run.
        with ProcessPoolExecutor(1) as apart:
            apart.submit(write_city, scratch / "city", roads).result()
        runs.append(run := plan(scratch, scratch / "city"))
        yield row(f"{roads:,}", *quality(run), f"{run.seconds:.1f}", f"{run.seconds / runs[0].seconds:.1f}",
                  f"{run.mebibytes:.0f}", f"{run.mebibytes / runs[0].mebibytes:.1f}")


def million(scratch: Path) -> Iterator[str]:
    yield header("Nodes", *QUALITY, "Seconds (÷ textbook)", "MiB")
    textbook = textbook_seconds()
    measure(CONTRAFLOW, "generate", "--nodes", "1000000", "--evacuees", "10000000", "--seed", "1",
            "-o", scratch / "million")
    run = plan(scratch, scratch / "million")
    yield row("1,000,000", *quality(run), *times(textbook, 1, run), f"{run.mebibytes:.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--part", choices=["cases", "extracts", "growth", "million"], action="append",
                        help="run only this table")
    parser.add_argument("--case", action="append", default=[], help="run only this case or place")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        tables = {"cases": cases(scratch, options.case), "extracts": extracts(scratch, options.case),
                  "growth": growth(scratch), "million": million(scratch)}
        for name in options.part or tables:
            if name != "growth" and not REFERENCE.is_dir():
                print(f"Skipping the {name}: there is no reference folder at {REFERENCE}.\n")
                continue
            for line in tables[name]:
                print(line, flush=True)
            print()


if __name__ == "__main__":
    main()
