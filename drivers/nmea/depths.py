"""The depth of water, from an echo sounder's DPT and DBT. In doubt, it errs on the shallow side."""

from math import inf

from ...alarms.readings import Fix
from .codec import Sentence
from .reports import decimal

_METRES_IN_DBT_FIELD = {2: 1.0, 0: 0.3048, 4: 1.8288}  # metres, feet, fathoms
_NO_BOTTOM_M = 9999.0
"""A sounder that has lost the bottom gives nothing, or 0, or a row of nines."""
_DEEPEST_DRAUGHT_M = 30.0
_DPT_GOOD_S = 5.0


class Sounder:
    def __init__(self) -> None:
        self._dpt_s = -inf

    def hear(self, sentence: Sentence, now_s: float) -> Fix | None:
        if sentence.kind == "DPT" and (depth_m := _dpt_m(sentence)):
            self._dpt_s = now_s
            return Fix(depth_m=depth_m)
        # DBT lacks the offset, so a sounder that says both would seem to swing between two depths.
        if sentence.kind == "DBT" and now_s - self._dpt_s > _DPT_GOOD_S and (depth_m := _dbt_m(sentence)):
            return Fix(depth_m=depth_m)
        return None


def _dpt_m(sentence: Sentence) -> float | None:
    """A positive offset reaches up to the surface. A negative one, down to the keel, is not wanted."""
    below_m, offset_m = _sounding_m(sentence[0], 1.0), decimal(sentence[1].removeprefix("+")) or 0.0
    return below_m and round(below_m + (offset_m if offset_m <= _DEEPEST_DRAUGHT_M else 0.0), 3)


def _dbt_m(sentence: Sentence) -> float | None:
    for field, metres in _METRES_IN_DBT_FIELD.items():
        if sentence[field]:
            return _sounding_m(sentence[field], metres)
    return None


def _sounding_m(text: str, metres: float) -> float | None:
    figure = decimal(text)
    return round(figure * metres, 3) if figure and figure < _NO_BOTTOM_M else None
