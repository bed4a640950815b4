"""What receipts make the ship send again, in virtual time."""

from hypothesis import given
from hypothesis import strategies as st

from keelwatch.daemon.uplink.cursor import GRACE_S, Cursor
from keelwatch.daemon.uplink.pace import BATCH_S, LARGEST_BATCH_BYTES, Pace
from keelwatch.web.mqtt.messages import Receipt


def cursor_at(sent, first_seq=1):
    return Cursor("log", first_seq, sent)


def receipt(seq, wait_s=0):
    return Receipt("log", seq, wait_s)


def send(cursor, last_seq, now_s, more_waits=False):
    cursor.offer(last_seq)
    cursor.advance(last_seq, more_waits, now_s)


def test_a_low_receipt_is_answered_once():
    cursor = cursor_at(20)
    cursor.hear(receipt(5), 0)
    assert [cursor.resume_after(now_s) for now_s in (GRACE_S - 0.1, GRACE_S)] == [20, 5]
    send(cursor, 20, GRACE_S)
    assert cursor.resume_after(1e6) == 20


def test_receipts_that_lag_behind_cause_no_resending():
    cursor = cursor_at(0)
    for second in range(1, 200):
        assert cursor.resume_after(second) == second - 1
        send(cursor, second, second)
        if second % 2:
            cursor.hear(receipt(max(second - 2, 0)), second)


def test_a_receiver_that_reports_rarely_does_not_restart_a_backlog():
    cursor = cursor_at(0)
    for second in range(1, 200):
        assert cursor.resume_after(second) == 100 * (second - 1)
        send(cursor, 100 * second, second, more_waits=True)
        if second % 30 == 0:
            cursor.hear(receipt(100 * (second - 10)), second)


def test_a_receiver_that_insists_interrupts_a_backlog():
    cursor = cursor_at(500)
    for second in range(3):
        cursor.hear(receipt(100), second)
        send(cursor, 600 + second, second, more_waits=True)
    assert cursor.resume_after(GRACE_S) == 100


def test_a_shore_that_never_stores_gets_few_repeats_in_a_day():
    cursor, repeats = cursor_at(20), 0
    for second in range(86400):
        cursor.hear(receipt(5), second)
        if cursor.resume_after(second) == 5:
            repeats += 1
            send(cursor, 20, second)
    assert 10 < repeats < 20
    cursor.hear(receipt(6), 86400)
    assert cursor.resume_after(86400 + GRACE_S) == 6


def test_a_receipt_for_what_was_never_sent_changes_nothing():
    cursor = cursor_at(20)
    cursor.hear(receipt(21, wait_s=60), 0)
    assert cursor.resume_after(1) == 20


def test_what_shore_has_after_all_is_skipped():
    cursor = cursor_at(900)
    cursor.hear(receipt(0), 0)
    assert cursor.resume_after(GRACE_S) == 0
    cursor.hear(receipt(850), GRACE_S)
    assert cursor.resume_after(GRACE_S) == 850


def test_a_pause_ends_with_the_next_receipt_or_by_itself():
    cursor = cursor_at(20)
    cursor.hear(receipt(5, wait_s=30), 0)
    assert [cursor.resume_after(now_s) for now_s in (29, 30, 1000)] == [None, 20, 20]
    cursor.hear(receipt(6, wait_s=30), 1000)
    cursor.hear(receipt(20), 1001)
    assert cursor.resume_after(1001) == 20


def test_a_restored_logbook_is_sent_from_its_own_first_record():
    cursor = cursor_at(120, first_seq=101)
    cursor.hear(receipt(0), 0)
    assert cursor.resume_after(GRACE_S) == 100


@given(st.lists(st.tuples(st.booleans(), st.booleans()), max_size=60))
def test_shore_ends_with_everything_whatever_is_lost(losses):
    cursor, stored, now_s = cursor_at(0), 0, 0.0
    for batch_is_lost, receipt_is_lost in [*losses, *[(False, False)] * 40]:
        after = cursor.resume_after(now_s)
        if after < 100:
            send(cursor, min(after + 7, 100), now_s, after + 7 < 100)
            if after <= stored and not batch_is_lost:
                stored = max(stored, min(after + 7, 100))
        if not receipt_is_lost:
            cursor.hear(receipt(stored), now_s)
        now_s = now_s + 1 if cursor.sent < 100 else min(cursor.next_change_s(now_s), now_s + 1e5)
    assert stored == 100


def test_batches_fit_the_link_however_long_its_round_trip():
    def settled(bytes_per_s):
        pace = Pace()
        pace.learn(4, 0.7)
        for _ in range(20):
            pace.learn(pace.batch_bytes(0), 0.7 + pace.batch_bytes(0) / bytes_per_s)
        return pace.batch_bytes(0)

    assert settled(1e6) == LARGEST_BATCH_BYTES
    assert abs(settled(16_000) - 16_000 * BATCH_S) < 10
    assert settled(300) <= 2000


def test_a_lost_batch_sets_a_limit_that_wears_off():
    def grown(now_s):
        for _ in range(20):
            pace.learn(pace.batch_bytes(now_s), 0.01)
        return pace.batch_bytes(now_s)

    pace = Pace()
    pace.shrink(10, 500, 0)
    assert grown(0) == LARGEST_BATCH_BYTES
    pace.shrink(81, 32_000, 0)
    assert [grown(now_s) for now_s in (1, 301, 3600)] == [16_000, 32_000, LARGEST_BATCH_BYTES]
    for _ in range(2):
        pace.shrink(90, 1900, 3600)
    assert grown(3600) == 950
