#!/usr/bin/python3
"""Runs the Camp Fire as camp_fire_scenario.py has it, and prints the tables of docs/camp-fire.md.

Needs the reference folder (CONTRAFLOW_REFERENCE, or ../shared).
"""
import argparse
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any, Callable, Dict, List, Sequence, Tuple

from camp_fire_scenario import Burnover, Record, features_in, name_of
from places import REFERENCE, Word
from run import plan

MAIN_CLASSES = {"trunk", "primary", "secondary", "tertiary"}

# A road is sampled this often. A sample lies on a stretch if it is this near, which leaves out side streets.
STEP_M = 20
ON_STRETCH_M = 1


class Sample:
    """A point on a road, with the minutes between which a queue stood on that road if nothing is done."""

    def __init__(self, point: Any, road: Dict[str, Any], queues: List[Tuple[float, float]]) -> None:
        self.point = point
        self.place = complex(*point.GetPoint_2D())
        self.name = name_of(road)
        self.is_main = road["class"] in MAIN_CLASSES
        self.queues = queues

    def is_queued(self) -> bool:
        return bool(self.queues)

    def is_queued_at(self, minute: float) -> bool:
        return any(start <= minute <= end for start, end in self.queues)


def samples_of(path: Path) -> List[Sample]:
    queues = defaultdict(list)
    for _, queue in features_in(path, "queues"):
        if queue["stage"] == "before":
            queues[queue["road_id"]].append((queue["start_min"], queue["end_min"]))
    return [Sample(line.Value(metres), road, queues[road["road_id"]])
            for line, road in features_in(path, "roads")
            for metres in range(STEP_M // 2, int(line.Length()), STEP_M)]


def base_rate(samples: List[Sample], radius_m: float, test: Callable[[Sample], bool]) -> float:
    """The share of these places from which the same road passes the test within that distance."""
    passing = defaultdict(list)
    for sample in filter(test, samples):
        passing[sample.name].append(sample.place)
    return sum(any(abs(sample.place - place) <= radius_m for place in passing[sample.name])
               for sample in samples) / len(samples)


def print_queues(burnovers: List[Burnover], samples: List[Sample]) -> None:
    print("| Burnover | Began, min | Queue, min | Found | Base rate | On time | Base rate |")
    print("|---" * 7 + "|")
    rows = []
    for each in burnovers:
        own = [sample for sample in samples
               if sample.name == each.road and each.stretch.Distance(sample.point) <= ON_STRETCH_M]
        alike = [sample for sample in samples if sample.name and sample.is_main == own[0].is_main]
        tests = (Sample.is_queued, lambda sample: sample.is_queued_at(each.start_min))
        rows.append([(any(map(test, own)), base_rate(alike, each.radius_m, test)) for test in tests])
        minutes = [minute for sample in own for queue in sample.queues for minute in queue]
        print(f"| {each.number}, {each.road} | {each.start_min} | "
              + (f"{min(minutes):.0f} to {max(minutes):.0f}" if minutes else "none")
              + "".join(f" | {'yes' if hit else 'no'} | {rate:.0%}" for hit, rate in rows[-1]) + " |")
    print(f"| All {len(rows)} | |" + "".join(f" | {sum(hit for hit, _ in column)} "
                                             f"| {sum(rate for _, rate in column):.1f}"
                                             for column in zip(*rows)) + " |")
    for label, is_main in (("Main roads", True), ("Other streets", False)):
        queued = [sample.is_queued() for sample in samples if sample.is_main == is_main]
        print(f"\n{label}: {len(queued) * STEP_M / 1000:.0f} km, {sum(queued) / len(queued):.0%} queued")


def print_times(summaries: Dict[str, Any]) -> None:
    print("| Scenario | Roads | Best case | Own way | All to none informed | Directed | Caught: own way, "
          "directed | Left behind: own way, directed |\n" + "|---" * 8 + "|")
    for name, summary in summaries.items():
        for label, stage in (("unchanged", "baseline"), ("reversed", "plan")):
            own, directed = (summary["simulated"][stage][drivers] for drivers in ("own", "directed"))
            print(f"| {name} | {label} | {summary[f'{stage}_90_min']:.0f} ({summary[f'{stage}_min']:.0f}) "
                  f"| {own['min_90']:.0f} ({own['min_100']:.0f}) "
                  f"| {own['range_90'][0]:.0f} to {own['range_90'][1]:.0f} "
                  f"| {directed['min_90']:.0f} ({directed['min_100']:.0f}) "
                  f"| {own['caught']:,.0f}; {directed['caught']:,.0f} "
                  f"| {own['stranded']:,.0f}; {directed['stranded']:,.0f} |")


def compare(folder: Path) -> None:
    record = Record(REFERENCE / "data" / "paradise")
    inputs = record.write_inputs(folder)
    scenarios: Dict[str, Sequence[Word]] = {
        "at-once": ["--departures", "at-once"],
        "open-roads": ["--departures", "typical"],
        "record": ["--departures", "typical", "--closures", record.write_closures(folder)]}
    summaries = {}
    for name, options in scenarios.items():
        summaries[name] = plan(folder, *inputs, *options).summary
        (folder / "plan.gpkg").replace(folder / f"{name}.gpkg")
    last = summaries["record"]
    print(f"{last['people']:,.0f} people in {last['evacuees'] + last['stranded']:,.0f} vehicles\n")
    print_times(summaries)
    print()
    print_queues([each for each in record.burnovers if each.is_placed],
                 samples_of(folder / "open-roads.gpkg"))
    print("\nWarnings:", *last["warnings"], sep="\n- ")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the inputs and the plans here")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        compare(folder)


if __name__ == "__main__":
    main()
