/** The browser's own decoders: for a first look at a picture, and for formats that Pillow lacks. */

import { halvedToward } from "../canvas/shrinking.js";
import { catalog } from "../store.js";
import { el, required } from "../ui/dom.js";

class TooLargeError extends Error {}

const GLANCE_SIDE = 1024;
/** A vector picture has no pixels of its own, so it is drawn this large. */
const VECTOR_SIDE = 1536;
const VECTOR = "image/svg+xml";
/** Media types by extension. @type {Record<string, string | undefined>} */
const BROWSER_FORMATS = { avif: "image/avif", heic: "image/heic", heif: "image/heic", svg: VECTOR };

/** @param {File} file */
export function extensionOf({ name }) {
  return name.toLowerCase().replace(/.*\./, "");
}

/**
 * A reduced copy to show while the engine starts, or undefined if the browser cannot make one.
 * @param {Blob} file
 */
export async function glanceAt(file) {
  try {
    const { naturalWidth: width, naturalHeight: height } = await load(file);
    const resizeWidth = Math.ceil(width * Math.min(1, GLANCE_SIDE / Math.max(width, height)));
    return await createImageBitmap(file, { resizeWidth, resizeQuality: "medium" });
  } catch {
    return undefined;
  }
}

/**
 * @param {File} file
 * @param {string} mediaType
 * @returns {Promise<ImageData>} in sRGB, and no larger than the engine's working copy
 */
export async function decodeInBrowser(file, mediaType) {
  const image = await load(file.slice(0, file.size, mediaType)).catch((error) => {
    if (error instanceof TooLargeError) throw error;
    const format = mediaType.replace(/^image\/|\+xml$/g, "").toUpperCase();
    throw new Error(
      `This browser cannot read ${file.name} as ${format}. Save it as JPEG or PNG, and open that.`,
    );
  });
  const [width, height] = [image.naturalWidth || 300, image.naturalHeight || 150];
  const scale =
    mediaType === VECTOR
      ? VECTOR_SIDE / Math.max(width, height)
      : Math.min(1, Math.sqrt(catalog().limits.WORKING_PIXELS / (width * height)));
  const [across, down] = [width, height].map((side) => Math.max(1, Math.floor(side * scale)));
  const context = required(el("canvas", { width: across, height: down }).getContext("2d"));
  context.imageSmoothingQuality = "high";
  const near =
    mediaType === VECTOR ? image : halvedToward(image, { width, height }, context.canvas);
  context.drawImage(near, 0, 0, across, down);
  return context.getImageData(0, 0, across, down);
}

/**
 * The file itself, or a PNG if its name says that only the browser can decode it.
 * @param {File} file
 */
export async function forEngine(file) {
  const mediaType = BROWSER_FORMATS[extensionOf(file)];
  if (!mediaType) return file;
  const image = await decodeInBrowser(file, mediaType);
  const canvas = new OffscreenCanvas(image.width, image.height);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return new File([await canvas.convertToBlob()], file.name.replace(/\w+$/, "png"));
}

/**
 * An image element has read the size, but decoded nothing, when it loads.
 * @param {Blob} file
 */
async function load(file) {
  const image = el("img", { src: URL.createObjectURL(file) });
  try {
    await new Promise((onload, onerror) => Object.assign(image, { onload, onerror }));
  } finally {
    URL.revokeObjectURL(image.src);
  }
  const limit = catalog().limits.SOURCE_PIXELS;
  if (file.type !== VECTOR && image.naturalWidth * image.naturalHeight > limit) {
    throw new TooLargeError(`The picture has over ${limit / 1e6} megapixels. Use a smaller one.`);
  }
  return image;
}
