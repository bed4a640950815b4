"""A real Chromium for tests of the pages: `with chromium() as browser, visit(browser, url) as page`."""

import shutil
from contextlib import contextmanager

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from keelwatch.tests.support import PATIENCE_S

SMALL, LARGE = (800, 480), (1920, 1080)
PALETTES = ("day", "dusk", "night")

_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]

expect.set_options(timeout=PATIENCE_S * 1000)


@contextmanager
def chromium(*flags):
    """Playwright runs an event loop meanwhile, so no fixture that holds this may outlast a module."""
    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    assert program, "Chromium is not on PATH"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=[*_FLAGS, *flags])
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def visit(browser, url, size=LARGE, expected_errors=(), **options):
    """A page with cookies of its own. It may log no error and ask no other site for anything.

    Chromium itself logs each request that fails, so a test that provokes one gives a part of that line.
    """
    context = browser.new_context(viewport={"width": size[0], "height": size[1]}, **options)
    context.set_default_timeout(PATIENCE_S * 1000)
    page, errors = context.new_page(), []
    site = "/".join(url.split("/")[:3])
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(f"uncaught: {error.stack}"))
    page.on(
        "request", lambda sent: sent.url.startswith((site, "data:")) or errors.append(f"asked {sent.url}")
    )
    try:
        page.goto(url)
        yield page
    finally:
        context.close()
        unexpected = [error for error in errors if not any(part in error for part in expected_errors)]
        assert not unexpected, unexpected


def choose_palette(page, palette):
    page.get_by_role("button", name=f"{palette} palette").click()


def log_in(page, name, password):
    """Fills in the dialog that is open."""
    dialog = page.get_by_role("dialog", name="Log in")
    dialog.get_by_label("Name").fill(name)
    dialog.get_by_label("Password").fill(password)
    dialog.get_by_role("button", name="Log in").click()


def assert_accessible(page):
    """axe finds nothing serious."""
    violations = Axe().run(page).response["violations"]
    serious = [each for each in violations if each["impact"] in ("serious", "critical")]
    assert not serious, [
        (each["id"], node["html"], node["failureSummary"]) for each in serious for node in each["nodes"]
    ]
