/**
 * The changes that a document's autosave does not include yet. They are in localStorage, because
 * a write to it is done at once, while a reload can cut off one to IndexedDB.
 */

import { SCOPE } from "./database.js";

/** @typedef {{stamp: number} & Record<string, any>} Change a request to the engine */

const JOURNAL_VERSION = 1;
let lastStamp = 0;

/** @param {string} key */
const prefixOf = (key) => `${SCOPE} journal ${JOURNAL_VERSION} ${key} `;

/** Stamps put changes in order. They follow the clock, but never go back with it. */
export function nextStamp() {
  lastStamp = Math.max(Date.now(), lastStamp + 1);
  return lastStamp;
}

/**
 * @param {string} key the document's
 * @param {Change} change
 */
export function keepChange(key, change) {
  try {
    localStorage.setItem(prefixOf(key) + change.stamp, JSON.stringify(change));
  } catch {
    // The next snapshot holds the change too, and warns if it cannot be stored either.
  }
}

/**
 * @param {string} key
 * @param {number} stamp that of the last change which the autosave includes
 * @returns {Change[]} the oldest first
 */
export function changesAfter(key, stamp) {
  const stamps = stampsOf(key);
  lastStamp = Math.max(lastStamp, stamp, ...stamps);
  return stamps.flatMap((each) => (each > stamp ? [readChange(key, each)] : []));
}

/**
 * @param {string} key
 * @param {(stamp: number) => boolean} [which] by default, all
 */
export function forgetChanges(key, which = () => true) {
  for (const stamp of stampsOf(key).filter(which)) localStorage.removeItem(prefixOf(key) + stamp);
}

/**
 * @param {string} key
 * @param {number} stamp
 * @returns {Change}
 */
function readChange(key, stamp) {
  try {
    return { ...JSON.parse(localStorage.getItem(prefixOf(key) + stamp) ?? ""), stamp };
  } catch {
    return { stamp }; // the engine reports it as damaged
  }
}

/** @param {string} key */
function stampsOf(key) {
  const prefix = prefixOf(key);
  try {
    return Object.keys(localStorage)
      .flatMap((name) => (name.startsWith(prefix) && Number(name.slice(prefix.length))) || [])
      .sort((one, other) => one - other);
  } catch {
    return []; // storage is blocked
  }
}
