// All that the page knows, and a way to hear when some of it changes.

/** @type {Slab} */
const NO_SLAB = {
  table: {},
  units: { length: "m", force: "", line: "", area: "", moment: "", capacity: "", metres: 1 },
  parts: [],
  lines: {},
};

export const state = {
  /** The file as it was last read or saved. */
  file: /** @type {Opened} */ ({ name: "" }),
  text: "",
  /** What the last text that could be parsed holds. */
  slab: NO_SLAB,
  slabText: "",
  /** @type {string[]} */
  selection: [],
  /** One side or one corner of the selected part. @type {number | null} */
  side: null,
  /** @type {number | null} */
  corner: null,
  tool: "select",
  tab: "Selection",
  /** @type {Fault | null} */
  fault: null,
  /** @type {string[]} */
  warnings: [],
  /** @type {"idle" | "solving" | "checking" | "done"} */
  status: "idle",
  /** @type {Bracket | null} */
  progress: null,
  /** @type {Result | null} */
  result: null,
  /** Whether the result is that of some other text. */
  stale: false,
  /** The server's name for the analysis that holds the result. */
  run: "",
  live: true,
  gap: 0.02,
  layerName: "yield-lines",
  /** Empty for the one that governs. */
  combination: "",
  /** @type {Layer | null} */
  layer: null,
  /** @type {Record<string, Notice>} */
  notices: {},
};

/** @typedef {keyof typeof state} Key */
/** @type {{keys: Key[], listener: () => void}[]} */
const listeners = [];

/** Call the listener after each update to any of these. @param {Key[]} keys @param {() => void} listener */
export function watch(keys, listener) {
  listeners.push({ keys, listener });
}

/** @param {Partial<typeof state>} changes */
export function update(changes) {
  Object.assign(state, changes);
  for (const { keys, listener } of listeners) {
    if (keys.some((key) => key in changes)) listener();
  }
}

/** Show a line above the plan, or with null take it away. @param {string} topic @param {Notice | null} notice */
export function notify(topic, notice) {
  if (!notice && !state.notices[topic]) return;
  const { [topic]: _, ...others } = state.notices;
  update({ notices: notice ? { ...others, [topic]: notice } : others });
}

/** @param {string[]} selection @param {{side?: number, corner?: number}} within */
export function selectParts(selection, { side, corner } = {}) {
  const tab = selection.length ? "Selection" : state.tab;
  update({ selection, side: side ?? null, corner: corner ?? null, tab });
}
