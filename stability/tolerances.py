"""How far a result may lie from the approved one: IACS UR L5, 5.2. The greater of share and amount holds."""

from typing import NamedTuple


class Tolerance(NamedTuple):
    share: float = 0.0
    amount: float = 0.0
    share_of_breadth: float = 0.0

    def around(self, approved: float, breadth_m: float) -> float:
        return max(self.share * abs(approved), self.amount, self.share_of_breadth * breadth_m)


LEVER = Tolerance(0.05, 0.05)
COMPARED = {
    **dict.fromkeys(("displacement_t", "deadweight_t"), Tolerance(0.02)),
    "lcg_m": Tolerance(0.01, 0.5),
    "tcg_m": Tolerance(amount=0.05, share_of_breadth=0.005),
    **dict.fromkeys(
        ("kg_m", "gm_m", "draught_aft_m", "draught_mid_m", "draught_fore_m"), Tolerance(0.01, 0.05)
    ),
    "heel_deg": Tolerance(amount=1),
    **dict.fromkeys(("downflooding_deg", "range_deg"), Tolerance(amount=2)),
    "gz_max_m": LEVER,
    **dict.fromkeys(("area_0_30", "area_0_40", "area_30_40"), Tolerance(0.05, 0.0012)),
}
