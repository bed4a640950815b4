"""The least that could do the job: reads the rack each second with pymodbus, and publishes it with aiomqtt.

Usage: floor.py MODBUS_PORT MQTT_PORT UNITS
"""

import asyncio
import json
import sys
import time

import aiomqtt
from pymodbus.client import AsyncModbusTcpClient

REGISTERS_PER_UNIT = 100


async def main(modbus_port: int, mqtt_port: int, units: int) -> None:
    names = {u: [f"u{u}_r{r}" for r in range(REGISTERS_PER_UNIT)] for u in range(1, units + 1)}
    modbus = AsyncModbusTcpClient("127.0.0.1", port=modbus_port, retries=0)
    await modbus.connect()
    async with aiomqtt.Client("127.0.0.1", mqtt_port) as mqtt:
        due_s = time.monotonic()
        while True:
            values: dict[str, int] = {}
            for unit, unit_names in names.items():
                reply = await modbus.read_holding_registers(0, count=REGISTERS_PER_UNIT, device_id=unit)
                values.update(zip(unit_names, reply.registers, strict=True))
            await mqtt.publish("floor/status", json.dumps(values), qos=1, retain=True)
            due_s += 1
            await asyncio.sleep(due_s - time.monotonic())


if __name__ == "__main__":
    asyncio.run(main(*map(int, sys.argv[1:])))
