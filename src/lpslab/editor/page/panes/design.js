// Design the steel. It goes into the slab only when the user takes it.

import { SECONDS } from "../analysis.js";
import { button, checkbox, h } from "../dom.js";
import { inTurn, replaceText } from "../editing.js";
import { follow } from "../server.js";
import { notify, state } from "../state.js";
import { closeDialog, showDialog } from "./dialog.js";

const TITLE = "Design";
const options = { optimise: true, all_checks: true };

export function offerDesign() {
  const hasSection = "section" in state.slab.table;
  /** @param {string} label @param {keyof typeof options} key */
  const option = (label, key) =>
    checkbox(label, options[key], (on) => Object.assign(options, { [key]: on }));
  const start = () => inTurn(() => void design(hasSection));
  showDialog(
    TITLE,
    [
      h("p", {}, "Find the steel that the slab needs, and prove it by a fresh analysis."),
      option(
        "Find the least steel for each layer and zone, and do not keep their ratios",
        "optimise",
      ),
      hasSection && option("Pass every check: add links, and thickness if need be", "all_checks"),
    ],
    { buttons: [button("Find the design", start, { class: "primary" })] },
  );
}

/** @param {boolean} hasSection */
function design(hasSection) {
  const running = new AbortController();
  const { text, gap } = state;
  const body = { text, gap, seconds: SECONDS, ...options };
  body.all_checks &&= hasSection;
  let solves = 0;
  const showBusy = () => {
    const busy = h("p", { class: "busy" }, `Designing: ${solves} rounds so far. Close stops it`);
    showDialog(TITLE, [busy], { onLeave: () => running.abort() });
  };
  showBusy();
  follow("design", body, running.signal, (event) => {
    if (event.event === "trial") {
      solves++;
      showBusy();
    } else if (event.event === "fault") {
      showDialog(TITLE, [h("p", { class: "fault" }, event.message)]);
    } else if (event.event === "design") {
      const use = () => {
        closeDialog();
        if (state.text === text) replaceText(event.text);
        else
          notify("edit", { text: "The slab has changed since it was designed. Design it again." });
      };
      const buttons = [button("Use this design", use, { class: "primary" })];
      showDialog(TITLE, [h("pre", {}, event.summary)], { buttons });
    }
  });
}
