/**
 * Shrinking without aliasing. Firefox ignores `imageSmoothingQuality` and blends only the four
 * nearest pixels, which is a true mean when a picture is halved. So pictures are halved in turn.
 */

import { el, required } from "../ui/dom.js";

/** @typedef {import("./camera.js").Size} Size */
/** @typedef {{context: CanvasRenderingContext2D, of?: WeakRef<ImageBitmap>}} Half */

/** Safari on phones refuses a larger canvas. */
const MOST_PIXELS = 4096 * 4096;

/** A bitmap never changes, so its halves serve again. @type {Half[]} */
const ofBitmaps = [];
/** @type {Half[]} */
const ofOthers = [];

/**
 * `image` or a copy, less than twice as large as `target`. The copy lasts until the next call.
 * @param {CanvasImageSource} image
 * @param {Size} size its own
 * @param {Size} target
 */
export function halvedToward(image, { width, height }, target) {
  const bitmap = image instanceof ImageBitmap ? image : undefined;
  const halves = bitmap ? ofBitmaps : ofOthers;
  let current = image;
  for (let level = 0; width >= 2 * Math.max(1, target.width); level++) {
    const factor = Math.max(2, Math.sqrt((width * height) / MOST_PIXELS));
    [width, height] = [width, height].map((side) => Math.max(1, Math.floor(side / factor)));
    halves[level] ??= { context: required(el("canvas").getContext("2d")) };
    const { context, of } = halves[level];
    if (!bitmap || of?.deref() !== bitmap) {
      Object.assign(context.canvas, { width, height });
      context.drawImage(current, 0, 0, width, height);
      halves[level].of = bitmap && new WeakRef(bitmap);
    }
    current = context.canvas;
  }
  return current;
}
