/** Recolouring and locking the selected swatch of a poster. */

import { edit, editLive } from "../../engine/connection.js";
import { selection, state, watch } from "../../store.js";
import { onDrag } from "../../ui/controls.js";
import { button, el, iconButton, setPressed } from "../../ui/dom.js";

/** @type {import("../index.js").Part} */
export function paletteActions(until) {
  const place = () => selection()[0];
  const ink = () => state.frame?.palette[place()];

  const picker = el("input", { type: "color", ariaLabel: "Pick the colour" });
  onDrag(picker, (gesture) =>
    editLive("recolor", { place: place(), color: picker.value }, gesture),
  );
  const hex = el("input", { type: "text", ariaLabel: "Hex code", spellcheck: false, maxLength: 9 });
  hex.onchange = () => edit("recolor", { place: place(), color: hex.value });
  const restore = iconButton("undo", "Undo the recolouring", () =>
    edit("recolor", { place: place(), color: null }),
  );
  const lock = iconButton("lock", "Lock colour", () =>
    edit("lock", { places: selection(), locked: !ink()?.locked }),
  );
  const refit = button("Refit", () => edit("set_color", { place: place(), color: ink()?.color }));
  refit.title = "Lock this colour, and find the areas again around it";
  const restoreAll = button("Reset all", () => edit("restore_colors"));
  restoreAll.title = "Undo the recolouring of every colour";
  restoreAll.style.marginLeft = "4px";

  let shownColor = "";
  function show() {
    const chosen = ink();
    for (const control of [picker, hex, lock]) control.disabled = !chosen;
    restore.disabled = refit.disabled = !chosen?.recolored;
    restoreAll.disabled = !state.frame?.palette.some(({ recolored }) => recolored);
    setPressed(lock, Boolean(chosen?.locked));
    if (!chosen) return;
    // What the user is typing or dragging is left alone.
    if (chosen.color !== shownColor || document.activeElement !== hex)
      hex.value = `#${chosen.color}`;
    if (!state.waiting) picker.value = `#${chosen.color}`;
    shownColor = chosen.color;
  }
  watch(["frame", "selected", "waiting"], show, until);
  return [picker, hex, restore, lock, refit, restoreAll];
}
