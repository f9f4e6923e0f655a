// The page's one dialog.

import { button, byId, h, show } from "../dom.js";
import { canvas } from "../plan/view.js";

const dialog = /** @type {HTMLDialogElement} */ (byId("dialog"));
let whenLeft = () => {};

dialog.onclose = () => {
  if (dialog.open) return; // Another has been opened since.
  whenLeft();
  if (document.activeElement === document.body) canvas.focus();
};

export const isDialogOpen = () => dialog.open;
export const closeDialog = () => dialog.close();

/**
 * Open it, or change what it holds.
 * @param {string} title
 * @param {import("../dom.js").Child[]} contents
 * @param {{buttons?: import("../dom.js").Child[], onLeave?: () => void}} more
 */
export function showDialog(title, contents, { buttons = [], onLeave = () => {} } = {}) {
  whenLeft = onLeave;
  show(
    dialog,
    h("h2", { id: "dialog-title" }, title),
    h("div", { class: "contents", "data-key": title }, contents),
    h("div", { class: "actions" }, buttons, button("Close", closeDialog, { "data-key": "close" })),
  );
  if (!dialog.open) dialog.showModal();
}
