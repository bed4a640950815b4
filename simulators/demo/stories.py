"""What happens to each example ship. The daemon is told nothing but what its sensors show."""

from typing import Any, NamedTuple


class Scene(NamedTuple):
    at_s: float
    words: str
    values: dict[str, Any] | None = None
    """By their names in a scenario."""
    commands: tuple[str, ...] = ()


class Story(NamedTuple):
    setting: dict[str, Any]
    """How the daemon finds the ship."""
    scenes: list[Scene]


_BULK_CARRIER = Story(
    {
        "ows.effluent_ppm": 4,
        "ows.meter_lag_s": 4,
        "bilge_tank.slosh_m": 0.03,
        "incinerator.burner": True,
        "incinerator.warming_s": 12,
        "incinerator.waste": True,
        "incinerator.pump_m3_per_h": 0.06,
        "main_fuel.burn_m3_per_h": 1.2,
        "engine_running": True,
        "nav.position": "41 -56.8",
        "nav.course_deg": 75,
        "nav.roll_period_s": 8,
        "stability.roll_deg": 5,
        "hold2.water_m": 1.0,
        "hold2.hole_m2": 0.8,
        "hold2.hole_height_m": 5,
    },
    [
        Scene(
            0,
            "South of the Grand Banks, rolling. The engineers start the bilge separator, which runs clean.",
            {"ows.pump_m3_per_h": 3},
        ),
        Scene(0, "A shell plate has torn, and the sea is rushing into No. 2 hold."),
        Scene(
            14, "A fitter opens the pipe tunnel door, to No. 1 hold, and leaves it.", {"tunnel.move": "open"}
        ),
        Scene(
            19,
            "The separator's filter gives way. The oil takes 4 s to reach the meter.",
            {"ows.effluent_ppm": 24},
        ),
        Scene(55, "The bridge orders the doors closed. The tunnel door takes 25 s.", {"close_all": True}),
        Scene(85, "The engineers change the filter.", {"ows.effluent_ppm": 3, "close_all": False}),
        Scene(
            90,
            "She turns for Halifax. An emission control area is 26 nm ahead, and her fuel is slow to flush.",
            {"nav.course_deg": 330},
        ),
        Scene(100, "Wet waste cools the incinerator, and its feed is stopped.", {"incinerator.fire_c": 780}),
        Scene(115, "The engineers change over to gas oil.", {"main_fuel.valve": "low"}),
        Scene(120, "The hold bilge pump is started. It is no match for the sea.", {"bilge_pump.run": True}),
        Scene(125, "The separator is stopped.", {"ows.pump_m3_per_h": 0}),
    ],
)

_TANKER = Story(
    {"nav.position": "38.78 -10.614", "nav.speed_kn": 14, "slop.effluent_ppm": 150, "slop.meter_lag_s": 4},
    [
        Scene(
            0,
            "Just over 52 nm off Portugal, heading for the coast at 14 knots. The mate starts to decant "
            "the slop tank, which is lawful beyond 50 nm; the ship's file adds a margin of 2.",
            {"nav.course_deg": 90, "slop.pump_m3_per_h": 1200, "slop_tank.slosh_m": 0.05},
            ("cargo slop 90000", "mode slop dirty"),
        ),
        Scene(1, "A hatch leaks, and water gathers in the bosun's store.", {"store.inflow_m_per_min": 5}),
        Scene(2, "The exhaust scrubber is started, in open loop.", {"scrubber.pump_m3_per_h": 720}),
        Scene(5, "The inert gas plant is started, to top up the tanks.", {"deck_main.plant": True}),
        Scene(25, "The store is pumped out.", {"store.inflow_m_per_min": -10}),
        Scene(30, "Crude oil washing begins.", {"deck_main.wash": True}),
        Scene(50, "The ship turns back out to sea.", {"nav.course_deg": 270}),
        Scene(
            62, "An injector drips, and unburnt fuel fouls the wash water.", {"scrubber.pah_ug_per_l": 130}
        ),
        Scene(72, "The engineers put the scrubber in closed loop.", {"scrubber.loop": "closed"}),
        Scene(76, "The cylinder is cut out.", {"scrubber.pah_ug_per_l": 12}),
        Scene(
            80, "Air leaks into the inert gas. At 8 %, the washing stops.", {"deck_main.supply_percent": 10}
        ),
        Scene(90, "The pump reaches the oil on top of the water.", {"slop.effluent_ppm": 600}),
        Scene(102, "The gas is put right.", {"deck_main.supply_percent": 3.5, "deck_main.wash": False}),
        Scene(
            110,
            "The mate stops the pump.",
            {"slop.pump_m3_per_h": 0, "slop.effluent_ppm": 0},
            ("mode slop standby",),
        ),
    ],
)

