"""A summary's figures, as Processing's outputs and as the two-by-two tables of the answer."""
import math
from typing import Any, Dict, Iterator, List, NamedTuple, Optional, Tuple

STAGES = {"baseline": "Unchanged", "plan": "Reversed"}
WAYS = {"own": "No control", "directed": "With control"}
OF_A_RUN = {
    "min_90": "Minutes until 90% are out",
    "min_100": "Minutes until all are out",
    "stranded": "Vehicles left behind",
    "caught": "Vehicles caught by the hazard",
}
# The summary's keys for the same figures with perfect routing, by stage.
BEST_CASE = {
    "min_90": {"baseline": "baseline_90_min", "plan": "plan_90_min"},
    "min_100": {"baseline": "baseline_min", "plan": "plan_min"},
    "stranded": {"baseline": "stranded_baseline", "plan": "stranded"},
}
# Fewer vehicles than this are an error of rounding.
NOISE = 1e-6


class Table(NamedTuple):
    title: str
    columns: List[str]
    rows: Dict[str, List[str]]


def _simulated(summary: Dict[str, Any], stage: str, way: str, key: str) -> Optional[float]:
    return summary["simulated"][stage][way].get(key) if summary.get("simulated") else None


def _outputs(summary: Dict[str, Any]) -> Iterator[Tuple[str, str, Optional[float]]]:
    for key, title in OF_A_RUN.items():
        for stage, row in STAGES.items():
            for way, column in WAYS.items():
                label = f"{title}: {row.lower()}, {column.lower()}"
                yield f"{stage}_{way}_{key}".upper(), label, _simulated(summary, stage, way, key)
            if best := BEST_CASE.get(key, {}).get(stage):
                yield best.upper(), f"{title}: {row.lower()}, best case", summary.get(best)
    yield "REVERSED_KM", "Kilometres reversed", summary.get("reversed_km")


def output_labels() -> Dict[str, str]:
    return {name: label for name, label, _ in _outputs({})}


def outputs(summary: Dict[str, Any]) -> Dict[str, float]:
    """Those that the run has."""
    return {name: value for name, _, value in _outputs(summary) if value is not None}


def _rounded(key: str, value: Optional[float]) -> str:
    """As the program rounds them: minutes up, and a part of a vehicle never to none."""
    if value is None:
        return ""
    whole = math.ceil(value - 0.05) if key.startswith("min") else max(round(value), int(value > NOISE))
    return f"{whole:,}"


def tables(summary: Dict[str, Any]) -> List[Table]:
    """None for a network, which has no times."""
    if "plan_min" not in summary:
        return []
    ways = WAYS if summary.get("simulated") else {}
    stages = list(STAGES) if summary["corridors"] else ["baseline"]
    values = {
        key: {
            stage: [_simulated(summary, stage, way, key) for way in ways]
            + [summary.get(BEST_CASE.get(key, {}).get(stage, ""))]
            for stage in stages
        }
        for key in OF_A_RUN
    }
    titles = dict(OF_A_RUN)
    if any((value or 0) > NOISE for row in values["stranded"].values() for value in row):
        titles["min_90"] = "Minutes until 90% of the rest are out"
        titles["min_100"] = "Minutes until all the rest are out"
        keys = ["stranded", "min_90", "min_100"]
    else:
        keys = ["min_90", "min_100"]
    if _simulated(summary, "plan", "directed", "caught") is not None:
        keys.insert(0, "caught")
    return [
        Table(
            titles[key],
            [*ways.values(), "Best case" if key in BEST_CASE else ""],
            {STAGES[stage]: [_rounded(key, value) for value in row] for stage, row in values[key].items()},
        )
        for key in keys
    ]
