/** Shades the result so that it looks like stitches, beads, studs or drills, and marks the boards. */

import { drawAt, frameImage, resize, strokeVisibly } from "../../canvas/images.js";
import { state } from "../../store.js";
import { el, required } from "../../ui/dom.js";
import { activeCraft } from "./craft.js";

/** @typedef {(context: CanvasRenderingContext2D, piece: string) => void} Shading of a cell from -1 to 1 */

/** Device pixels a cell. Below this, shading would only darken the picture. */
const LEAST_CELL = 4;
/** Up to this size the shading fades in. */
const CLEAR_CELL = 14;
const LARGEST_TILE = 256;
const scratch = required(el("canvas").getContext("2d"));
let tile = { key: "", canvas: el("canvas") };

const dark = (/** @type {number} */ alpha) => `rgb(0 0 0 / ${alpha})`;
const light = (/** @type {number} */ alpha) => `rgb(255 255 255 / ${alpha})`;

/** @type {Record<string, Shading>} */
const SHADINGS = {
  "cross-stitch"(context) {
    fill(context, dark(0.36), square());
    const leg = new Path2D();
    leg.ellipse(0, 0, 1.36, 0.46, 0, 0, 2 * Math.PI);
    const strands = [dark(0.3), light(0.16), dark(0.08), light(0.1), dark(0.36)];
    for (const turn of [Math.PI / 4, -Math.PI / 2]) {
      context.rotate(turn);
      erase(context, leg);
      fill(context, spread(context.createLinearGradient(0, -0.46, 0, 0.46), strands), leg);
    }
  },
  beads(context) {
    fill(context, "rgb(40 40 40 / 0.42)", square());
    erase(context, disc(1));
    const wall = [dark(0.2), light(0.14), light(0.12), dark(0.16)];
    fill(context, spread(context.createRadialGradient(0, 0, 0.4, 0, 0, 1), wall), disc(1));
    fill(context, "rgb(30 30 30 / 0.45)", disc(0.38));
  },
  diamonds(context) {
    const facet = new Path2D("M-0.94-0.94H0.94L0.42-0.42H-0.42z");
    fill(context, dark(0.35), square());
    erase(context, square(0.94));
    for (const shade of [light(0.4), dark(0.12), dark(0.28), light(0.18)]) {
      fill(context, shade, facet);
      context.rotate(Math.PI / 2);
    }
  },
  bricks(context, piece) {
    const bevel = spread(context.createLinearGradient(-1, -1, 1, 1), [dark(0.1), dark(0.4)]);
    const round = piece.startsWith("round");
    fill(context, round ? dark(0.7) : bevel, square());
    erase(context, round ? disc(0.96) : square(0.94));
    if (piece.endsWith("tile")) return;
    fill(context, dark(0.3), disc(0.62, 0.13));
    erase(context, disc(0.6));
    const rim = [light(0.55), light(0.1), light(0)];
    fill(context, spread(context.createLinearGradient(-0.4, -0.4, 0.4, 0.4), rim), disc(0.6));
    erase(context, disc(0.5));
    fill(context, light(0.06), disc(0.5));
  },
};

/** @type {import("../../store.js").Painter} */
export function drawCraft(context, place) {
  const [{ frame }, options] = [state, activeCraft()];
  if (!frame || !options?.textured) return;
  const cell = place.width / frame.width;
  if (cell >= LEAST_CELL) {
    const { width, height } = context.canvas;
    resize(scratch.canvas, context.canvas);
    const canvas = tileOf(options, Math.min(cell, LARGEST_TILE));
    const pattern = scratch.createPattern(canvas, "repeat");
    pattern?.setTransform(new DOMMatrix().translate(place.x, place.y).scale(cell / canvas.width));
    Object.assign(scratch, { globalCompositeOperation: "source-over", globalAlpha: 1 });
    scratch.clearRect(0, 0, width, height);
    drawAt(scratch, frameImage(frame), place, false);
    scratch.globalCompositeOperation = "source-atop"; // bare cells stay bare
    scratch.globalAlpha = Math.min(1, cell / CLEAR_CELL);
    scratch.imageSmoothingEnabled = true;
    scratch.fillStyle = pattern ?? "transparent";
    scratch.fillRect(0, 0, width, height);
    context.drawImage(scratch.canvas, 0, 0);
  }
  if (state.settings.board) drawBoards(context, place, state.settings.board * cell);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {import("../../canvas/camera.js").Placement} place
 * @param {number} side
 */
function drawBoards(context, { x, y, width, height }, side) {
  context.save();
  context.beginPath();
  for (let at = side; at < width; at += side) {
    context.moveTo(x + at, y);
    context.lineTo(x + at, y + height);
  }
  for (let at = side; at < height; at += side) {
    context.moveTo(x, y + at);
    context.lineTo(x + width, y + at);
  }
  context.globalAlpha = 0.75;
  strokeVisibly(context);
  context.restore();
}

/**
 * @param {import("../../store.js").Values} options
 * @param {number} side
 */
function tileOf({ craft, piece }, side) {
  const key = `${craft} ${piece} ${side}`;
  if (tile.key !== key) {
    tile = { key, canvas: el("canvas", { width: side, height: side }) };
    const context = required(tile.canvas.getContext("2d"));
    context.setTransform(side / 2, 0, 0, side / 2, side / 2, side / 2);
    SHADINGS[craft](context, piece);
  }
  return tile.canvas;
}

function square(reach = 1) {
  const path = new Path2D();
  path.rect(-reach, -reach, 2 * reach, 2 * reach);
  return path;
}

/** @param {number} radius */
function disc(radius, offset = 0) {
  const path = new Path2D();
  path.arc(offset, offset, radius, 0, 2 * Math.PI);
  return path;
}

/**
 * @param {CanvasGradient} gradient
 * @param {string[]} colors evenly spaced
 */
function spread(gradient, colors) {
  for (const [place, color] of colors.entries())
    gradient.addColorStop(place / (colors.length - 1), color);
  return gradient;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string | CanvasGradient} style
 * @param {Path2D} path
 */
function fill(context, style, path) {
  context.fillStyle = style;
  context.fill(path);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Path2D} path
 */
function erase(context, path) {
  context.globalCompositeOperation = "destination-out";
  fill(context, "black", path);
  context.globalCompositeOperation = "source-over";
}
