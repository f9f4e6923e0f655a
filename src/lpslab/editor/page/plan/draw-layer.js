// Draw a layer of the result on the plan.

import { rims } from "../slab.js";
import { distance, plus } from "./geometry.js";
import * as pen from "./pen.js";
import { COLOURS, context } from "./pen.js";
import { shadingOf } from "./shading.js";
import { onScreen } from "./view.js";

/** The most that each band of punching holds, with its colour and its name. */
export const PUNCHING = [
  { most: 0.5, colour: "#6fa3d0", name: "up to 0.5" },
  { most: 0.85, colour: COLOURS.hogging, name: "to 0.85" },
  { most: 1, colour: "#b87400", name: "to 1" },
  { most: Number.POSITIVE_INFINITY, colour: "#b00020", name: "NOT MET" },
];

/** @param {Layer} layer */
export function drawShading(layer) {
  const shading = shadingOf(layer);
  if (!shading) return;
  const [[left, bottom], [right, top]] = [shading.low, shading.high].map(onScreen);
  context.save();
  context.beginPath();
  pen.trace(rims()[0]?.points.map(onScreen) ?? [], true);
  context.clip();
  context.translate(left, bottom);
  context.scale(1, -1);
  context.drawImage(shading.picture, 0, 0, right - left, bottom - top);
  context.restore();
}

/** Each is as heavy as its rotation. Sagging is solid, and hogging is dashed. @param {Layer} layer */
export function drawFolds({ folds = [], surface }) {
  for (const wheel of surface?.wheels ?? []) pen.fill(wheel, `${COLOURS.load}c0`);
  const typical = typicalRotation(folds);
  // A pale ground shows a main line where it runs along a wall or an edge.
  const main = folds.filter(({ rotation }) => Math.abs(rotation) > typical / 5);
  const lines = main.map(({ ends }) => ends.map(onScreen));
  pen.strokePixels(lines, { colour: "#ffffffd0", width: 4 });
  for (const { ends, rotation } of folds) {
    const colour = rotation > 0 ? COLOURS.sagging : COLOURS.hogging;
    const width = 0.6 + 2.4 * Math.min(Math.abs(rotation) / typical, 1.2);
    if (!distance(ends[0], ends[1])) pen.disc(onScreen(ends[0]), 5, "#fff", colour);
    else pen.stroke(ends, { colour, width, dash: rotation > 0 ? [] : [8, 4] });
  }
}

/** That under which most of the folding lies, so that a tiny kink sets no scale. @param {NonNullable<Layer["folds"]>} folds */
function typicalRotation(folds) {
  const sizes = folds
    .map(({ ends, rotation }) => [
      Math.abs(rotation),
      Math.abs(rotation) * distance(ends[0], ends[1]),
    ])
    .sort((a, b) => a[0] - b[0]);
  let left = 0.75 * sizes.reduce((sum, [, folding]) => sum + folding, 0);
  for (const [rotation, folding] of sizes) {
    left -= folding;
    if (left <= 0) return rotation || 1;
  }
  return 1;
}

/** How far a perimeter runs above its column, in pixels. A wide one has its label inside it. @param {Mark} mark */
function reachOf({ at, lines = [] }) {
  const rises = lines.flat().map((point) => onScreen(at)[1] - onScreen(point)[1]);
  const reach = Math.max(8, ...rises);
  return reach > 48 ? 10 : reach;
}

/** @param {Layer} layer */
export function drawMarks({ marks = [], parts = [] }) {
  for (const { at, label } of parts) {
    pen.words(label, onScreen(at), { colour: COLOURS.zone, isBold: true });
  }
  const size = (/** @type {Mark} */ mark) => Math.abs(mark.value ?? 0);
  const worstFirst = marks.toSorted((a, b) => size(b) - size(a));
  /** @param {Mark} mark */
  const colourOf = ({ lines, value = 0 }) => {
    if (lines) return PUNCHING.find((band) => value <= band.most)?.colour ?? COLOURS.ink;
    return value < 0 ? COLOURS.sagging : COLOURS.hogging;
  };
  const radiusOf = (/** @type {Mark} */ mark) =>
    mark.lines ? reachOf(mark) : 3 + 13 * Math.sqrt(size(mark) / (size(worstFirst[0]) || 1));
  for (const mark of worstFirst.toReversed()) {
    const colour = colourOf(mark);
    const width = size(mark) > 1 ? 2.6 : 1.6;
    if (mark.lines)
      pen.strokePixels(
        mark.lines.map((ends) => ends.map(onScreen)),
        { colour, width },
      );
    else pen.disc(onScreen(mark.at), radiusOf(mark), `${colour}30`, colour);
  }
  for (const mark of worstFirst) {
    const style = { colour: colourOf(mark), isBold: true, ground: "#ffffffe0" };
    const beside = (/** @type {number} */ way) =>
      plus(onScreen(mark.at), [0, way * (radiusOf(mark) + 9)]);
    if (!pen.words(mark.label, beside(-1), style)) pen.words(mark.label, beside(1), style);
  }
}
