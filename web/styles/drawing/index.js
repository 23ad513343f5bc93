/** Drawings on the page. */

import { download } from "../../engine/saving.js";
import { showError, state, watch } from "../../store.js";
import { background, importance } from "../../tools/brushes.js";
import { crop } from "../../tools/crop.js";
import { move } from "../../tools/move.js";
import { button, el } from "../../ui/dom.js";
import { toneControls } from "./tones.js";
import { drawView, stageChooser } from "./view.js";

const detailBrush = {
  ...importance,
  hint: "Paint on the source: More keeps detail, Less simplifies.",
};

/** @type {import("../index.js").PageStyle} */
export const drawing = {
  pixelated: false,
  tools: [move, detailBrush, background, crop],
  overlays: [{ name: "importance", label: "Show importance", icon: "importance" }],
  groups: ["Colours"],
  sections: { "": toneControls },
  strip: stageChooser,
  drawOver: drawView,
  paletteActions(until) {
    const save = (/** @type {string} */ format) => () => download(format).catch(showError);
    const size = el("output", { className: "note", name: "file-size", ariaLive: "off" });
    const showSize = () => {
      const bytes = state.frame?.bytes;
      size.textContent = bytes ? `${bytes.toLocaleString()} bytes` : "";
    };
    watch(["frame"], showSize, until);
    const buttons = [button("Save SVG", save("svg")), button("Save .smv", save("smv"))];
    return [el("div", { className: "row drawing-saves" }, ...buttons, size)];
  },
  exportSize(scale) {
    if (!state.doc) return undefined;
    const [[left, top, right, bottom], [width, height]] = [state.doc.box, state.doc.size];
    const size = state.frame?.size ?? [(right - left) * width, (bottom - top) * height];
    return [size[0] * scale, size[1] * scale];
  },
};
