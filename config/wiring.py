"""The part of the ship file that says how devices are reached."""

from pathlib import Path
from typing import Literal, NamedTuple

from msgspec import Struct

Protocol = Literal[
    "modbus-tcp",
    "modbus-rtu",
    "modbus-rtu-over-tcp",
    "modbus-ascii",
    "modbus-ascii-over-tcp",
    "nmea-serial",
    "nmea-tcp",
    "nmea-udp",
]
Table = Literal["coil", "discrete_input", "input_register", "holding_register"]
NumberType = Literal["uint16", "int16", "uint32", "int32", "float32"]
WordOrder = Literal["ABCD", "CDAB", "BADC", "DCBA"]
Span = tuple[float, float]


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


class SerialPort(Struct, frozen=True, kw_only=True):
    device: Path
    baud: int
    parity: Literal["N", "E", "O"] = "N"
    stop_bits: int = 1
    data_bits: int = 8
    rs485: bool = False
    """Whether the kernel is to turn the line's direction with RTS."""

    @property
    def character_s(self) -> float:
        """The time that one byte takes on the line, with its start, parity and stop bits."""
        return (1 + self.data_bits + (self.parity != "N") + self.stop_bits) / self.baud

    def __str__(self) -> str:
        return str(self.device)


class Link(Struct, frozen=True, kw_only=True):
    name: str
    protocol: Protocol
    endpoint: Address | SerialPort
    poll_s: float = 0.25
    timeout_s: float = 0.5
    gap_s: float = 0.0
    stale_s: float = 3.0
    require_checksum: bool = True

    @property
    def is_modbus(self) -> bool:
        return self.protocol.startswith("modbus")

    @property
    def is_ascii(self) -> bool:
        return self.protocol.startswith("modbus-ascii")


class Signal(Struct, frozen=True, kw_only=True):
    """One reading. A device profile has already been turned into these figures."""

    name: str
    link: str
    unit: int
    table: Table
    address: int

    local_id: str | None = None
    """Its name in an ISO 19848 export."""
    invert: bool = False
    bit: int | None = None

    measured_in: str = ""
    type: NumberType = "uint16"
    order: WordOrder = "ABCD"
    scale: float = 1.0
    offset: float = 0.0
    raw: Span | None = None
    range: Span | None = None
    valid: Span | None = None
    no_value: tuple[float, ...] = ()

    status_bits: int = 0
    """Bits of the register that are no part of the number."""
    fault_bits: int = 0
    """Those of `status_bits` that make the reading bad."""
    status_register: int | None = None
    """A register of the same table that makes the reading bad unless it is 0."""
    status_meanings: dict[int, str] = {}
    """What each value of `fault_bits` or `status_register` means, such as "broken wire"."""

    @property
    def is_digital(self) -> bool:
        return self.bit is not None or self.table in ("coil", "discrete_input")

    @property
    def width(self) -> int:
        """How many addresses the value takes."""
        return 2 if self.type.endswith("32") else 1


class Output(Struct, frozen=True, kw_only=True):
    """A coil, or one bit of a holding register, which is then spoken of as a coil too."""

    name: str
    link: str
    unit: int
    coil: int | None = None
    holding_register: int | None = None
    bit: int = 0

    @property
    def table(self) -> Table:
        return "holding_register" if self.coil is None else "coil"

    @property
    def address(self) -> int:
        return self.coil or self.holding_register or 0


class BridgePort(Struct, frozen=True, kw_only=True):
    """A serial line or UDP address that gets IEC 61162 alert sentences."""

    name: str
    endpoint: Address | SerialPort
    talker: str = "WL"
    system_id: str = "WL0001"
    accept_commands: bool = False
    listen: Address | None = None
    """Where commands arrive, if `endpoint` is a UDP address."""
    senders: tuple[str, ...] = ()
    """The IP addresses or networks whose commands are taken at `listen`."""
