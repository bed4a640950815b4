// The ship as she floats: from the side, and in section at the flood. The sea is level, and she is not.
//
// Each view is a `sheet`: her outline, the polygons of her compartments, `place`, which takes a point of
// hers to the screen, and `surface`, which gives the height of a waterline over such a point.

import { h, svg } from "/common/dom.js";
import { number } from "/common/format.js";
import { cut, interpolated, lineOf, middleOf, rectangle, spanOf, within } from "./geometry.js";
import { doorLabel, heelOf, metres, trimOf } from "./words.js";

const MARGIN = 8;
const MOST_STRETCH = 2.5;
const SIDE_BY_SIDE_REM = 40;
const SECTION_SHARE = 0.27;
const MOST_LABELS = 3;

const radians = (degrees) => (degrees * Math.PI) / 180;

export const doorsToMark = (plan, sketch, forecast, notShut = []) =>
  Object.keys(sketch.doors)
    .map((name) => ({ name, label: doorLabel(plan, name), isToShut: forecast?.shut.includes(name) }))
    .filter(({ name, isToShut }) => isToShut || (forecast && notShut.includes(name)));

export function pictures({ sketch, answer, doors, width, stamp }) {
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const isWide = width > SIDE_BY_SIDE_REM * rem;
  const sectionWidth = isWide ? Math.round(width * SECTION_SHARE) : width;
  const height = Math.round(isWide ? Math.min(Math.max(width * 0.2, 10 * rem), 15 * rem) : 10.5 * rem);
  const { waterline } = answer.now;
  const side = profile(sketch, waterline, isWide ? width - sectionWidth - rem : width, height, rem);
  const atM = stationOf(sketch, answer);
  const across = section(sketch, waterline, atM, sectionWidth, height, rem);
  const stretch = side.stretch !== 1 && `heights\u00a0×\u00a0${side.stretch}`;
  const shape = !sketch.has_hull && "a plain box, as the model has no hull";
  return [
    figure(
      side,
      [layers(side, sketch, answer), doorMarks(side, sketch, doors), draughtLabels(side, waterline), roomLabels(side, sketch, answer, rem)],
      ["From the side", trimOf(waterline.draught_aft_m - waterline.draught_fore_m), [stretch, shape]],
      stamp,
    ),
    figure(
      across,
      [layers(across, sketch, answer), corners(across, "Port", "Starboard")],
      ["From astern", heelOf(waterline.heel_deg), [`at\u00a0${number(atM)}\u00a0m`]],
    ),
    legend(answer),
  ];
}

function figure({ width, height }, content, [seen, lie, remarks], stamp) {
  return h(
    "figure",
    svg(
      "svg",
      { width, height, role: "img", "aria-label": `${seen}: ${lie}` },
      content,
      stamp && svg("text.stamp", { x: width / 2, y: height - 6 }, stamp),
    ),
    h("figcaption", h("b", lie), " ", h("span.muted", remarks.filter(Boolean).join(", "))),
  );
}

const draughtAt = (sketch, { draught_aft_m: aft, draught_fore_m: fore }, x) =>
  aft + ((fore - aft) * x) / sketch.length_bp_m;

// The middle of the compartment with the most water, or amidships.
function stationOf(sketch, { now, forecast }) {
  const [wettest] = Object.entries(now.water).sort(([, a], [, b]) => b.volume_m3 - a.volume_m3);
  const room = sketch.compartments[wettest?.[0] ?? forecast?.flooding[0]];
  return room ? middleOf(room.pieces[0].x_m) : sketch.length_bp_m / 2;
}

