"""Opens the store for a receiver, which alone makes one or brings an older one up to date."""

import logging
from collections import Counter

from ..logbook.query import Query
from .events import told_by_records, told_by_status
from .fleet import StoreUrl
from .store.database import Database
from .store.findings import MAX_OPEN, add_finding
from .store.records import Appender, logbooks_of, read
from .store.schema import FORMAT, add_what_format_1_lacks, format_of, open_store
from .store.ships import ship_state

log = logging.getLogger(__name__)


def open_to_receive(url: StoreUrl) -> Database:
    database = open_store(url, may_create=True)
    try:
        if database.format < FORMAT:
            with database.transaction(alone=True):
                if format_of(database) < FORMAT:  # or else another receiver was quicker
                    log.info("the store is being brought up to format %d", FORMAT)
                    add_what_format_1_lacks(database)
                    for (imo,) in database.run("SELECT imo FROM ships"):
                        _find_what_nobody_reviewed(database, imo)
            database.format = FORMAT
    except BaseException:
        database.close()
        raise
    return database


def _find_what_nobody_reviewed(database: Database, imo: int) -> None:
    """Format 1 had findings only for records that failed their check."""
    ship, counts = ship_state(database, imo), Counter[str]()
    assert ship
    for finding, _ in told_by_status(ship):
        add_finding(database, finding)
    for logbook in reversed(logbooks_of(database, imo).values()):
        query = Query(kinds=("alert", "discharge", "system"), newest_first=True)
        for finding, _ in told_by_records(Appender(database), ship, logbook, read(database, logbook, query)):
            counts[finding.problem] += 1
            if counts[finding.problem] <= MAX_OPEN // 2:  # which leaves room for new ones
                add_finding(database, finding)
