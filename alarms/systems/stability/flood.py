"""What is remembered of the flood that is going on, and the record of its forecasts."""

from contextlib import suppress
from math import inf

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from ....config.systems.stability.answer import Forecast
from ....config.systems.stability.request import Findings
from ...engine.context import Context

FORECAST_S = 45.0


class KeptFlood(Struct):
    findings: str = ""
    """As JSON, since it is long and seldom changes."""
    found_utc_s: float = 0.0


class Flood:
    def __init__(self, context: Context) -> None:
        self._context = context
        self.kept = KeptFlood()
        self.findings: Findings | None = None
        self._found_s = self._recorded_s = -inf
        self._recorded: tuple[float | None, str] | None = None

    @property
    def findings_age_s(self) -> float:
        return self._context.now_s - self._found_s if self.findings else 0.0

    def keep(self, findings: Findings, found_s: float) -> None:
        self.findings, self._found_s = findings, found_s
        self.kept = KeptFlood(
            msgspec.json.encode(findings).decode(), self._context.utc_s - self.findings_age_s
        )

    def forget_hole(self, compartment: str) -> None:
        if self.findings:
            holes = {name: hole for name, hole in self.findings.holes.items() if name != compartment}
            self.keep(replace(self.findings, holes=holes), self._found_s)

    def record(self, forecast: Forecast, made_s: float | None) -> None:
        """Each once. One that was not made, but only says that there is none, is repeated."""
        now_s, mark = self._context.now_s, (made_s, forecast.text)
        if mark != self._recorded or (made_s is None and now_s >= self._recorded_s + FORECAST_S):
            self._recorded, self._recorded_s = mark, now_s
            self._context.record("stability", "forecast", **msgspec.to_builtins(forecast))

    def end(self, drill: bool) -> None:
        if self._recorded or self.findings:
            text = marked("The forecast has ended.", drill)
            self._context.record("stability", "forecast_end", text=text, drill=drill)
            self.kept, self.findings, self._recorded = KeptFlood(), None, None

    def restore(self, kept: KeptFlood) -> None:
        """The water has gone on coming in while keelwatch was down."""
        with suppress(msgspec.DecodeError):
            self.kept, self.findings = kept, msgspec.json.decode(kept.findings, type=Findings)
            self._found_s = self._context.now_s - max(self._context.utc_s - kept.found_utc_s, 0.0)


def no_forecast(trouble: str, flooding: list[str], drill: bool) -> Forecast:
    text = marked("There is no forecast of the flood. She may not survive.", drill)
    return Forecast(
        verdict="unknown", because=f"There is {trouble}", text=text, flooding=flooding, drill=drill
    )


def marked(text: str, drill: bool) -> str:
    return f"DRILL. {text}" if drill else text
