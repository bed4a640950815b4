// The cards that list several things: tanks, doors and limit alarms.

import { h } from "/common/dom.js";
import { brief, isKnown, number, UNKNOWN } from "/common/format.js";
import { mark } from "/common/marks.js";
import { lookOf } from "../side-view/doors.js";
import { card, meter } from "./parts.js";

export const LONG_LIST = 6;

const markOf = (alert) => alert && mark(alert.priority, alert.state);

export function tanksCard(plan, status, alerts) {
  function row(tank) {
    const { volume_m3: value, unaccounted_m3: missing } = status.tanks[tank.name];
    const full = tank.capacity_m3;
    const title = [markOf(alerts.get(tank.name)), tank.label];
    return h(
      "li",
      meter({ title, value, digits: 1, unit: "m³", full, remark: `of ${number(full, full < 100 ? 1 : 0)}` }),
      missing > tank.tolerance_m3 && h("p.doubtful", `${number(missing, 1)} m³ is unaccounted for.`),
    );
  }
  return card({ name: "Tanks", label: "Tanks" }, null, null, h("ul.tanks", plan.tanks.map(row)));
}

export function doorsCard(plan, status, alerts) {
  function row(door, index) {
    const state = status.doors[door.name];
    const { look, words } = lookOf(state);
    return h(
      "li",
      { class: look },
      h("span.sign", index + 1),
      h("span.prose", door.label),
      markOf(alerts.get(door.name)),
      h("b", words, state.close_ordered && !state.shut && ", ordered shut"),
    );
  }
  return listCard("Doors", plan.doors.map(row));
}

export function limitsCard(plan, status, alerts) {
  function row(alarm) {
    const alert = alerts.get(alarm.name);
    return h("li", h("span.prose", alarm.label), markOf(alert), h("b", reading(alarm, status)));
  }
  return listCard("Other alarms", plan.alarms.map(row));
}

const listCard = (label, rows) =>
  card(
    { name: label, label },
    null,
    null,
    h("ul.listing", { class: rows.length > LONG_LIST && "long" }, rows),
  );

function reading(alarm, status) {
  const value = status.signals[alarm.signal];
  if (typeof value === "boolean") return value === alarm.when ? h("span.bad", "Yes") : h("span.muted", "No");
  if (!isKnown(value)) return UNKNOWN;
  return `${brief(value)} ${alarm.measured_in}${status.off_scale.includes(alarm.signal) ? " or more" : ""}`;
}
