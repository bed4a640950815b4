// The whole fleet: a list in the order of need, and the map.

import { h, table, update } from "/common/dom.js";
import { dateAndClock, number } from "/common/format.js";
import { chart } from "./map.js";
import { alertsOf, contactOf, headlinesOf, logbookOf, needMark, NEEDS, toReviewOf, VOYAGES } from "./state.js";

const PAGE = 50;

export function fleetView() {
  const search = h("input", { type: "search", placeholder: "Name or IMO", "aria-label": "Find a ship", oninput: narrow });
  const needs = h("div.needs", { role: "group", "aria-label": "Show only" });
  const list = h("div.stack");
  const map = chart();
  let fleet;
  let chosenNeed = null;
  let shown = PAGE;

  function narrow() {
    shown = PAGE;
    draw();
    map.fit();
  }

  function choose(need) {
    chosenNeed = need === chosenNeed ? null : need;
    narrow();
  }

  function showMore() {
    shown += PAGE;
    draw();
  }

  function needButton(need) {
    const count = fleet.ships.filter((ship) => ship.need === need).length;
    const attributes = { "data-key": need, "aria-pressed": String(need === chosenNeed), onclick: () => choose(need) };
    const isOffered = count > 0 || need === chosenNeed;
    return isOffered && h("button", attributes, needMark(need), h("b", number(count)), NEEDS[need]);
  }

  function draw() {
    const words = search.value.trim().toLowerCase();
    const matches = (ship) => `${ship.name} imo ${ship.imo}`.toLowerCase().includes(words);
    const ships = fleet.ships.filter((ship) => matches(ship) && (chosenNeed ?? ship.need) === ship.need);
    const none = fleet.ships.length ? "No ship matches." : "The fleet file has no ship yet.";
    update(needs, Object.keys(NEEDS).map(needButton));
    update(
      list,
      ships.length
        ? h("div.card.ships", table(["Ship", "Alerts", "Contact and logbook"], ships.slice(0, shown).flatMap((ship) => [row(ship), headlineRow(ship)])))
        : h("p.card.muted", none),
      ships.length > shown && h("button", { onclick: showMore }, `Show more (${number(ships.length - shown)} left)`),
      fleet.dropped.map(droppedLine),
    );
    map.show(ships);
  }

  return {
    path: "/api/fleet",
    element: h("div.fleet", h("div.row.tools", needs, h("span.spacer"), search), list, map.element),
    show(answer) {
      fleet = answer;
      const worst = fleet.ships[0]?.need ?? "none";
      document.title = `${worst === "none" ? "" : `${NEEDS[worst]} · `}Fleet · keelwatch`;
      draw();
    },
  };
}

function row(ship) {
  const name = h("a.prose", { href: `#${ship.imo}` }, ship.name);
  const about = h("span.muted", [`IMO ${ship.imo}`, VOYAGES[ship.voyage]].filter(Boolean).join(" · "));
  const need = h("span", { role: "img", "aria-label": NEEDS[ship.need], title: NEEDS[ship.need] }, needMark(ship.need));
  return h(
    "tr",
    { "data-key": ship.imo, "data-need": ship.need },
    h("th", { scope: "row" }, h("div.named", need, h("div.lines", name, about))),
    h("td", alertsOf(ship), toReviewOf(ship)),
    h("td", h("div.lines.unbroken", contactOf(ship), logbookOf(ship))),
  );
}

function headlineRow(ship) {
  const headlines = headlinesOf(ship);
  return headlines.length > 0 && h("tr.headlines", { "data-key": `${ship.imo} headlines` }, h("td", { colspan: 3 }, headlines));
}

function droppedLine({ reason, messages, last_topic: topic, last_time: time }) {
  const last = `the last on ${topic} at ${dateAndClock(time)} UTC`;
  return h("p.muted.prose.dropped", `Messages dropped (${reason}): ${number(messages)}, ${last}.`);
}
