"""The export `iso19848`: the logbook's figures and states in the JSON of ISO 19848, for a data server."""

from .writing import write_files

__all__ = ["write_files"]
