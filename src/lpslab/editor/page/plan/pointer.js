// Turn what the pointer does on the plan into picking, dragging and drawing.

import { addCorner } from "../actions.js";
import { named } from "../slab.js";
import { selectParts, state } from "../state.js";
import * as drags from "./dragging.js";
import { distance, minus, nearestOn, sidesOf, tidy } from "./geometry.js";
import { hasHandles, hitsAt } from "./picking.js";
import { showReadings } from "./readings.js";
import { addPoint, finish, sketch } from "./sketch.js";
import { isShowingSurface, turnSurface } from "./surface.js";
import { TOOLS } from "./tools.js";
import { canvas, onPlan, overlay, redraw, zoom } from "./view.js";

const CLICK = 4; // pixels. A press that moves further is a drag.

/** @type {{pixel: Point, event: PointerEvent, drag?: drags.Drag} | null} */
let press = null;
let lastDrawn = 0; // the time of the last click of a drawing tool

/** @param {MouseEvent} event @returns {Point} */
function pixelOf(event) {
  const { left, top } = canvas.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

export function startPointer() {
  canvas.onpointerdown = (event) => {
    canvas.focus();
    canvas.setPointerCapture(event.pointerId);
    press = { pixel: pixelOf(event), event };
  };
  canvas.onpointermove = moved;
  canvas.onpointerup = released;
  canvas.onpointercancel = cancelDrag;
  canvas.onpointerleave = () => {
    overlay.hovered = null;
    showReadings(null);
    redraw();
  };
  canvas.ondblclick = doubleClicked;
  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.addEventListener("wheel", wheeled, { passive: false });
}

/** @returns {boolean} Whether there was one. */
export function cancelDrag() {
  const wasDragging = Boolean(press?.drag);
  press = null;
  drags.clearDrag();
  return wasDragging;
}

/** @param {WheelEvent} event */
function wheeled(event) {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
  // A pinch on a touchpad comes as a wheel with Ctrl, in much smaller steps.
  const steps = Math.max(-0.4, Math.min(0.4, pixels / (event.ctrlKey ? 100 : 600)));
  if (!isShowingSurface()) zoom(Math.exp(-steps), pixelOf(event));
}

/** @param {PointerEvent} event */
function moved(event) {
  const pixel = pixelOf(event);
  if (press && !press.drag && distance(pixel, press.pixel) > CLICK) {
    press.drag = dragFrom(onPlan(press.pixel), press.event);
    overlay.hovered = null;
  }
  if (press?.drag) press.drag.to(onPlan(pixel), event);
  else if (!isShowingSurface()) hover(onPlan(pixel), event);
  showReadings(press?.drag ? null : pixel);
  redraw();
}

/** @param {Point} at @param {PointerEvent} event */
function hover(at, event) {
  const isSelecting = state.tool === "select";
  const [hit] = isSelecting ? hitsAt(at) : [];
  overlay.hovered = hit && !hit.isInside ? hit : null;
  canvas.style.cursor = !isSelecting ? "crosshair" : overlay.hovered ? "pointer" : "";
  if (isSelecting) Object.assign(overlay, { cursor: at, isCaught: false });
  else nextPoint(at, event);
}

/** @param {Point} at @param {MouseEvent} event */
function nextPoint(at, event) {
  return drags.follow(at, event, { from: sketch.at(-1), also: sketch });
}

/** @param {Point} start @param {PointerEvent} event @returns {drags.Drag} */
function dragFrom(start, event) {
  if (isShowingSurface()) return { to: (_, { movementX }) => turnSurface(movementX) };
  if (event.button !== 0) return drags.panning(start);
  if (state.tool !== "select") return drawing(start, event);
  const hits = hitsAt(start);
  const isChosen = (/** @type {Part} */ part) => state.selection.includes(part.id);
  const hit = hits.find((each) => isChosen(each.part) && !each.isInside) ?? hits[0];
  // Zones and the slab lie under most of the plan, which must still be easy to pan.
  const kind = hit && named(hit.part.id).kind;
  const isAlone = state.selection.length <= 1;
  const isHeld = hit && (isChosen(hit.part) ? kind !== "slab" || !isAlone : kind === "opening");
  if (!hit || (hit.isInside && !isHeld)) {
    return event.shiftKey ? drags.lassoing(start) : drags.panning(start);
  }
  const { part, corner, side } = hit;
  if (!isChosen(part)) selectParts([part.id]);
  if (corner !== undefined) return drags.movingCorner(part, corner);
  const isSide = side !== undefined && hasHandles(part) && part.form !== "line";
  if (isSide && state.selection.length === 1) return drags.movingSide(part, side, start);
  return drags.moving(part, start);
}

/** A drag draws a whole rectangle, grid or straight line. @param {Point} start @param {PointerEvent} event @returns {drags.Drag} */
function drawing(start, event) {
  const isWhole = sketch.length === 0 && TOOLS[state.tool].draws !== "point";
  let at = nextPoint(start, event);
  if (isWhole) addPoint(at);
  overlay.isDiagonal = isWhole;
  return {
    to: (wanted, keys) => {
      at = nextPoint(wanted, keys);
    },
    end: () => {
      const [dx, dy] = minus(at, sketch[0] ?? at);
      addPoint(at);
      if (isWhole && (TOOLS[state.tool].draws !== "area" || (dx && dy))) finish();
    },
  };
}

/** @param {PointerEvent} event */
async function released(event) {
  const { drag, pixel } = press ?? {};
  press = null;
  if (drag) {
    const shown = overlay.dragged;
    await drag.end?.(); // The parts stay where they were dropped until the new text has come.
    if (overlay.dragged === shown && !press) drags.clearDrag();
    else if (overlay.dragged === shown) shown.clear();
  } else if (pixel && !isShowingSurface()) {
    if (event.button === 2) finish();
    else if (event.button !== 0) return;
    else if (state.tool === "select") pick(onPlan(pixel), event);
    else {
      lastDrawn = event.timeStamp;
      addPoint(nextPoint(onPlan(pixel), event));
    }
  }
}

/** A second click on the same place goes on to what lies under the first. @param {Point} at @param {MouseEvent} event */
function pick(at, event) {
  const hits = hitsAt(at);
  const adds = event.shiftKey || event.ctrlKey || event.metaKey;
  const near = hits.filter((hit) => Boolean(hit.isInside) === Boolean(hits[0].isInside));
  const isAgain = !adds && near[0]?.corner === undefined && state.selection.length === 1;
  const now = near.findIndex(
    ({ part, side }) =>
      isAgain && part.id === state.selection[0] && (sideOf(part, side) ?? null) === state.side,
  );
  const hit = near[(now + 1) % near.length];
  if (!hit) return adds || selectParts([]);
  const { id } = hit.part;
  if (!adds) return selectParts([id], { corner: hit.corner, side: sideOf(hit.part, hit.side) });
  const others = state.selection.filter((each) => each !== id);
  selectParts(state.selection.includes(id) ? others : [...others, id]);
}

/** Only a side that has a support of its own can be picked. @param {Part} part @param {number} [side] */
function sideOf(part, side) {
  return part.edges.length && part.form !== "circle" ? side : undefined;
}

/** @param {MouseEvent} event */
function doubleClicked(event) {
  // The double click that ends a shape must not put a corner in it too.
  if (state.tool !== "select" || isShowingSurface() || event.timeStamp - lastDrawn < 500) return;
  const at = onPlan(pixelOf(event));
  const [{ part, side } = { part: null, side: undefined }] = hitsAt(at);
  if (!part || side === undefined || !hasHandles(part)) return;
  const ends = sidesOf(part.points, part.form !== "line")[side];
  const corner = /** @type {Point} */ (nearestOn(nextPoint(at, event), ends).map(tidy));
  if (ends.every((end) => distance(end, corner) > 0)) addCorner(part, side, corner);
}
