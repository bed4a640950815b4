"""Sounding tables, as yards' spreadsheets save them."""

import pytest

from keelwatch.config.errors import BadInput
from keelwatch.config.soundings import read_soundings

TABLE = ((0, 0.5, 1.25), (0, 12.5, 1040))


def read(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "tank.csv"
    path.write_bytes(text.encode(encoding))
    return read_soundings(path)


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
        ("Level (ft),Volume (m3)\n0,0\n1,5", "m, cm or mm"),
        ("Level (m),Volume (bbl)\n0,0\n1,5", "m3 or litres"),
        ("Level (m),Volume trim 0 (m3),Volume trim 1 (m3)\n0,0,0\n1,5,6", "Keep one column"),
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
        ("PK\x03\x04", "Save its sheet as CSV"),
    ],
)
def test_an_ambiguous_or_wrong_table_names_the_cause(tmp_path, text, words):
    with pytest.raises(BadInput) as caught:
        read(tmp_path, text)
    assert words in str(caught.value)
    assert str(caught.value).startswith(f"{tmp_path}/tank.csv: ")
