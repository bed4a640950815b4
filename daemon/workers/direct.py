"""What commands and replays do in their own process, with the functions that the systems name."""

from collections.abc import Mapping
from pathlib import Path
from pkgutil import resolve_name

from ...alarms.engine.commands import MAX_FILE_CHARACTERS, verb_of
from ...alarms.fitting import systems_of, workers_of
from ...alarms.readings import Done, Readings, answer_to
from ...config.errors import BadInput
from ...config.ship import Ship


def check_workers(ship: Ship) -> None:
    """Raises `BadInput` for what would put a worker in fault."""
    for name, worker in workers_of(ship).items():
        resolve_name(worker.check)(ship.monitors[name])


def answers_to(ship: Ship, jobs: Mapping[str, bytes]) -> Readings:
    workers = workers_of(ship)
    return {answer_to(name): Done(job, resolve_name(workers[name].answer)(job)) for name, job in jobs.items()}


def with_its_file(ship: Ship, command: str, folder: Path) -> str:
    """The engine reads no file, so a command that names one is given with the content in its place."""
    verb, rest = verb_of(command), "".join(command.strip().split(maxsplit=1)[1:])
    for _, system, entries in systems_of(ship):
        for order in system.orders:
            if order.verb == verb and order.reader and rest and not rest.startswith("{"):
                [entry] = entries.values()
                command = f"{verb} {resolve_name(order.reader)(entry, folder / rest)}"
                if len(command) > MAX_FILE_CHARACTERS:
                    raise BadInput(
                        f"{rest}: comes to {len(command):,} characters, and a command takes "
                        f"{MAX_FILE_CHARACTERS:,}. Join some of its rows."
                    )
    return command
