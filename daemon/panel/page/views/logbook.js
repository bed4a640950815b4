// The logbook, whose newest page follows the records as they are stored.

import { recordsView } from "/common/records.js";

const LEAST_INTERVAL_MS = 1000;

export function logbookView(plan) {
  const monitors = [plan.spaces, plan.separators, plan.odme, plan.doors, plan.tanks, plan.alarms].flat();
  const subjects = Object.fromEntries([
    ...monitors.map(({ name, label }) => [name, label]),
    ["nav", "Navigation"],
  ]);
  const { element, refresh } = recordsView({ path: "/api/records", exportsPath: "/api/exports", subjects });
  let shownSeq;
  let shownMs = -Infinity;

  function show({ logbook }) {
    if (logbook.last_seq === shownSeq || performance.now() - shownMs < LEAST_INTERVAL_MS) return;
    [shownSeq, shownMs] = [logbook.last_seq, performance.now()];
    refresh();
  }

  return { element, show };
}
