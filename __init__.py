"""Watches a ship for flooding, loss of stability and pollution."""

__version__ = "0.1.0"
