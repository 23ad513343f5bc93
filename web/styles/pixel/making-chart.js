/** Draws the part of a chart that is in view, with its symbols, ticks and rulers. */

import { required } from "../../ui/dom.js";

/** @typedef {import("../../store.js").Swatch & {key: string, symbol: string}} Entry */
/** @typedef {[left: number, top: number, width: number, height: number]} Area in cells */

/**
 * @typedef {object} Chart
 * @property {number} width
 * @property {number} height
 * @property {Entry[]} legend
 * @property {Area[]} boards
 * @property {number} boardSide 0 for a craft without boards
 * @property {string} boardWord
 * @property {string} cellsWord
 * @property {Int16Array} cells places in the legend, or -1
 * @property {Uint8Array} done
 * @property {Int16Array} pieces areas, if they cover several cells
 */

/**
 * @typedef {object} View
 * @property {number} cell CSS pixels
 * @property {number | null} color the highlighted place in the legend
 * @property {number | null} board the highlighted one of `boards`
 * @property {number | null} cursor the cell that the keyboard is on
 */

export const FONT = "Smalti Symbols";
/** CSS pixels along the top and the left. */
export const RULER = 26;
const LEAST_SYMBOL = 9;
const BOLD_EVERY = 10;
const TICK = new Path2D("M0.24 0.54L0.43 0.73L0.77 0.3");
const PAPER = "#fff";
const DONE = "#d8f0dc";
const DONE_INK = "#1b7a33";

/** @type {(chart: Chart, view: View, at: number) => boolean} */
export function isHighlighted({ cells, width, boards }, { color, board }, at) {
  if (cells[at] < 0 || (color !== null && cells[at] !== color)) return false;
  if (board === null) return true;
  const [left, top, across, down] = boards[board];
  const [x, y] = [at % width, Math.floor(at / width)];
  return x >= left && x < left + across && y >= top && y < top + down;
}

/**
 * Black or white, whichever shows on a colour.
 * @param {string} color rrggbb
 */
