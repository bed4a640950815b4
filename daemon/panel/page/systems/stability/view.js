// The Stability page. The status says when there is a new answer, and none is shown unless it is the present one.

import { get } from "/common/api.js";
import { h, update } from "/common/dom.js";
import { orderButtons } from "../../orders.js";
import { sceneOf, stateOf } from "../../plan.js";
import { isFlooded } from "../ingress-picture.js";
import { draughts } from "./draughts.js";
import { criteria, curves } from "./levers.js";
import { askLoading } from "./loading.js";
import { doorsToMark, pictures } from "./picture.js";
import { floodVerdict, markIn, noVerdict, scope, verdictOf } from "./verdict.js";
import { askWhatIf } from "./what-if.js";

const RETRY_MS = 2000;
// An answer stays up this long after it is superseded, so that the page does not blink while the next is fetched.
const GRACE_MS = 2000;

const titled = (title, ...content) =>
  h("section.card.stack", { "aria-label": title, "data-key": title }, h("h2", title), content);

// Keeps what is at `path` fetched, anew for each `version`.
function fetched(path, onChange) {
  const kept = { value: null, problem: "", version: undefined, supersededMs: null };
  let [isBusy, failedMs] = [false, -Infinity];

  kept.want = async (version) => {
    if (version === kept.version) return;
    kept.supersededMs ??= performance.now();
    if (isBusy || performance.now() < failedMs + RETRY_MS) return;
    isBusy = true;
    try {
      Object.assign(kept, { value: await get(path), problem: "", version, supersededMs: null });
    } catch (error) {
      [kept.value, kept.problem, failedMs] = [null, error.message, performance.now()];
    }
    isBusy = false;
    onChange();
  };
  return kept;
}

export function stabilityView(plan, { monitors: [monitor] }) {
  const element = h("div.stability");
  const [sketch, latest] = [fetched("/api/stability/sketch", draw), fetched("/api/stability", draw)];
  const canvas = h("div.pictures");
  const [top, bottom] = [h("div.stability"), h("div.stability")];
  const afloat = h("section.card", { "aria-label": "As she floats" }, canvas);
  let status, state;

  function present() {
    const answer = latest.value?.answer;
    const isSuperseded = latest.supersededMs !== null && performance.now() > latest.supersededMs + GRACE_MS;
    const isOfNow = answer && state.flooding === Boolean(answer.forecast) && state.drill === (answer.forecast?.drill ?? state.drill);
    return isOfNow && !isSuperseded && !state.fault && answer.result ? answer : null;
  }

  // As in a space that the model lacks.
  function unreckoned() {
    const wet = [...sceneOf(plan, status).alerts.values()].filter(isFlooded).map((alert) => alert.place);
    return wet.length > 0 && `These figures leave out the water in ${wet.join("; ")}.`;
  }

  function verdict(answer) {
    if (answer) return verdictOf(plan, answer, markIn(state), !answer.forecast && unreckoned());
    if (state.flooding) return floodVerdict(plan, state, state.fault && h("p", `There is ${state.fault}`));
    return noVerdict(state.fault ? `There is ${state.fault}` : latest.problem || "It is being worked out.", markIn(state));
  }

  function tools(answer) {
    const ship = { plan, monitor, sketch: sketch.value, time: () => status.time };
    const entered = answer?.entered ?? latest.value?.answer?.entered;
    return h(
      "div.row.tools",
      h("button", { disabled: !sketch.value, onclick: () => askWhatIf(ship) }, "What if…"),
      h("button", { disabled: !sketch.value, onclick: () => askLoading(ship, entered) }, "Loading…"),
      orderButtons(monitor, status, (order) => ["breach", "drill"].includes(order.verb)),
      h("p.scope", scope(plan)),
    );
  }

  function details(answer) {
    const fitted = monitor.figures.map(({ field }) => field).filter((field) => field.startsWith("measured_"));
    const measured = Object.fromEntries(fitted.map((field) => [field.replace("measured_", ""), state[field]]));
    const assumed = answer.forecast?.assumed ?? [];
    return h(
      "div.cards",
      assumed.length > 0 && titled("Assumed", h("ul.assumed", assumed.map((each) => h("li", each)))),
      titled("Draughts", h("div.wide", { tabindex: 0 }, draughts(answer, measured))),
      titled("Righting lever GZ, m", curves(answer)),
      titled(answer.forecast ? "Criteria, before the flood" : "Criteria", h("div.wide.criteria", { tabindex: 0 }, criteria(answer.result))),
    );
  }

  function picture(answer) {
    if (!sketch.value) return h("p.muted", sketch.problem || "She is being drawn…");
    const doors = doorsToMark(plan, sketch.value, answer.forecast, status.doors_not_shut);
    const width = canvas.clientWidth;
    return width > 0 && pictures({ sketch: sketch.value, answer, doors, width, stamp: markIn(state) });
  }

  function draw() {
    const answer = present();
    update(top, verdict(answer));
    afloat.hidden = !answer?.now;
    update(canvas, answer?.now && picture(answer));
    update(bottom, tools(answer), answer && details(answer));
  }

  function show(newStatus) {
    const before = state;
    [status, state] = [newStatus, stateOf(monitor, newStatus)];
    // A real flood is never left behind a trial.
    const isReal = (each) => each?.flooding && !each.drill;
    if (isReal(state) && !isReal(before)) document.querySelector("dialog:has(.trial)")?.close();
    sketch.want(0);
    latest.want([state.revision, state.fault, state.flooding, state.drill, state.forecast].join());
    draw();
  }

  element.append(top, afloat, bottom);
  return { element, show };
}
