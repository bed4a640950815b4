// What the cards are made of.

import { h } from "/common/dom.js";
import { isKnown, number, UNKNOWN } from "/common/format.js";
import { mark } from "/common/marks.js";

export function card(monitor, alert, sign, ...content) {
  return h(
    "section.card.monitor",
    { "data-key": monitor.name, "aria-label": monitor.label, class: alert?.priority },
    h("header", h("h2", alert && mark(alert.priority, alert.state), monitor.label), sign),
    content,
  );
}

// A figure over a bar on which `limit` has its tick. An unknown value has neither digits nor a bar.
export function meter({
  title,
  value,
  digits,
  unit,
  limit,
  full = limit * 1.25,
  isOver,
  isOffScale,
  remark,
}) {
  const percent = (amount) => `${Math.min(Math.max(amount / full, 0), 1) * 100}%`;
  const track = h(
    "div.track",
    isKnown(value) && full > 0 && h("div.fill", { style: `width: ${percent(value)}` }),
    isKnown(limit) && h("div.limit", { style: `left: ${percent(limit)}` }),
  );
  return h(
    "div.meter",
    { class: [isOver && "over", !isKnown(value) && "unknown"] },
    h("span.muted", title),
    h(
      "span.figure",
      h("b", number(value, digits)),
      h("small", ` ${unit}${isOffScale && isKnown(value) ? " or more" : ""}`),
    ),
    h("div.scale", track, h("span.remark.muted", remark ?? `limit ${number(limit)}`)),
  );
}

export const facts = (pairs) =>
  h(
    "dl.facts",
    pairs.filter(Boolean).map(([title, value]) => h("div", h("dt", title), h("dd", value))),
  );

export const onOff = (value, on, off) => (value === null ? UNKNOWN : value ? on : off);
