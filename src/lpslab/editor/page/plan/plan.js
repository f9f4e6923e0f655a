// Put the plan together, and paint it whenever something on it changes.

import { byId } from "../dom.js";
import { rims } from "../slab.js";
import { state, watch } from "../state.js";
import { drawFolds, drawMarks, drawShading } from "./draw-layer.js";
import { drawGrid, drawRulers, drawSelection, drawSketch } from "./draw-overlay.js";
import { drawColumns, drawFloor, drawLabels, drawParts } from "./draw-parts.js";
import { boundsOf, distance } from "./geometry.js";
import { COLOURS, clearWords, context } from "./pen.js";
import { startPointer } from "./pointer.js";
import { drawSurface, isShowingSurface } from "./surface.js";
import { canvas, fit, onScreen, overlay, paintWith, redraw, snapStep, view } from "./view.js";

const FADED = 0.22; // the opacity of a result that is out of date

export function startPlan() {
  paintWith(paint);
  startPointer();
  watch(["slab", "selection", "tool", "fault", "layer", "layerName", "stale"], redraw);
  watch(["slab"], () => {
    overlay.pointed = null;
    followOutline();
  });
  new ResizeObserver(resize).observe(byId("stage"));
  resize();
  byId("fit").onclick = () => fit();
  const step = /** @type {HTMLInputElement} */ (byId("step"));
  step.onchange = () => {
    const typed = Number(step.value);
    view.step = Number.isFinite(typed) && typed > 0 ? typed : 0;
    step.value = view.step ? `${view.step}` : "";
    redraw();
  };
}

let lastBounds = "";

/** An undo or a typed edit may put the slab somewhere else altogether. */
function followOutline() {
  const [outline] = rims();
  if (!outline?.points.length) return;
  const bounds = `${boundsOf(outline.points)}`;
  const [low, high] = boundsOf(outline.points.map(onScreen));
  const isOut = high[0] < 0 || high[1] < 0 || low[0] > view.width || low[1] > view.height;
  if (bounds !== lastBounds && (isOut || distance(low, high) < 40)) fit();
  lastBounds = bounds;
}

function resize() {
  const { clientWidth: width, clientHeight: height } = byId("stage");
  Object.assign(view, { width: Math.max(width, 1), height: Math.max(height, 1) });
  canvas.width = Math.round(view.width * devicePixelRatio);
  canvas.height = Math.round(view.height * devicePixelRatio);
  if (view.isFitted) fit();
  paint();
}

function paint() {
  context.setTransform(canvas.width / view.width, 0, 0, canvas.height / view.height, 0, 0);
  context.fillStyle = COLOURS.paper;
  context.fillRect(0, 0, view.width, view.height);
  context.lineJoin = "round";
  clearWords();
  if (isShowingSurface()) ofResult(({ surface }) => surface && drawSurface(surface));
  else paintPlan();
  byId("step").setAttribute("placeholder", `${snapStep()} ${state.slab.units.length}`);
  // A program that drives the page needs these to find a point of the plan.
  canvas.dataset.view = JSON.stringify({ origin: onScreen([0, 0]), scale: view.scale });
}

function paintPlan() {
  const { dragged, isCopy } = overlay;
  const parts = isCopy
    ? [...state.slab.parts, ...dragged.values()]
    : state.slab.parts.map((part) => dragged.get(part) ?? part);
  drawFloor(parts);
  drawGrid();
  ofResult(drawShading);
  drawParts(parts);
  ofResult(drawFolds);
  drawColumns(parts);
  ofResult(drawMarks);
  drawSelection(parts);
  drawSketch();
  drawLabels(parts, !state.layer?.marks);
  drawRulers();
}

/** @param {(layer: Layer) => unknown} draw */
function ofResult(draw) {
  if (!state.layer) return;
  context.globalAlpha = state.stale || overlay.dragged.size ? FADED : 1;
  draw(state.layer);
  context.globalAlpha = 1;
}
