/** The page's one state. Views draw from it, and never reach into each other. */

/** @typedef {Record<string, any>} Values */
/** @typedef {[number, number, number, number]} Box left, top, right, bottom, as fractions */
/** @typedef {{color: string, name: string, code: string}} Swatch the colour is rrggbb */
/**
 * `standsFor` lists the user's colours that the fixed palette lacks, and that show as this one.
 * @typedef {Swatch & {locked?: boolean, recolored?: boolean, count?: number, standsFor?: string[]}} PaletteEntry
 */
/** @typedef {{name: string, swatches: Swatch[], credit?: string}} Palette */

/**
 * An option, as `smalti.options.Spec` declares it.
 * @typedef {object} Spec
 * @property {string} name
 * @property {"bool" | "int" | "float" | "str"} kind
 * @property {any} default
 * @property {string} label
 * @property {string} help
 * @property {number | null} low
 * @property {number | null} high
 * @property {number | null} step
 * @property {Record<string, string> | null} choices
 * @property {[string, string] | null} ends what the lowest and the highest value are called
 * @property {string} group
 * @property {Record<string, any[]> | null} when
 */

/**
 * As `smalti.studio.goals.Goal` declares it, with all of its options.
 * @typedef {{label: string, note: string, style: string, options: Values,
 *   craft: string, frames_face: boolean, recovers: boolean, controls: string[],
 *   tools: string[], format: string, least_side: number}} Goal
 */

/**
 * `options.json`.
 * @typedef {object} Catalog
 * @property {Record<string, {label: string, options: Spec[], formats: Record<string, string>} & Values>} styles
 * @property {Record<string, Goal>} goals
 * @property {Spec[]} adjustments
 * @property {Spec[]} sheetGrid
 * @property {Record<string, string>} paletteFormats
 * @property {string[]} pictureExtensions
 * @property {Record<string, number>} limits
 */

/**
 * The engine's account of the open document. Boxes lie in the whole source, as it is turned.
 * @typedef {object} Doc
 * @property {string} key
 * @property {string} name
 * @property {[number, number]} size
 * @property {Box} crop the user's
 * @property {Box} box what is converted: the crop, narrowed to fit an exact size
 * @property {string[]} layers those that are painted
 * @property {[number, number][]} eyes the marks, as fractions of the whole source
 * @property {Box | null} subjectBox where the user says that the subject is
 * @property {boolean} isSet whether its frames are pictures of their own
 * @property {Values} frames as `smalti.studio.frame_edits.describe_frames` has them
 * @property {Doc} [original] the engine's, if this is a copy for a picture of another shape
 * @property {boolean} hasResult
 * @property {boolean} canUndo
 * @property {boolean} canRedo
 */

/**
 * The result so far. A style may add fields and buffers of its own.
 * @typedef {{width: number, height: number, palette: PaletteEntry[], buffers: Record<string, ArrayBuffer>} & Values} Frame
 */

/** @typedef {{width: number, height: number, levels: Uint8Array}} LayerMap */
/** @typedef {{x: number, y: number, pane: "source" | "result"}} Spot as fractions of the view */
/** @typedef {(context: CanvasRenderingContext2D, place: import("./canvas/camera.js").Placement) => void} Painter */
/** @typedef {{label: string, run: () => void, applies?: () => boolean}} Action it shows while it applies */
/** @typedef {{text: string, alert?: boolean, passing?: boolean, action?: Action}} Notice */

