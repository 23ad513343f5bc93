/** Pyodide itself: made from files that are already here, and given packages. */

import { DownloadError, SITE } from "../storage/release.js";

/** @typedef {import("pyodide").PyodideAPI} Pyodide */
/** @typedef {import("../storage/downloads.js").Bytes} Bytes */
/** @typedef {import("../storage/release.js").Runtime} Runtime */

/** A browser remembers a failed import by its address, so each retry needs a new one. */
let failedImports = 0;

/**
 * Pyodide's two scripts.
 * @param {Runtime} runtime
 */
export async function importScripts({ loader, glue }) {
  const retry = failedImports ? `?retry=${failedImports}` : "";
  try {
    const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all(
      [loader, glue].map((file) => import(new URL(file.path + retry, SITE).href)),
    );
    return { loadPyodide, createPyodideModule };
  } catch (cause) {
    failedImports += 1;
    throw new DownloadError("the engine", cause);
  }
}

/**
 * @param {Runtime} runtime
 * @param {{wasm: Bytes, stdlib: Bytes}} core
 * @param {import("./snapshot.js").SnapshotOptions} [snapshotOptions]
 * @returns {Promise<Pyodide>}
 */
export async function createInterpreter(runtime, { wasm, stdlib }, snapshotOptions = {}) {
  const { loadPyodide, createPyodideModule } = await importScripts(runtime);
  const { beforePython, ...options } = snapshotOptions;
  const indexURL = new URL("runtime/", SITE).href;
  const supplied = new Map([
    [`${indexURL}pyodide.asm.wasm`, { bytes: wasm, type: "application/wasm" }],
    [`${indexURL}python_stdlib.zip`, { bytes: stdlib, type: "application/zip" }],
  ]);
  // Pyodide takes these two only as addresses, and they are already downloaded and checked.
  const realFetch = globalThis.fetch;
  globalThis.fetch = async (input, init) => {
    const file = supplied.get(String(input));
    if (!file) return realFetch(input, init);
    return new Response(file.bytes, { headers: { "Content-Type": file.type } });
  };
  try {
    return await loadPyodide({
      indexURL,
      packageBaseUrl: indexURL,
      lockFileContents: runtime.lock,
      createPyodideModule: (/** @type {object} */ settings) =>
        createPyodideModule(Object.assign(settings, { onRuntimeInitialized: beforePython })),
      ...options,
    });
  } finally {
    globalThis.fetch = realFetch;
    supplied.clear();
  }
}

/**
 * The folder that packages are imported from.
 * @param {Runtime} runtime
 */
export function sitePackages(runtime) {
  return `/lib/python${runtime.lock.info.python.split(".", 2).join(".")}/site-packages`;
}

/**
 * Make `files` importable. Unlike Pyodide's installer, this links a native module only when it is
 * imported, which many never are.
 * @param {Pyodide} pyodide
 * @param {Runtime} runtime
 * @param {import("./pack.js").Files} files
 */
export function install(pyodide, runtime, files) {
  const folders = new Set();
  for (const [name, bytes] of files) {
    const path = `${sitePackages(runtime)}/${name}`;
    const folder = path.slice(0, path.lastIndexOf("/"));
    if (!folders.has(folder)) pyodide.FS.mkdirTree(folder);
    folders.add(folder);
    pyodide.FS.writeFile(path, bytes, { canOwn: true });
  }
  // Not `importlib.invalidate_caches`, which would also have the standard library's zip read again.
  pyodide.runPython(`
for finder in __import__("sys").path_importer_cache.values():
    if type(finder).__name__ == "FileFinder":
        finder.invalidate_caches()
del finder`);
}
