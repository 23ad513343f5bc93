/** What can be done to the selected swatches. */

import { edit, editLive, iterate, settled, UNDOABLE } from "../../engine/connection.js";
import { tellOfChange } from "../../engine/undoing.js";
import { selection, set, state, watch } from "../../store.js";
import { mixColor } from "../../tools/own-color.js";
import { button, el, iconButton, setPressed } from "../../ui/dom.js";
import { colorFields } from "../color-fields.js";

const SORT_ORDERS = { "": "Sort", lightness: "by lightness", hue: "by hue", use: "by use" };
const UNUSED = "Nothing in the picture is near this colour, so no pixel took it.";

/** The selection that adding a colour made. @type {number[] | null} */
let justAdded = null;

/** @type {import("../index.js").Part} */
export function paletteActions(until) {
  const entries = () => selection().flatMap((place) => state.frame?.palette[place] ?? []);
  const allLocked = () => Boolean(state.frame?.palette.every(({ locked }) => locked));

  const fields = colorFields((color, gesture) => {
    const [place] = selection();
    // The pixels that a new swatch was given are not the user's choice, so they are not recoloured.
    if (state.selected === justAdded)
      editLive("set_color", { place, color, locked: true }, gesture);
    else editLive("recolor", { place, color }, gesture);
  }, until);
  const refit = button("Refit the picture to this colour", async () => {
    await edit("set_color", { place: selection()[0], color: entries()[0]?.color, locked: true });
    await settled();
    if (entries()[0]?.count === 0) tellOfChange(UNDOABLE, UNUSED);
  });
  refit.title = "Lock this colour, and give it the pixels that are nearest to it";
  const restore = iconButton("undo", "Undo the recolouring", () =>
    edit("recolor", { place: selection()[0], color: null }),
  );
  const lock = iconButton("lock", "Lock colour", () =>
    edit("lock", { places: selection(), locked: !entries().every(({ locked }) => locked) }),
  );
  const lockAll = iconButton("lockAll", "Lock all colours", () =>
    edit("lock", { places: [...(state.frame?.palette.keys() ?? [])], locked: !allLocked() }),
  );
  lockAll.dataset.caption = "Lock all";
  // With all of a fixed palette in use, only the user can say which colour is missing.
  const chooser = el("input", { type: "color", className: "unseen", tabIndex: -1 });
  Object.assign(chooser, { ariaHidden: "true", onchange: () => mixColor(chooser.value) });
  const add = iconButton("add", "Add a colour", () =>
    state.settings.fixedPalette && state.options.whole_palette ? chooser.click() : addNeeded(),
  );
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
    restore.hidden = refit.hidden = !first?.recolored;
    setPressed(lock, Boolean(first) && entries().every(({ locked }) => locked));
    setPressed(lockAll, Boolean(first) && allLocked());
  }
  watch(["frame", "selected"], show, until);
  const recolored = el("div", { className: "row refit" }, refit, restore);
  return [...fields, lock, lockAll, add, chooser, merge, remove, sort, recolored];
}

/** Add the colour that the picture needs most, and select it. */
async function addNeeded() {
  const before = state.frame?.palette.map(({ color }) => color) ?? [];
  await edit("add_color");
  if (!state.automatic) iterate(); // the colour is found by iterating
  await settled();
  const after = state.frame?.palette.map(({ color }) => color) ?? [];
  if (after.length <= before.length) return;
  // Free colours all shift a little, and the new one comes last. Fixed ones are chosen anew.
  const fresh = after.findLastIndex((color) => !before.includes(color));
  justAdded = [fresh < 0 ? after.length - 1 : fresh];
  set({ selected: justAdded });
}
