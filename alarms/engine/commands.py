"""Operator commands: the same words from `ctl`, the panel, the bridge's alert system and scenarios."""

import re
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from typing import Any, TypeVar

from msgspec import Struct

from ...config.errors import Refused
from ..records import Record, format_time
from .monitors import Monitors

MAX_TEXT_CHARACTERS = 4000
MAX_SUBJECT_CHARACTERS = 40
# More than any ship carries or pumps, and all the parts that a million has.
MAX_QUANTITY = 1e6

USAGE = {
    "ack": "ack ALERT",
    "silence": "silence",
    "test": "test",
    "override": "override SPACE on|off",
    "voyage": "voyage sea|port",
    "cargo": "cargo ODME M3 [correct]",
    "mode": "mode ODME standby|dirty|clean, or mode ODME manual PPM M3_PER_H",
    "stop": "stop OUTLET",
    "resume": "resume OUTLET",
    "disown": "disown OUTLET TEXT",
    "transfer": "transfer TANK M3 TEXT",
    "note": "note TEXT",
}

_NUMBER = re.compile(r"\+?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?")
Named = TypeVar("Named")


class Command(Struct, frozen=True):
    text: str
    by: str


class Verdict(Struct, frozen=True):
    accepted: bool
    reason: str = ""


def obey(monitors: Monitors, command: Command) -> Verdict:
    """Carries out a command or refuses it, and records it ahead of whatever it caused."""
    context = monitors.context
    text, by = (words.encode(errors="replace").decode().strip() for words in (command.text, command.by))
    facts: dict[str, Any] = {"text": text[:MAX_TEXT_CHARACTERS], "by": by, "accepted": True}
    first_consequence = len(context.records)
    try:
        if len(text) > MAX_TEXT_CHARACTERS:
            raise Refused(f"A command may have {MAX_TEXT_CHARACTERS} characters at most.")
        _action(monitors, text, facts)()
    except Refused as refusal:
        facts |= {"accepted": False, "reason": str(refusal)}
    subject = "".join(text.lower().split()[:1])[:MAX_SUBJECT_CHARACTERS]
    record = Record(format_time(context.utc_s), "command", subject, context.position, facts)
    context.records.insert(first_consequence, record)
    return Verdict(facts["accepted"], facts.get("reason", ""))


def _action(monitors: Monitors, text: str, facts: dict[str, Any]) -> Callable[[], None]:  # noqa: C901
    """Reads the words, and notes what they say in `facts`."""
    match text.lower().split():
        case ["ack", alert_id]:
            return lambda: _acknowledge(monitors, alert_id, facts["by"])
        case ["silence"]:
            return monitors.annunciator.silence
        case ["test"]:
            return monitors.annunciator.test
        case ["note", _, *_]:
            return lambda: None
        case ["voyage", "sea" | "port" as state]:
            return lambda: monitors.voyage.order(state)
        case ["override", name, "on" | "off" as setting]:
            return lambda: _find("space", monitors.spaces, name).override(setting == "on", facts)
        case ["cargo", name, cargo_m3, *option] if option in ([], ["correct"]):
            odme = _find("ODME", monitors.odme, name)
            facts |= {"odme": name, "cargo_m3": _quantity(cargo_m3)}
            return lambda: odme.enter_cargo(facts["cargo_m3"], bool(option), facts)
        case ["mode", name, "standby" | "dirty" | "clean" as mode]:
            facts |= {"odme": name, "mode": mode}
            return lambda: _find("ODME", monitors.odme, name).select(mode)
        case ["mode", name, "manual", oil_ppm, flow_m3_per_h]:
            estimates = _quantity(oil_ppm), _quantity(flow_m3_per_h)
            facts |= {"odme": name, "mode": "manual"}
            facts |= {"oil_ppm": estimates[0], "flow_m3_per_h": estimates[1]}
            if not facts["by"]:
                raise Refused("Manual operation needs a named operator. Log in first.")
            return lambda: _find("ODME", monitors.odme, name).select_manual(*estimates, facts)
        case ["stop", name]:
            facts["outlet"] = name
            return lambda: _find("outlet", monitors.around.stop_orders, name).give(facts["by"])
        case ["resume", name]:
            facts["outlet"] = name
            return lambda: _find("outlet", monitors.around.stop_orders, name).lift(facts["by"])
        case ["disown", name, _, *_]:
            facts |= {"outlet": name, "remark": text.split(maxsplit=2)[2]}
            return lambda: _find("outlet", monitors.around.disown, name)(facts)
        case ["transfer", name, volume_m3, _, *_]:
            facts |= {"tank": name, "volume_m3": _quantity(volume_m3), "remark": text.split(maxsplit=3)[3]}
            return lambda: _find("tank", monitors.tanks, name).transfer(facts["volume_m3"])
        case [verb, *_] if verb in USAGE:
            raise Refused(f"Write it as: {USAGE[verb]}.")
    raise Refused(f"That is no command. The commands are {', '.join(USAGE)}.")


def _acknowledge(monitors: Monitors, alert_id: str, by: str) -> None:
    alert = _find("alert", monitors.context.alerts, alert_id)
    link = monitors.links.get(alert.owner.name)
    faults = link.faults_caused() if link else []
    if not alert.acknowledge(by):
        if alert.is_normal:
            raise Refused(f"{alert_id} is not raised.")
        state = "a caution" if alert.priority == "caution" else "already acknowledged"
        raise Refused(f"{alert_id} is {state}. It goes when its cause does.")
    for fault in faults:
        fault.acknowledge(by)


def _find(what: str, known: Mapping[str, Named], name: str) -> Named:
    if name in known:
        return known[name]
    # Only among a few, as this runs on the thread that writes the coils.
    alike = [each for each in known if each[:2] == name[:2]][:50]
    hint = "".join(f" Did you mean {each}?" for each in get_close_matches(name[:80], alike, n=1))
    raise Refused(f"There is no {what} called {name[:80]!r}.{hint}")


def _quantity(word: str) -> float:
    if _NUMBER.fullmatch(word[:40]) and len(word) <= 40 and 0 < float(word) <= MAX_QUANTITY:
        return float(word)
    raise Refused(
        f"{word[:40]!r} is not a number above 0 and up to {MAX_QUANTITY:.0f}. "
        "Write it like 1200 or 2.5, with no comma."
    )
