"""Watches a ship's water-ingress, oil-discharge and watertight-door signals."""

__version__ = "0.1.0"
