"""What a system declares to the simulators. `tanks.py` is a whole one in a single file."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from ...config.monitors import Watched
from ...config.ship import Ship
from ..physics.model import Model, Surroundings
from ..survey.monitor import MonitorTests, Plan
from ..survey.steps import Procedure
from ..values import Reader
from ..voyages.deck import Deck, Story
from ..voyages.truth import Scene, Truth

M = TypeVar("M", bound=Watched)
Quiet = Mapping[str, float | bool]


@dataclass(frozen=True, kw_only=True)
class System(Generic[M]):
    """`M` is one entry of its table in the ship file. All but `tests` may be left out."""

    quiet: Callable[[Ship, M, Quiet], Quiet] = lambda ship, monitor, so_far: {}
    """Its signals on a sound ship at sea, where they are not simply off or zero."""

    model: Callable[[M, Surroundings], Model] | None = None
    settings: Mapping[str, Reader] = field(default_factory=dict)
    """What a scenario may set on the model, as NAME.KEY."""
    names: Callable[[M], Mapping[str, Reader]] = lambda monitor: {}
    """The same, for what depends on the ship file. Another owner's NAME.KEY is its whole key in `drives`."""

    tests: Callable[[Plan, M], MonitorTests]
    joint_tests: Callable[[Plan], Iterable[Procedure]] = lambda plan: ()
    """Those of the survey that take several monitors at once."""

    routine: Sequence[Callable[[Deck, M], Story]] = ()
    """The work of a sound ship, at which nothing may sound."""
    mishaps: Sequence[Callable[[Deck, M], Story]] = ()
    gauges: Callable[[M], Mapping[str | None, float]] = lambda monitor: {}
    """Each analogue signal with a telling value, such as its limit, which scales its noise and its drift."""
    seizures: Sequence[tuple[str, Any]] = ()
    """The settings that make a moving part fail. Sensors and coils fail unaided."""
    truth: Callable[[Scene, M], Truth] | None = None
    is_dear: bool = False
    """Its work would take most of a voyage's time, so only a few voyages have it on board."""
    blind_spots: Sequence[str] = ()
    """What its truth may excuse. Each has a row in docs/blind-spots.md."""
