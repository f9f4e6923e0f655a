// The drawing tools, and the entry that each one makes. No strength and no load is ever made up:
// the field is left empty, and the slab has a fault until it is filled.

import { caseMeant, entriesOf, isImperial, isTable, loadCases, rounded } from "../slab.js";
import { state } from "../state.js";
import { boundsOf, distance } from "./geometry.js";

/**
 * @typedef {object} Tool
 * @property {string} label
 * @property {string} key
 * @property {string} icon
 * @property {"" | "point" | "line" | "area" | "grid"} draws
 * @property {string} kind The table of the slab file that it adds to.
 * @property {string[]} [like] The keys that a new entry takes from the last of its kind.
 */

const COLUMN = ["size", "diameter", "type", "angle", "height"];

/** @type {Record<string, Tool>} */
// biome-ignore format: a table
export const TOOLS = {
  select: { label: "Select", key: "v", draws: "", kind: "", icon: "M6 3l13 10-6 1-3 6z" },
  outline: { label: "Outline", key: "o", draws: "area", kind: "slab", icon: "M3 4h10v8h8v8H3z" },
  opening: { label: "Opening", key: "h", draws: "area", kind: "opening", icon: "M4 5h16v14H4zM4 5l16 14M20 5L4 19" },
  column: { label: "Column", key: "c", draws: "point", kind: "column", like: COLUMN, icon: "M8 8h8v8H8zM12 3v3M12 18v3M3 12h3M18 12h3" },
  grid: { label: "Grid", key: "g", draws: "grid", kind: "column", like: COLUMN, icon: "M4 4h4v4H4zM16 4h4v4h-4zM4 16h4v4H4zM16 16h4v4h-4zM8 6h8M8 18h8M6 8v8M18 8v8" },
  wall: { label: "Wall", key: "w", draws: "line", kind: "wall", like: ["type", "thickness"], icon: "M4 4h4v12h12v4H4z" },
  beam: { label: "Beam", key: "b", draws: "line", kind: "beam", like: ["sagging", "hogging", "size"], icon: "M3 9h18v4H3zM5 13l-2 5h4zM19 13l-2 5h4z" },
  zone: { label: "Zone", key: "z", draws: "area", kind: "zone", like: ["bottom", "top", "thickness"], icon: "M3 8h18M3 12h18M3 16h18M8 3v18M12 3v18M16 3v18" },
  soil: { label: "Soil", key: "s", draws: "area", kind: "soil", like: ["bearing", "stiffness"], icon: "M3 9h18M7 9l-4 7M12 9l-4 7M17 9l-4 7M21 10l-3 6" },
  bay: { label: "Bay", key: "k", draws: "area", kind: "bay", icon: "M4 4h16v16H4zM12 4v16M4 12h16M4 12l8-8M12 20l8-8" },
  patch: { label: "Area load", key: "a", draws: "area", kind: "load", icon: "M2 20l5-6h15l-5 6zM9 4v7M7 9l2 2 2-2M17 4v7M15 9l2 2 2-2" },
  line: { label: "Line load", key: "l", draws: "line", kind: "load", icon: "M3 19h18M3 6h18M6 6v10M4 14l2 2 2-2M12 6v10M10 14l2 2 2-2M18 6v10M16 14l2 2 2-2" },
  point: { label: "Point load", key: "p", draws: "point", kind: "load", icon: "M12 3v14M8 13l4 4 4-4M5 20h14" },
  vehicle: { label: "Vehicle", key: "t", draws: "line", kind: "vehicle", like: ["type", "wheels", "surfacing", "case"], icon: "M2 6h12v10H2zM14 9h5l3 4v3h-8M5 17a2 2 0 1 0 4 0M16 17a2 2 0 1 0 4 0" },
  yield: { label: "Yield line", key: "y", draws: "line", kind: "yield_line", icon: "M3 5l6 7-6 7M21 5l-6 7 6 7M9 12h6" },
};

/** The choices that the panel offers while a tool is in use. */
export const toolOptions = { shape: "polygon", edges: "free", bays: [2, 2] };

/** @param {Tool} tool @param {Point[]} points @returns {Change} */
export function changeFor(tool, points) {
  const place = placeOf(tool, points);
  if (tool.kind === "slab") return { do: "outline", shape: place, edges: toolOptions.edges };
  const last = entriesOf(tool.kind).at(-1);
  const like = Object.entries(last ?? {}).filter(([key]) => tool.like?.includes(key));
  const isGridOfZones = tool.kind === "zone" && last?.grid;
  const rest = last && tool.like && !isGridOfZones ? Object.fromEntries(like) : firstOf(tool.kind);
  return { do: "add", kind: tool.kind, entry: { ...place, ...rest } };
}

/** @param {Tool} tool @param {Point[]} points @returns {Table} */
function placeOf({ draws, kind }, points) {
  const [first, second] = points;
  if (draws === "point") return { at: first };
  if (draws === "line") return { [kind === "vehicle" ? "path" : "along"]: points };
  if (draws === "grid") return { grid: gridLines(first, second) };
  if (toolOptions.shape === "circle") {
    return { circle: { centre: first, radius: rounded(distance(first, second)) } };
  }
  if (points.length === 2) return { rectangle: boundsOf(points) };
  return { [kind === "load" ? "over" : "outline"]: points };
}

/** Equal bays between two corners. @param {Point} a @param {Point} b */
export function gridLines(a, b) {
  const [low, high] = boundsOf([a, b]);
  const [x, y] = toolOptions.bays.map((bays, k) => {
    const inner = Array.from({ length: bays - 1 }, (_, line) =>
      rounded(low[k] + ((line + 1) * (high[k] - low[k])) / bays),
    );
    return low[k] === high[k] ? [low[k]] : [low[k], ...inner, high[k]];
  });
  return { x, y };
}

/** @param {string} kind @returns {Table} */
function firstOf(kind) {
  if (kind === "column") return { size: isImperial() ? "16 in" : "400 mm" };
  if (kind === "load") return newCase();
  if (kind !== "vehicle") return {};
  return { type: state.file.choices.vehicle[isImperial() ? 1 : 0], ...newCase() };
}

/** The case that a new load most likely has: one that lacks a load, or else the last load's. */
export function newCase() {
  const cases = loadCases();
  const wanted = entriesOf("combination").flatMap(({ factors }) =>
    isTable(factors) ? Object.keys(factors).map(caseMeant) : [],
  );
  const name = wanted.find((each) => !cases.includes(each)) ?? cases.at(-1);
  return name ? { case: name } : {};
}
