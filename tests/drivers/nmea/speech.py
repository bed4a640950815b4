"""What a receiver might say. The checksum is worked out here, apart from the codec's."""

from functools import reduce


def framed(body):
    return b"$%s*%02X\r\n" % (body.encode(), reduce(int.__xor__, body.encode()))


def clock(second):
    """Counted from noon, unless it is already a time field."""
    if isinstance(second, str):
        return second
    minutes, seconds = divmod(43200 + second, 60)
    return f"{minutes // 60 % 24:02.0f}{minutes % 60:02.0f}{seconds:05.2f}"


def rmc(second=0, lat="4530.000", status="A", speed="12.0", date="150326", mode=",A", talker="GP"):
    return framed(f"{talker}RMC,{clock(second)},{status},{lat},N,04015.000,W,{speed},90.0,{date},,{mode}")


def gga(second=0, lat="4530.000", quality="1"):
    return framed(f"GPGGA,{clock(second)},{lat},N,04015.000,W,{quality},09,0.9,12.0,M,40.1,M,,")


def gll(second=0, lat="4530.000", status="A", mode=",A"):
    return framed(f"GPGLL,{lat},N,04015.000,W,{clock(second)},{status}{mode}")


def gns(second=0, modes="AAN"):
    return framed(f"GNGNS,{clock(second)},4530.000,N,04015.000,W,{modes},14,0.8,12.0,40.1,,")


def vtg(knots="12.0", km_per_h="", mode=",A"):
    return framed(f"GPVTG,90.0,T,,M,{knots},N,{km_per_h},K{mode}")


def zda(second=0, date="15,03,2026"):
    return framed(f"GPZDA,{clock(second)},{date},00,00")
