// The tab for what is selected, or for the tool that is in hand.

import { detach, duplicate, remove, reshape, selectWholeEntry } from "../actions.js";
import { button, h, select } from "../dom.js";
import { change } from "../editing.js";
import { chooseTool } from "../plan/sketch.js";
import { TOOLS, toolOptions } from "../plan/tools.js";
import { pasteOffset } from "../plan/view.js";
import { amountText, entryOf, named, selectedParts, titleOf } from "../slab.js";
import { selectParts, state } from "../state.js";
import { box, faultIn, field, group, remark, row } from "./fields.js";
import { FORMS, isSeveral, place } from "./forms.js";

const EDGES = {
  free: "No support",
  simple: "Held up and down, and free to turn",
  resting: "Held up, but free to lift",
  fixed: "Held, and cannot turn",
  symmetry: "A mirror: it moves, but cannot turn",
};

/** @returns {import("../dom.js").Child[]} */
export function selectionTab() {
  const [id] = state.selection;
  if (!id) return state.tool === "select" ? partList() : toolForm();
  const { kind, label, path, whole } = named(id);
  const count = state.selection.length;
  if (isSeveral()) return severalForm();
  const entry = entryOf(id);
  const members = state.slab.parts.filter((part) => named(part.id).whole === whole).length;
  const [part] = selectedParts();
  const what = FORMS[kind]?.(path, entry, count === 1 ? label : "") ?? [];
  const where = place(path, entry, label);
  const isMember = label !== "" && count < members;
  return [
    h("h2", {}, count > 1 ? `${count} ${kind}s of a grid` : titleOf(id)),
    faultIn(whole),
    isMember &&
      h(
        "div",
        { class: "callout" },
        `The fields are those of the whole grid of ${members}.`,
        button("Edit alone", detach, { title: "Take the selection out of its grid" }),
        button("Select all", () => selectWholeEntry(id)),
      ),
    part?.edges.length ? edgeForm(part) : false,
    !["slab", "yield_line"].includes(kind) &&
      group("", field("Name", [...path, "name"], { isText: true })),
    ...(entry.grid && !isMember ? [...where, ...what] : [...what, ...where]),
    actions(),
  ];
}

/** Whole entries of one kind are edited together. */
function severalForm() {
  const [first] = state.selection;
  const { kind, path } = named(first);
  const ids = new Set(state.selection);
  const wholes = new Set(state.selection.map((id) => named(id).whole));
  const isWhole = state.slab.parts.every(({ id }) => ids.has(id) || !wholes.has(named(id).whole));
  const isAlike = state.selection.every((id) => named(id).kind === kind);
  if (!isWhole || !isAlike || !["column", "wall", "beam", "zone", "soil"].includes(kind)) {
    return [
      h("h2", {}, `${ids.size} parts`),
      remark("Drag them, or use the arrow keys."),
      actions(),
    ];
  }
  return [
    h("h2", {}, `${ids.size} ${kind}s`),
    remark("What you type in a field goes to them all."),
    ...FORMS[kind](path, entryOf(first), ""),
    actions(),
  ];
}

function actions() {
  const [part, other] = selectedParts();
  const isSlab = state.selection.every((id) => named(id).kind === "slab");
  const { kind } = named(state.selection[0]);
  const alike = [...new Set(state.slab.parts.map(({ id }) => id))].filter(
    (id) => named(id).kind === kind,
  );
  return h(
    "div",
    { class: "actions" },
    alike.length > state.selection.length &&
      button(`Select every ${kind.replace("_", " ")}`, () => selectParts(alike)),
    part?.form === "rectangle" &&
      !other &&
      button("Free the corners", () => reshape(part, part.points), {
        title: "Make it a polygon, whose corners move one at a time",
      }),
    !isSlab && button("Duplicate", () => duplicate(pasteOffset()), { title: "Ctrl+D" }),
    button(state.corner === null ? "Delete" : "Delete corner", remove, { title: "Delete" }),
  );
}

/** @param {Part} part */
function edgeForm(part) {
  const { side } = state;
  const types = side === null ? part.edges : [part.edges[side]];
  const choices = Object.entries(EDGES).map(([value, title]) =>
    button(value, () => change(() => ({ do: "edges", part: part.id, side, value })), {
      title,
      "aria-pressed": types.every((type) => type === value),
    }),
  );
  const { edges } = entryOf(part.id);
  const given = Array.isArray(edges) ? edges[side ?? 0] : edges;
  const [type] = types;
  const isOne = side !== null || !Array.isArray(edges);
  /** @param {Toml} top */
  const limit = (top) => {
    const value = { type, ...(top === undefined ? {} : { top }) };
    return change(() => ({ do: "edges", part: part.id, side, value }));
  };
  const look = { unit: state.slab.units.capacity, hint: "the slab's own" };
  const path = [...named(part.id).path, "edges", `${side}`];
  return group(
    side === null ? "Support of all the edges" : `Support of edge ${side + 1}`,
    h("div", { class: "segments" }, choices),
    isOne &&
      ["fixed", "symmetry"].includes(type) &&
      row("Most hogging", box("Most hogging", path, given?.top, look, limit)),
    side === null && part.form !== "circle" && remark("Click an edge to support it alone."),
  );
}

function toolForm() {
  const { label, draws, kind } = TOOLS[state.tool];
  /** @param {"shape" | "edges"} key @param {string} label @param {string[]} words */
  const option = (key, label, words) => {
    const choose = (/** @type {string} */ word) => {
      toolOptions[key] = word;
      chooseTool(state.tool);
    };
    const options = Object.fromEntries(words.map((word) => [word, word]));
    return row(label, select(options, toolOptions[key], choose, { "aria-label": label }));
  };
  const counts = Object.fromEntries(Array.from({ length: 30 }, (_, k) => [k + 1, `${k + 1}`]));
  const bays = ["x", "y"].map((axis, k) => {
    const choose = (/** @type {string} */ count) => toolOptions.bays.splice(k, 1, Number(count));
    const name = `Bays along ${axis}`;
    return row(name, select(counts, `${toolOptions.bays[k]}`, choose, { "aria-label": name }));
  });
  return [
    h("h2", {}, label),
    group(
      "",
      draws === "area" && option("shape", "Shape", ["polygon", "rectangle", "circle"]),
      kind === "slab" && option("edges", "Edges", Object.keys(EDGES)),
      ...(draws === "grid" ? bays : []),
    ),
    kind === "slab" && "slab" in state.slab.table && remark("This replaces the present outline."),
    remark(
      "Click on the plan, or type a point such as 0,0 and Enter. Then type a length and an arrow key, or @3,4 or 5<30. A length may have its own unit.",
    ),
    remark("Shift keeps a line square. Alt turns snapping off."),
  ];
}

const MOST_LISTED = 200;

/** A button for each entry that is on the plan. */
function partList() {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const { id } of state.slab.parts) {
    counts.set(named(id).whole, (counts.get(named(id).whole) ?? 0) + 1);
  }
  const items = [...counts].slice(0, MOST_LISTED).map(([whole, count]) => {
    const entry = entryOf(whole);
    const aside =
      named(whole).kind === "load" ? amountText(entry) : entry.grid && `grid of ${count}`;
    const attributes = { type: "button", class: "item", onclick: () => selectWholeEntry(whole) };
    return h("button", attributes, h("span", {}, titleOf(`${whole}/`)), h("small", {}, aside));
  });
  const advice = "Click a part to edit it, or an edge to change its support. ? lists the keys.";
  return [
    h("h2", {}, "Nothing is selected"),
    remark(advice),
    items.length > 0 && group("On the plan", ...items),
  ];
}
