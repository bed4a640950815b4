// The cards of a bilge separator and an ODME.

import { h } from "/common/dom.js";
import { brief, capitalised, number } from "/common/format.js";
import { cargo, mode, MODE_NAMES } from "../orders.js";
import { card, facts, meter, onOff } from "./parts.js";

export function separatorCard(separator, status, alert) {
  const state = status.separators[separator.name];
  const limit = separator.trip_ppm;
  return card(
    separator,
    alert,
    permitSign(separator, state),
    oilMeter(state, { limit, isOver: state.oil_ppm >= limit, remark: `trips at ${brief(limit)}` }),
    facts([["Pump", onOff(state.running, "Running", "Stopped")], ...flowFacts(separator, state, status)]),
    whyOff(state),
  );
}

export function odmeCard(odme, status, alert, limits) {
  const state = status.odme[odme.name];
  const isClean = state.mode === "clean";
  const rate = {
    title: "Rate",
    value: state.rate_l_per_nm,
    digits: 1,
    unit: "L/nm",
    limit: limits.rate_l_per_nm,
  };
  const total = { title: "Total oil", value: state.total_l, digits: 1, unit: "L", limit: state.limit_l };
  const hasCargo = state.limit_l !== null;
  const oil = ["Oil", `${number(state.oil_ppm, 0)} ppm${state.oil_off_scale ? " or more" : ""}`];
  return card(
    odme,
    alert,
    permitSign(odme, state),
    isClean
      ? oilMeter(state, { limit: limits.oil_ppm, isOver: state.oil_ppm > limits.oil_ppm })
      : meter({ ...rate, isOver: rate.value > rate.limit, isOffScale: isOffScale(odme, state, status) }),
    meter({ ...total, isOver: hasCargo && total.value >= total.limit, remark: hasCargo ? null : "no cargo" }),
    facts([!isClean && oil, ...flowFacts(odme, state, status), ["Cargo", `${number(state.cargo_m3)} m³`]]),
    whyOff(state),
    odmeButtons(odme, state),
  );
}

export function odmeButtons(odme, state) {
  const choice = (name) =>
    h(
      "button",
      { "aria-pressed": String(name === state.mode), onclick: () => mode(odme, name) },
      capitalised(name),
    );
  return h(
    "div.row.buttons",
    h("div.choices", { role: "group", "aria-label": `Mode of ${odme.label}` }, MODE_NAMES.map(choice)),
    h("button", { onclick: () => cargo(odme, state) }, "Cargo…"),
  );
}

const isOffScale = (odme, state, status) => state.oil_off_scale || status.off_scale.includes(odme.flow);

const oilMeter = (state, limits) =>
  meter({
    title: "Oil content",
    value: state.oil_ppm,
    digits: 1,
    unit: "ppm",
    isOffScale: state.oil_off_scale,
    ...limits,
  });

function flowFacts(outlet, state, status) {
  const orMore = status.off_scale.includes(outlet.flow) ? " or more" : "";
  return [
    outlet.flow && [
      "Flow",
      `${number(state.flow_m3_per_h, state.flow_m3_per_h < 100 ? 1 : 0)} m³/h${orMore}`,
    ],
    outlet.overboard && ["Overboard", onOff(state.overboard, "Open", "Shut")],
  ];
}

// With no permit output, keelwatch only advises.
function permitSign(outlet, state) {
  const words = outlet.permit ? ["Permit on", "Permit off"] : ["Allowed", "Not allowed"];
  return h(
    "span.chip",
    { class: state.permit ? "good" : "muted" },
    h("span.lamp"),
    onOff(state.permit, ...words),
  );
}

function whyOff(state) {
  if (state.permit)
    return h("p.why", state.discharging ? "Discharging overboard." : "Discharge is permitted.");
  return h("p.why", h("span.muted", "Why off: "), `${state.permit_off_because.join("; ")}.`);
}
