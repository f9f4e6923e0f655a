// The tabs for the slab as a whole: its section and bars, and its loads and combinations.

import { selectWholeEntry } from "../actions.js";
import { button, focusOn, h } from "../dom.js";
import { change } from "../editing.js";
import { newCase } from "../plan/tools.js";
import { amountText, entriesOf, isImperial, isTable, loadCases, plain } from "../slab.js";
import { state, update } from "../state.js";
import { choice, faultIn, field, group, pair, remark, set } from "./fields.js";
import { bars, small } from "./forms.js";

export function slabTab() {
  return [
    faultIn("section/0", "capacity/0", "units/0", "title/0"),
    group(
      "Bars, by the way that they run",
      ...bars(["capacity"], true),
      remark(`Give bars, a steel area, or a moment in ${state.slab.units.capacity}.`),
    ),
    section(),
    group(
      "File",
      field("Title", ["title"], { isText: true }),
      choice("Units", ["units"], state.file.choices.units),
      remark("Changing the units converts nothing: every bare number is then in the new ones."),
    ),
  ];
}

function section() {
  const given = state.slab.table.section;
  if (!isTable(given)) {
    const add = () => set(["section"], { code: state.file.choices.code[0] });
    return group(
      "Section",
      remark("Without one, only bending is checked, and capacities must be moments."),
      h("div", { class: "actions" }, button("Add a section", add)),
    );
  }
  const stress = { unit: state.slab.units.area, usual: isImperial() ? "psi" : "MPa" };
  const required = true;
  return group(
    "Section",
    choice("Code", ["section", "code"], state.file.choices.code),
    (!isImperial() || "annex" in given) &&
      field("Annex", ["section", "annex"], { isText: true, hint: "none" }),
    field("Thickness", ["section", "thickness"], { ...small(), required }),
    pair("Cover", ["section", "cover"], { ...small(), keys: ["bottom", "top"], required }),
    field("Concrete", ["section", "concrete"], { ...stress, required }),
    field("Steel", ["section", "steel"], { ...stress, required }),
    choice("Outer bars", ["section", "outer"], ["y"], "x"),
  );
}

/** @param {string} kind @param {(entry: Table) => string[]} cells */
function listOf(kind, cells) {
  return entriesOf(kind).map((entry, k) => {
    const [main, aside] = cells(entry);
    const attributes = {
      type: "button",
      class: `item${state.fault?.entry === `${kind}/${k}` ? " at-fault" : ""}`,
      onclick: () => edit(`${kind}/${k}/`),
    };
    return h("button", attributes, h("span", {}, main), h("small", {}, aside));
  });
}

/** @param {string} id */
function edit(id) {
  selectWholeEntry(id);
  focusOn("#panel input[required], #panel input[data-key*='/factors/']");
}

/** @param {string} label @param {string} kind @param {() => Table} entry */
function adder(label, kind, entry) {
  return button(label, async () => {
    if (!(await change(() => ({ do: "add", kind, entry: entry() })))) return;
    update({ tool: "select" });
    edit(state.selection[0]);
  });
}

export function loadsTab() {
  const hasWeight = entriesOf("load").some((load) => "self_weight" in load);
  const weight = () => ({
    self_weight: true,
    ...(loadCases().length ? { case: loadCases()[0] } : {}),
  });
  /** @param {Table} entry */
  const about = (entry) => [entry.case, entry.name].filter(Boolean).map(plain).join(", ");
  /** @param {Table} entry */
  const sum = ({ factors }) =>
    Object.entries(isTable(factors) ? factors : {})
      .map(([name, factor]) => `${plain(factor)} ${name}`)
      .join(" + ");
  return [
    group(
      "Loads",
      ...listOf("load", (load) => [amountText(load), about(load)]),
      ...listOf("vehicle", (vehicle) => [plain(vehicle.type) || "vehicle", about(vehicle)]),
      h(
        "div",
        { class: "actions" },
        adder("Add a uniform load", "load", newCase),
        !hasWeight && adder("Add self-weight", "load", weight),
      ),
    ),
    group(
      "Combinations",
      ...listOf("combination", (entry) => [plain(entry.name), sum(entry)]),
      !("combination" in state.slab.table) &&
        remark("With none, all loads act together, as they are."),
      h(
        "div",
        { class: "actions" },
        adder("Add a combination", "combination", () => ({})),
      ),
    ),
    "soil" in state.slab.table &&
      group("Soil", ...listOf("soil", (soil) => [plain(soil.name) || "soil", plain(soil.bearing)])),
  ];
}
