/** A soft brush on the source. The page shows the stroke; the engine paints it from its points. */

import { strokeVisibly } from "../canvas/images.js";
import { edit } from "../engine/connection.js";
import { state, viewSize, watch } from "../store.js";
import { segments, slider } from "../ui/controls.js";
import { button } from "../ui/dom.js";
import { clamp } from "../ui/values.js";
import { showDraft } from "./draft.js";
import { setBrush, sourceBox } from "./index.js";

/** @typedef {import("./index.js").Tool} Tool */
/** @typedef {{label: string, value: number | null, tint: string}} Mode a null value erases */

/** The least radius, the greatest and the step, as fractions of the view's longer side. @type {[number, number, number]} */
const RADII = [0.005, 0.25, 0.005];
/** The longer side of a stroke's preview, at most. */
const SKETCH_SIDE = 1024;
export const ERASE = { label: "Erase", value: null, tint: "ffffff" };

/**
 * @param {Pick<Tool, "label" | "icon" | "key" | "hint"> & {layer: string}} identity
 * @param {() => Record<string, Mode>} modes the first is "more"
 * @param {() => HTMLElement[]} [extras]
 * @returns {Tool}
 */
export function brushTool(identity, modes, extras = () => []) {
  const modeInHand = () => (state.brush.mode in modes() ? state.brush.mode : "more");
  return {
    ...identity,
    id: identity.layer,
    panes: ["source"],
    begin: (touch) =>
      stroke(identity.layer, touch.secondary ? ERASE : modes()[modeInHand()], touch),
    resize: (direction) =>
      setBrush({ radius: clamp(state.brush.radius * 1.25 ** direction, RADII[0], RADII[1]) }),
    draw(context, { x, y, width, height }, pointer) {
      if (!pointer) return;
      const radius = state.brush.radius * Math.max(width, height);
      context.beginPath();
      context.arc(x + pointer.x * width, y + pointer.y * height, radius, 0, 2 * Math.PI);
      strokeVisibly(context);
    },
    options(until) {
      const labels = Object.entries(modes()).map(([name, { label }]) => [name, label]);
      const mode = segments("Brush", Object.fromEntries(labels), (mode) => setBrush({ mode }));
      const size = slider("Brush size", RADII, (radius) => setBrush({ radius }));
      const softness = slider("Softness", [0, 1, 0.05], (softness) => setBrush({ softness }));
      const clear = button("Clear", () => edit("clear_layer", { layer: identity.layer }));
      const show = () => {
        mode.show(modeInHand());
        size.show(state.brush.radius);
        softness.show(state.brush.softness);
        clear.disabled = !state.doc?.layers.includes(identity.layer);
      };
      watch(["brush", "doc"], show, until);
      return [mode.element, size.element, softness.element, clear, ...extras()];
    },
  };
}

/**
 * @param {string} layer
 * @param {Mode} mode
 * @param {import("./index.js").Touch} first
 * @returns {import("./index.js").Gesture}
 */
function stroke(layer, mode, first) {
  const { radius, softness } = state.brush;
  const touches = [first];
  const longer = Math.max(first.place.width, first.place.height);
  const shrink = Math.min(1, SKETCH_SIDE / longer);
  const [width, height] = [first.place.width, first.place.height].map((side) =>
    Math.ceil(side * shrink),
  );
  const { sketch, ...draft } = showDraft(
    "source",
    { width, height },
    { opacity: 0.53, smooth: true },
  );
  Object.assign(sketch, { strokeStyle: `#${mode.tint}`, lineCap: "round" });
  /** @type {(from: typeof first, to: typeof first) => void} */
  const trace = (from, to) => {
    sketch.lineWidth = 2 * radius * longer * shrink * to.pressure * (1 - softness / 3);
    sketch.beginPath();
    sketch.moveTo(from.x * width, from.y * height);
    sketch.lineTo(to.x * width + 0.01, to.y * height); // a line of no length would not be drawn
    sketch.stroke();
    draft.changed();
  };
  trace(first, first);
  return {
    move(touch) {
      const [anchor, tip] = [touches.at(-2), touches[touches.length - 1]];
      trace(tip, touch);
      // The last point moves with the pointer until it is far enough from the one before.
      if (anchor && Math.hypot(tip.x - anchor.x, tip.y - anchor.y) < radius / 5) touches.pop();
      touches.push(touch);
    },
    end() {
      if (!state.doc) return draft.remove();
      const [left, top, right, bottom] = sourceBox();
      const points = touches.map(({ x, y, pressure }) => [
        left + x * (right - left),
        top + y * (bottom - top),
        pressure,
      ]);
      const view = viewSize({ ...state.doc, box: sourceBox() });
      const share = Math.max(view.width, view.height) / Math.max(...state.doc.size);
      const brush = { radius: radius * share, softness, value: mode.value };
      edit("stroke", { layer, points, ...brush }).then(draft.remove);
    },
    cancel: draft.remove,
  };
}
