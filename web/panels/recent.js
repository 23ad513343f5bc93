/** The list of autosaves. */

import { openRecent } from "../engine/opening.js";
import { deleteAutosave, listAutosaves } from "../storage/autosave.js";
import { showError, state, watch } from "../store.js";
import { card, removable } from "../ui/cards.js";
import { showDialog } from "../ui/dialogs.js";
import { byId, el } from "../ui/dom.js";

const ON_WELCOME = 4;
const KEEPING =
  "Saved in this browser only. Safari clears it after seven days without a visit, unless you add Smalti to the Home Screen or the Dock. To keep work for good, open it and choose ⋯, then Save project.";
const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export function mountRecent() {
  watch(["saves"], async () => {
    if (state.doc) return;
    const cards = (await listAutosaves())
      .slice(0, ON_WELCOME)
      .map((autosave) => autosaveCard(autosave));
    const list = [
      el("h3", {}, "Or go on with"),
      el("div", { className: "cards" }, ...cards),
      el("p", { className: "note" }, KEEPING),
    ];
    byId("welcome-recent").replaceChildren(
      cards.length ? el("div", { className: "stack" }, ...list) : "",
    );
  });
}

export function showRecent() {
  showDialog("Recent work", allAutosaves, { wide: true });
}

/**
 * @param {() => void} close
 * @param {AbortSignal} until
 */
function allAutosaves(close, until) {
  const list = el("div", { className: "cards" });
  const note = el("p", { className: "note" });
  const refresh = async () => {
    const autosaves = await listAutosaves();
    note.textContent = autosaves.length ? KEEPING : "Your work is saved here as you go.";
    list.replaceChildren(...autosaves.map((autosave) => autosaveCard(autosave, close)));
  };
  watch(["saves"], refresh, until);
  return [note, list];
}

/**
 * @param {import("../storage/autosave.js").Autosave} autosave
 * @param {() => void} [onOpen]
 */
function autosaveCard({ key, name, time, thumbnail }, onOpen) {
  const src = URL.createObjectURL(new Blob([thumbnail], { type: "image/png" }));
  const image = el("img", {
    className: "art",
    alt: "",
    src,
    onload: () => URL.revokeObjectURL(src),
  });
  const onclick = () => {
    onOpen?.();
    openRecent(key);
  };
  const when = key === state.doc?.key ? "Open now" : WHEN.format(time);
  return removable(card(image, { title: name, note: when }, onclick), `Delete ${name}`, () => {
    if (confirm(`Delete your work on ${name}? This cannot be undone.`))
      deleteAutosave(key).catch(showError);
  });
}
