/**
 * Memory snapshots of Python with the engine already imported.
 *
 * A snapshot holds memory but no code, so it is valid only where numpy's and Pillow's native
 * modules sit at the same addresses. Both sides therefore link them before Python starts, when
 * memory is always in the same state, and the restoring side checks that the layouts agree.
 */

import { createInterpreter, install, sitePackages } from "./interpreter.js";

/** @typedef {import("./interpreter.js").Pyodide} Pyodide */
/** @typedef {import("./pack.js").Files} Files */
/** @typedef {import("../storage/downloads.js").Bytes} Bytes */
/** @typedef {import("../storage/release.js").Runtime} Runtime */
/** @typedef {{wasm: Bytes, stdlib: Bytes}} Core */
/** @typedef {{libraries: string[], layout: string}} Linkage */
/** @typedef {{_makeSnapshot?: boolean, _loadSnapshot?: Bytes, beforePython?: () => void}} SnapshotOptions */

export const ENGINE_IMPORTS = "import numpy, PIL.Image, smalti, smalti.studio.worker";

/**
 * Paths of the native modules that are linked, in order.
 * @param {Pyodide} pyodide
 */
export function linkedLibraries(pyodide) {
  const { LDSO } = /** @type {any} */ (pyodide)._module;
  return Object.keys(LDSO.loadedLibsByName).filter((name) => name.endsWith(".so"));
}

/**
 * @param {Runtime} runtime
 * @param {Core} core
 * @param {Files} files
 * @param {{libraries: string[], standardModules: string[]}} needs those of a plain start
 * @returns {Promise<{pyodide: Pyodide, memory: Bytes, linkage: Linkage}>}
 */
export async function makeSnapshot(runtime, core, files, { libraries, standardModules }) {
  const { pyodide, layout } = await startLinked(runtime, core, files, libraries, {
    _makeSnapshot: true,
  });
  // Bytecode is written as a side effect, since these modules are not imported a second time.
  pyodide.runPython(`
import sys
for name in ${JSON.stringify(standardModules)}:
    try:
        __import__(name)
    except ImportError:
        pass
sys.dont_write_bytecode = False
${ENGINE_IMPORTS}
sys.dont_write_bytecode = True
del name, sys`);
  if (linkedLibraries(pyodide).length !== libraries.length) {
    throw new Error("A native module was linked too late for a snapshot.");
  }
  const memory = /** @type {Bytes} */ (pyodide.makeMemorySnapshot());
  return { pyodide, memory, linkage: { libraries, layout } };
}

/**
 * @param {Runtime} runtime
 * @param {Core} core
 * @param {Files} files
 * @param {Bytes} memory
 * @param {Linkage} linkage
 */
export async function restoreSnapshot(runtime, core, files, memory, linkage) {
  const { pyodide, layout } = await startLinked(runtime, core, files, linkage.libraries, {
    _loadSnapshot: memory,
  });
  if (layout !== linkage.layout) throw new Error("Native modules moved since the snapshot.");
  // Or it would repeat the random numbers of the visit that made the snapshot.
  pyodide.runPython('__import__("random").seed()');
  return pyodide;
}

/**
 * @param {Runtime} runtime
 * @param {Core} core
 * @param {Files} files
 * @param {string[]} libraries
 * @param {SnapshotOptions} options
 */
async function startLinked(runtime, core, files, libraries, options) {
  const contents = new Map(
    files.map(([name, bytes]) => [`${sitePackages(runtime)}/${name}`, bytes]),
  );
  let layout = "";
  /** @type {unknown} */
  let failure;
  /** @this {any} Emscripten's module */
  function beforePython() {
    try {
      for (const path of libraries) {
        this.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
        this.FS.writeFile(path, contents.get(path));
        this.loadDynamicLibrary(path, { global: false, nodelete: true }, {});
        layout += `${this._malloc(1)} ${this.wasmTable.length} `;
      }
      // Pyodide copies a snapshot in without making room for it.
      const needed = options._loadSnapshot?.length ?? 0;
      if (needed > this.HEAP8.length) this.growMemory(needed);
    } catch (error) {
      failure = error; // Thrown from here, it would leave the start waiting for ever.
    }
  }
  const pyodide = await createInterpreter(runtime, core, { ...options, beforePython });
  if (failure) throw failure;
  install(pyodide, runtime, files);
  return { pyodide, layout };
}
