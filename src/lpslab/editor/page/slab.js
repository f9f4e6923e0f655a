// Look things up in the slab that is shown.

import { state } from "./state.js";

/** @param {string} id */
export function named(id) {
  const [kind, entry, label] = id.split("/");
  /** @type {KeyPath} */
  const path = kind === "slab" ? [kind] : [kind, Number(entry)];
  return { kind, label, path, number: Number(entry) + 1, whole: `${kind}/${entry}` };
}

/** @param {KeyPath} path @returns {Toml} */
export function valueAt(path) {
  return path.reduce(
    (table, key) => (isObject(table) && Object.hasOwn(table, key) ? table[key] : undefined),
    /** @type {Toml} */ (state.slab.table),
  );
}

/** @param {Toml} value */
function isObject(value) {
  return typeof value === "object" && value !== null;
}

/** @param {Toml} value */
export function isTable(value) {
  return isObject(value) && !Array.isArray(value);
}

/** As the library reads a flag. @param {Toml} value */
export const isTrue = (value) => /^(true|yes)$/i.test(plain(value).trim());

/** @param {Toml} value @returns {Toml[]} */
export function asList(value) {
  return value === undefined ? [] : Array.isArray(value) ? value : [value];
}

/** @param {string} id @returns {Table} */
export function entryOf(id) {
  const entry = valueAt(named(id).path);
  return isTable(entry) ? entry : {};
}

/** @param {string} kind @returns {Table[]} */
export function entriesOf(kind) {
  return asList(state.slab.table[kind]).map((entry) => (isTable(entry) ? entry : {}));
}

export function selectedParts() {
  const chosen = new Set(state.selection);
  return state.slab.parts.filter((part) => chosen.has(part.id));
}

/** The outline and the openings. */
export function rims() {
  return state.slab.parts.filter((part) => part.edges.length);
}

/** The load cases that the loads and the vehicles have. */
export function loadCases() {
  const cases = [...entriesOf("load"), ...entriesOf("vehicle")].map((entry) => entry.case);
  return [...new Set(cases.filter((name) => name && typeof name === "string"))];
}

/** The case that a combination means by a name, in which the library may ignore capitals. @param {Toml} name */
export function caseMeant(name) {
  const alike = loadCases().filter((each) => each.toLowerCase() === `${name}`.trim().toLowerCase());
  return alike.length === 1 ? alike[0] : name;
}

/** @param {Table} combination */
export const isService = (combination) =>
  /^s(ls|ervice)/i.test(`${combination.limit_state}`.trim());

/** Which key holds a load's amount. Until it has one, its place decides. @param {Table} load */
export function amountKey(load) {
  const given = ["self_weight", "area", "line", "point", "moment"].find((key) => key in load);
  return given ?? ("along" in load ? "line" : "at" in load ? "point" : "area");
}

/** A load's amount with its unit. @param {Table} load */
export function amountText(load) {
  const key = amountKey(load);
  if (key === "self_weight") return isTrue(load[key]) ? "self-weight" : "self-weight, turned off";
  const { area, line, force, moment, capacity } = state.slab.units;
  const unit = { area, line, point: force, moment: load.along ? capacity : moment }[key] ?? "";
  const amounts = asList(load[key]).map((x) => (typeof x === "number" ? `${x} ${unit}` : plain(x)));
  return raised(amounts.join(key === "area" ? " to " : ", ")) || "no amount";
}

/** What to call a part: "column B2", or "wall 3". @param {string} id */
export function titleOf(id) {
  const { kind, label, number } = named(id);
  if (kind === "slab") return "outline";
  const name = `${plain(entryOf(id).name)} ${label}`.trim();
  return name.startsWith(`${kind} `) ? name : `${kind.replace("_", " ")} ${name || number}`;
}

/** A value as it would be typed in a field: as TOML, but text has no quotes. @param {Toml} value */
export function plain(value) {
  return value === undefined ? "" : typeof value === "string" ? value : asToml(value);
}

/** @param {Toml} value @returns {string} */
function asToml(value) {
  if (Array.isArray(value)) return `[${value.map(asToml).join(", ")}]`;
  if (!isTable(value)) return JSON.stringify(value);
  const key = (/** @type {string} */ name) => (/^[\w-]+$/.test(name) ? name : JSON.stringify(name));
  const pairs = Object.entries(value).map(([name, item]) => `${key(name)} = ${asToml(item)}`);
  return `{ ${pairs.join(", ")} }`;
}

/** With the powers of units raised, as in kN/m². @param {string} text */
export function raised(text) {
  return text.replace(/\b(mm|m|ft|in)([23])\b/g, (_, unit, power) => unit + "²³"[power - 2]);
}

/** Whether the slab's drawings would be in inches. */
export function isImperial() {
  return ["ft", "in"].includes(state.slab.units.length);
}

/** A length of the slab's, to about a millimetre. @param {number} length */
export function rounded(length) {
  const decimals = Math.max(0, Math.round(3 + Math.log10(state.slab.units.metres)));
  return Number(length.toFixed(decimals)) + 0;
}

/** A length with its unit. Feet have their inches, as on a drawing. @param {number} length */
export function lengthText(length) {
  if (state.slab.units.length !== "ft") return `${rounded(length)} ${state.slab.units.length}`;
  const eighths = Math.round(96 * length);
  return `${Math.floor(eighths / 96)}'-${(eighths % 96) / 8}"`;
}