function profile(sketch, waterline, width, height, rem) {
  const afloat = ([x, z]) => [x, z - draughtAt(sketch, waterline, x)];
  const all = [...sketch.profile_m, ...sketch.upperworks_m].map(afloat);
  const [[aft, fore], [low, high]] = [spanOf(all, 0), spanOf(all, 1)];
  const scale = (width - 2 * MARGIN) / (fore - aft);
  const foot = height - 1.6 * rem;
  const fitting = (foot - MARGIN) / (high - low) / scale;
  const stretch = Math.min(Math.floor(fitting * 5) / 5 || fitting, MOST_STRETCH);
  const toScreen = ([x, up]) => [MARGIN + (x - aft) * scale, foot - (up - low) * scale * stretch];
  function shapeOf({ x_m: span, section_m: section }) {
    const [starboard, port] = spanOf(section, 0);
    return { polygon: within(sketch.profile_m, rectangle(span, spanOf(section, 1))), isAside: starboard > 0 || port <= 0 };
  }
  return {
    width,
    height,
    stretch,
    outline: sketch.profile_m,
    upperworks: sketch.upperworks_m,
    seaY: toScreen([0, 0])[1],
    shapesOf: (room) => room.pieces.map(shapeOf),
    place: (point) => toScreen(afloat(point)),
    surface: (line, x) => draughtAt(sketch, line, x),
    alongOf: ([x]) => x,
    shiftOf: () => 0,
  };
}

function section(sketch, waterline, atM, width, height, rem) {
  const [, outline] = sketch.sections_m.reduce((a, b) => (Math.abs(b[0] - atM) < Math.abs(a[0] - atM) ? b : a));
  const [draught, heel] = [draughtAt(sketch, waterline, atM), radians(waterline.heel_deg)];
  const afloat = ([y, z]) => [
    -y * Math.cos(heel) + (z - draught) * Math.sin(heel),
    y * Math.sin(heel) + (z - draught) * Math.cos(heel),
  ];
  const [across, up] = [0, 1].map((axis) => spanOf(outline.map(afloat), axis));
  const foot = height - 1.6 * rem;
  const scale = Math.min((width - 5 * MARGIN) / (across[1] - across[0]), (foot - 1.5 * rem) / (up[1] - up[0]));
  const toScreen = ([right, z]) => [width / 2 + (right - middleOf(across)) * scale, foot - (z - up[0]) * scale];
  const isCut = ({ x_m: [aft, fore] }) => aft <= atM && atM < fore;
  return {
    width,
    height,
    outline,
    upperworks: [],
    seaY: toScreen([0, 0])[1],
    shapesOf: (room) => room.pieces.filter(isCut).map((piece) => ({ polygon: within(outline, piece.section_m) })),
    place: (point) => toScreen(afloat(point)),
    surface: (line, y) => draughtAt(sketch, line, atM) - y * Math.tan(radians(line.heel_deg)),
    alongOf: ([, y]) => y,
    shiftOf: (line, [x]) => draughtAt(sketch, line, atM) - draughtAt(sketch, line, x),
  };
}

