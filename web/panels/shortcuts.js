/** Keyboard shortcuts, as Aseprite has them where it has one, and the sheet that lists them. */

import { zoomBy, zoomToFit } from "../canvas/camera.js";
import { iterate, moveInHistory, stop } from "../engine/connection.js";
import { copyPicture, download } from "../engine/saving.js";
import { selection, set, showError, state } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { currentTool } from "../tools/index.js";
import { el, showDialog } from "../ui/dom.js";
import { showExports } from "./download.js";
import { chooseToOpen } from "./intake.js";
import { ZOOM_STEP } from "./toolbars.js";

/** @typedef {[keys: string[], label: string, run?: () => unknown]} Shortcut the first key is listed */

/** @returns {Shortcut[]} */
function shortcuts() {
  return [
    ...currentStyle().tools.map(
      ({ id, key = "", label }) =>
        /** @type {Shortcut} */ ([[key], label, () => set({ tool: id })]),
    ),
    [
      ["X"],
      "Swap with the second colour",
      () => set({ selected: [state.second], second: selection()[0] ?? 0 }),
    ],
    [["["], "Smaller brush", () => currentTool().resize?.(-1)],
    [["]"], "Larger brush", () => currentTool().resize?.(1)],
    [["R"], "Iterate again", iterate],
    [["Escape"], "Stop", stop],
    [["Ctrl+Z"], "Undo", () => moveInHistory(-1)],
    [["Ctrl+Y", "Ctrl+Shift+Z"], "Redo", () => moveInHistory(1)],
    [["Ctrl+O"], "Open", chooseToOpen],
    [["Ctrl+S"], "Save the project", () => download("smalti").catch(showError)],
    [["Ctrl+E"], "Export", showExports],
    [["Ctrl+C"], "Copy the result", () => state.doc && copyPicture().catch(showError)],
    [["+", "="], "Zoom in", () => zoomBy(ZOOM_STEP)],
    [["-"], "Zoom out", () => zoomBy(1 / ZOOM_STEP)],
    [["0"], "Fit", zoomToFit],
    [["Wheel, pinch"], "Zoom"],
    [["Space+drag, two fingers"], "Pan"],
    [["Alt+click"], "Eyedropper, from any tool"],
    [["Right click"], "Choose or use the second colour"],
    [["Shift+click"], "Add a swatch; draw a line"],
    [["Arrows, Enter"], "Move and paint in a pane"],
    [["Shift+arrows"], "Drag in a pane"],
    [["?"], "This sheet", showHelp],
  ];
}

export function listenToShortcuts() {
  window.addEventListener("keydown", (event) => {
    const target = event.target instanceof Element ? event.target : document.body;
    const name = nameOf(event);
    const typing = target.matches(
      "textarea, select, input:is([type=text], [type=number], [type=search])",
    );
    const forHistory =
      /^Ctrl\+(Shift\+)?[ZY]$/.test(name) && !target.matches("textarea, [type=text]");
    if ((typing && !forHistory) || document.querySelector("dialog")) return;
    if (name === "Ctrl+C" && String(getSelection())) return;
    // Space presses a focused button, unless the pointer is over a pane.
    if (name === " " && (state.pointer || !target.matches("button, summary, input"))) {
      event.preventDefault();
      return set({ panning: true });
    }
    const run = shortcuts().find(([keys]) => keys.includes(name))?.[2];
    if (!run) return;
    event.preventDefault();
    run();
  });
  window.addEventListener("keyup", (event) => {
    if (event.key !== " " || !state.panning) return;
    event.preventDefault();
    set({ panning: false });
  });
  window.addEventListener("blur", () => set({ panning: false }));
}

/** @param {KeyboardEvent} event */
function nameOf({ key = "", ctrlKey, metaKey, shiftKey, altKey }) {
  const name = key.length === 1 ? key.toUpperCase() : key;
  // Some layouts type [ and ] with AltGr, which reports as Ctrl and Alt.
  if (altKey) return "[]".includes(name) ? name : `Alt+${name}`;
  return ctrlKey || metaKey ? `Ctrl+${shiftKey ? "Shift+" : ""}${name}` : name;
}

export function showHelp() {
  const rows = shortcuts()
    .filter(([[key]]) => key)
    .map(([[key], label]) => el("div", {}, el("dt", {}, label), el("dd", {}, el("kbd", {}, key))));
  const notices = el("a", { href: "notices.html", target: "_blank" }, "Licences and credits");
  const about = el(
    "p",
    { className: "note" },
    "Smalti runs on your device, and works offline. ",
    notices,
  );
  showDialog("Shortcuts", [el("dl", { className: "keys" }, ...rows), about], { wide: true });
}
