from keelwatch.shore import inbox as limits
from keelwatch.shore.inbox import Inbox, Message

BATCH = Message(bytes(60_000))


def test_one_ships_flood_is_bounded_and_the_others_go_in_its_first_turn():
    inbox = Inbox()
    taken = sum(inbox.add_batch(1, BATCH) for _ in range(1000))
    assert taken == limits.MAX_SHIP_BYTES // 60_000
    assert inbox.add_batch(2, BATCH)
    inbox.news_of(3).online = Message(True)
    assert inbox.is_behind
    assert [(mail.imo, len(mail.batches)) for mail in inbox.take()] == [(3, 0), (1, 2), (2, 1)]


def test_when_it_is_full_a_ship_with_nothing_waiting_is_still_heard():
    inbox = Inbox()
    taken = sum(inbox.add_batch(imo, BATCH) for _ in range(100) for imo in range(100))
    assert taken * 60_000 <= limits.MAX_BYTES + 60_000
    assert inbox.add_batch(100, BATCH)
    emptied = 0
    while inbox:
        emptied += sum(len(mail.batches) for mail in inbox.take())
    assert (emptied, inbox.is_behind) == (taken + 1, False)
