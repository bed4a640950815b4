import asyncio
import socket
from types import SimpleNamespace

import pytest
from aiohttp import web

from keelwatch.tests.support import eventually
from keelwatch.web import events, listener


@pytest.fixture
async def site(serve, monkeypatch):
    """Its events are numbered, from 1."""
    monkeypatch.setattr(events, "INTERVAL_S", 0.02)
    monkeypatch.setattr(events, "SHORTEST_INTERVAL_S", 0.01)
    feed = SimpleNamespace(made=0, padding=b"")

    def describe():
        feed.made += 1
        return b"%d%b" % (feed.made, feed.padding)

    def extend(server):
        feed.events = events.Events(server, describe)
        return [web.get("/events", feed.events.stream)]

    site = await serve(extend)
    site.feed = feed
    task = asyncio.create_task(feed.events.run())
    yield site
    task.cancel()


async def next_event(response):
    return int((await response.content.readuntil(b"\n\n")).removeprefix(b"data: "))


async def next_after(response, number):
    while (found := await next_event(response)) <= number:
        pass
    return found


async def test_nothing_is_encoded_while_nobody_looks(site):
    site.feed.events.hasten()
    await asyncio.sleep(0.2)
    assert site.feed.made == 0
    async with site.client.get("/events") as response:
        assert response.content_type == "text/event-stream"
        assert await next_event(response) == 1
    await eventually(lambda: not site.feed.events)
    made = site.feed.made
    await asyncio.sleep(0.2)
    assert site.feed.made == made


async def test_all_clients_get_the_same_encoding(site):
    responses = [await site.client.get("/events") for _ in range(5)]
    made = site.feed.made
    assert [await next_after(response, made) for response in responses] == [made + 1] * 5


async def test_clients_are_bounded_with_room_kept_for_stations(site):
    onlooker = {"X-Forwarded-For": "192.0.2.8"}
    onlookers = [await site.client.get("/events", headers=onlooker) for _ in range(33)]
    stations = [await site.client.get("/events") for _ in range(17)]
    assert [response.status for response in onlookers] == [200] * 32 + [503]
    assert [response.status for response in stations] == [200] * 16 + [503]
    onlookers[0].close()
    await eventually(lambda: len(site.feed.events) == 47)
    assert (await site.client.get("/events")).status == 200


async def test_a_stalled_client_is_dropped_and_holds_up_no_other(site, monkeypatch):
    monkeypatch.setattr(events, "STALLED_S", 1.0)
    monkeypatch.setattr(listener, "UNREAD_TIMEOUT_S", 3600)
    site.feed.padding = b" " * 20_000
    lively = await site.client.get("/events")
    reading = asyncio.create_task(next_after(lively, 10**9))
    with socket.create_connection(site.address) as stalled:
        stalled.sendall(b"GET /events HTTP/1.1\r\nHost: localhost\r\n\r\n")
        await eventually(lambda: len(site.feed.events) == 2)
        await eventually(lambda: len(site.feed.events) == 1)
    assert not reading.done()
    reading.cancel()


async def test_a_rush_of_connections_does_not_push_out_a_page(site, monkeypatch):
    monkeypatch.setattr(listener, "MAX_CONNECTIONS", 5)
    page = await site.client.get("/events")
    rush = [await asyncio.open_connection(*site.address) for _ in range(10)]
    assert await rush[0][0].read() == b""
    assert await next_after(page, site.feed.made + 3)
