// Puts the panel together, and shows each status as it comes.

import { h, update } from "/common/dom.js";
import { clock } from "/common/format.js";
import { icon } from "/common/icons.js";
import { checkLogin, loginButton } from "/common/login.js";
import { coverWhenSilent } from "/common/lost.js";
import { paletteButtons } from "/common/palette.js";
import { showAlerts } from "./alerts.js";
import { follow, SILENCE_S } from "./feed.js";
import { sound, soundFor } from "./sound.js";
import { commandsView } from "./views/commands.js";
import { linksView } from "./views/links.js";
import { logbookView } from "./views/logbook.js";
import { overview } from "./views/overview.js";
import { trendsView } from "./views/trends.js";

// A view is made from the plan of the ship, and gives its element and a function that shows a status.
const VIEWS = {
  ship: { title: "Ship", make: overview },
  trends: { title: "Trends", make: trendsView },
  logbook: { title: "Logbook", make: logbookView },
  links: { title: "Links", make: linksView },
  commands: { title: "Commands", make: commandsView },
};

const part = (id) => document.getElementById(id);
let plan, status, view;

function openView() {
  const chosen = Object.keys(VIEWS).find((name) => location.hash === `#${name}`) ?? "ship";
  const tab = ([name, { title }]) =>
    h("a", { href: `#${name}`, "aria-current": name === chosen && "page" }, icon(name), h("span", title));
  update(part("tabs"), Object.entries(VIEWS).map(tab));
  if (!plan) return;
  view = VIEWS[chosen].make(plan);
  part("view").replaceChildren(view.element);
  part("view").scrollTop = 0;
  if (status) view.show(status);
}

// Each system's monitors by table, with what their pictures need beside their names.
function withTables(described) {
  const tables = { spaces: [], doors: [], separators: [], odme: [], tanks: [], alarms: [] };
  for (const { table, monitors } of described.systems) {
    tables[table] = monitors.map((monitor) => ({ ...monitor, ...monitor.drawn }));
  }
  return { ...described, ...tables };
}

function takePlan(described) {
  const newPlan = withTables(described);
  checkLogin();
  if (JSON.stringify(newPlan) === JSON.stringify(plan)) return;
  if (plan && plan.version !== newPlan.version) location.reload();
  [plan, status] = [newPlan, null];
  document.title = `${plan.name} · keelwatch`;
  part("name").textContent = plan.name;
  openView();
}

function takeStatus(newStatus) {
  status = newStatus;
  showAlerts(part("alerts"), status);
  sound(soundFor(status));
  update(part("clock"), h("time", { datetime: status.time }, clock(status.time)), h("span.caption", "UTC"));
  view.show(status);
  heard(); // last, so that a page that cannot show the status does not look alive
}

const heard = coverWhenSilent({
  afterS: SILENCE_S,
  advice:
    "Nothing is known here of water, doors or discharges. Keep watch by the local alarms and soundings, " +
    "and call the electrician.",
  extra: h("button", { onclick: () => sound(null) }, icon("silence"), "Silence this page"),
  onChange: (isLost) => isLost && sound("alarm"),
});

document.querySelector(".bar").append(paletteButtons(), loginButton());
window.addEventListener("hashchange", openView);
openView();
follow(takePlan, takeStatus);
