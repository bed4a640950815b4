import asyncio
import socket
import ssl

import aiohttp
import pytest

from keelwatch.config.errors import BadInput
from keelwatch.config.ship import Site
from keelwatch.tests.mosquitto import Certificates
from keelwatch.tests.support import PATIENCE_S, eventually
from keelwatch.web import listener, server


async def is_closed(reader):
    return await asyncio.wait_for(reader.read(), PATIENCE_S) == b""


def test_a_site_is_on_loopback_unless_told_otherwise():
    assert Site().listen.host == "127.0.0.1"


async def test_a_busy_port_is_tried_until_it_is_free(serve, caplog, monkeypatch):
    monkeypatch.setattr(listener, "RETRY_S", 0.01)
    with socket.create_server(("127.0.0.1", 0)) as squatter:
        site = await serve(port=squatter.getsockname()[1])
        await eventually(lambda: "keeps trying" in caplog.text)
        await asyncio.sleep(0.1)
    await site.until_listening()
    assert (await site.client.get("/")).status == 200
    assert caplog.text.count("keeps trying") == 1


async def test_idle_connections_make_way_for_new_ones(serve, monkeypatch):
    monkeypatch.setattr(listener, "MAX_CONNECTIONS", 5)
    monkeypatch.setattr(server, "IDLE_TIMEOUT_S", 3600)
    site = await serve()
    idle = [await asyncio.open_connection(*site.address) for _ in range(8)]
    assert (await site.client.get("/")).status == 200
    assert [await is_closed(reader) for reader, _ in idle[:4]] == [True] * 4
    assert not idle[-1][0].at_eof()


async def test_half_a_request_is_not_waited_for(serve, monkeypatch):
    monkeypatch.setattr(server, "IDLE_TIMEOUT_S", 0.1)
    site = await serve()
    reader, writer = await asyncio.open_connection(*site.address)
    writer.write(b"GET / HTTP/1.1\r\nHost: loc")
    assert await is_closed(reader)


async def test_an_unchanged_file_is_not_sent_again(serve):
    site = await serve()
    first = await site.client.get("/")
    assert await first.text() == "<p>The page</p>"
    assert (await site.client.get("/", headers={"If-None-Match": first.headers["ETag"]})).status == 304


async def test_tls_is_served_with_a_secure_cookie_and_nothing_in_the_clear(serve, tmp_path):
    certificates = Certificates(tmp_path)
    cert_file, key_file = certificates.issue("localhost")
    site = await serve(cert_file=cert_file, key_file=key_file)
    site.operators.add("mate", "a password")
    with pytest.raises(aiohttp.ClientError):
        async with aiohttp.request("GET", f"http://{site.address}/"):
            pass
    response = await site.client.post(
        "/api/login",
        json={"name": "mate", "password": "a password"},
        headers={"Origin": site.url},
        ssl=ssl.create_default_context(cafile=certificates.ca_file),
    )
    assert "Secure" in response.headers["Set-Cookie"].split("; ")
    plain_origin = {"Origin": f"http://{site.address}"}
    assert (await site.client.get("/", headers=plain_origin, ssl=False)).status == 403


def test_a_key_of_another_certificate_is_named(tmp_path):
    certificates = Certificates(tmp_path)
    (cert_file, _), (_, key_file) = certificates.issue("localhost"), certificates.issue("other")
    with pytest.raises(BadInput, match=f"{cert_file}: cannot be used with the key in {key_file}"):
        listener.tls_context(Site(cert_file=cert_file, key_file=key_file))
