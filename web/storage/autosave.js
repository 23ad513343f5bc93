/** Recent work, in IndexedDB. A source is stored once, beside the project that changes. */

import { notify, set, state } from "../store.js";

/** @typedef {{key: string, name: string, project: ArrayBuffer, thumbnail: ArrayBuffer}} Snapshot */
/** @typedef {Snapshot & {time: number}} Work */
/** @typedef {{key: string, release: () => void}} Claim */

/** Two copies of the site on one host keep their work apart. */
const SCOPE = `smalti ${new URL(".", location.href).pathname}`;
const DATABASE_VERSION = 1;
const UNSAVED =
  "Autosave is off: this browser's storage is full or blocked. Delete recent work, or save a project file.";

/** What storage refused lives here until the tab closes. @type {Map<string, Work & {source: Blob}>} */
const unsaved = new Map();
/** @type {Promise<IDBDatabase> | undefined} */
let database;
/** @type {Claim | undefined} */
let held;
let writes = Promise.resolve();

addEventListener("beforeunload", (event) => unsaved.size > 0 && event.preventDefault());

/**
 * @param {Snapshot} snapshot
 * @param {Blob} source
 */
export function saveWork(snapshot, source) {
  const work = { ...snapshot, time: Date.now() };
  writes = writes.then(async () => {
    try {
      const known = await transact("readonly", (_, sources) => sources.count(work.key));
      // Bytes, not the blob: some browsers store no blobs in private windows.
      const bytes = known ? undefined : await source.arrayBuffer();
      await transact("readwrite", (works, sources) => {
        if (bytes) sources.put(bytes, work.key);
        return works.put(work);
      });
      unsaved.delete(work.key);
      if (unsaved.size === 0) notify("storage");
    } catch {
      if (!unsaved.has(work.key)) notify("storage", { text: UNSAVED, alert: true });
      unsaved.set(work.key, { ...work, source });
    }
    set({ saves: state.saves + 1 });
  });
}

/** Resolves once the snapshot that follows a finished run has been written. */
export async function allSaved() {
  await new Promise((resolve) => setTimeout(resolve, 300));
  await writes;
}

/** @returns {Promise<Work[]>} the newest first */
export async function listWork() {
  /** @type {Work[]} */
  const stored = await transact("readonly", (works) => works.getAll()).catch(() => []);
  const all = [...stored.filter(({ key }) => !unsaved.has(key)), ...unsaved.values()];
  return all.sort((one, other) => other.time - one.time);
}

/**
 * @param {string} key
 * @returns {Promise<(Work & {source: Blob}) | undefined>}
 */
export async function loadWork(key) {
  await writes;
  if (unsaved.has(key)) return unsaved.get(key);
  const work = await transact("readonly", (works) => works.get(key));
  const source = await transact("readonly", (_, sources) => sources.get(key));
  return work && source && { ...work, source: new Blob([source]) };
}

/** @param {string} key */
export async function deleteWork(key) {
  await writes;
  const onlyHere = unsaved.delete(key);
  await transact("readwrite", (works, sources) => {
    sources.delete(key);
    return works.delete(key);
  }).catch((error) => {
    if (!onlyHere) throw error;
  });
  set({ saves: state.saves + 1 });
}

/**
 * A key that this tab alone writes to: `wanted` if no other tab has it open, else a new one.
 * @param {string} [wanted]
 * @returns {Promise<Claim>}
 */
export async function claimKey(wanted) {
  const claim = wanted && (await lock(wanted));
  if (claim) return claim;
  const key = `${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}`;
  let release = () => {};
  const released = new Promise((resolve) => {
    release = () => resolve(undefined);
  });
  // Nobody else knows a new key, so there is no need to wait: opens keep their order.
  navigator.locks?.request(`${SCOPE} ${key}`, () => released).catch(() => {});
  return { key, release };
}

/**
 * Note which work this tab shows, for a reload to return to.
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

/**
 * @param {string} key
 * @returns {Promise<Claim | undefined>}
 */
function lock(key) {
  return new Promise((resolve) => {
    if (!navigator.locks) return resolve(undefined);
    // After a reload the old page may hold the lock a moment longer.
    const patience = { signal: AbortSignal.timeout(400) };
    /** @returns {Promise<void>} */
    const hold = () => new Promise((release) => resolve({ key, release }));
    navigator.locks.request(`${SCOPE} ${key}`, patience, hold).catch(() => resolve(undefined));
  });
}

/**
 * @param {IDBTransactionMode} mode
 * @param {(works: IDBObjectStore, sources: IDBObjectStore) => IDBRequest} act
 * @returns {Promise<any>} the request's result, once the transaction is complete
 */
async function transact(mode, act) {
  database ??= connect();
  try {
    const transaction = (await database).transaction(["works", "sources"], mode);
    const request = act(transaction.objectStore("works"), transaction.objectStore("sources"));
    await new Promise((oncomplete, onabort) => Object.assign(transaction, { oncomplete, onabort }));
    return request.result;
  } catch (cause) {
    database = undefined;
    throw new Error("This browser's storage is full or blocked. Check its settings.", { cause });
  }
}

/** @returns {Promise<IDBDatabase>} */
function connect() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(SCOPE, DATABASE_VERSION);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("works", { keyPath: "key" });
      request.result.createObjectStore("sources");
    };
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      request.result.onversionchange = () => request.result.close();
      resolve(request.result);
    };
  });
}
