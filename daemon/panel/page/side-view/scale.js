// The side view is not to scale: a short space is stretched until its caption fits right under it.

const MOST_STRETCHED_SHARE = 0.86;
const ROUNDS = 40;

// Gives a function from a true share of the ship's length to the share at which it is drawn.
export function stretched(boxes, wantedShare) {
  const least = Math.min(wantedShare, MOST_STRETCHED_SHARE / boxes.length);
  const cuts = [...new Set([0, 1, ...boxes.flatMap(({ from, to }) => [from, to])])].sort((a, b) => a - b);
  let lengths = cuts.slice(1).map((cut, index) => cut - cuts[index]);
  for (let round = 0; round < ROUNDS; round++) {
    for (const { from, to, tiers } of boxes) {
      const [first, end] = [cuts.indexOf(from), cuts.indexOf(to)];
      const factor = Math.max((least * tiers) / sum(lengths.slice(first, end)), 1);
      lengths = lengths.map((length, index) => (first <= index && index < end ? length * factor : length));
    }
    const total = sum(lengths);
    lengths = lengths.map((length) => length / total);
  }
  const part = (at, index) => Math.min(Math.max((at - cuts[index]) / (cuts[index + 1] - cuts[index]), 0), 1);
  return (at) => sum(lengths.map((length, index) => length * part(at, index)));
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

// Moves rising centres as little as it can, so that they lie `gap` apart and between `low` and `high`.
export function spread(centres, gap, low, high) {
  const groups = [];
  function startOf({ total, count }) {
    const width = gap * (count - 1);
    return Math.max(low, Math.min(total / count - width / 2, high - width));
  }
  for (const centre of centres) {
    let group = { total: centre, count: 1 };
    while (groups.length && startOf(groups.at(-1)) + gap * groups.at(-1).count > startOf(group)) {
      const last = groups.pop();
      group = { total: last.total + group.total, count: last.count + group.count };
    }
    groups.push(group);
  }
  return groups.flatMap((group) =>
    Array.from({ length: group.count }, (_, index) => startOf(group) + index * gap),
  );
}
