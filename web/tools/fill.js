/** Pins an area of one colour. */

import { edit } from "../engine/connection.js";
import { state } from "../store.js";
import { onRelease } from "./index.js";
import { drawingColor } from "./own-color.js";
import { cellAt, chosenColors, pinnedFrames } from "./pencils.js";

/** @type {import("./index.js").Tool} */
export const fill = {
  id: "fill",
  label: "Fill",
  icon: "fill",
  key: "G",
  hint: "Pins an area of one colour. With Shift it becomes transparent.",
  panes: ["result"],
  usesColors: true,
  options: (until) => [drawingColor(until)],
  begin: (first) =>
    onRelease(first, (touch) => {
      if (!state.frame) return;
      const [x, y] = cellAt(state.frame, touch);
      edit("fill", { x, y, places: touch.shift ? [-1] : chosenColors(touch), ...pinnedFrames() });
    }),
};
