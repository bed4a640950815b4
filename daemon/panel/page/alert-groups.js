// Folds each alert under the one that the status gives as its cause. A group stands where its worst alert would.

import { awaitsAck } from "/common/marks.js";
import { inSentence, whatOf } from "./cards/parts.js";

const STATES_BY_URGENCY = ["active", "silenced", "acknowledged", "rectified"];

export function groupsOf(alerts) {
  const byCause = new Map();
  for (const [id, alert] of Object.entries(alerts)) {
    const causeId = alert.follows ?? id;
    if (!byCause.has(causeId)) byCause.set(causeId, []);
    byCause.get(causeId).push({ id, ...alert });
  }
  return [...byCause].map(([id, all]) => ({
    cause: all.find((alert) => alert.id === id),
    folded: all.filter((alert) => alert.id !== id),
    priority: all[0].priority,
    state: STATES_BY_URGENCY.find((state) => all.some((alert) => alert.state === state)),
    awaits: all.some(awaitsAck),
  }));
}

// What is still wrong elsewhere, by system. In each, the rarest comes first, as it is the likeliest to be missed.
export function summaryOf({ cause, folded }, { systemOf, systems }) {
  const [parts, seen] = [new Map(), new Set()];
  for (const alert of folded.filter(({ place, state }) => place !== cause.place && state !== "rectified")) {
    const system = systemOf.get(alert.id.split(".")[0]);
    const [what] = inSentence(whatOf(alert)).split(/[,:;]/);
    if (seen.has(alert.place)) continue;
    seen.add(alert.place);
    const key = `${system?.table} ${what}`;
    if (!parts.has(key)) parts.set(key, { system, what, places: [] });
    parts.get(key).places.push(alert.place);
  }
  const rank = ({ system }) => (system ? systems.indexOf(system) : systems.length);
  const named = ({ system, places }) =>
    places.length > 1 ? `${places.length} ${inSentence(system?.title ?? "others")}` : places[0];
  return [...parts.values()]
    .sort((one, other) => rank(one) - rank(other) || one.places.length - other.places.length)
    .map((part) => `${named(part)}: ${part.what}`);
}
