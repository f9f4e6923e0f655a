// The kinds of field in the panel. Each shows one key of the slab file, and changes only that.

import { checkbox, h, select } from "../dom.js";
import { change } from "../editing.js";
import { asList, isTable, isTrue, named, plain, raised, valueAt } from "../slab.js";
import { state, update } from "../state.js";

export const VARIES = Symbol("varies");
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const WITH_UNIT = /^([-+]?[\d.]+) ([a-z][a-z\d/-]*)$/i;

/**
 * @typedef {object} Look
 * @property {string} [unit] That of a bare number in the file.
 * @property {string} [usual] That which an empty field offers, if it is another.
 * @property {string} [hint] What an empty field means.
 * @property {boolean} [isText] Whether even digits are text, as in a name.
 * @property {boolean} [required]
 */

/** @param {KeyPath} path @param {Toml} value Undefined removes the key. @returns {Change} */
function setting(path, value) {
  return value?.toml ? { do: "set", path, toml: value.toml } : { do: "set", path, value };
}

/** This path, and the same one in every other entry that is selected with its own. @param {KeyPath} path */
function pathsLike(path) {
  const [kind, entry, ...inner] = path;
  if (typeof entry !== "number") return [path];
  const chosen = state.selection.map(named).filter((each) => each.kind === kind);
  const entries = new Set(chosen.map((each) => each.path[1]));
  return entries.has(entry) ? [...entries].map((k) => [kind, k, ...inner]) : [path];
}

/** What all the selected entries have here, or else VARIES. @param {KeyPath} path @param {(path: KeyPath) => Toml} read */
export function common(path, read = valueAt) {
  const values = pathsLike(path).map((each) => read(each));
  return new Set(values.map(plain)).size > 1 ? VARIES : values[0];
}

/** Make a change in each selected entry. @param {KeyPath} path @param {(path: KeyPath) => Change | Change[]} make */
export async function changeAll(path, make) {
  const paths = pathsLike(path);
  await change(() => paths.flatMap(make));
  update({ tab: state.tab }); // If nothing came of it, the field must show the file's value again.
}

/** @param {KeyPath} path @param {Toml} value */
export const set = (path, value) => changeAll(path, (each) => setting(each, value));

/** The unit that each box last showed. Mending a typing error must not change it. @type {Map<string, string>} */
const lastUnits = new Map();

/**
 * A box whose unit stands beside the number. What is typed without a unit is in that one.
 * @param {string} label
 * @param {KeyPath} path
 * @param {Toml} given
 * @param {Look} look
 * @param {(value: Toml) => unknown} commit
 */
