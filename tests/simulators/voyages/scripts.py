"""Voyages on which one thing happens."""

from keelwatch.simulators.voyages.failures import fail
from keelwatch.simulators.voyages.truth import Failure
from keelwatch.simulators.voyages.voyage import Voyage


def stuck(part, value):
    key = {"ows.valve": part, "gps": "gps.offset_nm"}.get(part, f"{part}.stuck_at")
    return Failure((part,), "stuck", {key: value})


def sailed(ship, failure, values, duration_s, is_sound=False):
    def story(deck):
        if failure:
            fail(deck, failure)
        deck.set(values)
        if "slop.pump_m3_per_h" in values:
            deck.command("cargo slop 90000")
            deck.command("mode slop dirty")
        yield duration_s

    voyage = Voyage(ship)
    voyage.scene.is_sound = is_sound
    return voyage.tell([story(voyage)], duration_s)
