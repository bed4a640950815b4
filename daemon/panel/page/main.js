// Puts the panel together, and shows each status as it comes.

import { get } from "/common/api.js";
import { h, update } from "/common/dom.js";
import { clock } from "/common/format.js";
import { icon } from "/common/icons.js";
import { checkLogin, loginButton } from "/common/login.js";
import { coverWhenSilent } from "/common/lost.js";
import { paletteButtons } from "/common/palette.js";
import { showAlerts } from "./alerts.js";
import { follow, SILENCE_S } from "./feed.js";
import { prepared } from "./plan.js";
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
let plan, planText, status, view;

// The systems' own pages come right after the ship's.
function viewsOf(systems) {
  const owned = systems
    .filter(({ own }) => own.view)
    .map((system) => [system.table, { ...system.own.view, make: () => system.own.view.make(plan, system) }]);
  return { ship: VIEWS.ship, ...Object.fromEntries(owned), ...VIEWS };
}

function openView() {
  const views = viewsOf(plan?.systems ?? []);
  const chosen = Object.keys(views).find((name) => location.hash === `#${name}`) ?? "ship";
  const tab = ([name, { title, icon: path }]) =>
    h("a", { href: `#${name}`, "aria-current": name === chosen && "page" }, icon(name, path), h("span", title));
  update(part("tabs"), Object.entries(views).map(tab));
  if (!plan) return;
  view = views[chosen].make(plan);
  part("view").replaceChildren(view.element);
  part("view").scrollTop = 0;
  if (status) view.show(status);
}

async function takePlan(described) {
  checkLogin();
  const text = JSON.stringify(described);
  if (text === planText) return;
  if (plan && plan.version !== described.version) location.reload();
  // A browser does not try again for a module that it has failed to load, until the page is loaded anew.
  const fresh = await prepared(described).catch((error) => {
    setTimeout(() => get("/api/ship").then(() => location.reload(), reportError), SILENCE_S * 1000);
    throw error;
  });
  [plan, planText, status] = [fresh, text, null];
  document.title = `${plan.name} · keelwatch`;
  part("name").textContent = plan.name;
  openView();
}

function takeStatus(newStatus) {
  status = newStatus;
  showAlerts(part("alerts"), plan, status);
  sound(soundFor(plan, status));
  update(part("clock"), h("time", { datetime: status.time }, clock(status.time)), h("span.caption", "UTC"));
  view.show(status);
  heard(); // last, so that a page that cannot show the status does not look alive
}

const heard = coverWhenSilent({
  afterS: SILENCE_S,
  advice:
    "Nothing is known here of the ship. Keep watch by the local alarms and soundings, " +
    "and call the electrician.",
  extra: h("button", { onclick: () => sound(null) }, icon("silence"), "Silence this page"),
  onChange: (isLost) => isLost && sound("alarm"),
});

document.querySelector(".bar").append(paletteButtons(), loginButton());
window.addEventListener("hashchange", openView);
openView();
follow(takePlan, takeStatus);
