/**
 * Memory snapshots of Python with the engine already imported.
 *
 * A snapshot holds memory but no code, so it is valid only where numpy's and Pillow's native
 * modules sit at the same addresses. Both sides therefore link them before Python starts, when
 * memory is always in the same state, and the restoring side checks that the layouts agree.
 *
 * It is stored as a pack: our linkage, Pyodide's header, then the stretches of memory that are in
 * use, each named by its address. Two fifths of the memory are blank, and reading takes time.
 */

import { createInterpreter, install, sitePackages } from "./interpreter.js";
import { readPack, writePack } from "./pack.js";

/** @typedef {import("./interpreter.js").Core} Core */
/** @typedef {import("./interpreter.js").Emscripten} Emscripten */
/** @typedef {import("./interpreter.js").Pyodide} Pyodide */
/** @typedef {import("./pack.js").Files} Files */
/** @typedef {import("../storage/downloads.js").Bytes} Bytes */
/** @typedef {import("../storage/release.js").Runtime} Runtime */

/** With what numpy and Pillow would import during the first conversion. */
export const ENGINE_IMPORTS = `
import numpy, numpy.ma, PIL.Image, secrets, smalti, smalti.studio.worker
PIL.Image.preinit()`;

const PAGE_BYTES = 4096;

/**
 * Paths of the native modules that are linked, in order.
 * @param {Pyodide} pyodide
 */
export function linkedLibraries(pyodide) {
  const { LDSO } = /** @type {Emscripten} */ (pyodide)._module;
  return Object.keys(LDSO.loadedLibsByName).filter((name) => name.endsWith(".so"));
}

/**
 * @param {Runtime} runtime
 * @param {Core} core
 * @param {Files} files
 * @param {{libraries: string[], standardModules: string[]}} needs those of a plain start
 * @returns {Promise<{pyodide: Pyodide, snapshot: Bytes}>}
 */
export async function makeSnapshot(runtime, core, files, { libraries, standardModules }) {
  let layout = "";
  /** @type {boolean[]} */
  let usedAtFirst = [];
  const pyodide = await createInterpreter(runtime, core, { _makeSnapshot: true }, (module) => {
    layout = link(module, runtime, files, libraries);
    usedAtFirst = usedPages(module.HEAPU8);
  });
  install(pyodide, runtime, files);
  pyodide.runPython(`
for name in ${JSON.stringify(standardModules)}:
    try:
        __import__(name)
    except ImportError:
        pass
del name
${ENGINE_IMPORTS}
list(smalti.studio.styles.STYLES.values())`);
  if (linkedLibraries(pyodide).length !== libraries.length) {
    throw new Error("A native module was linked too late for a snapshot.");
  }
  const whole = /** @type {Bytes} */ (pyodide.makeMemorySnapshot());
  const size = /** @type {Emscripten} */ (pyodide)._module.HEAPU8.length;
  const memory = whole.subarray(-size);
  // A page that Python has blanked must be blanked again.
  const used = usedPages(memory).map((isUsed, page) => isUsed || Boolean(usedAtFirst[page]));
  const snapshot = await writePack([
    ["linkage", new TextEncoder().encode(JSON.stringify({ libraries, layout, size }))],
    ["header", whole.subarray(0, -size)],
    ...stretches(memory, used),
  ]);
  return { pyodide, snapshot };
}

/**
 * @param {Runtime} runtime
 * @param {Core} core
 * @param {Files} files
 * @param {Bytes} snapshot
 * @returns {Promise<{pyodide: Pyodide, libraries: string[]}>}
 */
export async function restoreSnapshot(runtime, core, files, snapshot) {
  const [[, linkage], [, header], ...memory] = readPack(snapshot);
  const { libraries, layout, size } = JSON.parse(new TextDecoder().decode(linkage));
  // Given the header alone, Pyodide leaves the memory as it finds it.
  const options = { _loadSnapshot: header.slice() };
  const pyodide = await createInterpreter(runtime, core, options, (module) => {
    if (link(module, runtime, files, libraries) !== layout) {
      throw new Error("Native modules moved since the snapshot.");
    }
    if (size > module.HEAPU8.length) module.growMemory(size);
    for (const [address, bytes] of memory) module.HEAPU8.set(bytes, Number(address));
  });
  install(pyodide, runtime, files);
  // Or it would repeat the random numbers of the visit that made the snapshot.
  pyodide.runPython('__import__("random").seed()');
  return { pyodide, libraries };
}

/**
 * @param {Emscripten} module
 * @param {Runtime} runtime
 * @param {Files} files
 * @param {string[]} libraries
 * @returns {string} where they went
 */
function link(module, runtime, files, libraries) {
  const root = sitePackages(runtime);
  const contents = new Map(files.map(([name, bytes]) => [`${root}/${name}`, bytes]));
  const places = libraries.map((path) => {
    module.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    module.FS.writeFile(path, contents.get(path), { canOwn: true });
    module.loadDynamicLibrary(path, { global: false, nodelete: true }, {});
    return [module._malloc(1), module.wasmTable.length];
  });
  return places.join(" ");
}

/** @param {Bytes} memory */
function usedPages(memory) {
  const words = new Uint32Array(memory.buffer, memory.byteOffset, memory.length / 4);
  const step = PAGE_BYTES / 4;
  return Array.from({ length: words.length / step }, (_, page) =>
    words.subarray(page * step, (page + 1) * step).some(Boolean),
  );
}

/**
 * @param {Bytes} memory
 * @param {boolean[]} used
 * @returns {Files}
 */
function stretches(memory, used) {
  return used.flatMap((isUsed, page) => {
    if (!isUsed || used[page - 1]) return [];
    const blank = used.indexOf(false, page);
    const bytes = memory.subarray(page * PAGE_BYTES, blank < 0 ? undefined : blank * PAGE_BYTES);
    return [[String(page * PAGE_BYTES), bytes]];
  });
}
