"""Builds tiny input files, and reads the program's output.

Positions are metres east and north of one place in UTM zone 32, where they are true to 0.04%.
"""

import re
import sqlite3
from array import array
from contextlib import closing
from xml.sax.saxutils import quoteattr

from osgeo import gdal, ogr, osr

gdal.UseExceptions()

UTM = "EPSG:32632"
ORIGIN = (500_000, 5_200_000)
DRIVERS = {".shp": "ESRI Shapefile", ".gpkg": "GPKG", ".geojson": "GeoJSON"}


def system(name):
    reference = osr.SpatialReference()
    reference.SetFromUserInput(name)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


TO_DEGREES = osr.CoordinateTransformation(system(UTM), system("EPSG:4326"))


def utm(x, y):
    return x + ORIGIN[0], y + ORIGIN[1]


def degrees(x, y):
    return TO_DEGREES.TransformPoint(*utm(x, y))[:2]


def around(x=0, y=0, km=1):
    return "--around={},{},{}".format(*degrees(x, y), km)


def pairs(points):
    return ", ".join("{} {}".format(*utm(x, y)) for x, y in points)


def line(*points):
    return f"LINESTRING ({pairs(points)})"


def point(x, y):
    return f"POINT ({pairs([(x, y)])})"


def polygon(*points):
    return f"POLYGON (({pairs([*points, points[0]])}))"


def box(west, south, east, north):
    return polygon((west, south), (east, south), (east, north), (west, north))


def road(*points, **columns):
    """A feature for write_layer(), residential and two-way unless the columns say otherwise."""
    return line(*points), {"highway": "residential", "oneway": "no", **columns}


def write_layer(path, features, name=None, crs=UTM):
    """Adds a layer of (WKT, columns) to the file. `crs` is only declared; nothing is transformed."""
    driver = ogr.GetDriverByName(DRIVERS[path.suffix])
    file = ogr.Open(str(path), 1) if path.exists() else driver.CreateDataSource(str(path))
    shapes = [ogr.CreateGeometryFromWkt(wkt) if wkt else None for wkt, _ in features]
    kinds = {shape.GetGeometryType() for shape in shapes if shape}
    kind = kinds.pop() if len(kinds) == 1 else ogr.wkbUnknown
    options = ["ENCODING=UTF-8"] if path.suffix == ".shp" else []
    layer = file.CreateLayer(name or path.stem, system(crs) if crs else None, kind, options)
    names = list(dict.fromkeys(key for _, columns in features for key in columns))
    for key in names:
        types = {type(columns[key]) for _, columns in features if columns.get(key) is not None}
        field = ogr.OFTString if str in types else ogr.OFTReal if float in types else ogr.OFTInteger
        layer.CreateField(ogr.FieldDefn(key[:10] if path.suffix == ".shp" else key, field))
    layer.StartTransaction()
    for shape, (_, columns) in zip(shapes, features):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(shape)
        for key, value in columns.items():
            if value is not None:
                feature.SetField(names.index(key), value)
        layer.CreateFeature(feature)
    layer.CommitTransaction()
    return path


def osm_tags(tags):
    return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items())


def write_osm(path, ways, missing=(), ways_first=False, node_tags={}):
    """Ways are (points, tags), have ids from 1, and share a node wherever they share a point."""
    ids = {}
    elements = []
    for number, (points, tags) in enumerate(ways, 1):
        refs = "".join(f'<nd ref="{ids.setdefault(place, len(ids) + 1)}"/>' for place in points)
        elements.append(f'<way id="{number}">{refs}{osm_tags(tags)}</way>')
    nodes = [
        '<node id="{}" lon="{:.7f}" lat="{:.7f}">{}</node>'.format(
            number, *degrees(*place), osm_tags(node_tags.get(place, {}))
        )
        for place, number in ids.items()
        if place not in missing
    ]
    body = (nodes + elements)[:: -1 if ways_first else 1]
    path.write_text('<osm version="0.6">\n' + "\n".join(body) + "\n</osm>\n", encoding="utf-8")
    return path


def write_gmns(folder, nodes, links, config="long_length,speed\nmeter,kph"):
    folder.mkdir(exist_ok=True)
    for name, text in (("node", nodes), ("link", links), ("config", config)):
        (folder / f"{name}.csv").write_text(text + "\n", encoding="utf-8")
    return folder