export const state = {
  catalog: /** @type {Catalog | null} */ (null),
  /** What the engine is loading, if anything. */
  loading: /** @type {{fraction: number, label: string} | null} */ ({
    fraction: 0,
    label: "Starting",
  }),
  /** Opens and edits that the engine has not yet answered. */
  waiting: 0,
  /** The stamp of the latest change, and the same again once it is known to be a step of Undo. */
  changes: { latest: 0, undoable: /** @type {number | null} */ (null) },
  opening: /** @type {{name: string, bitmap?: ImageBitmap} | null} */ (null),
  doc: /** @type {Doc | null} */ (null),
  // These five run ahead of the engine while it has edits to answer.
  goal: "",
  style: "pixel",
  options: /** @type {Values} */ ({}),
  settings: /** @type {Values} */ ({}),
  adjustments: /** @type {Values} */ ({}),
  source: /** @type {ImageBitmap | null} */ (null),
  layers: /** @type {Record<string, LayerMap | null>} */ ({}),
  frame: /** @type {Frame | null} */ (null),
  /** All frames of an animation, and the user's place among them. */
  frames: /** @type {Frame[]} */ ([]),
  playback: { frame: 0, playing: false, everyFrame: false },
  progress: {
    running: false,
    run: 0,
    fraction: 0,
    stage: "",
    errors: /** @type {number[]} */ ([]),
  },
  /** By topic, so that a newer message replaces an older one. "error" makes the page's state error. */
  notices: /** @type {Record<string, Notice | undefined>} */ ({}),
  /** Counts changes to the list of recent work. */
  saves: 0,

  /** The zoom is a multiple of the size that fits. (x, y) is the point in the middle. */
  camera: { zoom: 1, x: 0.5, y: 0.5 },
  /** In device pixels. */
  resultPane: { width: 0, height: 0 },
  /** Counts changes to what a style keeps for drawing its result. */
  repaints: 0,
  tool: "move",
  /** On a small screen: what is open under the pane, and whether the other pane shows. */
  drawer: "",
  flipped: false,
  panning: false,
  pointer: /** @type {Spot | null} */ (null),
  /** Strokes that show until the engine's answer does. */
  drafts: /** @type {{pane: Spot["pane"], paint: Painter}[]} */ ([]),
  /** The crop under the user's hand. */
  cropping: /** @type {Box | null} */ (null),
  brush: { pixels: 1, radius: 0.06, softness: 0.6, mode: "more", aspect: "free", exact: false },
  /** Places in the palette. */
  selected: [0],
  second: 1,
  hovered: /** @type {number | null} */ (null),
  overlays: /** @type {Record<string, boolean>} */ ({ pins: true }),
  automatic: true,
  exporting: /** @type {Values} */ ({ scale: 1, grid: false }),
};

/** @typedef {typeof state} State */
/** @type {Set<{keys: (keyof State)[], listener: () => void}>} */
const watchers = new Set();

/** @param {Partial<State>} changes */
export function set(changes) {
  const keys = /** @type {(keyof State)[]} */ (Object.keys(changes));
  const changed = keys.filter((key) => state[key] !== changes[key]);
  Object.assign(state, changes);
  for (const watcher of [...watchers]) {
    if (watchers.has(watcher) && watcher.keys.some((key) => changed.includes(key))) {
      watcher.listener();
    }
  }
}

/**
 * Call `listener` now, and whenever one of `keys` changes.
 * @param {(keyof State)[]} keys
 * @param {() => void} listener
 * @param {AbortSignal} [until]
 */
export function watch(keys, listener, until) {
  const watcher = { keys, listener };
  watchers.add(watcher);
  until?.addEventListener("abort", () => watchers.delete(watcher));
  listener();
}

/**
 * Like `watch`, for a view that is rebuilt when one of `keys` changes.
 * The signal ends each build.
 * @param {(keyof State)[]} keys
 * @param {(until: AbortSignal) => void} build
 */
export function rebuildOn(keys, build) {
  let lifetime = new AbortController();
  watch(keys, () => {
    lifetime.abort();
    lifetime = new AbortController();
    build(lifetime.signal);
  });
}

/** @param {Partial<State["exporting"]>} changes */
export function setExporting(changes) {
  set({ exporting: { ...state.exporting, ...changes } });
}

/**
 * Show a message, or remove the one on this topic.
 * @param {string} topic
 * @param {Notice} [notice]
 */
export function notify(topic, notice) {
  if (notice || state.notices[topic]) set({ notices: { ...state.notices, [topic]: notice } });
}

/** @param {unknown} error */
export function showError(error) {
  notify("error", { text: error instanceof Error ? error.message : String(error), alert: true });
}

export function catalog() {
  if (!state.catalog) throw new Error("The catalog has not loaded.");
  return state.catalog;
}

export function repaint() {
  set({ repaints: state.repaints + 1 });
}

/**
 * The size of what is converted, in pixels of the source.
 * @param {Doc} doc
 */
export function viewSize({ size, box: [left, top, right, bottom] }) {
  return { width: size[0] * (right - left), height: size[1] * (bottom - top) };
}

export function isBusy() {
  return state.waiting > 0 || state.progress.running;
}

/** The selected places that the palette has: never none, unless it is empty. */
export function selection() {
  const count = state.frame?.palette.length ?? 0;
  const places = state.selected.filter((place) => place < count);
  return places.length || count === 0 ? places : [0];
}
