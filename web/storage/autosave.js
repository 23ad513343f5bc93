/** Recent work, in IndexedDB. A source is stored once, beside the project that changes. */

import { notify, set, state } from "../store.js";
import { SCOPE, transact } from "./database.js";
import { forgetChanges } from "./journal.js";

/**
 * @typedef {object} Snapshot
 * @property {string} key
 * @property {string} name
 * @property {ArrayBuffer} project
 * @property {ArrayBuffer} thumbnail
 * @property {number} [stamp] that of the last change which it includes
 */
/** @typedef {Snapshot & {time: number}} Autosave */
/** @typedef {import("./claims.js").Claim} Claim */

const UNSAVED =
  "Autosave is off: this browser's storage is full or blocked. Delete recent work, or save a project file.";

/** What storage refused lives here until the tab closes. @type {Map<string, Autosave & {source: Blob}>} */
const unsaved = new Map();
/** @type {Claim | undefined} */
let held;
let hasAsked = false;
let writes = Promise.resolve();
/** By key, the last autosave that was handed in. Slow storage skips those before it. @type {Map<string, Autosave>} */
const newest = new Map();

addEventListener("beforeunload", (event) => unsaved.size > 0 && event.preventDefault());

/**
 * @param {Snapshot} snapshot
 * @param {Blob} source
 */
export function saveSnapshot(snapshot, source) {
  const autosave = { ...snapshot, time: Date.now() };
  newest.set(autosave.key, autosave);
  writes = writes.then(async () => {
    if (newest.get(autosave.key) !== autosave) return;
    newest.delete(autosave.key);
    try {
      const known = await transact("readonly", (_, sources) => sources.count(autosave.key));
      // Bytes, not the blob: some browsers store no blobs in private windows.
      const bytes = known ? undefined : await source.arrayBuffer();
      await transact("readwrite", (autosaves, sources) => {
        if (bytes) sources.put(bytes, autosave.key);
        return autosaves.put(autosave);
      });
      askToPersist();
      unsaved.delete(autosave.key);
      if (unsaved.size === 0) notify("storage");
    } catch {
      if (!unsaved.has(autosave.key)) notify("storage", { text: UNSAVED, alert: true });
      unsaved.set(autosave.key, { ...autosave, source });
    }
    forgetChanges(autosave.key, (stamp) => stamp <= (autosave.stamp ?? 0));
    set({ saves: state.saves + 1 });
  });
}

/** Without this, a browser that is short of space may clear the work. Firefox asks the user. */
function askToPersist() {
  if (!hasAsked) navigator.storage?.persist?.().catch(() => {});
  hasAsked = true;
}

/** Resolves once the snapshot that follows a finished run has been written. */
export async function allSaved() {
  await new Promise((resolve) => setTimeout(resolve, 300));
  await writes;
}

/** @returns {Promise<Autosave[]>} the newest first */
export async function listAutosaves() {
  /** @type {Autosave[]} */
  const stored = await transact("readonly", (autosaves) => autosaves.getAll()).catch(() => []);
  const all = [...stored.filter(({ key }) => !unsaved.has(key)), ...unsaved.values()];
  return all.sort((one, other) => other.time - one.time);
}

/**
 * @param {string} key
 * @returns {Promise<(Autosave & {source: Blob}) | undefined>}
 */
export async function loadAutosave(key) {
  await writes;
  if (unsaved.has(key)) return unsaved.get(key);
  const autosave = await transact("readonly", (autosaves) => autosaves.get(key));
  const source = await transact("readonly", (_, sources) => sources.get(key));
  return autosave && source && { ...autosave, source: new Blob([source]) };
}

/** @param {string} key */
export async function deleteAutosave(key) {
  await writes;
  const onlyHere = unsaved.delete(key);
  await transact("readwrite", (autosaves, sources) => {
    sources.delete(key);
    return autosaves.delete(key);
  }).catch((error) => {
    if (!onlyHere) throw error;
  });
  forgetChanges(key);
  set({ saves: state.saves + 1 });
}

/**
 * Note which document this tab shows, for a reload to return to.
 * @param {Claim | undefined} claim
 */
export function rememberOpen(claim) {
  held?.release();
  held = claim;
  try {
    sessionStorage.setItem(SCOPE, claim?.key ?? "");
  } catch {
    // Saving fails too, and warns.
  }
}

export function lastOpen() {
  try {
    return sessionStorage.getItem(SCOPE);
  } catch {
    return null;
  }
}
