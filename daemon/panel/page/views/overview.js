// The ship at a glance: the side view, and under it a card for each other thing that is watched.

import { h, update } from "/common/dom.js";
import { capitalised, number, position } from "/common/format.js";
import { worstAlerts } from "../alerts.js";
import { doorsCard, limitsCard, LONG_LIST, tanksCard } from "../cards/lists.js";
import { odmeCard, separatorCard } from "../cards/outlets.js";
import { doorsLight } from "../side-view/doors.js";
import { drawing } from "../side-view/drawing.js";
import { measure } from "../side-view/measure.js";

function limitsOf({ figures }) {
  const of = (field) => Object.values(figures.find((figure) => figure.field === field).limits)[0];
  return { rate_l_per_nm: of("rate_l_per_nm"), oil_ppm: of("oil_ppm") };
}

export function overview(plan) {
  const header = h("header");
  const canvas = h("div.side-view");
  const cards = h("div.cards");
  const ship = h("section.card.ship", { "aria-label": "Ship" }, header, canvas);
  canvas.hidden = plan.spaces.length + plan.doors.length === 0;
  let status, layout;

  function show(newStatus) {
    status = newStatus;
    const alerts = worstAlerts(status);
    update(header, voyageLine(status), plan.doors.length > 0 && doorsLight(plan, status));
    update(cards, cardsOf(plan, status, alerts));
    if (layout) update(canvas, drawing(layout, status, alerts));
  }

  new ResizeObserver(() => {
    if (!canvas.clientWidth) return;
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    layout = measure(plan, canvas.clientWidth, canvas.clientHeight, rem);
    if (status) show(status);
    requestAnimationFrame(() => canvas.style.setProperty("--least", `${layout.leastHeight}px`));
  }).observe(canvas);

  return { element: h("div.overview", ship, cards), show };
}

function voyageLine(status) {
  const areas = status.areas.map((area) => capitalised(area.replaceAll("-", " ")));
  return h(
    "p.voyage",
    h("b", status.voyage === "sea" ? "At sea" : "In port"),
    status.position ? h("span", position(status.position)) : h("span.doubtful", "No position"),
    h("span", `${number(status.speed_kn, 1)} kn`),
    status.nearest_land_nm !== null && h("span.extra", `${number(status.nearest_land_nm)} nm from land`),
    areas.length > 0 && h("span.extra", areas.join(", ")),
  );
}

function cardsOf(plan, status, alerts) {
  const doors = plan.doors.length > 0 && doorsCard(plan, status, alerts);
  const doorsLead = plan.doors.length > LONG_LIST;
  return [
    doorsLead && doors,
    plan.odme.map((odme) => odmeCard(odme, status, alerts.get(odme.name), limitsOf(odme))),
    plan.separators.map((separator) => separatorCard(separator, status, alerts.get(separator.name))),
    plan.tanks.length > 0 && tanksCard(plan, status, alerts),
    !doorsLead && doors,
    plan.alarms.length > 0 && limitsCard(plan, status, alerts),
  ];
}
