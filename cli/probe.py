"""`keelwatch probe`."""

import asyncio
import shutil
import sys
import textwrap
import time
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Annotated

import typer

from ..config.errors import Refused
from ..config.text import printable
from .common import AsJson, ShipFile, print_json

if TYPE_CHECKING:
    from ..drivers.probe.findings import Finding

_WATCH_S = 1.0
_CLEAR_SCREEN = "\x1b[H\x1b[2J"
_MOST_NAMES = 6

Watch = Annotated[bool, typer.Option("--watch", help="Read again every second, until Ctrl-C.")]


def probe(ship_file: ShipFile, as_json: AsJson = False, watch: Watch = False) -> None:
    """Read every signal, and name the likely cause of each bad one. Writes nothing."""
    from ..config.load import load_ship
    from ..daemon.lock import daemon_is_running
    from ..drivers.probe.findings import probe_ship

    ship = load_ship(ship_file)
    if watch:
        with suppress(KeyboardInterrupt):
            while True:
                findings = asyncio.run(probe_ship(ship, daemon_is_running))
                if not as_json:
                    print(f"{_CLEAR_SCREEN if sys.stdout.isatty() else ''}{datetime.now(UTC):%H:%M:%S} UTC")
                _print(findings, as_json)
                time.sleep(_WATCH_S)
        return
    findings = asyncio.run(probe_ship(ship, daemon_is_running))
    _print(findings, as_json)
    if problems := _problems(findings):
        raise Refused(" ".join(problems))


def _print(findings: Sequence["Finding"], as_json: bool) -> None:
    if as_json:
        for finding in findings:
            print_json(finding)
    else:
        _print_table(findings)
        _print_causes(findings)
    sys.stdout.flush()


def _problems(findings: Sequence["Finding"]) -> list[str]:
    bad = sum(finding.quality == "bad" for finding in findings)
    unread = dict.fromkeys(finding.link for finding in findings if finding.quality == "unread")
    problems = [f"{bad} of {len(findings)} signals {'is' if bad == 1 else 'are'} bad."] if bad else []
    return problems + [f"{link} was not read, as the daemon is running." for link in unread]


def _print_table(findings: Sequence["Finding"]) -> None:
    rows = [("SIGNAL", "LINK", "UNIT", "ADDRESS", "RAW", "VALUE", "QUALITY"), *map(_row, findings)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def _row(finding: "Finding") -> tuple[str, ...]:
    raw = " ".join(
        f"0x{word:04X}" if finding.table.endswith("register") else str(word) for word in finding.raw or ()
    )
    if finding.table.endswith("register") and finding.raw and len(finding.raw) == 1:
        raw += f" ({finding.raw[0]})"
    if isinstance(finding.value, bool):
        value = "on" if finding.value else "off"
    else:
        value = "-" if finding.value is None else f"{finding.value:.10g} {finding.measured_in}".rstrip()
    quality = f"{finding.quality}: {finding.reason}" if finding.reason else finding.quality
    cells = finding.signal, finding.link, str(finding.unit), f"{finding.table} {finding.address}"
    return *cells, raw or "-", printable(value), printable(quality)


def _print_causes(findings: Sequence["Finding"]) -> None:
    names_of: defaultdict[str, list[str]] = defaultdict(list)
    for finding in sorted(findings, key=lambda finding: finding.quality == "good"):
        if finding.cause:
            names_of[finding.cause].append(finding.signal)
    for cause, names in names_of.items():
        more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
        line = printable(f"{', '.join(names[:_MOST_NAMES])}{more}: {cause}")
        print()
        if sys.stdout.isatty():
            line = textwrap.fill(line, shutil.get_terminal_size().columns, subsequent_indent="  ")
        print(line)
