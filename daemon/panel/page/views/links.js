// The electrician's page: each link with its counters, and each signal and output with its address.

import { get } from "/common/api.js";
import { field, h, table, update } from "/common/dom.js";
import { brief, capitalised, dateAndClock, isKnown, number, UNKNOWN } from "/common/format.js";
import { card, facts } from "../cards/parts.js";

const MAX_ROWS = 200;

export function linksView(plan) {
  const cards = h("div.cards.links");
  const signals = h("div.card.wide", { tabindex: 0, role: "region", "aria-label": "Signals" });
  const outputs = h("div.card.wide", { tabindex: 0, role: "region", "aria-label": "Outputs" });
  const search = h("input", { type: "search", oninput: () => show(status) });
  const filter = h("div.row", field("Find a signal, output or link", search));
  let status, wiring, asking;

  function show(newStatus) {
    status = newStatus;
    if (!wiring) {
      asking ??= get("/api/wiring").then(
        (answer) => ((wiring = answer), show(status)),
        () => (asking = null),
      );
      return;
    }
    const wanted = search.value.trim().toLowerCase();
    const matches = ({ name, link }) => name.includes(wanted) || link.includes(wanted);
    update(
      cards,
      wiring.links.map((link) => linkCard(link, status)),
      bridgeCards(status),
      daemonCard(plan, status),
    );
    update(signals, signalTable(wiring.signals.filter(matches), status));
    update(outputs, outputTable(wiring.outputs.filter(matches), status));
  }

  return { element: h("div.stack", cards, filter, signals, outputs), show };
}

const lamp = (isDown) =>
  h("span.chip", { class: isDown ? "bad" : "good" }, h("span.lamp"), isDown ? "Down" : "Up");

function linkCard(link, status) {
  const counters = status.links[link.name] ?? {};
  const alert = status.alerts[`${link.name}.down`];
  const isDown =
    (alert && alert.state !== "rectified") || counters.connected === false || Boolean(counters.fault);
  return card(
    { name: link.name, label: link.name },
    alert,
    lamp(isDown),
    h("p.muted.prose", `${link.protocol} at ${link.endpoint}`),
    counters.fault && h("p.bad", counters.fault),
    counters.units ? unitTable(counters.units) : receiverFacts(counters),
  );
}

function unitTable(units) {
  const headings = ["Unit", "Requests", "Timeouts", "Errors", "Reply"].map((title) =>
    h("th.number", { scope: "col" }, title),
  );
  const cells = ([unit, { requests, timeouts, exceptions, bad_frames: badFrames, reply_s: replyS }]) => [
    unit,
    number(requests),
    number(timeouts),
    number(exceptions + badFrames),
    isKnown(replyS) ? `${number(replyS * 1000, 1)} ms` : UNKNOWN,
  ];
  return table(
    headings,
    Object.entries(units).map((unit) =>
      h(
        "tr",
        cells(unit).map((cell) => h("td.number", cell)),
      ),
    ),
  );
}

const receiverFacts = (counters) =>
  facts(
    ["Sentences", "Dropped", "Fixes", "Void", "Frozen"].map((title) => [
      title,
      number(counters[title.toLowerCase()]),
    ]),
  );

function bridgeCards(status) {
  const ports = Object.entries(status).filter(([key]) => key.startsWith("bridge."));
  return ports.map(([name, { faults, ...counts }]) =>
    card(
      { name, label: name },
      null,
      lamp(faults.length > 0),
      faults.map((fault) => h("p.bad.prose", fault)),
      facts(
        Object.entries(counts).map(([key, count]) => [capitalised(key.replaceAll("_", " ")), number(count)]),
      ),
    ),
  );
}

function daemonCard(plan, { logbook, uplink }) {
  return card(
    { name: "#daemon", label: `keelwatch ${plan.version}` },
    null,
    h("span.muted", `IMO ${plan.imo}`),
    facts([
      ["Records", number(logbook.last_seq)],
      uplink && ["Uplink", uplink.connected ? "Connected" : "Not connected"],
      uplink && ["Waiting to go", number(uplink.backlog)],
      uplink && ["Last receipt", uplink.last_receipt ? `${dateAndClock(uplink.last_receipt.time)} UTC` : "None"],
      uplink?.fault && ["Uplink fault", uplink.fault],
    ]),
  );
}

function signalTable(signals, status) {
  const isBad = ({ name }) => status.signals[name] === null;
  const shown = [...signals.filter(isBad), ...signals.filter((signal) => !isBad(signal))].slice(0, MAX_ROWS);
  const row = (signal) => {
    const address = `${signal.table.replaceAll("_", " ")} ${signal.address}${signal.bit === null ? "" : `, bit ${signal.bit}`}`;
    return rowOf(signal, address, reading(signal, status));
  };
  return [
    table(["Signal", "Value", "Link", "Unit", "Address"], shown.map(row)),
    signals.length > shown.length &&
      h("p.muted", `${number(signals.length - shown.length)} more. Search to see them.`),
  ];
}

function reading({ name, measured_in: unit }, status) {
  const value = status.signals[name];
  if (value === null) return h("span.bad", `Bad: ${status.bad_signals[name] ?? "no reading"}`);
  if (typeof value === "boolean") return value ? "On" : "Off";
  return `${brief(value)} ${unit}${status.off_scale.includes(name) ? " or more" : ""}`;
}

function outputTable(outputs, status) {
  function row(output) {
    const fault = status.alerts[`${output.name}.fault`];
    const doubt = fault && fault.state !== "rectified" && h("span.bad", ", but the coil does not follow");
    const place =
      output.coil === null ? `holding_register ${output.holding_register}, bit ${output.bit}` : `coil ${output.coil}`;
    return rowOf(output, place, [status.outputs[output.name] ? "On" : "Off", doubt]);
  }
  return table(["Output", "Wanted", "Link", "Unit", "Address"], outputs.slice(0, MAX_ROWS).map(row));
}

const rowOf = ({ name, link, unit }, address, value) =>
  h(
    "tr",
    { "data-key": name },
    h("th", { scope: "row" }, name),
    h("td", value),
    [link, unit, address].map((cell) => h("td.muted", cell)),
  );
