// The last hour or day of each gauge.

import { get } from "/common/api.js";
import { h, update } from "/common/dom.js";
import { brief, isKnown, number } from "/common/format.js";
import { chart } from "./chart.js";

const SPANS = { hour: "Last hour", day: "Last day" };
const REFRESH_MS = 5000;

export function trendsView() {
  const choices = h("div.choices", { role: "group", "aria-label": "Period" });
  const charts = h("div.charts");
  const about = h("p.muted", "The band runs from the lowest to the highest reading. Times are UTC.");
  let span = "hour";
  let askedMs = -Infinity;
  let status, answer;

  async function load() {
    askedMs = performance.now();
    const asked = span;
    const fresh = await get("/api/trends", { span }).catch((error) => ({ reason: error.message }));
    if (asked !== span) return;
    answer = fresh;
    draw();
  }

  function choose(name) {
    span = name;
    load();
  }

  function draw() {
    const choice = ([name, title]) =>
      h("button", { "aria-pressed": String(name === span), onclick: () => choose(name) }, title);
    update(choices, Object.entries(SPANS).map(choice));
    if (answer.reason) return update(charts, h("p.refusal", answer.reason));
    const cards = answer.trends.map((trend) => trendCard(trend, answer, status));
    update(charts, cards.length ? cards : h("p.muted", "This ship has no reading with a trend."));
  }

  function show(newStatus) {
    status = newStatus;
    if (performance.now() - askedMs >= REFRESH_MS) load();
  }

  return { element: h("div.stack", h("div.row.periods", choices, about), charts), show };
}

function trendCard(trend, { time, span_s: spanS }, status) {
  const odme = status.odme[trend.monitor];
  // The limit of an ODME's total comes with its cargo.
  const limits = trend.figure === "total_l" && isKnown(odme.limit_l) ? { Limit: odme.limit_l } : trend.limits;
  const highs = trend.runs.flat().map(([, , high]) => high);
  const peak = Math.max(...highs);
  const summary = highs.length
    ? `highest ${peak < 10 ? brief(peak) : number(peak, 1)} ${trend.measured_in}`
    : "no reading";
  const title = `${trend.label}: ${trend.quantity.toLowerCase()}`;
  return h(
    "section.card",
    { "data-key": title, "aria-label": title },
    h(
      "header",
      h("h2", trend.label, " ", h("span.muted", trend.quantity)),
      h("span.muted.unbroken", summary),
    ),
    chart({ runs: trend.runs, limits, endS: Date.parse(time) / 1000, spanS, label: `${title}, ${summary}` }),
  );
}
