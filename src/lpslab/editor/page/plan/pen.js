// Strokes, fills and words on the canvas. Points are the plan's, and widths are pixels.

import { canvas, onScreen } from "./view.js";

export const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

// Sagging and hogging have the colours of the reports, which suit every common colour blindness.
export const COLOURS = {
  ink: "#1d2733",
  grey: "#66717e",
  pale: "#aab3bd",
  paper: "#f6f8fa",
  concrete: "#fffefb",
  chosen: "#0b74de",
  fault: "#c62035",
  load: "#007a5a",
  zone: "#8e5a9b",
  soil: "#8a6a3b",
  sagging: "#d55e00",
  hogging: "#0060b0",
};

/** @typedef {{colour: string, width?: number, dash?: number[], isClosed?: boolean}} Stroke */

/** @param {Point[]} pixels @param {boolean} [isClosed] */
export function trace(pixels, isClosed) {
  pixels.forEach(([x, y], k) => {
    if (k) context.lineTo(x, y);
    else context.moveTo(x, y);
  });
  if (isClosed) context.closePath();
}

/** @param {Point[][]} lines In pixels. @param {Stroke} style */
export function strokePixels(lines, { colour, width = 1, dash = [], isClosed }) {
  context.beginPath();
  for (const line of lines) trace(line, isClosed);
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.setLineDash(dash);
  context.stroke();
}

/** @param {Point[]} points @param {Stroke} style */
export function stroke(points, style) {
  strokePixels([points.map(onScreen)], style);
}

/** @param {Point[]} points @param {string} colour */
export function fill(points, colour) {
  context.beginPath();
  trace(points.map(onScreen), true);
  context.fillStyle = colour;
  context.fill();
}

/** @param {Point} pixel @param {number} radius @param {string} inside @param {string} [rim] */
export function disc([x, y], radius, inside, rim) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fillStyle = inside;
  context.fill();
  if (!rim) return;
  context.strokeStyle = rim;
  context.lineWidth = 1.5;
  context.setLineDash([]);
  context.stroke();
}

/** The boxes of this frame's words: left, top, right and bottom. @type {number[][]} */
let written = [];

export function clearWords() {
  written = [];
}

/**
 * Write on a pale ground, unless that would cover words that are there already.
 * @param {string} text
 * @param {Point} pixel Its centre.
 * @param {{colour?: string, isBold?: boolean, angle?: number, ground?: string}} style
 */
export function words(text, [x, y], { colour = COLOURS.grey, isBold, angle = 0, ground } = {}) {
  const short = text.length > 36 ? `${text.slice(0, 35)}…` : text;
  context.font = `${isBold ? 600 : 400} 11px Inter, system-ui, sans-serif`;
  const half = context.measureText(short).width / 2 + 3;
  const [cos, sin] = [Math.abs(Math.cos(angle)), Math.abs(Math.sin(angle))];
  const [dx, dy] = [half * cos + 7 * sin, half * sin + 7 * cos];
  const covers = (/** @type {number[]} */ [left, top, right, bottom]) =>
    x + dx > left && x - dx < right && y + dy > top && y - dy < bottom;
  if (!short || written.some(covers)) return false;
  written.push([x - dx, y - dy, x + dx, y + dy]);
  context.save();
  context.translate(x, y);
  context.rotate(angle);
  context.fillStyle = ground ?? "#ffffffb8";
  context.fillRect(-half, -7, 2 * half, 14);
  Object.assign(context, { fillStyle: colour, textAlign: "center", textBaseline: "middle" });
  context.fillText(short, 0, 0.5);
  context.restore();
  return true;
}

/** The angle at which words along a line are upright. @param {Point} a @param {Point} b */
export function angleAlong(a, b) {
  return Math.abs(b[0] - a[0]) < 1e-6 ? -Math.PI / 2 : Math.atan((b[1] - a[1]) / (b[0] - a[0]));
}
