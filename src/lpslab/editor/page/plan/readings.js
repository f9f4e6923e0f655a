// The place of the pointer, and the values under it.

import { byId, h, show } from "../dom.js";
import { named, raised, rounded, titleOf } from "../slab.js";
import { state } from "../state.js";
import { distance, least, nearestOn } from "./geometry.js";
import { shadingOf } from "./shading.js";
import { isShowingSurface } from "./surface.js";
import { onPlan, overlay, view } from "./view.js";

/** @param {number} value */
const figure = (value) => `${Number(value.toPrecision(3))}`;

/** @param {Point | null} pixel */
export function showReadings(pixel) {
  const place = (pixel || overlay.dragged.size > 0) && overlay.cursor?.map(rounded).join(", ");
  byId("place").textContent = place ? `${place} ${state.slab.units.length}` : "";
  const isReading = pixel && state.tool === "select" && !isShowingSurface();
  const lines = isReading ? [...aboutPart(), ...aboutLayer(onPlan(pixel))] : [];
  const tip = byId("tip");
  tip.hidden = lines.length === 0;
  if (!pixel || tip.hidden) return;
  show(
    tip,
    lines.map((line) => h("div", {}, line)),
  );
  const [x, y] = pixel;
  const left = x + tip.offsetWidth + 24 > view.width ? x - tip.offsetWidth - 12 : x + 16;
  const top = Math.min(y + 18, view.height - tip.offsetHeight);
  tip.style.transform = `translate(${Math.max(left, 0)}px, ${top}px)`;
}

function aboutPart() {
  if (!overlay.hovered) return [];
  const { part, side } = overlay.hovered;
  if (named(part.id).whole === state.fault?.entry) return [state.fault.message];
  const edge = side === undefined ? "" : part.edges[side];
  return [edge ? `edge ${Number(side) + 1} of the ${titleOf(part.id)}: ${edge}` : titleOf(part.id)];
}

/** @param {Point} at */
function aboutLayer(at) {
  const { layer, stale } = state;
  if (!layer || stale) return [];
  const mark = least(layer.marks ?? [], (each) => distanceTo(each, at), 16 / view.scale);
  const folds = layer.folds ?? [];
  const fold = least(folds, ({ ends }) => distance(nearestOn(at, ends), at), 5 / view.scale);
  const lines = mark ? [mark.text] : [];
  if (fold) {
    const isHinge = !distance(fold.ends[0], fold.ends[1]);
    const unit = state.slab.units[isHinge ? "moment" : "capacity"];
    const what = `${fold.rotation > 0 ? "sagging" : "hogging"} ${isHinge ? "beam hinge" : "line"}`;
    lines.push(`${what}: ${figure(fold.moment)} ${unit}`);
  }
  return [...lines, ...(layer.field ? samplesAt(layer.field, at) : movementAt(layer, at))];
}

/** @param {Mark} mark @param {Point} at */
function distanceTo(mark, at) {
  const toLines = (mark.lines ?? []).map((ends) => 2 * distance(nearestOn(at, ends), at));
  return Math.min(distance(mark.at, at), ...toLines);
}

/** Those of the nearest sample. @param {Field} field @param {Point} at */
function samplesAt({ corner, step, width, columns }, at) {
  const [i, j] = [0, 1].map((k) => Math.floor((at[k] - corner[k]) / step));
  return columns.flatMap(({ name, unit, values }) => {
    const value = i >= 0 && i < width ? values[j * width + i] : null;
    return typeof value === "number" ? `${name} ${figure(value)} ${raised(unit)}` : [];
  });
}

/** @param {Layer} layer @param {Point} at */
function movementAt(layer, at) {
  const shading = shadingOf(layer);
  if (!shading) return [];
  const { low, high, picture, values } = shading;
  const size = (high[0] - low[0]) / picture.width;
  const [i, j] = [0, 1].map((k) => Math.floor((at[k] - low[k]) / size));
  const value = i >= 0 && i < picture.width ? values[j * picture.width + i] : 0;
  return Math.abs(value) >= 0.02 ? [`moves ${value.toFixed(2)} of the peak`] : [];
}
