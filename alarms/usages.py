"""Every operator command that there is, whichever ship may have it."""

from .engine.commands import OWN_ORDERS
from .systems import SYSTEMS
from .systems.voyage import VOYAGE_ORDER


def usages() -> list[str]:
    common = [*(order.usage("") for order in OWN_ORDERS), VOYAGE_ORDER.usage("")]
    of_systems = (order.usage(system.noun) for system in SYSTEMS.values() for order in system.orders)
    return list(dict.fromkeys([*common, *of_systems]))


def verbs() -> list[str]:
    return list(dict.fromkeys(usage.split()[0] for usage in usages()))
