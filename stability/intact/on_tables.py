"""A condition worked from the booklet's tables, as the mate would work it by hand."""

import numpy as np

from ..booklet.lookup import Beyond, around, kn_m, look_up, row_of, wind_of
from ..free_surface import as_weights
from ..model import Array, Condition, Model, Weight
from .levers import Levers, sample_heels_deg
from .stance import SIDES, Stance

# How far her trim may lie from the nearest table's, as shares of her length.
DOUBTFUL_TRIM = 0.01
GREATEST_TRIM = 0.04


class OnTables:
    def __init__(self, model: Model, condition: Condition) -> None:
        self.model, self.booklet = model, model.booklet
        self.condition = as_weights(model, condition)
        lightship = Weight(mass_t=model.lightship.mass_t, centre_m=model.lightship.centre_m)
        weights = [lightship, *self.condition.weights.values()]
        self.displacement_t = sum(weight.mass_t for weight in weights)
        moments_tm = np.array([weight.mass_t for weight in weights]) @ [weight.centre_m for weight in weights]
        self.lcg_m, self.tcg_m, self.kg_m = (moments_tm / self.displacement_t).tolist()
        self.free_surface_m = sum(self.moments_tm().values()) / self.displacement_t
        self._table_t = self.displacement_t * self.booklet.density / condition.sea_density
        """What she would weigh at this draught in the booklet's water."""
        self.trim_m = self._find_trim_m()
        self.row = look_up(self.booklet.hydrostatics, self.trim_m, displacement_t=self._table_t)
        # She trims about the centre of flotation, from the trim of the nearest table.
        further_m = _beyond_m(self.trim_m, [table.trim_m for table in self.booklet.hydrostatics])
        self.draught_m = self.row["draught_m"] + further_m * (
            self.row["lcf_m"] / model.ship.length_bp_m - 0.5
        )
        self.most_heel_deg = min(
            table.heel_deg[-1] for table, _ in around(self.booklet.cross_curves, self.trim_m)
        )
        self._notes = self._check_trim()

    def gz_m(self, heels_deg: Array) -> Array:
        heels = np.radians(heels_deg)
        levers_m = kn_m(self.booklet.cross_curves, self._table_t, self.trim_m, self.row["kmt_m"], heels_deg)
        return np.asarray(
            levers_m - (self.kg_m + self.free_surface_m) * np.sin(heels) + self.tcg_m * np.cos(heels)
        )

    def draughts_m(self, heel_deg: float) -> tuple[float, float]:
        """Aft and fore. The tables know only the upright ones."""
        return self.draught_m + self.trim_m / 2, self.draught_m - self.trim_m / 2

    def moments_tm(self) -> dict[str, float]:
        return self.condition.free_surface_tm

    def stance(self) -> Stance:
        ship, heels, angles = self.model.ship, sample_heels_deg(self.most_heel_deg), self._angles_deg()
        notes = list(self._notes)
        if "downflooding_deg" not in angles:
            notes.append("The model has no table of downflooding angles, so no heel is taken to flood her.")
        edge_deg, flooding_deg = angles.get("deck_edge_deg"), angles.get("downflooding_deg", 90)
        if edge_deg is None and ship.depth_m and ship.breadth_m:
            edge_deg = float(
                np.degrees(np.arctan2(max(ship.depth_m - self.draught_m, 0), ship.breadth_m / 2))
            )
        return Stance(
            displacement_t=self.displacement_t,
            sea_density=self.condition.sea_density,
            lcg_m=self.lcg_m,
            tcg_m=self.tcg_m,
            kg_m=self.kg_m,
            free_surface_m=self.free_surface_m,
            gm_m=self.row["kmt_m"] - self.kg_m - self.free_surface_m,
            draught_m=self.draught_m,
            trim_m=self.trim_m,
            waterline_length_m=self.row.get("waterline_length_m", ship.length_bp_m),
            levers=Levers(heels, self.gz_m(heels)),
            downflooding=dict.fromkeys(SIDES, (flooding_deg, None)) if flooding_deg < 90 - 1e-6 else {},
            deck_edge_deg={} if edge_deg is None else dict.fromkeys(SIDES, edge_deg),
            wind=wind_of(self.model, self.draught_m, self.trim_m, self._table_t / self.booklet.density),
            notes=tuple(notes),
        )

    def _find_trim_m(self) -> float:
        """Between the tables, where B comes under G. Beyond them, by the nearest one's MTC."""
        tables, length_m = self.booklet.hydrostatics, self.model.ship.length_bp_m
        reaching = [each for each in tables if _reaches(each.columns["displacement_t"], self._table_t)]
        reaching = reaching or [min(tables, key=lambda table: abs(table.trim_m))]
        trims_m: list[float] = []
        to_go_m: list[float] = []
        for table in reaching:
            row = row_of(table, "displacement_t", self._table_t)
            # Trimmed, the plumb line through G leans in the ship's own axes.
            lean_m = (self.kg_m - row.get("kb_m", self.kg_m)) * table.trim_m / length_m
            trims_m.append(table.trim_m)
            to_go_m.append(
                self._table_t * (row["lcb_m"] + lean_m - self.lcg_m) / (100 * row["mtc_tm_per_cm"])
            )
        if to_go_m[0] <= 0 or to_go_m[-1] >= 0:
            end = 0 if to_go_m[0] <= 0 else -1
            return trims_m[end] + to_go_m[end]
        return float(np.interp(0, np.negative(to_go_m), trims_m))

    def _check_trim(self) -> list[str]:
        length_m, notes = self.model.ship.length_bp_m, []
        for what, tables in (
            ("hydrostatics", self.booklet.hydrostatics),
            ("cross curves", self.booklet.cross_curves),
        ):
            further_m = abs(_beyond_m(self.trim_m, [table.trim_m for table in tables]))
            said = f"trim of {self.trim_m:.2f} m is {further_m:.2f} m beyond the {what}"
            if further_m > GREATEST_TRIM * length_m:
                raise Beyond(
                    f"{tables[0].path}: a {said}. Mend the weights, or add the tables for that trim."
                )
            if further_m > DOUBTFUL_TRIM * length_m:
                notes.append(f"Her {said}, so the result is rougher. Add the booklet's tables for that trim.")
        return notes

    def _angles_deg(self) -> dict[str, float]:
        """Angles only grow as she lightens, so the first row is safe for any lighter draught."""
        tables = self.booklet.downflooding
        if not tables:
            return {}
        keys = {"draught_m": self.draught_m, "displacement_t": self._table_t}
        for key in keys:
            keys[key] = max([keys[key], *(table.columns[key][0] for table in tables if key in table.columns)])
        return look_up(tables, self.trim_m, **keys)


def _beyond_m(trim_m: float, trims_m: list[float]) -> float:
    return trim_m - min(max(trim_m, trims_m[0]), trims_m[-1])


def _reaches(known: Array, figure: float) -> bool:
    return bool(known[0] <= figure <= known[-1])
