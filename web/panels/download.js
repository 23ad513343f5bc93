/** The Download button, and the dialog with every other export. */

import { copyPicture, download } from "../engine/saving.js";
import { recall, remember } from "../storage/preferences.js";
import { catalog, set, showError, state, watch } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { choice } from "../ui/controls.js";
import { button, byId, el, iconButton, showDialog } from "../ui/dom.js";

export function mountDownload() {
  const png = button("Download PNG", () => download("png").catch(showError), {
    icon: "download",
    className: "primary large",
  });
  const more = iconButton("more", "More exports", showExports, "Ctrl+E");
  more.className = "large";
  const toggleSheet = () => {
    sheet.ariaExpanded = String(document.body.classList.toggle("sheet"));
  };
  const sheet = button("Settings", toggleSheet, {
    icon: "settings",
    className: "large sheet-toggle",
  });
  sheet.ariaExpanded = "false";
  byId("download").append(scaleField(), sheet, png, more);
  watch(["doc"], () => {
    png.disabled = more.disabled = !state.doc;
  });
  watch(["style"], () => set({ exporting: { scale: 1, grid: false } }));
}

/** @param {AbortSignal} [until] */
function scaleField(until) {
  const input = el("input", { type: "number", min: "1", step: "1", name: "scale" });
  const size = el("output", { className: "note", ariaLive: "off" });
  input.onchange = () => {
    const typed = input.valueAsNumber || 1;
    const scale = currentStyle().pixelated ? Math.max(1, Math.round(typed)) : Math.max(0.05, typed);
    set({ exporting: { ...state.exporting, scale } });
  };
  const showSize = () => {
    const [{ frame }, { scale }] = [state, state.exporting];
    const sides =
      frame && (currentStyle().exportSize?.(scale) ?? [frame.width * scale, frame.height * scale]);
    size.textContent = sides ? `${sides.map(Math.round).join(" × ")} px` : "";
  };
  const showScale = () =>
    Object.assign(input, {
      value: state.exporting.scale,
      step: currentStyle().pixelated ? 1 : "any",
    });
  watch(["exporting"], showScale, until);
  watch(["exporting", "frame"], showSize, until);
  return el(
    "div",
    { className: "scale inline" },
    el("label", { className: "inline" }, "Scale", input),
    "×",
    size,
  );
}

export function showExports() {
  if (!state.doc || document.querySelector("dialog")) return;
  const closed = new AbortController();
  const problem = el("p", { role: "alert" });
  /** @type {(label: string, action: () => Promise<void>) => HTMLButtonElement} */
  const action = (label, run) =>
    button(label, () => {
      problem.textContent = "";
      run().catch((error) => Object.assign(problem, { textContent: error.message }));
    });
  const formats = Object.entries({
    ...catalog().styles[state.style].formats,
    ...state.settings.formats,
  });
  const paletteFormat = choice("Palette format", catalog().paletteFormats, (format) =>
    remember("palette format", format),
  );
  paletteFormat.show(recall("palette format", "gpl"));
  /** @param {HTMLElement[]} buttons */
  const row = (...buttons) => el("div", { className: "row wrap" }, ...buttons);
  const dialog = showDialog("Export", [
    el("h3", {}, "Picture"),
    scaleField(closed.signal),
    ...(currentStyle().exportControls?.(closed.signal) ?? []),
    row(...formats.map(([format, label]) => action(label, () => download(format)))),
    row(action("Copy to clipboard", () => copyPicture().then(() => dialog.close()))),
    el("h3", {}, "Palette"),
    paletteFormat.element,
    row(action("Download palette", () => download(`palette:${recall("palette format", "gpl")}`))),
    el("h3", {}, "Project"),
    el(
      "p",
      { className: "note" },
      "Holds the source, your edits and the result, to go on with later.",
    ),
    row(action("Save project", () => download("smalti"))),
    problem,
  ]);
  dialog.addEventListener("close", () => closed.abort());
}
