/** Picks a colour from the result, or takes a new one from the source. */

import { edit } from "../engine/connection.js";
import { selection, set, state } from "../store.js";
import { onRelease } from "./index.js";
import { cellAt } from "./pencils.js";

/** @type {import("./index.js").Tool} */
export const eyedropper = {
  id: "eyedropper",
  label: "Eyedropper",
  icon: "eyedropper",
  key: "I",
  hint: "On the result it selects a colour. On the source it replaces the selected one.",
  panes: ["result", "source"],
  usesColors: true,
  begin: (first) =>
    onRelease(first, ({ x, y, pane, shift, secondary }) => {
      const { frame } = state;
      if (!frame) return;
      if (pane === "source") {
        return edit("take_color", { place: selection()[0], x, y, frame: frame.number });
      }
      const [column, row] = cellAt(frame, { x, y });
      const place = new Int16Array(frame.buffers.indices)[row * frame.width + column];
      if (place < 0) return;
      if (secondary) set({ second: place });
      else set({ selected: shift ? [...new Set([...selection(), place])] : [place] });
    }),
};
