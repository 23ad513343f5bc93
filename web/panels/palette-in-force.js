/** The fixed palette, which also holds for the next picture. It is in view whenever there is one. */

import { edit } from "../engine/connection.js";
import { offeringUndo } from "../engine/undoing.js";
import { set, state, watch } from "../store.js";
import { el, iconButton, setText } from "../ui/dom.js";
import { counted } from "../ui/values.js";

const DOTS = 4;

export function paletteInForce() {
  const dots = el("span", { className: "dots" });
  const name = el("span");
  const remove = iconButton("close", "Remove the palette", () =>
    offeringUndo("Colours are free again.", () => {
      set({ settings: { ...state.settings, fixedPalette: null } });
      edit("use_palette", { palette: null });
    }),
  );
  const chip = el("div", { className: "palette-in-force" }, dots, name, remove);
  watch(["settings"], () => {
    /** @type {import("../store.js").Palette | undefined} */
    const palette = state.settings.fixedPalette;
    chip.hidden = !palette;
    if (!palette) return;
    const { swatches } = palette;
    setText(name, `${palette.name || "Your palette"} · ${counted(swatches.length, "colour")}`);
    const shown = Array.from({ length: Math.min(DOTS, swatches.length) }, () => el("i"));
    for (const [place, dot] of shown.entries()) {
      dot.style.background = `#${swatches[Math.floor((place * swatches.length) / shown.length)].color}`;
    }
    dots.replaceChildren(...shown);
  });
  return chip;
}
