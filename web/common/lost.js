// Covers the whole page when the server has not been heard for a while, and uncovers it when it is.

import { h } from "./dom.js";
import { duration } from "./format.js";
import { mark } from "./marks.js";

// Returns a function to call each time that the server is heard.
export function coverWhenSilent({ afterS, advice, extra, onChange = () => {} }) {
  const age = h("p.muted");
  const title = "No contact with keelwatch";
  const cover = h(
    "dialog.lost",
    {
      role: "alertdialog",
      "aria-label": title,
      closedby: "none",
      oncancel: (event) => event.preventDefault(),
    },
    [mark("alarm"), h("h2", title), h("p", advice), age, extra],
  );
  document.body.append(cover);
  let heardMs = performance.now();
  let isLost = false;

  function check() {
    const silentS = (performance.now() - heardMs) / 1000;
    if (silentS >= afterS) {
      age.textContent = `Nothing heard for ${duration(silentS)}. This page reconnects by itself.`;
      if (!cover.open) cover.showModal();
    } else if (cover.open) {
      cover.close();
    }
    if (isLost !== cover.open) onChange((isLost = cover.open));
  }

  setInterval(check, 100);
  return () => {
    heardMs = performance.now();
    check();
  };
}
