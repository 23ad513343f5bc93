/** The dialog with every export. */

import { copyPicture, saveFile } from "../engine/saving.js";
import { recall, remember } from "../storage/preferences.js";
import { catalog, setExporting, state, watch } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { choice } from "../ui/controls.js";
import { problemLine, showDialog } from "../ui/dialogs.js";
import { button, el, setText } from "../ui/dom.js";

const LEAST_SCALE = 0.05;

/**
 * The scale of an export, with the size that it gives.
 * @param {AbortSignal} [until]
 */
export function scaleField(until) {
  const input = el("input", { type: "number", name: "scale" });
  const size = el("output", { className: "note", ariaLive: "off" });
  input.onchange = () => {
    const typed = input.valueAsNumber || 1;
    const scale = currentStyle().pixelated
      ? Math.max(1, Math.round(typed))
      : Math.max(LEAST_SCALE, typed);
    setExporting({ scale, ownScale: true });
  };
  const showScale = () => {
    const rules = currentStyle().pixelated ? { min: 1, step: 1 } : { min: 0, step: "any" };
    Object.assign(input, { ...rules, value: state.exporting.scale });
  };
  const showSize = () => {
    const whole = state.frame && (currentStyle().exportSize?.() ?? state.frame);
    const sides = whole && [whole.width, whole.height].map((side) => side * state.exporting.scale);
    setText(size, sides ? `${sides.map(Math.round).join(" × ")} px` : "");
  };
  watch(["exporting"], showScale, until);
  watch(["exporting", "frame", "doc"], showSize, until);
  const label = el("label", { className: "inline" }, "Scale", input);
  return el("div", { className: "scale inline" }, label, "×", size);
}

export function showExports() {
  if (state.doc) showDialog("Export", exportChoices);
}

/**
 * @param {() => void} close
 * @param {AbortSignal} until
 */
function exportChoices(close, until) {
  const problem = problemLine();
  /** @type {(label: string, run: () => Promise<void>) => HTMLButtonElement} */
  const action = (label, run) => button(label, () => problem.attempt(run));
  /** @param {HTMLElement[]} buttons */
  const row = (...buttons) => el("div", { className: "row wrap" }, ...buttons);
  const formats = { ...catalog().styles[state.style].formats, ...state.settings.formats };
  const chosenFormat = () => recall("palette format", "gpl");
  const paletteFormat = choice("Palette format", catalog().paletteFormats, (format) =>
    remember("palette format", format),
  );
  paletteFormat.show(chosenFormat());
  return [
    el("h3", {}, "Picture"),
    scaleField(until),
    ...(currentStyle().exportControls?.(until) ?? []),
    row(...Object.entries(formats).map(([format, label]) => action(label, () => saveFile(format)))),
    row(action("Copy to clipboard", () => copyPicture().then(close))),
    el("h3", {}, "Palette"),
    paletteFormat.element,
    row(action("Download palette", () => saveFile(`palette:${chosenFormat()}`))),
    el("h3", {}, "Project"),
    el(
      "p",
      { className: "note" },
      "Holds the source, your edits and the result, to go on with later.",
    ),
    row(action("Save project", () => saveFile("smalti"))),
    problem.element,
  ];
}
