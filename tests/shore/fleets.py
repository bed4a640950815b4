"""Ships on paper, fleet files for them, and a receiver as a process or without its broker."""

import json
import threading
from collections import deque
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import tomli_w

from keelwatch.alarms.records import format_time
from keelwatch.logbook.chain import link_of, seal
from keelwatch.logbook.keys import ShipKey
from keelwatch.logbook.query import Query
from keelwatch.logbook.writer import new_log_id
from keelwatch.shore.fleet import load_fleet
from keelwatch.shore.inbox import Mail, Message
from keelwatch.shore.intake import Intake
from keelwatch.shore.listing import logbooks_with_records
from keelwatch.shore.payloads import status_in
from keelwatch.shore.store.schema import open_store
from keelwatch.shore.store.ships import enrol
from keelwatch.shore.upgrade import open_to_receive
from keelwatch.simulators.child import Child
from keelwatch.tests.logbook.books import START_S
from keelwatch.tests.support import wait_for

IMO = 1234567
FLOOD = {"state": "active", "priority": "emergency", "text": "Water in No. 1 hold"}


def imo_number(index):
    digits = 900000 + index
    return digits * 10 + sum(int(digit) * (7 - place) for place, digit in enumerate(str(digits))) % 10


class PaperShip:
    """Signs records as a logbook does, and keeps them in a list."""

    def __init__(self, folder, imo=IMO, name="Petrel"):
        folder = folder / str(imo)
        folder.mkdir(parents=True, exist_ok=True)
        self.imo, self.name, self.key_file = imo, name, folder / "ship.pub"
        self.key = ShipKey(folder)
        self.key.publish()
        self.position = {"lat": 45.5, "lon": -40.25}
        self.begin_anew()

    def begin_anew(self):
        self.log_id, self.records = new_log_id(), []

    def restore(self, last_seq):
        """From a backup that ends there."""
        former, self.log_id, self.records = self.log_id, new_log_id(), self.records[:last_seq]
        return self.write("system", "restore", former_log_id=former)

    def write(self, kind="command", subject="note", time=None, **data):
        seq = len(self.records) + 1
        fields = {"seq": seq, "time": time or format_time(START_S + seq), "kind": kind, "subject": subject}
        prev = link_of(self.records[-1]) if self.records else ""
        fields |= {"position": self.position, "data": data, "log_id": self.log_id, "prev": prev}
        self.records.append(seal(fields, self.key))
        return self.records[-1]

    def notes(self, count):
        return [self.write(text=f"note {number}", by="mate", accepted=True) for number in range(count)]

    def status(self, **fields):
        usual = {"time": format_time(START_S), "voyage": "sea", "position": self.position, "alerts": {}}
        return usual | {"log_id": self.log_id, "last_seq": len(self.records)} | fields

    def topic(self, leaf):
        return f"keelwatch/{self.imo}/{leaf}"

    def receipt(self, seq):
        return {"log_id": self.log_id, "seq": seq}


def write_fleet(path, ships, store="sqlite:shore.db", broker="mqtt://127.0.0.1:1", **tables):
    """Each ship has an `imo`, a `name` and a `key_file`. `broker` is a URL or the whole table."""
    tables["broker"] = {"url": broker} if isinstance(broker, str) else broker
    tables["store"] = {"url": store}
    tables["ships"] = {str(ship.imo): {"name": ship.name, "key": str(ship.key_file)} for ship in ships}
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(tomli_w.dumps(tables))
    return load_fleet(path)


def stored(fleet, imo=IMO):
    return [each for _, records in logbooks_with_records(fleet, imo, None, Query()) for each in records]


def select(fleet, sql):
    with open_store(fleet.store) as database:
        return database.run(sql)


class Desk:
    """What a receiver does with its mail, with no broker."""

    def __init__(self, fleet, name="desk"):
        self.fleet = fleet
        self.database = open_to_receive(fleet.store)
        enrol(self.database, name, fleet.ships.values())
        self.intake = Intake(fleet)

    def take(self, mail):
        [outcome] = self.intake.take(self.database, [mail])
        return outcome

    def hear(self, *batches, imo=IMO):
        """Gives the `seq` of each receipt by its `log_id`."""
        payloads = (each if isinstance(each, bytes) else json.dumps(each).encode() for each in batches)
        outcome = self.take(Mail(imo, batches=deque(map(Message, payloads))))
        return {receipt.log_id: receipt.seq for receipt in outcome.receipts}

    def hear_status(self, status, imo=IMO, is_retained=False):
        outcome = self.take(Mail(imo, status=Message(status_in(json.dumps(status).encode()), is_retained)))
        return {receipt.log_id: receipt.seq for receipt in outcome.receipts}

    def findings(self):
        return self.database.run("SELECT seq, problem FROM findings ORDER BY seq, problem")

    def notices(self):
        return [
            json.loads(body) for (body,) in self.database.run("SELECT body FROM notices ORDER BY created")
        ]


class Shore:
    """`keelwatch shore run` as a process. Entering waits until it has the broker."""

    def __init__(self, fleet):
        self.fleet = fleet
        self.url = fleet.page and f"http://{fleet.page.listen}/"

    def start(self):
        log_file = self.fleet.path.with_suffix(".log")
        log_file.unlink(missing_ok=True)
        self.child = Child("shore", "run", self.fleet.path, log_file=log_file)
        for words in ("is connected", *(["The fleet page is at"] if self.url else [])):
            wait_for(lambda words=words: words in self.child.log() or not self.child.is_running)
        assert self.child.is_running, self.child.log()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        assert self.child.stop() == 0
        assert "Traceback" not in self.child.log(), self.child.log()


class Hook(ThreadingHTTPServer):
    """A webhook that answers with `status`, and keeps each body with what it answered."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _HookRequest)
        self.url = f"http://127.0.0.1:{self.server_port}/secret"
        self.status = 200
        self.posts = []

    def taken(self):
        return [body for status, body in self.posts if status == 200]

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _HookRequest(BaseHTTPRequestHandler):
    def do_POST(self):
        status = self.server.status
        self.server.posts.append((status, json.loads(self.rfile.read(int(self.headers["Content-Length"])))))
        self.send_response(status)
        self.end_headers()

    def log_message(self, *_):
        pass
