// Orders a report, shows how far it has got, and hands over the file.

import { get, post, remove } from "./api.js";
import { ask } from "./dialog.js";
import { field, h, options, update } from "./dom.js";
import { icon } from "./icons.js";
import { withLogin } from "./login.js";

const POLL_MS = 300;
const FORMATS = { pdf: "PDF", csv: "CSV, for a spreadsheet", jsonl: "Signed JSON lines", zip: "Zip" };

// `only` is { report, title, about }: that report is made at once, with no choice but the format.
export async function exportDialog(path, { since, until, only }) {
  const reports = await get("/api/reports");
  const titles = Object.fromEntries(Object.entries(reports).map(([name, { title }]) => [name, title]));
  const format = h("select", { name: "format" });
  const offerFormats = () => {
    const offered = reports[report.value].formats.map((name) => [name, FORMATS[name] ?? name]);
    format.replaceChildren(...options(Object.fromEntries(offered)));
  };
  const report = h("select", { name: "report", onchange: offerFormats }, options(titles));
  report.value = only?.report ?? report.value;
  offerFormats();
  const outcome = h("div.stack");
  let isOpen = true;

  async function make(order) {
    let job = await withLogin(() => post(path, { report: report.value, ...order }));
    const address = `/api/exports/${job.id}`;
    while (job.state === "running") {
      if (!isOpen) return remove(address);
      update(outcome, progressOf(job));
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      job = await get(address);
    }
    update(outcome, job.state === "done" && resultOf(job, address));
    if (job.state === "failed") throw new Error(job.reason);
    outcome.querySelector("a").focus();
  }

  const dates = [
    field("From (UTC)", h("input", { name: "since", type: "date", value: since })),
    field("To (UTC)", h("input", { name: "until", type: "date", value: until })),
  ];
  const choices = only
    ? [h("p", only.about), field("Format", format)]
    : [field("Report", report), field("Format", format), h("div.pair", dates)];
  const title = only?.title ?? "Export from the logbook";
  const asked = ask({ title, body: [choices, outcome], verb: "Make the file", act: make, staysOpen: true });
  if (only) format.form.requestSubmit();
  await asked;
  isOpen = false;
}

function progressOf(job) {
  const percent = Math.floor(job.progress * 100);
  return h(
    "div.row.export-job",
    h("progress", { max: 100, value: percent, "aria-label": "Progress" }),
    `${percent} %`,
  );
}

function resultOf(job, address) {
  return [
    h("p", { class: job.verified ? "good" : "bad" }, job.verification),
    job.warnings.map((warning) => h("p.doubtful", warning)),
    h(
      "a.button.primary",
      { href: `${address}/file`, download: job.name },
      icon("download"),
      `Save ${job.name}`,
    ),
  ];
}
