// Find what is under the pointer.

import { named, selectedParts } from "../slab.js";
import { state } from "../state.js";
import { contains, distance, least, nearestOn, sidesOf, signedArea } from "./geometry.js";
import { view } from "./view.js";

const REACH = 7; // pixels

/** @typedef {{part: Part, corner?: number, side?: number, isInside?: boolean}} Hit */

/** Whether its corners and its sides can be dragged. @param {Part} part */
export const hasHandles = (part) => ["polygon", "rectangle", "line"].includes(part.form);

/** A column or a point load, as against an area on a grid. @param {Part} part */
export const isPoint = (part) => part.form === "spot" && named(part.id).kind !== "zone";

/**
 * All that is there: a handle first, then points, then lines, and then areas, the smallest first.
 * @param {Point} at
 * @returns {Hit[]}
 */
export function hitsAt(at) {
  const reach = REACH / view.scale;
  const { parts } = state.slab;
  const chosen = selectedParts();
  /** @type {Hit[]} */
  const hits = [];
  if (chosen.length === 1 && hasHandles(chosen[0])) {
    const [part] = chosen;
    const corner = least([...part.points.keys()], (k) => distance(part.points[k], at), reach);
    if (corner !== undefined) hits.push({ part, corner });
  }
  for (const part of parts.filter(isPoint)) {
    if ((part.at && distance(part.at, at) < reach) || contains(part.points, at))
      hits.push({ part });
  }
  const shapes = parts.filter((part) => !isPoint(part));
  const sides = shapes.flatMap((part) => {
    const ends = sidesOf(part.points, part.form !== "line");
    const side = least([...ends.keys()], (k) => distance(nearestOn(at, ends[k]), at), reach);
    return side === undefined ? [] : [{ part, side }];
  });
  const rank = (/** @type {Hit} */ { part }) =>
    chosen.includes(part) ? 0 : part.form === "line" ? 1 : part.edges.length ? 2 : 3;
  const areas = shapes
    .filter((part) => part.form !== "line" && contains(part.points, at))
    .filter((part) => !sides.some((hit) => hit.part === part))
    .sort((a, b) => Math.abs(signedArea(a.points)) - Math.abs(signedArea(b.points)));
  sides.sort((a, b) => rank(a) - rank(b));
  return [...hits, ...sides, ...areas.map((part) => ({ part, isInside: true }))];
}

/** The parts that lie wholly in a rectangle. @param {Point[]} corners */
export function partsIn(corners) {
  const isIn = (/** @type {Point} */ point) => contains(corners, point);
  return state.slab.parts.filter((part) =>
    isPoint(part) && part.at ? isIn(part.at) : part.points.every(isIn),
  );
}
