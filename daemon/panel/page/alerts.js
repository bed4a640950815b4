// The alert list, which stands beside every view: a row for each cause, which opens for its detail.

import { h, update } from "/common/dom.js";
import { clock, dateAndClock } from "/common/format.js";
import { icon } from "/common/icons.js";
import { awaitsAck, mark, PRIORITIES } from "/common/marks.js";
import { groupsOf, summaryOf } from "./alert-groups.js";
import { whatOf } from "./cards/parts.js";
import { incidentButton } from "./incident.js";
import { give } from "./orders.js";
import { isSoundBlocked } from "./sound.js";

const MAX_SHOWN = 100;
const MAX_SUMMED_UP = 2;
const STATES = { silenced: "silenced", acknowledged: "acknowledged", rectified: "cause gone" };

const opened = new Set();
let shownNews;

const isSounding = (alert) => awaitsAck(alert) && alert.state !== "rectified";

export function showAlerts(column, plan, status) {
  const groups = groupsOf(status.alerts);
  for (const id of opened) if (!(id in status.alerts)) opened.delete(id);
  function toggle(id) {
    if (!opened.delete(id)) opened.add(id);
    showAlerts(column, plan, status);
  }
  const silence = h(
    "button",
    { disabled: !groups.some(isSounding), onclick: () => give("silence") },
    icon("silence"),
    "Silence",
  );
  const news = groups.find((group) => group.state === "active");
  update(
    column,
    h("header", h("h2", "Alerts"), h("span.counts", counts(groups)), silence),
    h("p.for-readers", { "data-key": "news", role: "status" }, news && `${news.priority}: ${news.cause.text}`),
    status.testing && testSign(),
    groups.length > 0 ? list(groups, plan, status, toggle) : h("div.calm", icon("tick"), "No alerts"),
    incidentButton(status),
    isSoundBlocked() &&
      h(
        "button.blocked",
        icon("silence"),
        h("span", h("b", "Sound is blocked."), " Touch here to turn it on."),
      ),
  );
  // However the list was left scrolled, what is sounding now comes into sight.
  if (news?.cause.id !== shownNews) column.querySelector("li.active")?.scrollIntoView({ block: "nearest" });
  shownNews = news?.cause.id;
}

function counts(groups) {
  return PRIORITIES.map((priority) => {
    const count = groups.filter((group) => group.priority === priority && group.state !== "rectified").length;
    return count > 0 && h("span", mark(priority), count, h("span.for-readers", ` ${priority}`));
  });
}

function testSign() {
  const marks = PRIORITIES.map((priority) => mark(priority, "active"));
  return h("p.testing", { "data-key": "testing" }, "Testing horns and lamps", h("span", marks));
}

const more = (all) => all.length > MAX_SHOWN && h("p.rest.muted", `And ${all.length - MAX_SHOWN} more.`);

function list(groups, plan, status, toggle) {
  const rows = groups.slice(0, MAX_SHOWN).map((group, index) => row(group, index === 0, plan, status, toggle));
  return [h("ol", { tabindex: 0, "aria-label": "Alerts, worst first" }, rows), more(groups)];
}

// What to do needs no touch to be seen, for the worst alert and for every emergency.
function row(group, isWorst, plan, status, toggle) {
  const { cause, folded, priority, state, awaits } = group;
  const [isOpen, now] = [opened.has(cause.id), status.time];
  const system = plan.systemOf.get(cause.id.split(".")[0]);
  const gist = !isOpen && state !== "rectified" && system?.own.gistOf?.(system, cause.id, { plan, status });
  const isPressing = state !== "rectified" && (priority === "emergency" || (isWorst && awaits));
  const ack = {
    onclick: () => give(`ack ${cause.id} group`),
    "aria-label": `Acknowledge ${cause.text}${folded.length ? `, and ${folded.length} more` : ""}`,
  };
  return h(
    "li",
    { "data-key": cause.id, class: [priority, state, awaits && "awaiting", isOpen && "opened"] },
    h(
      "button.line",
      { "aria-expanded": String(isOpen), onclick: () => toggle(cause.id) },
      mark(priority, state),
      h("span.words", h("b", cause.place), " ", h("span.what", state === "rectified" && "Over: ", gist || whatOf(cause))),
      h("span.for-readers", ` ${priority} `, STATES[state]),
      folded.length > 0 && h("span.chip", `+${folded.length}`),
    ),
    awaits
      ? h("button.ack", ack, "ACK")
      : h("time.muted", { datetime: cause.raised }, clock(cause.raised).slice(0, 5)),
    (isOpen || isPressing) && cause.advice && h("p.advice", cause.advice),
    !isOpen && summary(summaryOf(group, plan)),
    isOpen && [facts(cause, now), folded.slice(0, MAX_SHOWN).map((alert) => foldedRow(alert, now)), more(folded)],
  );
}

function summary(parts) {
  const lines = parts.slice(0, MAX_SUMMED_UP);
  if (parts.length > MAX_SUMMED_UP) lines.push(`${lines.pop()}, and more`);
  return lines.map((line) => h("p.summary", line));
}

function facts({ priority, state, raised }, now) {
  const since = raised.slice(0, 10) === now.slice(0, 10) ? clock(raised) : dateAndClock(raised);
  return h(
    "p.when.muted",
    { class: priority },
    h("span.priority", priority),
    " since ",
    h("time", { datetime: raised }, since),
    STATES[state] && `, ${STATES[state]}`,
  );
}

const foldedRow = (alert, now) =>
  h(
    "div.folded",
    { "data-key": alert.id },
    h("p", mark(alert.priority, alert.state), " ", h("b", alert.place), " ", whatOf(alert)),
    h("p.muted", alert.advice),
    facts(alert, now),
  );