def write_network(folder, nodes, links, **node_columns):
    """A GMNS folder in UTM. Nodes are {id: (x, y, vehicles or "exit")}; `node_columns` are {id: value}.

    Links are (from, to, vehicles an hour): one lane one way, a kilometre long and a minute to drive.
    """
    node_rows = [["node_id", "x_coord", "y_coord", "evacuees", "exit", *node_columns]]
    for name, (x, y, load) in nodes.items():
        more = [column.get(name, "") for column in node_columns.values()]
        node_rows.append([name, *utm(x, y), *((0, 1) if load == "exit" else (load, 0)), *more])
    link_rows = ["link_id name from_node_id to_node_id capacity directed lanes length travel_time_s".split()]
    link_rows += [[f"{a}-{b}", f"{a}-{b}", a, b, capacity, "true", 1, 1000, 60] for a, b, capacity in links]
    tables = ("\n".join(",".join(map(str, row)) for row in rows) for rows in (node_rows, link_rows))
    return write_gmns(folder, *tables, config=f"long_length,speed,crs\nmeter,kph,{UTM}")


def write_raster(path, rows, west, north, cell, nodata=None, bands=1, crs=UTM, origin=ORIGIN):
    file = gdal.GetDriverByName("GTiff").Create(str(path), len(rows[0]), len(rows), bands, gdal.GDT_Float32)
    file.SetGeoTransform((west + origin[0], cell, 0, north + origin[1], 0, -cell))
    file.SetSpatialRef(system(crs))
    for band in range(1, bands + 1):
        values = array("f", [band * value for row in rows for value in row])
        file.GetRasterBand(band).WriteRaster(0, 0, len(rows[0]), len(rows), values.tobytes())
        if nodata is not None:
            file.GetRasterBand(band).SetNoDataValue(nodata)
    return path


def edit(path, *statements):
    """Changes a GeoPackage as a GIS would."""
    file = ogr.Open(str(path), 1)
    for statement in statements:
        file.ExecuteSQL(statement)


def names(message, *things):
    """Whether a message names all these files, lines, columns, values or options."""
    return all(str(thing) in message for thing in things)


class Output(dict):
    """The summary of a run, with the file that it wrote."""

    def __init__(self, summary, path):
        super().__init__(summary)
        self.path = path
        self.warnings = "\n".join(summary["warnings"])
        self.notes = "\n".join(summary["notes"])
        self.warning_codes = {each["code"] for each in summary["remarks"] if each["level"] == "warning"}
        self.note_codes = {each["code"] for each in summary["remarks"] if each["level"] == "note"}

    def remark(self, code):
        """The words of the remarks with this code, for finding a name or an option in them. Empty if none."""
        parts = [part for each in self["remarks"] if each["code"] == code for part in each["parts"]]
        return "".join(
            part if isinstance(part, str) else "--{option} {value}".format(**part) for part in parts
        )

    def numbers(self, code):
        """The numbers that stand as words in the remarks with this code."""
        found = re.findall(r"(?<![^\s(])\d[\d,]*(?:\.\d+)?(?=[.,:;%)]*(?:\s|$))", self.remark(code))
        return [float(number.replace(",", "")) for number in found]

    def rows(self, layer, where="1"):
        with closing(sqlite3.connect(f"{self.path.as_uri()}?mode=ro", uri=True)) as database:
            database.row_factory = sqlite3.Row
            return [dict(row) for row in database.execute(f"select * from {layer} where {where}")]

    def roads(self, *columns):
        """The columns' values by source_id."""
        return {row["source_id"]: tuple(row[name] for name in columns) for row in self.rows("roads")}

    def runs(self, key):
        """The figure for the unchanged and then the reversed roads, each by own way and then directed."""
        return [self["simulated"][stage][drivers][key]
                for stage in ("baseline", "plan") for drivers in ("own", "directed")]

    def lanes(self):
        return self.roads("lanes_ab", "lanes_ba")

    def problems(self, kind):
        return self.rows("problems", f"kind = '{kind}'")

    def places(self, layer, column):
        """The column's values by position, for points in UTM."""
        file = ogr.Open(str(self.path))
        return {
            (round(place.geometry().GetX() - ORIGIN[0]), round(place.geometry().GetY() - ORIGIN[1])): place[
                column
            ]
            for place in file.GetLayer(layer)
        }

    def pieces(self):
        """How many groups of roads hang together."""
        groups = []
        for row in self.rows("roads"):
            ends = {row["from_node"], row["to_node"]}
            joined = ends.union(*(group for group in groups if group & ends))
            groups = [group for group in groups if not group & ends] + [joined]
        return len(groups)
