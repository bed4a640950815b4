// An alert's mark: its shape and colour give the priority, and the glyph inside gives the state.

import { svg } from "./dom.js";

export const PRIORITIES = ["emergency", "alarm", "warning", "caution"];

const SHAPES = {
  emergency: "M12 .8L23.2 12 12 23.2.8 12z",
  alarm: "M12 1.8L23 21.5H1z",
  warning: "M12 1.8a10.2 10.2 0 1 0 0 20.4 10.2 10.2 0 0 0 0-20.4",
  caution: "M3 3h18v18H3z",
};

const SPEAKER = "M7.6 10.8v2.4h1.6l2.6 2.2V8.6l-2.6 2.2z";
const GLYPHS = {
  active: `${SPEAKER}M14.8 9.4a3.8 3.8 0 0 1 0 5.2`,
  silenced: `${SPEAKER}M7 7.6l9.6 8.8`,
  acknowledged: "M12 7v6M12 16.4v.2",
  rectified: "M8 12.4l2.8 2.8 5-5.8",
};

export const awaitsAck = ({ priority, state }) =>
  priority !== "caution" && state in GLYPHS && state !== "acknowledged";

export function mark(priority, state = "acknowledged", attributes = {}) {
  const awaits = awaitsAck({ priority, state });
  const blinks = awaits && state !== "rectified";
  const glyph = GLYPHS[awaits ? state : "acknowledged"];
  const inTriangle = priority === "alarm" && "translate(1.2 4) scale(.9)";
  return svg(
    "svg.mark",
    {
      class: [priority, state, blinks && "blinking"],
      viewBox: "0 0 24 24",
      "aria-hidden": "true",
      ...attributes,
    },
    svg("path.shape", { d: SHAPES[priority] }),
    svg("path.glyph", { d: glyph, transform: inTriangle }),
  );
}

// Alarms blink every 2 s and warnings every 4 s. Something on the move flashes every second.
const BEATS = { moving: 2, alarm: 4, warning: 8 };
let beat = 0;
setInterval(() => {
  beat += 1;
  const dimmed = Object.keys(BEATS).filter((name) => beat % BEATS[name] === 0);
  document.documentElement.dataset.dimmed = dimmed.join(" ");
}, 500);
