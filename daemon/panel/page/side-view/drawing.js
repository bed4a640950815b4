// Draws a status into the side view that `measure` has laid out.

import { h, svg } from "/common/dom.js";
import { fromSystems, stateOf } from "../plan.js";
import { cargoTanks, outline, sea, sternGear, upperWorks } from "./hull.js";

// What there is to draw. A system's `room` has { box, caption, badge } for a monitor that takes up part of the
// hull. Its `sign` draws one that stands at a point, given by `from_stern_m` and `deck`.
export function drawnOf(plan) {
  const drawnBy = (name) =>
    plan.systems.flatMap(({ own, monitors }) =>
      own[name] ? monitors.map((monitor) => ({ ...monitor, draw: own[name] })) : [],
    );
  const [spaces, signs] = [drawnBy("room"), drawnBy("sign")];
  return { length_m: plan.length_m, sorts: fromSystems(plan, "hull"), spaces, signs };
}

export function drawing({ sort, frame, rem, rooms, captions, signs }, { status, alerts }) {
  const about = ({ space }) => ({ space, state: stateOf(space, status), alert: alerts.get(space.name) });
  const narrowest = Math.min(...captions.map(({ width }) => width));
  const picture = svg(
    "svg",
    { width: "100%", height: "100%", role: "img", "aria-label": "The ship from the side, bow to the right" },
    definitions(frame),
    sea(frame),
    upperWorks(sort, frame, rooms),
    sternGear(frame),
    svg("path.hull", { d: outline(frame) }),
    sort === "tanker" && cargoTanks(frame),
    svg(
      "g",
      { "clip-path": "url(#hull)" },
      rooms.map((room) => room.space.draw.box(about(room), room, rem)),
    ),
    svg("path.plating", { d: outline(frame) }),
    rooms.map((room) => about(room).alert && room.space.draw.badge(about(room).alert, room, rem)),
    signs.map((sign) => sign.monitor.draw(sign, stateOf(sign.monitor, status))),
  );
  const words = captions.map((caption) => caption.space.draw.caption(about(caption), caption));
  const fit = { class: narrowest < 3.1 * rem && "narrow", style: `--width: ${narrowest}px` };
  return [picture, words.length > 0 && h("ul.captions", { "aria-label": "Spaces", ...fit }, words)];
}

function definitions(frame) {
  const tile = {
    id: "unknown",
    width: 9,
    height: 9,
    patternUnits: "userSpaceOnUse",
    patternTransform: "rotate(45)",
  };
  return svg(
    "defs",
    svg("clipPath", { id: "hull" }, svg("path", { d: outline(frame) })),
    svg("pattern", tile, svg("path.hatching", { d: "M2 0v9" })),
  );
}
