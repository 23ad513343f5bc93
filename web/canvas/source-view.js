/** Draws the source and what is painted on it. */

import { state } from "../store.js";
import { currentTool, shownOverlays } from "../tools/index.js";
import { pack, TINTS } from "../ui/colors.js";
import { cachedImage, drawAt, drawCheckers } from "./images.js";

/** @typedef {import("./camera.js").Placement} Placement */

/** For each layer, the tint of a level from 0 to 255. @type {Record<string, (level: number) => number>} */
const LAYER_TINTS = {
  importance: (level) =>
    pack(level > 127 ? TINTS.more : TINTS.less, Math.abs(level - 127.5) * 1.25),
  subject: (level) => pack(TINTS.removed, (255 - level) * 0.55),
  dither: (level) => pack(TINTS.dither, level * 0.5),
};

/** All that `drawSource` depends on, but for its place. Most frames of a run change none of it. */
export function sourceInputs() {
  const { doc, source, opening, frame, layers, overlays, tool } = state;
  const marked = frame?.buffers.edges || frame?.lattice ? frame : null;
  return [String(doc?.box), source, opening?.bitmap, marked, layers, overlays, tool];
}

/** @type {import("../store.js").Painter} */
export function drawSource(context, place) {
  const { doc, source, opening, frame } = state;
  if (!doc || !source) return opening?.bitmap && drawAt(context, opening.bitmap, place, true);
  const whole = currentTool().placeSource ? place : placeWhole(place, doc.box);
  context.save();
  context.beginPath();
  context.rect(place.x, place.y, place.width, place.height);
  context.clip();
  drawCheckers(context, place);
  context.imageSmoothingQuality = "medium";
  drawAt(context, source, whole, whole.width < 3 * source.width);
  for (const name of shownOverlays()) {
    const map = state.layers[name];
    if (map) drawAt(context, tinted(map, name), whole, true);
  }
  if (frame?.buffers.edges && whole !== place) drawAt(context, boundaries(frame), place, true);
  if (frame?.lattice && state.overlays.lattice !== false)
    drawLattice(context, frame.lattice, whole);
  context.restore();
}

/**
 * The cell boundaries of recovered pixel art. They fade as they crowd, and would hide the picture.
 * @param {CanvasRenderingContext2D} context
 * @param {{columns: number[], rows: number[]}} lattice as fractions of the whole source
 * @param {Placement} whole
 */
function drawLattice(context, { columns, rows }, { x, y, width, height }) {
  const thickness = Math.max(1, Math.floor(devicePixelRatio));
  const cell = ((columns[1] - columns[0]) * width) / thickness;
  context.beginPath();
  for (const at of columns)
    context.rect(Math.round(x + at * width - thickness / 2), y, thickness, height);
  for (const at of rows)
    context.rect(x, Math.round(y + at * height - thickness / 2), width, thickness);
  context.fillStyle = `#${TINTS.lattice}`;
  context.globalAlpha = Math.min(0.6, cell / 16);
  context.fill();
}

/**
 * Where the whole source lies when `box` of it lies at `place`.
 * @param {Placement} place
 * @param {import("../store.js").Box} box
 */
function placeWhole(place, [left, top, right, bottom]) {
  const [width, height] = [place.width / (right - left), place.height / (bottom - top)];
  return { x: place.x - left * width, y: place.y - top * height, width, height };
}

/**
 * @param {import("../store.js").LayerMap} map
 * @param {string} name
 */
function tinted(map, name) {
  return cachedImage(name, [map], map, (pixels) => {
    const table = Uint32Array.from({ length: 256 }, (_, level) => LAYER_TINTS[name](level));
    for (let at = 0; at < pixels.length; at++) pixels[at] = table[map.levels[at]];
  });
}

/** @param {import("../store.js").Frame} frame */
function boundaries(frame) {
  const [columns, rows] = [frame.width * frame.edgeRate, frame.height * frame.edgeRate];
  const side = Math.max(2, Math.floor(900 / Math.max(columns, rows)));
  const width = columns * side;
  return cachedImage("edges", [frame], { width, height: rows * side }, (pixels) => {
    const edges = new Uint8Array(frame.buffers.edges);
    const color = pack("00e5ff", 220);
    for (let at = 0; at < edges.length; at++) {
      const corner =
        ((Math.floor(at / columns) + 1) * side - 1) * width + ((at % columns) + 1) * side - 1;
      for (let step = 0; edges[at] && step < side; step++) {
        if (edges[at] & 1) pixels[corner - step * width] = color;
        if (edges[at] & 2) pixels[corner - step] = color;
      }
    }
  });
}
