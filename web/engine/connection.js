/** Joins the engine to the store: its messages become state, and edits become requests. */

import { saveSnapshot } from "../storage/autosave.js";
import { isBusy, notify, set, showError, state, watch } from "../store.js";
import { Bridge } from "./bridge.js";

/** @typedef {import("./bridge.js").Message} Message */
/** @typedef {import("../store.js").Values} Values */

const bridge = new Bridge((message) => HANDLERS[message.type]?.(message));
/** The engine's latest word on the settings, applied once it has answered every edit. */
let confirmed = {};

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
    const fresh = { frame: null, layers: {}, camera: { zoom: 1, x: 0.5, y: 0.5 }, selected: [0] };
    set({ source: buffers.bitmap, ...(another && fresh) });
  },
  document({ style, options, settings, adjustments, ...doc }) {
    confirmed = { style, options, settings, adjustments };
    const cleared = !doc.hasResult && state.frame?.style !== style && { frame: null };
    set({ doc, ...cleared, ...(state.waiting === 0 && confirmed) });
  },
  layer({ name, width, height, buffers }) {
    const map = buffers.levels ? { width, height, levels: new Uint8Array(buffers.levels) } : null;
    set({ layers: { ...state.layers, [name]: map } });
  },
  frame: (frame) => set({ frame }),
  progress: (progress) => set({ progress }),
  snapshot: ({ key, name, source, buffers }) =>
    saveSnapshot({ key, name, project: buffers.project, thumbnail: buffers.thumbnail }, source),
};

addEventListener("online", () => state.notices.engine && bridge.retry());

/** @type {Bridge["request"]} */
export const request = (type, fields, files) => bridge.request(type, fields, files);

/**
 * A request that changes the document. The page counts as busy until it is answered.
 * @type {Bridge["request"]}
 */
export async function change(type, fields, files) {
  notify("error");
  set({ waiting: state.waiting + 1 });
  try {
    return await bridge.request(type, fields, files);
  } finally {
    set({ waiting: state.waiting - 1, ...(state.waiting === 1 && confirmed) });
  }
}

/**
 * Apply one of the engine's named edits. A refusal is shown, not thrown.
 * @param {string} name
 * @param {Values} [values] its arguments
 * @param {{gesture?: string, files?: Record<string, Blob>}} [extra] one gesture is one undo step
 */
export async function edit(name, values = {}, { gesture, files } = {}) {
  if (!state.doc && !state.opening) return;
  await change("edit", { name, arguments: values, gesture }, files).catch(showError);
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
  drags.set(gesture, () => edit(name, values, { gesture }));
  if (busy) return;
  clearTimeout(resting);
  set({ waiting: state.waiting + 1 });
  for (let next = drags.get(gesture); next; next = drags.get(gesture)) {
    drags.set(gesture, null);
    await next();
  }
  drags.delete(gesture);
  resting = setTimeout(() => request("rest").catch(showError), REST_MS);
  set({ waiting: state.waiting - 1, ...(state.waiting === 1 && confirmed) });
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
 * @returns {Promise<import("../store.js").Frame | null>} null if the document changed meanwhile
 */
export async function query(name, values) {
  const reply = await bridge.request("query", { name, arguments: values });
  return reply.outdated ? null : /** @type {import("../store.js").Frame} */ (reply);
}

/** Resolves once the engine has nothing left to do for the picture. */
export function settled() {
  const done = new AbortController();
  return new Promise((resolve) => {
    watch(["waiting", "progress"], () => isBusy() || resolve(done.abort()), done.signal);
  });
}
