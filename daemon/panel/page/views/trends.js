// The last ten minutes, hour or day of each gauge, with its present value.

import { get } from "/common/api.js";
import { h, update } from "/common/dom.js";
import { inWords, reading } from "../figures.js";
import { chart } from "./chart.js";

const SPANS = { minutes: "Last 10 min", hour: "Last hour", day: "Last day" };
const REFRESH_MS = 5000;

export function trendsView(plan) {
  const choices = h("div.choices", { role: "group", "aria-label": "Period" });
  const charts = h("div.charts");
  const about = h("p.muted", "The band runs from the lowest to the highest reading. Times are UTC.");
  let span = "minutes";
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
    const cards = answer.trends.map((trend) => trendCard(trend, answer, presentOf(trend, plan, status)));
    update(charts, cards.length ? cards : h("p.muted", "This ship has no reading with a trend."));
  }

  function show(newStatus) {
    status = newStatus;
    if (performance.now() - askedMs >= REFRESH_MS) load();
    else if (answer) draw();
  }

  return { element: h("div.stack", h("div.row.periods", choices, about), charts), show };
}

function presentOf(trend, plan, status) {
  const monitor = plan.systemOf.get(trend.monitor).monitors.find(({ name }) => name === trend.monitor);
  const figure = monitor.figures.find((each) => each.trend && each.label === trend.quantity);
  return reading(figure, monitor, status);
}

function trendCard(trend, { time, span_s: spanS }, present) {
  const { limits, digits = 0 } = present;
  const highs = trend.runs.flat().map(([, , high]) => high);
  const peak = { ...present, value: Math.max(...highs), isOffScale: false };
  const summary = highs.length ? `highest ${inWords(peak)}` : "no reading";
  const title = `${trend.label}: ${trend.quantity.toLowerCase()}`;
  return h(
    "section.card",
    { "data-key": title, "aria-label": title },
    h(
      "header",
      h("h2", trend.label, " ", h("span.muted", trend.quantity)),
      h("p.present", h("b", inWords(present)), h("span.muted", summary)),
    ),
    chart({ runs: trend.runs, limits, digits, endS: Date.parse(time) / 1000, spanS, label: `${title}, ${summary}` }),
  );
}
