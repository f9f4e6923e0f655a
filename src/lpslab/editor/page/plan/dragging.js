// What a drag does. Each is shown at once, and changes the text only when it ends.

import { duplicate, move, reshape } from "../actions.js";
import { selectedParts } from "../slab.js";
import { selectParts, state } from "../state.js";
import { box, distance, dot, least, minus, plus, times, towards, turned } from "./geometry.js";
import { partsIn } from "./picking.js";
import { snapped } from "./snap.js";
import { onScreen, overlay, pan, redraw } from "./view.js";

/**
 * @typedef {object} Drag
 * @property {(at: Point, event: PointerEvent) => void} to
 * @property {() => unknown} [end]
 */

/** @param {Point} start @returns {Drag} */
export function panning(start) {
  return { to: (at) => pan(minus(onScreen(at), onScreen(start))) };
}

/** @param {Point} start @returns {Drag} */
export function lassoing(start) {
  return {
    to: (at) => {
      overlay.marquee = box(start, at);
    },
    end: () => {
      const ids = partsIn(overlay.marquee).map((part) => part.id);
      selectParts([...new Set([...state.selection, ...ids])]);
    },
  };
}

/** Move the selection by the part that was grabbed. With Ctrl it is copied. @param {Part} grabbed @param {Point} start @returns {Drag} */
export function moving(grabbed, start) {
  const parts = selectedParts();
  const nearest = least(grabbed.points, (point) => distance(point, start)) ?? start;
  const anchor = grabbed.form === "rectangle" ? nearest : (grabbed.at ?? nearest);
  const context = { from: anchor, without: new Set(parts), also: [anchor] };
  /** @type {Point} */
  let by = [0, 0];
  return {
    to: (at, event) => {
      by = minus(follow(plus(anchor, minus(at, start)), event, context), anchor);
      overlay.isCopy = event.ctrlKey || event.metaKey;
      for (const part of parts) {
        const points = part.points.map((point) => plus(point, by));
        overlay.dragged.set(part, { ...part, points, at: part.at && plus(part.at, by) });
      }
    },
    end: () => by.some(Boolean) && (overlay.isCopy ? duplicate(by) : move(by)),
  };
}

/** A rectangle stays one. @param {Part} part @param {number} corner @returns {Drag} */
export function movingCorner(part, corner) {
  const old = part.points[corner];
  return reshaping(part, (at, event) => {
    const to = follow(at, event, { from: old, without: new Set([part]), also: part.points });
    if (part.form !== "rectangle") return part.points.with(corner, to);
    return part.points.map(([x, y]) => [x === old[0] ? to[0] : x, y === old[1] ? to[1] : y]);
  });
}

/** The side stays parallel to itself. @param {Part} part @param {number} side @param {Point} start @returns {Drag} */
export function movingSide(part, side, start) {
  const ends = [side, (side + 1) % part.points.length];
  const [a, b] = ends.map((k) => part.points[k]);
  const across = turned(towards(a, b));
  return reshaping(part, (at, event) => {
    const wanted = plus(a, times(across, dot(minus(at, start), across)));
    const to = follow(wanted, event, { without: new Set([part]), also: part.points });
    const by = times(across, dot(minus(to, a), across));
    return part.points.map((point, k) => (ends.includes(k) ? plus(point, by) : point));
  });
}

/** @param {Part} part @param {(at: Point, event: PointerEvent) => Point[]} pointsAt @returns {Drag} */
function reshaping(part, pointsAt) {
  let { points } = part;
  return {
    to: (at, event) => {
      points = pointsAt(at, event);
      overlay.dragged.set(part, { ...part, points });
    },
    end: () => reshape(part, points, { is_rectangle: part.form === "rectangle" }),
  };
}

/** Snap, and show the cursor there. @type {(...given: Parameters<typeof snapped>) => Point} */
export const follow = (wanted, keys, context) => {
  const { at, isCaught } = snapped(wanted, keys, context);
  Object.assign(overlay, { cursor: at, isCaught });
  redraw();
  return at;
};

export function clearDrag() {
  Object.assign(overlay, { dragged: new Map(), marquee: [], isCopy: false, isDiagonal: false });
  redraw();
}
