// The bar that chooses a layer, its legend, and the notices over the plan.

import { button, byId, checkbox, h, select, show } from "../dom.js";
import { PUNCHING } from "../plan/draw-layer.js";
import { COLOURS } from "../plan/pen.js";
import { shadingOf } from "../plan/shading.js";
import { chooseTool } from "../plan/sketch.js";
import { motion } from "../plan/surface.js";
import { redraw } from "../plan/view.js";
import { entriesOf, isService } from "../slab.js";
import { notify, state, update, watch } from "../state.js";

/** @type {Record<string, string>} */
const LAYERS = {
  "": "Plan",
  "yield-lines": "Yield lines",
  mechanism: "Mechanism",
  utilisation: "Utilisation",
  deflection: "Deflection",
  reactions: "Reactions",
  punching: "Punching",
};

/** The cracked deflection is a layer of its own, under the same button. */
const chosen = () => (state.layerName === "cracked" ? "deflection" : state.layerName);

export function startLayers() {
  watch(["layerName", "result", "combination"], showBar);
  watch(["layerName", "layer", "stale", "status"], showLegend);
  watch(["notices"], showNotices);
  showBar();
}

/** @param {string} layerName */
function chooseLayer(layerName) {
  if (layerName === "mechanism") chooseTool("select");
  update({ layerName });
}

/** @param {1 | -1} step */
export function nextLayer(step) {
  const names = Object.keys(LAYERS);
  chooseLayer(names.at((names.indexOf(chosen()) + step) % names.length) ?? "");
}

/** Punching is at its worst over them all, and deflection is under the service ones if there are any. */
function hasChoice() {
  return (
    chosen() !== "punching" &&
    !(chosen() === "deflection" && entriesOf("combination").some(isService))
  );
}

function showBar() {
  const buttons = Object.entries(LAYERS).map(([name, label]) =>
    button(label, () => chooseLayer(name), { "aria-pressed": name === chosen() }),
  );
  const names = state.result?.combinations ?? [];
  const options = Object.fromEntries([["", "Governing"], ...names.map((name) => [name, name])]);
  const choose = (/** @type {string} */ combination) => update({ combination });
  show(
    byId("layers"),
    h("div", { class: "segments", role: "group", "aria-label": "Layers" }, buttons),
    names.length > 1 &&
      hasChoice() &&
      select(options, state.combination, choose, { "aria-label": "Combination" }),
  );
}

function showLegend() {
  const { layer, layerName, stale, status } = state;
  const isComing = !layer && !stale && (status === "done" || status === "checking");
  byId("legend").hidden = !layerName || !(layer || isComing);
  const assumed = stale ? [] : (layer?.assumptions ?? []).map((text) => h("p", {}, text));
  const crack = (/** @type {boolean} */ on) => update({ layerName: on ? "cracked" : "deflection" });
  const play = (/** @type {boolean} */ on) => {
    motion.isPlaying = on;
    redraw();
  };
  show(
    byId("legend"),
    h("b", {}, stale ? "Out of date" : (layer?.caption ?? "Working it out…")),
    h("div", { class: "keys" }, layer && !stale ? keysOf(layer) : []),
    chosen() === "deflection" && checkbox("Cracked, long-term", layerName === "cracked", crack),
    layerName === "mechanism" && checkbox("Moving. Drag to turn it", motion.isPlaying, play),
    !stale && layer?.remark && h("p", {}, layer.remark),
    assumed.length > 0 && h("details", {}, h("summary", {}, "What was assumed"), assumed),
  );
}

/** @param {string} name @param {string} colour @param {string} style */
function key(name, colour, style = "solid") {
  const line = h("i");
  line.style.borderTop = `3px ${style} ${colour}`;
  return h("span", { class: "key" }, line, name);
}

/** @param {Layer} layer */
function keysOf(layer) {
  const { sagging, hogging } = COLOURS;
  const wheels = layer.surface?.wheels.length ? [key("worst wheels", COLOURS.load)] : [];
  if (layer.folds) return [key("sagging", sagging), key("hogging", hogging, "dashed"), ...wheels];
  if (layer.marks?.[0]?.lines) return PUNCHING.map(({ name, colour }) => key(name, colour));
  if (layer.name === "reactions") return [key("pushes", hogging), key("pulls", sagging)];
  const scale = layer.field && shadingOf(layer)?.scale;
  if (!scale) return [];
  const bands = scale.levels.map((level, k) => {
    const band = h("span", {}, h("span", {}, `${level}`));
    if (scale.colours[k]) band.style.borderTopColor = `rgb(${scale.colours[k]})`;
    return band;
  });
  return [h("span", { class: "bands" }, bands), scale.unit];
}

function showNotices() {
  const rows = Object.entries(state.notices).map(([topic, { text, actions = {} }]) =>
    h(
      "div",
      { "data-key": topic },
      h("span", {}, text),
      Object.entries(actions).map(([label, act]) => button(label, act)),
      button("×", () => notify(topic, null), { class: "link", "aria-label": "Dismiss" }),
    ),
  );
  show(byId("notices"), rows);
}
