"""Operator commands: the same words from `ctl`, the panel, the bridge's alert system and scenarios."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any, TypeVar

from msgspec import Struct

from ...config.errors import Refused
from ..phrases import Facts
from ..records import Record, format_time
from .annunciator import Annunciator
from .context import Context
from .folding import causes_of
from .monitor import Monitor
from .orders import Flag, Order, Text

MAX_TEXT_CHARACTERS = 4000
MAX_FILE_CHARACTERS = 30_000
MAX_SUBJECT_CHARACTERS = 40

Named = TypeVar("Named")


class Command(Struct, frozen=True):
    text: str
    by: str


class Verdict(Struct, frozen=True):
    accepted: bool
    reason: str = ""


class Offer(Struct, frozen=True):
    """An order, and the monitors that take it."""

    order: Order[Any]
    noun: str
    monitors: Mapping[str, Monitor]

    @property
    def usage(self) -> str:
        return self.order.usage(self.noun)


def _acknowledge(annunciator: Annunciator, given: Facts) -> None:
    alert = _find("alert", annunciator.context.alerts, given.pop("alert").lower())
    consequences = alert.owner.consequences()
    if is_group := given.pop("group"):
        consequences = [each for each, head in causes_of(annunciator.context.raised).items() if head is alert]
    if not (alert.acknowledge(given["by"]) or (is_group and any(each.awaits_ack for each in consequences))):
        if alert.is_normal:
            raise Refused(f"{alert.id} is not raised.")
        state = "a caution" if alert.priority == "caution" else "already acknowledged"
        raise Refused(f"{alert.id} is {state}. It goes when its cause does.")
    for each in consequences:
        each.acknowledge(given["by"])


# A horn must be stopped without looking for a password.
OWN_ORDERS: tuple[Order[Annunciator], ...] = (
    Order(
        verb="ack",
        words=(Text("alert", "Alert", "ALERT", one_word=True), Flag("group", "With those folded under it")),
        act=_acknowledge,
        title="Acknowledge",
        named=False,
        needs_login=False,
    ),
    Order(
        verb="silence",
        act=lambda annunciator, _: annunciator.silence(),
        title="Silence",
        named=False,
        needs_login=False,
    ),
    Order(
        verb="test",
        act=lambda annunciator, _: annunciator.test(),
        title="Test",
        named=False,
        needs_login=False,
    ),
    Order(
        verb="note", words=(Text("text", "Text"),), act=lambda annunciator, _: None, title="Note", named=False
    ),
)


def obey(context: Context, offers: Iterable[Offer], command: Command) -> Verdict:
    """Carries out a command or refuses it, and records it ahead of whatever it caused."""
    text, by = (words.encode(errors="replace").decode().strip() for words in (command.text, command.by))
    facts: Facts = {"by": by}
    first_consequence = len(context.records)
    verdict = Verdict(True)
    try:
        offers = list(offers)
        takes_a_file = any(each.order.reader and each.order.verb == verb_of(text) for each in offers)
        if len(text) > (most := MAX_FILE_CHARACTERS if takes_a_file else MAX_TEXT_CHARACTERS):
            raise Refused(f"A command may have {most} characters at most.")
        _carry_out(offers, text, facts)
    except Refused as refusal:
        verdict = Verdict(False, str(refusal))
        facts["reason"] = verdict.reason
    facts |= {"text": text[:MAX_TEXT_CHARACTERS], "accepted": verdict.accepted}
    record = Record(format_time(context.utc_s), "command", verb_of(text), context.position, facts)
    context.records.insert(first_consequence, record)
    return verdict


def verb_of(text: str) -> str:
    return "".join(text.lower().split(maxsplit=1)[:1])[:MAX_SUBJECT_CHARACTERS]


def _carry_out(offers: list[Offer], text: str, facts: Facts) -> None:
    """Notes in `facts` what the words say."""
    verb, said = verb_of(text), text.split()[1:]
    of_verb = [offer for offer in offers if offer.order.verb == verb]
    if not of_verb:
        verbs = dict.fromkeys(offer.order.verb for offer in offers)
        raise Refused(f"That is no command on this ship. The commands are {', '.join(verbs)}.")
    fitting = [
        each
        for each in of_verb
        if len(said) >= each.order.named and each.order.fits(said[each.order.named :])
    ]
    if not fitting:
        raise Refused(f"Write it as: {', or '.join(dict.fromkeys(offer.usage for offer in of_verb))}.")
    offer = fitting[0]
    monitors = list(offer.monitors.values())
    if offer.order.named:
        name = said[0].lower()
        nouns = " or ".join(dict.fromkeys(each.noun for each in fitting))
        offer = _find(nouns, {key: each for each in reversed(fitting) for key in each.monitors}, name)
        monitors = [offer.monitors[name]]
        facts |= {offer.order.name_key: name} if offer.order.name_key else {}
    skipped = 1 + offer.order.named
    facts |= offer.order.read("".join(text.split(maxsplit=skipped)[skipped:]))
    for monitor in monitors:
        offer.order.act(monitor, facts)


def _find(what: str, known: Mapping[str, Named], name: str) -> Named:
    if name in known:
        return known[name]
    # Only among a few, as this runs on the thread that writes the coils.
    alike = [each for each in known if each[:2] == name[:2]][:50]
    hint = "".join(f" Did you mean {each}?" for each in get_close_matches(name[:80], alike, n=1))
    raise Refused(f"There is no {what} called {name[:80]!r}.{hint}")
