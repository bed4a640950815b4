// Gives everything in the side view its place in pixels, for the room that there is. Text keeps its size.

import { arrangeSigns, arrangeSpaces } from "./arrange.js";
import { sortOf } from "./hull.js";
import { spread, stretched } from "./scale.js";

// In rem.
const CAPTION = { narrowest: 2.75, usual: 5.2, widest: 9, height: 3.6, gap: 0.45 };
const SIGN = { least: 1.25, most: 1.7 };
const LEAST_DEPTH = 5.5;
const LEAST_UPPER_WORKS = 1.8;

const clamp = (least, value, most) => Math.max(least, Math.min(value, most));

export function measure(plan, width, height, rem) {
  const sort = sortOf(plan);
  const boxes = arrangeSpaces(plan);
  const signSize = clamp(SIGN.least * rem, width / 32, SIGN.most * rem);
  const { onDecks, overhead } = arrangeSigns(plan, Math.floor((width * 0.8) / (signSize + 2)));
  const captionRows = Math.ceil((boxes.length * CAPTION.narrowest * rem) / (width * 0.86));
  const drawnAt = stretched(boxes, clamp(3.3 * rem, width / 14, CAPTION.usual * rem) / width);

  const under = (captionRows * CAPTION.height + CAPTION.gap) * rem + width / 100;
  const band = overhead.length * (signSize + 4);
  const leastDepth = band + Math.max(onDecks.length * (signSize + 3) + 8, LEAST_DEPTH * rem);
  const above = clamp(
    LEAST_UPPER_WORKS * rem,
    Math.min(0.27 * (height - under), height - under - leastDepth),
    width / 11,
  );
  const depth = clamp(leastDepth, height - under - above, width * 0.21);
  const sky = Math.max((height - under - above - depth) * 0.6, 0) + 1;
  const frame = {
    left: width / 80,
    right: width - width / 80,
    sky,
    deck: sky + above,
    keel: sky + above + depth,
  };
  const xOf = (at) => frame.left + drawnAt(at) * (frame.right - frame.left);

  const tankTop = frame.keel - depth * 0.06;
  const roomHeight = (tankTop - frame.deck - band) * (sort === "passenger" && !band ? 0.68 : 1);
  const rooms = boxes.map((box) => roomOf(box, xOf, tankTop, roomHeight));
  const rowAt = (row, y) => signsOf(row, y, xOf, frame, signSize);
  return {
    sort,
    frame,
    rem,
    rooms,
    captions: captionsOf(rooms, captionRows, width, frame.keel, rem),
    signs: [
      ...onDecks.flatMap((row, index) =>
        rowAt(row, frame.keel - 4 - ((index + 0.5) / onDecks.length) * (depth - band - 6)),
      ),
      ...overhead.flatMap((row, index) => rowAt(row, frame.deck + band - (index + 0.5) * (signSize + 4) + 1)),
    ],
    leastHeight: Math.floor(LEAST_UPPER_WORKS * rem + leastDepth + under),
  };
}

function roomOf({ space, from, to, tier, tiers }, xOf, tankTop, fullHeight) {
  const [x, width, height] = [xOf(from), xOf(to) - xOf(from), fullHeight / tiers];
  return {
    space,
    x,
    width,
    y: tankTop - (tier + 1) * height,
    height,
    captionX: x + (width * (tier + 0.5)) / tiers,
  };
}

// Each is as wide as its neighbours allow. If there are too many for one row, they take turns.
function captionsOf(rooms, rows, width, keel, rem) {
  const inOrder = rooms.toSorted((a, b) => a.captionX - b.captionX);
  return inOrder.map(({ space, captionX: x }, index) => {
    const [aft, fore] = [
      inOrder[index - rows]?.captionX ?? -Infinity,
      inOrder[index + rows]?.captionX ?? Infinity,
    ];
    const size = Math.min(x - aft, fore - x, 2 * x + rem, 2 * (width - x) + rem, CAPTION.widest * rem);
    return {
      space,
      left: x - size / 2,
      top: keel + (CAPTION.gap + (index % rows) * CAPTION.height) * rem,
      width: size,
    };
  });
}

function signsOf(row, y, xOf, { left, right, deck, keel }, size) {
  const cutAway = y > (deck + keel) / 2 ? 0.055 * (right - left) : 0; // under the stern
  const places = spread(
    row.map(({ at }) => xOf(at)),
    size + 2,
    left + cutAway + size / 2,
    right - size / 2,
  );
  return row.map((each, index) => ({ ...each, x: places[index], y, size }));
}
