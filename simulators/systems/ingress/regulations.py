"""The alarm levels, written down a second time, so that a slip in `config` is not repeated."""

from ....config.systems.ingress import Space

LONGEST_ROLL_S = 30.0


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
    """The switch of each alarm level that has one."""
    fitted = {"pre_alarm": space.pre_switch, "main_alarm": space.main_switch}
    return {alert: switch for alert, switch in fitted.items() if switch}


def takes_ballast(space: Space) -> bool:
    return space.kind == "ballast-tank" or space.ballast
