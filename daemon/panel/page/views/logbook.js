// The logbook, whose newest page follows the records as they are stored.

import { recordsView } from "/common/records.js";

const PATHS = { path: "/api/records", exportsPath: "/api/exports" };
const LEAST_INTERVAL_MS = 1000;

export function logbookView(plan) {
  const monitors = plan.systems.flatMap((system) => system.monitors);
  const kinds = plan.systems.flatMap((system) => system.kinds);
  const subjects = Object.fromEntries([
    ...monitors.map(({ name, label }) => [name, label]),
    ["nav", "Navigation"],
  ]);
  const { element, refresh } = recordsView({ ...PATHS, subjects, kinds });
  let shownSeq;
  let shownMs = -Infinity;

  function show({ logbook }) {
    if (logbook.last_seq === shownSeq || performance.now() - shownMs < LEAST_INTERVAL_MS) return;
    [shownSeq, shownMs] = [logbook.last_seq, performance.now()];
    refresh();
  }

  return { element, show };
}
