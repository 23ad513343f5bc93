/** Posters on the page. */

import { set, setExporting, state, viewSize, watch } from "../../store.js";
import { background } from "../../tools/background.js";
import { crop } from "../../tools/crop.js";
import { eyedropper } from "../../tools/eyedropper.js";
import { importance } from "../../tools/importance.js";
import { onRelease } from "../../tools/index.js";
import { move } from "../../tools/move.js";
import { checkbox } from "../../ui/controls.js";
import { fixedPaletteControls, paletteHides, usePalette } from "../pixel/fixed-palette.js";
import { paletteActions } from "./palette-actions.js";
import { drawPoster, keepOutlines, strongestColorAt } from "./view.js";

/** @type {import("../../tools/index.js").Tool} */
const areaPicker = {
  ...eyedropper,
  hint: "Click the poster to select the colour that an area has most of.",
  panes: ["result"],
  begin: (first) =>
    onRelease(first, ({ x, y }) => {
      const place = state.frame && strongestColorAt(state.frame, x, y);
      if (place !== null) set({ selected: [place] });
    }),
};

const detailBrush = {
  ...importance,
  label: "Detail brush",
  hint: "Paint on the source: More keeps detail, Less smooths it away.",
};

/** @type {import("../index.js").PageStyle} */
export const poster = {
  pixelated: false,
  tools: [move, areaPicker, detailBrush, background, crop],
  overlays: [
    { name: "layer", label: "Show the selected colour's layer", icon: "several" },
    { name: "importance", label: "Show painted detail", icon: "importance" },
  ],
  shortcuts: [[["Alt+click"], "Eyedropper, from any tool"]],
  start: keepOutlines,
  groups: ["Palette", "Shapes", "Colour"],
  sections: { Palette: fixedPaletteControls },
  hides: paletteHides,
  usePalette,
  carriedEdits: () => [
    { name: "use_palette", arguments: { palette: state.settings.fixedPalette ?? null } },
  ],
  paletteActions,
  draw: drawPoster,
  exportSize: () => state.doc && viewSize(state.doc),
  exportControls(until) {
    /** @type {(name: string) => (checked: boolean) => void} */
    const setter = (name) => (checked) => setExporting({ [name]: checked });
    const soft = checkbox("Soften edges (PNG and layers)", setter("soft"));
    const backing = checkbox("Hide seams (SVG; turn off for a cutter)", setter("backing"));
    const show = () => {
      soft.show(state.exporting.soft ?? false);
      backing.show(state.exporting.backing ?? true);
      backing.element.hidden = Boolean(state.options.cutter);
    };
    watch(["exporting", "options"], show, until);
    return [soft.element, backing.element];
  },
};
