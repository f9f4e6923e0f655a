// The top of the page: the file, and the buttons that act on all of it.

import { canExport, exportResult } from "../analysis.js";
import { button, byId, h, show } from "../dom.js";
import { canRedo, canUndo, redo, undo } from "../editing.js";
import { isUnsaved, save } from "../saving.js";
import { plain } from "../slab.js";
import { state, watch } from "../state.js";
import { offerDesign } from "./design.js";
import { closeDialog, showDialog } from "./dialog.js";
import { showHelp } from "./help.js";
import { offerStart } from "./starting.js";

const EXPORTS = {
  picture: ["Picture", "PNG of the yield lines and the utilisation"],
  dxf: ["Yield lines", "DXF, for CAD"],
  moments: ["Moments", "CSV of the safe field, on a grid"],
  reactions: ["Reactions", "CSV, for every combination"],
  vtu: ["Fields", "VTU, for ParaView"],
  result: ["Result and proofs", "JSON, for lpslab verify"],
};

export function startHeading() {
  watch(["text", "slab", "file", "status", "stale"], showHeading);
}

function showHeading() {
  const { name, path, text } = state.file;
  const title = plain(state.slab.table.title);
  const saved = isUnsaved() ? "Unsaved changes" : text === null ? "Not saved yet" : "Saved";
  document.title = `${isUnsaved() ? "• " : ""}${name} – lpslab`;
  const result = { disabled: !canExport(), title: canExport() ? undefined : "It needs a result" };
  show(
    byId("heading"),
    h("h1", {}, title || name),
    h("span", { class: "file", title: path }, name),
    h("span", { id: "saved", class: isUnsaved() ? "unsaved" : "" }, saved),
    button("Undo", undo, { disabled: !canUndo(), title: "Ctrl+Z" }),
    button("Redo", redo, { disabled: !canRedo(), title: "Ctrl+Y" }),
    h("hr"),
    button("New", offerStart, { title: "From an empty grid, a template or a drawing" }),
    button("Design", offerDesign, { disabled: !state.text }),
    button("Report", () => exportResult("report"), result),
    button("Export", offerExports, result),
    h("hr"),
    button("Save", save, { class: "primary", title: "Ctrl+S", disabled: !state.text }),
    button("?", showHelp, { "aria-label": "Help", title: "Keys (?)" }),
  );
}

function offerExports() {
  const cards = Object.entries(EXPORTS).map(([kind, [title, about]]) => {
    const onclick = () => {
      closeDialog();
      exportResult(kind);
    };
    return h("button", { type: "button", onclick }, h("b", {}, title), h("small", {}, about));
  });
  showDialog("Export", [h("div", { class: "cards" }, cards)]);
}
