// What stays in view until someone has reviewed it: emergencies, exceedances, and doubts about the logbook.

import { post } from "/common/api.js";
import { ask } from "/common/dialog.js";
import { h } from "/common/dom.js";
import { dateAndClock, number, position } from "/common/format.js";
import { withLogin } from "/common/login.js";
import { mark } from "/common/marks.js";
import { needMark } from "./state.js";

export function findingsCard({ findings, open_findings: open, time }, path) {
  if (!findings.length) return null;
  const review = (title, only) => confirm(title, () => post(`${path}/review`, { until: time, only }));
  const all = open > 1 && h("button", { onclick: () => review(`Mark all ${number(open)} as reviewed?`) }, "Mark all as reviewed");
  return h(
    "section.card",
    h("header", h("h2", open ? `To review: ${number(open)}` : "Reviewed"), all),
    h("ul", findings.map((finding) => line(finding, review))),
    open > findings.length && h("p.muted", `and ${number(open - findings.length)} more, which follow as these are reviewed`),
  );
}

function line(finding, review) {
  const { seq, log_id: logId, digest, reason, reviewed, is_failure: isFailure } = finding;
  const words = isFailure ? `Record ${seq} ${reason}.` : reason;
  const one = () => review("Mark this as reviewed?", { log_id: logId, seq, digest });
  return h(
    "li.finding",
    { "data-key": `${logId} ${seq} ${digest}`, "data-problem": finding.problem, class: reviewed && "muted" },
    markOf(finding),
    h("div.lines.prose", h("span.words", words), finding.words && h("span", finding.words), h("span.muted.since", noteOn(finding))),
    h(
      "div.row",
      isFailure && finding.record && h("button", { onclick: () => compare(finding) }, "Compare"),
      !reviewed && h("button", { onclick: one }, "Mark as reviewed"),
    ),
  );
}

function markOf({ problem, reviewed, is_failure: isFailure }) {
  if (reviewed) return h("span.need-mark");
  if (problem === "emergency") return mark("emergency", "acknowledged");
  return needMark(isFailure ? "unverified" : problem === "exceedance" ? problem : "finding");
}

function noteOn({ seq, log_id: logId, record, received, reviewed, reviewed_by: by, is_failure: isFailure }) {
  const made = !isFailure && record && `Record ${seq}, made ${dateAndClock(record.time)} UTC`;
  return [
    made && `${made}${record.position ? ` at ${position(record.position)}` : ""}.`,
    isFailure && `Logbook ${logId}.`,
    `Heard ashore ${dateAndClock(received)} UTC.`,
    reviewed && `Reviewed by ${by}, ${dateAndClock(reviewed)} UTC.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function compare({ seq, record, stored }) {
  const version = (title, each) =>
    h("div.stack", h("h3", title), h("pre", { tabindex: 0 }, each ? JSON.stringify(each, null, 1) : "Nothing"));
  const dialog = h("dialog.comparison", { "aria-label": `Record ${seq}`, onclose: () => dialog.remove() });
  const close = h("div.row", h("button", { onclick: () => dialog.close() }, "Close"));
  const both = h("div.pair", version("Stored", stored), version("Set aside", record));
  dialog.append(h("div.stack", h("h2", `Record ${seq}`), both, close));
  document.body.append(dialog);
  dialog.showModal();
}

function confirm(title, act) {
  const body = h("p", "A finding stays in the store, with your name and the time. Nothing changes on board.");
  return ask({ title, body, verb: "Mark as reviewed", act: () => withLogin(act) });
}
