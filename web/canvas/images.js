/** The engine's buffers as canvases, each made once. */

import { el, required } from "../ui/dom.js";

/** @typedef {import("../store.js").Frame} Frame */

/** @type {WeakMap<object, Map<unknown, HTMLCanvasElement>>} */
const made = new WeakMap();

/**
 * A canvas that lives as long as `owner`.
 * @param {object} owner
 * @param {unknown} kind
 * @param {{width: number, height: number}} size
 * @param {(pixels: Uint32Array) => void} fill
 */
export function cachedImage(owner, kind, { width, height }, fill) {
  const kinds = made.get(owner) ?? new Map();
  made.set(owner, kinds);
  if (!kinds.has(kind)) {
    const image = new ImageData(width, height);
    fill(new Uint32Array(image.data.buffer));
    const canvas = el("canvas", { width, height });
    required(canvas.getContext("2d")).putImageData(image, 0, 0);
    if (kinds.size > 8) kinds.clear();
    kinds.set(kind, canvas);
  }
  return /** @type {HTMLCanvasElement} */ (kinds.get(kind));
}

/**
 * A colour as one value of `ImageData`, which is little-endian wherever browsers run.
 * @param {string} color rrggbb
 * @param {number} [alpha] 0 to 255
 */
export function pack(color, alpha = 255) {
  const value = Number.parseInt(color, 16);
  return (alpha << 24) | ((value & 0xff) << 16) | (value & 0xff00) | (value >> 16);
}

/** @param {Frame} frame */
export function frameImage(frame) {
  return cachedImage(frame, "picture", frame, (pixels) => {
    if (frame.buffers.rgba) return pixels.set(new Uint32Array(frame.buffers.rgba));
    const indices = new Int16Array(frame.buffers.indices);
    const table = Uint32Array.from([0, ...frame.palette.map(({ color }) => pack(color))]);
    for (let at = 0; at < pixels.length; at++) pixels[at] = table[indices[at] + 1];
  });
}

/**
 * Show a frame on a canvas of its own size.
 * @param {HTMLCanvasElement} canvas
 * @param {Frame} frame
 */
export function showFrame(canvas, frame) {
  Object.assign(canvas, { width: frame.width, height: frame.height });
  required(canvas.getContext("2d")).drawImage(frameImage(frame), 0, 0);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {CanvasImageSource} image
 * @param {import("./camera.js").Placement} place
 * @param {boolean} smooth
 */
export function drawAt(context, image, { x, y, width, height }, smooth) {
  context.imageSmoothingEnabled = smooth;
  context.drawImage(image, x, y, width, height);
}

/** @type {WeakMap<CanvasRenderingContext2D, CanvasPattern | null>} */
const checkers = new WeakMap();

/**
 * The pattern that stands for transparency. It is translucent, to suit both themes.
 * @param {CanvasRenderingContext2D} context
 * @param {import("./camera.js").Placement} place
 */
export function drawCheckers(context, { x, y, width, height }) {
  if (!checkers.has(context)) {
    const side = Math.round(8 * devicePixelRatio);
    const tile = required(el("canvas", { width: 2 * side, height: 2 * side }).getContext("2d"));
    tile.fillStyle = "rgb(128 128 128 / 0.25)";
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
