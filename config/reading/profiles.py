"""Device profiles: files that give the raw figures of each channel of an I/O module."""

from pathlib import Path
from typing import Any, Literal

from msgspec import Struct

from .document import Document, Keys, Section
from .signals import OUTPUT_KEYS, PROFILE_KEYS, SIGNAL_KEYS, TABLES, modbus_address
from .values import Misnamed, Wrong, flag, shown, text, whole

PACKAGED = Path(__file__).parent.parent / "profiles"

Direction = Literal["input", "output"]
_KEYS_OF: dict[Direction, Keys] = {"input": SIGNAL_KEYS, "output": OUTPUT_KEYS}


class Channels(Struct, frozen=True, kw_only=True):
    """A module's inputs or outputs, which differ only in their addresses."""

    first: int
    count: int
    step: int
    is_packed: bool
    """Whether the channels follow each other bit by bit, sixteen to a register."""
    given: dict[str, Any]
    """The keys of a signal or output on the first channel."""

    def keys_of(self, channel: int, base: int) -> dict[str, Any]:
        index = channel - self.first
        registers, bit = divmod(self.given["bit"] + index, 16) if self.is_packed else (index, 0)
        shifts: dict[str, int] = dict.fromkeys(TABLES, base + registers * self.step)
        if self.is_packed:
            shifts["bit"] = bit - self.given["bit"]
        shifts["status_register"] = base + index
        return {key: value + shifts[key] if key in shifts else value for key, value in self.given.items()}


Profile = dict[Direction, Channels]


class Profiles:
    """The profiles that one ship file names, each read once."""

    def __init__(self) -> None:
        self._read: dict[Path, Profile | None] = {}

    def expand(self, section: Section, direction: Direction) -> Section | None:
        """The entry as it would be written in raw figures, or None if its profile cannot give them."""
        if "profile" not in section:
            section.forbid(PROFILE_KEYS, "goes with a profile, but none is named")
            return section
        section.forbid(TABLES, "cannot be combined with a profile, which gives the address")
        section.require(channel="the channel's number, as it is printed on the module")
        keys: Keys = {
            "profile": lambda value: self._channels(section, value, direction),
            "channel": modbus_address,
            "base": modbus_address,
        }
        values = section.read(keys, tables=section.given)
        if not section.is_sound or not values["profile"]:
            return None
        channels, channel = values["profile"], values["channel"]
        if not channels.first <= channel < channels.first + channels.count:
            last = channels.first + channels.count - 1
            section.fail("channel", f"is {channel}, which the module lacks. Give {channels.first} to {last}.")
            return None
        given = {**channels.keys_of(channel, values.get("base", 0)), **section.given}
        return Section(section.document, section.place, given, section.keys)

    def _channels(self, section: Section, value: object, direction: Direction) -> Channels | None:
        path = _path_of(section, text(value))
        if path not in self._read:
            self._read[path] = None  # so that its problems are told once, not for every channel
            self._read[path] = read_profile(path)
        profile = self._read[path]
        if profile is None:
            return None
        if direction not in profile:
            raise Wrong(f"{shown(value)} has no {direction}s. Name another profile, or give the address.")
        return profile[direction]


def read_profile(path: Path) -> Profile:
    document = Document(path)
    root = document.root
    root.read({}, tables=_KEYS_OF)
    profile = {
        side: _read_channels(root.table(side), keys) for side, keys in _KEYS_OF.items() if side in root
    }
    document.finish()
    return profile


def _read_channels(section: Section, keys: Keys) -> Channels:
    own = {"first_channel": modbus_address, "channels": whole(1, 65536), "step": whole(1, 65535)}
    values = section.read({**own, "packed": flag, **keys})
    if values.get("packed"):
        section.require(bit="the first channel's bit")
    section.require(channels="how many channels the module has")
    tables = [table for table in TABLES if table in keys]
    if sum(table in section for table in tables) != 1:
        section.fail("", f"needs one address. Give the first channel's {' or '.join(tables)}.")
    width = 2 if values.get("type", "").endswith("32") else 1
    return Channels(
        first=values.get("first_channel", 0),
        count=values.get("channels", 0),
        step=values.get("step", width),
        is_packed=values.get("packed", False),
        given={key: value for key, value in section.given.items() if key in keys},
    )


def _path_of(section: Section, name: str) -> Path:
    if name.lower().endswith(".toml"):
        return section.path(name)
    packaged = sorted(path.stem for path in PACKAGED.glob("*.toml"))
    if name not in packaged:
        mend = f"Use one of {', '.join(packaged)}, or the path of a .toml file of your own."
        raise Misnamed(f"{shown(name)} is not a known profile.", name, packaged, mend)
    return PACKAGED / f"{name}.toml"
