"""Puts the daemon together from the ship file, runs it, and stops it in a safe order."""

import asyncio
import gc
import logging
import signal
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Protocol

from .. import __version__
from ..alarms.readings import UPLINK_HEALTH, Bad
from ..alarms.records import Record, format_time
from ..config.errors import BadInput, Refused
from ..config.ship import Ship
from ..drivers.modbus.link import ModbusLink
from ..drivers.nmea.link import NmeaLink
from ..logbook.journal import log_records, logging_to_stderr
from ..logbook.recorder import Recorder
from .control_server import ControlServer
from .last_permits import keep_permits
from .lock import Lock, hold_lock
from .supervisor import Supervisor
from .systemd import feed_watchdog, notify
from .watch import Watch

# Together these stay under the 10 s that a stop may take.
COIL_PATIENCE_S = 3.0
STORE_PATIENCE_S = 2.0
PARTS_PATIENCE_S = 3.0
# How long another thread may keep the interpreter from the one that writes the coils.
THREAD_SWITCH_S = 0.001

log = logging.getLogger(__name__)


class Part(Protocol):
    async def run(self) -> None: ...


def run_daemon(ship: Ship) -> None:
    """Returns after a clean stop."""
    sys.setswitchinterval(THREAD_SWITCH_S)
    with hold_lock(ship, needs_folder=False) as lock, logging_to_stderr():
        asyncio.run(_serve(ship, lock))


async def _serve(ship: Ship, lock: Lock) -> None:
    told_to_stop = asyncio.Event()
    # A terminal that closes must not leave a permit on, nor stop a daemon that was started with nohup.
    hang_up = [] if signal.getsignal(signal.SIGHUP) == signal.SIG_IGN else [signal.SIGHUP]
    for number in (signal.SIGTERM, signal.SIGINT, *hang_up):
        asyncio.get_running_loop().add_signal_handler(number, told_to_stop.set)
    service = Service(ship, lock)
    service.start()
    watching = asyncio.create_task(service.watch.run())
    waiting = asyncio.create_task(told_to_stop.wait())
    await asyncio.wait([watching, waiting], return_when=asyncio.FIRST_COMPLETED)
    failure = watching.exception() if watching.done() else None
    watching.cancel()
    if failure:
        log.critical("the engine has failed", exc_info=failure)
    await service.stop()
    if failure:
        raise Refused("keelwatch has stopped, as its engine failed. Send the lines above to its maintainers.")


class Service:
    def __init__(self, ship: Ship, lock: Lock) -> None:
        self._ship = ship
        self._lock = lock
        self._has_kept_permits = keep_permits(ship)
        self._recorder = Recorder(ship, self._claim_folder)
        self.watch = watch = Watch(ship, self._recorder)
        self._supervisor = Supervisor()
        self._modbus: list[ModbusLink] = []
        self._links: dict[str, ModbusLink | NmeaLink] = {}
        for name, link in ship.links.items():
            self._links[name] = (
                self._modbus_link(name) if link.is_modbus else NmeaLink(link, watch.deliver_fixes)
            )
        watch.report("links", lambda: {name: link.counters() for name, link in self._links.items()})
        if watch.workers:
            watch.report("workers", lambda: {name: each.counters() for name, each in watch.workers.items()})
        watch.subscribe(log_records)

    def start(self) -> None:
        ship, watch, keep_running = self._ship, self.watch, self._supervisor.keep_running
        log.info("keelwatch %s is watching %s", __version__, ship.name)
        for warning in ship.warnings:
            log.warning("%s", warning)
        parts, troubles = self._make_parts()
        # What exists by now lasts for good, so the collector need not pause the engine to look at it.
        gc.collect()
        gc.freeze()
        watch.start()
        if "uplink" in troubles:
            watch.deliver({UPLINK_HEALTH: Bad("its settings cannot be used")})
        for name, link in self._links.items():
            keep_running(f"link {name}", link.run)
        keep_running("logbook", partial(self._recorder.run, watch.deliver))
        keep_running("control socket", ControlServer(watch).run)
        for name, worker in watch.workers.items():
            keep_running(f"worker {name}", worker.run)
        for name, part in parts.items():
            keep_running(name, part.run)
        notify("READY=1")
        keep_running("watchdog", partial(feed_watchdog, lambda: watch.is_stepping))

    async def stop(self) -> None:
        notify("STOPPING=1")
        self.watch.stop()
        unsettled = await asyncio.gather(*(link.settle(COIL_PATIENCE_S) for link in self._modbus))
        if unreached := [name for names in unsettled for name in names if name in self._ship.permits]:
            log.error("could not turn off %s: see that nothing is going overboard", ", ".join(unreached))
            record = Record(format_time(time.time()), "system", "unreached", None, {"permits": unreached})
            self._recorder.submit([record], {})
        try:
            await asyncio.wait_for(self._recorder.stored(), STORE_PATIENCE_S)
        except (Refused, TimeoutError):
            log.error("the last records could not be stored")
        await self._supervisor.stop(PARTS_PATIENCE_S)
        await self._recorder.close()
        log.info("stopped")

    def _claim_folder(self) -> None:
        """The folder may only now have become usable."""
        self._lock.claim_folder()
        self._has_kept_permits = self._has_kept_permits or keep_permits(self._ship)

    def _modbus_link(self, name: str) -> ModbusLink:
        ship, outputs = self._ship, self._ship.outputs_on(name)
        wiring = ship.links[name], ship.signals_on(name), outputs
        link = ModbusLink(*wiring, self.watch.deliver, ship.permits, ship.annunciator.heartbeat)
        for output in outputs:
            self.watch.connect(output.name, link.set_output)
        self._modbus.append(link)
        return link

    def _make_parts(self) -> tuple[dict[str, Part], set[str]]:
        """A bad certificate costs the ship its panel or its uplink, but never its alarms."""
        parts, troubles = {}, set()
        for name, make in _wanted_parts(self.watch):
            try:
                parts[name] = make()
            except BadInput as error:
                log.error("going on without the %s: %s", name, error)
                troubles.add(name)
        return parts, troubles


def _wanted_parts(watch: Watch) -> Iterator[tuple[str, Callable[[], Part]]]:
    """Each is imported only if the ship has it, to save memory."""
    if watch.ship.uplink:
        from .uplink.uplink import Uplink

        yield "uplink", partial(Uplink, watch)
    if watch.ship.panel:
        from .panel.panel import Panel

        yield "panel", partial(Panel, watch)
    for name, port in watch.ship.bridge.items():
        from .bridge.bridge import Bridge

        yield f"bridge port {name}", partial(Bridge, watch, port)
