"""Oil discharge monitoring on a tanker: MARPOL I/31 and 34; MEPC.108(49); NK-MP part 3, 3.3.1-6."""

from .watch import OdmeWatch

__all__ = ["OdmeWatch"]
