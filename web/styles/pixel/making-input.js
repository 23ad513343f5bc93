/** Ticking cells off with a finger, the mouse or the keyboard. */

import { clamp } from "../../ui/values.js";
import { isHighlighted, RULER } from "./making-chart.js";

/**
 * @typedef {object} Ticking
 * @property {HTMLElement} scroller
 * @property {import("./making-chart.js").Chart} chart
 * @property {import("./making-chart.js").View} view
 * @property {() => boolean} fingerDrags whether a moving finger ticks, instead of scrolling
 * @property {() => void} redraw
 * @property {(cells: number[], done: boolean) => void} tick
 */

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * Only highlighted cells are ticked, so a stroke can be careless. Its first one decides whether it
 * ticks or opens.
 * @param {HTMLCanvasElement} canvas
 * @param {Ticking} ticking
 */
export function listenForTicks(canvas, { scroller, chart, view, fingerDrags, redraw, tick }) {
  /** @type {{id: number, cells: number[], done: boolean, last: PointerEvent, live: boolean} | null} */
  let stroke = null;
  /** @type {(clientX: number, clientY: number) => void} */
  const touch = (clientX, clientY) => {
    const box = canvas.getBoundingClientRect();
    const [right, down] = [clientX - box.left - RULER, clientY - box.top - RULER];
    const x = Math.floor((right + scroller.scrollLeft) / view.cell);
    const y = Math.floor((down + scroller.scrollTop) / view.cell);
    const at = y * chart.width + x;
    if (!stroke || right < 0 || down < 0 || x >= chart.width || y >= chart.height) return;
    if (!isHighlighted(chart, view, at)) return;
    if (!stroke.cells.length) stroke.done = !chart.done[at];
    if (Boolean(chart.done[at]) === stroke.done) return;
    chart.done[at] = Number(stroke.done);
    stroke.cells.push(at);
    redraw();
  };

  canvas.onpointerdown = (event) => {
    if (stroke || event.button !== 0) return;
    const live = event.pointerType === "mouse" || fingerDrags();
    stroke = { id: event.pointerId, cells: [], done: true, last: event, live };
    canvas.setPointerCapture(event.pointerId);
    if (live) touch(event.clientX, event.clientY);
  };
  canvas.onpointermove = (event) => {
    if (stroke?.id !== event.pointerId || !stroke.live) return;
    const { clientX, clientY } = stroke.last;
    const [right, down] = [event.clientX - clientX, event.clientY - clientY];
    const steps = Math.ceil((2 * Math.hypot(right, down)) / view.cell);
    for (let step = 1; step <= steps; step++) {
      touch(clientX + (right * step) / steps, clientY + (down * step) / steps);
    }
    stroke.last = event;
  };
  /** @param {PointerEvent} event */
  const lift = (event) => {
    if (stroke?.id !== event.pointerId) return;
    // A finger that scrolls is cancelled, so one that is lifted has tapped.
    if (!stroke.live && event.type === "pointerup") touch(stroke.last.clientX, stroke.last.clientY);
    if (stroke.cells.length) tick(stroke.cells, stroke.done);
    stroke = null;
  };
  canvas.onpointerup = canvas.onpointercancel = lift;

  scroller.onkeydown = (event) => {
    const [right, down] = ARROWS[event.key] ?? [0, 0];
    const ticks = event.key === " " || event.key === "Enter";
    if (!ticks && !(event.key in ARROWS)) return;
    event.preventDefault();
    const [left, top] = [scroller.scrollLeft, scroller.scrollTop].map((at) => at / view.cell);
    const from = view.cursor ?? Math.ceil(top) * chart.width + Math.ceil(left);
    const x = clamp((from % chart.width) + right, 0, chart.width - 1);
    const y = clamp(Math.floor(from / chart.width) + down, 0, chart.height - 1);
    view.cursor = y * chart.width + x;
    /** @type {(offset: number, line: number, room: number) => number} */
    const showing = (offset, line, room) =>
      clamp(offset, (line + 1) * view.cell + RULER - room, line * view.cell);
    scroller.scrollTo(
      showing(scroller.scrollLeft, x, scroller.clientWidth),
      showing(scroller.scrollTop, y, scroller.clientHeight),
    );
    if (ticks && isHighlighted(chart, view, view.cursor)) {
      tick([view.cursor], !chart.done[view.cursor]);
    }
    redraw();
  };
}
