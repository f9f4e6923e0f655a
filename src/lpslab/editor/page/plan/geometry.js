// Points and lines in a plane.

/** @type {(a: Point, b: Point) => Point} */
export const plus = (a, b) => [a[0] + b[0], a[1] + b[1]];
/** @type {(a: Point, b: Point) => Point} */
export const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
/** @type {(a: Point, factor: number) => Point} */
export const times = (a, factor) => [a[0] * factor, a[1] * factor];
/** @type {(a: Point, b: Point) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
/** @type {(a: Point, b: Point) => Point} */
export const middle = (a, b) => times(plus(a, b), 0.5);
/** The unit vector from one point towards another. @type {(a: Point, b: Point) => Point} */
export const towards = (a, b) => (distance(a, b) ? times(minus(b, a), 1 / distance(a, b)) : [1, 0]);
/** @type {(a: Point) => Point} */
export const turned = ([x, y]) => [-y, x];
/** Without the round-off of a sum. @type {(x: number) => number} */
export const tidy = (x) => Number(Number(x.toPrecision(13)).toFixed(9)) + 0;

/** The point of a segment that is nearest to p. @param {Point} p @param {Point[]} ends */
export function nearestOn(p, [a, b]) {
  const along = towards(a, b);
  return plus(a, times(along, Math.min(Math.max(dot(minus(p, a), along), 0), distance(a, b))));
}

/** @param {Point[]} points @param {boolean} isClosed @returns {Point[][]} */
export function sidesOf(points, isClosed) {
  const starts = isClosed ? points : points.slice(0, -1);
  return starts.map((point, k) => [point, points[(k + 1) % points.length]]);
}

/** Positive if the points run anticlockwise. @param {Point[]} points */
export function signedArea(points) {
  const fromFirst = points.map((point) => minus(point, points[0]));
  return sidesOf(fromFirst, true).reduce((sum, [a, b]) => sum + dot(turned(a), b) / 2, 0);
}

/** @param {Point[]} polygon @param {Point} point */
export function contains(polygon, [x, y]) {
  const crossings = sidesOf(polygon, true).filter(
    ([a, b]) => a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]),
  );
  return crossings.length % 2 === 1;
}

/** The least and the greatest corner. @param {Point[]} points @returns {[Point, Point]} */
export function boundsOf(points) {
  /** @type {(pick: typeof Math.min) => Point} */
  const corner = (pick) => points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]);
  return [corner(Math.min), corner(Math.max)];
}

/** The corners of the upright rectangle between two points. @type {(a: Point, b: Point) => Point[]} */
export const box = (a, b) => [a, [b[0], a[1]], b, [a[0], b[1]]];

/** @param {Point} centre @param {number} radius @returns {Point[]} */
export function circle(centre, radius) {
  const turns = Array.from({ length: 72 }, (_, k) => (k * Math.PI) / 36);
  return turns.map((turn) => plus(centre, [radius * Math.cos(turn), radius * Math.sin(turn)]));
}

/** The least of 1, 2.5 and 5 times a power of ten that is at least this. @param {number} least */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return tidy(power * ([1, 2.5, 5].find((each) => each * power >= least) ?? 10));
}

/**
 * The item with the least measure, if that is under `most`.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => number} measure
 */
export function least(items, measure, most = Number.POSITIVE_INFINITY) {
  let best;
  for (const item of items) {
    const size = measure(item);
    if (size < most) [best, most] = [item, size];
  }
  return best;
}
