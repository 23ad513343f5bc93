/** Colours as the page draws them. */

/** The colours of what is painted or marked on the source. */
export const TINTS = {
  more: "ff7a1a",
  less: "1a5cff",
  removed: "e0195e",
  dither: "12c2a0",
  lattice: "00c8ff",
};

/**
 * A colour as one value of `ImageData`, which is little-endian wherever browsers run.
 * @param {string} color rrggbb
 * @param {number} [alpha] 0 to 255
 */
export function pack(color, alpha = 255) {
  const value = Number.parseInt(color, 16);
  return (alpha << 24) | ((value & 0xff) << 16) | (value & 0xff00) | (value >> 16);
}

/** @param {string} color rrggbb */
export function isDark(color) {
  const value = Number.parseInt(color, 16);
  return 0.3 * (value >> 16) + 0.59 * ((value >> 8) & 0xff) + 0.11 * (value & 0xff) < 128;
}
