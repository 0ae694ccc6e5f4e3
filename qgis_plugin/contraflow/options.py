"""The table of options. Each row is one control of the dialog and one option of the program.

The dialog, the command and the wording of the program's messages all follow it. An empty control passes
nothing, so the defaults live in the program alone.
"""
from typing import Any, NamedTuple, Tuple


class Option(NamedTuple):
    name: str  # Its id in Processing, which scripts and models rely on.
    flag: str  # Without dashes. In "field=lanes", the value is joined on with another "=".
    kind: str  # One of those in controls.py.
    label: str
    help: str
    choices: Tuple[Tuple[str, str], ...] = ()  # Values and their labels. Only ever add at the end.
    of: str = ""  # The id of the layer from which a field is picked.
    advanced: bool = True
    converts: bool = False  # Whether convert has it, as well as plan.


def main_option(*row: Any, **more: Any) -> Option:
    return Option(*row, **more)._replace(advanced=False)


def road_option(*row: Any, **more: Any) -> Option:
    return Option(*row, **more)._replace(converts=True)


def road_field(role: str, label: str, help_text: str) -> Option:
    return road_option(
        f"{role.upper()}_FIELD",
        f"field={role}",
        "field",
        f"Road field: {label}",
        f"{help_text} Leave it empty if the log shows that the right field was found.",
        of="ROADS",
    )


