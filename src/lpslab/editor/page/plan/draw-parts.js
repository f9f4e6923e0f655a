// Draw the slab and its parts, as on a general arrangement.

import { amountText, entryOf, named, plain } from "../slab.js";
import * as g from "./geometry.js";
import * as pen from "./pen.js";
import { COLOURS } from "./pen.js";
import { onScreen, view } from "./view.js";

const HATCH = 7; // pixels, apart and long
const LEAST_LABELLED = 64; // pixels. A shorter side or a smaller area gets no words.

/** @param {Part} part */
const kindOf = (part) => named(part.id).kind;

/** What lies under a result's shading. @param {Part[]} parts */
export function drawFloor(parts) {
  for (const part of parts) {
    if (kindOf(part) === "slab") pen.fill(part.points, COLOURS.concrete);
  }
}

/** @type {Record<string, (part: Part) => void>} In the order in which they are stacked. */
const PAINTERS = {
  soil: (part) => area(part, COLOURS.soil, [2, 3]),
  bay: ({ points }) => pen.stroke(points, { colour: COLOURS.pale, dash: [8, 4], isClosed: true }),
  zone: (part) => area(part, COLOURS.zone, [5, 3]),
  opening,
  slab: edges,
  wall: ({ points }) => pen.stroke(points, { colour: "#4a5563", width: 6 }),
  beam: ({ points }) => {
    pen.stroke(points, { colour: "#4a5563", width: 6 });
    pen.stroke(points, { colour: "#e9edf1", width: 4 });
  },
  vehicle,
  yield_line: ({ points }) => pen.stroke(points, { colour: COLOURS.zone, width: 2, dash: [2, 3] }),
  load,
};

/** All but the columns, which go over the yield lines. @param {Part[]} parts */
export function drawParts(parts) {
  for (const [kind, paint] of Object.entries(PAINTERS)) {
    for (const part of parts) if (kindOf(part) === kind) paint(part);
  }
}

/** @param {Part[]} parts */
export function drawColumns(parts) {
  for (const part of parts.filter((each) => kindOf(each) === "column")) {
    const [a, , c] = part.points;
    if (a && g.distance(a, c) * view.scale > 7) pen.fill(part.points, COLOURS.ink);
    else if (part.points.length > 4) pen.fill(part.points, COLOURS.ink);
    if (part.at) pen.disc(onScreen(part.at), a ? 2.8 : 4.5, COLOURS.ink);
  }
}

/** @param {Part} part @param {string} colour @param {number[]} dash */
function area({ points }, colour, dash) {
  pen.fill(points, `${colour}10`);
  pen.stroke(points, { colour: `${colour}b0`, dash, isClosed: true });
}

/** @param {Part} part */
function opening(part) {
  const { points } = part;
  pen.fill(points, COLOURS.paper);
  if (points.length === 4) {
    for (const k of [0, 1]) pen.stroke([points[k], points[k + 2]], { colour: "#c5ccd4" });
  }
  edges(part);
}

/** Each side in pixels, with the direction that leads off the slab. @param {Part} part */
export function outwardSides(part) {
  const pixels = part.points.map(onScreen);
  const sign = (g.signedArea(pixels) > 0 ? -1 : 1) * (kindOf(part) === "opening" ? -1 : 1);
  return g.sidesOf(pixels, part.form !== "line").map(([a, b]) => {
    return { a, b, out: g.times(g.turned(g.towards(a, b)), sign) };
  });
}

/** @param {Part} part */
function edges(part) {
  outwardSides(part).forEach(({ a, b, out }, k) => {
    const type = part.edges[k];
    const colour = type ? COLOURS.ink : COLOURS.fault;
    const isHeld = ["simple", "fixed", "resting"].includes(type);
    const dash = type === "symmetry" ? [12, 3, 2, 3] : [];
    pen.strokePixels([[a, b]], { colour, width: isHeld ? 2.6 : 1.2, dash });
    const beside = [a, b].map((end) => g.plus(end, g.times(out, 5)));
    if (type === "simple") pen.strokePixels([beside], { colour, dash: [6, 4] });
    if (type === "resting") pen.strokePixels([beside], { colour, width: 2.5, dash: [2.5, 6] });
    if (type === "fixed") pen.strokePixels(hatching(a, b, out), { colour });
  });
}

