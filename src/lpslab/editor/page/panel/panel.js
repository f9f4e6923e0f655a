// The left side of the page: the tools, and the tabs under them.

import { button, byId, h, icon, show } from "../dom.js";
import { chooseTool, sketch, takesTwoPoints } from "../plan/sketch.js";
import { TOOLS } from "../plan/tools.js";
import { canvas } from "../plan/view.js";
import { state, update, watch } from "../state.js";
import { selectionTab } from "./selection-tab.js";
import { loadsTab, slabTab } from "./slab-tabs.js";

/** @type {Record<string, () => import("../dom.js").Child[]>} */
const TABS = { Selection: selectionTab, Slab: slabTab, Loads: loadsTab };

export function startPanel() {
  watch(["tool", "selection"], showTools);
  watch(["slab", "selection", "corner", "tool", "tab", "fault"], showPanel);
  showTools();
}

function showTools() {
  const buttons = Object.entries(TOOLS).map(([name, tool]) => {
    const attributes = {
      type: "button",
      title: `${tool.label} (${tool.key.toUpperCase()})`,
      "aria-pressed": name === state.tool,
      "aria-keyshortcuts": tool.key,
      onclick: () => {
        chooseTool(name);
        canvas.focus();
      },
    };
    return h("button", attributes, icon(tool.icon), tool.label);
  });
  show(byId("tools"), buttons);
  byId("prompt").textContent = prompt();
}

function prompt() {
  const { draws } = TOOLS[state.tool];
  if (!draws) return state.selection.length ? "Arrow keys nudge it, and @dx,dy moves it" : "";
  if (draws === "point") return "Click to place it. Esc stops";
  if (!sketch.length) return "Click the first point, or drag";
  return takesTwoPoints() ? "Click the second point" : "Click the next point. Enter ends it";
}

function showPanel() {
  const tabs = Object.keys(TABS).map((tab) =>
    button(tab, () => update({ tab }), { role: "tab", "aria-selected": tab === state.tab }),
  );
  show(byId("tabs"), tabs);
  // Each place is kept even while it is empty, so that no field is made anew under the user's hands.
  const children = TABS[state.tab]().map((child) => child || h("span", { hidden: true }));
  const key = state.tab === "Selection" ? `${state.selection[0]}` : state.tab;
  show(byId("panel"), h("div", { "data-key": key }, children));
}