export function inkOn(color) {
  const [red, green, blue] = [0, 2, 4].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue < 125 ? "#fff" : "#000";
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {HTMLElement} scroller whose size and scroll position the canvas takes
 * @param {Chart} chart
 * @param {View} view
 */
export function drawChart(canvas, scroller, chart, view) {
  const { clientWidth, clientHeight, scrollLeft, scrollTop } = scroller;
  const { cell } = view;
  canvas.width = Math.round(clientWidth * devicePixelRatio);
  canvas.height = Math.round(clientHeight * devicePixelRatio);
  Object.assign(canvas.style, { width: `${clientWidth}px`, height: `${clientHeight}px` });
  const context = required(canvas.getContext("2d"));
  context.scale(devicePixelRatio, devicePixelRatio);
  context.fillStyle = PAPER;
  context.fillRect(0, 0, clientWidth, clientHeight);
  const [left, top] = [scrollLeft, scrollTop].map((offset) => Math.floor(offset / cell));
  const right = Math.min(chart.width, Math.ceil((scrollLeft + clientWidth) / cell));
  const bottom = Math.min(chart.height, Math.ceil((scrollTop + clientHeight) / cell));
  /** @type {Area} */
  const area = [left, top, right - left, bottom - top];
  const origin = [RULER - Math.round(scrollLeft), RULER - Math.round(scrollTop)];

  context.save();
  context.translate(origin[0], origin[1]);
  drawCells(context, chart, view, area);
  drawLines(context, chart, cell, area);
  if (view.cursor !== null) {
    Object.assign(context, { strokeStyle: "#e8590c", lineWidth: 3 });
    const [x, y] = [view.cursor % chart.width, Math.floor(view.cursor / chart.width)];
    context.strokeRect(x * cell, y * cell, cell, cell);
  }
  context.restore();
  drawRulers(context, chart, cell, area, origin);
}

/** @type {(context: CanvasRenderingContext2D, chart: Chart, view: View, area: Area) => void} */
function drawCells(context, chart, view, [left, top, across, down]) {
  const { cell } = view;
  const inks = chart.legend.map(({ color }) => inkOn(color));
  const inset = 0.08 * cell;
  Object.assign(context, { font: `${cell - 2 * inset}px "${FONT}"`, strokeStyle: DONE_INK });
  for (let y = top; y < top + down; y++) {
    for (let x = left; x < left + across; x++) {
      const at = y * chart.width + x;
      const entry = chart.legend[chart.cells[at]];
      if (!entry) continue;
      const [lit, done] = [isHighlighted(chart, view, at), chart.done[at]];
      context.globalAlpha = lit ? 1 : 0.16;
      context.fillStyle = done ? DONE : `#${entry.color}`;
      context.fillRect(x * cell, y * cell, cell, cell);
      if (cell < LEAST_SYMBOL) continue;
      if (done) {
        context.save();
        context.transform(cell, 0, 0, cell, x * cell, y * cell);
        context.lineWidth = 0.1;
        context.stroke(TICK);
        context.restore();
      } else {
        context.fillStyle = lit ? inks[chart.cells[at]] : "#000";
        context.fillText(entry.symbol, x * cell + inset, (y + 1) * cell - inset);
      }
    }
  }
  context.globalAlpha = 1;
}

/** @type {(context: CanvasRenderingContext2D, chart: Chart, cell: number, area: Area) => void} */
function drawLines(context, { pieces, boardSide }, cell, [left, top, across, down]) {
  const [thin, bold, edges] = [new Path2D(), new Path2D(), new Path2D()];
  /** @param {number} line */
  const pathOf = (line) => {
    if (boardSide && line % boardSide === 0) return edges;
    if (pieces.length) return null;
    return (boardSide ? line % boardSide : line) % BOLD_EVERY ? thin : bold;
  };
  for (let x = left; x <= left + across; x++) pathOf(x)?.rect(x * cell, top * cell, 0, down * cell);
  for (let y = top; y <= top + down; y++) pathOf(y)?.rect(left * cell, y * cell, across * cell, 0);
  for (let at = 0; at < pieces.length && cell >= LEAST_SYMBOL; at += 4) {
    const [x, y, width, height] = pieces.subarray(at, at + 4);
    const inView = x + width > left && x < left + across && y + height > top && y < top + down;
    if (inView) bold.rect(x * cell, y * cell, width * cell, height * cell);
  }
  /** @type {(path: Path2D, strokeStyle: string, lineWidth: number) => void} */
  const stroke = (path, strokeStyle, lineWidth) =>
    Object.assign(context, { strokeStyle, lineWidth }).stroke(path);
  if (cell >= LEAST_SYMBOL) stroke(thin, "#888", 0.5);
  if (cell >= LEAST_SYMBOL) stroke(bold, "#fff9", 3);
  stroke(bold, "#000", cell < LEAST_SYMBOL ? 0.5 : 1.5);
  stroke(edges, "#c80000", 2.5);
}

/**
 * As in the PDF, the numbers start again on each board.
 * @type {(context: CanvasRenderingContext2D, chart: Chart, cell: number, area: Area, origin: number[]) => void}
 */
function drawRulers(context, { boardSide }, cell, area, origin) {
  const { width, height } = context.canvas;
  const every = [1, 5, 10, 50].find((step) => step * cell >= RULER) ?? 100;
  Object.assign(context, { font: "11px sans-serif", textAlign: "center", textBaseline: "middle" });
  context.fillStyle = "#eee";
  context.fillRect(0, 0, width, RULER);
  context.fillRect(0, 0, RULER, height);
  context.fillStyle = "#333";
  for (const axis of [0, 1]) {
    for (let line = area[axis]; line < area[axis] + area[axis + 2]; line++) {
      const number = (boardSide ? line % boardSide : line) + 1;
      const middle = origin[axis] + (line + 0.5) * cell;
      if (number % every || middle < RULER + 5) continue;
      context.fillText(String(number), axis ? RULER / 2 : middle, axis ? middle : RULER / 2);
    }
  }
}
