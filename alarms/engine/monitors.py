"""Makes a ship's monitors, each after those on which it depends."""

from ...config.ship import Ship
from ..systems.doors import DoorWatch
from ..systems.health import (
    BridgePortHealth,
    ClockHealth,
    LinkHealth,
    LogbookHealth,
    OutputHealth,
    UplinkHealth,
)
from ..systems.ingress import Ingress
from ..systems.limits import LimitWatch
from ..systems.navigation import Navigation
from ..systems.odme import OdmeWatch
from ..systems.outlets.surroundings import Surroundings
from ..systems.separator import SeparatorWatch
from ..systems.ship_file import ShipFileHealth
from ..systems.tanks import TankWatch
from ..systems.voyage import Voyage
from .annunciator import Annunciator, Heartbeat
from .context import Context


class Monitors:
    def __init__(self, ship: Ship) -> None:
        self.context = context = Context(ship)
        self.navigation = Navigation(context)
        self.voyage = Voyage(context, self.navigation)
        self.links = {name: LinkHealth(context, link) for name, link in ship.links.items()}
        self.spaces = {name: Ingress(context, space) for name, space in ship.spaces.items()}
        self.tanks = {name: TankWatch(context, tank) for name, tank in ship.tanks.items()}

        self.around = around = Surroundings(self.navigation, self.voyage, LogbookHealth(context), self.tanks)
        self.separators = {
            name: SeparatorWatch(context, each, around) for name, each in ship.separators.items()
        }
        self.odme = {name: OdmeWatch(context, odme, around) for name, odme in ship.odme.items()}

        spaces = list(self.spaces.values())
        self.doors = {
            name: DoorWatch(context, door, self.voyage, spaces) for name, door in ship.doors.items()
        }
        self.voyage.doors_not_shut = self.doors_not_shut

        for limit in ship.alarms.values():
            LimitWatch(context, limit)
        for output in ship.outputs.values():
            OutputHealth(context, output)
        if ship.uplink:
            UplinkHealth(context)
        if ship.bridge:
            BridgePortHealth(context)
        ClockHealth(context, self.navigation)
        ShipFileHealth(context)
        Heartbeat(context)
        self.annunciator = Annunciator(context)

    def doors_not_shut(self) -> list[str]:
        return [name for name, door in self.doors.items() if not door.shut]
