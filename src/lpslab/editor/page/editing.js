// The text is the truth. Every edit makes a new text, which the server describes.

import { ask, faultOf } from "./server.js";
import { named, valueAt } from "./slab.js";
import { notify, state, update } from "./state.js";

const MOST_UNDONE = 500;
const ONE_BURST = 900; // milliseconds. Typing with no longer pause is undone in one step.
const TYPING_PAUSE = 120;

/** @typedef {{text: string, selection: string[]}} Snapshot */
/** @type {Snapshot[]} */
const past = [];
/** @type {Snapshot[]} */
const future = [];
let lastTyped = 0;
let reading = 0;
/** @type {Promise<unknown>} */
let queue = Promise.resolve();

export const canUndo = () => past.length > 0;
export const canRedo = () => future.length > 0;

/**
 * Do this after all that the user asked for earlier, since each step needs the text from the last.
 * @template T
 * @param {() => T | Promise<T>} step
 */
export function inTurn(step) {
  const done = queue.then(() => step());
  queue = done.catch(() => {}); // A step that fails must not hold up the rest.
  return done;
}

function remember() {
  past.push({ text: state.text, selection: state.selection });
  past.splice(0, past.length - MOST_UNDONE);
  future.length = 0;
  lastTyped = 0;
}

/** Put in a whole text, such as a template or a design. @param {string} text */
export function replaceText(text) {
  if (state.text && text !== state.text) remember();
  update({ text, selection: [], side: null, corner: null });
  return inTurn(read);
}

/** @param {string} text As it now stands in the text pane. */
export function typeText(text) {
  if (performance.now() - lastTyped > ONE_BURST || !lastTyped) remember();
  lastTyped = performance.now();
  update({ text, side: null, corner: null });
  clearTimeout(reading);
  reading = setTimeout(() => inTurn(read), TYPING_PAUSE);
}

export const undo = () => inTurn(() => travel(past, future));
export const redo = () => inTurn(() => travel(future, past));

/** @param {Snapshot[]} from @param {Snapshot[]} to */
async function travel(from, to) {
  const snapshot = from.pop();
  if (!snapshot) return;
  to.push({ text: state.text, selection: state.selection });
  lastTyped = 0;
  update({ text: snapshot.text, side: null, corner: null });
  await read(snapshot.selection);
}

/** @param {string[]} selection */
async function read(selection = state.selection) {
  const { text } = state;
  try {
    const { slab } = await ask("describe", { text });
    if (text === state.text) accept(text, slab, selection);
  } catch (error) {
    if (text === state.text) update({ fault: faultOf(error) });
  }
}

/** @param {string} text @param {Slab} slab @param {string[]} wanted */
function accept(text, slab, wanted) {
  state.slab = slab;
  const drawn = new Set(slab.parts.map((part) => part.id));
  const selection = wanted.filter((id) =>
    named(id).label ? drawn.has(id) : valueAt(named(id).path) !== undefined,
  );
  update({ slab, slabText: text, selection, fault: null });
}

/**
 * Have the server change the text.
 * @param {() => (Change | Change[] | null)} make It is called in turn, so it sees the latest slab.
 * @returns {Promise<boolean>} Whether that was done.
 */
export function change(make) {
  return inTurn(async () => {
    if (state.text !== state.slabText) await read();
    const { text } = state;
    if (text !== state.slabText) return refuse("Mend the slab file's text first, or undo.");
    const changes = make();
    if (!changes) return false;
    try {
      const reply = await ask("change", { text, changes_made: [changes].flat() });
      if (state.text !== text) return refuse("The text was edited meanwhile; do that again.");
      notify("edit", null);
      if (reply.text === text) return true;
      remember();
      update({ text: reply.text });
      if (reply.selection) update({ side: null, corner: null });
      accept(reply.text, reply.slab, reply.selection ?? state.selection);
      return true;
    } catch (error) {
      return refuse(faultOf(error).message);
    }
  });
}

/** @param {string} text */
function refuse(text) {
  notify("edit", { text });
  return false;
}
