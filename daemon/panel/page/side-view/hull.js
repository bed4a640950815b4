// The ship's outline, bow to the right, in a frame of { left, right, deck, keel, sky } in pixels.

import { svg } from "/common/dom.js";

// The outline is schematic, so all that is taken from the ship's file is what sort she seems to be.
export function sortOf(plan) {
  if (plan.sorts.includes("tanker")) return "tanker";
  const holds = plan.spaces.filter((space) => space.kind.endsWith("hold")).length;
  return holds < 2 && plan.sorts.includes("passenger") ? "passenger" : "cargo";
}

export function outline({ left, right, deck, keel }) {
  const [length, depth] = [right - left, keel - deck];
  const x = (share) => left + share * length;
  const y = (share) => deck + share * depth;
  return (
    `M${x(0)} ${deck}H${x(1)}C${x(0.997)} ${y(0.25)} ${x(0.986)} ${y(0.42)} ${x(0.986)} ${y(0.56)}` +
    `C${x(1.004)} ${y(0.6)} ${x(1.004)} ${keel} ${x(0.972)} ${keel}H${x(0.085)}` +
    `C${x(0.045)} ${keel} ${x(0.06)} ${y(0.56)} ${x(0.003)} ${y(0.5)}z`
  );
}

// Reaches past the drawing, to the edges of its card.
export const sea = ({ right, deck, keel }) =>
  svg("rect.sea", { x: -right, y: deck + (keel - deck) * 0.42, width: 3 * right, height: 4 * keel });

export function upperWorks(sort, frame, rooms) {
  const { left, right, deck, sky } = frame;
  const point = ([along, up]) => `${left + along * (right - left)},${deck - up * (deck - sky)}`;
  const shape = (...points) => svg("polygon.works", { points: points.map(point).join(" ") });
  const block = (from, to, up) => shape([from, 0], [from, up], [to, up], [to, 0]);
  const line = (kind, ...points) => svg("polyline", { class: kind, points: points.map(point).join(" ") });

  if (sort === "passenger") {
    return [
      shape([0.24, 0.6], [0.235, 1], [0.285, 0.95], [0.31, 0.6]),
      line("rigging", [0.76, 0.7], [0.755, 1]),
      shape([0.03, 0], [0.05, 0.36], [0.12, 0.36], [0.135, 0.68], [0.85, 0.68], [0.84, 0.42], [0.95, 0]),
      line("windows", [0.16, 0.52], [0.83, 0.52]),
      line("windows", [0.08, 0.2], [0.86, 0.2]),
    ];
  }
  const holds = rooms.filter(({ space }) => space.kind.endsWith("hold"));
  const along = (x) => (x - left) / (right - left);
  const hatches = holds.map(({ x, width }) => block(along(x + width * 0.18), along(x + width * 0.82), 0.11));
  const stanchions = [0.3, 0.42, 0.66, 0.78].map((at) => line("rigging", [at, 0], [at, 0.12]));
  const piping = [line("rigging", [0.19, 0], [0.19, 0.12], [0.89, 0.12], [0.89, 0]), stanchions];
  const crane = line("rigging", [0.54, 0], [0.54, 0.45], [0.6, 0.56]);
  return [
    shape([0.028, 0], [0.032, 0.72], [0.056, 0.76], [0.06, 0]),
    line("rigging", [0.105, 0.8], [0.105, 1]),
    shape([0.07, 0], [0.07, 0.6], [0.08, 0.6], [0.08, 0.8], [0.138, 0.8], [0.133, 0.6], [0.133, 0]),
    line("windows", [0.089, 0.7], [0.13, 0.7]),
    line("rigging", [0.965, 0.16], [0.965, 0.6]),
    shape([0.925, 0], [0.935, 0.16], [1.002, 0.2], [1, 0]),
    sort === "tanker" && !holds.length ? [piping, crane] : hatches,
  ];
}

export function sternGear({ left, right, deck, keel }) {
  const x = (share) => left + share * (right - left);
  const y = (share) => deck + share * (keel - deck);
  return [
    svg("path.works", { d: `M${x(0.008)} ${y(0.45)}H${x(0.028)}L${x(0.026)} ${y(0.97)}H${x(0.012)}z` }),
    svg("path.rigging", { d: `M${x(0.039)} ${y(0.7)}V${y(0.96)}M${x(0.036)} ${y(0.83)}H${x(0.07)}` }),
  ];
}

// A tanker's cargo tanks are not watched, but without them she would look like an empty shell.
export function cargoTanks({ left, right, deck, keel }) {
  const bulkheads = [0.3, 0.42, 0.54, 0.66, 0.78, 0.9].map(
    (at) => `M${left + at * (right - left)} ${deck}V${keel}`,
  );
  return svg("path.bulkheads", { d: bulkheads.join("") });
}
