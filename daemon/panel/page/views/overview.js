// The ship at a glance: what cannot wait, the side view, and under it the cards of each system.

import { h, update } from "/common/dom.js";
import { capitalised, number, position } from "/common/format.js";
import { cardsOf } from "../cards/declared.js";
import { fromSystems, sceneOf } from "../plan.js";
import { drawing, drawnOf } from "../side-view/drawing.js";
import { measure } from "../side-view/measure.js";

export function overview(plan) {
  const leads = h("div.cards");
  const header = h("header");
  const canvas = h("div.side-view");
  const cards = h("div.cards");
  const ship = h("section.card.ship", { "aria-label": "Ship" }, header, canvas);
  const drawn = drawnOf(plan);
  canvas.hidden = drawn.spaces.length + drawn.signs.length === 0;
  let status, layout;

  function show(newStatus) {
    status = newStatus;
    const scene = sceneOf(plan, status);
    update(leads, fromSystems(plan, "lead", scene));
    update(header, voyageLine(status), fromSystems(plan, "light", scene));
    update(
      cards,
      plan.systems.map((system) => (system.own.card ?? cardsOf)(system, scene)),
    );
    if (layout) update(canvas, drawing(layout, scene));
  }

  new ResizeObserver(() => {
    if (!canvas.clientWidth) return;
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    layout = measure(drawn, canvas.clientWidth, canvas.clientHeight, rem);
    if (status) update(canvas, drawing(layout, sceneOf(plan, status)));
    requestAnimationFrame(() => canvas.style.setProperty("--least", `${layout.leastHeight}px`));
  }).observe(canvas);

  return { element: h("div.overview", leads, ship, cards), show };
}

function voyageLine(status) {
  const areas = status.areas.map((area) => capitalised(area.replaceAll("-", " ")));
  const landNm = status.nearest_land_nm;
  return h(
    "p.voyage",
    h("b", status.voyage === "sea" ? "At sea" : "In port"),
    status.position ? h("span", position(status.position)) : h("span.doubtful", "No position"),
    h("span", `${number(status.speed_kn, 1)} kn`),
    // Rounded down, as in the alerts, so that a limit never seems reached before it is.
    landNm !== null && h("span.extra", `${number(Math.floor(landNm))} nm from land`),
    areas.length > 0 && h("span.extra", areas.join(", ")),
  );
}
