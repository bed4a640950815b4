// Every command but those of the alert list, in one place.

import { h, update } from "/common/dom.js";
import { odmeButtons } from "../cards/outlets.js";
import { card } from "../cards/parts.js";
import { give, note, override, transfer, voyage } from "../orders.js";
import { doorsNotShut } from "../side-view/doors.js";

const group = (label, about, ...content) =>
  card({ name: label, label }, null, null, h("p.muted", about), content);

export function commandsView(plan) {
  const element = h("div.cards.commands");
  const ballasted = plan.spaces.filter((space) => space.may_be_overridden);
  const show = (status) =>
    update(
      element,
      voyageGroup(plan, status),
      ballasted.length > 0 && overrideGroup(ballasted, status),
      plan.odme.map((odme) =>
        group(
          odme.label,
          "Enter the cargo in standby, then choose the mode.",
          odmeButtons(odme, status.odme[odme.name]),
        ),
      ),
      plan.tanks.length > 0 &&
        group(
          "Transfers",
          "Account for what left a tank other than overboard, such as sludge landed ashore.",
          h(
            "ul.listing",
            plan.tanks.map((tank) => h("li", h("span.prose", tank.label), transferButton(tank))),
          ),
        ),
      group(
        "Test",
        "Sounds every horn and lights the lamp for 5 s.",
        buttons(["Test horns and lamps", () => give("test")]),
      ),
      group("Note", "Puts your words in the logbook, under your name.", buttons(["Write a note…", note])),
    );
  return { element, show };
}

const buttons = ([title, onclick]) => h("div.row.buttons", h("button", { onclick }, title));

const transferButton = (tank) =>
  h("button", { onclick: () => transfer(tank), "aria-label": `Transfer from ${tank.label}` }, "Transfer…");

function voyageGroup(plan, status) {
  const open = doorsNotShut(plan, status).map((door) => door.label);
  const choice = (state, title) =>
    h(
      "button",
      { "aria-pressed": String(status.voyage === state), onclick: () => voyage(state, open) },
      title,
    );
  return group(
    "Voyage",
    "At sea, a door left open raises an alert.",
    open.length > 0 && h("p.bad", `Not shut: ${open.join("; ")}.`),
    h("div.row.buttons", h("div.choices", choice("sea", "At sea"), choice("port", "In port"))),
  );
}

function overrideGroup(spaces, status) {
  function row(space) {
    const isOn = status.spaces[space.name].overridden;
    const verb = isOn ? "End override" : "Override";
    const button = { onclick: () => override(space, !isOn), "aria-label": `${verb}: ${space.label}` };
    return h(
      "li",
      h("span.prose", space.label),
      isOn && h("b.doubtful", "Overridden"),
      h("button", button, `${verb}…`),
    );
  }
  return group(
    "Overrides",
    "Stops a space's water alarms while it holds ballast.",
    h("ul.listing", spaces.map(row)),
  );
}
