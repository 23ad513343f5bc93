/** Where this version of the site keeps its files. The build puts this one in app/<version>/. */

/**
 * @typedef {{path: string, size: number, sha256: string}} RuntimeFile
 * @typedef {RuntimeFile & {name: string, label: string, imports: string[], onDemand: boolean}} Bundle
 * @typedef {object} Runtime
 * @property {import("pyodide").Lockfile} lock
 * @property {RuntimeFile} loader
 * @property {RuntimeFile} glue
 * @property {RuntimeFile} wasm
 * @property {RuntimeFile} stdlib
 * @property {Bundle[]} bundles
 */

const APP = new URL("../", import.meta.url);
export const SITE = new URL("../../", APP);
export const VERSION = APP.pathname.split("/").at(-2) ?? "";

/** Begins the name of every cache, as in sw.js. Two sites on one origin stay apart. */
export const CACHE_PREFIX = `smalti ${SITE.pathname} `;

/** A file did not arrive whole. The message is for users, and trying again is safe. */
export class DownloadError extends Error {
  /**
   * @param {string} label what was being downloaded, in users' words
   * @param {unknown} cause
   */
  constructor(label, cause) {
    super(`Could not download ${label}. Check your connection and try again.`, { cause });
    this.name = "DownloadError";
  }
}

/** @returns {Promise<Runtime>} */
export async function describeRuntime() {
  try {
    return await (await fetch(new URL("runtime.json", APP))).json();
  } catch (cause) {
    throw new DownloadError("the engine", cause);
  }
}

/**
 * The bundles that every start needs.
 * @param {Runtime} runtime
 */
export function startBundles(runtime) {
  return runtime.bundles.filter((bundle) => !bundle.onDemand);
}
