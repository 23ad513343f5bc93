/** A stroke on the screen until the engine's answer shows. Each move adds only its own part. */

import { drawAt } from "../canvas/images.js";
import { set, state } from "../store.js";
import { el, required } from "../ui/dom.js";

/**
 * Draw on `sketch`, which is stretched over the view, and then call `changed`.
 * @param {import("../store.js").Spot["pane"]} pane
 * @param {import("../canvas/camera.js").Size} size of the sketch
 * @param {{opacity: number, smooth?: boolean, erases?: boolean}} appearance
 */
export function showDraft(pane, { width, height }, { opacity, smooth = false, erases = false }) {
  const sketch = required(el("canvas", { width, height }).getContext("2d"));
  /** @type {import("../store.js").Painter} */
  const paint = (context, place) => {
    context.save();
    context.globalAlpha = opacity;
    if (erases) context.globalCompositeOperation = "destination-out";
    drawAt(context, sketch.canvas, place, smooth);
    context.restore();
  };
  const draft = { pane, paint };
  set({ drafts: [...state.drafts, draft] });
  return {
    sketch,
    changed: () => set({ drafts: [...state.drafts] }),
    remove: () => set({ drafts: state.drafts.filter((other) => other !== draft) }),
  };
}
