// Operator commands: a button for each declared order, and a dialog that is made from its words.

import { post } from "/common/api.js";
import { ask } from "/common/dialog.js";
import { field, h, options } from "/common/dom.js";
import { capitalised, isKnown } from "/common/format.js";
import { withLogin } from "/common/login.js";
import { hasValues, stateOf } from "./plan.js";

const NOTICE_MS = 10000;
const FAR_FACTOR = 3;
let noticeTimer;

// An accepted command may come with a remark, as when the logbook could not store it.
export async function send(text) {
  const { reason } = await withLogin(() => post("/api/commands", { text }));
  notify(reason ?? "");
}

function notify(text) {
  const notice = document.getElementById("notice");
  notice.textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.textContent = ""), NOTICE_MS);
}

// With no question.
export async function give(text) {
  await send(text).catch((error) => notify(`Not done: ${error.message}`));
}

export function orderButtons(monitor, status, isWanted = () => true) {
  const state = stateOf(monitor, status);
  const isOffered = ({ when, unless }) =>
    hasValues(state, when) && !Object.entries(unless).some(([key, value]) => state[key] === value);
  return monitor.orders
    .filter((order) => isWanted(order) && isOffered(order))
    .map((order) => (selects(order, state) ? selector : orderButton)(order, monitor, state));
}

const isAsked = (word) => word.type && !(word.type === "choice" && word.options.length === 1);

// Its one word chooses something that the status shows, such as a mode.
const selects = ({ words }, state) => words.length === 1 && words[0].type === "choice" && words[0].key in state;

function orderButton(order, monitor, state) {
  const asks = Boolean(order.about) || order.words.some(isAsked);
  return h(
    "button",
    {
      "data-key": order.title,
      class: !order.needs_login && "safer",
      "aria-label": `${order.title}: ${monitor.label}`,
      onclick: () => (asks ? question(order, monitor, state) : give(textOf(order, monitor, {}))),
    },
    order.title + (asks ? "…" : ""),
  );
}

function selector(order, monitor, state) {
  const [word] = order.words;
  function choice(option) {
    const about = [word.meanings[option], order.about].filter(Boolean).join(" ");
    const chosen = { ...order, about, words: [option] };
    const onclick = () => question(chosen, monitor, state, `Set ${monitor.label} to ${option}?`);
    return h("button", { "aria-pressed": String(option === state[word.key]), onclick }, capitalised(option));
  }
  return h(
    "div.choices",
    { role: "group", "aria-label": `${word.label || order.title}: ${monitor.label}` },
    word.options.map(choice),
  );
}

export function question(order, monitor, state, title = `${order.title}: ${monitor.label}`) {
  async function act(typed) {
    for (const word of order.words) {
      const doubt = word.type === "quantity" && doubtOn(word, Number(typed[word.key]), order, state);
      if (doubt && !(await isMeant(typed[word.key], word, doubt))) throw new Error("Check the figure.");
    }
    await send(textOf(order, monitor, typed));
  }
  const body = [order.about && h("p", order.about), order.words.filter(isAsked).map(control)];
  return ask({ title, body, verb: order.title, act });
}

function doubtOn({ key, like_last: isLikeLast }, value, order, state) {
  const [least, most] = order.plausible?.[key] ?? [];
  if (value < least) return "That is very little for this ship.";
  if (value > most) return "That is more than this ship seems able to hold.";
  const last = state[key];
  const isFar = isLikeLast && isKnown(last) && (value > last * FAR_FACTOR || value < last / FAR_FACTOR);
  return isFar && `That is far from the last, which was ${last}.`;
}

const isMeant = (typed, word, doubt) =>
  ask({
    title: `Is ${typed} right?`,
    body: [h("p.muted", word.label), h("p.doubtful", doubt, " Look for a nought too many or too few.")],
    verb: "Yes, it is right",
    act: () => {},
  });

function control(word) {
  const [name, title] = [word.key, word.label || capitalised(word.key.replaceAll("_", " "))];
  if (word.type === "flag") return h("label.tick", h("input", { name, type: "checkbox" }), h("span", title));
  if (word.type === "choice") {
    const titles = Object.fromEntries([["", ""], ...word.options.map((each) => [each, capitalised(each)])]);
    return field(title, h("select", { name, required: true }, options(titles)));
  }
  const kind =
    word.type === "quantity"
      ? { type: "number", step: "any", min: !word.signed && 0, inputmode: !word.signed && "decimal" }
      : { pattern: word.one_word && "\\s*\\S+\\s*" };
  return field(title, h("input", { name, required: true, autocomplete: "off", ...kind }));
}

function textOf(order, monitor, typed) {
  function said(word) {
    if (!word.type) return word;
    if (word.type === "flag") return typed[word.key] && word.key;
    return typed[word.key] ?? word.options[0];
  }
  return [order.verb, order.named && monitor.name, ...order.words.map(said)].filter(Boolean).join(" ");
}
