// For a day after a flood or an exceedance, the draft of the report to the coastal State is one touch away.

import { h } from "/common/dom.js";
import { exportDialog } from "/common/exports.js";

const DAY_MS = 86400000;
const DRAFT = {
  report: "incident",
  title: "Incident report",
  about:
    "A draft of the harmful substances report, from the logbook. keelwatch sends nothing: " +
    "the master fills in its blanks, and reports to the nearest coastal State.",
};

export function incidentButton({ alerts, last_incident: last, time }) {
  const isRecent = last && Date.parse(time) - Date.parse(last) < DAY_MS;
  if (!isRecent && !Object.values(alerts).some((alert) => alert.priority === "emergency")) return false;
  const onclick = () => exportDialog("/api/exports", { only: DRAFT });
  return h("button", { "data-key": "incident", onclick }, "Draft the incident report…");
}
