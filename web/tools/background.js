/** Corrects the cut between the subject and its background. */

import { placeWholeSource } from "../canvas/camera.js";
import { strokeVisibly } from "../canvas/images.js";
import { edit } from "../engine/connection.js";
import { set, state, watch } from "../store.js";
import { TINTS } from "../ui/colors.js";
import { checkbox } from "../ui/controls.js";
import { button } from "../ui/dom.js";
import { clamp } from "../ui/values.js";
import { brushTool, ERASE } from "./brush.js";
import { setBrush, sourceBox } from "./index.js";

/** @typedef {import("../store.js").Box} Box */
/** @typedef {import("./index.js").Tool} Tool */

const LEAST_SIDE = 0.03;
const identity = {
  label: "Background brush",
  icon: "background",
  key: "K",
  hint: "A stroke on the source removes or keeps its whole region. Box says where the subject is.",
};
const modes = () => ({
  more: { label: "Remove", value: 0, tint: TINTS.removed },
  less: { label: "Keep", value: 1, tint: "ffffff" },
  box: { label: "Box", value: null, tint: "ffffff" },
  erase: ERASE,
});
const exact = brushTool({ ...identity, layer: "subject" }, modes);
const spreading = brushTool({ ...identity, layer: "hints" }, modes);
const brushInHand = () => (state.brush.exact ? exact : spreading);

/** @type {Tool} */
export const background = {
  ...exact,
  // Trimming would hide what the cut has dropped, which is where Keep must be painted.
  get placeSource() {
    return state.options.trim ? placeWholeSource : undefined;
  },
  begin: (touch) => (state.brush.mode === "box" ? dragBox(touch) : brushInHand().begin?.(touch)),
  draw(context, place, pointer) {
    if (state.brush.mode !== "box") exact.draw?.(context, place, pointer);
    const box = state.cropping ?? state.doc?.subjectBox;
    if (!box || !state.doc) return;
    const [left, top, right, bottom] = sourceBox();
    const [across, down] = [place.width / (right - left), place.height / (bottom - top)];
    const [x, y] = [place.x + (box[0] - left) * across, place.y + (box[1] - top) * down];
    context.beginPath();
    context.rect(x, y, (box[2] - box[0]) * across, (box[3] - box[1]) * down);
    strokeVisibly(context);
  },
  options(until) {
    const [mode, size] = exact.options?.(until) ?? [];
    const only = checkbox("Exact", (exact) => setBrush({ exact }));
    only.element.title = "Change only what the brush covers";
    const clear = button("Clear", () => edit("clear_cut"));
    const show = () => {
      only.show(state.brush.exact);
      const painted = state.doc?.layers.some((name) => ["subject", "hints"].includes(name));
      clear.disabled = !painted && !state.doc?.subjectBox;
    };
    watch(["brush", "doc"], show, until);
    return [mode, size, only.element, clear];
  },
};

/**
 * @param {import("./index.js").Touch} first
 * @returns {import("./index.js").Gesture}
 */
function dragBox(first) {
  const [left, top, right, bottom] = sourceBox();
  /** @param {import("../store.js").Spot} spot */
  const inSource = ({ x, y }) => [
    clamp(left + x * (right - left), 0, 1),
    clamp(top + y * (bottom - top), 0, 1),
  ];
  const [x, y] = inSource(first);
  return {
    move(touch) {
      const [toX, toY] = inSource(touch);
      set({ cropping: [Math.min(x, toX), Math.min(y, toY), Math.max(x, toX), Math.max(y, toY)] });
    },
    async end() {
      const box = state.cropping;
      if (box && Math.min(box[2] - box[0], box[3] - box[1]) >= LEAST_SIDE)
        await edit("box_subject", { box });
      if (state.cropping === box) set({ cropping: null });
    },
    cancel: () => set({ cropping: null }),
  };
}
