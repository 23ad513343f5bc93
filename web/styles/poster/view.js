/**
 * Draws a poster, or one colour's layer of it. The engine mixes the tones and traces the outlines.
 * Pixels show at once, and the outlines take over where those would look coarse.
 */

import { cachedImage, drawAt, pack } from "../../canvas/images.js";
import { query } from "../../engine/connection.js";
import { isBusy, selection, set, state, watch } from "../../store.js";
import { el, required } from "../../ui/dom.js";

/** @typedef {import("../../store.js").Frame} Frame */
/** @typedef {import("../../canvas/camera.js").Placement} Placement */
/** @typedef {{shapes: number, units: number, paths: [number, Path2D][]}} Outlines */

/** @type {Outlines | null} */
let outlines = null;
/** @type {Frame | null} */
let askedFor = null;
/** The outlines as last filled, since a pane is redrawn at every move of the pointer. */
const filled = { canvas: el("canvas"), frame: /** @type {Frame | null} */ (null), key: "" };

watch(["frame", "progress", "waiting"], async () => {
  const { frame } = state;
  if (!frame?.buffers.tones || isBusy() || frame === askedFor) return;
  if (frame.shapes === outlines?.shapes) return;
  askedFor = frame;
  const answer = await query("outlines", {}).catch(() => null); // the pixels will do
  if (!answer?.paths) return;
  /** @type {[number, string][]} */
  const data = answer.paths;
  const paths = data.map(([tone, d]) => /** @type {[number, Path2D]} */ ([tone, new Path2D(d)]));
  outlines = { shapes: answer.shapes, units: answer.units, paths };
  set({ drafts: [...state.drafts] }); // redraws the panes
});

/** @type {import("../../store.js").Painter} */
export function drawPoster(context, place) {
  const { frame } = state;
  if (!frame?.buffers.tones) return;
  const wanted = state.hovered ?? (state.overlays.layer ? selection()[0] : -1);
  const layer = wanted < frame.palette.length ? wanted : -1;
  drawAt(context, pixelsOf(frame, layer), place, true);
  // While a colour is dragged, filling curves would cost frames.
  if (outlines && outlines.shapes === frame.shapes && place.width > frame.width && !state.waiting)
    context.drawImage(fill(outlines, frame, layer, place, context.canvas), 0, 0);
}

/**
 * The place in the palette of the colour that the tone at (x, y) has most of.
 * @param {Frame} frame
 * @param {number} x a fraction of the width
 * @param {number} y
 */
export function strongestColorAt({ width, height, palette, buffers }, x, y) {
  const at = Math.floor(y * height) * width + Math.floor(x * width);
  const tone = new Int16Array(buffers.indices)[at];
  if (tone < 0) return null;
  const weights = new Uint8Array(buffers.weights, tone * palette.length, palette.length);
  return weights.indexOf(Math.max(...weights));
}

/**
 * Each tone as rrggbb: its colour, or the grey of its weight in a layer.
 * @param {Frame} frame
 * @param {number} layer a place in the palette, or -1
 */
function toneColors({ palette, buffers }, layer) {
  const [tones, weights] = [new Uint8Array(buffers.tones), new Uint8Array(buffers.weights)];
  return Array.from({ length: tones.length / 3 }, (_, tone) => {
    const [red, green, blue] = tones.subarray(3 * tone, 3 * tone + 3);
    const grey = weights[tone * palette.length + layer] * 0x010101;
    return (layer < 0 ? (red << 16) | (green << 8) | blue : grey).toString(16).padStart(6, "0");
  });
}

/**
 * @param {Frame} frame
 * @param {number} layer
 */
function pixelsOf(frame, layer) {
  return cachedImage(frame, `layer ${layer}`, frame, (pixels) => {
    const indices = new Int16Array(frame.buffers.indices);
    const table = Uint32Array.from([0, ...toneColors(frame, layer).map((color) => pack(color))]);
    for (let at = 0; at < pixels.length; at++) pixels[at] = table[indices[at] + 1];
  });
}

/**
 * @param {Outlines} shapes
 * @param {Frame} frame
 * @param {number} layer
 * @param {Placement} place
 * @param {HTMLCanvasElement} pane
 */
function fill({ paths, units }, frame, layer, { x, y, width, height }, pane) {
  const key = String([layer, x, y, width, height, pane.width, pane.height]);
  if (filled.frame !== frame || filled.key !== key) {
    Object.assign(filled, { frame, key });
    Object.assign(filled.canvas, { width: pane.width, height: pane.height });
    const context = required(filled.canvas.getContext("2d"));
    context.setTransform(width / frame.width / units, 0, 0, height / frame.height / units, x, y);
    const colors = toneColors(frame, layer);
    for (const [tone, path] of paths) {
      context.fillStyle = `#${colors[tone]}`;
      context.fill(path);
    }
  }
  return filled.canvas;
}
