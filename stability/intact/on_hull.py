"""A condition afloat on the hull itself."""

from functools import cached_property

import numpy as np

from .. import tanks
from ..afloat import Afloat
from ..booklet.lookup import wind_of
from ..deck import deck_edge_m
from ..flotation import Floating, Load
from ..free_surface import as_weights, box_moments_tm, held_still
from ..hydrostatics import hydrostatics
from ..model import Array, Condition, Model
from .levers import Levers, sample_heels_deg
from .stance import SIDES, Stance

_TOLERANCE_M = 0.05  # of the last Newton step, which leaves an error of under 0.5 mm
_PLUNGING_M = 1.0
"""The upsetting lever that stands for a heel at which she would go down by the head or the stern."""


class OnHull:
    most_heel_deg = 180.0

    def __init__(self, model: Model, condition: Condition, load: Load | None = None) -> None:
        """A load stands for the whole of her weight, in place of the lightship and the condition's."""
        self.model, self._given = model, condition
        is_shifting = condition.free_surface in (None, "shift")
        self.condition = (
            as_weights(model, condition) if is_shifting else held_still(model, condition, condition.fills)
        )
        self.afloat = Afloat(model, self.condition if load is None else load)

    def gz_m(self, heels_deg: Array) -> Array:
        return self._levers_m(self.afloat.at(heels_deg, _TOLERANCE_M))

    def _levers_m(self, floating: Floating) -> Array:
        heels_deg, levers_m = floating.heel_deg, floating.gz_m
        if self._given.free_surface == "coefficient":
            for name, fill in self._given.fills.items():
                if (moment_tm := self.condition.free_surface_tm.get(name)) and self.model.compartments[
                    name
                ].parts:
                    by_inertia_tm = moment_tm * np.sin(np.radians(heels_deg))
                    by_box_tm = box_moments_tm(self.model, name, fill.density, heels_deg)
                    levers_m = levers_m + (by_inertia_tm - by_box_tm) / self.afloat.displacement_t
        return levers_m

    def draughts_m(self, heel_deg: float) -> tuple[float, float]:
        """Aft and fore."""
        floating = self.afloat.at([heel_deg]) if heel_deg else self._upright
        return float(floating.draught_m(0)[0]), float(floating.draught_m(self.model.ship.length_bp_m)[0])

    def moments_tm(self) -> dict[str, float]:
        """Each free surface's, upright."""
        return self.condition.free_surface_tm | {
            name: fill.density * tanks.sounding(self.model, name, fill.volume_m3).inertia_m4
            for name, fill in self.condition.fills.items()
            if fill.volume_m3 > 0 and not fill.solid
        }

    @cached_property
    def _upright(self) -> Floating:
        return self.afloat.at([0])

    def stance(self, edge_m: Array | None = None) -> Stance:
        model, afloat = self.model, self.afloat
        aft_m, fore_m = self.draughts_m(0)
        draught_m, trim_m = (aft_m + fore_m) / 2, aft_m - fore_m
        heels = sample_heels_deg(self.most_heel_deg)
        floating = afloat.at(heels, _TOLERANCE_M)
        levers_m = self._levers_m(floating)
        sweeps = {side: floating[np.flatnonzero(side * heels >= 0)[::side]] for side in SIDES}
        openings = [each for each in model.openings.values() if each.kind == "unprotected"]
        dips = {
            side: afloat.immersion([each.at_m for each in openings], side, sweeps[side]) for side in SIDES
        }
        edge_m = amidships_edge_m(model) if edge_m is None else edge_m
        lcg_m, tcg_m, kg_m = afloat.centre_m.tolist()
        return Stance(
            displacement_t=afloat.displacement_t,
            sea_density=self.condition.sea_density,
            lcg_m=lcg_m,
            tcg_m=tcg_m,
            kg_m=kg_m,
            free_surface_m=sum(self.moments_tm().values()) / afloat.displacement_t,
            gm_m=float(self._upright.slope_m[0]),
            draught_m=draught_m,
            trim_m=trim_m,
            waterline_length_m=hydrostatics(model, draught_m, trim_m)[0].waterline_length_m,
            levers=Levers(heels, np.where(np.isnan(levers_m), -_PLUNGING_M * np.sign(heels), levers_m)),
            downflooding={side: (dip[0], openings[dip[1]].name) for side, dip in dips.items() if dip},
            deck_edge_deg={
                side: dip[0] for side in SIDES if (dip := afloat.immersion(edge_m, side, sweeps[side]))
            },
            wind=wind_of(model, draught_m, trim_m, afloat.displacement_t / self.condition.sea_density),
            notes=()
            if openings
            else ("The model has no unprotected openings, so no heel is taken to flood her.",),
        )


def amidships_edge_m(model: Model) -> Array:
    """The deck edge on each side, at the section nearest midships."""
    edge_m = deck_edge_m(model)
    off_m = np.abs(edge_m[:, 0] - model.ship.length_bp_m / 2)
    return edge_m.compress(off_m <= off_m.min() + 1e-6, axis=0)
