"""Sounding tables, as yards' spreadsheets save them."""

import pytest

from keelwatch.config.errors import BadInput
from keelwatch.config.soundings import read_soundings
from keelwatch.config.tables import Unsure
from keelwatch.tests.config.workbooks import as_workbook

TABLE = ((0, 0.5, 1.25), (0, 12.5, 1040))


def read(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "tank.csv"
    path.write_bytes(text.encode(encoding))
    return read_soundings(path)[:2]


@pytest.mark.parametrize(
    "text",
    [
        "level_m,volume_m3\n0,0\n0.5,12.5\n1.25,1040",
        "level,volume\n0,0\n0.5,12.5\n1.25,1040",
        "Sounding (cm);Volume (m³)\r\n0;0\r\n50;12,5\r\n125;1040\r\n",
        "LEVEL [MM]\tVOLUME [LITRES]\n1250\t1040000\n500\t12500\n0\t0\n",
        'Level (m),Volume (m3)\n"0,00","0,0"\n"0,50","12,5"\n"1,25","1.040,0"\n',
        'Level (m),Volume (cu.m)\n0,0\n0.5,12.5\n1.25,"1,040"\n',
        "Level (m);Volume (m3)\n0,000;0\n0,500;12,500\n1,250;1 040\n",
        "sep=;\nSounding table;Capacity\n;;\n;Level m;Volume m3\n\n;0;0\n;;\n;0,5;12,5\n;1,25;1040\n",
        "Depth: 1.25 m,Capacity: 1040 m3\nLevel (m),Volume (m3)\n0,0\n0.5,12.5\n1.25,1040\n",
        "Level,Volume\n(cm),(m3)\n0,0\n50,12.5\nLevel,Volume\n(cm),(m3)\n125,1040\n\nChecked by,the yard\n",
        '"Volume\n(m3)",Ullage (m),"Sounding\n(m)",%\n0,1.25,0,0\n12.5,0.75,0.5,1\n1040,0,1.25,100\n',
        "Poziom [cm];LCG [m];Objętość [m3]\n0;9;0\n50;9;12,5\n125;9;1040\n",
        "Level (m) , Volume at level (m3) ,\n 0 , 0 ,\n .5 , 1.25E+01 ,\n1.25,1040,full\n",
    ],
)
def test_each_form_gives_the_same_table(tmp_path, text):
    assert read(tmp_path, text) == TABLE


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Level (cm);Volume (m³)", "utf-16"),
        ("Füllstand (cm);Inhalt (m³)", "cp1252"),
        ("Level (cm);Volume (m³)", "cp850"),
        ("ビルジタンク\n測深（ｃｍ）;容積（m3）", "cp932"),
        ("Уровень, см;Объём, м3", "cp1251"),
    ],
)
def test_other_encodings(tmp_path, header, encoding):
    assert read(tmp_path, f"{header}\r\n0;0\r\n50;12,5\r\n125;1040\r\n", encoding) == TABLE


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Level,Volume (m3)\n0,0\n1,5", "line 1: the unit of 'Level' is ambiguous"),
        ("Level (fathoms),Volume (m3)\n0,0\n1,5", "m, cm or mm"),
        ("Level (m),Volume (gallons)\n0,0\n1,5", "m3 or litres"),
        ("Level (m),Volume port (m3),Volume stbd (m3)\n0,0,0\n1,5,6", "Keep one column"),
        ("Level (cm);Volume (l)\n0;0\n100;1.250", "line 3: '1.250' is ambiguous"),
        ('Level (cm),Volume (m3)\n0,0\n100,"1,250"', "line 3: '1,250' is ambiguous"),
        ("Level (m),Volume (m3)\n0,0\n0,5,12,5", "line 3: has more cells than the header"),
        ("Ullage (m),Volume (m3)\n0,5\n1,0", "ullages"),
        ("Level (m),Volume (m3)\n0,5\n1,0", "lines 2 and 3: the volume falls"),
        ("Level (m),Volume (m3)\n0,0\n1,5\n1,6", "lines 3 and 4: the level repeats"),
        ("Level (m),Volume (m3)\n0,0\n2,5\n1,6\n3,7", "lines 3 and 4: the level turns back"),
        ("Level (m),Volume (m3)\n0,0\n1,nan\n2,5", "line 3: 'nan' is not a number"),
        ("Level (m),Volume (m3)\n0,0\n1,5\n2,", "line 4: has an empty cell"),
        ("Level (m),Volume (m3)\n0,0\n1,5\n,9", "line 4: has an empty cell"),
        ("Level (m),Volume (m3)\n0,0\n1,5\nl.5,9", "line 4: 'l.5' is not a number"),
        ("Level (m),Volume (m3)\n#REF!,0\n1,5\n2,9", "line 2: '#REF!' is not a number"),
        ("Level (m),Volume (m3)\n-1,0\n1,5", "line 2: has a negative figure"),
        ("Level (m),Volume (m3)\n0,0\n200,5", "no tank is 200 m deep"),
        ('Level (m),Volume (m3)\n0,0\n1,"5\n2,6', "line 3: a quote is never closed"),
        ("Level (m),Volume (m3)\n1,5", "too few"),
        ("level,volume\n0,0\n125,5", "no tank is 125 m deep"),
        ("0,0\n1,5", "has no header"),
        ("", "has no header"),
        ("PK\x03\x04", "damaged or cut short"),
    ],
)
def test_an_ambiguous_or_wrong_table_names_the_cause(tmp_path, text, words):
    with pytest.raises(BadInput) as caught:
        read(tmp_path, text)
    assert words in str(caught.value)
    assert str(caught.value).startswith(f"{tmp_path}/tank.csv: ")


