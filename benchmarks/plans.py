#!/usr/bin/python3
"""Prints what the plans of the seven places save, and how steady their times are.

Needs the programs that scripts/test builds. All places but the sample town need the reference folder
(CONTRAFLOW_REFERENCE, or ../shared).
"""
import argparse
import functools
import tempfile
from pathlib import Path
from statistics import geometric_mean
from typing import Any, Dict, Iterator, List

from places import AT_ONCE, Word, berkeley, seven_places
from run import CONTRAFLOW, PROGRAMS, header, measure, plan, row

Places = Dict[str, List[Word]]

HARD = (*AT_ONCE, "--max-officers", "30")

# No search has met these drivers.
FRESH_SEED = "77"


@functools.cache
def planned(scratch: Path, *arguments: Word) -> Path:
    """Several tables need the same plan."""
    folder = Path(tempfile.mkdtemp(dir=scratch))
    plan(folder, *arguments)
    return folder / "plan.gpkg"


def on_a_fresh_seed(scratch: Path, *arguments: Word) -> Any:
    return measure(CONTRAFLOW, "evaluate", planned(scratch, *arguments), "--seed", FRESH_SEED,
                   "-o", scratch / "again.gpkg", "--overwrite", "--json").summary


def savings(scratch: Path, places: Places, *options: str) -> Iterator[str]:
    yield header("Place", "Nothing done", "Plan", "Plan ÷ nothing", "All informed", "No one loses patience",
                 "km reversed", "Officers", "Diversions")
    ratios = []
    for name, arguments in places.items():
        summary = on_a_fresh_seed(scratch, *arguments, *options)
        nothing, ours = summary["simulated"]["baseline"]["own"], summary["simulated"]["plan"]["directed"]
        ratios.append([ours["min_90"] / nothing["min_90"],
                       *(a / b for a, b in zip(ours["range_90"], nothing["range_90"]))])
        yield row(name, f"{nothing['min_90']:.0f}", f"{ours['min_90']:.0f}",
                  *(f"{ratio:.2f}" for ratio in ratios[-1]),
                  f"{summary['reversed_km']:.0f}", summary["officers"], summary["diversions"])
    yield row("Geometric mean", "", "", *(f"{geometric_mean(each):.3f}" for each in zip(*ratios)), "", "", "")


def steadiness(scratch: Path, places: Places) -> Iterator[str]:
    yield header("Place", "Run", "Minutes", "Six seeds", "One more vehicle", "Shuffled", "Split",
                 "A search's packet", "Against single vehicles")
    for name, arguments in places.items():
        lines = measure(PROGRAMS / "steadiness", planned(scratch, *arguments, *HARD)).output.splitlines()
        for run, line in zip(("Nothing done", "Plan"), lines):
            time, packet, *seeds, one_more, shuffled, split, in_packets, singly = map(float, line.split())
            yield row(name, run, f"{time:.0f}", f"{max(time, *seeds) / min(time, *seeds) - 1:.1%}",
                      *(f"{other / time - 1:+.1%}" for other in (one_more, shuffled, split)),
                      f"{packet:.1f}", f"{in_packets / singly - 1:+.1%}")


def searches(scratch: Path, places: Places) -> Iterator[str]:
    yield header("Place", "Seeds", "90% times of their plans", "Longest ÷ shortest")
    for name, arguments in places.items():
        for seeds in (range(1, 6), range(7, 12)):
            times = [on_a_fresh_seed(scratch, *arguments, *HARD, "--seed", str(seed))
                     ["simulated"]["plan"]["directed"]["min_90"] for seed in seeds]
            yield row(name, f"{seeds[0]} to {seeds[-1]}", ", ".join(f"{time:.1f}" for time in times),
                      f"{max(times) / min(times):.3f}")


def consultant(scratch: Path) -> Iterator[str]:
    yield header("Berkeley, people to a vehicle", "KLD", "Ours", "Ours ÷ KLD")
    for people, theirs in (("2.19", 150), ("1.371", 240)):
        summary = plan(scratch, *berkeley(people), "--method", "none", "--max-officers", "0",
                       "--max-barriers", "0").summary
        ours = summary["simulated"]["baseline"]["own"]["min_90"]
        yield row(people, theirs, f"{ours:.0f}", f"{ours / theirs:.2f}")


def main() -> None:
    known = seven_places()
    parts = ["at-once", "never", "default", "steadiness", "searches", "berkeley"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("places", nargs="*", help=", ".join(known))
    parser.add_argument("--part", choices=parts, action="append", help="run only this table")
    options = parser.parse_args()
    places = {name: known[name] for name in options.places or known}
    usual = "imperial" if "imperial" in known else "town"
    searched = {name: known[name] for name in options.places or [usual]}
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        tables = [savings(scratch, places, *HARD), savings(scratch, places, *HARD, "--patience", "never"),
                  savings(scratch, places), steadiness(scratch, places), searches(scratch, searched),
                  consultant(scratch)]
        for part in options.part or parts:
            print(f"{part}:\n")
            for line in tables[parts.index(part)]:
                print(line, flush=True)
            print()


if __name__ == "__main__":
    main()
