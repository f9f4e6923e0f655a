import { h } from "../dom.js";
import { TOOLS } from "../plan/tools.js";
import { state } from "../state.js";
import { showDialog } from "./dialog.js";

const KEYS = {
  Drawing: {
    "3,4 Enter": "the point (3, 4)",
    "@3,4 Enter": "that far from the last point",
    "6 and an arrow": "6 along x or y. It may have a unit",
    "6 Enter, 6<30 Enter": "6 towards the pointer, or at 30°",
    "Enter, Backspace": "end the shape, or take back a point",
    "Shift, Alt": "keep it square, or do not snap",
  },
  Editing: {
    "N, Shift+N": "the next part or edge, or the last",
    Enter: "go to its fields. Esc comes back",
    Arrows: "nudge it, by ten steps with Shift",
    "Ctrl+C, X, V, D": "copy, cut, paste, duplicate",
    "Ctrl+Z, Y, A, S": "undo, redo, select all, save",
    Delete: "delete the selection or the corner",
  },
  Looking: {
    "F, +, −": "fit, zoom in and zoom out",
    "Arrows, drag": "pan, if nothing is selected",
    "[ and ]": "the last layer, and the next",
    "Ctrl+Enter": "analyse now",
    F6: "go round the panel, the plan and the text",
  },
};

export function showHelp() {
  const tools = Object.values(TOOLS).map(({ key, label }) => `${key.toUpperCase()} ${label}`);
  const sections = Object.entries(KEYS).flatMap(([title, keys]) => [
    h("h3", {}, title),
    h(
      "dl",
      {},
      Object.entries(keys).flatMap(([key, does]) => [h("dt", {}, key), h("dd", {}, does)]),
    ),
  ]);
  const lead = [h("h3", {}, "Tools"), h("p", {}, tools.join(" · "))];
  showDialog(`Keys of lpslab ${state.file.version}`, [...lead, ...sections]);
}
