// Her draughts, trim and heel: by sensor, by calculation and at the end of a flood. And her load line.

import { h, table } from "/common/dom.js";
import { isKnown, UNKNOWN } from "/common/format.js";
import { heelOf, metres, trimOf } from "./words.js";

const ROWS = [
  ["Fore", "draught_fore_m", metres],
  ["Midships", "draught_mid_m", metres],
  ["Aft", "draught_aft_m", metres],
  ["Trim", "trim_m", trimOf],
  ["Heel", "heel_deg", heelOf],
  ["GM", "gm_m", metres],
];

const whole = (line) => ({
  ...line,
  draught_mid_m: (line.draught_aft_m + line.draught_fore_m) / 2,
  trim_m: line.draught_aft_m - line.draught_fore_m,
});

// `measured` has a key for each sensor that is fitted.
export function draughts({ now, result, forecast }, measured) {
  const columns = Object.entries({
    "By sensor": Object.keys(measured).length > 0 && measured,
    [forecast ? "Calculated now" : "Calculated"]: now && whole(now.waterline),
    "At the end": forecast?.final && whole(forecast.final),
    "If shut": forecast?.if_shut?.final && whole(forecast.if_shut.final),
  }).filter(([, figures]) => figures);
  function cell(figures, key, said) {
    if (!(key in figures)) return h("td");
    return isKnown(figures[key]) ? h("td", said(figures[key])) : h("td.doubtful", UNKNOWN);
  }
  const row = ([title, key, said]) =>
    h("tr", h("th", { scope: "row" }, title), columns.map(([, figures]) => cell(figures, key, said)));
  return [
    table([h("td"), ...columns.map(([title]) => title)], ROWS.map(row)),
    loadLine(result.criteria.load_line, Boolean(forecast)),
    !Object.keys(measured).length && h("p.muted", "She has no draught or heel sensors. Read her marks."),
  ];
}

function loadLine(criterion, isFlooded) {
  if (!criterion) return null;
  const { value, limit, passed } = criterion;
  const margin = `${metres(Math.abs(limit - value))} ${value <= limit ? "clear of the water" : "under water"}`;
  return h("p", { class: !passed && "bad" }, `Load line at ${metres(limit)}: `, h("b", margin), isFlooded && ", before the flood");
}
