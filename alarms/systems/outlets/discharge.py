"""The running account of one discharge overboard."""

from typing import Any

from msgspec import Struct

from ...position import Position


class Outflow(Struct, frozen=True):
    """What is going overboard just now, as well as it is known."""

    oil_ppm: float | None = None
    flow_m3_per_h: float | None = None
    estimated: bool = False

    @property
    def m3_per_s(self) -> float:
        return (self.flow_m3_per_h or 0.0) / 3600

    @property
    def oil_l_per_s(self) -> float:
        return (self.oil_ppm or 0.0) * self.m3_per_s / 1000


class Discharge(Struct, kw_only=True):
    """Kept across a restart, so that a discharge that a power cut ended still gets its record."""

    started: str
    start_position: Position | None
    inferred: bool
    duration_s: float = 0.0
    unpermitted_s: float = 0.0
    volume_m3: float | None = None
    oil_l: float | None = None
    max_ppm: float | None = None
    off_scale: bool = False
    exceedance: bool = False
    estimated: bool = False
    mode: str | None = None
    max_rate_l_per_nm: float | None = None
    last_time: str = ""
    last_position: Position | None = None

    def add(self, outflow: Outflow, span_s: float, permitted: bool) -> None:
        self.duration_s += span_s
        self.unpermitted_s += 0.0 if permitted else span_s
        self.estimated |= outflow.estimated
        if outflow.flow_m3_per_h is not None:
            self.volume_m3 = (self.volume_m3 or 0.0) + outflow.m3_per_s * span_s
            if outflow.oil_ppm is not None:
                self.oil_l = (self.oil_l or 0.0) + outflow.oil_l_per_s * span_s

    def summary(self) -> dict[str, Any]:
        return {
            "started": self.started,
            "start_position": self.start_position
            and {"lat": self.start_position.lat, "lon": self.start_position.lon},
            "duration_s": round(self.duration_s, 3),
            "unpermitted_s": round(self.unpermitted_s, 3),
            "volume_m3": rounded(self.volume_m3),
            "oil_l": rounded(self.oil_l),
            "max_ppm": rounded(self.max_ppm),
            "off_scale": self.off_scale,
            "exceedance": self.exceedance,
            "estimated": self.estimated,
        }


def rounded(quantity: float | None) -> float | None:
    """For a record, without the dust that sums of floats gather."""
    return None if quantity is None else round(quantity, 6)


def larger(known: float | None, other: float | None) -> float | None:
    return other if known is None else known if other is None else max(known, other)
