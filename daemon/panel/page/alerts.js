// The alert list, which stands beside every view: what is wrong, where, since when, and what to do.

import { h, update } from "/common/dom.js";
import { capitalised, clock, dateAndClock } from "/common/format.js";
import { icon } from "/common/icons.js";
import { awaitsAck, mark, PRIORITIES } from "/common/marks.js";
import { give } from "./orders.js";
import { isSoundBlocked } from "./sound.js";

const MAX_SHOWN = 100;
const STATES = { silenced: "silenced", acknowledged: "acknowledged", rectified: "cause gone" };

let shownId;

export function showAlerts(column, status) {
  const alerts = Object.entries(status.alerts);
  const isSounding = alerts.some(([, alert]) => awaitsAck(alert) && alert.state !== "rectified");
  const silence = h(
    "button",
    { disabled: !isSounding, onclick: () => give("silence") },
    icon("silence"),
    "Silence",
  );
  const [newsId, news] = alerts.find(([, alert]) => alert.state === "active") ?? [];
  update(
    column,
    h("header", h("h2", "Alerts"), h("span.counts", counts(alerts)), silence),
    h(
      "p.for-readers",
      { "data-key": "news", role: "status" },
      news && `${news.priority}: ${news.place}: ${news.text}`,
    ),
    status.testing && testSign(),
    alerts.length > 0 ? list(alerts, status.time) : h("div.calm", icon("tick"), "No alerts"),
    isSoundBlocked() &&
      h(
        "button.blocked",
        icon("silence"),
        h("span", h("b", "Sound is blocked."), " Touch here to turn it on."),
      ),
  );
  // However the list was left scrolled, what is sounding now comes into sight.
  if (newsId !== shownId) column.querySelector("li.active")?.scrollIntoView({ block: "nearest" });
  shownId = newsId;
}

function counts(alerts) {
  return PRIORITIES.map((priority) => {
    const count = alerts.filter(([, alert]) => alert.priority === priority).length;
    return count > 0 && h("span", mark(priority), count, h("span.for-readers", ` ${priority}`));
  });
}

function testSign() {
  const marks = PRIORITIES.map((priority) => mark(priority, "active"));
  return h("p.testing", { "data-key": "testing" }, "Testing horns and lamps", h("span", marks));
}

function list(alerts, now) {
  const rest = alerts.length - MAX_SHOWN;
  return h(
    "ol",
    { tabindex: 0, "aria-label": "Alerts, worst first" },
    alerts.slice(0, MAX_SHOWN).map(([id, alert]) => item(id, alert, now)),
    rest > 0 && h("li.muted", `And ${rest} more, none of them worse.`),
  );
}

function item(id, alert, now) {
  const { priority, state, place, text, advice, raised } = alert;
  const since = raised.slice(0, 10) === now.slice(0, 10) ? clock(raised) : dateAndClock(raised);
  const ack = { onclick: () => give(`ack ${id}`), "aria-label": `Acknowledge ${place}: ${text}` };
  return h(
    "li",
    { "data-key": id, class: [priority, state, awaitsAck(alert) && "awaiting"] },
    mark(priority, state),
    h(
      "div.title",
      h("h3", place),
      h(
        "p.muted",
        h("span.priority", priority),
        " ",
        h("time", { datetime: raised }, since),
        " ",
        h("span.state", STATES[state]),
      ),
    ),
    awaitsAck(alert) && h("button", ack, "ACK"),
    h("p.what", withoutPlace(text, place)),
    advice && h("p.advice", advice),
  );
}

const withoutPlace = (text, place) =>
  text.startsWith(`${place}: `) ? capitalised(text.slice(place.length + 2)) : text;