export function box(label, path, given, look, commit) {
  const { unit = "", usual, isText } = look;
  const { hint, required } = given === VARIES ? { hint: "varies", required: false } : look;
  const value = given === VARIES ? undefined : given;
  const key = `${path.join("/")} ${label}`;
  const [, number, own] = (!isText && typeof value === "string" && WITH_UNIT.exec(value)) || [];
  const unread = lastUnits.get(`${key} ${unit}`) ?? usual ?? unit;
  const shownUnit = own ?? (typeof value === "number" ? unit : unread);
  lastUnits.set(`${key} ${unit}`, shownUnit);
  const text = number ?? plain(value);
  const inputOf = (/** @type {Event} */ event) => /** @type {HTMLInputElement} */ (event.target);
  const hidesUnit = (/** @type {string} */ typed) =>
    typed !== "" && !NUMBER.test(asDecimal(typed.trim()));
  const input = h("input", {
    type: "text",
    value: text,
    placeholder: hint,
    required,
    spellcheck: "false",
    autocomplete: "off",
    "aria-label": label,
    "aria-invalid": isAtFault(path) || undefined,
    "data-key": key,
    oninput: (/** @type {Event} */ event) =>
      inputOf(event).nextElementSibling?.toggleAttribute("hidden", hidesUnit(inputOf(event).value)),
    onchange: (/** @type {Event} */ event) => {
      const input = inputOf(event);
      input.defaultValue = input.value;
      const typed = isText ? input.value.trim() : asDecimal(input.value.trim());
      if (!typed) return commit(undefined);
      if (isText) return commit(typed);
      if (!NUMBER.test(typed)) return commit(/^[[{"]/.test(typed) ? { toml: typed } : typed);
      return commit(shownUnit === unit ? finite(typed) : `${typed} ${shownUnit}`);
    },
  });
  return h("span", { class: "box" }, input, h("i", { hidden: hidesUnit(text) }, raised(shownUnit)));
}

/** A fraction such as 3/4 or 1 1/2 as a decimal. Other text stays. @param {string} typed */
function asDecimal(typed) {
  const [, whole = 0, over, under] = /^(?:(\d+)[ -])?(\d+)\/(2|4|8|16)$/.exec(typed) ?? [];
  return Number(over) < Number(under) ? `${Number(whole) + Number(over) / Number(under)}` : typed;
}

/** JSON has no infinity, so such a number goes as text, for the library to refuse. @param {string} typed */
const finite = (typed) => (Number.isFinite(Number(typed)) ? Number(typed) : typed);

/** @param {KeyPath} path */
function isAtFault(path) {
  const [kind, second, third] = path;
  const [entry, key] = typeof second === "number" ? [second, third] : [0, second];
  return state.fault?.entry === `${kind}/${entry}` && (state.fault.key ?? undefined) === key;
}

/** @param {string} label @param {...Node} controls */
export function row(label, ...controls) {
  return h("div", { class: "row" }, h("span", {}, label), h("div", {}, controls));
}

/** @param {string} label @param {KeyPath} path @param {Look} look */
export function field(label, path, look = {}) {
  return row(
    label,
    box(label, path, common(path), look, (value) => set(path, value)),
  );
}

/**
 * Two boxes for one key.
 * @param {string} label
 * @param {KeyPath} path
 * @param {Look & {keys?: string[], names?: string[], isPoint?: boolean}} look With `keys` the two
 *   are in a table, and otherwise in a list. Unless it is a point, one value may stand for both.
 */
export function pair(label, path, look = {}) {
  const { keys, names = keys ?? ["x", "y"], isPoint } = look;
  /** @param {KeyPath} path @returns {Toml[]} */
  const halves = (path) => {
    const value = valueAt(path);
    if (!keys) return Array.isArray(value) ? [value[0], value[1]] : [value, value];
    const hasHalves = isTable(value) && keys.some((key) => key in value);
    return hasHalves ? keys.map((key) => value[key]) : [value, value];
  };
  /** @param {KeyPath} path @param {number} k @param {Toml} value */
  const changes = (path, k, value) => {
    const old = halves(path);
    if (value === undefined && !keys) return isPoint ? [] : setting(path, undefined);
    const isOne = !isPoint && !look.names && plain(old[1 - k]) === plain(value);
    if (isOne || (value?.toml && !keys && old.includes(undefined))) return setting(path, value);
    const whole = keys ? { [keys[0]]: old[0], [keys[1]]: old[1] } : old.map((x) => x ?? value);
    return [setting(path, whole), setting([...path, keys?.[k] ?? k], value)];
  };
  const boxes = names.map((name, k) => {
    const shown = common(path, (each) => halves(each)[k]);
    const commit = (/** @type {Toml} */ value) =>
      changeAll(path, (each) => changes(each, k, value));
    return box(`${label} ${name}`, path, shown, { hint: name, ...look }, commit);
  });
  return row(`${label} ${names.join(", ")}`, ...boxes);
}

/** Values with commas between them. @param {string} label @param {KeyPath} path @param {Look} look */
export function list(label, path, look = {}) {
  const value = valueAt(path);
  const isFlat = asList(value).every((item) => typeof item !== "object");
  /** @param {string | undefined} typed */
  const commit = (typed) => {
    if (!typed || /^[[{]/.test(typed)) return set(path, typed && { toml: typed });
    // "0, 7,5, 15" may hold a decimal comma. As TOML it is refused, with the library's advice.
    if (!look.isText && /^[\d\s.,+-]+$/.test(typed)) return set(path, { toml: `[${typed}]` });
    const items = typed.split(/[,;]/).map((item) => item.trim());
    return set(
      path,
      items.filter(Boolean).map((k) => (!look.isText && NUMBER.test(k) ? finite(k) : k)),
    );
  };
  const text = isFlat ? asList(value).join(", ") : plain(value);
  const shown = look.unit ? `${label}, ${look.unit}` : label;
  return row(shown, box(label, path, text, { hint: look.hint, isText: true }, commit));
}

/** @param {string} label @param {KeyPath} path @param {string[]} words @param {string} [usual] What no value means. */
export function choice(label, path, words, usual) {
  const value = common(path, (each) => valueAt(each) ?? usual);
  const given = value === VARIES ? "varies" : plain(value);
  const all = [...new Set([usual ?? given, ...words, given || (usual ?? "")])];
  const options = Object.fromEntries(all.map((word) => [word, word || "none"]));
  const choose = (/** @type {string} */ word) =>
    word === given || set(path, word === usual ? undefined : word);
  return row(label, select(options, given || (usual ?? ""), choose, { "aria-label": label }));
}

/** @param {string} label @param {KeyPath} path @param {boolean} usual What no value means. */
export function flag(label, path, usual) {
  const value = valueAt(path);
  const isOn = value === undefined ? usual : isTrue(value);
  return checkbox(label, isOn, (on) => set(path, on === usual ? undefined : on));
}

/** @param {string} title @param {...import("../dom.js").Child} rows */
export function group(title, ...rows) {
  return h("fieldset", { "data-key": title }, title && h("legend", {}, title), rows);
}

/** @param {string} text */
export const remark = (text) => h("p", { class: "remark" }, text);

/** The library's error, if it is about one of these tables or entries. @param {...string} entries */
export function faultIn(...entries) {
  const { fault } = state;
  const isHere = fault?.entry && entries.includes(fault.entry);
  return h("p", { class: "fault", hidden: !isHere }, isHere && fault.message);
}
