// Shows the view that the address names, and keeps it fresh.

import { get } from "/common/api.js";
import { h, update } from "/common/dom.js";
import { clock } from "/common/format.js";
import { checkLogin, logIn, login, loginButton } from "/common/login.js";
import { coverWhenSilent } from "/common/lost.js";
import { mark } from "/common/marks.js";
import { paletteButtons } from "/common/palette.js";
import { fleetView } from "./fleet-view.js";
import { shipView } from "./ship-view.js";

const REFRESH_MS = 2000;

const time = h("span.muted.unbroken.time");
const troubles = h("div.troubles", { role: "status" });
const main = h("main");
const title = h("h1", h("a", { href: "#" }, "Fleet"));
document.body.append(h("header.bar", title, h("span.spacer"), time, paletteButtons(), loginButton()), troubles, main);

const heard = coverWhenSilent({ afterS: 15, advice: "The receiver does not answer, so no ship's state is known." });
const fleet = fleetView();
let view;
let turn = 0;
let timer;

function route() {
  const imo = location.hash.match(/^#(\d{7})$/)?.[1];
  view = imo ? shipView(imo) : fleet;
  main.replaceChildren();
  refresh();
}

async function refresh() {
  clearTimeout(timer);
  const mine = ++turn;
  const [answer, refusal] = await get(view.path).then((got) => [got], (error) => [null, error]);
  if (mine !== turn) return;
  if (refusal?.status !== 401) timer = setTimeout(refresh, REFRESH_MS);
  else timer = setTimeout(awaitLogin, REFRESH_MS);
  if (refusal?.status === 0) return;
  heard();
  if (answer) show(answer);
  else refuse(refusal);
}

async function awaitLogin() {
  timer = setTimeout(awaitLogin, REFRESH_MS);
  if (await get("/api/login").catch(() => null)) heard();
}

function show(answer) {
  if (!view.element.isConnected) main.replaceChildren(view.element);
  update(time, `${clock(answer.time)} UTC`);
  update(troubles, answer.troubles.map((words) => h("p", mark("alarm"), words)));
  view.show(answer);
}

function refuse({ status, message }) {
  const way = status === 401 && h("button.primary", { onclick: () => logIn() }, "Log in");
  const words = status === 401 ? "The fleet is shown only to an operator." : message;
  update(time);
  update(troubles);
  main.replaceChildren(h("div.card.stack.notice", h("p", words), way));
  if (status === 401) checkLogin();
}

await checkLogin();
login.addEventListener("change", refresh);
addEventListener("hashchange", route);
document.addEventListener("visibilitychange", () => document.hidden || refresh());
route();
