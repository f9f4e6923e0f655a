// Open and save the file, keep unsaved work over a reload, and notice changes on disk.

import { download } from "./dom.js";
import { inTurn, replaceText } from "./editing.js";
import { ask, faultOf } from "./server.js";
import { notify, state, update, watch } from "./state.js";

const LOOK_AT_DISK = 1500; // milliseconds
let draftIsKept = true;

export const isUnsaved = () => state.text !== (state.file.text ?? "");
const draftKey = () => `lpslab draft of ${state.file.path}`;

/** Open the file, or the unsaved work on it. */
export async function openFile() {
  const file = await ask("open");
  update({ file });
  const draft = keptDraft();
  await replaceText(file.text ?? "");
  if (draft && draft.text !== state.text) {
    // The draft is of an older file if that has changed since, and then may not overwrite it.
    state.file = { ...file, revision: draft.revision };
    await replaceText(draft.text);
    const actions = { "Discard them": loadFromDisk };
    notify("disk", { text: "Your unsaved changes were restored.", actions });
  }
  watch(["text", "file"], keepDraft);
  keepDraft();
  addEventListener("beforeunload", (event) => isSafeToLeave() || event.preventDefault());
  // Another tab may have had the one draft that outlives a tab, and have no more need of it.
  addEventListener(
    "storage",
    ({ key, newValue }) => key === draftKey() && !newValue && keepDraft(),
  );
  lookAtDisk();
}

function isSafeToLeave() {
  if (!isUnsaved()) return true;
  return draftIsKept && localStorage.getItem(draftKey()) === sessionStorage.getItem(draftKey());
}

/** This tab's own draft comes first. The other outlives the tab. */
function keptDraft() {
  try {
    const kept = sessionStorage.getItem(draftKey()) ?? localStorage.getItem(draftKey());
    return /** @type {{text: string, revision: string} | null} */ (JSON.parse(kept ?? "null"));
  } catch {
    return null;
  }
}

function keepDraft() {
  const draft = JSON.stringify({ text: state.text, revision: state.file.revision });
  try {
    const own = sessionStorage.getItem(draftKey());
    sessionStorage.setItem(draftKey(), isUnsaved() ? draft : "null");
    if (isUnsaved()) localStorage.setItem(draftKey(), draft);
    else if (localStorage.getItem(draftKey()) === own) localStorage.removeItem(draftKey());
    draftIsKept = true;
  } catch {
    draftIsKept = false; // The browser's store is full or forbidden, so leaving must ask.
  }
}

export function save() {
  return inTurn(async () => {
    const { text, file } = state;
    try {
      const { revision } = await ask("save", { text, revision: file.revision });
      if (revision === null) return warnOfChange("NOT SAVED. ");
      update({ file: { ...file, text, revision } });
      notify("disk", null);
    } catch (error) {
      const actions = { "Download my version": downloadText };
      notify("disk", { text: `NOT SAVED. ${faultOf(error).message}`, actions });
    }
  });
}

function downloadText() {
  download(state.file.name.replace(/\.toml$/i, "-unsaved.toml"), state.text);
}

/** @param {string} lead */
function warnOfChange(lead) {
  notify("disk", {
    text: `${lead}Another program has changed ${state.file.name}, so saving would lose its changes.`,
    actions: { "Load that version": loadFromDisk, "Download my version": downloadText },
  });
}

/** Undo brings back the text that this replaces. */
async function loadFromDisk() {
  try {
    const file = await ask("open");
    update({ file });
    notify("disk", null);
    await replaceText(file.text ?? "");
  } catch (error) {
    notify("disk", { text: faultOf(error).message });
  }
}

async function followDisk() {
  const file = await ask("open").catch(faultOf);
  if ("message" in file) return notify("disk", { text: file.message });
  if (isUnsaved()) return; // The user has edited since, and the next look will warn of that.
  update({ file });
  notify("disk", { text: `${file.name} was changed by another program, and has been read again.` });
  await replaceText(file.text ?? "");
}

/** @param {string} seen The revision that the user has been told of. */
async function lookAtDisk(seen = "") {
  if (!document.hidden) {
    const reply = await inTurn(() => ask("revision").catch(faultOf));
    notify("server", "message" in reply ? { text: reply.message } : null);
    if ("revision" in reply && reply.revision !== state.file.revision) {
      if (!reply.revision) update({ file: { ...state.file, text: null, revision: "" } });
      else if (!isUnsaved()) await followDisk();
      else if (reply.revision !== seen) warnOfChange("");
      seen = reply.revision;
    }
  }
  setTimeout(() => lookAtDisk(seen), LOOK_AT_DISK);
}
