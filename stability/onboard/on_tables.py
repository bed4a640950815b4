"""A flooding ship worked from her booklet's tables, with the water as an added weight."""

from contextlib import suppress

import numpy as np
from msgspec.structs import replace

from ...config.systems.stability.answer import Curve
from ..bodies import earth_axes
from ..booklet.lookup import Beyond
from ..flotation import Rows
from ..geometry import Flags, Floats
from ..intact.levers import Levers
from ..intact.on_tables import OnTables
from ..intact.stance import SIDES
from ..model import Weight
from .flooded import CAPSIZED_DEG, CURVE_DEG, Attitude, Flooded, Pose, Reserve

_HEELS_DEG = np.arange(-60.0, 61.0)


class FloodedTables(Flooded):
    def pose(self, volumes_m3: Floats, near: Pose | None = None, heel_deg: float = 0.0) -> Pose:
        ships = self._ships(volumes_m3)
        attitude = self._attitude(ships, [_levers(ship) if ship else None for ship in ships])
        water = self.rooms.surfaces(volumes_m3, attitude.up, np.zeros((len(ships), 0)))
        return Pose(**vars(attitude), water=water, start=Rows())

    def reserve(self, volumes_m3: Floats, open_to_sea: Flags, threats: Flags, enough_gz_m: Floats) -> Reserve:
        ships = self._ships(volumes_m3)
        curves = [_levers(ship) if ship else None for ship in ships]
        attitude = self._attitude(ships, curves)
        gz_max_m, range_deg = np.zeros((2, len(ships)))
        for row, (ship, levers) in enumerate(zip(ships, curves, strict=True)):
            if ship and levers and attitude.afloat[row]:
                try:
                    gz_max_m[row], range_deg[row] = self._left(ship, levers, self.ways.points_m[threats[row]])
                except Beyond:
                    attitude.afloat[row], attitude.beyond[row] = False, True
        return Reserve(**vars(attitude), gz_max_m=gz_max_m, range_deg=range_deg)

    def curve(self, volumes_m3: Floats, open_to_sea: Flags, side: float) -> Curve:
        [ship] = self._ships(volumes_m3[None])
        if not ship:
            return []
        heels_deg = side * CURVE_DEG[ship.most_heel_deg >= CURVE_DEG] + 0.0
        levers_m = (ship.gz_m(heels_deg) * ship.displacement_t / self.intact_t).round(3)
        return list(zip(heels_deg.tolist(), levers_m.tolist(), strict=True))

    def _ships(self, volumes_m3: Floats) -> list[OnTables | None]:
        """None where the tables do not reach."""
        lightship, ships = self.model.lightship, list[OnTables | None]([None] * len(volumes_m3))
        for row, (mass_t, moment_tm, surface_tm) in enumerate(zip(*self.as_solid(volumes_m3), strict=True)):
            load_t = max(mass_t - lightship.mass_t, 1e-6)
            x_m, y_m, z_m = (moment_tm - lightship.mass_t * np.array(lightship.centre_m)) / load_t
            weights = {"all": Weight(mass_t=load_t, centre_m=(x_m, y_m, z_m))}
            with suppress(Beyond):
                condition = replace(self.dry, weights=weights, free_surface_tm={"all": surface_tm})
                ships[row] = OnTables(self.model, condition)
        return ships

    def _attitude(self, ships: list[OnTables | None], curves: list[Levers | None]) -> Attitude:
        count, depth_m = len(ships), self.model.ship.depth_m or np.inf
        afloat, capsizes, beyond = np.zeros((3, count), bool)
        up, (sea_m, heel_deg, gm_m) = np.tile([0.0, 0.0, 1.0], (count, 1)), np.zeros((3, count))
        for row, (ship, levers) in enumerate(zip(ships, curves, strict=True)):
            if not (ship and levers):
                beyond[row] = True
            elif (rest_deg := levers.rest_deg()) is None or abs(rest_deg) >= CAPSIZED_DEG:
                capsizes[row] = True
            else:
                afloat[row], heel_deg[row] = ship.draught_m < depth_m, rest_deg
                [up[row]], [sea_m[row]] = self._plane(ship, heel_deg[[row]])
                gm_m[row] = ship.row["kmt_m"] - ship.kg_m - ship.free_surface_m
        return Attitude(afloat, capsizes, beyond, up, sea_m, heel_deg, gm_m)

    def _plane(self, ship: OnTables, heels_deg: Floats) -> tuple[Floats, Floats]:
        """The tables know only the upright draughts, so she turns about those."""
        heels = np.radians(heels_deg)
        up = earth_axes(heels, np.arctan(ship.trim_m / self.model.ship.length_bp_m * np.cos(heels)))[:, 2]
        return up, up[:, 2] * ship.draughts_m(0)[0]

    def _left(self, ship: OnTables, levers: Levers, points_m: Floats) -> tuple[float, float]:
        """The greatest GZ and the range, on her worse side."""
        stance, found = ship.stance(), []
        for side in SIDES:
            towards = levers.towards(side)
            rest_deg = towards.rest_deg() or 0.0
            up, sea_m = self._plane(ship, side * towards.heel_deg)
            dips = (up @ points_m.T < sea_m[:, None]).any(axis=1) & (towards.heel_deg >= rest_deg)
            dry_deg = towards.heel_deg[dips.argmax()] - 1 if dips.any() else np.inf
            end_deg = max(min(towards.vanishing_deg(rest_deg), stance.flooding_deg(side), dry_deg), rest_deg)
            gz_max_m = towards.greatest_m(rest_deg, end_deg) * ship.displacement_t / self.intact_t
            if rest_deg > -0.1:
                found.append((gz_max_m, end_deg - rest_deg))
        return min(gz_m for gz_m, _ in found), min(range_deg for _, range_deg in found)


def _levers(ship: OnTables) -> Levers | None:
    heels_deg = _HEELS_DEG[np.abs(_HEELS_DEG) <= ship.most_heel_deg]
    try:
        return Levers(heels_deg, ship.gz_m(heels_deg))
    except Beyond:
        return None
