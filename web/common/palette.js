// The choice between the day, dusk and night palettes, and the night's dimmer, which each browser remembers.

import { h } from "./dom.js";
import { icon } from "./icons.js";

const PALETTES = { day: "Day", dusk: "Dusk", night: "Night" };
// An alarm must still be readable.
const DIMMEST = 0.35;

// A button for each, as stepping through them would pass through day at night.
export function paletteButtons() {
  const buttons = Object.entries(PALETTES).map(([name, title]) =>
    h(
      "button.quiet",
      { value: name, title, "aria-label": `${title} palette`, onclick: () => choose(name) },
      icon(name),
    ),
  );

  function show() {
    for (const button of buttons) {
      button.ariaPressed = button.value === document.documentElement.dataset.palette;
    }
  }

  function choose(name) {
    document.documentElement.dataset.palette = name;
    show();
    localStorage.setItem("palette", name);
  }

  show();
  return h("div.palettes", { role: "group", "aria-label": "Palette" }, buttons, dimmer());
}

function dimmer() {
  const root = document.documentElement.style;
  function oninput({ target }) {
    root.setProperty("--brightness", target.value);
    localStorage.setItem("brightness", target.value);
  }
  const range = { type: "range", min: DIMMEST, max: 1, step: 0.05, value: root.getPropertyValue("--brightness") || 1 };
  return h("input.dimmer", { ...range, title: "Brightness", "aria-label": "Brightness", oninput });
}