function layers(sheet, sketch, { now, end, end_if_shut: ifShut, forecast, loading }) {
  const drawn = (polygons) => polygons.filter((each) => each.length).map((each) => `${lineOf(each.map(sheet.place))}Z`).join("");
  const path = (name, polygons) => svg(`path.${name}`, { d: drawn(polygons) });
  const inSight = (room) => sheet.shapesOf(room).filter((each) => !each.isAside).map((each) => each.polygon);

  function contents(isSolid) {
    const fills = Object.entries(loading?.fills ?? {}).filter(([, fill]) => Boolean(fill.solid) === isSolid);
    return fills.flatMap(([name, fill]) => {
      const room = sketch.compartments[name];
      const top = interpolated(room.heights_m, fill.volume_m3 ?? 0);
      return fill.volume_m3 ? inSight(room).map((polygon) => cut(polygon, ([, z]) => top - z)) : [];
    });
  }

  // Its surface is parallel to the sea's.
  const water = ({ water: rooms, waterline }) =>
    Object.entries(rooms).flatMap(([name, { surface_m: point }]) => {
      const rise = point[2] + sheet.shiftOf(waterline, point) - sheet.surface(waterline, sheet.alongOf(point));
      const depthOf = ([along, z]) => sheet.surface(waterline, along) + rise - z;
      return sheet.shapesOf(sketch.compartments[name]).map(({ polygon }) => cut(polygon, depthOf));
    });

  function line(name, waterline) {
    const [first, last] = spanOf(sheet.outline, 0);
    const ends = [first - (last - first) * 0.06, last + (last - first) * 0.06];
    return svg(`path.${name}`, { d: lineOf(ends.map((along) => sheet.place([along, sheet.surface(waterline, along)]))) });
  }

  const flooding = (forecast?.flooding ?? []).flatMap((name) => sheet.shapesOf(sketch.compartments[name]));
  return [
    svg("rect.sea", { y: sheet.seaY, width: sheet.width, height: Math.max(sheet.height - sheet.seaY, 0) }),
    path("upperworks", [sheet.upperworks]),
    path("plating", [sheet.outline]),
    path("cargo", contents(true)),
    path("liquid", contents(false)),
    end && path("water-to-come", water(end)),
    path("floodwater", water(now)),
    path("bulkheads", Object.values(sketch.compartments).flatMap(inSight)),
    path("shell", [sheet.outline]),
    path("holed", flooding.map((each) => each.polygon)),
    svg("path.waterline", { d: `M0 ${sheet.seaY}H${sheet.width}` }),
    ifShut && line("if-shut", ifShut.waterline),
    end && line("at-the-end", end.waterline),
  ];
}

function doorMarks(sheet, sketch, doors) {
  return doors.map(({ name, label, isToShut }) => {
    const [x, , z] = sketch.doors[name];
    const [cx, cy] = sheet.place([x, z]);
    return svg("circle.way", { class: isToShut && "to-shut", cx, cy, r: isToShut ? 8 : 5 }, svg("title", `${label}: not shut`));
  });
}

const corners = ({ width, height }, left, right) => [
  svg("text", { x: MARGIN, y: height - 6 }, left),
  svg("text.right", { x: width - MARGIN, y: height - 6 }, right),
];

const draughtLabels = (sheet, { draught_aft_m: aft, draught_fore_m: fore }) =>
  corners(sheet, `Aft ${metres(aft)}`, `Fore ${metres(fore)}`);

// The words lead away from the nearer end, and the outermost is highest, so that no line crosses any.
function roomLabels(sheet, sketch, { now, forecast }, rem) {
  const rooms = (forecast?.flooding ?? []).slice(0, MOST_LABELS).map((name) => {
    const { label, pieces } = sketch.compartments[name];
    const [x, y] = sheet.place([middleOf(pieces[0].x_m), spanOf(pieces[0].section_m, 1)[1]]);
    return { x, y, words: now.water[name] ? `${label}, ${number(now.water[name].volume_m3)} m³` : label };
  });
  const way = rooms[0]?.x > sheet.width / 2 ? -1 : 1;
  return rooms
    .sort((a, b) => way * (a.x - b.x))
    .map(({ x, y, words }, index) => [
      svg("path.leader", { d: `M${x} ${y}V${(0.4 + 1.2 * index) * rem}` }),
      svg("text.named", { class: way < 0 && "right", x: x + 5 * way, y: (1.15 + 1.2 * index) * rem }, words),
    ]);
}

function legend({ end, end_if_shut: ifShut, forecast }) {
  const key = (name, words) => h("li", h("span.key", { class: name }), words);
  const last = forecast?.verdict === "lost" ? "Waterline as she is lost" : "Waterline at the end";
  return (
    forecast &&
    h(
      "ul.legend",
      key("floodwater", end ? "Water now" : "Floodwater"),
      end && [key("water-to-come", "Water to come"), key("at-the-end", last)],
      ifShut && key("if-shut", "Waterline if shut"),
      forecast.shut.length > 0 && key("to-shut", "Door to shut"),
    )
  );
}
