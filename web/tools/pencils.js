/** The pencil, and its kin that pin or free pixels along a stroke. */

import { strokeVisibly } from "../canvas/images.js";
import { edit, onScreen } from "../engine/connection.js";
import { selection, state, watch } from "../store.js";
import { slider } from "../ui/controls.js";
import { button } from "../ui/dom.js";
import { clamp } from "../ui/values.js";
import { showDraft } from "./draft.js";
import { setBrush } from "./index.js";
import { drawingColor } from "./own-color.js";

/** @typedef {import("./index.js").Tool} Tool */
/** @typedef {import("./index.js").Touch} Touch */
/** @typedef {[number, number]} Cell column and row */
/** @typedef {(touch: Touch) => number[]} Places no place frees a pixel, and -1 clears it */

const LARGEST = 16;
/** Where the last stroke ended, for a line from there with Shift. @type {{grid: string, cell: Cell} | undefined} */
let last;

/** @type {Places} */
export const chosenColors = ({ secondary }) =>
  secondary && state.frame?.palette[state.second] ? [state.second] : selection();

/** In an animation, the arguments that say which frames a pin is for. */
export function pinnedFrames() {
  const frame = state.frame?.number;
  return frame === undefined ? {} : { frame, every_frame: state.playback.everyFrame };
}

/**
 * @param {Pick<Tool, "id" | "label" | "icon" | "key" | "hint">} identity
 * @param {Places} places
 * @param {boolean} [straight]
 * @returns {Tool}
 */
function pencilTool(identity, places, straight = false) {
  return {
    ...identity,
    panes: ["result"],
    usesColors: places === chosenColors,
    begin: (touch) =>
      state.frame ? stroke(state.frame, touch, places(touch), straight) : undefined,
    resize: (direction) => setBrush({ pixels: clamp(state.brush.pixels + direction, 1, LARGEST) }),
    draw(context, place, pointer) {
      if (!pointer || !state.frame) return;
      const [cell, { pixels }] = [place.width / state.frame.width, state.brush];
      const [x, y] = cellAt(state.frame, pointer).map((at) => (at - ((pixels - 1) >> 1)) * cell);
      context.beginPath();
      context.rect(place.x + x, place.y + y, pixels * cell, pixels * cell);
      strokeVisibly(context);
    },
    options(until) {
      const size = slider("Brush size", [1, LARGEST, 1], (pixels) => setBrush({ pixels }));
      watch(["brush"], () => size.show(state.brush.pixels), until);
      return [
        ...(places === chosenColors ? [drawingColor(until)] : []),
        size.element,
        ...(identity.id === "eraser" ? [button("Free all", () => edit("free_pins"))] : []),
      ];
    },
  };
}

/**
 * @param {{width: number, height: number}} grid
 * @param {{x: number, y: number}} spot
 * @returns {Cell}
 */
export function cellAt({ width, height }, { x, y }) {
  return [Math.floor(x * width), Math.floor(y * height)];
}

/**
 * @param {import("../store.js").Frame} frame
 * @param {Touch} first
 * @param {number[]} places
 * @param {boolean} straight
 * @returns {import("./index.js").Gesture}
 */
function stroke(frame, first, places, straight) {
  const { width, height, palette } = frame;
  const [grid, seen, frames] = [gridNow(), onScreen(), pinnedFrames()];
  const covered = new Uint8Array(width * height);
  const start = (first.shift && last?.grid === grid && last.cell) || cellAt(frame, first);
  let from = start;
  const [color, erases] = [palette[places[0]]?.color, places[0] === -1];
  const opacity = [0.45, 1][places.length] ?? 0.67; // freed, of one colour, of several
  const { sketch, ...draft } = showDraft("result", frame, { opacity, erases });
  sketch.fillStyle = `#${color ?? "ffffff"}`;
  /** @param {Touch} touch */
  const move = (touch) => {
    const to = cellAt(frame, touch);
    const side = Math.max(1, Math.round(state.brush.pixels * touch.pressure));
    if (straight) {
      covered.fill(0);
      sketch.clearRect(0, 0, width, height);
    }
    for (const [x, y] of between(straight ? start : from, to)) {
      const [left, top] = [x - ((side - 1) >> 1), y - ((side - 1) >> 1)];
      const [begin, end] = [clamp(left, 0, width), clamp(left + side, 0, width)];
      for (let row = Math.max(0, top); row < Math.min(height, top + side); row++) {
        covered.fill(1, row * width + begin, row * width + end);
      }
      sketch.fillRect(left, top, side, side);
    }
    from = to;
    draft.changed();
  };
  move(first);
  return {
    move,
    end() {
      last = { grid, cell: from };
      const cells = [];
      for (let at = covered.indexOf(1); at >= 0; at = covered.indexOf(1, at + 1)) {
        cells.push([at % width, Math.floor(at / width)]);
      }
      if (cells.length) edit("pin", { cells, places, ...frames }, { seen }).then(draft.remove);
      else draft.remove();
    },
    cancel: draft.remove,
  };
}

/** A cell means the same place only while this stays the same. */
function gridNow() {
  return `${state.doc?.key} ${state.frame?.width} ${state.frame?.height}`;
}

/**
 * The cells that the pointer passed over between two reports, so that a fast stroke has no gaps.
 * @param {Cell} from
 * @param {Cell} to
 */
function* between([x, y], [toX, toY]) {
  const steps = Math.max(Math.abs(toX - x), Math.abs(toY - y), 1);
  for (let step = 0; step <= steps; step++) {
    yield [Math.round(x + ((toX - x) * step) / steps), Math.round(y + ((toY - y) * step) / steps)];
  }
}

export const pencil = pencilTool(
  {
    id: "pencil",
    label: "Pencil",
    icon: "pencil",
    key: "B",
    hint: "Pins pixels to the selected colour, or limits them to several.",
  },
  chosenColors,
);

export const line = pencilTool(
  { id: "line", label: "Line", icon: "line", key: "L", hint: "Drag on the result to pin a line." },
  chosenColors,
  true,
);

export const eraser = pencilTool(
  { id: "eraser", label: "Eraser", icon: "eraser", key: "E", hint: "Frees pinned pixels." },
  () => [],
);

export const clearPencil = pencilTool(
  {
    id: "clear",
    label: "Transparent pencil",
    icon: "clear",
    key: "T",
    hint: "Pins pixels as transparent.",
  },
  () => [-1],
);
