// The side view, drawn in pixels for the room that there is, so that text keeps its size.

import { h, svg } from "/common/dom.js";
import { arrangeDoors, arrangeSpaces, spread } from "./arrange.js";
import { doorSign } from "./doors.js";
import { outline, sortOf, sternGear, upperWorks } from "./hull.js";
import { spaceBox, spaceCaption, spaceMark } from "./spaces.js";

// In rem.
const CAPTION = { narrowest: 3, widest: 8, height: 3.9, leader: 0.7 };
const DOOR_SIZE = { least: 1.25, most: 1.7 };

// Gives the least height that the drawing needs, and a function that draws a status.
export function sideView(plan, width, height, remPx) {
  const boxes = arrangeSpaces(plan);
  const doorPx = Math.min(Math.max(width / 32, DOOR_SIZE.least * remPx), DOOR_SIZE.most * remPx);
  const doorRows = arrangeDoors(plan, Math.floor((width * 0.8) / (doorPx + 2)));
  const captionRows = Math.ceil((boxes.length * CAPTION.narrowest * remPx) / width);
  const under = (captionRows * CAPTION.height + CAPTION.leader) * remPx;
  const leastDepth = Math.max(doorRows.length * (doorPx + 3) + 8, 5.5 * remPx);
  const above = Math.min(Math.max((height - under) * 0.27, 1.8 * remPx), width * 0.075);
  const depth = Math.max(Math.min(height - under - above, width * 0.19), leastDepth);
  const sky = Math.max((height - under - above - depth) / 2, 0) + 1;
  const frame = { left: 2, right: width - 5, sky, deck: sky + above, keel: sky + above + depth };

  const rooms = boxes.map((box) => roomOf(box, frame, sortOf(plan) === "passenger" ? 0.66 : 1));
  const captions = captionsOf(rooms, captionRows, width, frame.keel, remPx);
  const doors = doorRows.flatMap((row, index) => doorsOf(row, (index + 0.5) / doorRows.length, frame, doorPx));

  function draw(status, alerts) {
    const ofSpaces = (make) =>
      boxes.map(({ space }, index) => make(space, status.spaces[space.name], alerts.get(space.name), index));
    const picture = svg(
      "svg",
      { width, height: frame.keel + CAPTION.leader * remPx, role: "img", "aria-label": "The ship from the side" },
      definitions(frame),
      upperWorks(sortOf(plan), frame, boxes),
      sternGear(frame),
      svg("path.hull", { d: outline(frame) }),
      svg(
        "g",
        { "clip-path": "url(#hull)" },
        ofSpaces((space, state, alert, index) => spaceBox(space, state, alert, rooms[index], remPx)),
      ),
      svg("path.plating", { d: outline(frame) }),
      captionRows === 1 && captions.map(({ leader }) => svg("path.leader", { d: leader })),
      ofSpaces((space, state, alert, index) => alert && spaceMark(alert, rooms[index], remPx)),
      doors.map(({ x, y, ...each }) => doorSign(each, status.doors[each.door.name], x, y, doorPx)),
    );
    const words = ofSpaces((space, state, alert, index) => spaceCaption(space, state, alert, captions[index].style));
    return [picture, h("ul.captions", { "aria-label": "Spaces" }, words)];
  }

  return { leastHeight: Math.floor(1.8 * remPx + leastDepth + under), draw };
}

function definitions(frame) {
  const tile = { id: "unknown", width: 9, height: 9, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" };
  return svg(
    "defs",
    svg("clipPath", { id: "hull" }, svg("path", { d: outline(frame) })),
    svg("pattern", tile, svg("path.hatching", { d: "M2 0v9" })),
  );
}

function roomOf({ from, to, tier, tiers }, { left, right, deck, keel }, shareOfDepth) {
  const tankTop = keel - (keel - deck) * 0.06;
  const height = ((tankTop - deck) * shareOfDepth) / tiers;
  return { x: left + from * (right - left), width: (to - from) * (right - left), y: tankTop - (tier + 1) * height, height };
}

function captionsOf(rooms, rows, width, keel, remPx) {
  const inRow = Math.ceil(rooms.length / rows);
  const usual = rooms.map((room) => room.width).sort((a, b) => a - b)[Math.floor(rooms.length / 2)];
  const each = Math.min(width / inRow, Math.min(Math.max(usual, 6 * remPx), CAPTION.widest * remPx));
  const centres = rooms.map((room) => room.x + room.width / 2);
  const inOrder = centres.map((_, index) => index).sort((a, b) => centres[a] - centres[b]);
  const captions = [];
  for (let row = 0; row < rows; row++) {
    const members = inOrder.filter((_, place) => place % rows === row);
    const top = keel + (CAPTION.leader + row * CAPTION.height) * remPx;
    spread(members.map((index) => centres[index]), each, each / 2, width - each / 2).forEach((x, place) => {
      captions[members[place]] = {
        style: `left: ${x - each / 2}px; top: ${top}px; width: ${each}px; --width: ${each}px`,
        leader: `M${centres[members[place]]} ${keel}L${x} ${top}`,
      };
    });
  }
  return captions;
}

function doorsOf(row, up, { left, right, deck, keel }, size) {
  const wanted = row.map(({ at }) => left + at * (right - left));
  // Low down, the stern is cut away.
  const aftmost = left + size / 2 + (up < 0.5 ? 0.055 * (right - left) : 0);
  const places = spread(wanted, size + 2, aftmost, right - size / 2);
  return row.map((each, index) => ({ ...each, x: places[index], y: keel - 4 - up * (keel - deck - 6) }));
}
