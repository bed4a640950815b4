"""What a survey is made of: procedures, their steps, and the tests in each step."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from msgspec import Struct

EVERYTHING = "*"
ALONE = frozenset([EVERYTHING])
"""What a procedure moves if it needs the ship to itself."""


class Expected(Struct, frozen=True):
    """A reading comes to be as wanted `after_s` from the stimulus, or else stays so for `for_s`."""

    reading: str
    """As `Stand.read` takes it."""
    words: str
    holds: Callable[[Any], bool]
    after_s: float = 0.0
    sooner_s: float = 0.0
    """By how much it may rightly come sooner."""
    for_s: float | None = None

    def __str__(self) -> str:
        subject = name_of(self.reading)
        if self.for_s is not None:
            return f"{subject} stays {self.words}" + (f" for {self.for_s:g} s" if self.for_s else "")
        when = f"{'within' if self.sooner_s else 'after'} {self.after_s:g} s" if self.after_s else "at once"
        return f"{subject} {self.words} {when}"


class Test(Struct, frozen=True):
    name: str
    clause: str
    stimulus: str
    expected: Sequence[Expected]


class Step(Struct, frozen=True):
    """Values are set first, then alerts acknowledged, then commands given. The time runs from the last."""

    values: Mapping[str, Any] = {}
    tests: Sequence[Test] = ()
    acks: Sequence[str] = ()
    commands: Sequence[str] = ()
    until: Sequence[Expected] = ()
    """What the later steps need, and is waited for with no regard to its time."""


class Procedure(Struct, frozen=True):
    """Two run side by side unless one moves something that the other moves or relies on."""

    title: str
    steps: Sequence[Step]
    moves: frozenset[str]
    relies_on: frozenset[str] = frozenset()


class Result(Struct, frozen=True, kw_only=True):
    test: str
    passed: bool
    subject: str
    clause: str
    stimulus: str
    expected: list[str]
    measured: list[str]


def name_of(reading: str) -> str:
    """Such as "hold1 level_m" for "spaces/hold1/level_m"."""
    return " ".join(reading.split("/")[-2:])


def trial(name: str, clause: str, stimulus: str, values: Mapping[str, Any], *expected: Expected) -> Step:
    return Step(values, [Test(name, clause, stimulus, expected)])


def ordered(name: str, clause: str, command: str, *expected: Expected, when: str = "") -> Step:
    """A test whose stimulus is an operator's command."""
    return Step(tests=[Test(name, clause, f'The command "{command}"{when}', expected)], commands=[command])


def becomes(reading: str, value: str, after_s: float = 0.0, sooner_s: float = 0.0) -> Expected:
    return Expected(reading, value, lambda found: found == value, after_s, sooner_s)


def stays(reading: str, value: str, for_s: float = 0.0) -> Expected:
    return Expected(reading, value, lambda found: found == value, for_s=for_s)


def raised(alert: str, priority: str, after_s: float = 0.0, sooner_s: float = 0.0) -> Expected:
    return becomes(alert, f"active ({priority})", after_s, sooner_s)


def cleared(alert: str, after_s: float = 0.0, sooner_s: float = 0.0) -> Expected:
    return Expected(
        alert, "cleared", lambda found: found.startswith(("normal", "rectified")), after_s, sooner_s
    )


def within(reading: str, least: float, most: float, after_s: float = 0.0) -> Expected:
    def holds(found: object) -> bool:
        return isinstance(found, int | float) and least <= found <= most

    return Expected(reading, f"{least:.4g} to {most:.4g}", holds, after_s, after_s)


def settled(values: Mapping[str, Any], alerts: Iterable[str], commands: Sequence[str] = ()) -> list[Step]:
    """Brings alerts to normal, whatever an earlier step has left of them."""
    alerts = list(alerts)
    return [
        Step(values, acks=alerts, commands=commands, until=[cleared(alert) for alert in alerts]),
        Step(acks=alerts, until=[becomes(alert, "normal") for alert in alerts]),
    ]
