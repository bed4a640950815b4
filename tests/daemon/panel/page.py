"""The parts of the panel's page, found as its user would find them."""

import re


def alert(page, words):
    return page.get_by_role("complementary", name="Alerts").get_by_role("listitem").filter(has_text=words)


def space(page, label):
    return page.get_by_role("list", name="Spaces").get_by_role("listitem").filter(has_text=label)


def card(page, label):
    return page.get_by_role("region", name=label, exact=True)


def button(scope, name):
    """By the start of its name, as an alert's row is a button too, and may say "acknowledged"."""
    return scope.get_by_role("button", name=re.compile(f"^{re.escape(name)}"))


def lost_sign(page):
    return page.get_by_role("alertdialog", name="No contact")


def open_view(page, title):
    page.get_by_role("navigation").get_by_role("link", name=title).click()


def answer(page, verb, **fields):
    """Fills in the open dialog, by the names of its fields, and confirms it."""
    dialog = page.get_by_role("dialog").filter(has=button(page, verb))
    for name, value in fields.items():
        dialog.locator(f"[name={name}]").fill(value)
    button(dialog, verb).click()
    return dialog
