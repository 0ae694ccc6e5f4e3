"""The places on which the simulation and the plans are measured, as arguments of `plan`."""
import csv
import shlex
from typing import Dict, List

from run import REFERENCE, ROOT, Word

DATA = REFERENCE / "data"
TOWN = ROOT / "sample_data" / "town"
AT_ONCE = ("--departures", "at-once", "--setup-min", "0")


def seven_places() -> Dict[str, List[Word]]:
    """The sample town alone where there is no reference folder."""
    places: Dict[str, List[Word]] = {
        "town": [TOWN / "roads.shp", "--population", TOWN / "census.gpkg", "--zone", TOWN / "zone.geojson"]}
    if (DATA / "places.csv").exists():
        with open(DATA / "places.csv") as file:
            for row in csv.DictReader(file):
                places[row["place"]] = [DATA / word if "/" in word else word
                                        for word in shlex.split(row["arguments"])]
    return places


def berkeley(people_per_vehicle: str) -> List[Word]:
    folder = DATA / "berkeley"
    return [folder / "arterials.osm.pbf", "--population", folder / "blockgroups2020.csv",
            "--zone", folder / "city.geojson", "--people-per-vehicle", people_per_vehicle]
