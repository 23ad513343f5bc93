/** Joins the engine to the store: its messages become state, and edits become requests. */

import { saveSnapshot } from "../storage/autosave.js";
import { forgetChanges, keepChange, nextStamp } from "../storage/journal.js";
import { isBusy, notify, set, showError, state, watch } from "../store.js";
import { Bridge, REPLAYED } from "./bridge.js";

/** @typedef {import("./bridge.js").Message} Message */
/** @typedef {import("../store.js").Values} Values */
/** @typedef {import("../store.js").Frame} Frame */

/** The topic of a message that offers Undo. The next change ends it. */
export const UNDOABLE = "undoable";

const bridge = new Bridge((message) => HANDLERS[message.type]?.(message));
/** The engine's latest word on the settings, applied once it has answered every edit. */
let confirmed = /** @type {Values} */ ({});
/** The engine sends a frame only if it differs from this one. @type {Frame | null} */
let lastFrame = null;
/** The keys of the documents that are being opened, in order. @type {string[]} */
let openingKeys = [];

/** @type {Record<string, (message: any) => void>} */
const HANDLERS = {
  loading: ({ fraction, label }) => set({ loading: { fraction, label } }),
  ready() {
    set({ loading: null });
    notify("engine");
  },
  restarted() {
    // Until the new worker says otherwise, so that a download waits for the restored result.
    const progress = { ...state.progress, running: Boolean(state.doc) };
    set({ loading: { fraction: 0, label: "Restarting the engine" }, progress });
  },
  unavailable({ message }) {
    const run = () => bridge.retry();
    notify("engine", { text: message, alert: true, action: { label: "Try again", run } });
  },
  failure({ message, trace }) {
    if (trace) console.error(trace);
    showError(message);
    set({ progress: { ...state.progress, running: false } });
  },
  source({ key, buffers }) {
    state.source?.close();
    const another = key !== state.doc?.key;
    if (another) lastFrame = null;
    const fresh = { frame: null, layers: {}, camera: { zoom: 1, x: 0.5, y: 0.5 }, selected: [0] };
    set({ source: buffers.bitmap, ...(another && fresh) });
  },
  document({ goal, style, options, settings, adjustments, ...doc }) {
    confirmed = { goal, style, options, settings, adjustments };
    const cleared = !doc.hasResult && state.frame?.style !== style && { frame: null };
    set({ doc, ...cleared, ...(state.waiting === 0 && confirmed) });
    restoreFrame();
  },
  layer({ name, width, height, buffers }) {
    const map = buffers.levels ? { width, height, levels: new Uint8Array(buffers.levels) } : null;
    set({ layers: { ...state.layers, [name]: map } });
  },
  frame(frame) {
    lastFrame = frame;
    set({ frame });
  },
  progress: (progress) => set({ progress }),
  snapshot: ({ key, name, stamp, source, buffers: { project, thumbnail } }) =>
    saveSnapshot({ key, name, stamp, project, thumbnail }, source),
};

/** Leaving a style clears its frame. On a return, the engine may have no new one to send. */
function restoreFrame() {
  const fits = state.waiting === 0 && state.doc?.hasResult && lastFrame?.style === state.style;
  if (fits && !state.frame) set({ frame: lastFrame });
}

function endWaiting() {
  set({ waiting: state.waiting - 1, ...(state.waiting === 1 && confirmed) });
  restoreFrame();
}

addEventListener("online", () => state.notices.engine && bridge.retry());

/** @type {Bridge["request"]} */
export const request = (type, fields, files) => bridge.request(type, fields, files);

/**
 * A request that changes the document. It is in the journal before the engine hears of it, and the
 * page counts as busy until it is answered.
 * @type {Bridge["request"]}
 */
