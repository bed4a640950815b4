// Every command but those of the alert list, in one place.

import { ask } from "/common/dialog.js";
import { h, update } from "/common/dom.js";
import { titledCard } from "../cards/parts.js";
import { give, orderButtons, question, send } from "../orders.js";
import { fromSystems, sceneOf } from "../plan.js";

const NOTE = { verb: "note", title: "Record note", words: [{ type: "text", key: "text" }] };

export function commandsView(plan) {
  const element = h("div.cards.commands");
  const note = () => question(NOTE, {}, {}, "Note for the logbook");
  const show = (status) =>
    update(
      element,
      voyageGroup(sceneOf(plan, status)),
      plan.systems.map((system) => systemGroup(system, status)),
      group("Test", "Sounds every horn and lights the lamp for 5 s.", "Test horns and lamps", () => give("test")),
      group("Note", "Puts your words in the logbook, under your name.", "Write a note…", note),
    );
  return { element, show };
}

const group = (label, about, title, onclick) =>
  titledCard(label, h("p.muted", about), h("div.row.buttons", h("button", { onclick }, title)));

function systemGroup({ title, monitors }, status) {
  const row = (monitor) =>
    h("li", { "data-key": monitor.name }, h("span.prose", monitor.label), orderButtons(monitor, status));
  const rows = monitors.filter(({ orders }) => orders.length).map(row);
  return rows.length > 0 && titledCard(title, h("ul.listing", rows));
}

function voyageGroup(scene) {
  const remarks = () => fromSystems(scene.plan, "beforeSailing", scene).map((remark) => h("p.bad", remark));
  const about = "The rules are stricter at sea than in port.";
  function choice(state, label, title) {
    const body = () => [h("p", about), state === "sea" && remarks()];
    const onclick = () => ask({ title, body: body(), verb: "Confirm", act: () => send(`voyage ${state}`) });
    return h("button", { "aria-pressed": String(scene.status.voyage === state), onclick }, label);
  }
  const choices = [choice("sea", "At sea", "Go to sea?"), choice("port", "In port", "Is the ship in port?")];
  return titledCard("Voyage", h("p.muted", about), remarks(), h("div.row.buttons", h("div.choices", choices)));
}
