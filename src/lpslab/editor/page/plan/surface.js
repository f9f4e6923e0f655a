// The mechanism in three dimensions, moving. It is true in plan, and its depth is arbitrary.

import { named } from "../slab.js";
import { state } from "../state.js";
import { distance, middle, sidesOf } from "./geometry.js";
import * as pen from "./pen.js";
import { blend, extentOf, scan } from "./shading.js";
import { redraw, view } from "./view.js";

const ELEVATION = 0.56; // radians
const PERIOD = 2600; // milliseconds
const TINTS = Array.from({ length: 33 }, (_, k) =>
  blend(["#4fae8e", "#dfe5ec", "#f0913f"], k / 32),
);

export const motion = {
  isPlaying: !matchMedia("(prefers-reduced-motion: reduce)").matches,
  azimuth: -0.5,
};
const buffer = document.createElement("canvas");

export const isShowingSurface = () => state.layerName === "mechanism" && !!state.layer?.surface;

/** @param {number} pixels */
export function turnSurface(pixels) {
  motion.azimuth += pixels / 150;
  redraw();
}

/** From the plan, and a deflection, to the screen and the distance into it. @param {Surface} surface */
function projection(surface) {
  const [low, high] = extentOf(surface);
  const [[cx, cy], size] = [middle(low, high), distance(low, high)];
  const scale = Math.min((0.94 * view.width) / size, view.height / (size * 0.8));
  const phase = motion.isPlaying ? (2 * Math.PI * performance.now()) / PERIOD : Math.PI;
  const depth = (fullDepth(surface, size) * (1 - Math.cos(phase))) / 2;
  const [cos, sin] = [Math.cos(motion.azimuth), Math.sin(motion.azimuth)];
  /** @type {(x: number, y: number, w: number) => [number, number, number]} */
  const project = (x, y, w) => {
    const away = (x - cx) * sin + (y - cy) * cos;
    const up = away * Math.sin(ELEVATION) - w * depth * Math.cos(ELEVATION);
    const right = (x - cx) * cos - (y - cy) * sin;
    const far = away * Math.cos(ELEVATION) + w * depth * Math.sin(ELEVATION);
    return [view.width / 2 + scale * right, view.height / 2 - scale * up, scale * far];
  };
  return { project, share: (1 - Math.cos(phase)) / 2 };
}

/** @type {WeakMap<Surface, number>} */
const depths = new WeakMap();

/** The depth at which the part that moves has a plain slope. @param {Surface} surface @param {number} size */
function fullDepth(surface, size) {
  if (!depths.has(surface)) {
    const { x, y, w, triangles } = surface;
    let [steepness, slopes] = [0, 0];
    for (let t = 0; t < triangles.length; t += 3) {
      const corners = triangles.slice(t, t + 3).map((k) => [x[k], y[k], w[k]]);
      const [nx, ny, nz] = normalOf(corners[0], corners[1], corners[2]);
      steepness += (nx * nx + ny * ny) / (Math.abs(nz) || 1);
      slopes += Math.hypot(nx, ny);
    }
    depths.set(surface, Math.min(Math.max((0.5 * slopes) / steepness || 0, size / 40), size / 8));
  }
  return depths.get(surface) ?? 0;
}

/** @param {number[]} a @param {number[]} b @param {number[]} c */
function normalOf(a, b, c) {
  const [ux, uy, uz] = [b[0] - a[0], b[1] - a[1], b[2] - a[2]];
  const [vx, vy, vz] = [c[0] - a[0], c[1] - a[1], c[2] - a[2]];
  return [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
}

/** @param {Surface} surface */
export function drawSurface(surface) {
  const { x, y, w, triangles } = surface;
  const { project, share } = projection(surface);
  const [width, height] = [Math.ceil(view.width), Math.ceil(view.height)];
  const image = new ImageData(width, height);
  const { data } = image;
  const nearest = new Float32Array(width * height).fill(Number.POSITIVE_INFINITY);
  const points = w.map((sag, k) => project(x[k], y[k], sag));
  for (let t = 0; t < triangles.length; t += 3) {
    const [i, j, k] = [triangles[t], triangles[t + 1], triangles[t + 2]];
    const [a, b, c] = [points[i], points[j], points[k]];
    const [nx, ny, nz] = normalOf(a, b, c);
    const light =
      0.6 + 0.42 * Math.abs((0.45 * nx + 0.7 * ny + 0.55 * nz) / Math.hypot(nx, ny, nz));
    scan([a[0], a[1], b[0], b[1], c[0], c[1]], width, height, (pixel, u, v) => {
      const far = a[2] + u * (b[2] - a[2]) + v * (c[2] - a[2]);
      if (far >= nearest[pixel]) return;
      nearest[pixel] = far;
      const sag = share * (w[i] + u * (w[j] - w[i]) + v * (w[k] - w[i]));
      const tint = TINTS[Math.round(16 + 16 * sag)] ?? TINTS[16];
      for (let colour = 0; colour < 3; colour++) data[4 * pixel + colour] = light * tint[colour];
      data[4 * pixel + 3] = 255;
    });
  }
  Object.assign(buffer, { width, height }).getContext("2d")?.putImageData(image, 0, 0);
  pen.context.drawImage(buffer, 0, 0);
  drawSupports((point) => /** @type {Point} */ (project(...point, 0).slice(0, 2)));
  if (motion.isPlaying && !state.stale) redraw();
}

/** At the level of the slab before it moves. Free edges are dotted. @param {(point: Point) => Point} project */
function drawSupports(project) {
  const colour = pen.COLOURS.ink;
  for (const part of state.slab.parts) {
    const { kind } = named(part.id);
    const pixels = part.points.map(project);
    if (kind === "column" && part.at) pen.disc(project(part.at), 3.5, colour);
    if (kind === "wall") pen.strokePixels([pixels], { colour, width: 3 });
    sidesOf(part.edges.length ? pixels : [], true).forEach((side, k) => {
      const isFree = ["free", "symmetry"].includes(part.edges[k]);
      pen.strokePixels([side], { colour, width: isFree ? 0.8 : 2.2, dash: isFree ? [2, 3] : [] });
    });
  }
}
