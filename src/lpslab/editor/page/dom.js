// Make and update elements. Text is only ever put in text nodes, so it is never read as markup.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: never) => unknown)>} Attributes */

const HANDLERS = /** @type {const} */ (["onclick", "onchange", "oninput", "onkeydown"]);

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {...(Child | Child[])} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") Object.assign(element, { [name]: value });
    else if (name.startsWith("aria-") && value !== undefined)
      element.setAttribute(name, `${value}`);
    else if (value !== false && value !== undefined) {
      element.setAttribute(name, value === true ? "" : `${value}`);
    }
  }
  element.append(...nodes(children.flat()));
  return element;
}

/** @param {Child[]} children */
function nodes(children) {
  return children.flatMap((child) => {
    if (!child) return [];
    return typeof child === "string" ? document.createTextNode(child) : child;
  });
}

/** @param {string} label @param {() => unknown} onclick @param {Attributes} more */
export function button(label, onclick, more = {}) {
  return h("button", { type: "button", onclick, ...more }, label);
}

/**
 * @param {Record<string, string>} options The label for each value.
 * @param {string} value
 * @param {(value: string) => unknown} choose
 * @param {Attributes} more
 */
export function select(options, value, choose, more = {}) {
  /** @param {Event} event */
  const onchange = (event) => choose(/** @type {HTMLSelectElement} */ (event.target).value);
  const items = Object.entries(options).map(([each, label]) =>
    h("option", { value: each, selected: each === value }, label),
  );
  return h("select", { onchange, ...more }, items);
}

/** @param {string} label @param {boolean} checked @param {(checked: boolean) => unknown} toggle */
export function checkbox(label, checked, toggle) {
  /** @param {Event} event */
  const onchange = (event) => toggle(/** @type {HTMLInputElement} */ (event.target).checked);
  return h("label", { class: "flag" }, h("input", { type: "checkbox", checked, onchange }), label);
}

/** @param {string} path A line drawing in a square of 24. */
export function icon(path) {
  const space = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(space, "svg");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(space, "path")).setAttribute("d", path);
  return svg;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} selector @returns {boolean} Whether there was such an element. */
export function focusOn(selector) {
  const element = document.querySelector(selector);
  if (element instanceof HTMLElement) element.focus();
  return Boolean(element);
}

/**
 * Make an element's contents like these, in place. So a field keeps its focus and what is being
 * typed in it, and a button is not swapped for another in the middle of a click.
 * @param {Element} parent
 * @param {...(Child | Child[])} children
 */
export function show(parent, ...children) {
  const wanted = nodes(children.flat());
  wanted.forEach((node, k) => {
    const old = parent.childNodes[k];
    if (!old) parent.append(node);
    else if (old instanceof HTMLElement && node instanceof HTMLElement && areAlike(old, node)) {
      update(old, node);
    } else if (!old.isEqualNode(node)) old.replaceWith(node);
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove();
}

/** @param {HTMLElement} a @param {HTMLElement} b */
function areAlike(a, b) {
  return a.tagName === b.tagName && a.dataset.key === b.dataset.key;
}

/** @param {HTMLElement} old @param {HTMLElement} wanted */
function update(old, wanted) {
  const isBeingTyped = old === document.activeElement && isEdited(old);
  const before = old instanceof HTMLInputElement ? old.value : "";
  const chosen = wanted instanceof HTMLSelectElement ? wanted.value : "";
  for (const name of old.getAttributeNames()) {
    const isUsers = name === "open" || name === "style";
    if (!wanted.hasAttribute(name) && !isUsers) old.removeAttribute(name);
  }
  for (const { name, value } of wanted.attributes) {
    if (name !== "style" && old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  if (old.style.cssText !== wanted.style.cssText) old.style.cssText = wanted.style.cssText;
  for (const name of HANDLERS) Object.assign(old, { [name]: wanted[name] });
  show(old, [...wanted.childNodes]);
  if (old instanceof HTMLSelectElement) old.value = chosen;
  if (old instanceof HTMLInputElement) {
    old.checked = old.defaultChecked;
    if (!isBeingTyped && isEdited(old)) old.value = old.defaultValue;
    // What the user types next must replace a value that has just arrived, and not be joined to it.
    if (old === document.activeElement && old.value !== before) old.select();
  }
}

/** Whether this is a field whose text differs from the one that it was given. @param {unknown} field */
export function isEdited(field) {
  const isText = field instanceof HTMLInputElement && field.type === "text";
  return isText && field.value !== field.defaultValue;
}

/** @param {string} name @param {BlobPart} contents */
export function download(name, contents) {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
