// What can be done to the selection, from the keys, the pointer or the panel.

import { change, inTurn } from "./editing.js";
import { named, selectedParts } from "./slab.js";
import { notify, selectParts, state, update } from "./state.js";

/** @type {{source: string, parts: string[], pasted: number} | null} */
let clipboard = null;

/** @param {string} action @param {Table} more */
function onSelection(action, more = {}) {
  return change(() =>
    state.selection.length ? { do: action, parts: state.selection, ...more } : null,
  );
}

/** @param {Point} by */
export const move = (by) => onSelection("move", { by });
export const detach = () => onSelection("detach");
export const removeParts = () => onSelection("delete");

/** Move the selected corner or side, or else the selection. @param {Point} by */
export function nudge(by) {
  if (state.corner === null && state.side === null) return move(by);
  return change(() => {
    const [part] = selectedParts();
    const first = state.corner ?? state.side ?? 0;
    const ends = state.corner === null ? [first, (first + 1) % part.points.length] : [first];
    const is_rectangle = part.form === "rectangle";
    // A rectangle stays one: what is in line with the corner or the whole side goes with it.
    const points = part.points.map((point, k) =>
      point.map((x, axis) => {
        const isInLine = ends.every((end) => part.points[end][axis] === x);
        return x + ((is_rectangle ? isInLine : ends.includes(k)) ? by[axis] : 0);
      }),
    );
    return { do: "reshape", part: part.id, points, is_rectangle };
  });
}

/** @param {Point} by */
export function duplicate(by) {
  return change(() => {
    const { text: source, selection: parts } = state;
    return parts.length ? { do: "paste", source, parts, by } : null;
  });
}

export function copy() {
  return inTurn(() => {
    if (state.selection.length) {
      clipboard = { source: state.slabText, parts: state.selection, pasted: 0 };
    }
  });
}

/** @param {Point} offset Each paste lies this much further from what was copied. */
export function paste([dx, dy]) {
  return change(() => {
    if (!clipboard) return null;
    const { source, parts } = clipboard;
    const times = ++clipboard.pasted;
    return { do: "paste", source, parts, by: [times * dx, times * dy] };
  });
}

/** Delete the selected corner, or else the selection. */
export function remove() {
  const [part] = selectedParts();
  const { corner } = state;
  if (!part || corner === null) return removeParts();
  if (part.points.length <= (part.form === "line" ? 2 : 3)) {
    return notify("edit", { text: "It has no corner to spare. Delete the whole of it instead." });
  }
  const sides = part.points.map((_, k) => k).toSpliced(corner, 1);
  update({ corner: null });
  return reshape(part, part.points.toSpliced(corner, 1), { sides });
}

/** Put a new corner in a side, whose two halves keep its support. @param {Part} part @param {number} side @param {Point} at */
export async function addCorner(part, side, at) {
  const sides = part.points.map((_, k) => k).toSpliced(side, 0, side);
  if (await reshape(part, part.points.toSpliced(side + 1, 0, at), { sides })) {
    selectParts([part.id], { corner: side + 1 });
  }
}

/** @param {Part} part @param {Point[]} points @param {{is_rectangle?: boolean, sides?: number[]}} how */
export function reshape(part, points, how = {}) {
  return change(() => {
    // An earlier edit may have changed it since, and must not be undone.
    const now = state.slab.parts.find(({ id }) => id === part.id);
    if (now?.form !== part.form || now.points.length !== part.points.length) return null;
    const merged = points.map((point, k) => {
      const old = how.sides?.[k] ?? k;
      return point.map((x, axis) => (x === part.points[old][axis] ? now.points[old][axis] : x));
    });
    return { do: "reshape", part: part.id, points: merged, ...how };
  });
}

export function selectAll() {
  selectParts([...new Set(state.slab.parts.map((part) => part.id))]);
}

/** Step through the parts, and the sides of the outline and the openings. @param {1 | -1} step */
export function selectNext(step) {
  const stops = state.slab.parts.flatMap(({ id, edges, form }, k, parts) => {
    if (parts[k - 1]?.id === id) return [];
    const sides = form === "circle" ? [] : edges.map((_, side) => side);
    return [undefined, ...sides].map((side) => ({ id, side }));
  });
  const now = stops.findIndex(
    ({ id, side }) => id === state.selection[0] && (side ?? null) === state.side,
  );
  const next = stops.at(now < 0 && step < 0 ? -1 : (now + step) % stops.length);
  if (next) selectParts([next.id], { side: next.side });
}

/** @param {string} id */
export function selectWholeEntry(id) {
  const { whole } = named(id);
  const ids = state.slab.parts.map((part) => part.id).filter((k) => named(k).whole === whole);
  selectParts(ids.length ? [...new Set(ids)] : [`${whole}/`]);
}
