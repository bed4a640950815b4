"""Places whose status under MARPOL Annex VI is plain without the engine's chart."""

from ...alarms.position import Position
from ..survey.monitor import Plan
from ..survey.regulations import FIX_LIFE_S, JUMP_DISTRUST_S
from ..survey.steps import Step, stays
from ..survey.waters import ATLANTIC, MEDITERRANEAN, NORTH_SEA, REACH_NM
from ..voyages.deck import Deck, Story
from ..voyages.truth import Scene
from .outlets.truth import RECEIVER

OFF_NEW_YORK = Position(39.5, -72.0)
"""In the North American area, which has limited both sulphur and NOx for longest."""
JUMP_S = JUMP_DISTRUST_S + FIX_LIFE_S


def back_at_sea(plan: Plan, alert: str) -> Step:
    """It waits out the jump, for the tests that follow."""
    assert plan.sea
    values = {"nav.position": plan.sea.position, "nav.course_deg": "off"}
    return Step(values, until=[stays(alert, "normal", JUMP_S)])


def crossing_the_north_sea(deck: Deck, monitor: object) -> Story:
    """For longer than the ship's other calls there, as these alerts are slow to be missed."""
    while True:
        yield deck.some(900, 3600)
        yield from deck.spell("nav.position", NORTH_SEA.position, ATLANTIC.position, deck.some(400, 900))


def is_in_north_sea(scene: Scene) -> bool:
    return _is_near(scene, NORTH_SEA.position)


def is_in_sulphur_area(scene: Scene) -> bool:
    return is_in_north_sea(scene) or _is_near(scene, MEDITERRANEAN.position)


def misplaced(scene: Scene) -> str | None:
    """The blind spot of a ship that does not know where she is."""
    return RECEIVER if scene.stands("nav.fault") or scene.lies(*scene.ship.navigation.sources) else None


def has_failed(scene: Scene, *signals: str | None) -> bool:
    """Also by noise, which keeps a delay from ever running out."""
    return scene.failure is not None and any(signal in scene.failure.parts for signal in signals)


def _is_near(scene: Scene, place: Position) -> bool:
    position = scene.around.track.position
    return position is not None and position.distance_nm(place) <= REACH_NM
