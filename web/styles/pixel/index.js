/** Pixel art on the page. */

import { iterate } from "../../engine/connection.js";
import { selection, set, setExporting, state, watch } from "../../store.js";
import { background } from "../../tools/background.js";
import { crop } from "../../tools/crop.js";
import { dither } from "../../tools/dither.js";
import { eye } from "../../tools/eye.js";
import { eyedropper } from "../../tools/eyedropper.js";
import { fill } from "../../tools/fill.js";
import { importance } from "../../tools/importance.js";
import { move } from "../../tools/move.js";
import { clearPencil, eraser, line, pencil } from "../../tools/pencils.js";
import { checkbox } from "../../ui/controls.js";
import { button } from "../../ui/dom.js";
import { offerSheet, sheetControls } from "../animation/sheet.js";
import { activeCraft, carriedCraft, craftControls, hiddenBySprite } from "./craft.js";
import { drawCraft } from "./craft-view.js";
import { fixedPaletteControls, paletteHides, usePalette } from "./fixed-palette.js";
import { drawTiles, followMachine, machineLabel, tileStatus } from "./hardware.js";
import { ownPaletteButton } from "./own-palette.js";
import { paletteActions } from "./palette-actions.js";
import { compareButton, presets } from "./previews.js";
import { recovery } from "./recovery.js";
import { offerRecovery } from "./recovery-offer.js";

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
    eye,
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
  shortcuts: [
    [["R"], "Iterate again", iterate],
    [
      ["X"],
      "Swap with the second colour",
      () => set({ selected: [state.second], second: selection()[0] ?? 0 }),
    ],
    [["Right click"], "Choose or use the second colour"],
    [["Alt+click"], "Eyedropper, from any tool"],
    [["Shift+click"], "Add a swatch; draw a line"],
  ],
  start(until) {
    offerRecovery(until);
    offerSheet(until);
    followMachine(until);
  },
  groups: ["Presets", "Palette", "Look", "Finish", "Hardware", "Frames", "Pattern"],
  sections: {
    "": (until) => [...recovery.controls(until), ...tileStatus(until)],
    Presets: presets,
    Palette: (until) => [...fixedPaletteControls(until), ...ownPaletteButton(until)],
    Frames: sheetControls,
    Look: compareButton,
    Pattern: craftControls,
  },
  hides(spec) {
    if (recovery.hides(spec) || hiddenBySprite(spec)) return true;
    if (machineLabel() && spec.group === "Palette") {
      return spec.name === "whole_palette" || state.options.hardware === "game-boy-color";
    }
    if (activeCraft()) return spec.group === "Palette" && spec.name !== "boldness";
    return paletteHides(spec);
  },
  drawOver(context, place) {
    drawCraft(context, place);
    drawTiles(context, place);
  },
  paletteActions,
  runActions(until) {
    const again = button("Iterate", iterate);
    again.title = "Let the picture adapt to your edits (R)";
    const show = () =>
      again.classList.toggle("primary", !state.automatic && Boolean(state.frame?.pending));
    watch(["automatic", "frame"], show, until);
    return [again];
  },
  research(until) {
    const automatic = checkbox("After each stroke", (automatic) => set({ automatic }));
    automatic.element.title = "Iterate by itself after each stroke";
    watch(["automatic"], () => automatic.show(state.automatic), until);
    return [automatic.element];
  },
  exportControls(until) {
    const grid = checkbox("Grid lines", (grid) =>
      // Below this scale the lines would hide the pixels.
      setExporting({ grid, ...(grid && state.exporting.scale < 3 && { scale: 8 }) }),
    );
    watch(["exporting"], () => grid.show(state.exporting.grid), until);
    return [grid.element];
  },
  usePalette,
  carriedEdits: () => [
    ...recovery.carriedEdits(),
    { name: "use_palette", arguments: { palette: state.settings.fixedPalette ?? null } },
    carriedCraft(),
  ],
};