_FERRY = Story(
    {
        "nav.position": "54.21 12.07",
        "nav.speed_kn": 0,
        "berthed": True,
        "bow_door_closed": False,
        "bow_door_locked": False,
    },
    [
        Scene(0, "At the berth, loaded, with the bow door still open."),
        Scene(0, "The sewage plant runs, as it may anywhere.", {"plant.pump_m3_per_h": 4}),
        Scene(
            6,
            "The ship casts off. Nobody has closed the bow door.",
            {"berthed": False, "nav.speed_kn": 8, "nav.course_deg": 350},
        ),
        Scene(
            12,
            "The engineers open two watertight doors, and leave them open.",
            {"wtd3.move": "open", "wtd7.move": "open"},
        ),
        Scene(
            15,
            "She strikes the breakwater, and is holed in the lower vehicle hold.",
            {"lower_hold.hole_m2": 2, "stability.roll_deg": 1},
        ),
        Scene(
            60,
            "The bow door is closed, and the bridge orders all doors closed.",
            {"bow_door.move": "close", "close_all": True},
        ),
        Scene(70, "A hydraulic hose bursts. WTD 7 stops halfway.", {"wtd7.move": "jam", "door_pressure": 60}),
        Scene(80, "The bilge pump is started. It is no match for the sea.", {"bilge_pump.run": True}),
        Scene(
            85,
            "An engineer starts to pump out raw sewage. In the Baltic, a passenger ship gets no permit.",
            {"holding.pump_m3_per_h": 8},
        ),
        Scene(105, "The sewage pump is stopped.", {"holding.pump_m3_per_h": 0}),
        Scene(122, "WTD 7 is wound shut by hand.", {"wtd7.move": "close"}),
    ],
)

_CHEMICAL_TANKER = Story(
    {"nav.position": "46.2 -2.6", "nav.speed_kn": 13, "nav.course_deg": 320, "nav.depth_m": 48},
    [
        Scene(
            0,
            "In the Bay of Biscay. The mate enters a category Y residue, and pumps out the tank washings.",
            {"washings.pump_m3_per_h": 150, "slop_tank.slosh_m": 0.03},
            ("residue washings Y",),
        ),
        Scene(
            0,
            "Wash water is left running into No. 3 port, which is nearly full. It is shown much speeded up.",
            {"cargo3p.volume_m3": 1450, "cargo3p.inflow_m3_per_h": 9000},
        ),
        Scene(28, "The water is shut off.", {"cargo3p.inflow_m3_per_h": 0}),
        Scene(34, "No. 3 port is drawn down.", {"cargo3p.volume_m3": 1400}),
        Scene(40, "The ship crosses a bank, with under 25 m of water.", {"nav.depth_m": 21}),
        Scene(55, "The water deepens.", {"nav.depth_m": 60}),
        Scene(75, "The echo sounder loses the bottom.", {"nav.depth_m": "fault"}),
        Scene(88, "The mate enters the charted depth, which counts for 4 h.", None, ("depth 70",)),
        Scene(108, "The pump is opened up, beyond what the outlet takes.", {"washings.pump_m3_per_h": 240}),
        Scene(120, "The pump is stopped.", {"washings.pump_m3_per_h": 0}),
    ],
)

STORIES = {
    "bulk-carrier": _BULK_CARRIER,
    "tanker": _TANKER,
    "ferry": _FERRY,
    "chemical-tanker": _CHEMICAL_TANKER,
}
