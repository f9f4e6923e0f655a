// Keep the result in step with the text: stale at once, and then analysed again.

import { download } from "./dom.js";
import { ask, faultOf, follow } from "./server.js";
import { notify, state, update, watch } from "./state.js";

export const SECONDS = 120; // the time limit of one analysis
const SETTLE = 60; // milliseconds without an edit, so that a run of them is analysed once

let running = new AbortController();
let timer = 0;
/** What the finished result is for. A change to a comment alone needs no new one. */
let analysed = "";
/** @type {Map<string, Promise<Layer>>} */
let layers = new Map();

const question = () => JSON.stringify([state.slab.table, state.gap]);

export function startAnalysis() {
  watch(["text", "gap"], () => {
    stop();
    update({ stale: true });
  });
  watch(["slabText", "gap", "live"], () => {
    if (state.text !== state.slabText || !state.text) return;
    if (state.result && question() === analysed) {
      const { warnings } = state.result;
      update({ stale: false, status: "done", warnings });
      return;
    }
    stop();
    timer = setTimeout(() => analyse(!state.live), SETTLE);
  });
  watch(["layerName", "combination", "status"], showLayer);
}

function stop() {
  clearTimeout(timer);
  running.abort();
  update({ status: "idle", progress: null });
}

/** At the user's wish. The bounds so far are still proven, and stay in view. */
export function halt() {
  running.abort();
  update({ status: "idle" });
}

/** @param {boolean} onlyCheck Whether to stop once the slab is known to be valid. */
export function analyse(onlyCheck = false) {
  if (state.text !== state.slabText) return;
  stop();
  running = new AbortController();
  [analysed, layers] = ["", new Map()];
  update({ status: onlyCheck ? "idle" : "solving", stale: true, fault: null, warnings: [] });
  const body = { text: state.text, gap: state.gap, seconds: SECONDS, only_check: onlyCheck };
  follow("analyse", body, running.signal, hear);
}

/** @param {ServerEvent} event */
function hear(event) {
  switch (event.event) {
    case "started":
      return update({ run: event.run });
    case "valid":
      return update({ warnings: event.warnings });
    case "progress":
      return update({ progress: event });
    case "result":
      return takeResult(event);
    case "layer":
      layers.set(`${event.name}/`, Promise.resolve(event));
      return showLayer();
    case "fault":
      return update({ fault: event, status: "idle", progress: null });
    case "done":
      if (state.status !== "checking") return;
      analysed = question();
      return update({ status: "done" });
  }
}

/** It comes once with bending alone, and again with the checks. @param {Result} result */
function takeResult(result) {
  const layer = state.stale ? null : state.layer;
  const combination = result.combinations.includes(state.combination) ? state.combination : "";
  const { warnings } = result;
  update({
    result,
    warnings,
    layer,
    combination,
    stale: false,
    progress: null,
    status: "checking",
  });
}

async function showLayer() {
  const { layerName: name, combination, run } = state;
  const key = `${name}/${combination}`;
  if (state.layer && state.layer.name !== name) update({ layer: null });
  if (!name || state.stale) return;
  if (!layers.has(key)) {
    update({ layer: null });
    if (state.status !== "done") return;
    const asked = ask("layer", { run, name, combination: combination || null });
    layers.set(
      key,
      asked.catch((error) => ({ name, caption: faultOf(error).message })),
    );
  }
  const layer = await layers.get(key);
  const isWanted = key === `${state.layerName}/${state.combination}` && run === state.run;
  if (isWanted && layer !== state.layer) update({ layer });
}

export const canExport = () => state.status === "done" && !state.stale;

/** @param {string} kind One of the server's exports. */
export async function exportResult(kind) {
  notify("export", { text: "Writing the file…" });
  try {
    const { run, combination } = state;
    const { ending, data } = await ask("export", { run, kind, combination: combination || null });
    if (!canExport() || run !== state.run) {
      return notify("export", { text: "Nothing was exported, as the result is out of date." });
    }
    const name = state.file.name.replace(/\.toml$/i, "") + ending;
    download(
      name,
      Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0)),
    );
    notify("export", null);
  } catch (error) {
    notify("export", { text: faultOf(error).message });
  }
}
