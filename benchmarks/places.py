"""The places on which the simulation and the plans are measured, as arguments of `plan`."""
import csv
import os
import shlex
from pathlib import Path
from typing import Dict, List, Union

Word = Union[str, Path]

ROOT = Path(__file__).resolve().parent.parent
REFERENCE = Path(os.environ.get("CONTRAFLOW_REFERENCE", ROOT.parent / "shared"))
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


def two_cities() -> Dict[str, List[Word]]:
    return {
        "porto-alegre": [DATA / "porto-alegre" / "poa_osm.pbf", "--around=-51.20,-30.05,4.5",
                         "--population", DATA / "porto-alegre" / "poa_hexgrid.csv"],
        "porto": [*(DATA / "porto").glob("*.pbf"), "--around=-8.60,41.17,14", "--people", "950000"],
    }


def berkeley(people_per_vehicle: str) -> List[Word]:
    folder = DATA / "berkeley"
    return [folder / "arterials.osm.pbf", "--population", folder / "blockgroups2020.csv",
            "--zone", folder / "city.geojson", "--people-per-vehicle", people_per_vehicle]
