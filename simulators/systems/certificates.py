"""Certificates. They have no sensor, and nothing in a voyage moves a date."""

from ...config.systems.certificates import Certificate
from ..survey.monitor import MonitorTests
from .system import System

SYSTEM = System[Certificate](tests=MonitorTests)
