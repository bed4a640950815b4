"""The one entry point. It reads the model and her first condition, and keeps nothing else that matters."""

from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

import msgspec
from msgspec import structs

from ...config.errors import BadInput
from ...config.systems.stability.answer import Answer, Criterion, Result, Scene, Waterline
from ...config.systems.stability.loading import Entries, Loading
from ...config.systems.stability.outline import outline_of
from ...config.systems.stability.request import Request
from ...config.systems.stability.table import Stability
from ..intact.verdict import judge_intact
from ..model import Condition, Model
from ..reading.model_file import load_model
from .forecast import Forecaster, sources_of
from .loading import entered_condition, holds_liquid, loading_of, read_loading, weight_t_per_m, with_gauges
from .measured import unexplained


def compute(request: Request) -> Answer:
    """What is wrong with the model or the loading is the answer's `fault`."""
    try:
        return _compute(request)
    except BadInput as error:
        return Answer(fault=error.problems[0])


def answer(request: bytes) -> bytes:
    """`compute`, in JSON."""
    return msgspec.json.encode(compute(msgspec.json.decode(request, type=Request)), enc_hook=float)


def check(entry: Stability) -> None:
    """Raises `BadInput` if the ship file's model or first condition cannot be used."""
    model = model_at(str(entry.model), entry.model_digest)
    judge_intact(model, entered_condition(model, read_loading(entry.condition, model), Entries()))


def condition_in(entry: Stability, path: Path) -> str:
    """A condition file as the `condition` command takes it."""
    return msgspec.json.encode(read_loading(path, model_at(str(entry.model), entry.model_digest))).decode()


def _compute(request: Request) -> Answer:
    model = model_at(request.model, request.model_digest)
    _check_names(model, request)
    levels = {name: level for name, level in request.levels.items() if name in model.compartments}
    labels = {name: each.label for name, each in model.compartments.items()}
    labels |= {name: label for name, label in request.labels.items() if label != name}
    request = structs.replace(request, levels=levels, labels=labels)
    entries = request.entries
    if request.what_if and request.what_if.loading:
        entries = structs.replace(entries, loading=request.what_if.loading, loads={})
    entries = structs.replace(
        entries, loading=entries.loading or _first_loading(model, request.first_condition)
    )
    gauged = tuple(
        (name, level.level_m)
        for name, level in levels.items()
        if holds_liquid(model, name, level) and (level.by in ("gauge", "stuck") or level.was_read)
    )
    condition, intact = _intact(model, msgspec.json.encode(entries), gauged)
    if not sources_of(request):
        assert intact.result
        if not intact.now:
            return intact
        found = unexplained(model, intact.result.displacement_t, [intact.now.waterline], request.measured)
        return structs.replace(intact, disagreement=found)
    flood = Forecaster(model, condition, request)
    return structs.replace(
        intact,
        disagreement=flood.disagreement,
        now=flood.now,
        end=flood.end,
        end_if_shut=flood.end_if_shut,
        forecast=flood.forecast,
        findings=flood.findings,
    )


@dataclass(frozen=True)
class _Source:
    """Copies of one model are the same model."""

    identity: str
    path: str = field(compare=False)


def model_at(path: str, digest: str) -> Model:
    return _loaded(_Source(digest or path, path))


@lru_cache(maxsize=4)
def _loaded(source: _Source) -> Model:
    model = load_model(source.path)
    if source.identity not in (source.path, outline_of(Path(source.path)).model_digest):
        raise BadInput(
            f"{source.path}: has changed since keelwatch started. Check it, and restart keelwatch."
        )
    return model


@lru_cache(maxsize=4)
def _first_loading(model: Model, path: str | None) -> Loading:
    return read_loading(Path(path), model) if path else Loading(name="light ship")


def _check_names(model: Model, request: Request) -> None:
    what_if = request.what_if
    for name in (*request.breaches, *(what_if.flood if what_if else ())):
        if name not in model.compartments:
            raise BadInput(f"The model has no compartment named {name[:80]!r}.")


@lru_cache(maxsize=2)
def _intact(
    model: Model, entries_json: bytes, gauged: tuple[tuple[str, float], ...]
) -> tuple[Condition, Answer]:
    """Most requests differ from the last in nothing that bears on this."""
    entries = msgspec.json.decode(entries_json, type=Entries)
    assert entries.loading
    entered = entered_condition(model, entries.loading, entries)
    condition = with_gauges(model, entered, dict(gauged))
    found = judge_intact(model, condition)
    result = Result(
        displacement_t=round(found.displacement_t, 1),
        draught_aft_m=round(found.draught_aft_m, 3),
        draught_fore_m=round(found.draught_fore_m, 3),
        heel_deg=_rounded(found.heel_deg, 1),
        kg_m=round(found.kg_m, 3),
        gm_m=round(found.gm_m, 3),
        sea_density=found.sea_density,
        downflooding_deg=_rounded(found.downflooding_deg, 1),
        gz=[(heel_deg, _rounded(gz_m, 3)) for heel_deg, gz_m in found.gz],
        criteria={name: _to_four_places(each) for name, each in found.criteria.items()},
        not_assessed=found.not_assessed,
        notes=found.notes,
    )
    now = None
    if result.heel_deg is not None:
        aft_m, fore_m = result.draught_aft_m, result.draught_fore_m
        waterline = Waterline(
            draught_aft_m=aft_m, draught_fore_m=fore_m, heel_deg=result.heel_deg, gm_m=result.gm_m
        )
        now = Scene(waterline=waterline, gz=result.gz)
    return condition, Answer(
        entered=loading_of(model, entered),
        loading=loading_of(model, condition),
        tank_t_per_m={name: round(weight_t_per_m(model, condition, name), 1) for name, _ in gauged},
        result=result,
        now=now,
    )


def _to_four_places(exact: Criterion) -> Criterion:
    return structs.replace(exact, value=_rounded(exact.value, 4), limit=_rounded(exact.limit, 4))


def _rounded(figure: float | None, digits: int) -> float | None:
    return None if figure is None else round(float(figure), digits) + 0.0
