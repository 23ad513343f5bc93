/** Pixel art on the page. */

import { TINTS } from "../../canvas/source-view.js";
import { iterate, setOptions } from "../../engine/connection.js";
import { set, state, watch } from "../../store.js";
import { background, brushTool, importance } from "../../tools/brushes.js";
import { crop } from "../../tools/crop.js";
import { eyedropper } from "../../tools/eyedropper.js";
import { move } from "../../tools/move.js";
import { clearPencil, eraser, fill, line, pencil } from "../../tools/pencils.js";
import { checkbox } from "../../ui/controls.js";
import { button } from "../../ui/dom.js";
import { activeCraft, craftControls } from "./craft.js";
import { drawCraft } from "./craft-view.js";
import { fixedPaletteControls, usePalette } from "./fixed-palette.js";
import { paletteActions } from "./palette-actions.js";
import { compareButton, presets } from "./previews.js";
import { recovery } from "./recovery.js";

const ditherBrush = brushTool(
  {
    layer: "dither",
    label: "Dither brush",
    icon: "dither",
    key: "D",
    hint: "Paint where to dither.",
  },
  () => ({
    more: { label: "Dither", value: 1, tint: TINTS.dither },
    erase: { label: "Erase", value: null, tint: "ffffff" },
  }),
);

/** @type {import("../../tools/index.js").Tool} */
const dither = {
  ...ditherBrush,
  begin(touch) {
    const gesture = ditherBrush.begin?.(touch);
    const end = () => {
      gesture?.end();
      if (state.options.dither === "none") setOptions({ dither: "bayer4" }); // or nothing would show
    };
    return gesture && { ...gesture, end };
  },
};

/** @type {import("../index.js").PageStyle} */
export const pixel = {
  pixelated: true,
  tools: [
    move,
    pencil,
    line,
    fill,
    eraser,
    clearPencil,
    eyedropper,
    importance,
    dither,
    background,
    crop,
    ...recovery.tools,
  ],
  overlays: [
    { name: "grid", label: "Pixel grid", icon: "grid" },
    { name: "pins", label: "Show pins", icon: "pin" },
    { name: "importance", label: "Show importance", icon: "importance" },
    { name: "superpixels", label: "Show superpixels", icon: "cells" },
  ],
  groups: ["Presets", "Palette", "Look", "Finish", "Pattern"],
  sections: {
    "": recovery.controls,
    Presets: presets,
    Palette: fixedPaletteControls,
    Look: compareButton,
    Pattern: craftControls,
  },
  hides: (spec) =>
    recovery.hides(spec) ||
    (state.settings.stock && !activeCraft()
      ? spec.name === "colors" && state.options.whole_palette
      : spec.group === "Palette"),
  drawOver: drawCraft,
  paletteActions,
  runActions(until) {
    const automatic = checkbox("After each stroke", (automatic) => set({ automatic }));
    const again = button("Iterate", iterate);
    again.title = "Let the picture adapt to your edits (R)";
    automatic.element.title = "Iterate by itself after each stroke";
    const show = () => {
      automatic.show(state.automatic);
      again.classList.toggle("primary", !state.automatic && Boolean(state.frame?.pending));
    };
    watch(["automatic", "frame"], show, until);
    return [again, automatic.element];
  },
  exportControls(until) {
    const grid = checkbox("Grid lines", (grid) =>
      // Below this scale the lines would hide the pixels.
      set({
        exporting: {
          ...state.exporting,
          grid,
          scale: grid && state.exporting.scale < 3 ? 8 : state.exporting.scale,
        },
      }),
    );
    watch(["exporting"], () => grid.show(state.exporting.grid), until);
    return [grid.element];
  },
  usePalette,
  carriedEdits: () => [
    ...recovery.carriedEdits(),
    { name: "use_palette", arguments: { palette: state.settings.stock ?? null } },
    { name: "craft_restore", arguments: { stored: state.settings.craft ?? null } },
  ],
};
