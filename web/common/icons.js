// Line icons on a grid of 24.

import { svg } from "./dom.js";

const SPEAKER = "M4 9.5v5h3.5L12 18.5v-13L7.5 9.5z";

const PATHS = {
  day: "M12 8a4 4 0 1 0 0 8 4 4 0 0 0 0-8M12 2.5v2M12 19.5v2M2.5 12h2M19.5 12h2M5.3 5.3l1.4 1.4M17.3 17.3l1.4 1.4M5.3 18.7l1.4-1.4M17.3 6.7l1.4-1.4",
  dusk: "M7 16a5 5 0 0 1 10 0M2.5 16h19M7 20h10M12 5v2.5M4.5 8.5l1.7 1.7M19.5 8.5l-1.7 1.7",
  night: "M19.5 14.5A8 8 0 0 1 9.5 4.5a8 8 0 1 0 10 10",
  operator: "M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8M4.5 20.5a7.5 5.5 0 0 1 15 0",
  silence: `${SPEAKER}M16 9.5l5 5M21 9.5l-5 5`,
  sound: `${SPEAKER}M15.5 9a4.5 4.5 0 0 1 0 6M18 6.5a8 8 0 0 1 0 11`,
  tick: "M5 12.5l4.5 4.5L19 7.5",
  ship: "M2 13h20l-3 6H4zM5 13V8h5v5M7.5 8V5M13 13v-2h5v2",
  trends: "M3.5 4v16h17M7 15l4-5 3.5 3L20 6",
  logbook: "M6 3.5h13v17H6zM4 8h4M4 12h4M4 16h4M11.5 8.5H16M11.5 12H16",
  links: "M9 3v5M15 3v5M6 8h12v4a6 6 0 0 1-12 0zM12 18v3.5",
  commands: "M4 7h9M17 7h3M4 17h3M11 17h9M15 4.5v5M9 14.5v5",
  download: "M12 4v11M7.5 11l4.5 4.5 4.5-4.5M5 20h14",
};

export const icon = (name, path = PATHS[name]) =>
  svg("svg.icon", { viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: path }));
