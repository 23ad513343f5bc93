/** The two canvases: sized in device pixels, and redrawn at most once per display refresh. */

import { state, watch } from "../store.js";
import { currentTool } from "../tools/index.js";
import { byId, required } from "../ui/dom.js";
import { placeResult, placeSource } from "./camera.js";
import { strokeVisibly } from "./images.js";
import { listenToKeys } from "./keyboard.js";
import { listenToPointers } from "./pointers.js";
import { drawResult } from "./result-view.js";
import { drawSource } from "./source-view.js";

/**
 * @typedef {object} Pane
 * @property {"source" | "result"} name
 * @property {HTMLCanvasElement} canvas
 * @property {() => import("./camera.js").Placement} place
 */

export function mountPanes() {
  mount("source", drawSource, (size) => (currentTool().placeSource ?? placeSource)(size));
  mount("result", drawResult, placeResult);
}

/**
 * @param {Pane["name"]} name
 * @param {import("../store.js").Painter} drawPicture
 * @param {typeof placeResult} placeIn
 */
function mount(name, drawPicture, placeIn) {
  const canvas = /** @type {HTMLCanvasElement} */ (byId(name));
  const context = required(canvas.getContext("2d"));
  const pane = { name, canvas, place: () => placeIn(canvas) };
  let scheduled = false;

  const draw = () => {
    scheduled = false;
    const [place, tool] = [pane.place(), currentTool()];
    const usable = tool.panes.includes(name) && !state.panning;
    context.clearRect(0, 0, canvas.width, canvas.height);
    drawPicture(context, place);
    for (const draft of state.drafts) if (draft.pane === name) draft.paint(context, place);
    if (usable) tool.draw?.(context, place, state.pointer?.pane === name ? state.pointer : null);
    if (canvas.matches(":focus-visible") && state.pointer?.pane === name)
      drawCrosshair(context, place);
    canvas.style.cursor = usable ? (tool.cursor?.() ?? "crosshair") : "grab";
  };
  const redraw = () => {
    if (!scheduled) requestAnimationFrame(draw);
    scheduled = true;
  };
  /** @type {unknown} */
  let drawnFor;
  watch(["frame"], () => {
    // Scaling the photo again for every frame of a run would take a core from the engine.
    const { frame } = state;
    const shows = name === "result" || frame?.buffers.edges || frame?.lattice;
    const key = shows ? frame : `${frame?.width} ${frame?.height}`;
    if (key !== drawnFor) redraw();
    drawnFor = key;
  });
  watch(["source", "doc", "opening", "layers", "camera", "overlays", "hovered"], redraw);
  watch(["tool", "drafts", "pointer", "brush", "panning", "style", "settings"], redraw);

  const observer = new ResizeObserver(([entry]) => {
    const exact = entry.devicePixelContentBoxSize?.[0];
    canvas.width = deviceLength(entry.contentRect.width, exact?.inlineSize);
    canvas.height = deviceLength(entry.contentRect.height, exact?.blockSize);
    draw();
  });
  try {
    observer.observe(canvas, { box: "device-pixel-content-box" });
  } catch {
    observer.observe(canvas); // Safari knows no such box.
  }
  listenToPointers(pane);
  listenToKeys(pane);
}

/**
 * @param {number} cssLength
 * @param {number} [reported] exact, except under emulation, where it ignores the pixel ratio
 */
function deviceLength(cssLength, reported = Number.NaN) {
  const estimate = cssLength * devicePixelRatio;
  return Math.abs(reported - estimate) <= 1.5 ? reported : Math.round(estimate);
}

/** @type {import("../store.js").Painter} */
function drawCrosshair(context, place) {
  if (!state.pointer) return;
  const [x, y] = [
    place.x + state.pointer.x * place.width,
    place.y + state.pointer.y * place.height,
  ];
  context.beginPath();
  for (const [across, down] of [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ]) {
    context.moveTo(x + 9 * across * devicePixelRatio, y + 9 * down * devicePixelRatio);
    context.lineTo(x + 17 * across * devicePixelRatio, y + 17 * down * devicePixelRatio);
  }
  strokeVisibly(context);
}
