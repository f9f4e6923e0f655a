// Where the plan is on the screen, and what the pointer is doing there.

import { byId } from "../dom.js";
import { state } from "../state.js";
import { boundsOf, middle, minus, plus, roundStep, times } from "./geometry.js";

const MARGIN = 64; // pixels round a slab that is fitted
const FINEST_SNAP = 11; // pixels

export const canvas = /** @type {HTMLCanvasElement} */ (byId("plan"));

export const view = {
  /** @type {Point} */
  centre: [0, 0],
  scale: 40, // pixels to a unit of length
  width: 1,
  height: 1,
  /** The user's step for snapping, or 0 to follow the zoom. */
  step: 0,
  /** Whether it is still as `fit` left it, and so should follow the size of the window. */
  isFitted: true,
};

/** What is drawn over the slab while the user is at work. */
export const overlay = {
  /** @type {Point | null} */
  cursor: null,
  /** Whether the cursor has snapped to a part, and not only to the grid. */
  isCaught: false,
  /** Parts as they would be if the drag ended now. @type {Map<Part, Part>} */
  dragged: new Map(),
  isCopy: false,
  /** Whether a shape is being dragged out from corner to corner. */
  isDiagonal: false,
  /** @type {Point[]} */
  marquee: [],
  /** @type {{part: Part, side?: number} | null} */
  hovered: null,
  /** A place that the verdict table points to. @type {Point | null} */
  pointed: null,
};

let paint = () => {};
let isDue = false;

/** @param {() => void} painter */
export function paintWith(painter) {
  paint = painter;
}

/** Paint once before the next frame, however often this is called. */
export function redraw() {
  if (isDue) return;
  isDue = true;
  requestAnimationFrame(() => {
    isDue = false;
    paint();
  });
}

/** @param {Point} point @returns {Point} */
export function onScreen([x, y]) {
  const { centre, scale, width, height } = view;
  return [width / 2 + (x - centre[0]) * scale, height / 2 - (y - centre[1]) * scale];
}

/** @param {Point} pixel @returns {Point} */
export function onPlan([x, y]) {
  const { centre, scale, width, height } = view;
  return [centre[0] + (x - width / 2) / scale, centre[1] - (y - height / 2) / scale];
}

/** It follows the zoom, but a whole floor is still drawn to half a metre or a foot. */
export function snapStep() {
  const onFloor = Math.max(0.3 / state.slab.units.metres, FINEST_SNAP / 3 / view.scale);
  return view.step || roundStep(Math.min(FINEST_SNAP / view.scale, onFloor));
}

/** Far enough that a copy is seen beside what it was made from. @returns {Point} */
export const pasteOffset = () => [2 * snapStep(), -2 * snapStep()];

/** @param {Point} pixels */
export function pan([dx, dy]) {
  view.centre = plus(view.centre, times([-dx, dy], 1 / view.scale));
  view.isFitted = false;
  redraw();
}

/** @param {number} factor @param {Point} about The pixel that stays where it is. */
export function zoom(factor, about = [view.width / 2, view.height / 2]) {
  const { metres } = state.slab.units;
  const before = onPlan(about);
  view.scale = Math.min(Math.max(view.scale * factor, 0.05 * metres), 20_000 * metres);
  view.centre = plus(view.centre, minus(before, onPlan(about)));
  view.isFitted = false;
  redraw();
}

/** Show all the parts, or room for a floor if there are none. */
export function fit() {
  const drawn = state.slab.parts.flatMap((part) =>
    part.at ? [part.at, ...part.points] : part.points,
  );
  const room = times([16, 13], 1 / state.slab.units.metres);
  const hasArea = drawn.length > 2;
  const [low, high] = boundsOf([...drawn, ...(hasArea ? [] : [times(room, 0), room])]);
  const [width, height] = minus(high, low).map((side) => Math.max(side, 1e-6));
  const free = (/** @type {number} */ pixels) => Math.max(pixels - 2 * MARGIN, pixels / 2);
  view.scale = Math.min(free(view.width) / width, free(view.height - MARGIN / 2) / height);
  view.centre = plus(middle(low, high), [0, MARGIN / 4 / view.scale]);
  view.isFitted = true;
  redraw();
}

/** Bring a point into sight if it is not. @param {Point} point */
export function reveal(point) {
  const [x, y] = onScreen(point);
  if (x < 0 || y < 0 || x > view.width || y > view.height) {
    pan([view.width / 2 - x, view.height / 2 - y]);
  }
}
