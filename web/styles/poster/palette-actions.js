/** Recolouring and locking the selected swatch of a poster. */

import { edit, editLive } from "../../engine/connection.js";
import { selection, state, watch } from "../../store.js";
import { button, iconButton, setPressed } from "../../ui/dom.js";
import { colorFields } from "../color-fields.js";

/** @type {import("../index.js").Part} */
export function paletteActions(until) {
  const place = () => selection()[0];
  const entry = () => state.frame?.palette[place()];

  const fields = colorFields(
    (color, gesture) => editLive("recolor", { place: place(), color }, gesture),
    until,
  );
  const restore = iconButton("undo", "Undo the recolouring", () =>
    edit("recolor", { place: place(), color: null }),
  );
  const lock = iconButton("lock", "Lock colour", () =>
    edit("lock", { places: selection(), locked: !entry()?.locked }),
  );
  const refit = button("Refit the picture to this colour", () =>
    edit("set_color", { place: place(), color: entry()?.color }),
  );
  refit.title = "Lock this colour, and find the areas again around it";
  const restoreAll = button("Reset all", () => edit("restore_colors"));
  restoreAll.title = "Undo the recolouring of every colour";

  function show() {
    const chosen = entry();
    lock.disabled = !chosen;
    restore.disabled = refit.hidden = !chosen?.recolored;
    restoreAll.disabled = !state.frame?.palette.some(({ recolored }) => recolored);
    setPressed(lock, Boolean(chosen?.locked));
  }
  watch(["frame", "selected"], show, until);
  return [...fields, restore, lock, refit, restoreAll];
}
