// The form for her loading. It is tried before it is entered, so that a slip cannot put stability in fault.

import { post } from "/common/api.js";
import { ask } from "/common/dialog.js";
import { field, h, table, update } from "/common/dom.js";
import { number } from "/common/format.js";
import { withLogin } from "/common/login.js";
import { send } from "../../orders.js";
import { showTrial, tried } from "./what-if.js";

const MAX_FILE_KB = 45;
const SEA_DENSITY = 1.025;
const FILLED_KINDS = ["tank", "dry-cargo"];

const figureField = (label, value, more) =>
  h("input", { type: "number", step: "any", "aria-label": label, value: value ?? "", ...more });

function weightRow(name = "", weight = {}) {
  const title = name || "New weight";
  const label = h("input", { "aria-label": `${title}: name`, value: name, maxlength: 200 });
  const mass = figureField(`${title}: mass`, weight.mass_t, { min: 0 });
  const centre = ["x", "y", "z"].map((axis, at) => figureField(`${title}: ${axis}`, weight.centre_m?.[at] ?? (at === 1 ? 0 : "")));
  function read() {
    if (!Number(mass.value)) return [];
    const named = label.value.trim();
    if (!named || centre.some((each) => each.value === "")) {
      throw new Error(`The weight of ${mass.value} t needs a name, and its x, y and z.`);
    }
    const point = centre.map((each) => Number(each.value));
    // What it is spread over moves with it.
    const span = weight.x_m?.map((end) => end + point[0] - weight.centre_m[0]);
    return [[named, { ...weight, mass_t: Number(mass.value), centre_m: point, x_m: span }]];
  }
  return { element: h("tr", [label, mass, ...centre].map((each) => h("td", each))), read };
}

function fillRow(name, room, fill, isGauged) {
  const tonnes = fill && Math.round(fill.volume_m3 * fill.density * 10) / 10;
  const mass = figureField(`${room.label}: mass`, tonnes || "", { min: 0, disabled: isGauged });
  const usual = room.kind === "tank" ? SEA_DENSITY : "";
  const density = figureField(`${room.label}: density`, fill?.density ?? usual, { min: 0.01, max: 10 });
  const isSolid = fill ? Boolean(fill.solid) : room.kind !== "tank";
  const solid = h("input", { type: "checkbox", "aria-label": `${room.label}: solid`, checked: isSolid });
  const share = h("td.number");
  function showShare() {
    const percent = (100 * mass.value) / density.value / room.capacity_m3;
    update(share, h("span", { class: percent > 100.05 ? "bad" : "muted" }, isGauged ? "By gauge" : percent > 0 && `${number(percent)} %`));
  }
  function read() {
    const isAsItWas = fill && Number(mass.value) === tonnes && Number(density.value) === fill.density;
    if (!(Number(mass.value) || fill || isGauged)) return [];
    if (!Number(density.value)) throw new Error(`${room.label} needs a density.`);
    const amount = isAsItWas || isGauged ? { volume_m3: fill?.volume_m3 ?? 0 } : { mass_t: Number(mass.value) };
    return [[name, { ...amount, density: Number(density.value), solid: solid.checked || undefined }]];
  }
  showShare();
  const cells = [h("th", { scope: "row" }, room.label), h("td", mass), h("td", density), h("td", solid), share];
  return { element: h("tr", { oninput: showShare }, cells), read };
}

// Gives the fields for a loading, and a function that reads them.
function fieldsFor(loading, sketch, gauged) {
  const name = h("input", { value: loading.name, required: true, maxlength: 200 });
  const weights = Object.entries(loading.weights ?? {}).map((each) => weightRow(...each));
  const fills = Object.entries(sketch.compartments)
    .filter(([each, room]) => FILLED_KINDS.includes(room.kind) || loading.fills?.[each])
    .map(([each, room]) => fillRow(each, room, loading.fills?.[each], room.kind === "tank" && gauged.includes(each)));
  const weightsTable = table(["Weight", "Mass, t", "x forward, m", "y to port, m", "z up, m"], weights.map((each) => each.element));
  function addWeight() {
    weights.push(weightRow());
    weightsTable.tBodies[0].append(weights.at(-1).element);
    weights.at(-1).element.querySelector("input").focus();
  }
  function read() {
    const entries = weights.flatMap((each) => each.read());
    const twice = entries.find(([each], index) => entries.findIndex(([other]) => other === each) < index);
    if (twice) throw new Error(`Two weights are named ${twice[0]}. Give each its own name.`);
    const filled = Object.fromEntries(fills.flatMap((each) => each.read()));
    return { ...loading, name: name.value, weights: Object.fromEntries(entries), fills: filled };
  }
  const elements = [
    field("Name of the loading", name),
    h("div.wide", weightsTable),
    h("p.muted", h("button", { type: "button", onclick: addWeight }, "Add a weight"), " A weight with no mass is taken off."),
    h("div.wide", table(["Compartment", "Mass, t", "Density, t/m³", "Solid", "Full"], fills.map((each) => each.element))),
  ];
  return { elements, read };
}

async function loadingIn(file) {
  if (file.size > MAX_FILE_KB * 1000) {
    throw new Error(`${file.name} is over the limit of ${MAX_FILE_KB} kB. Give it with keelwatch ctl.`);
  }
  const content = btoa(Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(""));
  return withLogin(() => post("/api/stability/file", { name: file.name, content }));
}

export function askLoading(ship, entered) {
  const result = h("div.stack");
  const form = h("div.stack", { oninput: () => update(result) });
  const [aboutFile, aboutTrial] = [0, 1].map(() => h("p.refusal", { role: "alert" }));
  let fields;

  function fillIn(loading) {
    fields = fieldsFor(loading, ship.sketch, ship.monitor.gauged);
    form.replaceChildren(...fields.elements);
    update(result);
  }

  const telling = (place, work) => async (event) => {
    update(place);
    await work(event.target).catch((error) => update(place, error.message));
  };
  const takeFile = telling(aboutFile, async (input) => {
    const [file] = input.files;
    // It is emptied, so that the same file may be chosen again once it is mended.
    if (file) fillIn(await loadingIn(file).finally(() => (input.value = "")));
  });
  const tryIt = telling(aboutTrial, async () => showTrial(result, ship, await tried({ loading: fields.read() })));

  async function act() {
    const loading = fields.read();
    await tried({ loading });
    await send(`condition ${JSON.stringify(loading)}`);
  }

  fillIn(entered ?? { name: "" });
  const body = h(
    "div.stack.stability.loading",
    field("Fill in from a condition file or a spreadsheet", h("input", { type: "file", onchange: takeFile })),
    aboutFile,
    form,
    h("p", h("button", { type: "button", onclick: tryIt }, "Try it first")),
    aboutTrial,
    result,
  );
  return ask({ title: "Her loading", body, verb: "Enter the loading", act });
}
