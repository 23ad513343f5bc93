/**
 * Draws a poster, or one colour's layer of it. The engine mixes the tones and traces the outlines.
 * Pixels show at once, and the outlines take over where those would look coarse.
 */

import { cachedImage, drawAt, fillIndexed } from "../../canvas/images.js";
import { query } from "../../engine/connection.js";
import { isBusy, repaint, selection, state, watch } from "../../store.js";

/** @typedef {import("../../store.js").Frame} Frame */
/** @typedef {import("../../canvas/camera.js").Placement} Placement */
/** @typedef {{shapes: number, units: number, paths: [number, Path2D][]}} Outlines */

/** @type {Outlines | null} */
let outlines = null;

/**
 * Ask for the outlines of each new poster, once the engine is idle.
 * @param {AbortSignal} until
 */
export function keepOutlines(until) {
  /** @type {Frame | null} */
  let askedFor = null;
  /** @returns {Promise<void>} */
  const refresh = async () => {
    const { frame } = state;
    if (!frame?.buffers.tones || isBusy() || frame === askedFor) return;
    if (frame.shapes === outlines?.shapes) return;
    askedFor = frame;
    /** @type {import("../../store.js").Values | null} */
    const answer = await query("outlines", {}).catch(() => ({})); // then the pixels are drawn
    if (until.aborted) return;
    if (!answer) {
      askedFor = null; // an edit outdated the answer, so ask again
      return refresh();
    }
    if (!answer.paths) return;
    /** @type {[number, string][]} */
    const data = answer.paths;
    const paths = data.map(([tone, d]) => /** @type {[number, Path2D]} */ ([tone, new Path2D(d)]));
    outlines = { shapes: answer.shapes, units: answer.units, paths };
    repaint();
  };
  watch(["frame", "progress", "waiting"], refresh, until);
}

/** @type {import("../../store.js").Painter} */
export function drawPoster(context, place) {
  const { frame } = state;
  if (!frame?.buffers.tones) return;
  const wanted = state.hovered ?? (state.overlays.layer ? selection()[0] : -1);
  const layer = wanted < frame.palette.length ? wanted : -1;
  drawAt(context, pixelsOf(frame, layer), place, true);
  // While a colour is dragged, filling curves would cost frames.
  if (outlines && outlines.shapes === frame.shapes && place.width > frame.width && !state.waiting)
    fillOutlines(context, outlines, frame, layer, place);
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
  return cachedImage("result", [frame, layer], frame, (pixels) =>
    fillIndexed(pixels, frame.buffers.indices, toneColors(frame, layer)),
  );
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Outlines} shapes
 * @param {Frame} frame
 * @param {number} layer
 * @param {Placement} place
 */
function fillOutlines(context, { paths, units }, frame, layer, { x, y, width, height }) {
  const colors = toneColors(frame, layer);
  context.save();
  context.setTransform(width / frame.width / units, 0, 0, height / frame.height / units, x, y);
  for (const [tone, path] of paths) {
    context.fillStyle = `#${colors[tone]}`;
    context.fill(path);
  }
  context.restore();
}
