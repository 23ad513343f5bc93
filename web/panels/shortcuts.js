/** Keyboard shortcuts, as Aseprite has them where it has one, and the sheet that lists them. */

import { zoomIn, zoomOut, zoomToFit } from "../canvas/camera.js";
import { moveInHistory, stop } from "../engine/connection.js";
import { copyPicture, download } from "../engine/saving.js";
import { set, showError, state } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { currentTool } from "../tools/index.js";
import { openDialog, showDialog } from "../ui/dialogs.js";
import { el, isTyping } from "../ui/dom.js";
import { showExports } from "./exports.js";
import { chooseToOpen } from "./intake.js";

/** @typedef {import("../styles/index.js").Shortcut} Shortcut */

/** These mean nothing to a field, so they work while one has the focus. */
const ALWAYS = ["Ctrl+O", "Ctrl+S", "Ctrl+E"];

const FIRST_STEPS = [
  ["Goal", "sets the size, the colours and the file that is saved. Change it at any time."],
  ["Importance", "is painted on the source, over what should get more detail."],
  ["The pencil", "draws pixels that stay through every later change."],
  ["A swatch", "takes any colour that you pick or type, and its pixels follow."],
  ["Two fingers,", "or a drag and the wheel, pan and zoom."],
];

/** @returns {Shortcut[]} */
function shortcuts() {
  const { tools, shortcuts: ofStyle = [] } = currentStyle();
  return [
    ...tools.flatMap(({ id, key, label }) =>
      key ? [/** @type {Shortcut} */ ([[key], label, () => set({ tool: id })])] : [],
    ),
    ...ofStyle,
    [["["], "Smaller brush", () => currentTool().resize?.(-1)],
    [["]"], "Larger brush", () => currentTool().resize?.(1)],
    [["Escape"], "Stop", stop],
    [["Ctrl+Z"], "Undo", () => moveInHistory(-1)],
    [["Ctrl+Y", "Ctrl+Shift+Z"], "Redo", () => moveInHistory(1)],
    [["Ctrl+O"], "Open", chooseToOpen],
    [["Ctrl+S"], "Save the project", () => download("smalti")],
    [["Ctrl+E"], "Export", showExports],
    [["Ctrl+C"], "Copy the result", () => state.doc && copyPicture().catch(showError)],
    [["+", "="], "Zoom in", zoomIn],
    [["-"], "Zoom out", zoomOut],
    [["0"], "Fit", zoomToFit],
    [["Wheel, pinch"], "Zoom"],
    [["Space+drag, two fingers"], "Pan"],
    [["Arrows, Enter"], "Move and paint in a pane"],
    [["Shift+arrows"], "Drag in a pane"],
    [["?"], "This sheet", showHelp],
  ];
}

export function listenToShortcuts() {
  window.addEventListener("keydown", (event) => {
    const target = event.target instanceof Element ? event.target : document.body;
    const name = nameOf(event);
    const forHistory =
      /^Ctrl\+(Shift\+)?[ZY]$/.test(name) && !target.matches("textarea, [type=text]");
    if ((isTyping(event) && !forHistory && !ALWAYS.includes(name)) || openDialog()) return;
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
function nameOf({ key = "", code = "", ctrlKey, metaKey, shiftKey, altKey }) {
  // A Cyrillic or Greek keyboard types no Latin letters, so there the key's place counts.
  const foreign = /^(?!\p{Script=Latin})\p{Letter}$/u.test(key) && code.startsWith("Key");
  const name = foreign ? code.slice(-1) : key.length === 1 ? key.toUpperCase() : key;
  // Some layouts type [ and ] with AltGr, which reports as Ctrl and Alt.
  if (altKey) return ["[", "]"].includes(name) ? name : `Alt+${name}`;
  return ctrlKey || metaKey ? `Ctrl+${shiftKey ? "Shift+" : ""}${name}` : name;
}

export function showHelp() {
  const rows = shortcuts().map(([[key], label]) =>
    el("div", {}, el("dt", {}, label), el("dd", {}, el("kbd", {}, key))),
  );
  const notices = el("a", { href: "notices.html", target: "_blank" }, "Licences and credits");
  notices.className = "inline";
  const steps = FIRST_STEPS.map(([what, does]) => el("p", {}, el("strong", {}, what), ` ${does}`));
  const content = () => [
    ...steps,
    el("h3", {}, "Shortcuts"),
    el("dl", { className: "keys" }, ...rows),
    el("p", { className: "note" }, "Smalti runs on your device, and works offline.", notices),
  ];
  showDialog("Help", content, { wide: true });
}
