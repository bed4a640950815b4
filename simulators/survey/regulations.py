"""The regulations' figures, written down a second time.

The survey and the voyages take nothing from the engine or from the limits that `config` computes. A slip
there would otherwise be repeated here, and pass.
"""

from ...config.systems.ingress import Space

PROMPT_S = 0.25
"""How soon after a rule falls due the engine must have acted."""

SILENCE_S = 30.0  # MSC.302(87)
ESCALATION_S = 300.0  # MSC.302(87)
HORN_TEST_S = 5.0
FIX_LIFE_S = 5.0
JUMP_DISTRUST_S = 10.0
UNDER_WAY_KN = 2.0
DEPARTURE_S = 10.0

CLEAN_PPM = 15.0  # MARPOL I/1.17, I/15
BILGE_STOP_S = 20.0  # MEPC.107(49)
MOST_L_PER_NM = 30.0  # MARPOL I/34.1.4
OFFSHORE_NM = 50.0  # MARPOL I/34.1.2

CLOSING_S = 60.0  # SOLAS II-1/13
DOOR_FAULT_S = 2.0
OPEN_AT_SEA_PRIORITY = {"passage": "warning", "closed": "alarm"}


def alarm_levels_m(space: Space) -> dict[str, float]:
    """By the alert's last word, the lowest first. SOLAS XII/12, II-1/25 and 25-1."""
    if space.kind == "dry-space":
        return {"main_alarm": 0.1}
    if space.ten_percent_level_m:
        return {"main_alarm": space.ten_percent_level_m}
    assert space.depth_m
    return {
        "pre_alarm": 0.5 if space.kind == "hold" else 0.3,
        "main_alarm": min(2.0, round(space.depth_m * 15 / 100, 9)),
    }


def switches_of(space: Space) -> dict[str, str]:
    """The switch of each of its alarm levels. A space with a level signal has none."""
    fitted = {"pre_alarm": space.pre_switch, "main_alarm": space.main_switch}
    return {alert: switch for alert, switch in fitted.items() if switch}


def takes_ballast(space: Space) -> bool:
    return space.kind == "ballast-tank" or space.ballast


def rate_l_per_nm(oil_ppm: float, flow_m3_per_h: float, speed_kn: float) -> float:
    return oil_ppm * flow_m3_per_h / (1000 * speed_kn)


def oil_l_per_s(oil_ppm: float, flow_m3_per_h: float) -> float:
    return oil_ppm * flow_m3_per_h / 1000 / 3600
