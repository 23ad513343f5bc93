/** What a tool is, and which one is in hand. Each style lists its own. */

import { set, state } from "../store.js";
import { currentStyle } from "../styles/index.js";

/**
 * One position of a press. (x, y) are fractions of the view.
 * @typedef {import("../store.js").Spot & {pressure: number, shift: boolean, alt: boolean,
 *   secondary: boolean, place: import("../canvas/camera.js").Placement}} Touch
 */
/** @typedef {{move: (touch: Touch) => void, end: () => void, cancel: () => void}} Gesture */

/**
 * @typedef {object} Tool
 * @property {string} id
 * @property {string} label
 * @property {string} icon
 * @property {string} [key] its shortcut
 * @property {string} hint
 * @property {("source" | "result")[]} panes where it works; elsewhere a drag pans
 * @property {(touch: Touch) => Gesture | undefined} [begin]
 * @property {(until: AbortSignal) => HTMLElement[]} [options] its controls in the tool bar
 * @property {(context: CanvasRenderingContext2D, place: import("../canvas/camera.js").Placement,
 *   pointer: import("../store.js").Spot | null) => void} [draw] its cursor or handles
 * @property {() => string} [cursor]
 * @property {(direction: number) => void} [resize] for [ and ]
 * @property {boolean} [usesColors] whether a small screen shows the swatches with it
 * @property {string} [layer] the painted layer that shows while it is in hand
 * @property {(pane: import("../canvas/camera.js").Size) => import("../canvas/camera.js").Placement}
 *   [placeSource] where the whole source goes, if the tool shows that in place of the view
 */

export function currentTool() {
  const { tools } = currentStyle();
  return tools.find(({ id }) => id === state.tool) ?? tools[0];
}

/** The part of the source that its pane shows. @returns {import("../store.js").Box} */
export function sourceBox() {
  return state.doc && !currentTool().placeSource ? state.doc.box : [0, 0, 1, 1];
}

/**
 * Start the tool's gesture. Undefined means that the press should pan.
 * @param {Touch} touch
 */
export function beginGesture(touch) {
  const picker = touch.alt && currentStyle().tools.find(({ id }) => id === "eyedropper");
  const tool = picker || currentTool();
  return state.doc && tool.panes.includes(touch.pane) ? tool.begin?.(touch) : undefined;
}

/**
 * A gesture that acts when the pointer lifts, so that the first finger of a pinch does nothing.
 * @param {Touch} touch
 * @param {(touch: Touch) => void} act
 * @returns {Gesture}
 */
export function onRelease(touch, act) {
  let { x, y } = touch;
  return {
    move: (next) => ({ x, y } = next),
    end: () => x >= 0 && x < 1 && y >= 0 && y < 1 && act({ ...touch, x, y }),
    cancel() {},
  };
}

/** @param {Partial<typeof state.brush>} changes */
export function setBrush(changes) {
  set({ brush: { ...state.brush, ...changes } });
}

/** The overlays that the user asked for, and the one that the tool paints. */
export function shownOverlays() {
  const asked = Object.keys(state.overlays).filter((name) => state.overlays[name]);
  const { layer } = currentTool();
  return layer && !asked.includes(layer) ? [...asked, layer] : asked;
}
