/** Soft brushes on the source. The page shows the stroke; the engine paints it from its points. */

import { clamp } from "../canvas/camera.js";
import { strokeVisibly } from "../canvas/images.js";
import { TINTS } from "../canvas/source-view.js";
import { edit } from "../engine/connection.js";
import { download } from "../engine/saving.js";
import { showError, state, watch } from "../store.js";
import { segments, slider } from "../ui/controls.js";
import { button, chooseFile } from "../ui/dom.js";
import { setBrush, showDraft } from "./index.js";

/** @typedef {import("./index.js").Tool} Tool */
/** @typedef {{label: string, value: number | null, tint: string}} Mode a null value erases */

/** As fractions of the view's longer side. @type {[number, number, number]} */
const RADII = [0.005, 0.25, 0.005];
const ERASE = { label: "Erase", value: null, tint: "ffffff" };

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
  const draft = showDraft("source", (context, { x, y, width, height }) => {
    // One path of discs and bands, filled once, so that overlaps do not darken.
    const scale = radius * Math.max(width, height) * (1 - softness / 3);
    const discs = touches.map((at) => [x + at.x * width, y + at.y * height, at.pressure * scale]);
    context.beginPath();
    for (const [place, [endX, endY, endRadius]] of discs.entries()) {
      const [startX, startY, startRadius] = discs[Math.max(0, place - 1)];
      const side = Math.atan2(endY - startY, endX - startX) + Math.PI / 2;
      context.moveTo(startX + startRadius * Math.cos(side), startY + startRadius * Math.sin(side));
      context.arc(startX, startY, startRadius, side, side + Math.PI);
      context.arc(endX, endY, endRadius, side + Math.PI, side + 2 * Math.PI);
    }
    context.fillStyle = `#${mode.tint}88`;
    context.fill();
  });
  return {
    move(touch) {
      const [anchor, tip] = [touches.at(-2), touches[touches.length - 1]];
      // The tip follows the pointer, and is left behind only once it has gone some way.
      if (anchor && Math.hypot(tip.x - anchor.x, tip.y - anchor.y) < radius / 5) touches.pop();
      touches.push(touch);
      draft.changed();
    },
    end() {
      if (!state.doc) return draft.remove();
      const [[left, top, right, bottom], [width, height]] = [state.doc.box, state.doc.size];
      const [across, down] = [right - left, bottom - top];
      const points = touches.map(({ x, y, pressure }) => [
        left + x * across,
        top + y * down,
        pressure,
      ]);
      const share = Math.max(across * width, down * height) / Math.max(width, height);
      const brush = { radius: radius * share, softness, value: mode.value };
      edit("stroke", { layer, points, ...brush }).then(draft.remove);
    },
    cancel: draft.remove,
  };
}

export const importance = brushTool(
  {
    layer: "importance",
    label: "Importance brush",
    icon: "importance",
    key: "M",
    hint: "Paint what matters on the source.",
  },
  () => ({
    more: { label: "More", value: 1, tint: TINTS.more },
    less: { label: "Less", value: 0, tint: TINTS.less },
    erase: ERASE,
  }),
  () => [
    button("Import mask", () =>
      chooseFile((data) => edit("import_mask", { name: data.name }, { files: { data } })),
    ),
    button("Export mask", () => download("mask").catch(showError)),
  ],
);

export const background = brushTool(
  {
    layer: "subject",
    label: "Background brush",
    icon: "background",
    key: "K",
    hint: "Paint on the source to remove or keep a part.",
  },
  () => ({
    more: { label: "Remove", value: 0, tint: TINTS.removed },
    less: { label: "Keep", value: 1, tint: "ffffff" },
    erase: ERASE,
  }),
);
