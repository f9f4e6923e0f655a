// Draw what is not the slab: the grid, the selection, a fault, and the shape that is being drawn.

import { lengthText, named } from "../slab.js";
import { state } from "../state.js";
import { outwardSides } from "./draw-parts.js";
import * as g from "./geometry.js";
import * as pen from "./pen.js";
import { COLOURS } from "./pen.js";
import { hasHandles, isPoint } from "./picking.js";
import { sketch, takesTwoPoints } from "./sketch.js";
import { gridLines, TOOLS, toolOptions } from "./tools.js";
import { onPlan, onScreen, overlay, snapStep, view } from "./view.js";

const MOST_DIMENSIONS = 60;

/** The grid lines that can be seen, each with its place and its two ends in pixels. @param {number} step */
function gridAt(step) {
  const [low, high] = [onPlan([0, view.height]), onPlan([view.width, 0])];
  return [0, 1].flatMap((axis) => {
    const first = Math.ceil(low[axis] / step);
    const count = Math.min(Math.floor(high[axis] / step) - first + 1, 400);
    return Array.from({ length: count }, (_, k) => {
      const place = g.tidy((first + k) * step);
      const pixel = Math.round(onScreen([place, place])[axis]) + 0.5;
      /** @type {Point[]} */
      const ends = axis
        ? [
            [0, pixel],
            [view.width, pixel],
          ]
        : [
            [pixel, view.height],
            [pixel, 0],
          ];
      return { axis, place, ends };
    });
  });
}

const majorStep = () => 10 ** Math.ceil(Math.log10(55 / view.scale)) / (isHalved() ? 2 : 1);
const isHalved = () => 10 ** Math.ceil(Math.log10(55 / view.scale)) * view.scale > 110;

export function drawGrid() {
  const lines = (/** @type {number} */ step) => gridAt(step).map((line) => line.ends);
  if (snapStep() * view.scale > 6) pen.strokePixels(lines(snapStep()), { colour: "#1d273309" });
  pen.strokePixels(lines(majorStep()), { colour: "#1d273314" });
}

export function drawRulers() {
  for (const { axis, place, ends } of gridAt(majorStep())) {
    const at = g.plus(ends[0], axis ? [8 + 3 * `${place}`.length, 0] : [0, -9]);
    pen.words(`${place}`, at, { ground: COLOURS.paper });
  }
}

/** @param {Part} part @param {string} colour @param {number} [side] */
function highlight(part, colour, side) {
  const isClosed = part.form !== "line";
  if (side !== undefined) {
    pen.stroke(g.sidesOf(part.points, isClosed)[side] ?? [], { colour: `${colour}90`, width: 7 });
  } else if (isPoint(part) && part.at) {
    const radius = part.points.length ? g.distance(part.at, part.points[0]) * view.scale : 0;
    pen.disc(onScreen(part.at), Math.max(radius, 5) + 4, `${colour}22`, colour);
  } else pen.stroke(part.points, { colour: `${colour}b0`, width: isClosed ? 2.5 : 4, isClosed });
}

/** @param {Part[]} parts As they are shown, which in a drag is where they would go. */
export function drawSelection(parts) {
  const { hovered } = overlay;
  if (hovered && state.slab.parts.includes(hovered.part)) {
    highlight(hovered.part, "#6db1f2", hovered.part.edges.length ? hovered.side : undefined);
  }
  const ids = new Set(state.selection);
  const chosen = parts.filter((part) => ids.has(part.id));
  for (const part of chosen) highlight(part, COLOURS.chosen);
  for (const part of parts) {
    if (named(part.id).whole === state.fault?.entry) highlight(part, COLOURS.fault);
  }
  if (chosen.length === 1 && hasHandles(chosen[0])) drawHandles(chosen[0]);
  if (overlay.marquee.length) {
    pen.fill(overlay.marquee, `${COLOURS.chosen}14`);
    pen.stroke(overlay.marquee, { colour: COLOURS.chosen, dash: [4, 3], isClosed: true });
  }
  if (overlay.pointed) pen.disc(onScreen(overlay.pointed), 16, "#f5a62340", "#b06f00");
}

/** @param {Part} part */
function drawHandles(part) {
  if (state.side !== null) highlight(part, COLOURS.chosen, state.side);
  const isSupported = part.edges.some((type) => type !== "free");
  const off = (named(part.id).kind === "opening" ? -1 : 1) * (isSupported ? 34 : 14);
  for (const { a, b, out } of outwardSides(part).slice(0, MOST_DIMENSIONS)) {
    dimension(a, b, g.times(out, off));
  }
  part.points.forEach((point, k) => {
    pen.disc(onScreen(point), 4, k === state.corner ? COLOURS.chosen : "#fff", COLOURS.chosen);
  });
}

/** @param {Point} a @param {Point} b @param {Point} offset All in pixels. */
function dimension(a, b, offset) {
  if (g.distance(a, b) < 30) return;
  const text = lengthText(g.distance(a, b) / view.scale);
  const style = { colour: COLOURS.chosen, isBold: true, angle: pen.angleAlong(a, b) };
  pen.words(text, g.plus(g.middle(a, b), offset), style);
}

export function drawSketch() {
  const { cursor, isCaught } = overlay;
  const points = cursor && sketch.length ? [...sketch, cursor] : sketch;
  if (points.length > 1) drawShape(points);
  for (const point of sketch) pen.disc(onScreen(point), 3.5, "#fff", COLOURS.chosen);
  if (cursor && (state.tool !== "select" || overlay.dragged.size)) {
    pen.disc(onScreen(cursor), isCaught ? 6 : 3, `${COLOURS.chosen}40`, COLOURS.chosen);
  }
}

/** @param {Point[]} points */
function drawShape(points) {
  const { draws } = TOOLS[state.tool];
  const [a, b] = points;
  const isRound = draws === "area" && toolOptions.shape === "circle";
  const isBox = !isRound && draws !== "line" && (takesTwoPoints() || overlay.isDiagonal);
  const shown = isRound ? g.circle(a, g.distance(a, b)) : isBox ? g.box(a, b) : points;
  if (draws === "area") pen.fill(shown, `${COLOURS.chosen}14`);
  pen.stroke(shown, { colour: COLOURS.chosen, width: 1.8, isClosed: isRound || isBox });
  for (const [from, to] of g.sidesOf((isBox ? shown.slice(0, 3) : points).map(onScreen), false)) {
    dimension(from, to, g.times(g.turned(g.towards(from, to)), 13));
  }
  if (draws !== "grid") return;
  const lines = gridLines(a, b);
  for (const x of lines.x) for (const y of lines.y) pen.disc(onScreen([x, y]), 4, COLOURS.chosen);
}
