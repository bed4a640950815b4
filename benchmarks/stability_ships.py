"""A generated hull of any fineness, and a ferry's model on it, for stability.py."""

from itertools import pairwise
from pathlib import Path

import numpy as np
import tomli_w

LENGTH_M, BREADTH_M, DEPTH_M, DRAUGHT_M = 150.0, 24.0, 14.0, 5.8
BULKHEADS_M = [0, 9, 19, 29, 40, 52, 64, 75, 86, 97, 107, 116, 125, 133, 141, 150]
INNER_BOTTOM_M, LOWER_DECK_M, CAR_DECK_M, WING_M = 1.5, 4.8, 8.4, 7.2


def hull(triangles: int) -> np.ndarray:
    """A closed hull, curved all over, with a transom, a cut-up stern, flare and a flat deck."""
    rows = round((triangles / 10) ** 0.5)
    along, up = np.meshgrid(
        np.linspace(0, 1, round(triangles / 4 / rows)), np.linspace(0, 1, rows), indexing="ij"
    )
    keel_m = 4.5 * np.clip(1 - along / 0.22, 0, 1) ** 2
    z = keel_m + (DEPTH_M - keel_m) * up**2
    entrance = 1 - np.clip((along - 0.5) / 0.5, 0, 1) ** (2 + 2.5 * z / DEPTH_M)
    run = 1 - 0.12 * np.clip(1 - along / 0.5, 0, 1) ** 2
    section = (1 - (1 - up) ** (7 - 16 * (along - 0.5) ** 2)) * 0.98 + 0.02
    y = BREADTH_M / 2 * (0.01 + 0.99 * entrance) * run * section
    port = np.stack([along * LENGTH_M, y, z], axis=2)
    ring = np.concatenate([port, port[:, ::-1] * [1, -1, 1]], axis=1)
    a, b, c, d = ring[:-1], np.roll(ring, -1, 1)[:-1], np.roll(ring, -1, 1)[1:], ring[1:]
    quads = [np.stack([a, b, c, d], axis=2).reshape(-1, 4, 3)]
    for end, way in (port[0], -1), (port[-1], 1):
        other = end * [1, -1, 1]
        quads.append(np.stack([end[:-1], end[1:], other[1:], other[:-1]], axis=1)[:, ::way])
    return np.concatenate(quads)[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3)


def write_stl(triangles: np.ndarray, path: Path) -> None:
    records = np.zeros(len(triangles), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    records["corners"] = triangles
    path.write_bytes(bytes(80) + len(triangles).to_bytes(4, "little") + records.tobytes())


def ferry(hull_file: str, symmetrical: bool) -> dict:
    """15 zones, with a double bottom, wing spaces joined by ducts, two decks and a car deck over all."""
    spaces = {"car_deck": {"kind": "ro-ro", "z_m": [CAR_DECK_M, DEPTH_M]}}
    openings = {}
    for zone, x_m in enumerate(pairwise(BULKHEADS_M), 1):
        if zone in (1, 2, 14, 15):
            spaces[f"end{zone}"] = {"kind": "void", "x_m": x_m, "z_m": [0, CAR_DECK_M]}
            continue
        spaces[f"bottom{zone}"] = {"kind": "tank", "x_m": x_m, "z_m": [0, INNER_BOTTOM_M]}
        middle = {"x_m": x_m, "y_m": [-WING_M, WING_M]} if zone < 12 else {"x_m": x_m}
        kind = "machinery" if zone < 7 else "stores"
        spaces[f"lower{zone}"] = {"kind": kind, **middle, "z_m": [INNER_BOTTOM_M, LOWER_DECK_M]}
        spaces[f"upper{zone}"] = {"kind": "accommodation", **middle, "z_m": [LOWER_DECK_M, CAR_DECK_M]}
        if zone < 12:
            wings = {f"port{zone}": [WING_M, 20], f"starboard{zone}": [-20, -WING_M]}
            for name, y_m in wings.items():
                spaces[name] = {"kind": "void", "x_m": x_m, "y_m": y_m, "z_m": [INNER_BOTTOM_M, CAR_DECK_M]}
            if zone % 2:
                at_m = [sum(x_m) / 2, 0, INNER_BOTTOM_M + 0.4]
                openings[f"duct{zone}"] = {"kind": "duct", "at_m": at_m, "joins": list(wings), "area_m2": 0.6}
    for x_m in 20, 70, 120:
        for side, y_m in ("p", 9), ("s", -9):
            openings[f"vent{x_m}{side}"] = {"kind": "unprotected", "at_m": [x_m, y_m, DEPTH_M + 0.9]}
    if not symmetrical:
        spaces["port6"]["kind"] = "stores"
    ship = {
        "name": "Ferry",
        "kind": "ro-ro-passenger",
        "length_bp_m": LENGTH_M,
        "summer_draught_m": DRAUGHT_M,
    }
    return {
        "ship": {**ship, "persons": 1200, "passengers": 1100},
        "hull": {"file": hull_file},
        "lightship": {"mass_t": 9000, "centre_m": [70, 0, 10.5]},
        "windage": {"profile_m": [[0, 0], [150, 0], [150, 14], [130, 26], [5, 26], [0, 14]]},
        "subdivision": {
            "length_m": LENGTH_M,
            "aft_terminal_m": 0,
            "deepest": {"draught_m": DRAUGHT_M, "kg_m": 10.2},
            "partial": {"kg_m": 10.4},
            "light": {"draught_m": 4.9, "kg_m": 10.8, "trim_m": 0.3},
        },
        "compartments": spaces,
        "openings": openings,
    }


def write_ferry(folder: Path, triangles: int, symmetrical: bool) -> Path:
    write_stl(hull(triangles), folder / "ferry.stl")
    (folder / "ferry.toml").write_text(tomli_w.dumps(ferry("ferry.stl", symmetrical)))
    return folder / "ferry.toml"
