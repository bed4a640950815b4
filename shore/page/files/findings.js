// The records that failed their check, each beside the one that is stored under its number.

import { post } from "/common/api.js";
import { ask } from "/common/dialog.js";
import { h } from "/common/dom.js";
import { dateAndClock, number } from "/common/format.js";
import { withLogin } from "/common/login.js";

export function findingsCard({ findings, open_findings: open, time }, path) {
  if (!findings.length) return null;
  const button = open > 0 && h("button", { onclick: () => review(path, open, time) }, "Mark as reviewed");
  return h(
    "section.card",
    h("header", h("h2", "Records that failed their check"), button),
    h("ul.stack", findings.map(line)),
    open > findings.length && h("p.muted", `and ${number(open - findings.length)} more, in the store's table findings`),
  );
}

function line(finding) {
  const { seq, reason, log_id: logId, received, reviewed, reviewed_by: by } = finding;
  const note = `Logbook ${logId}, received ${dateAndClock(received)} UTC.${reviewed ? ` Reviewed by ${by}.` : ""}`;
  return h(
    "li.row",
    { "data-key": `${logId} ${seq} ${finding.digest}` },
    h("div.lines.prose.spacer", h("span", { class: !reviewed && "bad" }, `Record ${seq} ${reason}.`), h("span.muted", note)),
    finding.record && h("button", { onclick: () => compare(finding) }, "Compare"),
  );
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

function review(path, count, until) {
  return ask({
    title: `Mark ${number(count)} as reviewed?`,
    body: h("p", "They stay in the store, under your name. A logbook that is held up by one still fails."),
    verb: "Mark as reviewed",
    act: () => withLogin(() => post(`${path}/review`, { until })),
  });
}
