// The fields for each kind of entry. Keys that have none here are edited in the text.

import { checkbox } from "../dom.js";
import {
  amountKey,
  asList,
  caseMeant,
  isImperial,
  isService,
  isTable,
  isTrue,
  loadCases,
  named,
  valueAt,
} from "../slab.js";
import { state } from "../state.js";
import {
  changeAll,
  choice,
  common,
  field,
  flag,
  group,
  list,
  pair,
  remark,
  row,
  set,
  VARIES,
} from "./fields.js";

/** @typedef {(path: KeyPath, entry: Table, label: string) => import("../dom.js").Child[]} Form */

const SUPPORTS = ["pinned", "resting", "fixed"];
const TEXT = { isText: true };
const DEGREES = { unit: "°", hint: "0" };

export const length = () => ({ unit: state.slab.units.length });
/** A length that a drawing would give in millimetres or inches. */
export const small = () => ({ ...length(), usual: isImperial() ? "in" : "mm" });

/** The bars of a slab or a zone. @param {KeyPath} path @param {boolean} required */
export function bars(path, required) {
  const hint = required ? (isImperial() ? "#5 @ 12 in" : "H12@200") : "as beneath";
  const look = { keys: ["x", "y"], unit: state.slab.units.capacity, hint, required };
  return [
    pair("Bottom", [...path, "bottom"], look),
    pair("Top", [...path, "top"], look),
    field("Angle of x bars", [...path, "angle"], required ? DEGREES : { unit: "°", hint }),
  ];
}

/** Whether several entries are selected. */
export const isSeveral = () => new Set(state.selection.map((id) => named(id).whole)).size > 1;

/** @param {KeyPath} path @param {string} label That of a column in a grid. */
function links(path, label) {
  const given = valueAt([...path, "links"]);
  const isByLabel = isTable(given) && Object.values(given).some(isTable);
  if ((isByLabel && !label) || isSeveral()) return false;
  const at = [...path, "links", ...(isByLabel ? [label.toLowerCase()] : [])];
  return group(
    `Punching links${isByLabel ? ` at ${label}` : ""}`,
    field("Legs on each", [...at, "legs"], { hint: "none" }),
    field("Leg diameter", [...at, "diameter"], small()),
    field("Perimeters", [...at, "perimeters"]),
    field("Spacing", [...at, "spacing"], small()),
    field("First from face", [...at, "first"], { ...small(), hint: "d / 2" }),
  );
}

/** @type {Form} */
function column(path, _, label) {
  const isRound = common(path, (each) => valueAt([...each, "diameter"]) !== undefined);
  /** @param {boolean} round */
  const reshape = (round) =>
    changeAll(path, (each) => {
      const [from, to] = round ? ["size", "diameter"] : ["diameter", "size"];
      if (valueAt([...each, to]) !== undefined) return [];
      const [value = isImperial() ? "16 in" : "400 mm"] = asList(valueAt([...each, from]));
      const dropped = [from, "angle"].map((key) => ({ do: "set", path: [...each, key] }));
      return [...dropped, { do: "set", path: [...each, to], value }];
    });
  return [
    group(
      "",
      isRound === VARIES && remark("Only some are round, so their sizes are edited apart."),
      isRound === true && field("Diameter", [...path, "diameter"], small()),
      !isRound && pair("Size", [...path, "size"], { ...small(), hint: "point" }),
      !isRound && field("Angle", [...path, "angle"], DEGREES),
      checkbox("Round", isRound === true, reshape),
      choice("Support", [...path, "type"], SUPPORTS, "pinned"),
      field("Height", [...path, "height"], { ...length(), hint: "for stiffness" }),
    ),
    links(path, label),
  ];
}

/** @type {Form} */
function load(path, entry) {
  const key = amountKey(entry);
  const { area, line, force, moment, capacity } = state.slab.units;
  const [label, unit] = {
    area: ["Pressure", area],
    line: ["Line load", line],
    point: ["Force", force],
    moment: ["Moment", entry.along ? capacity : moment],
  }[key] ?? ["", ""];
  const usual = key === "area" && isImperial() ? "psf" : undefined;
  const isPlaced = ["over", "rectangle", "circle", "at", "along"].some((each) => each in entry);
  return [
    group(
      "",
      label
        ? field(label, [...path, key], { unit, usual, required: true })
        : checkbox("The self-weight acts", isTrue(entry[key]), (on) => set([...path, key], on)),
      field("Case", [...path, "case"], { ...TEXT, hint: "dead, live…" }),
      flag("The load factor multiplies it", [...path, "scaled"], true),
      key === "line" && field("Width", [...path, "width"], { ...length(), hint: "none" }),
      key === "point" && pair("Patch", [...path, "size"], { ...small(), hint: "point" }),
      !isPlaced && remark("It acts on the whole slab. Downward is positive."),
    ),
  ];
}

