/** Marks a spot of the source as an eye. */

import { strokeVisibly } from "../canvas/images.js";
import { edit } from "../engine/connection.js";
import { state } from "../store.js";
import { button } from "../ui/dom.js";
import { onRelease } from "./index.js";

const RADIUS = 7; // CSS pixels

/** The marks as fractions of the view. */
function marksInView() {
  const [left, top, right, bottom] = state.doc?.box ?? [0, 0, 1, 1];
  const eyes = state.doc?.eyes ?? [];
  return eyes.map(([x, y]) => [(x - left) / (right - left), (y - top) / (bottom - top)]);
}

/** @type {import("./index.js").Tool} */
export const eye = {
  id: "eye",
  label: "Eye mark",
  icon: "eye",
  key: "Y",
  hint: "Tap an eye on the source to make it clear. Tap a mark to remove it.",
  panes: ["source"],
  begin: (first) =>
    onRelease(first, ({ x, y, place }) => {
      if (!state.doc) return;
      const { eyes, box } = state.doc;
      const hit = marksInView().findIndex(
        (mark) =>
          Math.hypot((mark[0] - x) * place.width, (mark[1] - y) * place.height) <
          RADIUS * devicePixelRatio,
      );
      const added = [box[0] + x * (box[2] - box[0]), box[1] + y * (box[3] - box[1])];
      edit("mark_eyes", { points: hit < 0 ? [...eyes, added] : eyes.filter((_, n) => n !== hit) });
    }),
  draw(context, { x, y, width, height }) {
    for (const [across, down] of marksInView()) {
      context.beginPath();
      context.arc(x + across * width, y + down * height, RADIUS * devicePixelRatio, 0, 2 * Math.PI);
      strokeVisibly(context);
    }
  },
  options: () => [button("Clear marks", () => edit("mark_eyes", { points: [] }))],
};
