import asyncio
import threading
import zlib
from types import SimpleNamespace

import pytest

from keelwatch.tests.support import PATIENCE_S, eventually
from keelwatch.web import logins
from keelwatch.web.operators import Password
from keelwatch.web.slowdown import MAX_GUESSERS, Slowdown

PASSWORD = "correct horse"


@pytest.fixture
def clock(monkeypatch):
    """The logins' clock, which moves only when it is moved."""
    clock = SimpleNamespace(now_s=1000.0)
    monkeypatch.setattr(
        logins, "time", SimpleNamespace(monotonic=lambda: clock.now_s, time=lambda: clock.now_s)
    )
    return clock


@pytest.fixture
async def site(serve):
    site = await serve(login_h=2)
    site.operators.add("Chief Mate", PASSWORD)
    return site


async def log_in(site, name="Chief Mate", password=PASSWORD):
    response = await site.client.post("/api/login", json={"name": name, "password": password})
    await response.read()
    return response


async def who(site, **options):
    response = await site.client.get("/private", **options)
    return await response.json() if response.ok else response.status


async def test_a_login_sets_a_guarded_cookie(site):
    assert await who(site) == 401
    response = await log_in(site, name=" chief mate")
    assert {"HttpOnly", "SameSite=Strict", "Max-Age=7200"} <= set(response.headers["Set-Cookie"].split("; "))
    assert await who(site) == "Chief Mate"


async def test_a_wrong_name_and_a_wrong_password_look_alike(site):
    answers = [await log_in(site, name="nobody"), await log_in(site, password="wrong")]
    assert [(each.status, "Set-Cookie" in each.headers) for each in answers] == [(401, False)] * 2
    assert await answers[0].json() == await answers[1].json()


async def test_a_login_expires(site, clock):
    await log_in(site)
    clock.now_s += 7199
    assert await who(site) == "Chief Mate"
    clock.now_s += 1
    assert await who(site) == 401


async def test_a_cookie_is_worthless_after_logging_out(site):
    cookie = (await log_in(site)).headers["Set-Cookie"].split(";")[0]
    assert await who(site, headers={"Cookie": cookie}) == "Chief Mate"
    await site.client.post("/api/logout", json={})
    assert await who(site, headers={"Cookie": cookie}) == 401


@pytest.mark.parametrize(
    "change",
    [
        lambda operators: operators.remove("Chief Mate"),
        lambda operators: operators.add("Chief Mate", "another"),
        lambda operators: operators.path.write_text("{"),
    ],
    ids=["removed", "new password", "damaged file"],
)
async def test_a_change_of_the_operator_ends_the_login(site, change):
    await log_in(site)
    change(site.operators)
    assert await who(site) == 401


async def test_the_oldest_login_makes_way(site, monkeypatch):
    monkeypatch.setattr(logins, "MAX_LOGINS", 1)
    first = (await log_in(site)).headers["Set-Cookie"].split(";")[0]
    await log_in(site)
    assert await who(site) == "Chief Mate"
    site.client.cookie_jar.clear()
    assert await who(site, headers={"Cookie": first}) == 401


async def test_wrong_passwords_slow_down_that_name_alone(site, clock):
    site.operators.add("master", PASSWORD)
    assert [(await log_in(site, password="wrong")).status for _ in range(3)] == [401] * 3
    early = await log_in(site)
    assert (early.status, early.headers["Retry-After"]) == (429, "1")
    assert (await log_in(site, name="master")).status == 200
    clock.now_s += 1
    assert (await log_in(site)).status == 200


async def test_a_slow_hash_does_not_use_up_the_wait(site, clock, monkeypatch):
    monkeypatch.setattr(Password, "matches", lambda *_: setattr(clock, "now_s", clock.now_s + 5))
    assert [(await log_in(site)).status for _ in range(4)] == [401, 401, 401, 429]


async def test_trying_many_names_is_slowed_down_too(site, clock, monkeypatch):
    monkeypatch.setattr(Password, "matches", lambda self, password: False)
    assert [(await log_in(site, name=f"name {n}")).status for n in range(11)] == [401] * 10 + [429]


async def test_hashes_run_one_at_a_time_off_the_loop_and_few_may_wait(site, monkeypatch):
    may_finish, hashing = threading.Event(), []
    monkeypatch.setattr(Password, "matches", lambda *_: hashing.append(1) or not may_finish.wait(PATIENCE_S))
    tries = [
        asyncio.create_task(log_in(site, name=f"name {n}")) for n in range(logins.MAX_WAITING_HASHES + 1)
    ]
    [refused] = await eventually(lambda: [each for each in tries if each.done()])
    assert refused.result().status == 429
    await eventually(lambda: hashing)
    assert (await site.client.get("/")).status == 200
    assert len(hashing) == 1
    may_finish.set()
    await asyncio.gather(*tries)


async def test_a_hung_disk_does_not_hold_up_an_operator(site, monkeypatch):
    await log_in(site)
    disk = threading.Event()
    monkeypatch.setattr(site.operators, "read", lambda: disk.wait(PATIENCE_S) and {})
    assert await who(site) == "Chief Mate"
    disk.set()


def test_the_wait_doubles_up_to_half_a_minute_and_is_forgotten():
    slowdown, waits_s = Slowdown(free_tries=3), []
    for _ in range(10):
        slowdown.count("someone", 0)
        waits_s.append(slowdown.wait_s("someone", 0))
    assert waits_s == [0, 0, 1, 2, 4, 8, 16, 30, 30, 30]
    slowdown.count("someone", 900)
    assert slowdown.wait_s("someone", 900) == 0


def test_only_the_latest_guessers_are_remembered():
    slowdown = Slowdown(free_tries=1)
    for guesser in range(MAX_GUESSERS + 1):
        slowdown.count(guesser, 0)
    assert (slowdown.wait_s(0, 0), slowdown.wait_s(1, 0)) == (0, 1)


async def test_a_login_outlasts_a_restart_but_not_its_end_and_its_token_is_not_stored(site, serve, clock):
    async def who_after_a_restart(token):
        again = await serve(login_h=2)
        return await who(again, headers={"Cookie": f"keelwatch-{again.address.port}={token}"})

    [ended] = (cookie.value for cookie in (await log_in(site)).cookies.values())
    await site.client.post("/api/logout", json={})
    [token] = (cookie.value for cookie in (await log_in(site)).cookies.values())
    stored = site.operators.path.with_name("logins.bin")
    assert stored.stat().st_mode & 0o777 == 0o600
    assert token.encode() not in zlib.decompress(stored.read_bytes())
    clock.now_s += 7199
    assert await who_after_a_restart(token) == "Chief Mate"
    assert await who_after_a_restart(ended) == 401
    clock.now_s += 1
    assert await who_after_a_restart(token) == 401
