// A ship's state in marks and words, the same in the list and on her own view.

import { h, svg } from "/common/dom.js";
import { counted, dateAndClock, duration, number } from "/common/format.js";
import { icon } from "/common/icons.js";
import { mark } from "/common/marks.js";

// Most pressing first, as the server orders the ships.
export const NEEDS = {
  emergency: "Emergency",
  past_emergency: "Emergency to review",
  unverified: "Logbook fails",
  silent: "Silent",
  alarm: "Alarm",
  exceedance: "Exceedance to review",
  finding: "Finding to review",
  away: "Out of contact",
  warning: "Warning",
  caution: "Caution",
  none: "All well",
};

const OWN_MARKS = {
  unverified: "M5 3h14v18H5zM9 9l6 6M15 9l-6 6",
  past_emergency: "M12 3l10 17.5H2zM12 9.5v5M12 17.3v.4",
  exceedance: "M12 2.5c4 5 7 8.5 7 12a7 7 0 0 1-14 0c0-3.5 3-7 7-12M12 10v4.5M12 17.3v.4",
  finding: "M5 21V3M5 4h14l-3 4.5 3 4.5H5",
  silent: "M12 2.5a9.5 9.5 0 1 0 0 19 9.5 9.5 0 0 0 0-19M5.3 5.3l13.4 13.4",
  away: "M12 2.5a9.5 9.5 0 1 0 0 19 9.5 9.5 0 0 0 0-19M12 7v5.5l3.5 2",
};

export function needMark(need) {
  if (need === "none") return h("span.good.need-mark", icon("tick"));
  if (!(need in OWN_MARKS)) return mark(need);
  const drawing = svg("svg.icon", { viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: OWN_MARKS[need] }));
  return h("span.need-mark", { class: ["away", "finding"].includes(need) ? "doubtful" : "bad" }, drawing);
}

export function contactOf({ contact, last_contact: last, quiet_s: quietS }) {
  if (!last) return h("span.bad", "Never heard");
  const title = `${dateAndClock(last)} UTC`;
  if (contact === "silent") return h("span.bad", { title }, `Silent for ${duration(quietS)}`);
  if (contact === "away") return h("span.doubtful", { title }, `Out of contact for ${duration(quietS)}`);
  return h("span", { title }, `Heard ${duration(quietS)} ago`);
}

export function logbookOf({ logbook: { verifies, lacking, waiting, logbooks, begun } }) {
  const verdicts = { true: ["good", "Logbook verifies"], false: ["bad", "Logbook fails"], null: ["muted", "No records yet"] };
  const [tone, words] = verdicts[verifies];
  return [
    h("span", { class: tone }, lacking ? `${counted(lacking, "record")} missing` : words),
    waiting > 0 && h("span.muted", `${number(waiting)} still on board`),
    logbooks > 1 && h("span.doubtful", `New logbook, ${begun.slice(0, 10)}`),
  ];
}

// A ship says hers anew each minute or so. An older one is history.
const HEADLINE_FRESH_S = 150;
const TONES = ["bad", "doubtful", "good"];

export function headlinesOf({ headlines, status_time: time, quiet_s: quietS, contact }) {
  const isOld = contact !== "live" || quietS > HEADLINE_FRESH_S;
  return Object.entries(headlines).map(([name, { title, text, tone, drill, note }]) =>
    h(
      "div.headline.prose",
      { "data-key": name, class: [isOld ? "muted" : TONES.includes(tone) ? tone : "doubtful", drill && "drill"] },
      h("b", drill && [h("span.drill-mark", "Drill"), " "], isOld && "As last heard: ", title),
      h("p", text),
      h("p.since", { class: isOld ? "doubtful" : "muted" }, [
        `As of ${dateAndClock(time)} UTC, ${duration(quietS)} ago.`,
        isOld && " Not known now.",
        note && h("span.muted", ` ${note}`),
      ]),
    ),
  );
}

const causeGone = ({ state }) => state === "rectified" && h("span.muted", " (cause gone)");

// What a headline says is not said again.
const shortened = (words, headlines) =>
  Object.values(headlines).reduce(
    (said, { title, text, drill }) => (text ? said.replace(text, () => `${drill ? "DRILL. " : ""}${title}`) : said),
    words,
  );

// What is over must not crowd out what is not, nor be read for the present.
const LONGEST_OVER = 70;
const cut = (words, { state }) =>
  state === "rectified" && words.length > LONGEST_OVER ? `${words.slice(0, LONGEST_OVER).replace(/ \S*$/, "")} …` : words;

// What was last heard is never passed off as the present.
export function alertsOf({ alerts, alert_count: count, contact, voyage, headlines }, describe = causeGone) {
  const lines = Object.entries(alerts).map(([id, alert]) =>
    h("li", { "data-key": id, title: `${alert.priority}, ${alert.state}` }, [
      mark(alert.priority, alert.state === "rectified" ? "rectified" : "acknowledged"),
      h("span.prose", h("span.for-readers", `${alert.priority}: `), cut(shortened(alert.text, headlines), alert), describe(alert)),
    ]),
  );
  const more = count - lines.length;
  const caveat = !voyage ? "Her alerts are not known." : `${count ? "As last heard." : "None when last heard."} Not known now.`;
  return h(
    "ul.alerts",
    lines,
    more > 0 && h("li.muted", `and ${number(more)} more`),
    contact !== "live" ? h("li.muted", caveat) : !count && h("li.muted", "No alerts"),
  );
}

export function toReviewOf({ to_review: { emergency = 0, exceedance = 0, ...others } }) {
  const findings = Object.values(others).reduce((sum, count) => sum + count, 0);
  const counts = [
    emergency && `${number(emergency)} ${emergency === 1 ? "emergency" : "emergencies"}`,
    exceedance && counted(exceedance, "exceedance"),
    findings && counted(findings, "finding"),
  ].filter(Boolean);
  const tone = emergency || exceedance ? "bad" : "doubtful";
  return counts.length > 0 && h("p.to-review", { class: tone }, `To review: ${counts.join(", ")}`);
}

export const VOYAGES = { sea: "At sea", port: "In port" };
