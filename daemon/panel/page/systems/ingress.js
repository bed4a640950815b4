// Water in the ship. Each space is in the side view, and one with news also has a line at the top of the page.

import { h } from "/common/dom.js";
import { brief, clock, duration } from "/common/format.js";
import { markOf, titledCard, track } from "../cards/parts.js";
import { inWords, reading } from "../figures.js";
import { orderButtons } from "../orders.js";
import { stateOf } from "../plan.js";
import { badge, box, caption, isFlooded, levelInWords, tendencyOf } from "./ingress-picture.js";

// A rise that would take longer than this to reach an alarm is no news.
const SOON_S = 3600;

export const styles = "/systems/ingress.css";
export const room = { box, caption, badge };
export const card = () => null;
export const soundOf = (system, alertId) => alertId.endsWith(".pre_alarm") && "ingress";

export function lead({ monitors }, scene) {
  const rank = (space) => urgencyOf(stateOf(space, scene.status), scene.alerts.get(space.name));
  const spaces = monitors.filter(rank).sort((a, b) => rank(b) - rank(a));
  const rows = spaces.map((space) => row(space, scene));
  return rows.length > 0 && titledCard("Water", h("ul.waters", rows));
}

// 0 for a space with nothing to tell.
function urgencyOf(state, alert) {
  if (state.overridden) return 1;
  if (isFlooded(alert)) return alert.priority === "emergency" ? 5 : 4;
  if (tendencyOf(state) > 0 && (state.next_alarm_in_s ?? Infinity) < SOON_S) return 3;
  return state.last_level_m === null ? 0 : 2;
}

function row(space, { status, alerts }) {
  const [state, alert] = [stateOf(space, status), alerts.get(space.name)];
  const readingOf = (field, changes) => ({
    ...reading(space.figures.find((figure) => figure.field === field) ?? { field }, space, status),
    ...changes,
  });
  const said = (field, changes) => inWords(readingOf(field, changes));
  const hasBar = Boolean(space.level && space.depth_m);
  return h(
    "li",
    { "data-key": space.name, class: [isFlooded(alert) && alert.priority, state.level_m === null && "unknown"] },
    h("h3", markOf(alert), space.label),
    h("b.level", levelInWords(space, state), hasBar && h("small.muted", ` of ${brief(space.depth_m)} m`)),
    hasBar ? track(readingOf("level_m")) : h("span"),
    h("p", news(space, state, said, status.alerts[`${space.name}.pre_alarm`]), state.overridden && override(state, status)),
    state.overridden && orderButtons(space, status),
  );
}

function news(space, state, said, preAlarm) {
  if (!space.level) return "It has switches, so the level is not known. ";
  if (state.level_m === null) {
    const last = state.last_level_m !== null && `Last ${said("last_level_m")}, ${said("last_level_age_s")} ago. `;
    return [h("b", "Gauge lost. "), last];
  }
  if (state.rise_m_per_min === null) return "Too soon to tell if it rises. ";
  const pace = said("rise_m_per_min", { value: Math.abs(state.rise_m_per_min) });
  if (tendencyOf(state) <= 0) return tendencyOf(state) ? `▼ Falling ${pace}. ` : "Steady. ";
  // The pre-alarm is still the next while the water is above it and its delay runs.
  const isPreAlarmNext = space.pre_alarm_m !== null && (!preAlarm || preAlarm.state === "rectified");
  const next = isPreAlarmNext ? "Pre-alarm" : "Main alarm";
  return [h("b", `▲ Rising ${pace}. `), state.next_alarm_in_s !== null && `${next} in ${said("next_alarm_in_s")}. `];
}

function override({ override_by: by, override_ends_in_s: leftS }, status) {
  const endsAt = () => clock(new Date(Date.parse(status.time) + leftS * 1000).toISOString()).slice(0, 5);
  const until = leftS === null ? "until it is emptied" : `until ${endsAt()} UTC, in ${duration(leftS)}`;
  return h("span.doubtful", `Overridden${by ? ` by ${by}` : ""} ${until}.`);
}
