// One trend. Lines are drawn in a box of 1000 x 100 that stretches, and text is placed over it by per cent.

import { h, svg } from "/common/dom.js";
import { brief, clock } from "/common/format.js";

// The first of these that puts the ticks on whole minutes.
const TIME_TICKS = [4, 5];

export function chart({ runs, limits, digits, endS, spanS, label }) {
  const { low, high, ticks } = scaleOf([
    0,
    ...runs.flat().flatMap(([, ...both]) => both),
    ...Object.values(limits),
  ]);
  const x = (ageS) => +(1000 * (1 - ageS / spanS)).toFixed(1);
  const y = (value) => +((100 * (high - value)) / (high - low)).toFixed(2);
  const count = TIME_TICKS.find((each) => (spanS / each) % 60 === 0);
  const stepS = spanS / count;
  const agesS = Array.from({ length: count }, (_, index) => (endS % stepS) + index * stepS);

  // Out along the highs and back along the lows. Each run is a shape of its own, so a gap stays a gap.
  function band(run) {
    const points = [...run.map(([ageS, , top]) => [ageS, top]), ...run.toReversed()];
    return `M${points.map(([ageS, value]) => `${x(ageS)} ${y(value)}`).join("L")}z`;
  }

  const across = (value) => `M0 ${y(value)}H1000`;
  const timeOf = (ageS) => clock(new Date(Math.round(endS - ageS) * 1000).toISOString()).slice(0, 5);
  return h(
    "div.chart",
    { role: "img", "aria-label": label },
    svg(
      "svg",
      { viewBox: "0 0 1000 100", preserveAspectRatio: "none" },
      svg("path.grid", { d: [...ticks.map(across), ...agesS.map((ageS) => `M${x(ageS)} 0V100`)].join("") }),
      svg("path.limits", { d: Object.values(limits).map(across).join("") }),
      svg("path.band", { d: runs.map(band).join("") }),
    ),
    ticks.map((value) => h("span.value", { style: `top: ${y(value)}%` }, brief(value))),
    agesS.map((ageS) => h("span.time", { style: `left: ${x(ageS) / 10}%` }, timeOf(ageS))),
    Object.entries(limits).map(([title, value]) =>
      h("span.limit", { style: `top: ${y(value)}%` }, `${title} ${brief(value, Math.max(digits, 1))}`),
    ),
  );
}

function scaleOf(values) {
  const least = Math.min(...values) * 1.12;
  const most = Math.max(Math.max(...values) * 1.12, least + 0.1);
  const decade = 10 ** Math.floor(Math.log10((most - least) / 4));
  const step = decade * [1, 2, 5, 10].find((factor) => (most - least) / (decade * factor) <= 4.001);
  const [first, last] = [Math.floor(least / step), Math.ceil(most / step)];
  const ticks = Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
  return { low: first * step, high: last * step, ticks };
}
