// Draws a status into the side view that `measure` has laid out.

import { h, svg } from "/common/dom.js";
import { doorSign } from "./doors.js";
import { cargoTanks, outline, sea, sternGear, upperWorks } from "./hull.js";
import { spaceBox, spaceCaption, spaceMark } from "./spaces.js";

export function drawing({ sort, frame, rem, rooms, captions, doors }, status, alerts) {
  const about = ({ space }) => ({ space, state: status.spaces[space.name], alert: alerts.get(space.name) });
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
      rooms.map((room) => spaceBox(about(room), room, rem)),
    ),
    svg("path.plating", { d: outline(frame) }),
    rooms.map((room) => about(room).alert && spaceMark(about(room).alert, room, rem)),
    doors.map((door) => doorSign(door, status.doors[door.door.name])),
  );
  const words = captions.map((caption) => spaceCaption(about(caption), caption));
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
