"""Ships for the panel's tests: the examples, and one with as much as the panel must hold."""

import tomli_w

from keelwatch.tests.support import ROOT

EXAMPLES = {
    kind: ROOT / "config" / "examples" / kind / "ship.toml" for kind in ("bulk-carrier", "tanker", "ferry")
}

OPERATOR, PASSWORD = "Chief Mate", "correct horse"

QUICK = {
    "spaces": {name: {"delay_s": 1} for name in ("hold1", "hold2", "hold3")},
    "odme": {"slop": {"resume_s": 1}},
}
"""Changes to the usual test ship, so that no test waits long for a rule."""


def write_crowded_ship(folder, with_positions):
    """9 holds, 2 spaces forward of them and 40 doors."""
    signals, spaces, doors = {}, {}, {}

    def signal(name, table, **more):
        signals[name] = {"link": "io", "unit": 1, table: len(signals), **more}
        return name

    def at(**place):
        return place if with_positions else {}

    for number in range(1, 10):
        level = signal(f"hold{number}_level", "input_register", type="uint16", scale=0.001, no_value=[65535])
        spaces[f"hold{number}"] = {
            "label": f"No. {number} hold",
            "kind": "hold",
            "depth_m": 24,
            "level": level,
        }
        spaces[f"hold{number}"] |= {"delay_s": 1} | at(from_stern_m=272 - 25.5 * number, length_m=25.5)
    forward = at(from_stern_m=272, length_m=16)
    wet = {name: {"main_switch": signal(f"{name}_wet", "discrete_input")} for name in ("forepeak", "store")}
    spaces["forepeak"] = {"label": "Fore peak tank", "kind": "ballast-tank", "ten_percent_level_m": 1.8}
    spaces["store"] = {"label": "Bosun's store", "kind": "dry-space"}
    for name, switch in wet.items():
        spaces[name] |= switch | forward
    for number in range(1, 41):
        switches = {end: signal(f"door{number}_{end}", "discrete_input") for end in ("closed", "open")}
        doors[f"door{number}"] = {"label": f"Frame {number * 7} door", "at_sea": "closed", **switches}
        doors[f"door{number}"] |= at(from_stern_m=17 + 25.5 * ((number - 1) // 4 + 1), deck=(number - 1) % 4)

    ship = {
        "ship": {"name": "Example Capesize", "imo": 1234567} | at(length_m=292),
        "logbook": {"directory": "logbook"},
        "panel": {},
        "links": {
            "io": {"protocol": "modbus-tcp", "address": "127.0.0.1:5020"},
            "gps": {"protocol": "nmea-tcp", "address": "127.0.0.1:10110"},
        },
        "navigation": {"sources": ["gps"]},
        "signals": signals,
        "spaces": spaces,
        "doors": doors,
    }
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "crowded.toml").write_text(tomli_w.dumps(ship))
    return folder / "crowded.toml"
