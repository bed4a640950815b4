// Puts a record's data into a line of plain words.

import { brief, capitalised, duration, isKnown, number } from "./format.js";

export const KINDS = {
  alert: "Alerts",
  command: "Commands",
  door: "Doors",
  discharge: "Discharges",
  sample: "Samples",
  output: "Outputs",
  tank: "Tanks",
  voyage: "Voyage",
  position: "Positions",
  area: "Sea areas",
  system: "System",
};

const listed = (...parts) => parts.filter(Boolean).join(", ");
const amount = (value, digits, unit) => isKnown(value) && `${number(value, digits)} ${unit}`;
const oil = (ppm, isOffScale) => isKnown(ppm) && `${number(ppm, 1)} ppm${isOffScale ? " or more" : ""}`;

function discharge(data) {
  if (data.event === "start") return listed("Started", data.mode, data.inferred && "inferred from the permit");
  return listed(
    `Ended${isKnown(data.duration_s) ? ` after ${duration(data.duration_s)}` : ""}`,
    amount(data.volume_m3, 2, "m³"),
    amount(data.oil_l, 3, "L of oil"),
    isKnown(data.max_ppm) && `highest ${oil(data.max_ppm, data.off_scale)}`,
    data.exceedance && "EXCEEDANCE",
    data.estimated && "estimated",
    data.interrupted && "interrupted",
  );
}

function sample(data) {
  return listed(
    oil(data.oil_ppm, data.off_scale) || "Oil content unknown",
    amount(data.flow_m3_per_h, 1, "m³/h"),
    amount(data.rate_l_per_nm, 1, "L/nm"),
    amount(data.total_l, 1, "L in all"),
    data.mode,
    data.permit ? "permit on" : "permit off",
  );
}

function system(data, subject) {
  if (subject === "stop") return "Stopped cleanly";
  if (subject === "clock") return `The clock was stepped by ${brief(data.step_s)} s`;
  if (subject !== "start") return anything(data);
  return listed(`Started, version ${data.version}`, data.last_stop_clean === false && "after an unclean stop");
}

function anything(data) {
  const plain = Object.entries(data).filter(([, value]) => value !== null && typeof value !== "object");
  return listed(...plain.map(([key, value]) => `${key.replaceAll("_", " ")}: ${value}`));
}

const WORDS = {
  alert: (data) => `${capitalised(data.priority)} ${data.state === "normal" ? "ended" : data.state}: ${data.text}`,
  command: (data) => `“${data.text}” by ${data.by}${data.accepted ? "" : `. Refused: ${data.reason}`}`,
  door: (data) =>
    listed(
      capitalised(data.state),
      data.locked === false && "not locked",
      amount(data.closing_s, 0, "s after the order"),
    ),
  discharge,
  sample,
  output: (data) => (data.on ? "On" : "Off"),
  tank: (data) => listed(amount(data.volume_m3, 2, "m³") || "Volume unknown", data.reason),
  voyage: (data) =>
    listed(
      data.state === "sea" ? "At sea" : "In port",
      data.doors_not_shut?.length > 0 && `not shut: ${data.doors_not_shut.join(", ")}`,
    ),
  position: (data) => amount(data.speed_kn, 1, "kn") || "Speed unknown",
  area: (data) => `${capitalised(data.event)} ${data.title}`,
  system,
};

export function inWords({ kind, subject, data }) {
  try {
    return (Object.hasOwn(WORDS, kind) ? WORDS[kind] : anything)(data, subject);
  } catch {
    return JSON.stringify(data); // another version's record, which must not hide the rest
  }
}
