// What the page says while it works, when it fails, and when it must ask.

import { Refusal } from "./api.js";
import { $, button, el } from "./dom.js";
import { problemText, t } from "./words.js";

let running = 0;

export function progress(text) {
  $("activity").replaceChildren(el("span", { class: "spinner" }), text);
}

export function alert(texts) {
  $("alert").replaceChildren(el("div", {}, texts.map((text) => el("p", {}, text))), button("close-alert", t("close"), () => $("alert").replaceChildren(), "quiet"));
}

// An event handler that shows its progress, and any refusal.
export const working = (action) => async (...given) => {
  if (given[0]?.type === "submit") given[0].preventDefault();
  running += 1;
  $("alert").replaceChildren();
  $("main").setAttribute("aria-busy", "true");
  progress(t("working"));
  try {
    await action(...given);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    alert(error.problems.slice(0, 4).map((each) => [each.file, problemText(each)].filter(Boolean).join(": ")));
  } finally {
    if (!--running) {
      $("activity").replaceChildren();
      $("main").removeAttribute("aria-busy");
    }
  }
};

// Resolves to whether it was confirmed.
export function ask(title, body, confirm, look = "") {
  const dialog = $("dialog");
  dialog.replaceChildren(el("form", { method: "dialog" }, el("h2", { id: "dialog-title" }, title), body,
    el("div", { class: "actions" }, el("button", { id: "confirm", value: "yes", class: look }, confirm),
      button("cancel", t("cancel"), () => dialog.close(), "quiet"))));
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes"), { once: true }));
}
