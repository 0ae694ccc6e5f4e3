#!/usr/bin/python3
"""Plans each place, lets SUMO's drivers find their own ways out, and prints both simulators' times.

Everyone is ready at once, and nothing takes time to set up. All places but the sample town need the reference
folder (CONTRAFLOW_REFERENCE, or ../shared).
"""
import argparse
import math
import sqlite3
import tempfile
import xml.etree.ElementTree as ElementTree
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Dict

from places import AT_ONCE, seven_places
from run import CONTRAFLOW, header, measure, plan, row

RUNS = {"baseline": ("baseline", "own"), "plan": ("plan", "directed")}

# SUMO is stopped at this many times our last arrival, in case it has locked up.
GIVE_UP = 4


@dataclass
class Drive:
    min_90: float  # Infinite if that many never arrive.
    min_100: float
    vehicles: int
    teleports: int
    seconds: float


def seconds_beyond_the_zone(folder: Path, name: str) -> Dict[str, float]:
    """By edge, when it is empty. Our times count the queues out there, but not the drive."""
    with closing(sqlite3.connect(folder / "plan.gpkg")) as file:
        roads = {road for road, in file.execute("select road_id from roads where time_ab_s = 0")}
    network = ElementTree.parse(folder / "sumo" / f"{name}.net.xml")
    return {edge.attrib["id"]: float(edge[0].attrib["length"]) / float(edge[0].attrib["speed"])
            for edge in network.iter("edge")
            if edge.get("function") is None and abs(int(edge.attrib["id"])) in roads}


def drive(folder: Path, name: str, last_min: float) -> Drive:
    routes, statistics = folder / f"{name}.routes.xml", folder / f"{name}.statistics.xml"
    run = measure("sumo", "-c", folder / "sumo" / f"{name}.sumocfg", "--no-warnings",
                  "--vehroute-output", routes, "--vehroute-output.last-route",
                  "--statistic-output", statistics, "--end", str(round(60 * GIVE_UP * last_min)))
    beyond = seconds_beyond_the_zone(folder, name)
    minutes = sorted(
        (float(car.attrib["arrival"])
         - sum(beyond.get(edge, 0) for edge in car[0].attrib["edges"].split())) / 60
        for _, car in ElementTree.iterparse(routes) if car.tag == "vehicle")
    vehicles = (folder / "sumo" / f"{name}.rou.xml").read_text().count("<trip ")
    minutes += [math.inf] * (vehicles - len(minutes))
    teleports = sum(int(each.attrib["total"]) for each in ElementTree.parse(statistics).iter("teleports"))
    return Drive(minutes[math.ceil(0.9 * vehicles) - 1], minutes[-1], vehicles, teleports, run.seconds)


def main() -> None:
    places = seven_places()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("places", nargs="*", default=list(places), help=", ".join(places))
    parser.add_argument("--run", choices=list(RUNS), action="append", help="drive only this one")
    parser.add_argument("--jobs", type=int, default=2, help="SUMO's runs at once")
    options = parser.parse_args()
    names = options.run or list(RUNS)
    print(header("Place", "Run", "Vehicles", "90%, ours", "90%, SUMO", "Ours ÷ SUMO", "All, ours",
                 "All, SUMO", "Teleports", "SUMO, s"))

    def compare(place: str) -> Dict[str, tuple[float, float]]:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            simulated = plan(folder, *places[place], *AT_ONCE, "--max-officers", "30").summary["simulated"]
            measure(CONTRAFLOW, "export", folder / "plan.gpkg", "--to", "sumo", "-o", folder / "sumo")
            times = {}
            for name in names:
                ours = simulated[RUNS[name][0]][RUNS[name][1]]
                sumo = drive(folder, name, ours["min_100"])
                times[name] = ours["min_90"], sumo.min_90
                print(row(place, name, f"{sumo.vehicles:,}", f"{ours['min_90']:.0f}", f"{sumo.min_90:.0f}",
                          f"{ours['min_90'] / sumo.min_90:.2f}", f"{ours['min_100']:.0f}",
                          f"{sumo.min_100:.0f}", f"{sumo.teleports:,}", f"{sumo.seconds:.0f}"), flush=True)
            return times

    with ThreadPoolExecutor(options.jobs) as pool:
        results = list(pool.map(compare, options.places))
    print()
    for name in names:
        print(f"Ours ÷ SUMO, {name}: {geometric_mean(each[name][0] / each[name][1] for each in results):.3f}")
    if len(names) == 2:
        gain = geometric_mean(each["plan"][1] / each["baseline"][1] for each in results)
        print(f"In SUMO, the plan ÷ doing nothing: {gain:.3f}")


if __name__ == "__main__":
    main()
