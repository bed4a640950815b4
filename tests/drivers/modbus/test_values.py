import struct
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from keelwatch.alarms.readings import Bad
from keelwatch.drivers.modbus import values
from keelwatch.drivers.modbus.blocks import blocks_of
from keelwatch.tests.drivers.modbus.bench import register

LOOP = {"raw": (4000, 20000), "range": (0, 30)}
WAGO = {"raw": (0, 0x7FF8), "range": (0, 30), "status_bits": 7, "fault_bits": 3}
FLOAT = {"type": "float32"}


def decoded(words, **settings):
    return values.decoder_of(register("s", 1, 7, **settings), 5)([0xDEAD, 0xBEEF, *words])


def float_words(number):
    return struct.unpack(">HH", struct.pack(">f", number))


@pytest.mark.parametrize(
    "words, settings, wanted",
    [
        ([12000], LOOP, 15.0),
        ([500], {"scale": 0.001}, 0.5),
        ([3], {"scale": 0.1}, 0.3),
        ([1800], {"scale": 0.001}, 1.8),
        ([7], {"scale": 0.1, "offset": -0.4}, 0.3),
        ([0xFFFE], {"type": "int16", "scale": 0.1}, -0.2),
        ([3980], LOOP | {"valid": (3601, 20999)}, 0.0),
        ([3601], LOOP, 0.0),
        ([3600], LOOP, values.BROKEN_LOOP),
        ([20800], LOOP | {"valid": (3601, 20999)}, 31.5),
        ([21000], LOOP | {"valid": (3601, 20999)}, values.ABOVE_VALID),
        ([3990], {"raw": (4000, 20000), "range": (18, 0)}, 18.0),
        ([4], {"valid": (5, 9)}, values.BELOW_VALID),
        ([0x8000], {"type": "int16", "no_value": (0x8000,)}, values.NO_VALUE),
        ([0x8000], {"type": "int16", "no_value": (-32768,)}, values.NO_VALUE),
        ([0xFFFF, 0xFFFF], {"type": "int32", "no_value": (0xFFFFFFFF,)}, values.NO_VALUE),
        ([0x3FFC], WAGO, pytest.approx(14.996, abs=1e-3)),
        ([0x7FF8], WAGO, 30.0),
        ([0x0003], WAGO, Bad("the module reports status 3")),
        (float_words(1.8), FLOAT, 1.8),
        (float_words(1800), FLOAT | {"scale": 0.001}, 1.8),
        (float_words(12), FLOAT | {"raw": (4, 20), "range": (0, 30)}, 15.0),
        ([0x416F, 0xFFFF], FLOAT, 14.999999),
        ([0x4170, 0x0001], FLOAT, 15.000001),
        ([0x0000, 0x4170], FLOAT, values.SUBNORMAL),
        (float_words(float("nan")), FLOAT, values.NOT_A_NUMBER),
        (float_words(float("-inf")), FLOAT, values.NOT_A_NUMBER),
        (float_words(-9999.9), FLOAT | {"no_value": (-9999.9,)}, values.NO_VALUE),
        ([0x0102, 0x0304], {"type": "uint32", "order": "ABCD"}, 0x01020304),
        ([0x0304, 0x0102], {"type": "uint32", "order": "CDAB"}, 0x01020304),
        ([0x0201, 0x0403], {"type": "uint32", "order": "BADC"}, 0x01020304),
        ([0x0403, 0x0201], {"type": "uint32", "order": "DCBA"}, 0x01020304),
        ([0b100], {"bit": 2}, True),
        ([0b100], {"bit": 2, "invert": True}, False),
        ([0b011], {"bit": 2}, False),
    ],
)
def test_decodes(words, settings, wanted):
    assert decoded(words, **settings) == wanted


def test_every_step_of_a_loop_is_the_nearest_float_to_its_true_value():
    decode = values.decoder_of(register("s", 1, 0, raw=(4000, 20000), range=(0.1, 18.3)), 0)
    for raw in range(4000, 20001):
        assert decode([raw]) == float(Fraction(1, 10) + Fraction(182, 10) * (raw - 4000) / 16000)


@given(
    st.lists(st.integers(0, 0xFFFF), min_size=2, max_size=2),
    st.sampled_from(["uint16", "int16", "uint32", "int32", "float32"]),
    st.sampled_from(["ABCD", "CDAB", "BADC", "DCBA"]),
)
def test_any_words_give_a_fault_or_a_value_that_encodes_back(words, kind, order):
    signal = register("s", 1, 0, type=kind, order=order)
    decode = values.decoder_of(signal, 0)
    if not isinstance(value := decode(words), Bad):
        assert decode(values.words_of(signal, value)) == value


@pytest.mark.parametrize("words", [(0x7F7F, 0xFFFF), (0xFF7F, 0xFFFF)])
def test_the_largest_floats_do_not_overflow(words):
    assert abs(decoded(words, **FLOAT)) == 3.4028235e38


@pytest.mark.parametrize(
    "settings, value, wanted",
    [
        (LOOP | {"valid": (3601, 20999)}, 500, [20999]),
        (LOOP, -5, [3601]),
        ({"scale": 0.001, "no_value": (0xFFFF,)}, 70, [0xFFFE]),
        (WAGO, 10, [0x2AA8]),
    ],
)
def test_encoding_saturates_short_of_a_fault(settings, value, wanted):
    assert values.words_of(register("s", 1, 0, **settings), value) == wanted


def test_a_value_is_passed_on_only_between_two_good_statuses():
    value, status = blocks_of([register("s", 1, 0, status_register=60, status_meanings={1: "burn-out"})])

    def poll(number, code):
        assert value.decode([number]) == {}
        return status.decode([code])["s"]

    assert poll(5, 0) == 5
    assert poll(0, 1) == Bad("burn-out")
    assert poll(0, 0) == Bad("burn-out")  # mended between the two reads
    assert poll(6, 0) == 6
    assert status.decode([0]) == {}  # the value's read was lost, so there is nothing fresh
