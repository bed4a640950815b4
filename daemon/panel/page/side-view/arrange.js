// Where things go in the side view, as shares of the ship's length from the stern. No drawing is done here.

const CARGO_SPAN = [0.16, 0.9];
const AFT_WORDS = /\b(aft|after|engine|machinery|pump|shaft|steering|stern)\b/i;

const isHold = (space) => space.kind.endsWith("hold");
const isPlaced = (thing) => thing.from_stern_m !== null;

function shipLength(plan) {
  const ends = [...plan.spaces, ...plan.signs].map(
    (thing) => (thing.from_stern_m ?? 0) + (thing.length_m ?? 0),
  );
  return Math.max(plan.length_m ?? Math.max(...ends) * 1.08, ...ends, 1);
}

// Gives each space `from` and `to`. Those that overlap get a `tier` each, of `tiers`, counted from the bottom.
export function arrangeSpaces(plan) {
  const length = shipLength(plan);
  const starts = plan.spaces.filter(isPlaced).map((space) => space.from_stern_m / length);
  const placed = plan.spaces.filter(isPlaced).map((space) => {
    const from = Math.min(space.from_stern_m / length, 0.98);
    const next = Math.min(
      ...starts.filter((start) => start > from + 0.01),
      from + (isHold(space) ? 0.15 : 0.06),
      1,
    );
    return { space, from, to: space.length_m ? Math.min(from + space.length_m / length, 1) : next };
  });
  const others = plan.spaces.filter((space) => !isPlaced(space));
  const boxes = [...placed, ...(placed.length ? inRow(others, widestGap(placed)) : asUsual(others))];
  return stacked(boxes.sort((a, b) => a.from - b.from));
}

// Holds are numbered from the bow. The rules' other spaces lie forward of them, unless a label says otherwise.
function asUsual(spaces) {
  const holds = spaces.filter(isHold);
  const aft = spaces.filter((space) => !isHold(space) && AFT_WORDS.test(space.label));
  const fore = spaces.filter((space) => !holds.includes(space) && !aft.includes(space));
  if (!holds.length && spaces.length > 3) return inRow(spaces, [0.06, 0.94]);
  const foreFrom = 0.97 - Math.min(fore.length * 0.06, 0.35);
  const aftTo = Math.max(CARGO_SPAN[0], 0.06 + Math.min(aft.length * 0.07, 0.3));
  return [
    ...inRow(aft, [0.06, aftTo]),
    ...inRow(holds, [aftTo, Math.min(foreFrom, CARGO_SPAN[1])]),
    ...inRow(fore.reverse(), [foreFrom, 0.97]),
  ];
}

// The first is the foremost.
function inRow(spaces, [from, to]) {
  const each = (to - from) / spaces.length;
  return spaces.map((space, index) => ({ space, from: to - (index + 1) * each, to: to - index * each }));
}

function widestGap(boxes) {
  const starts = [0.05, ...boxes.map((box) => box.to)];
  const isFree = (at) => !boxes.some((box) => box.from <= at + 1e-9 && at + 1e-9 < box.to);
  const gaps = starts
    .filter(isFree)
    .map((from) => [from, Math.min(0.97, ...boxes.map((box) => box.from).filter((at) => at > from))]);
  const [widest] = gaps.sort((a, b) => b[1] - b[0] - (a[1] - a[0]));
  return widest && widest[1] - widest[0] > 0.04 ? widest : CARGO_SPAN;
}

function stacked(boxes) {
  const overlap = (a, b) => Math.min(a.to, b.to) - Math.max(a.from, b.from) > 0.004;
  const height = (box) => ["ballast-tank", "hold", "general-hold", "dry-space"].indexOf(box.space.kind);
  const done = [];
  for (const box of [...boxes].sort((a, b) => height(a) - height(b))) {
    box.tier = Math.max(-1, ...done.filter((other) => overlap(box, other)).map((other) => other.tier)) + 1;
    done.push(box);
  }
  for (const box of boxes.toSorted((a, b) => b.tier - a.tier)) {
    box.tiers = Math.max(
      box.tier + 1,
      ...boxes.filter((other) => overlap(box, other)).map((other) => other.tiers ?? 0),
    );
  }
  return boxes;
}

// Gives rows of signs, the lowest first, each sign with its number and its place `at`. A deck with more signs
// than fit in a row takes several. Signs that the file gives no place are set out evenly, in rows of their own.
export function arrangeSigns(plan, mostInRow) {
  const length = shipLength(plan);
  const numbered = plan.signs.map((monitor, index) => ({ monitor, number: index + 1 }));
  const placed = numbered
    .filter(({ monitor }) => isPlaced(monitor))
    .map((each) => ({ ...each, deck: each.monitor.deck ?? 0, at: each.monitor.from_stern_m / length }))
    .sort((a, b) => a.at - b.at);
  const unplaced = numbered
    .filter(({ monitor }) => !isPlaced(monitor))
    .map((each, index, all) => ({ ...each, at: 0.04 + (0.92 * (index + 0.5)) / all.length }));

  function inRows(signs, fewest) {
    const count = Math.max(Math.ceil(signs.length / mostInRow), fewest);
    return Array.from({ length: count }, (_, row) =>
      signs.filter((_, index) => index % count === count - 1 - row),
    );
  }

  const decks = [...new Set([0, 1, 2, ...placed.map(({ deck }) => deck)])].sort((a, b) => a - b);
  return {
    onDecks: decks.flatMap((deck) =>
      inRows(
        placed.filter((each) => each.deck === deck),
        1,
      ),
    ),
    overhead: inRows(unplaced, 0),
  };
}
