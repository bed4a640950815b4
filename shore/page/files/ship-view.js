// One ship: her alerts, her track, her readings, what is to be reviewed, and her records.

import { field, h, options, update } from "/common/dom.js";
import { dateAndClock, number, position } from "/common/format.js";
import { recordsView } from "/common/records.js";
import { findingsCard } from "./findings.js";
import { chart } from "./map.js";
import { readingsCard } from "./readings.js";
import { alertsOf, contactOf, headlinesOf, logbookOf, needMark, NEEDS, VOYAGES } from "./state.js";

export function shipView(imo) {
  const path = `/api/ships/${imo}`;
  const state = h("div.stack");
  const findings = h("div.findings");
  const readings = h("div.readings");
  const cardOfReadings = readingsCard(path);
  const map = chart();
  const choice = h("select", { onchange: () => open((chosen = choice.value)) });
  const chooser = field("Logbook", choice);
  const shelf = h("div");
  const logbook = h("section.stack.logbook", h("div.row", h("h2", "Records"), h("span.spacer"), chooser), shelf);
  let chosen = null;
  let opened = {};

  function open(logId) {
    const base = `${path}/logbooks/${logId}`;
    opened = { logId, ...recordsView({ path: `${base}/records`, exportsPath: `${base}/exports` }) };
    shelf.replaceChildren(opened.element);
    opened.refresh();
  }

  function showRecords({ logbooks, log_id: current, ship }) {
    logbook.hidden = !current;
    chooser.hidden = logbooks.length < 2;
    update(choice, options(Object.fromEntries(logbooks.map((each) => [each.log_id, titleOf(each, current)]))));
    choice.value = chosen ?? current;
    if (current && choice.value !== opened.logId) open(choice.value);
    else if (current && opened.records !== ship.logbook.records) opened.refresh();
    opened.records = ship.logbook.records;
  }

  return {
    path,
    element: h("div.ship", state, map.element, findings, readings, logbook),
    show(answer) {
      document.title = `${answer.ship.name} · keelwatch`;
      update(state, stateCards(answer.ship));
      update(findings, findingsCard(answer, path));
      update(readings, cardOfReadings(answer));
      showRecords(answer);
      map.show([answer.ship]);
    },
  };
}

function stateCards(ship) {
  const facts = {
    Contact: contactOf(ship),
    Position: [position(ship.position), ship.voyage && h("span.muted", VOYAGES[ship.voyage])],
    Ashore: [logbookOf(ship), h("span.muted", `${number(ship.logbook.records)} records`)],
  };
  const since = ({ state, raised }) => h("span.muted.since", `${state}, raised ${dateAndClock(raised)} UTC`);
  return [
    h("section.card", { "data-need": ship.need }, [
      h("a", { href: "#" }, "← All ships"),
      h("header", h("h2.name", ship.name, h("span.muted", ` IMO ${ship.imo}`)), h("span.chip", needMark(ship.need), NEEDS[ship.need])),
      headlinesOf(ship),
      h("dl.facts", Object.entries(facts).map(([title, value]) => h("div", h("dt.caption", title), h("dd.lines", value)))),
    ]),
    h("section.card.ship-alerts", { tabindex: 0 }, h("header", h("h2", "Alerts")), alertsOf(ship, since)),
  ];
}

function titleOf({ log_id: id, begun, former_log_id: former }, current) {
  return `${former ? "Restored" : "Begun"} ${begun.slice(0, 10)} · ${id}${id === current ? " · in use" : ""}`;
}
