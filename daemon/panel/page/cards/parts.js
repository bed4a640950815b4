// What the cards are made of.

import { h } from "/common/dom.js";
import { capitalised, isKnown, number } from "/common/format.js";
import { mark } from "/common/marks.js";
import { digitsOf, isBeyond } from "../figures.js";

export const LONG_LIST = 6;

export const markOf = (alert) => alert && mark(alert.priority, alert.state);

export const whatOf = ({ text, place }) =>
  text.startsWith(`${place}: `) ? capitalised(text.slice(place.length + 2)) : text;

export function card(monitor, alert, sign, ...content) {
  return h(
    "section.card.monitor",
    { "data-key": monitor.name, "aria-label": monitor.label, class: alert?.priority },
    h("header", h("h2", markOf(alert), monitor.label), sign),
    content,
  );
}

export const titledCard = (label, ...content) => card({ name: `#${label}`, label }, null, null, content);

export const listCard = (label, rows) =>
  titledCard(label, h("ul.listing", { class: rows.length > LONG_LIST && "long" }, rows));

// A reading over a bar on which each limit has its tick. An unknown value has neither digits nor a bar.
export function meter(reading, title = reading.label) {
  const { value, unit = "", isOffScale } = reading;
  const digits = digitsOf(reading, value);
  return h(
    "div.meter",
    { class: [isBeyond(reading) && "over", !isKnown(value) && "unknown"] },
    h("span.muted", title),
    h("span.figure", h("b", number(value, digits)), h("small", ` ${unit}${isOffScale ? " or more" : ""}`)),
    h("div.scale", track(reading), h("span.remark.muted", remarkOn(reading))),
  );
}

export function track({ value, limits, full = 1.25 * Math.max(0, ...Object.values(limits)) }) {
  const percent = (amount) => `${Math.min(Math.max(amount / full, 0), 1) * 100}%`;
  const ticks = Object.values(limits).filter((limit) => limit < full);
  return h(
    "div.track",
    isKnown(value) && full > 0 && h("div.fill", { style: `width: ${percent(value)}` }),
    ticks.map((limit) => h("div.limit", { style: `left: ${percent(limit)}` })),
  );
}

export function remarkOn(reading) {
  const { limits, full } = reading;
  const shown = (limit) => number(limit, Number.isInteger(limit) ? 0 : Math.max(digitsOf(reading, limit), 1));
  const named = Object.entries(limits).map(([title, limit]) => `${inSentence(title)} ${shown(limit)}`);
  return named.join(", ") || (full ? `of ${shown(full)}` : "no limit set");
}

// "Trip" becomes "trip", and "ECA limit" stays.
export const inSentence = (title) => title.replace(/^[A-Z](?=[a-z-]*\b)/, (first) => first.toLowerCase());

export const facts = (pairs) =>
  h(
    "dl.facts",
    pairs.filter(Boolean).map(([title, value]) => h("div", h("dt", title), h("dd", value))),
  );