FORTY = ((0, 1, 2), (0, 17.7, 40))
TRIMS = """BILGE HOLDING TK,,,
Sounding (cm),Volume (m3),,
,Trim -2 m,Even keel,Trim +2 m
0,2.90,0.30,0.00
100,21.10,17.70,14.20
200,42.60,40.00,37.10
"""
AS_PRINTED = {
    "thousands of litres": "Sounding (cm),Volume (x1000 litres)\n0,0\n100,17.7\n200,40",
    "a power of ten": "Sounding,Volume\ncm,10³ l\n0,0\n100,17.7\n200,40",
    "a factor in the unit row": "Sounding,Volume\ncm,1000 l\n0,0\n100,17.7\n200,40",
    "abbreviations": "GAUGE,ULL,VNET,FILL,CGX,CGY,CGZ\ncm,cm,m3,%,m,m,m\n0,200,0,0,20.1,0,0\n"
    "100,100,17.7,44,20.1,0,0.5\n200,0,40,100,20.1,0,1.0",
    "units in the cells": "Sounding,Volume\n0 cm,0 m3\n100 cm,17.7 m3\n2 metres,40000 litres",
    "units in a title": '"Soundings in cm, volumes in m3"\nSounding,Volume\n0,0\n100,17.7\n200,40',
    "side by side": "Sounding,Volume,,Sounding,Volume\ncm,m3,,cm,m3\n0,0,,200,40\n100,17.7,,,",
    "side by side, across": "No.,Sounding (m),Vol. (m3),No.,Sounding (m),Vol. (m3)\n1,0,0,2,1,17.7\n3,2,40",
    "two units of each": "Sounding,,Volume,\nm,cm,m3,litres\n0,0,0,0\n1,100,17.7,17700\n2,200,40,40000",
    "a merged heading": "Sounding,Capacity,,Centre of gravity,\n,m3,%,LCG,VCG\ncm,,,m,m\n0,0,0,9,0\n"
    "100,17.7,44,9,0.5\n200,40,100,9,1",
    "ullages": "Reference height:,2.30,m\nUllage (cm),Volume (m3),CGZ (m)\n30,40,1\n130,17.7,0.5\n230,0,0",
    "ullages over units": "Pipe length 2 m\nUllage,Volume\ncm,m3\n0,40\n100,17.7\n200,0",
    "a title like a header": "Depth: 2 m,Capacity: 40 m3\nPoziom [m],Objętość [m3]\n0,0\n1,17.7\n2,40",
    "a figure that is no factor": "10 cm steps level,Volume (m3)\n0,0\n100,17.7\n200,40",
    "pages": "Tank 7\nLevel (m),Volume (m3)\n-----,-----\n0,0\nPage 2\nTank 7\n"
    "Level (m),Volume (m3)\n1,17.7\n2,40",
    "trims in words": "SOUNDING,VOLUME (M3),,\n(M),1.0 M BY HEAD,EVEN KEEL,1.0 M BY STERN\n0,1,0,0\n"
    "1,19,17.7,16\n2,41,40,39",
    "trims in figures": "Volumes in m3\n,Trim (m),,\nSounding (cm),-1,0,1\n"
    "0,1,0,0\n100,19,17.7,16\n200,41,40,39",
    "trims in three rows": "Sounding,Volume (m3),,\n,By head,,By stern\ncm,1,0,1\n"
    "0,1,0,0\n100,19,17.7,16\n200,41,40,39",
    "no even keel": "Level (m),Volume trim -1 (m3),Volume trim 3 (m3)\n0,0,0\n1,18.7,14.7\n2,41,37",
}


@pytest.mark.parametrize("name", AS_PRINTED)
def test_as_yards_print_them(tmp_path, name):
    assert read(tmp_path, AS_PRINTED[name]) == FORTY


def test_a_workbook_gives_what_its_csv_does(tmp_path):
    path = as_workbook(
        tmp_path / "tanks.xlsx", **{f"t{n}": text for n, text in enumerate(AS_PRINTED.values())}
    )
    for number in range(len(AS_PRINTED)):
        assert read_soundings(path.with_name(f"tanks.xlsx#t{number}"))[:2] == FORTY


