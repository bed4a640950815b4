// What the master reads first: how she stands, or how the flood ends and which door to shut.

import { h } from "/common/dom.js";
import { counted, number } from "/common/format.js";
import { facts } from "../../cards/parts.js";
import { failedOf } from "./levers.js";
import { doorLabel, metres, timesOf, VERDICTS } from "./words.js";

const SCOPE = "Not an approved loading instrument. Grain, liquefaction, icing and the strength of bulkheads are not assessed.";

export const scope = () => h("p.scope.muted", SCOPE);

// `mark` says that it is not real: "Drill" or "What if".
export const banner = ({ title, tone, mark }, ...content) =>
  h(
    "section.card.verdict",
    { class: [tone, mark && "unreal"], "data-key": "verdict", "aria-label": mark ? `${mark}: verdict` : "Verdict" },
    h("h2", mark && [h("span.unreal-mark", mark), " "], title),
    content,
  );

export const noVerdict = (why, mark) =>
  banner({ title: "Stability is not known", tone: "doubt", mark }, h("p.sentence", why), h("p", "Use the ship's approved booklet."));

export function verdictOf(plan, { forecast, result, loading, disagreement }, mark) {
  const doubt = disagreement && h("p.doubtful", disagreement);
  if (!forecast) return intactVerdict(result, loading, mark, doubt);
  const doors = forecast.shut.map((name) => doorLabel(plan, name));
  return banner(
    { ...VERDICTS[forecast.verdict], mark },
    h("p.sentence", forecast.text),
    h(
      "div.outlooks",
      forecast.if_shut && outlook(h("h3.order", "Shut ", doors.join(" and ")), forecast.if_shut, true),
      outlook(h("h3", "As she is"), forecast, Boolean(forecast.if_shut)),
    ),
    !forecast.text.includes(forecast.because) && h("p.muted", "As she is: ", forecast.because),
    doubt,
  );
}

function outlook(heading, foreseen, withVerdict) {
  const { title, tone } = VERDICTS[foreseen.verdict];
  const times = timesOf(foreseen).map(([name, best, spread]) => h("p", `${name} `, h("b", best), spread && ` (${spread})`));
  return times.length + withVerdict > 0 && h("div.outlook", { class: tone }, heading, withVerdict && h("b.end", title), times);
}

function intactVerdict(result, loading, mark, doubt) {
  const [failed, unassessed] = [failedOf(result), Object.keys(result.not_assessed).length];
  const met = unassessed ? `No criterion fails, with ${unassessed} not assessed` : "She meets every criterion";
  const fails = failed.length === 1 ? "She fails a criterion" : `She fails ${counted(failed.length, "criterion").replace("ons", "a")}`;
  return banner(
    { title: failed.length ? fails : met, tone: failed.length ? "doubt" : !unassessed && !doubt && "safe", mark },
    failed.length > 0 && h("p.sentence", failed.map((each) => each.label).join("; ")),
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
