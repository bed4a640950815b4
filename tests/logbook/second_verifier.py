"""A verifier that follows docs/signatures.md and shares no code with keelwatch.

It checks every signature. Each entry point gives None, or the `seq` of the first bad record.
"""

import json
import re
import sqlite3
from base64 import b64decode, b64encode
from contextlib import closing
from hashlib import sha256

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.serialization import load_pem_public_key


def keys_in(text):
    blocks = re.findall(r"-----BEGIN PUBLIC KEY-----.*?-----END PUBLIC KEY-----", text, re.DOTALL)
    return [load_pem_public_key(block.encode()) for block in blocks]


def canonical(value):
    if isinstance(value, dict):
        return "{" + ",".join(f"{canonical(key)}:{canonical(value[key])}" for key in sorted(value)) + "}"
    if isinstance(value, list):
        return "[" + ",".join(map(canonical, value)) + "]"
    return javascript(value) if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


def javascript(number):
    if number <= 0:
        return "-" + javascript(-number) if number else "0"
    mantissa, _, exponent = repr(number).partition("e")
    whole, _, fraction = mantissa.partition(".")
    digits = (whole + fraction).lstrip("0")
    point = len(digits) - len(fraction) + int(exponent or 0)
    digits = digits.rstrip("0")
    if not -6 < point <= 21:
        return f"{digits[0]}.{digits[1:]}".rstrip(".") + f"e{point - 1:+}"
    if point <= 0:
        return "0." + "0" * -point + digits
    return f"{digits[:point].ljust(point, '0')}.{digits[point:]}".rstrip(".")


def hash_of(record):
    fields = {key: value for key, value in record.items() if key not in ("hash", "sig")}
    return b64encode(sha256(canonical(fields).encode()).digest()).decode()


def link_of(record):
    return b64encode(sha256((record["hash"] + record["sig"]).encode()).digest()[:18]).decode()


def is_signed(message, sig, keys):
    for key in keys:
        try:
            key.verify(b64decode(sig), message.encode())
        except (InvalidSignature, ValueError, TypeError):
            continue
        return b64encode(b64decode(sig)).decode() == sig
    return False


def fault_in(record, due, link, keys):
    if record.get("seq") != due:
        return min(record.get("seq", due), due)
    is_sound = (
        record.get("hash") == hash_of(record)
        and is_signed("keelwatch record " + record["hash"], record.get("sig"), keys)
        and link in (None, record["prev"])
    )
    return None if is_sound else due


def has_good_sig(head, keys):
    return head and is_signed("keelwatch head {log_id} {seq} {link}".format(**head), head["sig"], keys)


def fault_at_head(head, seq, link, keys):
    if not has_good_sig(head, keys):
        return seq + 1
    if head["seq"] != seq:
        return min(head["seq"], seq) + 1
    return None if head["link"] == link else seq


def verify_logbook(path, keys):
    with closing(sqlite3.connect(path)) as database:
        database.row_factory = sqlite3.Row
        rows = [dict(row) for row in database.execute("SELECT * FROM records ORDER BY seq")]
        heads = [dict(row) for row in database.execute("SELECT * FROM head")]
    link = ""
    for due, row in enumerate(rows, 1):
        if (fault := fault_in(record_of(row), due, link, keys)) is not None:
            return fault
        link = link_of(row)
    return fault_at_head(heads[0] if len(heads) == 1 else None, len(rows), link, keys)


def record_of(row):
    record = {name: row[name] for name in ("seq", "time", "kind", "subject", "log_id", "prev", "hash", "sig")}
    record["position"] = None if row["lat"] is row["lon"] is None else {"lat": row["lat"], "lon": row["lon"]}
    if row["late"] is not None:
        record["late"] = row["late"] == 1
    try:
        data = json.loads(row["data"])
    except (ValueError, TypeError):
        return record
    return {**record, "data": data} if canonical(data) == row["data"] else record


def verify_export(path, keys):
    header, *lines = (json.loads(line) for line in path.read_text().split("\n") if line.strip())
    assert header["hash"] == hash_of(header)
    export, head = header["export"], header["export"]["head"]
    seq, link, is_outside = export["first_seq"] - 1, "" if export["first_seq"] == 1 else None, False
    for line in lines:
        is_outside, record = "outside" in line, line.get("outside", line)
        if (fault := fault_in(record, seq + 1, link, keys)) is not None:
            return fault
        seq, link = seq + 1, link_of(record)
        is_inside = (export["since"] or "") <= record["time"] <= (export["until"] or "~")
        if is_inside == is_outside or seq > export["last_seq"]:
            return seq
        may_begin = seq == 1 or is_outside or (not head and record["subject"] == "restore")
        if seq == export["first_seq"] and not may_begin:
            return seq - 1
    if seq < export["last_seq"]:
        return seq + 1
    if not head or (has_good_sig(head, keys) and is_outside and seq < head["seq"]):
        return None
    return fault_at_head(head, seq, link, keys)
