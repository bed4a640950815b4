"""Random readings and commands, straight into the engine."""

from math import inf, isfinite, nan

import msgspec
from hypothesis import event, given, settings
from hypothesis import strategies as st

from keelwatch.alarms.engine.commands import Command
from keelwatch.alarms.fitting import engine_for
from keelwatch.alarms.position import Position
from keelwatch.alarms.readings import Bad, Fix
from keelwatch.alarms.records import Now
from keelwatch.simulators.quiet import quiet_values
from keelwatch.tests.alarms.ships import usual_ship

SHIP = usual_ship()
NUMBERS = [
    Bad("x"),
    nan,
    inf,
    -3.0,
    -0.5,
    0.0,
    2.3e-41,
    0.5,
    2.0,
    14.99,
    15.0,
    15.01,
    30.0,
    300.0,
    301.0,
    1200.0,
]
SWITCH = [Bad("x"), True, False]
OIL_SIGNALS = [name for name in SHIP.signals if name.startswith(("ows", "odme"))]
COMMANDS = [
    *("silence", "test", "voyage sea", "voyage port", "cargo slop 90000", "cargo slop 30 correct"),
    *("mode slop standby", "mode slop dirty", "mode slop clean", "override hold3 on", "override hold3 off"),
]


def changes(names):
    def values(name):
        return st.tuples(
            st.just("set"),
            st.just(name),
            st.sampled_from(SWITCH if SHIP.signals[name].is_digital else NUMBERS),
        )

    return st.sampled_from(names).flatmap(values)


EVENTS = st.one_of(
    changes(OIL_SIGNALS),
    changes(list(SHIP.signals)),
    st.tuples(st.just("speed"), st.sampled_from([0.0, 2.9, 3.0, 11.9, 12.0])),
    st.tuples(st.just("wait"), st.sampled_from([0.1, 3, 11, 31])),
    st.tuples(st.just("command"), st.sampled_from(COMMANDS) | st.text(max_size=12)),
    st.tuples(st.just("acknowledge everything")),
    st.tuples(st.just("mend")),
)


def is_good(value):
    return not isinstance(value, Bad) and isfinite(value) and value >= -1 and not 0 < value < 1e-38


class Bench:
    def __init__(self):
        self.engine, self.now_s = engine_for(SHIP, {}), 0.0
        self.engine.start(Now(0, 0))
        self.mend()
        for text in ("cargo slop 90000", "mode slop dirty"):
            self.step(Command(text, "test"))
        self.wait(11)
        assert self.engine.outputs["ows_permit"] and self.engine.outputs["odme_permit"]

    def mend(self):
        self.values = {name: value for name, value in quiet_values(SHIP).items() if name in SHIP.signals}
        self.values |= {"ows_running": True, "odme_flow": 1200.0}
        self.speed_kn = 12.0

    def wait(self, duration_s):
        until_s = self.now_s + duration_s
        while self.now_s < until_s:
            self.now_s = min(self.step().deadline_s, until_s)
        self.step()

    def step(self, *commands):
        readings = self.values | {"gps.fix": Fix(Position(45, -40), self.speed_kn)}
        step = self.engine.step(Now(self.now_s, self.now_s), readings, commands)
        assert step.deadline_s > self.now_s
        self.check_permits()
        return step

    def check_permits(self):
        values, outputs = self.values, self.engine.outputs
        if outputs["ows_permit"]:
            assert is_good(values["ows_oil"]) and values["ows_oil"] < 15 and self.speed_kn >= 3
            assert values["ows_running"] is values["ows_not_flushing"] is True and is_good(
                values["ows_overboard"]
            )
        if outputs["odme_permit"]:
            assert all(is_good(values[name]) for name in ("odme_oil", "odme_flow", "odme_overboard"))
            odme = self.engine.status_of("slop")
            if odme.mode == "clean":
                assert values["odme_oil"] <= 15
            else:
                rate = max(values["odme_oil"], 0) * max(values["odme_flow"], 0) / 1000 / self.speed_kn
                assert (
                    odme.mode == "dirty" and self.speed_kn >= 3 and rate <= 30 and odme.total_l < odme.limit_l
                )

    def command(self, text):
        """Only `mode`, `cargo`, `override` and `voyage` may take a cause away, each by its own rule."""
        before = {name for name, alert in self.engine.alerts().items() if alert.state != "rectified"}
        [verdict] = self.step(Command(text, "test")).verdicts
        gone = before - set(self.engine.alerts())
        owner = {"mode": "slop.", "cargo": "slop.total", "override": "hold3.", "voyage": ""}.get(
            text.partition(" ")[0]
        )
        for name in gone:
            is_by_rule = owner is not None and (name.startswith(owner or "none") or ".open_" in name)
            assert verdict.accepted and (is_by_rule or self.is_spent_latch(name)), f"{text} removed {name}"

    def is_spent_latch(self, name):
        odme, oil, flow = self.engine.status_of("slop"), self.values["odme_oil"], self.values["odme_flow"]
        if name == "slop.high_oil":
            return odme.mode != "clean" or not (is_good(oil) and oil > 15)
        is_high = is_good(oil) and is_good(flow) and self.speed_kn >= 3 and oil * flow > 30000 * self.speed_kn
        return name == "slop.rate" and (odme.mode != "dirty" or not is_high)


@settings(max_examples=300)
@given(st.lists(EVENTS, min_size=10, max_size=40))
def test_no_permit_is_wrong_and_no_command_hides_an_alert(events):
    bench = Bench()
    for kind, *details in events:
        if kind == "set":
            bench.values[details[0]] = details[1]
        elif kind == "speed":
            bench.speed_kn = details[0]
        elif kind == "acknowledge everything":
            for name in bench.engine.alerts():
                bench.command(f"ack {name}")
        else:
            getattr(bench, kind)(*details)
        bench.step()
        event(f"permits on: {sum(bench.engine.outputs[name] for name in SHIP.permits)}")
    assert msgspec.json.encode((bench.engine.status(), bench.engine.remember()))
