// How a door is shown: green and square when shut, red and round when not, and flashing between its ends.

import { h, svg } from "/common/dom.js";
import { counted } from "/common/format.js";
import { listCard, markOf } from "../cards/parts.js";

const MOST_ON_A_CARGO_SHIP = 4;

export const styles = "/systems/doors.css";

export const hull = ({ monitors }) => monitors.length > MOST_ON_A_CARGO_SHIP && "passenger";

function lookOf({ state, shut, last_seen_open: wasOpen }) {
  if (shut) return { look: "shut", words: "Shut" };
  if (state === "between") return { look: "between", words: "Between" };
  if (state === "closed" && shut === false) return { look: "open", words: "Not locked" };
  if (state === "open") return { look: "open", words: "Open" };
  if (shut === false) return { look: "open", words: "Not shut" };
  return wasOpen ? { look: "unknown was-open", words: "Last seen open" } : { look: "unknown", words: "Unknown" };
}

export function sign({ monitor: door, number, x, y, size }, state) {
  const { look, words } = lookOf(state);
  const side = look === "shut" ? size * 0.86 : size;
  const corner = look === "shut" || look === "unknown" ? 2 : side / 2;
  return svg(
    "g.door",
    { "data-key": door.name, class: look, transform: `translate(${x} ${y})` },
    svg("title", `${door.label}: ${words}`),
    svg("rect", { x: -side / 2, y: -side / 2, width: side, height: side, rx: corner }),
    svg("text", { "font-size": size * 0.56 }, number),
  );
}

export function card({ title, monitors }, { status, alerts }) {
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
  return listCard(title, monitors.map(row));
}

const notShutOf = ({ monitors }, status) => monitors.filter(({ name }) => status.doors_not_shut.includes(name));

export function light(system, { status }) {
  const notShut = notShutOf(system, status);
  const open = notShut.filter((door) => status.doors[door.name].shut === false).length;
  const unknown = notShut.length - open;
  const which = notShut.length === 1 ? notShut[0].label : counted(open || unknown, "door");
  const how = open ? ` not shut${unknown ? `, ${unknown} unknown` : ""}` : " unknown";
  const words = notShut.length ? [h("span.which", which), how] : "All doors shut";
  return h("p.doors-light", { class: notShut.length ? "open" : "shut" }, h("span.lamp"), words);
}

export function beforeSailing(system, { status }) {
  const labels = notShutOf(system, status).map((door) => door.label);
  return labels.length > 0 && `Not shut: ${labels.join("; ")}.`;
}
