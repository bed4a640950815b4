// A logbook with filters, newest first. `path` answers as the panel's /api/records does.

import { get } from "./api.js";
import { field, h, options, table, update } from "./dom.js";
import { exportDialog } from "./exports.js";
import { capitalised, clock, position } from "./format.js";
import { icon } from "./icons.js";
import { mark, PRIORITIES } from "./marks.js";

const PAGE = 50;
const KINDS = {
  alert: "Alerts",
  command: "Commands",
  discharge: "Discharges",
  sample: "Samples",
  output: "Outputs",
  voyage: "Voyage",
  position: "Positions",
  area: "Sea areas",
  system: "System",
};

const headings = () => [h("th.seq", "No."), "Time (UTC)", "About", "What", h("th.position", "Position")];

// `subjects` gives the label of each name that can be chosen. Without it, a name is typed.
// `kinds` lists the systems' own kinds of record. Any other joins them once it has been seen.
export function recordsView({ path, exportsPath, subjects, kinds = [] }) {
  const kind = h("select", { name: "kind" }, options({ "": "All kinds", ...KINDS }));
  function offerKinds(names) {
    for (const name of names) {
      if ([...kind.options].some((option) => option.value === name)) continue;
      kind.append(h("option", { value: name }, capitalised(name.replaceAll("_", " "))));
    }
  }
  offerKinds(kinds);
  const subject = subjects
    ? h("select", options({ "": "Everything", ...subjects }))
    : h("input", { type: "search" });
  subject.name = "subject";
  const filters = h(
    "form.row",
    { "aria-label": "Filters", onchange: () => turnTo([]), onsubmit: (event) => event.preventDefault() },
    field("Kind", kind),
    field("About", subject),
    field("From (UTC)", h("input", { name: "since", type: "date" })),
    field("To (UTC)", h("input", { name: "until", type: "date" })),
    h(
      "button",
      { type: "button", onclick: () => exportDialog(exportsPath, chosen()) },
      icon("download"),
      "Export",
    ),
  );
  const results = h("div.stack");
  const chosen = () => Object.fromEntries(new FormData(filters));
  let trail = []; // for each page turned, the seq that it ends before
  let asked = 0;

  async function turnTo(newTrail) {
    trail = newTrail;
    const turn = ++asked;
    const query = { ...chosen(), before: trail.at(-1), limit: PAGE + 1, words: 1 };
    const content = await get(path, query).then(page, (error) =>
      h("p.refusal", { role: "alert" }, error.message),
    );
    if (turn === asked) update(results, content);
  }

  function page(records) {
    const shown = records.slice(-PAGE).reverse();
    offerKinds(shown.map((record) => record.kind));
    const turner = (title, isPossible, to) =>
      h("button", { disabled: !isPossible, onclick: () => turnTo(to) }, title);
    return [
      shown.length
        ? h("div.card", table(headings(), shown.map(row)))
        : h("p.card.muted", "No record matches."),
      h(
        "div.row",
        turner("Newer", trail.length > 0, trail.slice(0, -1)),
        turner("Older", records.length > PAGE, [...trail, shown.at(-1)?.seq]),
      ),
    ];
  }

  function row(record) {
    const { priority, state, place } = record.data;
    const hasMark = record.kind === "alert" && PRIORITIES.includes(priority) && state !== "normal";
    const prefix = ["discharge", "sample"].includes(record.kind) ? `${record.kind}: ` : "";
    const words = prefix + record.words.replace(`. ${place}: `, ": ");
    const isNamed = subjects && Object.hasOwn(subjects, record.subject);
    const about =
      record.kind === "command" ? "Command" : (place ?? (isNamed ? subjects[record.subject] : null));
    return h(
      "tr",
      { "data-key": record.seq },
      h("td.seq.muted", record.seq),
      h("td.time", h("span.unbroken.muted", record.time.slice(0, 10)), " ", clock(record.time)),
      h(
        "td",
        { title: `${record.kind} ${record.subject}` },
        about ?? capitalised(record.subject.replaceAll("_", " ")),
      ),
      h("td.prose", hasMark && [mark(priority), " "], capitalised(words), record.after_gap && h("span.doubtful", " (after a gap)")),
      h("td.position.unbroken.muted", position(record.position)),
    );
  }

  // Only the newest page changes by itself.
  const refresh = () => trail.length || turnTo([]);
  return { element: h("div.stack.records", filters, results), refresh };
}
