/** What lies over a pane's picture: unanswered strokes, the tool's outline and the keys' cursor. */

import { state } from "../store.js";
import { currentTool } from "../tools/index.js";
import { strokeVisibly } from "./images.js";

/** @typedef {import("../store.js").Spot} Spot */
/** @typedef {import("./camera.js").Placement} Placement */

/** From the middle of the crosshair to each arm's start and end, in CSS pixels. */
const ARM = [9, 17];

/** @param {Spot["pane"]} name */
const pointerIn = (name) => (state.pointer?.pane === name ? state.pointer : null);

/**
 * All that `drawMarks` depends on, but for its place.
 * @param {Spot["pane"]} name
 */
export function markInputs(name) {
  const { drafts, cropping, brush, panning, doc } = state;
  const own = drafts.some(({ pane }) => pane === name) && drafts;
  return [own, pointerIn(name), currentTool(), cropping, brush, panning, doc];
}

/**
 * @param {Spot["pane"]} name
 * @param {CanvasRenderingContext2D} context
 * @param {Placement} place
 */
export function drawMarks(name, context, place) {
  const [tool, pointer] = [currentTool(), pointerIn(name)];
  const usable = tool.panes.includes(name) && !state.panning;
  for (const draft of state.drafts) if (draft.pane === name) draft.paint(context, place);
  if (usable) tool.draw?.(context, place, pointer);
  if (pointer && context.canvas.matches(":focus-visible")) drawCrosshair(context, place, pointer);
  context.canvas.style.cursor = usable ? (tool.cursor?.() ?? "crosshair") : "grab";
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Placement} place
 * @param {Spot} spot
 */
function drawCrosshair(context, place, spot) {
  const [x, y] = [place.x + spot.x * place.width, place.y + spot.y * place.height];
  context.beginPath();
  for (const direction of [-1, 1]) {
    const [start, end] = ARM.map((length) => direction * length * devicePixelRatio);
    context.moveTo(x + start, y);
    context.lineTo(x + end, y);
    context.moveTo(x, y + start);
    context.lineTo(x, y + end);
  }
  strokeVisibly(context);
}