export async function change(type, fields = {}, files = undefined) {
  const stamp = nextStamp();
  const key = openingKeys.at(-1) ?? state.doc?.key;
  if (type === "open") openingKeys.push(fields.key);
  else if (key && !files && REPLAYED.includes(type)) keepChange(key, { ...fields, type, stamp });
  notify("error");
  notify(UNDOABLE);
  set({ waiting: state.waiting + 1, changes: { latest: stamp, undoable: null } });
  const before = state.doc;
  try {
    const reply = await bridge.request(type, { ...fields, stamp }, files);
    // An edit that changed nothing is no step, and Undo would take back the one before it.
    const isStep = type === "edit" && state.doc !== before && state.doc?.canUndo;
    if (isStep && state.changes.latest === stamp) {
      set({ changes: { latest: stamp, undoable: stamp } });
    }
    return reply;
  } catch (refusal) {
    if (key) forgetChanges(key, (each) => each === stamp);
    throw refusal;
  } finally {
    if (type === "open") openingKeys = openingKeys.filter((each) => each !== fields.key);
    endWaiting();
  }
}

/** What the pixels and the places in the palette mean on the screen now. An edit carries it. */
export function onScreen() {
  const { doc, frame, waiting } = state;
  // While an edit is unanswered, the colours on the screen may be about to change.
  const colors = waiting ? undefined : frame?.palette.map(({ color }) => color);
  return { key: doc?.key, grid: frame?.grid, colors };
}

/**
 * Apply one of the engine's named edits. A refusal is shown, not thrown.
 * @param {string} name
 * @param {Values} [values] its arguments
 * @param {{gesture?: string, files?: Record<string, Blob>, seen?: Values}} [extra] one gesture is
 *   one undo step; `seen` is `onScreen()` as a stroke began
 */
export async function edit(name, values = {}, { gesture, files, seen = onScreen() } = {}) {
  if (!state.doc && !state.opening) return;
  await change("edit", { name, arguments: values, gesture, seen }, files).catch(showError);
}

/** @type {Map<string, (() => Promise<void>) | null>} */
const drags = new Map();
/** The engine saves seldom during a drag, and at once when it is told of a pause this long. */
const REST_MS = 120;
let resting = 0;

/**
 * Like `edit`, for a drag: while the engine is on one value, only the newest other one is kept.
 * @param {string} name
 * @param {Values} values
 * @param {string} [gesture]
 */
export async function editLive(name, values, gesture) {
  if (!gesture) return edit(name, values);
  const busy = drags.has(gesture);
  const seen = onScreen();
  drags.set(gesture, () => edit(name, values, { gesture, seen }));
  if (busy) return;
  clearTimeout(resting);
  set({ waiting: state.waiting + 1 });
  for (let next = drags.get(gesture); next; next = drags.get(gesture)) {
    drags.set(gesture, null);
    await next();
  }
  drags.delete(gesture);
  resting = setTimeout(() => request("rest").catch(showError), REST_MS);
  endWaiting();
}

/**
 * Change options of the style. With no picture open they are kept for the first one.
 * @param {Values} values
 * @param {string} [gesture]
 */
export function setOptions(values, gesture) {
  set({ options: { ...state.options, ...values } });
  return editLive("options", { values }, gesture);
}

/** @param {number} steps -1 undoes, 1 redoes */
export function moveInHistory(steps) {
  if (state.doc) change("move", { steps }).catch(showError);
}

export function iterate() {
  if (state.doc) change("iterate").catch(showError);
}

export function stop() {
  if (state.doc && isBusy()) change("stop").catch(showError);
}

/**
 * Ask the style a question that changes nothing. It is answered when the engine is idle.
 * @param {string} name
 * @param {Values} values
 * @returns {Promise<Frame | null>} null if the document changed meanwhile
 */
export async function query(name, values) {
  const reply = await bridge.request("query", { name, arguments: values });
  return reply.outdated ? null : /** @type {Frame} */ (reply);
}

/** Resolves once the engine has nothing left to do for the picture. */
export function settled() {
  const done = new AbortController();
  return new Promise((resolve) => {
    watch(["waiting", "progress"], () => isBusy() || resolve(done.abort()), done.signal);
  });
}