OPTIONS = [
    main_option(
        "ROADS",
        "",
        "roads",
        "Roads",
        "A line layer, an OpenStreetMap extract, or the roads of a converted network.",
        converts=True,
    ),
    main_option(
        "POPULATION",
        "population",
        "table",
        "Population",
        "Census areas or points. An area that is partly in the zone counts by its share.",
    ),
    main_option(
        "POPULATION_FIELD",
        "population-field",
        "field",
        "Field with the number of people",
        "Leave it empty if only one field could be meant.",
        of="POPULATION",
    ),
    main_option(
        "POPULATION_RASTER",
        "population",
        "raster",
        "Or a population raster",
        "People per cell, not per square kilometre.",
    ),
    main_option("ZONE", "zone", "polygons", "Zone to evacuate", "Everyone inside these polygons leaves."),
    main_option(
        "CENTRE",
        "around",
        "centre",
        "Or a circle around this point",
        "Press the button, then click on the map.",
    ),
    main_option("RADIUS_KM", "", "radius", "Radius of the circle, in kilometres", "Used only with a point."),
    main_option(
        "EXITS",
        "exits",
        "points",
        "Shelters",
        "Where people drive to. Without shelters, the exits are the roads from the zone to open country.",
    ),
    main_option(
        "DEPARTURES",
        "departures",
        "choice",
        "When people set off",
        "The three curves are from KLD's 2025 evacuation study of Berkeley. As usual, the simulation has "
        "the typical curve, and the best case has all leave at once. A curve of your own goes under "
        "Advanced Parameters.",
        (
            ("", "As usual: typical, or by your own curve"),
            ("typical", "Typical residents: over 2 h 15 min"),
            ("workers", "Workers and visitors: over 1 h"),
            ("commuters", "Households that wait for a commuter: over 3 h 15 min"),
            ("at-once", "All at once"),
        ),
    ),
    Option(
        "DEPARTURE_CURVE",
        "departures",
        "file",
        "Your own departure curve",
        "A CSV file with the columns minute and percent: how many have set off by then.",
    ),
    Option(
        "HAZARD",
        "hazard",
        "polygons",
        "When the hazard arrives",
        "Polygons with the field arrival_min: minutes from the order to leave. The answer then tells who is "
        "caught. The hazard closes no road.",
    ),
    Option(
        "HAZARD_RASTER",
        "hazard",
        "raster",
        "Or a raster of its arrival",
        "Minutes from the order to leave, with no data where the hazard never comes.",
    ),
    Option(
        "HAZARD_FIELD",
        "hazard-field",
        "text",
        "Field or band with the hazard's minutes",
        "Empty takes the field arrival_min, or a raster's only band.",
    ),
    Option(
        "FOLLOW",
        "follow",
        "number",
        "Percent who wait for their stage (usually 67)",
        "Of those whose part of the zone is told to leave later. The rest leave with the first.",
    ),
    Option(
        "INFORMED",
        "informed",
        "number",
        "Percent who steer round jams from the start (usually 33)",
        "The rest take their usual way until they lose patience.",
    ),
    Option(
        "PATIENCE",
        "patience",
        "text",
        "Minutes of delay until the rest do too (usually 30)",
        "The mean over all drivers. Write never for drivers who keep to their usual way.",
    ),
    Option(
        "NO_SIMULATION",
        "no-simulation",
        "switch",
        "Best case only: simulate no drivers",
        "Quicker, but it gives no diversions, districts or queues, and a real evacuation takes "
        "longer.",
    ),
    Option(
        "PEOPLE",
        "people",
        "number",
        "People in the zone, if there is no census",
        "They are spread along the zone's local streets. Leave the population layer empty.",
    ),
    Option(
        "ZONE_WHERE",
        "zone-where",
        "text",
        "Condition that picks the zone's polygons",
        "In SQL, for example level <= 2. Empty takes them all.",
    ),
    Option(
        "SECTOR",
        "sector",
        "text",
        "Wedge beyond the circle: bearing, km",
        "Such as 90,16 for a keyhole that reaches 16 km to the east. The wedge is 67.5° wide.",
    ),
    Option(
        "DISTRICTS",
        "districts",
        "polygons",
        "Your own evacuation zones",
        "Each gets its own times, ways out and notice. Empty takes the zone's polygons, if it has several.",
    ),
    Option(
        "DISTRICTS_FIELD",
        "districts-field",
        "text",
        "Field with the names of those zones",
        "Empty takes a field such as name, zone or zone_id.",
    ),
    Option(
        "POPULATION_COUNTS",
        "population-counts",
        "choice",
        "What the population counts",
        "A household is usually 2.37 people in 1.14 vehicles. A road profile can change that.",
        (
            ("", "As the field's name says"),
            ("people", "People"),
            ("households", "Households"),
            ("vehicles", "Vehicles"),
        ),
    ),
    Option(
        "PEOPLE_PER_VEHICLE",
        "people-per-vehicle",
        "number",
        "People per vehicle (usually 2.1)",
        "Fewer people per vehicle means more vehicles, and a longer evacuation.",
    ),
    Option(
        "MAX_KM",
        "max-km",
        "number",
        "Most kilometres to reverse",
        "What the police can sign and patrol. Empty means no limit.",
    ),
    Option(
        "MAX_CORRIDORS",
        "max-corridors",
        "whole",
        "Most corridors to staff",
        "Each separate stretch of reversed road needs officers at its ends. Empty means no limit.",
    ),
    main_option(
        "MAX_OFFICERS",
        "max-officers",
        "whole",
        "Most posts to staff",
        "The ends and forks of corridors, and busy junctions: one post to an intersection. Empty means no "
        "limit.",
    ),
    Option(
        "MAX_BARRIERS",
        "max-barriers",
        "whole",
        "Most barriers to put up",
        "Those of the corridors, and the diversions. Empty means no limit.",
    ),
    Option(
        "SETUP_MIN",
        "setup-min",
        "number",
        "Minutes to set up the measures (usually 30)",
        "Until then no measure is in force, and lanes that are being reversed carry nothing. Empty leaves "
        "the best case at 0.",
    ),
    Option(
        "CLEAR",
        "clear",
        "number",
        "Percent to get out soonest (usually 90)",
        "One district of cul-de-sacs often sets the time of the last vehicle. Empty leaves the best case "
        "at 100.",
    ),
    Option(
        "REVERSED_CAPACITY",
        "reversed-capacity",
        "number",
        "Capacity of a reversed lane (usually 0.7)",
        "As a share of a normal lane's. People drive more slowly when the signs face the other way.",
    ),
    Option(
        "CAPACITY_FACTOR",
        "capacity-factor",
        "number",
        "Capacity that the weather leaves (usually 1)",
        "About 0.86 in rain, and 0.78 in snow.",
    ),
    Option(
        "CLOSURES",
        "closures",
        "layer",
        "Closures and narrowings",
        "Lines or polygons over the roads. Optional fields: factor (the share of capacity that is left), "
        "start_min and end_min.",
    ),
    Option(
        "RESPONDERS",
        "responders",
        "layer",
        "Places that responders must reach",
        "Points. A way in from outside the zone is kept open to each.",
    ),
    Option(
        "KEEP_LANES",
        "keep-lanes",
        "number",
        "Lanes to keep inbound on every reversed road",
        "A road with no lane to spare stays as it is.",
    ),
    Option(
        "CROSSOVERS",
        "crossovers",
        "layer",
        "Median crossovers",
        "Lines from one carriageway to the other, which the plan may open.",
    ),
    Option("TITLE", "title", "text", "Title of the report", "Empty takes the name of the place."),
    Option(
        "UNITS",
        "units",
        "choice",
        "Distances in the report",
        "The dialog and the layers always have kilometres and metres.",
        (("", "As the place has them"), ("miles", "Miles"), ("km", "Kilometres")),
    ),
    road_option(
        "REVERSIBLE",
        "reversible",
        "text",
        "Roads that may be reversed (usually major)",
        "major, all, or classes such as motorway,trunk. Major roads are motorway, trunk, primary and "
        "secondary, with their ramps. Empty follows the roads' own field reversible, if they have one.",
    ),
    road_option(
        "DRIVE_ON",
        "drive-on",
        "choice",
        "Side on which traffic drives",
        "It decides which streams cross at a junction. By default it is that of the roads' country.",
        (("", "As the data's roundabouts turn"), ("left", "Left"), ("right", "Right")),
    ),
    road_field(
        "class", "class", "Motorway, primary, residential and so on. It decides the usual lanes and speed."
    ),
    road_field("name", "name", "The street name, for the map and the report."),
    road_field("direction", "one-way", "Which way traffic may go."),
    road_field("lanes", "lanes, both directions together", "A street with one lane each way has 2."),
    road_field("lanes_ab", "lanes with the drawing", "Lanes from the line's start to its end."),
    road_field("lanes_ba", "lanes against the drawing", "Lanes from the line's end to its start."),
    road_field("speed", "speed", "The speed on an empty road. Give its unit below."),
    road_field("capacity", "capacity of one direction", "Vehicles an hour, over all that direction's lanes."),
    road_field("lane_capacity", "capacity of one lane", "Vehicles an hour."),
    road_option(
        "OTHER_FIELDS",
        "field",
        "pairs",
        "Road field: any other",
        "As ROLE=FIELD, with commas between them, for example access=RESTRICT,bridge=STRUCTURE.",
    ),
    road_option(
        "SPEED_UNIT",
        "speed-unit",
        "choice",
        "Unit of speed",
        "For speeds that are bare numbers.",
        (("", "As the data says"), ("kmh", "km/h"), ("mph", "mph")),
    ),
    road_option(
        "CLASS_CODES",
        "class-codes",
        "text",
        "Meaning of the class codes",
        "For example 1=motorway,2=primary,3=residential.",
    ),
    road_option(
        "DIRECTION_CODES",
        "direction-codes",
        "text",
        "Meaning of the one-way codes",
        "For example 1=ab,2=ba,3=both,4=closed, where ab is with the drawing and ba against it.",
    ),
    road_option(
        "PROFILE",
        "profile",
        "file",
        "Road profile",
        'A TOML file of your own usual lanes, speeds and capacities. The command "contraflow profile" '
        "prints the built-in one, to start from.",
    ),
    road_option(
        "CRS",
        "crs",
        "crs",
        "Coordinate system of layers that have none",
        "It is used only for an input that does not name its own.",
    ),
    road_option(
        "ENCODING",
        "encoding",
        "text",
        "Encoding of text files that are not UTF-8",
        "For example windows-1252 for Western Europe and the Americas, or windows-1251 for Cyrillic.",
    ),
    road_option(
        "GEOMETRY_COLUMNS",
        "geometry-columns",
        "text",
        "Fields that hold the shapes of a CSV file or workbook",
        "The field of WKT, or those of the coordinates as X,Y. Empty looks for the usual names.",
    ),
    Option(
        "BOUNDARIES",
        "boundaries",
        "layer",
        "Boundaries for a census table",
        "If the population is a table with no shapes: the areas that its rows stand for.",
    ),
    Option(
        "JOIN",
        "join",
        "join",
        "Fields that join the table to the boundaries",
        "As TABLE_FIELD=BOUNDARY_FIELD, for example GEO_ID=GEOID. Empty looks for matching ids.",
    ),
    Option(
        "METHOD",
        "method",
        "choice",
        "Method",
        "The first chooses every measure by simulation. The others fix the reversals, and traffic control "
        "is added to them. FHFE and annealing are the methods of Kim and Shekhar (2005).",
        (
            ("", "Choose by simulation"),
            ("none", "Reverse nothing"),
            ("fhfe", "FHFE"),
            ("sa", "Simulated annealing"),
        ),
    ),
    Option(
        "DEGREE",
        "degree",
        "number",
        "FHFE's degree of contraflow, in percent",
        "The share of roads that FHFE may reverse. Empty tries 10, 20 and so on, and keeps the best.",
    ),
    Option(
        "STEP",
        "step",
        "number",
        "Time step, in seconds",
        "Rounds every drive up to whole steps, as Kim and Shekhar do. Empty is exact, and much quicker.",
    ),
    Option("SEED", "seed", "whole", "Random seed", "It draws the drivers. One seed always gives one plan."),
]
