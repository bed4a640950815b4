import asyncio
import gzip
import logging
from unittest.mock import Mock

import pytest
from aiohttp.test_utils import make_mocked_request

from keelwatch.config.ship import Site
from keelwatch.web import messages
from keelwatch.web.guards import Guards

JSON = {"Content-Type": "application/json"}


async def status_of(asking):
    async with asking as response:
        return response.status


async def raw_answer(site, request):
    reader, writer = await asyncio.open_connection(*site.address)
    writer.write(request)
    first_line = await reader.readline()
    writer.close()
    return int(first_line.split()[1])


async def test_the_own_page_and_a_plain_client_are_served(serve):
    site = await serve()
    for headers in ({}, {"Origin": site.url, "Sec-Fetch-Site": "same-origin"}):
        response = await site.client.post("/echo", json={"a": 1}, headers=headers)
        assert await response.json() == {"a": 1}


@pytest.mark.parametrize(
    "origin",
    ["http://other.example", "null", "", "http://127.0.0.1:1", "http://127.0.0.1", "{url}.other.example"],
)
async def test_a_foreign_origin_is_refused(serve, origin):
    site = await serve()
    headers = {"Origin": origin.format(url=site.url)}
    assert await status_of(site.client.post("/echo", json={}, headers=headers)) == 403
    assert await status_of(site.client.get("/api/login", headers=headers)) == 403


async def test_another_site_may_link_to_the_page_but_load_nothing(serve):
    site = await serve()
    headers = {"Sec-Fetch-Site": "cross-site"}
    assert await status_of(site.client.get("/", headers=headers)) == 200
    assert await status_of(site.client.get("/api/login", headers=headers)) == 403


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:9000", 200),
        ("[::1]:9000", 200),
        ("Panel.Ship.Example", 200),
        ("other.example", 403),
        ("localhost.other.example", 403),
        ("127.0.0.1.other.example", 403),
        ("other.example@localhost", 403),
        ("192.0.2.7", 403),
    ],
)
async def test_only_its_own_and_listed_hosts_are_served(serve, host, status):
    site = await serve(hosts=("panel.ship.example",))
    headers = {"Host": host, "Origin": f"http://{host}"}
    assert await status_of(site.client.post("/echo", json={}, headers=headers)) == status


async def test_a_request_with_no_host_is_refused(serve):
    assert await raw_answer(await serve(), b"GET / HTTP/1.0\r\n\r\n") == 403


@pytest.mark.parametrize(
    ("content_type", "status"),
    [
        ("application/json; charset=utf-8", 200),
        ("text/plain", 403),
        ("text/plain; application/json", 403),
        ("application/x-www-form-urlencoded", 403),
    ],
)
async def test_only_json_is_taken(serve, content_type, status):
    site = await serve()
    assert (
        await status_of(site.client.post("/echo", data=b"{}", headers={"Content-Type": content_type}))
        == status
    )


async def test_a_body_over_64_kb_is_refused(serve):
    site = await serve()

    async def in_chunks(body):
        yield body

    for size, status in ((64_000, 200), (64_001, 413)):
        body = b"{}".ljust(size)
        assert await status_of(site.client.post("/echo", data=body, headers=JSON)) == status
        assert await status_of(site.client.post("/echo", data=in_chunks(body), headers=JSON)) == status


def head_of_post(length):
    headers = b"Host: localhost\r\nContent-Type: application/json\r\nContent-Length: %d\r\n" % length
    return b"POST /echo HTTP/1.1\r\n%b\r\n" % headers


async def test_a_body_announced_as_too_large_is_not_waited_for(serve):
    assert await raw_answer(await serve(), head_of_post(10**9)) == 413


async def test_a_body_that_never_comes_is_given_up(serve, monkeypatch):
    monkeypatch.setattr(messages, "BODY_TIMEOUT_S", 0.05)
    assert await raw_answer(await serve(), head_of_post(10)) == 408


async def test_a_compressed_body_is_not_unpacked(serve):
    site = await serve()
    headers = JSON | {"Content-Encoding": "gzip"}
    assert await status_of(site.client.post("/echo", data=gzip.compress(b"{}"), headers=headers)) == 400


@pytest.mark.parametrize(
    "body",
    [b"", b"[]", b"{", b'{"a": "\xff"}', b'{"a": "\\ud800"}', b'{"a":' + b"[" * 60_000],
    ids=["empty", "a list", "cut", "not UTF-8", "half a character", "nested"],
)
async def test_bad_json_gets_a_reason(serve, body):
    site = await serve()
    response = await site.client.post("/echo", data=body, headers=JSON)
    assert response.status == 400
    assert (await response.json())["reason"].startswith("The request is")


async def test_what_is_not_http_leaves_no_traceback(serve, caplog):
    site = await serve()
    assert await raw_answer(site, b"GET / HTTP/1.1\r\nno header\r\n\r\n") == 400
    assert not [record for record in caplog.records if record.levelno > logging.INFO]


@pytest.mark.parametrize("path", ["/", "/common/dom.js", "/private", "/missing"])
async def test_every_answer_has_a_strict_policy(serve, path):
    site = await serve()
    headers = (await site.client.get(path)).headers
    policy = headers["Content-Security-Policy"]
    assert {"default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"} <= set(policy.split("; "))
    assert "unsafe" not in policy
    assert headers["X-Content-Type-Options"] == "nosniff"


@pytest.mark.parametrize(
    "path", [b"/../operators.json", b"/common/../server.py", b"/common/%2e%2e/server.py"]
)
async def test_no_file_outside_the_page_is_served(serve, path):
    site = await serve()
    site.operators.add("mate", "a password")
    assert await raw_answer(site, b"GET %b HTTP/1.1\r\nHost: localhost\r\n\r\n" % path) == 404


@pytest.mark.parametrize(
    ("client", "headers", "is_station"),
    [
        ("127.0.0.1", {}, True),
        ("::ffff:127.0.0.1", {}, True),
        ("192.0.2.7", {}, True),
        ("198.51.100.9", {}, True),
        ("192.0.2.8", {}, False),
        ("192.0.2.8", {"X-Forwarded-For": "127.0.0.1"}, False),
        ("127.0.0.1", {"X-Forwarded-For": "192.0.2.8"}, False),
    ],
)
def test_stations(client, headers, is_station):
    guards = Guards(Site(stations=("192.0.2.7", "198.51.100.0/24")))
    request = make_mocked_request("GET", "/", headers, transport=Mock()).clone(remote=client)
    assert guards.is_station(request) is is_station
