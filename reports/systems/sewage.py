"""Sewage in the report of discharges."""

from ...alarms.systems.sewage import TREATMENTS
from ..discharge import Discharge
from ..outlet import Curve, Facts, OutletPaper
from ..words import figure, number_of


def _treatment(discharge: Discharge) -> str:
    treatment = str((discharge.ended or discharge.begun).get("treatment"))
    return TREATMENTS.get(treatment, treatment)


def _facts(discharge: Discharge) -> Facts:
    data = discharge.ended or discharge.begun
    yield "Treatment", _treatment(discharge)
    yield "Highest flow", figure(data.get("max_flow_m3_per_h"), "m³/h", 1)
    if data.get("unhealthy"):
        yield "Plant", "in fault for part of the time"
    volume_m3, duration_s = number_of(data.get("volume_m3")), number_of(data.get("duration_s"))
    if "allowed_m3_per_h" in data and volume_m3 is not None and duration_s:
        allowed, speed = (
            figure(data["allowed_m3_per_h"], "m³/h", 1),
            figure(data.get("mean_speed_kn"), "kn", 1),
        )
        yield "Mean flow", figure(volume_m3 * 3600 / duration_s, "m³/h", 1)
        yield "Allowed", f"{allowed} at {speed}"


PAPER = OutletPaper(
    facts=_facts,
    substance=lambda discharge: f"sewage ({_treatment(discharge)})",
    curve=lambda discharge: Curve(
        "flow_m3_per_h", "m³/h", number_of(discharge.ended.get("allowed_m3_per_h"))
    ),
    recognises=lambda data: "treatment" in data,
)
