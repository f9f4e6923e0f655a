// Pull the pointer to what the user most likely means.

import { state } from "../state.js";
import { distance, least, nearestOn, sidesOf, tidy } from "./geometry.js";
import { snapStep, view } from "./view.js";

const TO_POINT = 9; // pixels
const TO_LINE = 6;
const IN_LINE = 4;

/**
 * The first of: a corner or a centre; a point on a side; a point in line with corners; the grid.
 * @param {Point} wanted
 * @param {{altKey: boolean, shiftKey: boolean}} keys Alt turns snapping off. Shift keeps the way
 *   from `from` along x or y.
 * @param {{from?: Point, without?: Set<Part>, also?: Point[]}} context
 * @returns {{at: Point, isCaught: boolean}}
 */
export function snapped(wanted, keys, { from, without, also = [] } = {}) {
  const parts = state.slab.parts.filter((part) => !without?.has(part));
  const points = [...also, ...parts.flatMap(pointsToCatch)];
  const found = keys.altKey
    ? { at: onPixel(wanted), isCaught: false }
    : caught(wanted, points, parts);
  if (from && keys.shiftKey) {
    const still = Math.abs(wanted[0] - from[0]) > Math.abs(wanted[1] - from[1]) ? 1 : 0;
    found.at = still ? [found.at[0], from[1]] : [from[0], found.at[1]];
  }
  return found;
}

/** A column is caught by its centre alone, since its corners would crowd that. @param {Part} part */
function pointsToCatch({ form, points, at }) {
  return at && (form === "spot" || form === "circle") ? [at] : points;
}

/** @param {Point} wanted @param {Point[]} points @param {Part[]} parts */
function caught(wanted, points, parts) {
  const corner = least(points, (each) => distance(each, wanted), TO_POINT / view.scale);
  if (corner) return { at: corner, isCaught: true };
  const at = /** @type {Point} */ (
    wanted.map((x, axis) => {
      const inLine = least(points, (each) => Math.abs(each[axis] - x), IN_LINE / view.scale);
      return inLine ? inLine[axis] : tidy(Math.round(x / snapStep()) * snapStep());
    })
  );
  const sides = parts
    .filter((part) => part.form !== "spot")
    .flatMap((part) => sidesOf(part.points, part.form !== "line"));
  const side = least(sides, (s) => distance(nearestOn(wanted, s), wanted), TO_LINE / view.scale);
  if (!side) return { at, isCaught: false };
  return { at: /** @type {Point} */ (nearestOn(at, side).map(tidy)), isCaught: true };
}

/** With no more decimals than the pointer can tell apart. @param {Point} point */
function onPixel(point) {
  const step = 10 ** Math.floor(Math.log10(1 / view.scale));
  return /** @type {Point} */ (point.map((x) => tidy(Math.round(x / step) * step)));
}
