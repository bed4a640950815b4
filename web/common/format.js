// Numbers, times and positions as a seafarer reads them. Every time is UTC.

export const UNKNOWN = "– –";

export const isKnown = (value) => Number.isFinite(value);

// By the same arithmetic as in alarms/figures.py, so that a half goes the same way on the page and off it.
const rounded = (value, digits) =>
  (Math.sign(value) * Math.floor(Math.abs(value) * 10 ** digits + 0.5)) / 10 ** digits;

export function number(value, digits = 0) {
  if (!isKnown(value)) return UNKNOWN;
  const text = rounded(value, digits).toLocaleString("en", { minimumFractionDigits: digits });
  return text.replaceAll(",", "\u202f").replace(/^-(?=[0.]+$)/, "");
}

// With no more digits than it needs.
export const brief = (value, digits = 3) => (isKnown(value) ? String(rounded(value, digits)) : UNKNOWN);

export const clock = (time) => time.slice(11, 19);
export const dateAndClock = (time) => `${time.slice(0, 10)} ${clock(time)}`;

export function duration(seconds) {
  if (seconds < 120) return `${Math.max(Math.floor(seconds), 0)} s`;
  if (seconds < 2 * 3600) return `${Math.floor(seconds / 60)} min`;
  if (seconds < 48 * 3600) return `${Math.floor(seconds / 3600)} h`;
  return `${Math.floor(seconds / 86400)} days`;
}

export const position = (at) =>
  at ? `${inMinutes(at.lat, 2, "NS")} ${inMinutes(at.lon, 3, "EW")}` : UNKNOWN;

function inMinutes(angle, digits, hemispheres) {
  const hundredths = Math.round(Math.abs(angle) * 6000);
  const degrees = String(Math.floor(hundredths / 6000)).padStart(digits, "0");
  const minutes = ((hundredths % 6000) / 100).toFixed(2).padStart(5, "0");
  return `${degrees}°${minutes}′${hemispheres[angle < 0 ? 1 : 0]}`;
}

// A name from the ship file, such as main_supply, stays as it is written there.
export const capitalised = (text) =>
  /^(\w*_|[a-z][A-Z])/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
