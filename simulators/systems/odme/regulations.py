"""The limits, written down a second time, so that a slip in `config` is not repeated."""

MOST_L_PER_NM = 30.0  # MARPOL I/34.1.4
OFFSHORE_NM = 50.0  # MARPOL I/34.1.2
SAMPLING_S = 40.0  # MEPC.108(49)
STOP_S = 20.0  # MEPC.108(49)


def rate_l_per_nm(oil_ppm: float, flow_m3_per_h: float, speed_kn: float) -> float:
    return oil_ppm * flow_m3_per_h / (1000 * speed_kn)


def oil_l_per_s(oil_ppm: float, flow_m3_per_h: float) -> float:
    return oil_ppm * flow_m3_per_h / 1000 / 3600
