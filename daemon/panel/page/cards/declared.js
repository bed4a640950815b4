// The cards of any system, from its declaration: one for each monitor, or one list if each has little to say.

import { h } from "/common/dom.js";
import { capitalised } from "/common/format.js";
import { inWords, isBeyond, readings } from "../figures.js";
import { orderButtons } from "../orders.js";
import { card, facts, inSentence, listCard, markOf, meter, remarkOn, whatOf } from "./parts.js";

const MOST_FIGURES_IN_A_ROW = 2;
const MOST_CARDS = 6;
const LONGEST_FACT = 22;

export function cardsOf(system, scene) {
  const isBrief = ({ figures }) =>
    figures.filter((each) => !each.quiet).length <= MOST_FIGURES_IN_A_ROW && !figures.some((each) => each.lamp);
  const { monitors } = system;
  if (!monitors.every(isBrief) && monitors.length <= MOST_CARDS) {
    return monitors.map((monitor) => monitorCard(monitor, scene));
  }
  return listCard(
    system.title,
    monitors.map((monitor) => monitorRow(monitor, scene)),
  );
}

const isProse = (each) => Array.isArray(each.value) || inWords(each).length > LONGEST_FACT;

export function monitorCard(monitor, { status, alerts }) {
  const alert = alerts.get(monitor.name);
  const shown = readings(monitor, status);
  const lamp = shown.find((each) => each.lamp);
  const plain = shown.filter((each) => each !== lamp && !each.isBar && !each.reason);
  const isInAlert = (each) => Array.isArray(each.value) && alert?.text.endsWith(inWords(each));
  const notes = plain.filter((each) => isProse(each) && !isInAlert(each));
  const buttons = orderButtons(monitor, status, (order) => !order.seldom);
  return card(
    monitor,
    alert,
    lamp && lampOf(lamp),
    alert && h("p.worst", whatOf(alert)),
    shown
      .filter((each) => each.reason)
      .map((each) => h("p.coming", h("b", `${each.label} ${inWords(each)}`), `: ${each.reason}`)),
    shown.filter((each) => each.isBar).map((each) => meter(each)),
    facts(plain.filter((each) => !isProse(each)).map(fact)),
    notes.map((each) => h("p.why", h("span.muted", `${each.label}: `), inWords(each))),
    buttons.length > 0 && h("div.row.buttons", buttons),
  );
}

const fact = (reading) => [
  reading.label,
  [
    h("span", { class: isBeyond(reading) && "bad" }, capitalised(inWords(reading))),
    Object.keys(reading.limits).length > 0 && h("small.muted", ` ${remarkOn(reading)}`),
  ],
];

const lampOf = (reading) =>
  h(
    "span.chip",
    { class: reading.value === true ? "good" : "muted" },
    h("span.lamp"),
    `${reading.label} ${inWords(reading)}`,
  );

function monitorRow(monitor, { status, alerts }) {
  const alert = alerts.get(monitor.name);
  const shown = readings(monitor, status);
  const [first, ...rest] = shown.length && isProse(shown[0]) ? [null, ...shown] : shown;
  const more = rest.map(inPassing);
  const title = [markOf(alert), monitor.label];
  return h(
    "li",
    { "data-key": monitor.name, class: alert?.priority },
    first?.isBar
      ? meter(first, title)
      : [h("span.prose", title), first && h("b", { title: first.label }, headline(first))],
    orderButtons(monitor, status, (order) => !order.seldom),
    more.length > 0 && h("p.more.muted", capitalised(more.join(" · "))),
  );
}

// Neither "locked: yes" nor "running: stopped".
function inPassing(reading) {
  const label = inSentence(reading.label);
  if (reading.value === true && !reading.words) return label;
  if (reading.value !== null && reading.words?.true === label) return inWords(reading);
  return [label, inWords(reading), reading.reason].filter(Boolean).join(": ");
}

// A bare "yes", "12 days" or date would not say what it is.
function headline(reading) {
  const isName = typeof reading.value === "string" && !/^\d/.test(reading.value);
  const speaksForItself = reading.words || !reading.field || isName;
  return speaksForItself
    ? capitalised(inWords(reading))
    : [h("small.muted", `${reading.label} `), inWords(reading)];
}
