// Who is logged in at this browser, and the button that shows it.

import { get, post } from "./api.js";
import { ask } from "./dialog.js";
import { field, h, update } from "./dom.js";
import { icon } from "./icons.js";

const CHECK_INTERVAL_MS = 60000;

// Fires "change" when `name` has changed.
export const login = Object.assign(new EventTarget(), { name: null, isStation: false });

function become(name) {
  if (name === login.name) return;
  login.name = name;
  login.dispatchEvent(new Event("change"));
}

export async function checkLogin() {
  const answer = await get("/api/login").catch(() => null);
  if (!answer) return;
  login.isStation = answer.is_station;
  become(answer.name);
}

export function logIn(why) {
  const name = h("input", { name: "name", required: true, autocomplete: "username", autocapitalize: "none" });
  const password = h("input", { name: "password", type: "password", required: true, autocomplete: "off" });
  return ask({
    title: "Log in",
    body: [why && h("p.muted", why), field("Name", name), field("Password", password)],
    verb: "Log in",
    act: async (typed) => become((await post("/api/login", typed)).name),
  });
}

function logOut() {
  return ask({
    title: `Log out ${login.name}?`,
    verb: "Log out",
    act: async () => become((await post("/api/logout")).name),
  });
}

// Makes the request, and if that needs a login, asks for one and makes it again.
export async function withLogin(request) {
  try {
    return await request();
  } catch (error) {
    if (error.status !== 401) throw error;
    become(null);
    if (!(await logIn("This needs a named operator."))) throw error;
    return request();
  }
}

export function loginButton() {
  const button = h("button.quiet.login", { onclick: () => (login.name ? logOut() : logIn()) });
  const show = () => update(button, icon("operator"), h("span.unbroken", login.name ?? "Log in"));
  login.addEventListener("change", show);
  setInterval(checkLogin, CHECK_INTERVAL_MS);
  show();
  return button;
}
