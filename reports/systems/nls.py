"""Tank washings in the report of discharges."""

from ..discharge import Discharge
from ..outlet import Curve, Facts, OutletPaper
from ..words import figure, number_of


def _facts(discharge: Discharge) -> Facts:
    data = discharge.ended or discharge.begun
    residue = [f"category {data.get('residue')}", *filter(data.get, ("viscous", "prewashed"))]
    is_charted = any(sample["data"].get("depth_source") == "chart" for sample in discharge.samples)
    yield "Residue", ", ".join(residue) if data.get("residue") else "none was entered"
    yield "Highest flow", figure(data.get("max_flow_m3_per_h"), "m³/h", 1)
    yield "Least speed", figure(data.get("min_speed_kn"), "kn", 1)
    yield (
        "Least depth",
        figure(data.get("min_depth_m"), "m", 1) + (", with the chart's" if is_charted else ""),
    )


PAPER = OutletPaper(
    facts=_facts,
    curve=lambda discharge: Curve(
        "flow_m3_per_h", "m³/h", number_of(discharge.outlet.get("outlet_m3_per_h"))
    ),
    recognises=lambda data: "residue" in data,
)
