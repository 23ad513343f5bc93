/** Draws the result, with its grid, pins and highlight. */

import { isBusy, state } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { isDark, pack } from "../ui/colors.js";
import { cachedImage, drawAt, drawCheckers, frameImage } from "./images.js";

/** @typedef {import("../store.js").Frame} Frame */
/** @typedef {import("./camera.js").Placement} Placement */

/** Device pixels a cell, below which lines and marks would hide the art. */
const LEAST_FOR_MARKS = 4;
/** A pin's mark: dark and light, so that it shows on any colour. Several colours are yellow. */
const PIN_MARK = { outline: pack("000000", 200), one: pack("ffffff"), several: pack("ffd400") };

/** All that `drawResult` depends on, but for its place. */
export function resultInputs() {
  const { frame, style, settings, overlays, hovered, selected, repaints } = state;
  return [frame, style, settings, overlays, hovered, selected, repaints, isBusy()];
}

/** @type {import("../store.js").Painter} */
export function drawResult(context, place) {
  const { frame, overlays, hovered } = state;
  if (!frame) return;
  const style = currentStyle();
  drawCheckers(context, place);
  context.imageSmoothingQuality = "medium";
  if (style.draw) return style.draw(context, place);
  drawAt(context, frameImage(frame), place, !style.pixelated);
  style.drawOver?.(context, place);
  if (hovered !== null && frame.buffers.indices)
    drawAt(context, veil(frame, hovered), place, false);
  if (!style.pixelated) return;
  const cell = place.width / frame.width;
  if (overlays.grid && cell >= LEAST_FOR_MARKS) drawGrid(context, place, cell);
  if (overlays.pins && frame.buffers.pins) drawAt(context, pinMarks(frame, cell), place, false);
}

/**
 * Dims every pixel but those of one colour.
 * @param {Frame} frame
 * @param {number} chosen
 */
function veil(frame, chosen) {
  return cachedImage("veil", [frame, chosen], frame, (pixels) => {
    const indices = new Int16Array(frame.buffers.indices);
    const dim = pack(isDark(frame.palette[chosen]?.color ?? "0") ? "ffffff" : "000000", 190);
    for (let at = 0; at < pixels.length; at++) if (indices[at] !== chosen) pixels[at] = dim;
  });
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Placement} place
 * @param {number} cell
 */
function drawGrid(context, { x, y, width, height }, cell) {
  context.fillStyle = "rgb(110 110 110 / 0.5)";
  for (let at = 0; at <= width; at += cell) context.fillRect(x + at, y, 1, height);
  for (let at = 0; at <= height; at += cell) context.fillRect(x, y + at, width, 1);
}

/**
 * A small mark in the corner of each pinned pixel, so that its colour stays in view.
 * @param {Frame} frame
 * @param {number} cell
 */
function pinMarks(frame, cell) {
  const side = Math.max(1, Math.min(cell, Math.floor(1536 / Math.max(frame.width, frame.height))));
  const width = frame.width * side;
  const size = Math.round(side * 0.3);
  return cachedImage("pins", [frame, side], { width, height: frame.height * side }, (pixels) => {
    const marks = new Int16Array(frame.buffers.pins);
    for (let at = 0; at < marks.length; at++) {
      if (!marks[at]) continue;
      const corner = (Math.floor(at / frame.width) * width + (at % frame.width)) * side;
      const color = frame.choices[marks[at]].length > 1 ? PIN_MARK.several : PIN_MARK.one;
      if (side < LEAST_FOR_MARKS) pixels[corner] = color & 0x99ffffff;
      for (let row = 0; side >= LEAST_FOR_MARKS && row <= size; row++) {
        pixels.fill(color, corner + row * width, corner + row * width + size - row);
        pixels[corner + row * width + size - row] = PIN_MARK.outline;
      }
    }
  });
}
