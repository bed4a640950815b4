// Whatever a ship reports of her systems. The titles, labels and words are all her own.

import { post } from "/common/api.js";
import { h, table } from "/common/dom.js";
import { dateAndClock, duration, number } from "/common/format.js";
import { mark } from "/common/marks.js";

const FRESH_S = 60;

// Each answer costs satellite data, so she is asked only as her view is opened, or by the button.
export function readingsCard(path) {
  const askNow = () => post(`${path}/readings`, {}).catch(() => null); // the page shows a lost receiver anyway
  let hasLooked = false;

  return ({ ship, readings, readings_age_s: ageS }) => {
    const isLive = ship.contact === "live";
    const isFresh = readings && ageS < FRESH_S;
    if (!hasLooked && isLive && !isFresh) askNow();
    hasLooked ||= isLive;
    const age = readings && `As of ${dateAndClock(readings.time)} UTC, ${duration(ageS)} ago`;
    return h(
      "section.card",
      h(
        "header",
        h("h2", "Readings"),
        h("span", { class: isFresh || !readings ? "muted" : "doubtful" }, age || "None has come. An earlier keelwatch sends none."),
        isLive && h("button", { onclick: askNow }, "Ask the ship now"),
      ),
      h("div.systems", readings?.systems.map((system) => systemTable(system, ship.alerts))),
    );
  };
}

function systemTable({ title, labels, monitors, left_out: leftOut }, alerts) {
  const row = ([name, [label, ...words]]) => {
    const alert = Object.entries(alerts).find(([id, { state }]) => id.startsWith(`${name}.`) && state !== "rectified")?.[1];
    const tone = alert && (["emergency", "alarm"].includes(alert.priority) ? "bad" : "doubtful");
    return h(
      "tr",
      { "data-key": name, class: tone },
      h("th.prose", { scope: "row" }, label, alert && [" ", mark(alert.priority, "acknowledged"), h("span.for-readers", alert.priority)]),
      labels.map((_, column) => h("td", words[column] ?? "")),
    );
  };
  return h(
    "div.system",
    { tabindex: 0, role: "group", "aria-label": title },
    table([title, ...labels], Object.entries(monitors).map(row)),
    leftOut > 0 && h("p.muted", `and ${number(leftOut)} more`),
  );
}
