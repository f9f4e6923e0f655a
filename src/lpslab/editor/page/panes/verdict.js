// The answer, always in view. Every word and figure of it is the library's.

import { selectWholeEntry } from "../actions.js";
import { analyse, halt } from "../analysis.js";
import { button, byId, checkbox, h, select, show } from "../dom.js";
import { overlay, redraw, reveal } from "../plan/view.js";
import { named, raised, valueAt } from "../slab.js";
import { state, update, watch } from "../state.js";
import { firstSteps } from "./first-steps.js";
import { goToLine } from "./text.js";

const GAPS = { 0.1: "10%", 0.05: "5%", 0.02: "2%", 0.01: "1%", 0.005: "0.5%" };
/** @type {Record<string, [string, string]>} */
const BADGES = {
  passes: ["Passes", "good"],
  fails: ["Fails", "bad"],
  undecided: ["Undecided", "unsure"],
  carries: ["Carries, in bending only", "partial"],
};

export function startVerdict() {
  watch(["result", "progress", "status", "stale", "fault", "warnings", "live"], showVerdict);
}

/** @returns {[string, string]} Its words and its tone. */
function badge() {
  const { result, stale, status, fault } = state;
  if (fault) return ["No verdict", "unsure"];
  if (status === "solving") return ["Analysing", "busy"];
  if (state.progress) return ["Stopped", "idle"];
  if (!result) return ["Not analysed", "idle"];
  if (stale) return ["Out of date", "idle"];
  if (!result.overall)
    return status === "checking" ? ["Checking", "busy"] : ["Not checked", "unsure"];
  const word = result.overall === "bending only" ? result.verdict : result.overall;
  const isConditional = result.if_held_down && (word === "passes" || word === "carries");
  return isConditional ? ["Only if held down", "unsure"] : BADGES[word];
}

function showVerdict() {
  const { result, stale, status, progress, fault, warnings } = state;
  const [words, tone] = badge();
  const isBusy = status === "solving" || status === "checking";
  const steps = fault && firstSteps();
  const old = stale ? " stale" : "";
  const choose = (/** @type {string} */ gap) => update({ gap: Number(gap) });
  byId("verdict").dataset.status = stale && !isBusy ? "stale" : status;
  show(
    byId("verdict"),
    h(
      "div",
      { class: "bar" },
      h("strong", { id: "badge", class: tone, role: "status" }, words),
      select(GAPS, `${state.gap}`, choose, { "aria-label": "Gap", title: "The gap to close to" }),
      checkbox("Live", state.live, (live) => update({ live })),
      isBusy ? button("Stop", halt) : button("Run", () => analyse(), { title: "Ctrl+Enter" }),
    ),
    h("div", { class: steps ? "unfinished" : "" }, steps, fault && faultBox(fault)),
    h("div", { class: progress ? "" : old }, (progress || result) && bracket(progress ?? result)),
    h(
      "div",
      { class: `answer${old}`, hidden: Boolean(fault && stale) },
      stale && result && h("p", { class: "stale-mark" }, "Out of date: from before the last edit"),
      result && h("p", { id: "headline" }, result.headline),
      result && table(result),
    ),
    h(
      "div",
      { class: "said", tabindex: 0, role: "group", "aria-label": "Warnings and notes" },
      h(
        "ul",
        { id: "warnings" },
        warnings.map((text, k) =>
          h(
            "li",
            {},
            h("b", {}, `Warning${warnings.length > 1 ? ` ${k + 1} of ${warnings.length}` : ""}. `),
            text,
          ),
        ),
      ),
      result && !stale && notes(result),
    ),
  );
}

/** @param {Fault} fault */
function faultBox({ message, line, entry }) {
  const kind = entry && named(entry).kind;
  const go = () => {
    if (kind === "section" || kind === "capacity") update({ tab: "Slab" });
    else if (entry && typeof valueAt(named(entry).path) === "object") selectWholeEntry(entry);
    if (line) goToLine(line);
  };
  const subject = /^(is|has) /.test(message) && `${state.file.name} `;
  const link = Boolean(line || entry) && button("Show", go, { class: "link" });
  return h("p", { id: "fault", class: "fault", role: "alert" }, subject, message, " ", link);
}

/** The two bounds on a scale from zero, beside a mark at the stated loads. @param {Bracket | null} given */
function bracket(given) {
  if (!given) return null;
  const { lower, upper, load_factor, gap, under } = given;
  const end = Math.max(1.25, Math.ceil(2.3 * Math.min(upper, 2 * lower + 1)) / 2);
  const share = (/** @type {number} */ factor) => `${Math.min((100 * factor) / end, 100)}%`;
  const [carried, open, stated] = ["carried", "open", "stated"].map((name) =>
    h("i", { class: name }),
  );
  carried.style.width = share(lower);
  Object.assign(open.style, { left: share(lower), right: `calc(100% - ${share(upper)})` });
  stated.style.left = share(1);
  const soFar = given === state.progress && `, so far${under ? ` under ${under}` : ""}`;
  return h(
    "div",
    { class: "bracket" },
    h("small", {}, "Load factor at collapse: proven bounds", soFar),
    h("div", {}, h("b", { id: "bracket" }, load_factor), h("span", {}, `gap ${gap}`)),
    h("div", { class: "scale", "aria-hidden": true }, open, carried, stated),
  );
}

/** @param {Result} result */
function table({ table, places }) {
  const rows = table.map(([check, where, used, met, kind]) => {
    const place = places?.[check];
    const point = () => {
      overlay.pointed = overlay.pointed === place?.at ? null : (place?.at ?? null);
      if (place) reveal(place.at);
      redraw();
    };
    const tone = met === "met" ? "met" : met === "NOT MET" ? "not-met" : "open";
    return h(
      "tr",
      { class: tone },
      h("th", { scope: "row" }, check),
      h(
        "td",
        { title: place?.where ?? where },
        place ? button(where, point, { class: "link" }) : where,
      ),
      h("td", {}, used),
      h("td", {}, met),
      h("td", {}, kind),
    );
  });
  const head = ["check", "worst place", "used", "", "kind"].map((text) => h("th", {}, text));
  return h("table", {}, h("thead", {}, h("tr", {}, head)), h("tbody", {}, rows));
}

/** @param {Result} result */
function notes({ figures, notes }) {
  const rows = figures.flatMap(([label, text]) => [h("dt", {}, label), h("dd", {}, raised(text))]);
  return h(
    "div",
    {},
    notes.map((text) => h("p", {}, text.replace("'lpslab design --all-checks'", "Design"))),
    h("dl", {}, rows),
  );
}
