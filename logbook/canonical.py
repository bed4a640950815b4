"""One spelling for each JSON value, so that a record has one hash however it has travelled.

This is the JSON Canonicalization Scheme (RFC 8785), for objects whose keys are ASCII.
"""

from decimal import Decimal
from math import isfinite
from typing import Any

import msgspec

_encode = msgspec.json.Encoder(order="deterministic").encode
_VARIABLE = frozenset((dict, list, float))


def canonical(value: Any) -> bytes:
    """A `msgspec.Raw` inside `value` is taken as it stands."""
    return _encode(_respelled(value))


def _respelled(value: Any) -> Any:
    kind = type(value)
    if kind is dict:
        return {key: _respelled(each) if type(each) in _VARIABLE else each for key, each in value.items()}
    if kind is list:
        return [_respelled(each) for each in value]
    return _number(value) if kind is float else value


def _number(value: float) -> object:
    """As JavaScript prints it: the shortest digits, with an exponent only below 1e-6 and from 1e21."""
    if not isfinite(value):
        return None
    if value == 0 or 1e-4 <= abs(value) < 1e15:
        return int(value) if value.is_integer() else value
    digits = Decimal(repr(value)).normalize()
    return msgspec.Raw(format(digits, "f" if 1e-6 <= abs(value) < 1e21 else "e"))
