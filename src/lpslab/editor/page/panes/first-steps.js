// What a new slab needs before it can have a verdict.

import { button, h } from "../dom.js";
import { chooseTool } from "../plan/sketch.js";
import { amountKey, entriesOf, valueAt } from "../slab.js";
import { state, update } from "../state.js";

/** The list, or null once every step is done. */
export function firstSteps() {
  const { table, parts } = state.slab;
  const isHeld = parts.some((part) => part.edges.some((type) => type !== "free"));
  const hasSupport = isHeld || ["column", "wall", "soil"].some((kind) => kind in table);
  const hasBars = ["bottom", "top"].every((face) => valueAt(["capacity", face]) !== undefined);
  const hasLoad = entriesOf("load").some((load) => amountKey(load) in load && !load.self_weight);
  /** @type {[string, boolean, () => void][]} */
  const steps = [
    ["Draw the outline", "slab" in table, () => chooseTool("outline")],
    ["Add columns or walls, or click an edge", hasSupport, () => chooseTool("column")],
    ["Check the section, and give the bars", hasBars, () => update({ tab: "Slab" })],
    ["Add the loads", hasLoad || "vehicle" in table, () => update({ tab: "Loads" })],
  ];
  if (steps.every(([, isDone]) => isDone)) return null;
  const items = steps.map(([text, isDone, go]) =>
    h("li", { class: isDone ? "done" : "" }, button(text, go, { class: "link" })),
  );
  return h("ol", { class: "steps", "aria-label": "To get a verdict" }, items);
}
