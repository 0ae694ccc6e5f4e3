#!/usr/bin/python3
"""Makes native/src/import/gis/*.wkt from Natural Earth's countries, which are in the public domain.

    scripts/regions.py [world_map.gpkg]

QGIS ships that file. A region keeps its land borders, and reaches out to sea about halfway to its neighbours.
So it needs no coastline, and holds the piers and islets that a small-scale map leaves out.
"""

import re
import sys
import textwrap
from pathlib import Path
from typing import Any, Iterable, List, Tuple

from osgeo import ogr

Shape = Any  # An ogr.Geometry.

# By ISO 3166 code.
REGIONS = {
    "keeps_left": """AG AI AU BB BD BM BN BS BT BW CC CK CX CY DM FJ FK GB GD GG GY HK ID IE IM IN JE JM JP KE
        KI KN KY LC LK LS MO MS MT MU MV MW MY MZ NA NF NP NR NU NZ PG PK PN SB SC SG SH SR SZ TC TH TK TL TO
        TT TV TZ UG VC VG VI WS ZA ZM ZW""".split(),
    "united_states": "US AS GU MP PR VI".split(),
    "united_kingdom": "GB GG IM JE".split(),
}

# In degrees.
TOLERANCE = 0.003
COARSER = 1.2
STEPS_TO_SEA = (0.02, 0.06, 0.2, 0.5, 1)

# The longest string that every C++ compiler takes.
MOST_LETTERS = 65_000


def union_of(shapes: Iterable[Shape]) -> Shape:
    parts = ogr.Geometry(ogr.wkbMultiPolygon)
    for shape in shapes:
        for part in ogr.ForceToMultiPolygon(shape):
            parts.AddGeometry(part)
    return parts.UnionCascaded()


def grown(shape: Shape, degrees: float) -> Shape:
    parts = ogr.ForceToMultiPolygon(shape)
    whole = union_of(part.SimplifyPreserveTopology(degrees / 4).Buffer(degrees, 2) for part in parts)
    return whole.SimplifyPreserveTopology(degrees / 2)


def outline(countries: List[Tuple[str, Shape]], members: List[str]) -> Shape:
    inside = union_of(shape for code, shape in countries if code in members)
    reach = grown(inside, 3 * STEPS_TO_SEA[-1])
    outside = union_of(shape.Intersection(reach) for code, shape in countries
                       if code not in members and shape.Intersects(reach))
    for step in STEPS_TO_SEA:
        inside = inside.Union(grown(inside, step).Difference(outside))
        outside = outside.Union(grown(outside, step).Difference(inside))
    return inside


def text_of(shape: Shape, tolerance: float = TOLERANCE) -> str:
    text = shape.SimplifyPreserveTopology(tolerance).ExportToWkt()
    text = re.sub(r"-?\d+\.\d+", lambda number: f"{round(float(number[0]), 3):g}", text)
    if len(text) > MOST_LETTERS:
        return text_of(shape, COARSER * tolerance)
    print(f"{len(text)} letters, to within {tolerance:.4f} degrees")
    return "\n".join(textwrap.wrap(text, 110, break_on_hyphens=False)) + "\n"


def main() -> None:
    world = ogr.Open(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/qgis/resources/data/world_map.gpkg")
    # Land that has no code, such as northern Cyprus, goes to its nearest neighbour as the sea does.
    countries = [(row["iso_a2"], row.geometry().Buffer(0))
                 for row in world.GetLayer("countries") if row["NAME"]]
    folder = Path(__file__).resolve().parents[1] / "native/src/import/gis"
    for name, members in REGIONS.items():
        (folder / f"{name}.wkt").write_text(text_of(outline(countries, members)))


if __name__ == "__main__":
    main()
