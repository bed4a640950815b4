// Stability: a page of its own, and on the Ship page the verdict on a flood and any criterion that fails.

import { h } from "/common/dom.js";
import { number } from "/common/format.js";
import { card as monitorCard, facts, whatOf } from "../../cards/parts.js";
import { stateOf } from "../../plan.js";
import { stabilityView } from "./view.js";
import { floodVerdict, scope, titleOf } from "./verdict.js";
import { heelOf, metres } from "./words.js";

const PAGE = "#stability";

export const styles = "/systems/stability/stability.css";

export const view = {
  title: "Stability",
  icon: "M5 6.5l15.5 4-2.6 8.3-12.5-3.3zM13 8.5l1.3-5M2 15h3.3M19.2 15H22",
  make: stabilityView,
};

export function lead({ monitors: [monitor] }, { plan, status }) {
  const state = stateOf(monitor, status);
  return (state.flooding || state.drill) && floodVerdict(plan, state, h("p", h("a", { href: PAGE }, "See how she floats"), " ", scope(plan)));
}

export function gistOf({ monitors: [monitor] }, alertId, { plan, status }) {
  const state = stateOf(monitor, status);
  return alertId === "stability.danger" && state.verdict && `${state.drill ? "DRILL. " : ""}${titleOf(plan, state)}`;
}

export function card({ monitors: [monitor] }, { status, alerts }) {
  const [state, alert] = [stateOf(monitor, status), alerts.get(monitor.name)];
  return monitorCard(
    monitor,
    alert,
    h("a", { href: PAGE }, "Open"),
    alert && !state.flooding && h("p.worst", whatOf(alert)),
    facts([
      ["GM", metres(state.gm_m)],
      ["Aft", metres(state.draught_aft_m)],
      ["Fore", metres(state.draught_fore_m)],
      ["Heel", heelOf(state.heel_deg)],
      ["Displacement", `${number(state.displacement_t)} t`],
    ]),
  );
}

function trouble({ monitors: [monitor] }, status) {
  const { criteria, failed } = stateOf(monitor, status);
  return criteria === null ? "Stability not known" : failed.length > 0 && `Stability fails: ${failed.join("; ")}`;
}

export function light(system, { status }) {
  const words = trouble(system, status);
  return words && h("a.stability-light", { href: PAGE }, words);
}

export function beforeSailing(system, { status }) {
  const words = trouble(system, status);
  return words && `${words}.`;
}
