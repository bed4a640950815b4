// The short words of the Stability page. The forecast's own sentences come from the stability computer.

import { duration, isKnown, number, UNKNOWN } from "/common/format.js";

export const metres = (value) => (isKnown(value) ? `${number(value, 2)} m` : UNKNOWN);

export function trimOf(trimM) {
  if (!isKnown(trimM)) return UNKNOWN;
  return Math.abs(trimM) < 0.005 ? "Even keel" : `${metres(Math.abs(trimM))} by the ${trimM > 0 ? "stern" : "head"}`;
}

export function heelOf(heelDeg) {
  if (!isKnown(heelDeg)) return UNKNOWN;
  return Math.abs(heelDeg) < 0.05 ? "Upright" : `${number(Math.abs(heelDeg), 1)}° to ${heelDeg > 0 ? "starboard" : "port"}`;
}

const nearest = (value) => (value % 2 === 0.5 ? Math.floor(value) : Math.round(value));

// Rounded as in the forecast's sentence, where a half goes to the even number.
function timeOf(seconds) {
  if (seconds < 90) return `${Math.max(nearest(seconds / 10) * 10, 10)} s`;
  if (seconds < 90 * 60) return `${nearest(seconds / 60)} min`;
  return seconds < 48 * 3600 ? `${Number((seconds / 3600).toPrecision(2))} h` : duration(seconds + 43200);
}

// Each as [title, best estimate, spread].
export function timesOf(outlook) {
  function time(title, best, spread) {
    if (!spread) return null;
    const [soonest, latest] = spread;
    if (latest === null) return ["At worst, lost in", timeOf(soonest)];
    const [first, last] = [timeOf(soonest), timeOf(latest)];
    const between = `${first.replace(` ${last.split(" ")[1]}`, "")} to ${last}`;
    return isKnown(best) ? [title, timeOf(best), between] : [title, between];
  }
  if (outlook.lost_in_s === 0) return [];
  return [
    time("Settles in", outlook.settles_in_s, outlook.settles_range_s),
    time("Lost in", outlook.lost_in_s, outlook.lost_range_s),
  ].filter(Boolean);
}

export const doorLabel = (plan, name) =>
  plan.systemOf.get(name)?.monitors.find((monitor) => monitor.name === name).label ?? name;
