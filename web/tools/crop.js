/** Crop, turn and flip. While this tool is in hand, the source pane shows the whole picture. */

import { placeWholeSource } from "../canvas/camera.js";
import { strokeVisibly } from "../canvas/images.js";
import { edit } from "../engine/connection.js";
import { set, state, watch } from "../store.js";
import { choice } from "../ui/controls.js";
import { button, el, iconButton } from "../ui/dom.js";
import { clamp } from "../ui/values.js";
import { setBrush } from "./index.js";

/** @typedef {import("../store.js").Box} Box */
/** @typedef {import("./index.js").Touch} Touch */

const RATIOS = ["1:1", "4:3", "3:4", "3:2", "2:3", "16:9", "9:16"];
const ASPECTS = { free: "Free", ...Object.fromEntries(RATIOS.map((ratio) => [ratio, ratio])) };
/** CSS pixels on each side of an edge. A finger needs more than a mouse. */
const GRIP = matchMedia("(any-pointer: coarse)").matches ? 22 : 14;
const LEAST_SIDE = 0.01;
/** @type {Box} */
const WHOLE = [0, 0, 1, 1];

/** @type {import("./index.js").Tool} */
export const crop = {
  id: "crop",
  label: "Crop",
  icon: "crop",
  key: "C",
  hint: "Drag on the source.",
  panes: ["source"],
  placeSource: (pane) => placeWholeSource(pane, { zoom: 0.94, x: 0.5, y: 0.5 }),
  begin(first) {
    const shape = reshaper(first, presentBox());
    /** @param {Box | null} cropping */
    const show = (cropping) => set({ cropping });
    return {
      move: (touch) => show(shape(clamp(touch.x, 0, 1), clamp(touch.y, 0, 1))),
      async end() {
        const box = state.cropping;
        if (box && Math.min(box[2] - box[0], box[3] - box[1]) >= LEAST_SIDE)
          await edit("crop", { box });
        if (state.cropping === box) show(null);
      },
      cancel: () => show(null),
    };
  },
  draw(context, { x, y, width, height }) {
    const [left, top, right, bottom] = presentBox();
    const [xs, ys] = [
      [x + left * width, x + right * width],
      [y + top * height, y + bottom * height],
    ];
    const frame = () => context.rect(xs[0], ys[0], xs[1] - xs[0], ys[1] - ys[0]);
    context.beginPath();
    context.rect(x, y, width, height);
    frame();
    context.fillStyle = "rgb(0 0 0 / 0.55)";
    context.fill("evenodd");
    context.beginPath();
    frame();
    const half = 4 * devicePixelRatio;
    for (const across of xs) {
      for (const down of ys) context.rect(across - half, down - half, 2 * half, 2 * half);
    }
    strokeVisibly(context);
  },
  options(until) {
    const aspect = choice("Shape", ASPECTS, (aspect) => {
      setBrush({ aspect });
      if (aspect !== "free") edit("crop", { box: largestAround(presentBox()) });
    });
    watch(["brush"], () => aspect.show(state.brush.aspect), until);
    aspect.element.className = "inline";
    return [
      aspect.element,
      el(
        "div",
        { className: "row" },
        captioned("Left", "turnLeft", "Rotate left", () => edit("turn", { quarters: -1 })),
        captioned("Right", "turnRight", "Rotate right", () => edit("turn", { quarters: 1 })),
        captioned("Mirror", "flipAcross", "Flip left to right", () =>
          edit("flip", { vertically: false }),
        ),
        iconButton("flipDown", "Flip top to bottom", () => edit("flip", { vertically: true })),
      ),
      button("Whole picture", () => edit("crop", { box: WHOLE })),
    ];
  },
};

/**
 * For a button whose label's first word does not tell it from its neighbour.
 * @param {string} caption
 * @param {Parameters<typeof iconButton>} rest
 */
function captioned(caption, ...rest) {
  const made = iconButton(...rest);
  made.dataset.caption = caption;
  return made;
}

function presentBox() {
  return state.cropping ?? state.doc?.box ?? WHOLE;
}

/** The chosen shape as a ratio of fractions of the source, or 0 if it is free. */
function ratio() {
  const [width, height] = state.doc?.size ?? [1, 1];
  const { exact, width: columns, height: rows } = state.options;
  const [across, down] = exact ? [columns, rows] : state.brush.aspect.split(":").map(Number);
  return (across / down) * (height / width) || 0;
}

/**
 * @param {Box} box
 * @returns {Box}
 */
function largestAround([left, top, right, bottom]) {
  const [width, height] = [Math.min(1, ratio()), Math.min(1, 1 / ratio())];
  const x = clamp((left + right - width) / 2, 0, 1 - width);
  const y = clamp((top + bottom - height) / 2, 0, 1 - height);
  return [x, y, x + width, y + height];
}

/**
 * A press on an edge resizes the box, one inside moves it, and any other draws a new one.
 * @param {Touch} first
 * @param {Box} box
 * @returns {(x: number, y: number) => Box}
 */
function reshaper(first, [left, top, right, bottom]) {
  const [gripX, gripY] = [first.place.width, first.place.height].map(
    (side) => (GRIP * devicePixelRatio) / side,
  );
  const near =
    first.x > left - gripX &&
    first.x < right + gripX &&
    first.y > top - gripY &&
    first.y < bottom + gripY;
  const [width, height] = [right - left, bottom - top];
  // The edge that stays put, if the opposite one is held.
  const keptX = first.x < left + gripX ? right : first.x > right - gripX ? left : undefined;
  const keptY = first.y < top + gripY ? bottom : first.y > bottom - gripY ? top : undefined;
  if (near && (keptX !== undefined || keptY !== undefined)) {
    return (x, y) => {
      const [toX, toY] = [keptX === undefined ? right : x, keptY === undefined ? bottom : y];
      return span(keptX ?? left, keptY ?? top, toX, toY, keptX === undefined);
    };
  }
  if (near && width * height < 0.999) {
    return (x, y) => {
      const across = clamp(left + x - first.x, 0, 1 - width);
      const down = clamp(top + y - first.y, 0, 1 - height);
      return [across, down, across + width, down + height];
    };
  }
  return (x, y) => span(clamp(first.x, 0, 1), clamp(first.y, 0, 1), x, y, false);
}

/**
 * The box from one corner towards another, in the chosen shape and inside the picture.
 * @type {(x: number, y: number, toX: number, toY: number, byHeight: boolean) => Box}
 */
function span(x, y, toX, toY, byHeight) {
  let [width, height] = [Math.abs(toX - x), Math.abs(toY - y)];
  if (ratio()) {
    const room = Math.min(toX < x ? x : 1 - x, (toY < y ? y : 1 - y) * ratio());
    width = Math.min(room, byHeight ? height * ratio() : width);
    height = width / ratio();
  }
  const [left, top] = [toX < x ? x - width : x, toY < y ? y - height : y];
  return [left, top, left + width, top + height];
}
