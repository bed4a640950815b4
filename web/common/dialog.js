// A question in a dialog. Resolves to true once `act` has succeeded, and to false if it is cancelled.
// If `act` throws, the dialog stays open and shows why.

import { h } from "./dom.js";

export function ask({ title, body, verb, act, staysOpen = false }) {
  const refusal = h("p.refusal", { role: "alert" });
  const confirm = h("button.primary", verb);
  const cancel = h(
    "button",
    { type: "button", onclick: () => dialog.close() },
    staysOpen ? "Close" : "Cancel",
  );
  const form = h(
    "form.stack",
    { onsubmit: submit },
    h("h2", title),
    body,
    refusal,
    h("div.row", cancel, confirm),
  );
  const dialog = h("dialog", { "aria-label": title, closedby: staysOpen ? "closerequest" : "any" }, form);
  let isBusy = false;

  async function submit(event) {
    event.preventDefault();
    if (isBusy) return;
    isBusy = true;
    refusal.textContent = "";
    try {
      await act(Object.fromEntries(new FormData(form)));
      if (!staysOpen) dialog.close("done");
    } catch (error) {
      refusal.textContent = error.message;
    }
    isBusy = false;
  }

  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === "done");
    };
  });
}
