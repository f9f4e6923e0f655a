// Start a slab: from an empty grid, a template, or a drawing or a model.

import { button, byId, h } from "../dom.js";
import { replaceText } from "../editing.js";
import { chooseTool } from "../plan/sketch.js";
import { canvas, fit } from "../plan/view.js";
import { faultOf, upload } from "../server.js";
import { state, update } from "../state.js";
import { closeDialog, showDialog } from "./dialog.js";

/** The options of `lpslab import`, whose messages name them, with a hint for each. */
const OPTIONS = {
  level: "a storey, or a height",
  units: "mm, cm, m, in or ft",
  window: "x1,y1,x2,y2",
  inside: "openings or ignore",
  edges: "free, simple…",
  system: "kN-m, kip-ft…",
  tolerance: "gap to close",
  widest: "wall or beam",
};
const LAYERS = ["outline", "openings", "columns", "walls", "beams", "zones", "ignore"];

/** @param {string} text */
async function begin(text) {
  closeDialog();
  canvas.focus();
  update({ result: null, layer: null });
  await replaceText(text);
  chooseTool("slab" in state.slab.table ? "select" : "outline");
  fit();
}

/** @param {string} text @param {string} key */
const quoted = (text, key) => new RegExp(`^${key} = "(.*?)"`, "m").exec(text)?.[1] ?? "";

/** @param {string} title @param {string} about @param {string} text */
function card(title, about, text) {
  const attributes = { type: "button", onclick: () => begin(text) };
  return h("button", attributes, h("b", {}, title), h("small", {}, about));
}

export function offerStart() {
  const { blanks, templates, name } = state.file;
  const empty = Object.values(blanks).map((text) =>
    card(`Empty grid, ${quoted(text, "code")}`, quoted(text, "units"), text),
  );
  const filled = Object.entries(templates).map(([key, text]) =>
    card(key, quoted(text, "title"), text),
  );
  const picker = h("input", {
    type: "file",
    accept: ".dxf,.ifc",
    "aria-label": "Drawing or model",
  });
  picker.addEventListener("change", () => picker.files?.[0] && importFile(picker.files[0]));
  showDialog(`Start ${name}`, [
    state.text && h("p", {}, "This replaces the slab on the page. Undo brings it back."),
    h("h3", {}, "Draw it"),
    h("div", { class: "cards" }, empty),
    h("h3", {}, "Start from a template"),
    h("div", { class: "cards" }, filled),
    h("h3", {}, "Import it"),
    h("label", { class: "drop" }, "Drop a DXF plan or an IFC model here, or ", picker),
  ]);
}

export function acceptDrops() {
  const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    importFile(file);
  });
}

let imports = 0;

/** The slab is taken only after the user has seen how the drawing was read. @param {File} file @param {Record<string, string>} options */
async function importFile(file, options = {}) {
  const title = `Import ${file.name}`;
  const own = ++imports;
  showDialog(title, [h("p", { class: "busy" }, "Reading it")], { onLeave: () => imports++ });
  const { text, account, picture } = await upload(file, options).catch((error) => {
    return { text: null, account: faultOf(error).message, picture: false };
  });
  if (own !== imports) return;
  const hints = [...Object.entries(OPTIONS), ...LAYERS.map((role) => [role, "layers, by name"])];
  const fields = hints.map(([name, placeholder]) => {
    const oninput = (/** @type {Event} */ event) => {
      options[name] = /** @type {HTMLInputElement} */ (event.target).value;
      byId("use-import")?.setAttribute("disabled", ""); // It was read with other options.
    };
    const onkeydown = (/** @type {KeyboardEvent} */ event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      importFile(file, options);
    };
    const value = options[name] ?? "";
    const input = h("input", { type: "text", value, placeholder, oninput, onkeydown });
    return h("label", {}, `--${name}`, input);
  });
  const image = { src: `data:image/png;base64,${picture}`, alt: "The plan as it was read" };
  const contents = [
    !text && h("p", { class: "fault" }, account),
    h(
      "details",
      { open: !text },
      h("summary", {}, "Options"),
      h("div", { class: "options" }, fields),
    ),
    picture && h("img", image),
    text && h("pre", {}, account),
  ];
  const buttons = [
    text && button("Use this slab", () => begin(text), { id: "use-import", class: "primary" }),
    button("Read it again", () => importFile(file, options)),
  ];
  showDialog(title, contents, { buttons });
}