/** @type {Form} */
function combination(path, entry) {
  const factors = isTable(entry.factors) ? Object.keys(entry.factors) : [];
  /** @param {string} name */
  const written = (name) => factors.find((each) => caseMeant(each) === name) ?? name;
  /** @param {string} label @param {string} key @param {string} name */
  const member = (label, key, name) =>
    checkbox(label, asList(entry[key]).map(caseMeant).includes(name), (isIn) => {
      const others = asList(valueAt([...path, key])).filter((each) => caseMeant(each) !== name);
      const names = isIn ? [...others, name] : others;
      return set([...path, key], names.length ? names : undefined);
    });
  const cases = [...new Set([...factors.map(caseMeant), ...loadCases()])].map((name) =>
    group(
      `Case ${name}`,
      field(`Factor on ${name}`, [...path, "factors", written(name)], { hint: "does not act" }),
      row("", member("unscaled", "unscaled", name), member("by bays", "pattern", name)),
    ),
  );
  const limits = group(
    "Limits in service",
    field("Span / deflection", [...path, "span_over_deflection"], { hint: "the code's" }),
    field("Deflection", [...path, "deflection"], small()),
    field("Crack width", [...path, "crack_width"], { ...small(), hint: "the code's" }),
  );
  return [
    group("", choice("Limit state", [...path, "limit_state"], ["service"], "ultimate")),
    ...cases,
    cases.length === 0 && remark("Give each load a case first."),
    isService(entry) && limits,
  ];
}

/** @type {Record<string, Form>} */
export const FORMS = {
  column,
  load,
  combination,
  wall: (path) => [
    group(
      "",
      choice("Support", [...path, "type"], SUPPORTS, "pinned"),
      field("Thickness", [...path, "thickness"], { ...small(), hint: "for shear" }),
    ),
  ],
  beam: (path) => [
    group(
      "",
      field("Sagging", [...path, "sagging"], { unit: state.slab.units.moment, required: true }),
      field("Hogging", [...path, "hogging"], { unit: state.slab.units.moment, required: true }),
      choice("Ends", [...path, "ends"], ["pinned", "fixed"], "auto"),
      pair("Size", [...path, "size"], { ...small(), names: ["b", "h"] }),
    ),
  ],
  zone: (path) => [
    group("Bars", ...bars(path, false)),
    group("", field("Thickness", [...path, "thickness"], { ...small(), hint: "as beneath" })),
  ],
  soil: (path) => {
    const { area, force, length } = state.slab.units;
    return [
      group(
        "",
        field("Bearing", [...path, "bearing"], { unit: area, required: true }),
        field("Stiffness", [...path, "stiffness"], { unit: `${force}/${length}3` }),
      ),
    ];
  },
  vehicle: (path, entry) => [
    group(
      "",
      entry.wheels
        ? field("Wheels", [...path, "wheels"])
        : choice("Type", [...path, "type"], state.file.choices.vehicle),
      !entry.wheels &&
        field("Weight", [...path, "weight"], { unit: state.slab.units.force, hint: "standard" }),
      field("Surfacing", [...path, "surfacing"], small()),
      field("Case", [...path, "case"], TEXT),
      flag("It runs both ways", [...path, "both_ways"], true),
    ),
  ],
  yield_line: () => [
    group("", flag("Also move its joints to the weakest", ["pattern", "optimise"], false)),
  ],
};

/** Where an entry is, in whichever way the file says so. @type {Form} */
export function place(path, entry) {
  const point = { ...length(), isPoint: true };
  if (isTable(entry.grid)) {
    const lines = ["x", "y"].flatMap((axis) => {
      const at = [...path, "grid", axis];
      if (!isTable(entry.grid[axis])) return list(`Lines at ${axis}`, at, length());
      return [
        field(`First ${axis}`, [...at, "start"], { ...length(), hint: "0" }),
        field(`Spacing in ${axis}`, [...at, "spacing"], length()),
        field(`Lines in ${axis}`, [...at, "count"]),
      ];
    });
    const size = path[0] === "zone" && pair("Size", [...path, "size"], length());
    const skip = path[0] !== "bay" && list("Skip", [...path, "skip"], { ...TEXT, hint: "B2, C3" });
    return [group("Grid", ...lines, skip, size)];
  }
  const rows = ["at", "from", "to"]
    .filter((key) => key in entry)
    .map((key) => pair(key[0].toUpperCase() + key.slice(1), [...path, key], point));
  const isBox = "at" in entry && (!["column", "load"].includes(`${path[0]}`) || "area" in entry);
  if (isBox) rows.push(pair("Size", [...path, "size"], length()));
  if (isTable(entry.circle)) {
    const centre = "center" in entry.circle ? "center" : "centre";
    rows.push(pair("Centre", [...path, "circle", centre], point));
    rows.push(field("Radius", [...path, "circle", "radius"], length()));
  }
  if (entry.rectangle && !Array.isArray(entry.rectangle[0])) {
    rows.push(pair("Sides", [...path, "rectangle"], point));
  }
  for (const key of ["outline", "over", "along", "path", "rectangle", "between"]) {
    const all = asList(entry[key]);
    const isClosed = ["outline", "over"].includes(key) && `${all[0]}` === `${all.at(-1)}`;
    const points = isClosed ? all.slice(0, -1) : all;
    points.forEach((each, k) => {
      const isShown = points.length <= 24 || k === (state.corner ?? state.side);
      if (Array.isArray(each) && isShown)
        rows.push(
          pair(
            `${key === "between" ? "Pressure" : "Point"} ${k + 1}${key === "between" ? " at" : ""}`,
            [...path, key, k],
            point,
          ),
        );
    });
  }
  return [rows.length > 0 && group("Place", ...rows)];
}
