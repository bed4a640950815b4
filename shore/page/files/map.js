// The map: its view, its gestures, and the fetching of what map-layers.js draws.

import { get } from "/common/api.js";
import { h, svg, update } from "/common/dom.js";
import { areaShapes, dischargeMarks, emissionShapes, graticule, landShape, legend, shipMarks, trackLines } from "./map-layers.js";
import { View } from "./projection.js";

const MOST_TRACKS = 25;
const TRACKS_LAST_MS = 10000;
const SETTLE_MS = 150;
const MARGIN = 0.2; // of land beyond each edge, for a drag to uncover
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const featuresAt = (route) => get(route).then(({ features }) => features, () => []);
const [areas, emissionAreas] = await Promise.all(["/api/areas", "/api/emission-areas"].map(featuresAt));

export function chart() {
  const view = new View();
  const picture = svg("svg.chart", { tabindex: 0, role: "group", "aria-label": "Map. The arrow keys move it." });
  const button = (words, title, onclick) => h("button", { "aria-label": title, title, onclick }, words);
  const controls = h("div.controls", [
    button("+", "Zoom in", () => move(() => view.zoom(2))),
    button("−", "Zoom out", () => move(() => view.zoom(0.5))),
    button("Fit", "Fit the ships", fit),
  ]);
  const credit = h("li.muted.credit", "Shoreline: GSHHG");
  const element = h("figure.card.map", picture, controls, h("ul.legend", legend(), credit));
  let ships = [];
  let tracks = { of: "", askedMs: -Infinity, found: [] };
  let land = null;
  let isMoved = false;
  let fitted = "";
  let settling;
  let frame;

  function draw() {
    if (!view.width) return;
    const shown = tracks.found.filter(({ imo }) => ships.some((ship) => ship.imo === imo));
    const ground = [areaShapes(view, areas), emissionShapes(view, emissionAreas), landShape(view, land), graticule(view)];
    const voyages = [trackLines, dischargeMarks].map((layer) => layer(view, shown, ships));
    update(picture, ground, voyages, shipMarks(view, ships));
  }

  function redraw() {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(draw);
    clearTimeout(settling);
    settling = setTimeout(fetchLand, land ? SETTLE_MS : 0);
  }

  function move(change) {
    isMoved = true;
    change();
    redraw();
  }

  function fit() {
    if (!view.width) return;
    isMoved = false;
    const track = ships.length === 1 ? tracks.found.find(({ imo }) => imo === ships[0].imo)?.track : null;
    view.fit([...ships.map((ship) => ship.position).filter(Boolean), ...(track ?? []).map(([lat, lon]) => ({ lat, lon }))]);
    redraw();
  }

  async function fetchLand() {
    const [wide, high] = [view.width, view.height].map((pixels) => pixels * (1 + 2 * MARGIN) * view.pixelDeg);
    const pixelDeg = Math.max(view.pixelDeg / 1.5, wide / 4000, high / 4000);
    const [width, height] = [Math.ceil(wide / pixelDeg), Math.ceil(high / pixelDeg)];
    const west = view.x - wide / 2;
    const asked = { west: west % 360, top: view.y + high / 2, pixel_deg: pixelDeg, width, height };
    const mine = settling;
    const image = Object.assign(new Image(), { src: `/api/land?${new URLSearchParams(asked)}` });
    if (!(await image.decode().then(() => true, () => false)) || mine !== settling) return;
    land = { ...asked, west, href: image.src };
    draw();
  }

  async function fetchTracks() {
    const of = ships.slice(0, MOST_TRACKS).map((ship) => ship.imo).sort().join(" ");
    if (of === tracks.of && performance.now() - tracks.askedMs < TRACKS_LAST_MS) return;
    Object.assign(tracks, { of, askedMs: performance.now() });
    const found = await get("/api/tracks", { ships: of }).catch(() => null);
    if (!found || of !== tracks.of) return;
    tracks.found = found;
    if (ships.length === 1 && !isMoved) fit();
    else draw();
  }

  new ResizeObserver(([{ contentRect }]) => {
    Object.assign(view, { width: contentRect.width, height: contentRect.height });
    if (!isMoved) fit();
    else if (view.width) move(() => view.zoom(1));
  }).observe(picture);
  followGestures(picture, view, move);

  function show(newShips) {
    ships = newShips;
    const placed = String(ships.filter((ship) => ship.position).length);
    if (placed !== fitted && !isMoved) fit();
    else draw();
    fitted = placed;
    fetchTracks();
  }

  return { element, show, fit };
}

function followGestures(picture, view, move) {
  let last = null;
  const within = ({ clientX, clientY }) => {
    const { left, top } = picture.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  picture.onpointerdown = (event) => {
    if (event.target.closest("a")) return;
    last = within(event);
    picture.setPointerCapture(event.pointerId);
  };
  picture.onpointermove = (event) => {
    if (!last) return;
    const [left, top] = within(event);
    move(() => view.pan(left - last[0], top - last[1]));
    last = [left, top];
  };
  picture.onpointerup = picture.onpointercancel = () => (last = null);
  picture.onwheel = (event) => {
    event.preventDefault();
    move(() => view.zoom(2 ** (-Math.sign(event.deltaY) / 2), ...within(event)));
  };
  picture.onkeydown = (event) => {
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    move(() => view.pan(...ARROWS[event.key].map((way) => way * 80)));
  };
}
