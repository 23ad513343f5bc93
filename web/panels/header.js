/** The top bar. */

import { moveInHistory } from "../engine/connection.js";
import { recall, remember } from "../storage/preferences.js";
import { state, watch } from "../store.js";
import { button, byId, iconButton } from "../ui/dom.js";
import { chooseToOpen } from "./intake.js";
import { showRecent } from "./recent.js";
import { showHelp } from "./shortcuts.js";

export function mountHeader() {
  const undo = iconButton("undo", "Undo", () => moveInHistory(-1), "Ctrl+Z");
  const redo = iconButton("redo", "Redo", () => moveInHistory(1), "Ctrl+Y");
  byId("file-actions").append(
    button("Open", chooseToOpen, { icon: "open", className: "quiet" }),
    rare(iconButton("recent", "Recent work", showRecent)),
  );
  byId("app-actions").append(
    undo,
    redo,
    rare(iconButton("theme", "Switch theme", switchTheme)),
    rare(iconButton("help", "Help", showHelp, "?")),
  );
  document.documentElement.dataset.theme = recall("theme", "");
  watch(["doc", "opening"], () => {
    const name = state.doc?.name ?? state.opening?.name ?? "";
    undo.disabled = !state.doc?.canUndo;
    redo.disabled = !state.doc?.canRedo;
    byId("document-name").textContent = name;
    document.title = name ? `${name} – Smalti` : "Smalti";
  });
}

/**
 * A phone moves these to its More drawer while a picture is open.
 * @param {HTMLElement} action
 */
function rare(action) {
  action.classList.add("rare");
  return action;
}

export function switchTheme() {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const next = (dataset.theme || system) === "dark" ? "light" : "dark";
  dataset.theme = next === system ? "" : next; // back on the system's side, follow it again
  remember("theme", dataset.theme);
}
