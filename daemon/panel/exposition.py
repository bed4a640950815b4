"""Writes metrics in Prometheus's text format, a few lines at a time."""

from collections.abc import Iterator
from itertools import count, islice

from prometheus_client import Metric, generate_latest

from .series import Family

SAMPLES_A_TURN = 50


class _Part:
    """Stands in for a registry."""

    def __init__(self, metric: Metric) -> None:
        self._metric = metric

    def collect(self) -> list[Metric]:
        return [self._metric]


def lines_of(family: Family) -> Iterator[bytes]:
    name, samples = f"keelwatch_{family.name}", iter(family.samples)
    for turn in count():
        metric = Metric(name, family.help, family.type)
        for suffix, labels, value in islice(samples, SAMPLES_A_TURN):
            metric.add_sample(name + suffix, labels, float(value))
        if not metric.samples:
            return
        lines = generate_latest(_Part(metric))
        yield lines.split(b"\n", 2)[2] if turn else lines  # HELP and TYPE stand only once
