// Turn a layer's values into a picture in bands of colour.

import { roundStep, tidy } from "./geometry.js";

const PIXELS = 900; // along the longer side of a picture

/** @typedef {{levels: number[], colours: number[][], unit: string}} Scale Band k lies between levels k and k + 1. */
/** @typedef {{picture: HTMLCanvasElement, low: Point, high: Point, scale: Scale, values: Float32Array}} Shading */

/** @param {string} hex @returns {number[]} */
const rgb = (hex) => [1, 3, 5].map((k) => Number.parseInt(hex.slice(k, k + 2), 16));

/** @param {string[]} stops @param {number} share From 0 to 1. */
export function blend(stops, share) {
  const place = Math.min(Math.max(share, 0), 1) * (stops.length - 1);
  const k = Math.min(Math.floor(place), stops.length - 2);
  const [from, to] = [rgb(stops[k]), rgb(stops[k + 1])];
  return from.map((each, c) => Math.round(each + (to[c] - each) * (place - k)));
}

/** @param {number[]} levels @param {string} unit @param {(middle: number, band: number) => number[]} colour */
function banded(levels, unit, colour) {
  return {
    levels,
    unit,
    colours: levels.slice(1).map((top, k) => colour((top + levels[k]) / 2, k)),
  };
}

/** @param {Layer} layer @param {Float32Array} values @returns {Scale} */
function scaleOf({ name, field }, values) {
  if (name === "utilisation") {
    const stops = ["#fffef2", "#fee79a", "#fca63a", "#d2520a", "#7a2a06"];
    return banded([0, 20, 40, 60, 80, 90, 95, 99, 100], "%", (_, k) => blend(stops, k / 7));
  }
  let [low, high] = [0, 0];
  for (const x of values.filter(Number.isFinite)) {
    low = Math.min(low, x);
    high = Math.max(high, x);
  }
  const peak = Math.max(high, -low) || 1;
  const step = field ? roundStep((high - low || 1) / 10) : 0.1;
  // A little rise beside a support is not worth a band of its own.
  const first = low < -0.03 * peak ? Math.floor(low / step) : 0;
  const count = Math.max(Math.ceil(high / step - 1e-6) - first, 1);
  const levels = Array.from({ length: count + 1 }, (_, k) => tidy((first + k) * step));
  const down = field ? ["#f9fcff", "#9cc7e6", "#2b6ca3"] : ["#fffefb", "#c3c8d0"];
  return banded(levels, field?.columns[0].unit ?? "", (middle) =>
    blend(middle < 0 ? ["#eef8f3", "#4fae8e"] : down, (Math.abs(middle) - step / 2) / peak),
  );
}

/**
 * Visit each pixel of a triangle, with the shares that its second and third corners have there.
 * @param {number[]} corners x and y of each, in pixels.
 * @param {number} width
 * @param {number} height
 * @param {(pixel: number, u: number, v: number) => void} visit
 */
export function scan([ax, ay, bx, by, cx, cy], width, height, visit) {
  const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
  if (!area) return;
  const left = Math.max(Math.ceil(Math.min(ax, bx, cx) - 0.5), 0);
  const right = Math.min(Math.max(ax, bx, cx) - 0.5, width - 1);
  const bottom = Math.min(Math.max(ay, by, cy) - 0.5, height - 1);
  for (let y = Math.max(Math.ceil(Math.min(ay, by, cy) - 0.5), 0); y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const u = ((x + 0.5 - ax) * (cy - ay) - (cx - ax) * (y + 0.5 - ay)) / area;
      const v = ((bx - ax) * (y + 0.5 - ay) - (x + 0.5 - ax) * (by - ay)) / area;
      if (u >= -1e-6 && v >= -1e-6 && u + v <= 1 + 1e-6) visit(y * width + x, u, v);
    }
  }
}

