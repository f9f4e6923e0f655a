// The shape that is being drawn, from clicks or from typed dimensions.

import { move } from "../actions.js";
import { byId, focusOn } from "../dom.js";
import { change, inTurn } from "../editing.js";
import { ask, faultOf } from "../server.js";
import { selectedParts } from "../slab.js";
import { notify, state, update } from "../state.js";
import { distance, minus, plus, tidy, times, towards } from "./geometry.js";
import { changeFor, TOOLS, toolOptions } from "./tools.js";
import { canvas, fit, overlay, redraw, reveal, view } from "./view.js";

/** The points so far. @type {Point[]} */
export const sketch = [];

/** @param {string} tool */
export function chooseTool(tool) {
  sketch.length = 0;
  if (tool === "select") return update({ tool });
  const layerName = state.layerName === "mechanism" ? "yield-lines" : state.layerName;
  update({ tool, layerName, selection: [], side: null, corner: null, tab: "Selection" });
}

/** Whether two points are the whole shape. */
export function takesTwoPoints() {
  const { draws } = TOOLS[state.tool];
  return draws === "grid" || (draws === "area" && toolOptions.shape !== "polygon");
}

/** A point on the last one, or on the first corner of an area, ends the shape. @param {Point} at */
export function addPoint(at) {
  const { draws } = TOOLS[state.tool];
  const isOn = (/** @type {Point | undefined} */ point) => point && distance(point, at) < 1e-9;
  if (isOn(sketch.at(-1)) || (draws === "area" && isOn(sketch[0]))) return finish();
  sketch.push(at);
  if (draws === "point" || (sketch.length === 2 && takesTwoPoints())) finish();
  update({ tool: state.tool });
}

export function dropPoint() {
  sketch.pop();
  update({ tool: state.tool });
}

export async function finish() {
  const tool = TOOLS[state.tool];
  if (sketch.length < (tool.draws === "point" ? 1 : 2)) return;
  const points = sketch.splice(0);
  const isFirst = tool.kind === "slab" && state.slab.parts.length === 0;
  // Columns come in numbers, so their tool stays in hand.
  if (state.tool !== "column") chooseTool("select");
  if (!(await change(() => changeFor(tool, points)))) return;
  if (isFirst && !points.every(isInSight)) fit();
  view.isFitted = false;
  askForAmount();
}

/** Go to the new entry's empty field, with anything that a quick user has begun to type for it. */
function askForAmount() {
  const typed = /** @type {HTMLInputElement} */ (byId("typed"));
  if (
    state.tool !== "select" ||
    !(document.activeElement === canvas || document.activeElement === typed)
  )
    return;
  if (!focusOn("#panel input[required][value='']")) return;
  Object.assign(document.activeElement ?? {}, { value: typed.value });
  typed.value = "";
}

/** @param {Point} point */
function isInSight(point) {
  const [dx, dy] = times(minus(point, view.centre), 2 * view.scale);
  return Math.abs(dx) < view.width && Math.abs(dy) < view.height;
}

/**
 * Take "x,y", "@dx,dy", "length<angle" or "length". It is the next point, or where the selection goes.
 * @param {string} typed
 * @param {Point} [direction] That of a length alone. By default it runs towards the pointer.
 */
export async function takeTyped(typed, direction) {
  const isRelative = typed.startsWith("@");
  const [sizes, angle] = typed.replace("@", "").split("<");
  const lengths = sizes.split(/[,;]/).map((each) => each.trim());
  const isPlain = lengths.every((each) => each && Number.isFinite(Number(each)));
  const numbers = isPlain ? lengths.map(Number) : await measured(lengths);
  if (!numbers) return;
  const [part] = selectedParts();
  const from = state.tool === "select" ? (part?.at ?? part?.points[0]) : sketch.at(-1);
  const turn = (Number(angle) * Math.PI) / 180;
  let at;
  if (numbers.length === 2 && angle === undefined && !direction) {
    const [x, y] = numbers;
    at = isRelative ? from && plus(from, [x, y]) : /** @type {Point} */ ([x, y]);
  } else if (numbers.length === 1 && from && (state.tool !== "select" || direction || angle)) {
    if (angle) direction = [Math.cos(turn), Math.sin(turn)];
    at = plus(from, times(direction ?? towards(from, overlay.cursor ?? from), numbers[0]));
  }
  if (!at?.every(Number.isFinite) || (state.tool === "select" && !from)) {
    const text = from
      ? "Type x,y or @dx,dy or length<angle, or a length and an arrow key."
      : startAdvice();
    return notify("edit", { text });
  }
  notify("edit", null);
  at = /** @type {Point} */ (at.map(tidy));
  if (state.tool === "select" && from) move(minus(at, from));
  else addPoint(at);
  reveal(at);
  redraw();
}

function startAdvice() {
  return state.tool === "select" ? "Choose a tool, or select a part." : "Start with a point: x,y.";
}

/** Lengths with their own units, such as "24 ft 6 in". @param {string[]} typed */
async function measured(typed) {
  try {
    return (await inTurn(() => ask("measure", { text: state.slabText, typed }))).lengths;
  } catch (error) {
    notify("edit", { text: faultOf(error).message });
  }
}
