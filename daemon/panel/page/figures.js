// A declared figure in words. It agrees with alarms/figures.py, which speaks for the command line.

import { duration, isKnown, number, UNKNOWN } from "/common/format.js";
import { hasValues, stateOf } from "./plan.js";

const COARSE_FROM = 100;

export const digitsOf = ({ digits = 0, coarse }, value) => (coarse && Math.abs(value) >= COARSE_FROM ? 0 : digits);

// The figure with what the status says of it just now.
export function reading(figure, monitor, status) {
  const state = stateOf(monitor, status);
  const value = (figure.field ? state[figure.field] : status.signals[figure.signal]) ?? null;
  const title = figure.bad === "below" ? "At least" : "Limit";
  const moving = isKnown(state[figure.limit_field]) && { [title]: state[figure.limit_field] };
  const limitsHold = hasValues(state, figure.limits_when);
  const isNothing = isKnown(value) ? number(value, figure.digits) === number(0, figure.digits) : !value?.length;
  return {
    ...figure,
    value,
    bad: hasValues(state, figure.bad_when) && figure.bad,
    reason: state[figure.because],
    limits: limitsHold ? { ...figure.limits, ...moving } : {},
    isBar: limitsHold && Boolean(figure.full || figure.limit_field),
    isOffScale: isKnown(value) && status.off_scale.includes(figure.signal),
    isLeftOut: Boolean(figure.quiet) && value !== true && isNothing && !state[figure.because],
  };
}

// A limit or a reason that goes with another figure is not said again.
export function readings(monitor, status) {
  const marked = monitor.figures.flatMap((figure) => [figure.limit_field, figure.because]);
  return monitor.figures
    .map((figure) => reading(figure, monitor, status))
    .filter((each) => !each.isLeftOut && !marked.includes(each.field));
}

export function inWords(figure) {
  const { value, unit = "", digits, words = {}, isOffScale } = figure;
  if (value === null) return UNKNOWN;
  if (typeof value === "boolean") return words[value] ?? (value ? "yes" : "no");
  if (Array.isArray(value)) return value.join("; ");
  if (!isKnown(value)) return Object.hasOwn(words, value) ? words[value] : String(value);
  if (unit === "s" && !digits) return duration(value);
  return `${number(value, digitsOf(figure, value))} ${unit}`.trim() + (isOffScale ? " or more" : "");
}

export function isBeyond({ value, limits, bad }) {
  const passes = (limit) => (bad === "above" ? value > limit : bad === "below" && value < limit);
  return isKnown(value) && Object.values(limits).some(passes);
}
