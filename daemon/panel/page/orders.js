// Every operator command, with the question that is asked before those that weaken the watch or change a record.

import { post } from "/common/api.js";
import { ask } from "/common/dialog.js";
import { field, h } from "/common/dom.js";
import { brief, number } from "/common/format.js";
import { withLogin } from "/common/login.js";

const NOTICE_MS = 10000;
let noticeTimer;

// An accepted command may come with a remark, as when the logbook could not store it.
async function send(text) {
  const { reason } = await withLogin(() => post("/api/commands", { text }));
  notify(reason ?? "");
}

function notify(text) {
  const notice = document.getElementById("notice");
  notice.textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.textContent = ""), NOTICE_MS);
}

// With no question.
export async function give(text) {
  await send(text).catch((error) => notify(`Not done: ${error.message}`));
}

const confirm = (title, body, verb, textOf) =>
  ask({ title, body, verb, act: (typed) => send(textOf(typed)) });

const quantity = (name, title, value) =>
  field(
    title,
    h("input", { name, value, type: "number", step: "any", min: 0, required: true, inputmode: "decimal" }),
  );

const words = (name, title) => field(title, h("input", { name, required: true, autocomplete: "off" }));

export function override(space, isOn) {
  const command = () => `override ${space.name} ${isOn ? "on" : "off"}`;
  if (!isOn) {
    return confirm(
      `End the override of ${space.label}?`,
      h("p", "Its water alarms work again."),
      "End override",
      command,
    );
  }
  const body = [
    h("p", h("b", "Its water alarms will not sound."), " Do this only to fill it with ballast."),
    h(
      "p.muted",
      `It ends by itself once the ballast is out again, or after ${brief(space.override_h)} h if none comes.`,
    ),
  ];
  return confirm(`Override ${space.label}?`, body, "Override", command);
}

const MODES = {
  standby: "No discharge is permitted.",
  dirty:
    "Oily water may go overboard while the ship is en route, far from land and within the rate and the total.",
  clean: "Ballast with no more than 15 ppm of oil may go overboard, anywhere.",
  manual: "Your estimates stand in for the readings that have failed, and go on record under your name.",
};
export const MODE_NAMES = Object.keys(MODES);

export function mode(odme, name) {
  const estimates = h("div.pair", quantity("ppm", "Oil content, ppm"), quantity("flow", "Flow, m³/h"));
  return confirm(
    `Set ${odme.label} to ${name}?`,
    [
      h("p", MODES[name]),
      h("p.muted", "A change of mode turns the permit off."),
      name === "manual" && estimates,
    ],
    "Set mode",
    ({ ppm, flow }) => `mode ${odme.name} ${name}${name === "manual" ? ` ${ppm} ${flow}` : ""}`,
  );
}

export function cargo(odme, state) {
  const isCorrection = h("input", { name: "correct", type: "checkbox" });
  const body = [
    quantity("volume", "The cargo that the residue came from, m³", state.cargo_m3),
    h("p", `A new cargo zeroes the oil total, which is now ${number(state.total_l, 1)} L.`),
    h("label.tick", isCorrection, h("span", "Only correct the quantity, and keep the total")),
  ];
  const textOf = ({ volume, correct }) => `cargo ${odme.name} ${volume}${correct ? " correct" : ""}`;
  return confirm(`Cargo for ${odme.label}`, body, "Enter cargo", textOf);
}

export function transfer(tank) {
  const body = [quantity("volume", "Volume taken out, m³"), words("remark", "Where it went")];
  const textOf = ({ volume, remark }) => `transfer ${tank.name} ${volume} ${remark}`;
  return confirm(`Transfer from ${tank.label}`, body, "Record transfer", textOf);
}

export function voyage(state, doorsNotShut) {
  const doors = doorsNotShut.length
    ? h("p.bad", `Not shut: ${doorsNotShut.join("; ")}.`)
    : h("p", "All doors are shut.");
  const body = state === "sea" ? doors : h("p", "Doors may then stand open with no alert.");
  return confirm(
    state === "sea" ? "Go to sea?" : "Is the ship in port?",
    body,
    "Confirm",
    () => `voyage ${state}`,
  );
}

export const note = () =>
  confirm("Note for the logbook", words("text", "Text"), "Record note", ({ text }) => `note ${text}`);
