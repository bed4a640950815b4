"""Tank washings in the report of discharges."""

from ..discharge import Discharge
from ..outlet import Curve, Facts, OutletPaper
from ..words import figure, number_of


def _residue(discharge: Discharge) -> str:
    data = discharge.ended or discharge.begun
    residue = [f"category {data.get('residue')}", *filter(data.get, ("viscous", "prewashed"))]
    return ", ".join(residue) if data.get("residue") else "none was entered"


def _facts(discharge: Discharge) -> Facts:
    data = discharge.ended or discharge.begun
    is_charted = any(sample["data"].get("depth_source") == "chart" for sample in discharge.samples)
    yield "Residue", _residue(discharge)
    yield "Highest flow", figure(data.get("max_flow_m3_per_h"), "m³/h", 1)
    yield "Least speed", figure(data.get("min_speed_kn"), "kn", 1)
    yield (
        "Least depth",
        figure(data.get("min_depth_m"), "m", 1) + (", partly by the chart" if is_charted else ""),
    )


PAPER = OutletPaper(
    facts=_facts,
    substance=lambda discharge: f"tank washings (residue: {_residue(discharge)})",
    curve=lambda discharge: Curve(
        "flow_m3_per_h", "m³/h", number_of(discharge.outlet.get("outlet_m3_per_h"))
    ),
    recognises=lambda data: "residue" in data,
)
