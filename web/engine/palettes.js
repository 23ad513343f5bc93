/** Palettes that the user brings: as a file, as text or in a picture. */

import { catalog, notify, state } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { request } from "./connection.js";

/**
 * Read a palette file, or pasted text if it has no name.
 * @param {Blob} data
 * @param {string} name
 * @returns {Promise<import("../store.js").Palette>}
 */
export async function readPalette(data, name) {
  const head = data.slice(0, catalog().limits.PALETTE_BYTES + 1); // one byte too many
  return (await request("read_palette", { name }, { data: head })).palette;
}

/** @param {import("../store.js").Palette} palette */
export function applyPalette(palette) {
  const { usePalette } = currentStyle();
  if (!usePalette)
    throw new Error("This style takes no palette. Choose pixel art or a poster, then try again.");
  usePalette(palette);
  notify("palette", {
    text: `Using the ${palette.swatches.length} colours of ${palette.name || "the list"}.`,
  });
}

/**
 * @param {File} file
 * @returns {Promise<import("../store.js").Palette>}
 */
export async function paletteOfPicture(file) {
  const limit = catalog().limits.SOURCE_BYTES;
  if (file.size > limit)
    throw new Error(`${file.name} is over ${limit / 1e6} MB. Use a smaller file.`);
  const fields = { name: file.name, colors: state.options.colors };
  return (await request("palette_of_picture", fields, { data: file })).palette;
}
