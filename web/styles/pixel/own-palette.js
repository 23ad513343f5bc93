/** The palette that came with an Aseprite document. */

import { edit } from "../../engine/connection.js";
import { state, watch } from "../../store.js";
import { button } from "../../ui/dom.js";

/** @type {import("../index.js").Part} */
export function ownPaletteButton(until) {
  const use = button("Use the document's palette", () =>
    edit("use_palette", { palette: { ...state.doc?.frames.palette, name: state.doc?.name } }),
  );
  watch(["doc"], () => Object.assign(use, { hidden: !state.doc?.frames.palette }), until);
  return [use];
}
