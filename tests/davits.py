"""A whole small system that keelwatch does not have: the load on a lifeboat's davit."""

from typing import ClassVar

from msgspec import Struct

from keelwatch.alarms.engine.alerts import Kind
from keelwatch.alarms.engine.monitor import Monitor
from keelwatch.alarms.engine.orders import Order, Quantity
from keelwatch.alarms.engine.system import System
from keelwatch.alarms.figures import Figure
from keelwatch.alarms.systems import SYSTEMS
from keelwatch.config.monitors import Sensor, Watched
from keelwatch.config.reading.monitors import read_monitor
from keelwatch.config.reading.values import positive
from keelwatch.config.systems import TABLES
from keelwatch.config.systems.table import Table
from keelwatch.simulators.survey.monitor import MonitorTests
from keelwatch.simulators.systems import SYSTEMS as SIMULATED_SYSTEMS
from keelwatch.simulators.systems.system import System as Simulated


class Davit(Watched, frozen=True, kw_only=True):
    load: str
    safe_load_t: float = 5.0

    SENSORS: ClassVar = {"load": Sensor(unit="t")}


def read(name, section, names):
    values = read_monitor(name, section, names, Davit, {"safe_load_t": positive(100)})
    section.require(load="the signal of its load in tonnes")
    return Davit(**values) if section.is_sound else None


TABLE = Table(
    title="Davits",
    shape=Davit,
    read=read,
    limits=lambda ship, davit: iter([f"bears {davit.safe_load_t:g} t"]),
)


class DavitStatus(Struct):
    load_t: float | None


class DavitWatch(Monitor):
    def __init__(self, context, davit):
        super().__init__(context, davit.name, davit.label, davit.horn)
        self._safe_t, self._load = davit.safe_load_t, self.watch(davit.load)
        self._overload = self.alert(Kind("overload", "alarm", "Clear the boat."))
        self._fault = self.alert(Kind("fault", "alarm", "Have the load cell mended."))

    def evaluate(self):
        load_t = self._load.value
        self._overload.judge(None if load_t is None else load_t > self._safe_t, "overloaded")
        self._fault.judge(self._load.faulty, "sensor fault")

    def prove(self, given):
        self.context.record("proof", self.name, load_t=given["load_t"])

    def status(self):
        return DavitStatus(self._load.value)


SYSTEM = System(
    title="Davits",
    noun="davit",
    watch=DavitWatch,
    alerts={"overload": (19901, "DAVIT OVERLOAD"), "fault": (19902, "DAVIT FAULT")},
    figures=lambda ship, davit: [
        Figure("load_t", "Load", "t", 1, limits={"Safe": davit.safe_load_t}, full=10, trend=True, ashore=True)
    ],
    orders=(
        Order(verb="prove", words=(Quantity("load_t", "T", "Load, t"),), act=DavitWatch.prove, title="Prove"),
    ),
    records={"proof": lambda data: f"proved with {data['load_t']:g} tonnes"},
)

SIMULATED = Simulated(tests=lambda plan, davit: MonitorTests(plan, davit, davit.load))


def plug_in(enter=dict.__setitem__):
    """The one line in each folder's list."""
    enter(TABLES.homes, "davits", f"{__name__}:TABLE")
    enter(SYSTEMS.homes, "davits", f"{__name__}:SYSTEM")
    enter(SIMULATED_SYSTEMS.homes, "davits", f"{__name__}:SIMULATED")
