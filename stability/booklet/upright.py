"""A ship's hydrostatics, whichever way she is described."""

from collections.abc import Iterable

from msgspec.structs import asdict

from ...config.errors import BadInput
from ...config.reading.values import Wrong
from ..hydrostatics import Hydrostatics, hydrostatics
from ..model import SEA_DENSITY, Model
from ..reading import values
from .lookup import Beyond, look_up

MAX_TRIM_SHARE = 0.2


def hydrostatic_table(
    model: Model, draughts_m: Iterable[float], trim_m: float = 0.0, sea_density: float = SEA_DENSITY
) -> list[dict[str, float | None]]:
    """A row for each draught amidships. What a booklet's table lacks is None."""
    try:
        values.sea_density(sea_density)
    except Wrong as error:
        raise BadInput(f"The density {error}") from None
    if not abs(trim_m) <= MAX_TRIM_SHARE * model.ship.length_bp_m:
        raise BadInput(f"A trim of {trim_m:g} m is beyond any that she can have. Give it in metres.")
    if model.mesh is not None:
        return [asdict(row) for row in hydrostatics(model, list(draughts_m), trim_m, sea_density)]
    tables = model.booklet.hydrostatics
    if not tables[0].trim_m <= trim_m <= tables[-1].trim_m:
        trims = ", ".join(f"{table.trim_m:g}" for table in tables)
        raise Beyond(
            f"{tables[0].path}: a trim of {trim_m:g} m is beyond the tables, which are for {trims} m."
        )
    return [_from_booklet(model, draught_m, trim_m, sea_density) for draught_m in draughts_m]


def _from_booklet(model: Model, draught_m: float, trim_m: float, density: float) -> dict[str, float | None]:
    ship, row = model.ship, look_up(model.booklet.hydrostatics, trim_m, draught_m=draught_m)
    for key in row.keys() & {"displacement_t", "tpc_t_per_cm", "mtc_tm_per_cm"}:
        row[key] *= density / model.booklet.density
    row.setdefault("volume_m3", row["displacement_t"] / density)
    if "tpc_t_per_cm" in row:
        row.setdefault("waterplane_m2", 100 * row["tpc_t_per_cm"] / density)
    if box_m3 := ship.length_bp_m * ship.breadth_m * draught_m:
        row["block_coefficient"] = row["volume_m3"] / box_m3
    return {key: row.get(key) for key in Hydrostatics.__struct_fields__}
