// The slab file's text. A plain text area lies over a coloured copy of the lines that can be seen.

import { selectWholeEntry } from "../actions.js";
import { button, byId, h, show } from "../dom.js";
import { typeText } from "../editing.js";
import { named } from "../slab.js";
import { state, watch } from "../state.js";

const LINE = 18; // pixels, as in the style sheet
const TOKENS = /(#.*)|("(?:[^"\\]|\\.)*"|'[^']*')|(^\s*\[+[\w.]+\]+(?=\s*(?:#|$)))|(\b\d[\d.]*)/g;
const CLASSES = ["", "comment", "string", "header", "number"];
const LONGEST_COLOURED = 2000; // letters

const area = /** @type {HTMLTextAreaElement} */ (byId("text"));

export function startText() {
  area.oninput = () => typeText(area.value);
  area.onscroll = colour;
  area.onclick = selectUnderCaret;
  watch(["text"], showText);
  watch(["selection"], followSelection);
  watch(["text", "slab", "selection", "fault"], colour);
  new ResizeObserver(colour).observe(area);
  showBar();
}

function showBar() {
  const size = document.body.dataset.text ?? "";
  /** @param {string} label @param {string} wanted */
  const sizer = (label, wanted) => {
    const toggle = () => {
      document.body.dataset.text = size === wanted ? "" : wanted;
      showBar();
    };
    return button(label, toggle, { class: "link", "aria-pressed": size === wanted });
  };
  const hide = sizer(size === "hidden" ? "Show" : "Hide", "hidden");
  show(
    byId("source-bar"),
    h("h2", {}, "Slab file"),
    sizer(size === "wide" ? "Narrow" : "Widen", "wide"),
    hide,
  );
}

/** The caret goes to the end of what changed, as after typing. */
function showText() {
  const [old, { text }] = [area.value, state];
  if (old === text) return;
  let same = 0;
  while (same < Math.min(old.length, text.length) && old.at(~same) === text.at(~same)) same++;
  const { scrollTop } = area;
  area.value = text;
  const caret = old ? text.length - same : 0;
  area.setSelectionRange(caret, caret);
  area.scrollTop = scrollTop;
  bringIntoView(text.slice(0, caret).split("\n").length);
}

/** @param {number} first @param {number} last Lines, counted from 1. */
function bringIntoView(first, last = first) {
  const [top, bottom] = [(first - 1) * LINE, (last + 1) * LINE];
  if (top < area.scrollTop || bottom > area.scrollTop + area.clientHeight) {
    area.scrollTop = top - LINE;
  }
}

/** @param {number} line */
export function goToLine(line) {
  if (document.body.dataset.text === "hidden") document.body.dataset.text = "";
  showBar();
  const caret = state.text.split("\n", line).join("\n").length;
  area.setSelectionRange(caret, caret);
  area.focus();
  bringIntoView(line);
}

function chosenLines() {
  const wholes = new Set(state.selection.map((id) => named(id).whole));
  const isCurrent = state.text === state.slabText;
  return isCurrent ? [...wholes].map((whole) => state.slab.lines[whole]).filter(Boolean) : [];
}

let followed = "";

function followSelection() {
  const [lines] = chosenLines();
  const isNew = state.selection[0] !== followed;
  if (lines && isNew && document.activeElement !== area) bringIntoView(...lines);
  [followed] = state.selection;
}

function selectUnderCaret() {
  if (state.text !== state.slabText) return;
  const line = state.text.slice(0, area.selectionStart).split("\n").length;
  const [whole] =
    Object.entries(state.slab.lines).find(([, [first, last]]) => first <= line && line <= last) ??
    [];
  if (!whole) return;
  const { kind } = named(whole);
  if (kind === "slab" || Array.isArray(state.slab.table[kind])) selectWholeEntry(whole);
}

function colour() {
  const first = Math.floor(area.scrollTop / LINE);
  const lines = state.text
    .split("\n", first + Math.ceil(area.clientHeight / LINE) + 1)
    .slice(first);
  const chosen = chosenLines();
  const rows = lines.map((text, k) => {
    const number = first + k + 1;
    const isChosen = chosen.some(([from, to]) => from <= number && number <= to);
    const mark = number === state.fault?.line ? "at-fault" : isChosen ? "chosen" : "";
    const code = h("code", {}, pieces(text));
    code.style.marginLeft = `${-area.scrollLeft}px`;
    return h("div", { class: mark }, h("i", {}, `${number}`), code);
  });
  byId("coloured").style.top = `${first * LINE - area.scrollTop}px`;
  byId("coloured").replaceChildren(...rows);
}

/** @param {string} line */
function pieces(line) {
  /** @type {(Node | string)[]} */
  const found = [];
  let end = 0;
  for (const match of line.length < LONGEST_COLOURED ? line.matchAll(TOKENS) : []) {
    const kind = CLASSES[match.findLastIndex(Boolean)];
    found.push(line.slice(end, match.index), h("span", { class: kind }, match[0]));
    end = match.index + match[0].length;
  }
  return [...found, line.slice(end)];
}
