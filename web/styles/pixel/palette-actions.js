/** What can be done to the selected swatches. */

import { edit, editLive } from "../../engine/connection.js";
import { selection, state, watch } from "../../store.js";
import { el, iconButton, setPressed } from "../../ui/dom.js";
import { colorFields } from "../color-fields.js";

const SORT_ORDERS = { "": "Sort", lightness: "by lightness", hue: "by hue", use: "by use" };

/** @type {import("../index.js").Part} */
export function paletteActions(until) {
  let recoloring = false;
  const entries = () => selection().flatMap((place) => state.frame?.palette[place] ?? []);
  const allLocked = () => Boolean(state.frame?.palette.every(({ locked }) => locked));
  /** @type {(color: string, gesture?: string) => void} */
  const apply = (color, gesture) => {
    const [place] = selection();
    if (recoloring) editLive("recolor", { place, color }, gesture);
    else edit("set_color", { place, color, locked: true });
  };

  const fields = colorFields(apply, () => recoloring, until);
  const recolor = iconButton("recolor", "Recolour without moving pixels", () => {
    recoloring = !recoloring;
    show();
  });
  const restore = iconButton("undo", "Undo the recolouring", () =>
    edit("recolor", { place: selection()[0], color: null }),
  );
  const lock = iconButton("lock", "Lock colour", () =>
    edit("lock", { places: selection(), locked: !entries().every(({ locked }) => locked) }),
  );
  const lockAll = iconButton("lockAll", "Lock all colours", () =>
    edit("lock", { places: [...(state.frame?.palette.keys() ?? [])], locked: !allLocked() }),
  );
  const add = iconButton("add", "Add a colour", () => edit("add_color"));
  const merge = iconButton("merge", "Merge selected colours", () =>
    edit("merge_colors", { places: selection() }),
  );
  const remove = iconButton("trash", "Delete colour", () =>
    edit("delete_color", { place: selection()[0] }),
  );
  const orders = Object.entries(SORT_ORDERS).map(([value, text]) =>
    el("option", { value, hidden: !value }, text),
  );
  const sort = el("select", { ariaLabel: "Sort colours" }, ...orders);
  sort.onchange = () => {
    edit("sort_colors", { by: sort.value });
    sort.value = "";
  };

  function show() {
    const [first] = entries();
    for (const control of [lock, lockAll, add, remove, sort]) control.disabled = !first;
    merge.disabled = entries().length < 2;
    restore.hidden = !first?.recolored;
    setPressed(recolor, recoloring);
    setPressed(lock, Boolean(first) && entries().every(({ locked }) => locked));
    setPressed(lockAll, Boolean(first) && allLocked());
  }
  watch(["frame", "selected"], show, until);
  return [...fields, recolor, restore, lock, lockAll, add, merge, remove, sort];
}
