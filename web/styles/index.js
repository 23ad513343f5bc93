/**
 * What each style adds to the page. Its options, formats and frames come from the engine's style
 * of the same name, and need no code here.
 */

import { rebuildOn, state } from "../store.js";

/** @typedef {(until: AbortSignal) => HTMLElement[]} Part made anew each time the style is chosen */
/** @typedef {[keys: string[], label: string, run?: () => unknown]} Shortcut the first key is listed */

/**
 * @typedef {object} PageStyle
 * @property {boolean} pixelated whether the result is drawn as sharp, equal squares
 * @property {import("../tools/index.js").Tool[]} tools the first is the default
 * @property {{name: string, label: string, icon: string}[]} overlays toggles above the panes; the
 *   names of those that are on reach the engine's `Style.show`
 * @property {Shortcut[]} [shortcuts] beside those of its tools
 * @property {(until: AbortSignal) => void} [start] begins what it does while it is chosen
 * @property {string[]} groups the order of the settings' sections
 * @property {Record<string, Part>} [sections] controls that open a section; "" is always in view
 * @property {(spec: import("../store.js").Spec) => boolean} [hides] options that need no control now
 * @property {Part} [paletteActions] under the swatches
 * @property {Part} [runActions] beside the progress bar, while nothing runs
 * @property {Part} [research] above the error curve, in the last section
 * @property {Part} [strip] a band under both panes
 * @property {() => string} [pngFormat] what "Download PNG" saves, if not the format "png"
 * @property {Part} [exportControls] in the export dialog; they write to `state.exporting`
 * @property {() => import("../canvas/camera.js").Size | null} [exportSize] at a scale of 1, if not the frame's
 * @property {import("../store.js").Painter} [draw] draws the result, and its highlight, itself
 * @property {import("../store.js").Painter} [drawOver] draws on the result
 * @property {(palette: import("../store.js").Palette) => void} [usePalette] takes a dropped palette
 * @property {() => {name: string, arguments: object}[]} [carriedEdits] repeat `state.settings` on a new picture
 */

/** @type {Record<string, PageStyle>} */
const styles = {};

/**
 * `main.js` lists the styles, so that this module can be imported by all that they import.
 * @param {Record<string, PageStyle>} listed
 */
export function addStyles(listed) {
  Object.assign(styles, listed);
  rebuildOn(["style"], (until) => currentStyle().start?.(until));
}

export function styleNames() {
  return Object.keys(styles);
}

export function currentStyle() {
  return styles[state.style];
}
