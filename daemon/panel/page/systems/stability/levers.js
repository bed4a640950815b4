// The righting levers, and the criteria that they are held to.

import { h, svg, table } from "/common/dom.js";
import { brief, capitalised, isKnown, number } from "/common/format.js";
import { lineOf, spanOf } from "./geometry.js";

const STEPS_M = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10];
const MOST_STEPS = 5;
const DIGITS = { deg: 1, "%": 0, m: 2, "m rad": 3 };

// On a grid of 100 each way, which the style sheet stretches.
export function curves({ result, now, end, end_if_shut: ifShut, forecast }) {
  const flooded = forecast ? { "flooded-now": ["Now", now], "at-the-end": ["At the end", forecast.final ? end : null], "if-shut": ["If shut", ifShut] } : {};
  const shown = Object.entries({ intact: ["Intact", result], ...flooded })
    .map(([name, [title, scene]]) => ({ name, title, points: scene?.gz.filter(([, gz]) => isKnown(gz)) ?? [] }))
    .filter(({ points }) => points.length > 1);
  if (!shown.length) return h("p.muted", "She has no righting levers.");
  const all = shown.flatMap(({ points }) => points.map(([heel, gz]) => [Math.abs(heel), gz]));
  const [[, lastDeg], [least, most]] = [spanOf(all, 0), spanOf(all, 1)];
  const step = STEPS_M.find((each) => Math.max(most, 0.2) / each <= MOST_STEPS) ?? most;
  const [low, high] = [least < 0 ? -1 : 0, Math.max(Math.ceil(most / step), 1)];
  const place = ([heel, gz]) => [(100 * Math.abs(heel)) / lastDeg, (100 * (high - gz / step)) / (high - low)];
  const levers = Array.from({ length: high - low + 1 }, (_, index) => (low + index) * step);
  const heels = Array.from({ length: Math.floor(lastDeg / 10) + 1 }, (_, index) => index * 10);
  const floodsAt = result.downflooding_deg !== null && result.downflooding_deg <= lastDeg && place([result.downflooding_deg, 0])[0];
  const grid = levers.map((gz) => `M0 ${place([0, gz])[1]}H100`).join("");
  return [
    h(
      "div.chart.levers",
      svg(
        "svg",
        { viewBox: "0 0 100 100", preserveAspectRatio: "none", role: "img", "aria-label": "Righting lever against heel" },
        svg("path.grid", { d: grid }),
        svg("path.zero", { d: `M0 ${place([0, 0])[1]}H100` }),
        floodsAt && svg("path.floods", { d: `M${floodsAt} 0V100` }),
        shown.map(({ name, points }) => svg("path.curve", { class: name, d: lineOf(points.map(place)) })),
      ),
      levers.map((gz) => h("span.value", { style: `top: ${place([0, gz])[1]}%` }, brief(gz))),
      heels.map((heel) => h("span.time", { style: `left: ${place([heel, 0])[0]}%` }, `${heel}°`)),
    ),
    h(
      "ul.legend",
      shown.map(({ name, title }) => h("li", h("span.key", { class: name }), title)),
      floodsAt && h("li", h("span.key.floods"), `Downflooding at ${number(result.downflooding_deg)}°, intact`),
    ),
  ];
}

export function criteria(result) {
  function row({ label, clause, value, limit, bound, unit, passed }) {
    const shown = (figure) => number(figure, DIGITS[unit] ?? 2) + (unit === "deg" ? "°" : ` ${unit}`);
    return h(
      "tr",
      { class: !passed && "bad" },
      h("th", { scope: "row", title: clause }, capitalised(label)),
      h("td.number", shown(value)),
      h("td.number", `${bound === "least" ? "≥" : "≤"} ${shown(limit)}`),
      h("td", h("b", { class: passed && "good" }, passed ? "Met" : "Fails")),
    );
  }
  const unassessed = ([name, why]) =>
    h(
      "tr",
      h("th", { scope: "row" }, capitalised(name.replaceAll("_", " "))),
      h("td.prose", { colspan: 3 }, h("b.doubtful", "Not assessed: "), why),
    );
  const worstFirst = Object.values(result.criteria).sort((a, b) => a.passed - b.passed);
  const headings = ["Criterion", ...["Hers", "Limit"].map((each) => h("th.number", { scope: "col" }, each)), "Result"];
  return [
    table(headings, [worstFirst.map(row), Object.entries(result.not_assessed).map(unassessed)]),
    result.notes.map((note) => h("p.muted.prose", note)),
  ];
}
