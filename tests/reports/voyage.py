"""A day on the example tanker, as the real engine records it."""

from math import sin

import msgspec

from keelwatch.alarms.records import Record
from keelwatch.config.examples import write_example
from keelwatch.config.load import load_ship
from keelwatch.simulators.replay import Replay
from keelwatch.tests.logbook.books import write

NAME = "第三 Ελπίδα Надежда"
SEPARATOR = "油水分離器 <b>No. 1</b>"
DOOR = "Στεγανή θύρα πηδαλίου"
SLUDGE = "=Шламовая цистерна"


def sail(folder):
    path = write_example("tanker", folder)
    text = path.read_text().replace(f'"{load_ship(path).name}"', f'"{NAME}"')
    labels = {"Oily water separator": SEPARATOR, "Steering gear room door": DOOR, "Sludge tank": SLUDGE}
    for old, new in labels.items():
        text = text.replace(f'"{old}"', f'"{new}"')
    path.write_text(text)
    ship = load_ship(path)
    replay = Replay(ship)
    replay.quiet()
    replay.set({"bilge_tank.volume_m3": 20, "sludge_tank.volume_m3": 9, "slop_tank.volume_m3": 1500})
    for part in (leave_port, pump_bilges, lose_power, decant_slops, lose_the_meter, land_sludge):
        part(replay)
        for alert in replay.engine.alerts():
            replay.command(f"ack {alert}", "mate")
        replay.run_for(300)
    write(ship, [msgspec.convert(each, Record) for each in replay.records])
    return ship


def leave_port(replay):
    replay.set({"nav.speed_kn": 0})
    replay.run_for(30)
    replay.command("voyage port")
    replay.set(steering_closed=False)
    replay.run_for(60)
    replay.set({"nav.speed_kn": 12, "nav.course_deg": 90})
    replay.run_for(240)
    replay.set(steering_closed=True)


def pump_bilges(replay):
    """Half an hour at 3 m3/h, until the water turns dirty."""
    replay.set({"ows.effluent_ppm": 4, "ows.pump_m3_per_h": 3})
    for minute in range(30):
        replay.run_for(60)
        replay.set({"ows.effluent_ppm": round(4 + minute / 5 + sin(minute), 1)})
    replay.set({"ows.effluent_ppm": 22})
    replay.run_for(60)
    replay.set({"ows.effluent_ppm": 0, "ows.pump_m3_per_h": 0})


def lose_power(replay):
    replay.restart(down_s=600)
    replay.run_for(120)
    replay.restart(kill=True, down_s=22.75 * 3600)


def decant_slops(replay):
    """It runs over midnight, and ends with a slug of oil."""
    replay.command("cargo slop 90000", "chief")
    replay.set({"slop.effluent_ppm": 120, "slop.pump_m3_per_h": 600})
    replay.run_for(20)
    replay.command("mode slop dirty", "chief")
    for minute in range(40):
        replay.run_for(60)
        replay.set({"slop.effluent_ppm": 120 + minute**2 // 5})
    replay.set({"slop.effluent_ppm": 700})
    replay.run_for(60)
    replay.set({"slop.effluent_ppm": 0, "slop.pump_m3_per_h": 0})
    replay.command("mode slop standby", "chief")


def lose_the_meter(replay):
    """The valve sticks too."""
    replay.set({"ows.effluent_ppm": 6, "ows.pump_m3_per_h": 3})
    replay.run_for(200)
    replay.set({"ows_oil": "fault", "ows.valve": "open"})
    replay.run_for(90)
    replay.set({"ows.valve": "free", "ows.pump_m3_per_h": 0})
    replay.run_for(10)
    replay.set({"ows_oil": "auto"})


def land_sludge(replay):
    replay.set({"sludge_tank.bypass_m3_per_h": 12})
    replay.run_for(1200)
    replay.set({"sludge_tank.bypass_m3_per_h": 0})
    replay.run_for(1200)
    replay.command("transfer sludge_tank 4 to the barge Anna; =receipt 17", "second engineer")
