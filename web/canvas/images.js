/** The engine's buffers as canvases, and plain ways to draw. */

import { pack } from "../ui/colors.js";
import { el, required } from "../ui/dom.js";
import { sameItems } from "../ui/values.js";
import { halvedToward } from "./shrinking.js";

/** @typedef {import("../store.js").Frame} Frame */
/** @typedef {(pixels: Uint32Array) => void} Fill writes packed colours, row by row */

/** @type {Map<string, {canvas: HTMLCanvasElement, inputs: unknown[]}>} */
const slots = new Map();

/**
 * @param {HTMLCanvasElement} canvas
 * @param {import("./camera.js").Size} size
 * @param {Fill} fill
 */
export function paintPixels(canvas, { width, height }, fill) {
  const image = new ImageData(width, height);
  fill(new Uint32Array(image.data.buffer));
  resize(canvas, image);
  required(canvas.getContext("2d")).putImageData(image, 0, 0);
  return canvas;
}

/**
 * Setting even the same size would allocate the canvas again, and lay the page out.
 * @param {HTMLCanvasElement} canvas
 * @param {import("./camera.js").Size} size
 */
export function resize(canvas, { width, height }) {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
}

/**
 * The one canvas of this name, painted again when its inputs differ from the last.
 * @param {string} name
 * @param {unknown[]} inputs
 * @param {import("./camera.js").Size} size
 * @param {Fill} fill
 */
export function cachedImage(name, inputs, size, fill) {
  const slot = slots.get(name) ?? { canvas: el("canvas"), inputs: [] };
  if (!sameItems(slot.inputs, inputs)) paintPixels(slot.canvas, size, fill);
  slots.set(name, { canvas: slot.canvas, inputs });
  return slot.canvas;
}

/**
 * @param {Uint32Array} pixels
 * @param {ArrayBuffer} indices a place in `colors` for each pixel, or -1 where it is clear
 * @param {string[]} colors rrggbb
 */
export function fillIndexed(pixels, indices, colors) {
  const places = new Int16Array(indices);
  const table = Uint32Array.from([0, ...colors.map((color) => pack(color))]);
  for (let at = 0; at < pixels.length; at++) pixels[at] = table[places[at] + 1];
}

/** @type {(frame: Frame) => Fill} */
const fillOf =
  ({ buffers, palette }) =>
  (pixels) => {
    if (buffers.rgba) pixels.set(new Uint32Array(buffers.rgba));
    else
      fillIndexed(
        pixels,
        buffers.indices,
        palette.map(({ color }) => color),
      );
  };

/**
 * @param {Frame} frame
 * @param {string} [name] of its canvas, if it is shown beside the result
 */
export function frameImage(frame, name = "result") {
  return cachedImage(name, [frame], frame, fillOf(frame));
}

/**
 * Show a frame on a canvas of its own size.
 * @param {HTMLCanvasElement} canvas
 * @param {Frame} frame
 */
export function showFrame(canvas, frame) {
  paintPixels(canvas, frame, fillOf(frame));
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {ImageBitmap | HTMLCanvasElement} image
 * @param {import("./camera.js").Placement} place
 * @param {boolean} smooth
 */
export function drawAt(context, image, { x, y, width, height }, smooth) {
  context.imageSmoothingEnabled = smooth;
  const near = smooth ? halvedToward(image, image, { width, height }) : image;
  context.drawImage(near, x, y, width, height);
}

/** @type {WeakMap<CanvasRenderingContext2D, CanvasPattern | null>} */
const checkers = new WeakMap();

/**
 * The pattern that stands for transparency. It is translucent, to suit both themes, and light enough
 * in the dark one to show a black outline.
 * @param {CanvasRenderingContext2D} context
 * @param {import("./camera.js").Placement} place
 */
export function drawCheckers(context, { x, y, width, height }) {
  if (!checkers.has(context)) {
    const side = Math.round(8 * devicePixelRatio);
    const tile = required(el("canvas", { width: 2 * side, height: 2 * side }).getContext("2d"));
    tile.fillStyle = "rgb(255 255 255 / 0.28)";
    tile.fillRect(0, 0, 2 * side, 2 * side);
    tile.fillStyle = "rgb(150 150 150 / 0.3)";
    tile.fillRect(0, 0, side, side);
    tile.fillRect(side, side, side, side);
    checkers.set(context, context.createPattern(tile.canvas, "repeat"));
  }
  context.fillStyle = checkers.get(context) ?? "transparent";
  context.fillRect(x, y, width, height);
}

/**
 * Stroke the current path so that it shows on any colour.
 * @param {CanvasRenderingContext2D} context
 */
export function strokeVisibly(context) {
  Object.assign(context, { strokeStyle: "rgb(0 0 0 / 0.7)", lineWidth: 3 * devicePixelRatio });
  context.stroke();
  Object.assign(context, { strokeStyle: "white", lineWidth: devicePixelRatio });
  context.stroke();
}
