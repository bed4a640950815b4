// What the master reads first: how she stands, or how the flood ends and which door to shut.

import { h } from "/common/dom.js";
import { capitalised, number } from "/common/format.js";
import { facts } from "../../cards/parts.js";
import { doorLabel, metres, timesOf } from "./words.js";

const MOST_NAMED = 3; // in a title; the sentence under it names them all
const TONES = { lost: "lost", survives: "safe", held: "safe" };

const toneOf = (verdict) => TONES[verdict] ?? "doubt";
const monitorIn = (plan) => plan.systemOf.get("stability").monitors[0];
const wordsOf = (plan, verdict) => monitorIn(plan).figures.find(({ field }) => field === "verdict").words[verdict];

export const scope = (plan) => h("small.muted", monitorIn(plan).scope);
export const markIn = (state) => state.drill && "Drill";

// `mark` says that it is not real: "Drill" or "What if".
const banner = ({ title, tone, mark }, ...content) =>
  h(
    "section.card.verdict",
    { class: [tone, mark && "unreal"], "data-key": "verdict", "aria-label": mark ? `${mark}: verdict` : "Verdict" },
    h("h2", mark && [h("span.unreal-mark", mark), " "], title),
    content,
  );

export const noVerdict = (why, mark) =>
  banner({ title: "Stability is not known", tone: "doubt", mark }, h("p.sentence", why), h("p", "Use her approved booklet."));

// What is to be done comes first.
export function titleOf(plan, { verdict, shut }) {
  const labels = shut.map((name) => doorLabel(plan, name));
  const doors = labels.length > MOST_NAMED ? `${labels.length} doors` : new Intl.ListFormat("en-GB").format(labels);
  return doors ? `Shut ${doors}, or ${wordsOf(plan, verdict)}` : capitalised(wordsOf(plan, verdict));
}

// From the status alone.
export function floodVerdict(plan, state, ...more) {
  const mark = markIn(state);
  if (!state.flooding) return banner({ title: "No breach has been entered yet", mark });
  if (!state.verdict) return banner({ title: "Water in her: the forecast is being worked out", tone: "doubt", mark });
  return banner({ title: titleOf(plan, state), tone: toneOf(state.verdict), mark }, h("p.sentence", state.forecast), more);
}

export function verdictOf(plan, { forecast, result, loading, disagreement }, mark, caveat) {
  const doubts = [caveat, disagreement && `By the sensors ${disagreement}`].filter(Boolean);
  const doubt = doubts.length > 0 && doubts.map((each) => h("p.doubtful", each));
  if (!forecast) return intactVerdict(result, loading, mark, doubt);
  function outlook(heading, foreseen) {
    const times = timesOf(foreseen).map(([name, best, spread]) => h("p", `${name} `, h("b", best), spread && ` (${spread})`));
    return h(
      "div.outlook",
      { class: toneOf(foreseen.verdict) },
      h("h3", `${heading}: `, h("span.end", wordsOf(plan, foreseen.verdict))),
      times,
      !forecast.text.includes(foreseen.because) && h("p.because.muted", foreseen.because),
    );
  }
  return banner(
    { title: titleOf(plan, forecast), tone: toneOf(forecast.verdict), mark },
    h("p.sentence", forecast.text),
    h("div.outlooks", outlook("As she is", forecast), forecast.if_shut && outlook("If shut", forecast.if_shut)),
    doubt,
  );
}

function intactVerdict(result, loading, mark, doubt) {
  const failed = Object.values(result.criteria).filter((each) => !each.passed);
  const unassessed = Object.keys(result.not_assessed).length;
  const met = unassessed ? `No criterion fails, with ${unassessed} not assessed` : "She meets every criterion";
  const fails = failed.length === 1 ? "She fails a criterion" : `She fails ${failed.length} criteria`;
  return banner(
    { title: failed.length ? fails : met, tone: failed.length || doubt ? "doubt" : !unassessed && "safe", mark },
    failed.length > 0 && h("p.sentence", capitalised(failed.map((each) => each.label).join("; "))),
    facts([
      ["Loading", loading.name],
      ["Displacement", `${number(result.displacement_t)} t`],
      ["GM, fluid", metres(result.gm_m)],
      ["KG", metres(result.kg_m)],
      ["Water density", `${number(result.sea_density, 3)} t/m³`],
    ]),
    doubt,
  );
}
