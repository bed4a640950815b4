// The choice between the day, dusk and night palettes, which each browser remembers.

import { h } from "./dom.js";
import { icon } from "./icons.js";

const PALETTES = { day: "Day", dusk: "Dusk", night: "Night" };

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
  return h("div.unbroken", { role: "group", "aria-label": "Palette" }, buttons);
}
