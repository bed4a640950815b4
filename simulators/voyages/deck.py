"""What a story can do on board."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from math import exp, log
from random import Random
from typing import Any

from .truth import Scene

Story = Iterator[float]
"""It acts through its deck, and yields the seconds until it acts again."""


class Deck(ABC):
    def __init__(self, scene: Scene, random: Random, quiet: Mapping[str, Any]) -> None:
        self.scene = scene
        self.ship = scene.ship
        self.random = random
        self.quiet = quiet

    @abstractmethod
    def set(self, values: Mapping[str, Any]) -> None: ...

    @abstractmethod
    def command(self, text: str) -> None: ...

    @abstractmethod
    def restart(self, kill: bool, down_s: float) -> None: ...

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def some(self, least: float, most: float) -> float:
        """As often small as large, so that short spells are tried as well as long ones."""
        return round(exp(self.random.uniform(log(least), log(most))), 3)

    def answer(self, *alerts: str) -> None:
        """Acknowledges those of them that are raised."""
        for alert in alerts:
            if alert in self.scene.alerts:
                self.command(f"ack {alert}")

    def spell(self, name: str, wrong: Any, right: Any, for_s: float) -> Story:
        self.set({name: wrong})
        yield for_s
        self.set({name: right})

    def near(self, limit: float) -> float:
        """The limit itself, or a figure on either side of it."""
        return round(limit * self.random.choice((0.3, 0.8, 0.99, 1, 1, 1.01, 1.3, 3)), 6)
