/** Drawings on the page. */

import { setOptions } from "../../engine/connection.js";
import { download } from "../../engine/saving.js";
import { selection, state, viewSize, watch } from "../../store.js";
import { background } from "../../tools/background.js";
import { crop } from "../../tools/crop.js";
import { importance } from "../../tools/importance.js";
import { move } from "../../tools/move.js";
import { button, el } from "../../ui/dom.js";
import { colorFields } from "../color-fields.js";
import { toneControls } from "./tones.js";
import { drawView, stageChooser } from "./view.js";

/** The option that sets each swatch. The middle tone is a mixture of the two. */
const SWATCH_OPTIONS = ["ink", "", "paper"];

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
    const size = el("output", { className: "note", name: "file-size", ariaLive: "off" });
    const showSize = () => {
      const bytes = state.frame?.bytes;
      size.textContent = bytes ? `${bytes.toLocaleString()} bytes` : "";
    };
    watch(["frame"], showSize, until);
    const buttons = [
      button("Save SVG", () => download("svg")),
      button("Save .smv", () => download("smv")),
    ];
    const fields = colorFields(
      (color, gesture) => setOptions({ [SWATCH_OPTIONS[selection()[0]]]: color }, gesture),
      until,
      (place) => Boolean(SWATCH_OPTIONS[place]),
    );
    return [...fields, el("div", { className: "row drawing-saves" }, ...buttons, size)];
  },
  exportSize() {
    const [width, height] = state.frame?.size ?? [];
    return width ? { width, height } : state.doc && viewSize(state.doc);
  },
};