/** Only those that can be seen, since a side may be very long in a close view. @param {Point} a @param {Point} b @param {Point} out */
function hatching(a, b, out) {
  const along = g.towards(a, b);
  const slant = g.times(g.plus(out, along), HATCH);
  const centre = g.dot(g.minus([view.width / 2, view.height / 2], a), along);
  const reach = Math.hypot(view.width, view.height);
  const lines = [];
  const first = Math.max(0, HATCH * Math.floor((centre - reach) / HATCH));
  for (let s = first; s < Math.min(g.distance(a, b), centre + reach); s += HATCH) {
    const foot = g.plus(a, g.times(along, s));
    lines.push([foot, g.plus(foot, slant)]);
  }
  return lines;
}

/** @param {Part} part */
function load(part) {
  const colour = COLOURS.load;
  // A pressure that varies over the whole slab is shown by the line along which it does so.
  const style = "between" in entryOf(part.id) ? { dash: [3, 3] } : { width: 3 };
  if (part.form === "line") return pen.stroke(part.points, { colour: `${colour}c0`, ...style });
  area(part, colour, []);
  if (part.form !== "spot" || !part.at) return;
  const [x, y] = onScreen(part.at);
  pen.disc([x, y], 6, "#fff", colour);
  const cross = [3.5, -3.5].map((d) => g.box([x - 3.5, y - d], [x + 3.5, y + d]));
  pen.strokePixels(
    cross.map(([a, , c]) => [a, c]),
    { colour, width: 1.5 },
  );
}

/** @param {Part} part */
function vehicle({ points }) {
  pen.stroke(points, { colour: COLOURS.load, width: 2, dash: [10, 5] });
  if (points.length < 2) return;
  const [before, end] = points.slice(-2).map(onScreen);
  const back = g.times(g.towards(end, before), 11);
  const [left, right] = [0.5, -0.5].map((s) =>
    g.plus(g.plus(end, back), g.times(g.turned(back), s)),
  );
  pen.strokePixels([[left, end, right]], { colour: COLOURS.load, width: 2 });
}

/** Supports and loads are named first, since words that would overlap are left out. @param {Part[]} parts @param {boolean} withNames */
export function drawLabels(parts, withNames) {
  for (const part of parts.filter((each) => each.edges.length)) labelEdges(part);
  for (const part of parts.filter((each) => ["load", "vehicle"].includes(kindOf(each)))) {
    const entry = entryOf(part.id);
    const text = kindOf(part) === "load" ? amountText(entry) : plain(entry.name ?? entry.type);
    label(part, text, COLOURS.load);
  }
  if (!withNames) return;
  for (const part of parts.filter((each) => !["load", "vehicle"].includes(kindOf(each)))) {
    const name = `${plain(entryOf(part.id).name)} ${named(part.id).label}`.trim();
    if (kindOf(part) !== "zone") label(part, name, COLOURS.grey);
    else if (part.form !== "spot") label(part, name, COLOURS.zone);
  }
}

/** @param {Part} part */
function labelEdges(part) {
  if (part.edges.every((type) => type === "free")) return;
  outwardSides(part).forEach(({ a, b, out }, k) => {
    if (g.distance(a, b) < LEAST_LABELLED && (k || part.form !== "circle")) return;
    const at = g.plus(g.middle(a, b), g.times(out, 18));
    pen.words(part.edges[k], at, { angle: pen.angleAlong(a, b), ground: "transparent" });
  });
}

/** @param {Part} part @param {string} text @param {string} colour */
function label(part, text, colour) {
  if (!text) return;
  const pixels = (part.points.length || !part.at ? part.points : [part.at]).map(onScreen);
  if (part.form === "line") {
    const [a, b] = g.least(g.sidesOf(pixels, false), ([a, b]) => -g.distance(a, b)) ?? [];
    if (!a || g.distance(a, b) < LEAST_LABELLED / 2) return;
    const at = g.plus(g.middle(a, g.middle(a, b)), g.times(g.turned(g.towards(a, b)), -12));
    pen.words(text, at, { colour, angle: pen.angleAlong(a, b) });
  } else if (pixels.length) {
    const [low, high] = g.boundsOf(pixels);
    const isSmall = part.form === "spot" || high[0] - low[0] < LEAST_LABELLED;
    pen.words(text, [(low[0] + high[0]) / 2, low[1] + (isSmall ? -14 : 11)], { colour });
  }
}