def test_litres_have_no_thousandths(tmp_path):
    assert read(tmp_path, "Sounding (cm);Volume (litres)\n0;0\n100;17,700\n200;40,000") == FORTY
    assert read(tmp_path, "Sounding (mm),Volume (m3)\n0,0\n1.000,0\n2.000,40")[0] == FORTY[0]


def test_metres_and_centimetres_are_added(tmp_path):
    assert read(tmp_path, "Sounding,,Volume\nm,cm,m3\n0,0,0\n1,20,17.7\n2,45,52")[0] == (0, 1.2, 2.45)


def test_katakana_in_shift_jis(tmp_path):
    text = "サウンディング(cm),アレージ(cm),容量(m3)\r\n0,200,0\r\n200,0,40\r\n"
    assert read(tmp_path, text, "cp932") == ((0, 2), (0, 40))


def test_every_trim_is_kept_and_even_keel_is_used(tmp_path):
    assert read(tmp_path, TRIMS) == ((0, 1, 2), (0.3, 17.7, 40))
    soundings = read_soundings(tmp_path / "tank.csv")
    assert soundings.trims_m == (-2, 0, 2)
    assert soundings.trimmed_volumes_m3 == ((2.9, 21.1, 42.6), (0.3, 17.7, 40), (0, 14.2, 37.1))


def test_a_remark_within_the_header_does_not_hide_the_trims(tmp_path):
    assert read(tmp_path, TRIMS.replace(",Trim -2", "Sea water\n,Trim -2"))[1] == (0.3, 17.7, 40)


def test_a_column_for_each_last_digit(tmp_path):
    text = "Capacity in litres\nSounding (cm),0,2,4,6,8\n0,0,200,400,600,800\n10,1000,1200"
    assert read(tmp_path, text) == ((0, 0.02, 0.04, 0.06, 0.08, 0.1, 0.12), (0, 0.2, 0.4, 0.6, 0.8, 1, 1.2))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "Sounding (cm),Volume (m3),Remarks\n0,0\n50,7,5\n200,40,9",
            "line 3: has a bare figure for a remark",
        ),
        ("Sounding (cm);Volume (l)\n0;0\n200;40,000", "line 3: '40,000' is ambiguous"),
        ("Sounding (cm),Volume (m3/10)\n0,0\n200,400", "the unit of 'Volume (m3/10)' is ambiguous"),
        ("Sounding (cm),Volume (m3),\n,Trim 1,Trim 2\n0,0,0\n200,40,39", "no column for an even keel"),
        ("Sounding (cm),Volume (m3),\n,Heel 0,Heel 2\n0,0,0\n200,40,39", "for each heel"),
        ("Sounding (cm),Volume (m3),\n,net,gross\n0,0,0\n200,39,40", "Keep one column"),
        ("Ullage (m),Volume (m3),KG (m)\n2,0,0\n0,40,1", "'KG (m)' may not be the level"),
        (TRIMS.replace("37.10", "3.71"), "lines 5 and 6: the volume falls"),
    ],
)
def test_a_table_that_only_looks_sound_is_not_trusted(tmp_path, text, words):
    with pytest.raises(Unsure) as caught:
        read(tmp_path, text)
    assert words in str(caught.value)


def with_tank(ship, text, keys=""):
    (ship.folder / "tank.csv").write_text(text)
    ship.signal("input_register = 0, scale = 0.001")
    return ship.add("tanks.bilge", f'kind = "bilge"\nlevel = "extra"\ntable = "tank.csv"\n{keys}')


def test_ullages_count_down_from_the_reference_height(ship):
    tank = (
        with_tank(ship, "Ullage (m),Volume (m3)\n0.5,40\n2.5,0", "reference_height_m = 2.5")
        .load()
        .tables["tanks"]["bilge"]
    )
    assert (tank.levels_m, tank.volumes_m3) == ((0, 2), (0, 40))


@pytest.mark.parametrize(
    ("text", "kind", "blinds"),
    [
        ("Sounding (cm),Volume (l)\n0,0\n200,40", "tiny", True),
        ("Sounding (mm),Volume (m3)\n0,0\n2,40", "tiny", True),
        ("Sounding (m),Volume (m3)\n0,0\n2,40000", "huge", False),
        ("Sounding (m),Volume (m3)\n0,0\n2,0.8", "whole-tank", False),
        ("Sounding (m),Volume (m3)\n0,0\n1,20\n2 (top),40 (full)", "left-out", False),
        ("Sounding (cm),Volume (m3),Remarks\n0,0\n50,7,5\n200,40,9", "unread", True),
    ],
)
def test_a_doubtful_table_still_lets_the_ship_start(ship, text, kind, blinds):
    doubts = with_tank(ship, text).load().doubts
    assert [(each.kind, each.blinds) for each in doubts if each.at == "tanks.bilge"] == [(kind, blinds)]
