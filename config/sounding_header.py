"""The columns of a sounding table, by the names that yards give them."""

from .tables import Column, units

_NEITHER = r"%|\b[ltv]cg\b|\bcg[xyz]\b|correction"
_ULLAGE = r"ullage|\bull?g?\b|outage|leerraum|creux|vacío|пустот|アレ[ー-]ジ|空档|空距|얼리지"

TRIM = Column(
    "trim", r"trim|keel|by (the )?(head|stern|bow)|assiette|asiento|トリム|纵倾|트림|дифферент", units.LENGTH
)
LEVEL = Column(
    "level",
    (
        r"level|sounding|innage|depth|height|\bdip\b|peil|füllstand|höhe|niveau|nivel|sonda|livello"
        "|уровень|στάθμη|液位|測深|测深|水位|深さ|측심|サウンディング|レベル",
        r"\b(gauge|sound|sndg?|sdg)\b",
    ),
    units.LENGTH,
    needs_unit=True,
    unless=rf"{_NEITHER}|{_ULLAGE}|^trim\b(?!.*(level|sounding))",
    known_by_unit=True,
)
ULLAGE = Column("ullage", _ULLAGE, units.LENGTH, needs_unit=True, unless=_NEITHER)
VOLUME = Column(
    "volume",
    (
        r"volum|\bvol\b|capacity|content|inhalt|inhoud|объ[её]м|όγκος|容積|容量|体積|体积|용적",
        r"\bvnet\b|\bnetvol\b|\bcap\b|容积|舱容",
    ),
    units.VOLUME,
    needs_unit=True,
    unless=_NEITHER,
    known_by_unit=True,
    across=TRIM,
)
REFERENCE_HEIGHT = Column(
    "reference height",
    r"ref(erence|\.)? (gauge )?height|(sounding )?pipe (length|height)|length of (the )?sounding pipe",
    units.LENGTH,
    needs_unit=True,
)