/** The least and the greatest corner of a surface. @param {Surface} surface @returns {Point[]} */
export function extentOf({ x, y }) {
  return [Math.min, Math.max].map((pick) => {
    const [a, b] = [x, y].map((values) => values.reduce((best, each) => pick(best, each)));
    return [a, b];
  });
}

/** @param {Surface} surface @param {Point} low @param {number} size Of a pixel. @param {number} width @param {Float32Array} values */
function sampleSurface({ x, y, w, triangles }, low, size, width, values) {
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c] = triangles.slice(t, t + 3);
    const corners = [a, b, c].flatMap((k) => [(x[k] - low[0]) / size, (y[k] - low[1]) / size]);
    scan(corners, width, values.length / width, (pixel, u, v) => {
      values[pixel] = w[a] + u * (w[b] - w[a]) + v * (w[c] - w[a]);
    });
  }
}

/** Between those of the four nearest samples that are on the slab. @param {Field} field @param {number} size @param {number} width @param {Float32Array} values */
function sampleField(field, size, width, values) {
  const samples = field.columns[0].values;
  for (let pixel = 0; pixel < values.length; pixel++) {
    const x = (((pixel % width) + 0.5) * size) / field.step - 0.5;
    const y = ((Math.floor(pixel / width) + 0.5) * size) / field.step - 0.5;
    let sum = 0;
    let weights = 0;
    for (let corner = 0; corner < 4; corner++) {
      const i = Math.floor(x) + (corner & 1);
      const j = Math.floor(y) + (corner >> 1);
      const sample = i >= 0 && i < field.width ? samples[j * field.width + i] : null;
      if (typeof sample !== "number") continue;
      const weight = (1 - Math.abs(x - i)) * (1 - Math.abs(y - j));
      sum += weight * sample;
      weights += weight;
    }
    values[pixel] = sum / weights;
  }
}

/** @param {Layer} layer @returns {Shading | null} Its first row is that of the least y. */
function shade(layer) {
  const { field, surface } = layer;
  /** @type {Point[]} */
  let extent;
  if (field) {
    const { corner, step } = field;
    extent = [
      corner,
      [corner[0] + step * (field.width + 0.5), corner[1] + step * (field.height + 0.5)],
    ];
  } else if (surface) extent = extentOf(surface);
  else return null;
  const [low, far] = extent;
  const size = Math.max(far[0] - low[0], far[1] - low[1]) / PIXELS;
  const [width, height] = [0, 1].map((k) => Math.ceil((far[k] - low[k]) / size));
  const values = new Float32Array(width * height).fill(Number.NaN);
  if (field) sampleField(field, size, width, values);
  else if (surface) sampleSurface(surface, low, size, width, values);
  const scale = scaleOf(layer, values);
  const high = /** @type {Point} */ ([low[0] + width * size, low[1] + height * size]);
  return { picture: painted(values, width, scale), low, high, scale, values };
}

/** @param {Float32Array} values @param {number} width @param {Scale} scale */
function painted(values, width, { levels, colours }) {
  const image = new ImageData(width, values.length / width);
  const still = (levels[1] - levels[0]) / 3; // A lesser rise is shaded as none.
  values.forEach((value, pixel) => {
    if (Number.isNaN(value)) return;
    let band = 0;
    while (band < colours.length - 1 && value > levels[band + 1] - (levels[band + 1] ? 0 : still)) {
      band++;
    }
    for (let c = 0; c < 4; c++) image.data[4 * pixel + c] = colours[band][c] ?? 255;
  });
  const picture = Object.assign(document.createElement("canvas"), { width, height: image.height });
  picture.getContext("2d")?.putImageData(image, 0, 0);
  return picture;
}

/** @type {WeakMap<Layer, Shading | null>} */
const shadings = new WeakMap();

/** @param {Layer} layer */
export function shadingOf(layer) {
  if (!shadings.has(layer)) shadings.set(layer, shade(layer));
  return shadings.get(layer);
}
