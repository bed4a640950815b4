"""A booklet's notes for the master, on the subjects of ClassNK's Annex U1.2.1, 1.3.2."""

from collections.abc import Iterator

from ...stability.model import Model


def cautions_for(model: Model) -> Iterator[tuple[str, str]]:
    ship = model.ship
    yield (
        "Before sailing",
        "Work out the condition at departure, at arrival and at the worst point between. Her fluid KG must "
        "be under the limiting curve, and her load line clear. Meeting the criteria does not make her safe "
        "in every sea.",
    )
    yield (
        "The criteria",
        "IS Code A 2.2, with the areas under GZ ended at the angle of downflooding; A 2.3, for severe wind "
        "and "
        f"rolling{'; and A 3.1, for crowding and turning' * ship.carries_passengers}.",
    )
    yield (
        "Slack tanks",
        "Keep as few slack as possible. Ballasting at sea makes new free surfaces, so work out each stage "
        "first.",
    )
    yield (
        "Closures",
        "The levers count the whole hull as buoyant. That holds only while its weathertight doors and "
        "hatches are shut. Keep watertight doors shut at sea.",
    )
    yield (
        "A list",
        "Find its cause before correcting it. If GM is negative it is a loll: lower G, filling the low side "
        "first, and move no weight to the high side.",
    )
    if model.strength:
        yield (
            "Strength",
            "Keep shear and bending within their limits at each step of loading, not only at its end.",
        )
    else:
        yield "Strength", "This model has no limits for shear and bending. Keep to her loading manual."
    if ship.kind == "tanker":
        yield (
            "Transfers",
            "She must meet the criteria throughout any transfer at sea, and keep 0.15 m of GM in port.",
        )
    elif not ship.carries_passengers:
        yield (
            "Deck cargo",
            "It raises G and adds windage that the tables lack. Timber also soaks up water. Keep GM positive "
            "while loading it, and at sea preferably under 3 % of her breadth.",
        )
    if ducts := [name for name, each in model.openings.items() if each.kind == "duct"]:
        yield "Cross-flooding", f"Her damage stability takes these ducts to be clear: {', '.join(ducts)}."
