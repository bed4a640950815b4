// Plane geometry for the pictures. A point is [along, up], and a polygon is a list of points.

// The part of a polygon where `depthOf(point)` is not negative. That must be linear.
export function cut(polygon, depthOf) {
  return polygon.flatMap((from, index) => {
    const to = polygon[(index + 1) % polygon.length];
    const [here, next] = [depthOf(from), depthOf(to)];
    const crossing = here * next < 0 && from.map((each, axis) => each + ((to[axis] - each) * here) / (here - next));
    return [here >= 0 && from, crossing].filter(Boolean);
  });
}

// The part of a polygon within a convex one, which runs anticlockwise.
export const within = (polygon, convex) =>
  convex.reduce((kept, [a, b], index) => {
    const [c, d] = convex[(index + 1) % convex.length];
    return cut(kept, ([x, y]) => (c - a) * (y - b) - (d - b) * (x - a));
  }, polygon);

export function spanOf(points, axis) {
  const values = points.map((point) => point[axis]);
  return [Math.min(...values), Math.max(...values)];
}

export const middleOf = ([low, high]) => (low + high) / 2;

export const rectangle = ([left, right], [low, high]) => [[left, low], [right, low], [right, high], [left, high]];

// On the straight lines between the points, which rise in their first figure.
export function interpolated(points, at) {
  const index = points.findIndex(([each]) => each >= at);
  if (index <= 0) return points.at(index)[1];
  const [[a, b], [c, d]] = [points[index - 1], points[index]];
  return b + ((d - b) * (at - a)) / (c - a);
}

export const lineOf = (points) => (points.length ? `M${points.map((point) => point.map((each) => each.toFixed(1)))}` : "");
