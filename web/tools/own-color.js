/** Drawing in a colour that the palette does not have yet. */

import { edit } from "../engine/connection.js";
import { selection, set, state, watch } from "../store.js";
import { el } from "../ui/dom.js";

/**
 * Add a colour and select it. No pixel changes.
 * @param {string} color #rrggbb
 */
export async function mixColor(color) {
  const colors = () => state.frame?.palette.map((entry) => `#${entry.color}`) ?? [];
  const count = colors().length;
  if (!colors().includes(color)) await edit("mix_color", { color });
  // A craft puts the nearest of its own colours in the new place.
  const place = colors().length > count ? count : colors().indexOf(color);
  if (place >= 0) set({ selected: [place] });
}

/** @param {AbortSignal} until */
export function drawingColor(until) {
  const picker = el("input", { type: "color", onchange: () => mixColor(picker.value) });
  const show = () => {
    const entry = state.frame?.palette[selection()[0]];
    picker.disabled = !entry;
    if (entry && picker.value !== `#${entry.color}`) picker.value = `#${entry.color}`;
  };
  watch(["frame", "selected"], show, until);
  const title = "Any colour. It is added to the palette.";
  return el("label", { className: "inline", title }, "Draw in", picker);
}
