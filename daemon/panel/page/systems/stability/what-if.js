// A trial, which is never logged. It stays in a dialog of its own, marked all over, and never on the page.

import { post } from "/common/api.js";
import { ask } from "/common/dialog.js";
import { field, h, options, update } from "/common/dom.js";
import { clock } from "/common/format.js";
import { withLogin } from "/common/login.js";
import { doorsToMark, pictures } from "./picture.js";
import { scope, verdictOf } from "./verdict.js";
import { doorLabel } from "./words.js";

const MARK = "What if";

export async function tried(changes) {
  const answer = await withLogin(() => post("/api/stability/what-if", changes));
  if (answer.fault) throw new Error(answer.fault);
  return answer;
}

export function showTrial(place, { plan, sketch, time }, answer) {
  const doors = doorsToMark(plan, sketch, answer.forecast);
  // Nobody needs a picture of the moment before an imagined flood.
  const atTheEnd = { ...answer, now: answer.end ?? answer.now, end: null };
  const stamp = `${MARK}${answer.end ? ": the end" : ""}`;
  update(
    place,
    verdictOf(plan, answer, MARK),
    atTheEnd.now && h("div.pictures", pictures({ sketch, answer: atTheEnd, doors, width: place.clientWidth, stamp })),
    h("p.muted", `This is not happening. It was worked from the ship as she was at ${clock(time())} UTC.`),
    h("p", answer.forecast && h("small.muted", `Assumed: ${answer.forecast.assumed.join(" ")} `), scope(plan)),
  );
  place.scrollIntoView({ block: "nearest" });
}

// `ship` is { plan, monitor, sketch, time }, where `time()` is the ship's.
export function askWhatIf(ship) {
  const { plan, monitor, sketch } = ship;
  const rooms = Object.entries(sketch.compartments).map(([name, { label }]) => h("option", { value: name }, label));
  const room = (title, name) => field(title, h("select", { name }, options({ "": "None" }), rooms.map((each) => each.cloneNode(true))));
  const doors = Object.keys(monitor.doors).filter((name) => monitor.doors[name].length || plan.systemOf.has(name));
  const door = (name, index) =>
    field(doorLabel(plan, name), h("select", { name: `door${index}` }, options({ "": "As it is", open: "Open", shut: "Shut" })));
  const result = h("div.stack");
  const choices = h("div.choices-of-trial", { onchange: () => update(result) }, room("Flood", "first"), room("And flood", "second"), doors.map(door));

  async function act(typed) {
    const those = (how) => doors.filter((_, index) => typed[`door${index}`] === how);
    const flood = [...new Set([typed.first, typed.second].filter(Boolean))];
    update(result, h("p.muted", "Working it out…"));
    try {
      const answer = await tried({ flood, open: those("open"), shut: those("shut") });
      if (!answer.forecast) throw new Error("Choose a compartment to flood. Doors are tried only in a flood.");
      showTrial(result, ship, answer);
    } catch (error) {
      update(result);
      throw error;
    }
  }

  const about = h("p.muted", "A trial: it logs nothing, and sounds nothing.");
  return ask({ title: "What if…", body: h("div.stack.stability.trial", about, choices, result), verb: "Work it out", act, staysOpen: true });
}
