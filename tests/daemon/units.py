"""The test ship's Modbus units, for the commands that reach them without the daemon."""

import asyncio
from contextlib import AsyncExitStack, asynccontextmanager
from types import SimpleNamespace

from keelwatch.config.load import load_ship
from keelwatch.tests.drivers.modbus.bench import Units
from keelwatch.tests.support import SHIP_FILE, free_port, keelwatch


@asynccontextmanager
async def served_ship(folder, *edits):
    """The units are those of the file as it was before `edits`, which are pairs of old and new text."""
    path = folder / "ship.toml"
    text = SHIP_FILE.read_text().replace(":5020", f":{free_port()}")
    path.write_text(text)
    ship = load_ship(path)
    for old, new in edits:
        assert old in text
        text = text.replace(old, new, 1)
    path.write_text(text)
    async with AsyncExitStack() as stack:
        engine, hull = [
            await stack.enter_async_context(
                Units(ship.links[name], ship.signals_on(name), ship.outputs_on(name))
            )
            for name in ("engine_io", "hull_bus")
        ]
        yield SimpleNamespace(
            ship=load_ship(path),
            engine=engine,
            hull=hull,
            cli=lambda command, *words: asyncio.to_thread(keelwatch, command, path, *words),
        )
