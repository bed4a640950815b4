// Makes ready the ship's description: each system gets its `own` module, and each monitor its table.

import { h } from "/common/dom.js";
import { OWN } from "./systems/list.js";

export async function prepared(described) {
  const systems = await Promise.all(described.systems.map(preparedSystem));
  const systemOf = new Map(systems.flatMap((system) => system.monitors.map(({ name }) => [name, system])));
  return { ...described, systems, systemOf };
}

async function preparedSystem(system) {
  const own = (await OWN[system.table]?.()) ?? {};
  if (own.styles) await loadStyles(own.styles);
  const monitors = system.monitors.map((monitor) => ({ ...monitor.drawn, ...monitor, table: system.table }));
  return { ...system, own, monitors };
}

function loadStyles(href) {
  if (document.querySelector(`link[href="${href}"]`)) return;
  return new Promise((onload, onerror) =>
    document.head.append(h("link", { rel: "stylesheet", href, onload, onerror })),
  );
}

// What the systems' own functions of that name give.
export const fromSystems = (plan, name, ...given) =>
  plan.systems.map((system) => system.own[name]?.(system, ...given)).filter(Boolean);

export const stateOf = (monitor, status) => status[monitor.table]?.[monitor.name] ?? {};

export function sceneOf(plan, status) {
  const standing = Object.entries(status.alerts).filter(([, alert]) => alert.state !== "rectified");
  const worst = standing.reverse().map(([id, alert]) => [id.split(".")[0], { id, ...alert }]);
  return { plan, status, alerts: new Map(worst) };
}

export const hasValues = (state, values = {}) =>
  Object.entries(values).every(([field, value]) => state[field] === value);
