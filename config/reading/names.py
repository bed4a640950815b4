"""The names that a ship file declares, and readers of the keys that point to them."""

import re
from collections.abc import Sequence

from ..wiring import Link, Signal
from .document import Section
from .values import Reader, Undeclared, Wrong, shown, text

RESERVED = ("nav", "logbook", "uplink", "clock", "command", "include", "restart")

_NAME = re.compile(r"[a-z][a-z0-9_]*")


class Names:
    """An entry with problems of its own still counts as declared, so that one slip gives one message."""

    def __init__(self, root: Section, systems: Sequence[str], reserved: Sequence[str] = ()) -> None:
        self.root = root
        self._share_names = ("links", "outputs", *systems)
        self._reserved = (*RESERVED, *reserved)
        self.tables = {key: root.table(key) for key in (*self._share_names, "signals", "bridge")}
        self.links: dict[str, Link] = {}
        self.signals: dict[str, Signal] = {}
        self._user_of_output: dict[str, tuple[str, bool]] = {}
        self._check_declared()

    def require_of_ship(self, **wanted: str) -> None:
        """For a system that needs keys of [ship], as `Section.require` takes them."""
        self.root.table("ship").require(**wanted)

    def modbus_link(self, value: object) -> str:
        name = self.declared("links", value)
        if name in self.links and not self.links[name].is_modbus:
            raise Wrong(f"{shown(name)} is an NMEA link. Name a Modbus link.")
        return name

    def nmea_link(self, value: object) -> str:
        name = self.declared("links", value)
        if name in self.links and self.links[name].is_modbus:
            raise Wrong(f"{shown(name)} is a Modbus link. Name an NMEA link.")
        return name

    def signal(self, value: object) -> str:
        return self.declared("signals", value)

    def analogue(self, value: object) -> str:
        name = self.signal(value)
        if name in self.signals and self.signals[name].is_digital:
            raise Wrong(f"{shown(name)} is digital, but an analogue signal is needed. Name a whole register.")
        return name

    def digital(self, value: object) -> str:
        name = self.signal(value)
        if name in self.signals and not self.signals[name].is_digital:
            raise Wrong(
                f"{shown(name)} is analogue, but a digital signal is needed. "
                "Name a coil, a discrete input or one bit of a register."
            )
        return name

    def output(self, section: Section, key: str) -> Reader[str]:
        """Reads the output that `key` drives. Only horns may share one."""

        def read(value: object) -> str:
            name = self.declared("outputs", value)
            place, is_horn = section.place_of(key), key.endswith("horn")
            user, user_is_horn = self._user_of_output.setdefault(name, (place, is_horn))
            if user != place and not (is_horn and user_is_horn):
                raise Wrong(
                    f"{shown(name)} is used twice: here and by {user}. "
                    "Give each its own output; only a horn may be shared."
                )
            return name

        return read

    def declared(self, table: str, value: object) -> str:
        name, among = text(value), self.tables[table].given
        if name not in among:
            raise Undeclared(f"{shown(name)} is not in [{table}].", name, among, "Add it, or mend the name.")
        return name

    def _check_declared(self) -> None:
        table_of_name: dict[str, str] = {}
        for key, table in self.tables.items():
            for name in table.given:
                if not _NAME.fullmatch(name):
                    table.fail(
                        name or '""',
                        "is not a valid name. Start with a letter, and use only a-z, 0-9 and _. "
                        "Other words belong in a label.",
                    )
                elif name in self._reserved:
                    table.fail(
                        name, f"is a reserved name, as are all of {', '.join(self._reserved)}. Rename it."
                    )
                elif key in self._share_names and table_of_name.setdefault(name, key) != key:
                    table.fail(name, f"has the same name as {table_of_name[name]}.{name}. Rename one.")
