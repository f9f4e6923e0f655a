// The keyboard.

import * as actions from "./actions.js";
import { analyse } from "./analysis.js";
import { byId, focusOn, isEdited } from "./dom.js";
import { inTurn, redo, undo } from "./editing.js";
import { isDialogOpen } from "./panes/dialog.js";
import { showHelp } from "./panes/help.js";
import { nextLayer } from "./panes/layers.js";
import { times } from "./plan/geometry.js";
import { cancelDrag } from "./plan/pointer.js";
import { chooseTool, dropPoint, finish, sketch, takeTyped } from "./plan/sketch.js";
import { isShowingSurface, turnSurface } from "./plan/surface.js";
import { TOOLS } from "./plan/tools.js";
import { canvas, fit, pan, pasteOffset, reveal, snapStep, zoom } from "./plan/view.js";
import { save } from "./saving.js";
import { selectedParts } from "./slab.js";
import { selectParts, state } from "./state.js";

/** @type {Record<string, Point>} */
const ARROWS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const typed = /** @type {HTMLInputElement} */ (byId("typed"));

/** Each dimension waits for the last, which may need the server to read its unit. */
let typing = Promise.resolve();
/** @param {() => unknown} step */
function afterTyping(step) {
  typing = typing.then(step).then(() => {});
}

export function startKeys() {
  addEventListener("keydown", (event) => {
    if (isDialogOpen() || event.isComposing) return;
    const hasControl = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
    const action = hasControl ? withControl(event) : alone(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
}

/** @param {KeyboardEvent} event */
function isInField({ target }) {
  return target instanceof Element && target.matches("input[type=text], textarea, select");
}

/** A field takes effect when it is left, which a key that saves or analyses must not wait for. */
function commitField() {
  const field = document.activeElement;
  if (!(field instanceof HTMLElement && isEdited(field))) return;
  field.blur();
  field.focus();
}

/** @param {KeyboardEvent} event @returns {(() => unknown) | undefined} */
function withControl(event) {
  const key = event.key.toLowerCase();
  if (key === "s" || key === "enter") {
    return () => {
      commitField();
      return key === "s" ? save() : inTurn(() => analyse());
    };
  }
  if (isEdited(event.target)) return; // What is being typed in a field has the browser's own undo.
  if (key === "z") return sketch.length ? dropPoint : event.shiftKey ? redo : undo;
  if (key === "y") return redo;
  const isCopyingWords = event.target !== canvas && getSelection()?.toString();
  if (isInField(event) || isCopyingWords) return;
  return {
    a: actions.selectAll,
    c: actions.copy,
    x: () => actions.copy().then(actions.removeParts),
    v: () => actions.paste(pasteOffset()),
    d: () => actions.duplicate(pasteOffset()),
  }[key];
}

/** @param {KeyboardEvent} event @returns {(() => unknown) | undefined} */
function alone(event) {
  const { key, target } = event;
  if (key === "F6") return nextPane;
  if (target === typed) return inDimension(key);
  if (key === "Escape") return isInField(event) ? () => leave(target) : stepBack;
  if (isInField(event)) return;
  const isOnPlan = target === canvas || target === document.body;
  const tool = Object.keys(TOOLS).find((name) => TOOLS[name].key === key.toLowerCase());
  if (tool && !event.altKey) {
    return () => {
      canvas.focus();
      afterTyping(() => chooseTool(tool));
    };
  }
  if (/^[\d.@]$/.test(key) || (key === "-" && state.tool !== "select")) {
    typed.focus(); // The key itself then lands there.
    return;
  }
  if (isOnPlan && key in ARROWS) return () => arrow(ARROWS[key], event.shiftKey ? 10 : 1);
  if (isOnPlan && key === "Enter") return () => afterTyping(enter);
  if (key === "Delete" || key === "Backspace") return sketch.length ? dropPoint : actions.remove;
  return {
    f: () => fit(),
    n: () => step(1),
    N: () => step(-1),
    "+": () => zoom(1.3),
    "=": () => zoom(1.3),
    "-": () => zoom(1 / 1.3),
    "]": () => nextLayer(1),
    "[": () => nextLayer(-1),
    "?": showHelp,
  }[key];
}

/** @param {string} key */
function inDimension(key) {
  const text = typed.value.trim();
  const isAlongAxis = key in ARROWS && text && !/[,;<@]/.test(text);
  if (key !== "Enter" && key !== "Escape" && !isAlongAxis) return;
  return () => {
    leave(typed);
    if (key !== "Escape") afterTyping(text ? () => takeTyped(text, ARROWS[key]) : finish);
  };
}

/** Go back to the plan, and drop what was being typed. @param {EventTarget | null} field */
function leave(field) {
  if (field instanceof HTMLInputElement && field !== byId("step")) field.value = field.defaultValue;
  canvas.focus();
}

function stepBack() {
  canvas.focus();
  if (cancelDrag()) sketch.length = 0;
  else if (sketch.length) chooseTool(state.tool);
  else if (state.tool !== "select") chooseTool("select");
  else selectParts([]);
}

function enter() {
  if (sketch.length) finish();
  else if (state.selection.length) focusPanel();
}

const focusTab = () => focusOn("#tabs [aria-selected=true]");
const focusPanel = () => focusOn("#panel fieldset :is(input, select, button)") || focusTab();

function nextPane() {
  const now = document.activeElement;
  if (now === canvas && byId("text").offsetParent) byId("text").focus();
  else if (byId("left").contains(now)) canvas.focus();
  else focusTab();
}

/** @param {Point} direction @param {number} steps */
function arrow(direction, steps) {
  if (isShowingSurface()) turnSurface(20 * direction[0]);
  else if (state.selection.length) actions.nudge(times(direction, steps * snapStep()));
  else pan(times([-direction[0], direction[1]], 60));
}

/** @param {1 | -1} way */
function step(way) {
  canvas.focus();
  chooseTool("select");
  actions.selectNext(way);
  const [part] = selectedParts();
  if (part) reveal(part.at ?? part.points[state.side ?? 0]);
}
