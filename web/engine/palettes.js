/** Palettes that the user brings: as a file, as text or in a picture. */

import { catalog, state } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { counted } from "../ui/values.js";
import { request } from "./connection.js";
import { offeringUndo } from "./undoing.js";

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

/**
 * Read text that was pasted or dropped on the page, and may be anything.
 * @param {string} text
 * @returns {Promise<import("../store.js").Palette>}
 */
export async function readPasted(text) {
  const data = new Blob([text]).slice(0, catalog().limits.PALETTE_BYTES + 1);
  return (await request("read_pasted", {}, { data })).palette;
}

/** @param {import("../store.js").Palette} palette */
export function applyPalette(palette) {
  const { usePalette } = currentStyle();
  if (!usePalette)
    throw new Error("This style takes no palette. Choose pixel art or a poster, then try again.");
  const text = `Using ${counted(palette.swatches.length, "colour")} from ${palette.name || "the list"}.`;
  offeringUndo(text, () => usePalette(palette));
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
