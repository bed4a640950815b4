// What the map shows, from the bottom up. Each layer is drawn in pixels, for one view.

import { h, svg } from "/common/dom.js";
import { brief, dateAndClock } from "/common/format.js";
import { beside, latOf, yOf } from "./projection.js";
import { NEEDS } from "./state.js";

const MOST_NAMES = 12;
const TURNS = [-360, 0, 360];
const DROP = "m0-7c2 3 4.5 5.5 4.5 8a4.5 4.5 0 0 1-9 0c0-2.5 2.5-5 4.5-8z";
const GRID_STEPS_DEG = [0.5, 1, 2, 5, 10, 20, 30, 60, 90];
const GRID_PIXELS = 110;

const shortened = (name) => ([...name].length > 24 ? `${[...name].slice(0, 23).join("")}…` : name);
const lineThrough = (pixels) => `M${pixels.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;

// They are closed over land, which is drawn on top of them.
function outlineOf(view, geometry) {
  const turn = beside(0, view.x);
  const outlineAt = (shift) => (ring) => `${lineThrough(ring.map(([lon, lat]) => view.pixelOf(lon + shift, yOf(lat))))}z`;
  return TURNS.flatMap((shift) => geometry.coordinates.flat().map(outlineAt(turn + shift))).join("");
}

export function areaShapes(view, areas) {
  const shapes = areas.map(({ properties, geometry }) =>
    svg("path.area", { d: outlineOf(view, geometry) }, svg("title", `Special area: ${properties.title}`)),
  );
  return svg("g", { "data-key": "areas" }, shapes);
}

// One whose sulphur limit is still to come is dashed.
export function emissionShapes(view, areas) {
  const shapes = areas.map(({ properties: { title, in_effect: since }, geometry }) => {
    const shape = { d: outlineOf(view, geometry), class: new Date(since) > new Date() && "coming" };
    return svg("path.emission-area", shape, svg("title", `Fuel of 0.10 % sulphur in ${title}, from ${since}`));
  });
  return svg("g", { "data-key": "emission-areas" }, shapes);
}

// The picture is only a mask, so that land takes the palette's colour.
export function landShape(view, land) {
  if (!land) return null;
  const [x, y] = view.pixelOf(land.west, land.top);
  const scale = land.pixel_deg / view.pixelDeg;
  const box = { x, y, width: land.width * scale, height: land.height * scale };
  const mask = svg("mask", { id: "land" }, svg("image", { "data-key": land.href, href: land.href, ...box }));
  return svg("g", { "data-key": "land" }, mask, svg("rect.land", { mask: "url(#land)", ...box }));
}

export function graticule(view) {
  const step = GRID_STEPS_DEG.find((deg) => deg / view.pixelDeg >= GRID_PIXELS) ?? 90;
  const steps = (low, high) =>
    Array.from({ length: Math.floor(high / step) - Math.floor(low / step) }, (_, at) => (Math.floor(low / step) + at + 1) * step);
  const named = (deg, [plus, minus]) => `${Math.abs(deg)}°${deg % 180 ? (deg > 0 ? plus : minus) : ""}`;
  const [wide, high] = [view.width, view.height].map((pixels) => (pixels / 2) * view.pixelDeg);
  const meridians = steps(view.x - wide, view.x + wide).map((lon) => {
    const [x] = view.pixelOf(lon, 0);
    return [svg("path", { d: `M${x} 0V${view.height}` }), svg("text", { x: x + 4, y: view.height - 5 }, named(beside(lon, 0), "EW"))];
  });
  const parallels = steps(latOf(view.y - high), latOf(view.y + high)).map((lat) => {
    const [, y] = view.pixelOf(0, yOf(lat));
    return [svg("path", { d: `M0 ${y}H${view.width}` }), y < view.height - 20 && svg("text", { x: 4, y: y - 4 }, named(lat, "NS"))];
  });
  return svg("g.graticule", { "data-key": "graticule", "aria-hidden": "true" }, meridians, parallels);
}

export function trackLines(view, tracks, ships) {
  const lines = tracks.map(({ imo, track }) => {
    const now = ships.find((ship) => ship.imo === imo).position;
    let near = view.x;
    // Backwards from the ship, each point beside the last, so that the date line breaks no track.
    const points = [...track, ...(now ? [[now.lat, now.lon]] : [])].reverse();
    const pixels = points.map(([lat, lon]) => view.pixelOf((near = beside(lon, near)), yOf(lat)));
    return pixels.length > 1 && svg("path.track", { d: lineThrough(pixels) });
  });
  return svg("g", { "data-key": "tracks" }, lines);
}

export function dischargeMarks(view, tracks, ships) {
  const marks = tracks.flatMap(({ imo, discharges }) => {
    const { name } = ships.find((ship) => ship.imo === imo);
    return discharges.map(({ position, time, subject, volume_m3: volume, max_ppm: ppm, exceedance }) => {
      const what = `${exceedance ? "Exceedance" : "Discharge"} by ${name} (${subject})`;
      const oil = ppm == null ? "" : `, at most ${brief(ppm)} ppm`;
      const title = `${what}, ended ${dateAndClock(time)} UTC: ${brief(volume)} m³${oil}`;
      const d = lineThrough([view.pointOf(position)]) + DROP;
      return svg("path.discharge", { class: exceedance && "exceedance", d }, svg("title", title));
    });
  });
  const isExceedance = (each) => each.classList.contains("exceedance");
  return svg("g", { "data-key": "discharges" }, marks.sort((a, b) => isExceedance(a) - isExceedance(b)));
}

// The most pressing come last, and so lie on top. The list beside the map serves the keyboard.
export function shipMarks(view, ships) {
  const isInView = ([x, y]) => x > 0 && y > 0 && x < view.width && y < view.height;
  const seen = ships.filter((ship) => ship.position && isInView(view.pointOf(ship.position)));
  const isCrowded = seen.length > MOST_NAMES;
  const emergencies = seen.filter((ship) => ship.need === "emergency").length;
  const marks = seen.reverse().map((ship) => {
    const [cx, cy] = view.pointOf(ship.position).map((pixels) => pixels.toFixed(1));
    const side = cx > view.width * 0.75 ? { dx: -12, "text-anchor": "end" } : { dx: 12 };
    const isNamed = !isCrowded || (ship.need === "emergency" && emergencies <= MOST_NAMES);
    const r = isNamed ? 7 : ship.need === "none" ? 2.5 : 4.5;
    return svg(
      "a.vessel",
      { href: `#${ship.imo}`, tabindex: -1, "data-key": ship.imo, "data-need": ship.need, "data-contact": ship.contact },
      svg("title", `${ship.name}: ${NEEDS[ship.need]}`),
      svg("circle", { cx, cy, r }),
      isNamed && svg("text", { x: cx, y: cy, dy: "0.35em", ...side }, shortened(ship.name)),
    );
  });
  return svg("g", { "data-key": "ships" }, marks);
}

export function legend() {
  const key = (words, shape) => h("li", svg("svg", { viewBox: "-8 -8 16 16", "aria-hidden": "true" }, shape), words);
  return [
    key("Special area", svg("path.area", { d: "M-7-6H7V6H-7z" })),
    key("Emission control area", svg("path.emission-area", { d: "M-7-6H7V6H-7z" })),
    key("Sulphur limit to come", svg("path.emission-area.coming", { d: "M-7-6H7V6H-7z" })),
    key("Track", svg("path.track", { d: "M-8 0H8" })),
    key("Discharge", svg("path.discharge", { d: `M0 0${DROP}` })),
    key("Exceedance", svg("path.discharge.exceedance", { d: `M0 0${DROP}` })),
    key("Last heard here", svg("g.vessel", { "data-contact": "away", "data-need": "away" }, svg("circle", { r: 5 }))),
  ];
}
