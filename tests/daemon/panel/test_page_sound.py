"""What the page plays, as told by the oscillators that it starts."""

from playwright.sync_api import expect

from keelwatch.tests.browser import visit
from keelwatch.tests.daemon.panel.page import alert, button

LISTEN = """() => {
  window.heard = [];
  const start = OscillatorNode.prototype.start;
  OscillatorNode.prototype.start = function (when) {
    heard.push(`${this.type} ${this.frequency.value}`);
    start.call(this, when);
  };
}"""

# Playwright's own scripts count as a touch, so the browser's refusal is played by hand.
BLOCK = """{
  const Real = AudioContext;
  window.AudioContext = class extends Real {
    constructor() { super(); this.suspend(); }
  };
}"""


def notes_heard(page):
    page.evaluate("() => heard.splice(0)")
    page.wait_for_function("() => heard.length > 0")
    return frozenset(page.evaluate("() => heard"))


def test_a_blocked_sound_is_signed_and_each_kind_of_alert_sounds_different(crewed_ship, browser):
    rig = crewed_ship()
    with visit(browser, rig.panel_url) as page:
        page.add_init_script(BLOCK)
        page.reload()
        page.evaluate(LISTEN)
        button(page, "Sound is blocked").click()
        expect(button(page, "Sound is blocked")).to_be_hidden()

        sounds = []
        for cause, words in (
            ({"main_supply": False}, "Main supply lost"),
            ({"hold1_level": 0.6}, "Water ingress"),
            ({"hold1_level": 2.5}, "Flooding"),
        ):
            rig.set(cause)
            expect(alert(page, words)).to_be_visible()
            sounds.append(notes_heard(page))
        assert len(set(sounds)) == 3

        button(page, "Silence").first.click()
        expect(alert(page, "Flooding")).to_contain_text("silenced")
        page.evaluate("() => heard.splice(0)")
        page.wait_for_timeout(1500)
        assert page.evaluate("() => heard") == []
