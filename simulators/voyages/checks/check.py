"""What every check can see, and how it holds the engine to a rule."""

from collections.abc import Iterable, Mapping
from math import inf
from typing import Any

from ....config.ship import Ship
from ...survey.regulations import PROMPT_S
from .senses import Senses
from .timing import AS_BEFORE, TIE_S, Condition, Due, Maybe, Spell, between
from .whereabouts import Whereabouts

WITH_CAUSE = "active", "silenced", "acknowledged"
Data = Mapping[str, Any]


class Breach(Exception):
    """The engine has broken a rule. `expected` is a name and the state that it should have had."""

    def __init__(self, time_s: float, text: str, expected: tuple[str, str] | None = None) -> None:
        super().__init__(f"at {time_s:.2f} s, {text}")
        self.time_s = time_s
        self.expected = expected


class Scene:
    """What went into the engine, and what has come out of it."""

    def __init__(self, ship: Ship) -> None:
        self.ship = ship
        self.now_s = self.started_s = 0.0
        self.senses = Senses(ship)
        self.whereabouts = Whereabouts(ship)
        self.states: dict[str, str] = {}
        """Of the alerts that are not normal."""
        self.outputs: Mapping[str, bool] = {}
        self.is_at_sea = True

    def state(self, alert: str) -> str:
        return self.states.get(alert, "normal")

    def has_cause(self, alert: str) -> bool:
        return self.states.get(alert) in WITH_CAUSE


class Check:
    """Follows the engine. Each change must have been allowed, and each that was due must have come."""

    topics: tuple[str, ...] = ()
    """What concerns it, beside its signals and its own name: kinds of record or alert, or "view"."""

    def __init__(self, scene: Scene, name: str, signals: Iterable[str | None] = ()) -> None:
        self.scene = scene
        self.name = name
        self.signals = [each for each in signals if each]
        self.wake_s = inf
        """When to look again, even if nothing changes."""
        self._spells: dict[str, Spell] = {}
        self._followed: dict[str, tuple[bool, float]] = {}

    def look(self) -> None:
        raise NotImplementedError

    def minds_new_readings(self) -> bool:
        return True

    def hear(self, kind: str, subject: str, data: Data) -> None:
        """Takes each record, before the look that follows it."""

    def restart(self, down_s: float) -> None:
        for spell in self._spells.values():
            spell.restart(down_s)
        self._followed = {key: (on, self.scene.now_s) for key, (on, _) in self._followed.items()}

    def value(self, signal: str | None) -> Any:
        """None if it is bad, or is not fitted."""
        return self.scene.senses.values.get(signal or "")

    def any_bad(self, *signals: str | None) -> Maybe:
        """None while one is still awaited after a start, which neither raises nor clears an alert."""
        values = [self.scene.senses.values.get(signal, "awaited") for signal in signals if signal]
        return between(None in values, "awaited" in values)

    def after(self, key: str, holds: Condition, delay_s: float = 0.0, outlasts_restart: bool = False) -> Due:
        spell = self._spells.get(key) or self._spells.setdefault(key, Spell(outlasts_restart))
        return spell.follow(holds, self.scene.now_s, delay_s)

    def has_come(self, due: Due) -> Maybe:
        now_s = self.scene.now_s
        return between(now_s > due.latest_s + PROMPT_S, now_s >= due.earliest_s - TIE_S)

    def alert(self, word: str, comes: Due, goes: Due) -> None:
        alert = f"{self.name}.{word}"
        has_cause = self.scene.has_cause(alert)
        self.follow(alert, has_cause, comes, goes, ("rectified", "active"))

    def plain_alert(self, word: str, cause: Maybe) -> None:
        """One with no delay either way. An open question raises nothing, and clears nothing."""
        self.alert(word, self.after(word, cause is True), self.after(f"no {word}", cause is False))

    def follow(self, what: str, is_on: bool, comes: Due, goes: Due, words: tuple[str, str]) -> None:
        now_s = self.scene.now_s
        was_on, since_s = self._followed.get(what, (False, 0.0))
        due = goes if was_on else comes
        latest_s = max(due.latest_s, since_s) + PROMPT_S
        if now_s > latest_s:
            verb = "gone" if was_on else "come on"
            raise Breach(latest_s, f"{what} should have {verb} by now", (what, words[not was_on]))
        if is_on != was_on:
            if now_s < due.earliest_s - TIE_S:
                verb = "went" if was_on else "came on"
                why = "with no cause" if due.earliest_s == inf else f"{due.earliest_s - now_s:.2f} s early"
                raise Breach(now_s, f"{what} {verb} {why}", (what, words[was_on]))
            self._followed[what] = is_on, now_s
            latest_s = max((comes if was_on else goes).latest_s, now_s) + PROMPT_S
        self.wake_s = min(self.wake_s, latest_s)

    def require(self, holds: object, text: str) -> None:
        if not holds:
            raise Breach(self.scene.now_s, text)

    def judge(self, command: Data, is_allowed: Maybe) -> None:
        if is_allowed is not None and command["accepted"] != is_allowed:
            verdict = "accepted" if is_allowed else "refused"
            text = f"`{command['text']}` should have been {verdict}"
            raise Breach(self.scene.now_s, text, ("command", verdict))


def or_as_before(known: Maybe) -> Condition:
    """For a raise delay, which a bad reading neither starts nor stops."""
    return AS_BEFORE if known is None else known


def words_of(kind: str, data: Data) -> list[str]:
    """Those of a command's record. Any other record has none."""
    return str(data["text"]).split() if kind == "command" else []
