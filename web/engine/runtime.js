/** Starts Python with numpy, Pillow and the engine, inside a module worker. */

import { obtain } from "../storage/downloads.js";
import { forgetHeadStart, hasHeadStart, readHeadStart, SNAPSHOT } from "../storage/head-start.js";
import { DownloadError, describeRuntime, startBundles } from "../storage/release.js";
import { createInterpreter, importScripts, install } from "./interpreter.js";
import { gunzip, readPack, unpack } from "./pack.js";
import { ENGINE_IMPORTS, linkedLibraries, restoreSnapshot } from "./snapshot.js";

/** @typedef {import("./interpreter.js").Pyodide} Pyodide */
/** @typedef {import("../storage/release.js").Runtime} Runtime */
/** @typedef {{pyodide: Pyodide, runtime: Runtime, libraries: string[]}} Python */
/** @typedef {(fraction: number, label: string) => void} OnProgress */

/** The first conversions come right after the start. The head start is made once they are over. */
const HEAD_START_DELAY_MS = 5000;

const LIST_STANDARD_MODULES = `
import sys
" ".join(name for name in sys.modules if name.partition(".")[0] in sys.stdlib_module_names)
`;

/** @type {Promise<Python> | undefined} */
let started;
/** @type {Map<string, Promise<void>>} */
const packages = new Map();
/** @type {ReturnType<typeof setTimeout> | undefined} */
let headStartTimer;

/** How Python was started, for tests and benchmarks. */
export const startup = { fromSnapshot: false };

/**
 * Start Python, once. After a rejection, whose message is for users, it can be called again.
 * @param {OnProgress} [onProgress] the fraction is that of the bytes downloaded
 * @returns {Promise<Pyodide>}
 */
export async function startPython(onProgress = () => {}) {
  return (await startOnce(onProgress)).pyodide;
}

/** @param {OnProgress} onProgress */
function startOnce(onProgress) {
  started ??= start(onProgress).catch((error) => {
    started = undefined;
    throw error;
  });
  return started;
}

/**
 * Make an on-demand bundle of `smalti/site/pins.py` importable, once. It can be called again after
 * a rejection, like `startPython`.
 * @param {string} name
 * @param {OnProgress} [onProgress]
 * @returns {Promise<void>}
 */
export function loadPackage(name, onProgress = () => {}) {
  const loading =
    packages.get(name) ??
    addBundle(name, onProgress).catch((error) => {
      packages.delete(name);
      throw error;
    });
  packages.set(name, loading);
  return loading;
}

/** @param {OnProgress} onProgress */
async function start(onProgress) {
  const runtime = await describeRuntime();
  if (await hasHeadStart(SNAPSHOT)) {
    try {
      const python = await startFromSnapshot(runtime, onProgress);
      startup.fromSnapshot = true;
      return python;
    } catch (error) {
      if (error instanceof DownloadError) throw error;
      console.warn("The snapshot failed, so this start is a plain one.", error);
      await forgetHeadStart();
    }
  }
  try {
    return await startPlainly(runtime, onProgress);
  } catch (cause) {
    if (cause instanceof DownloadError) throw cause;
    const advice = "Close other tabs and reload, or update your browser.";
    throw new Error(`The engine could not start. ${advice}`, { cause });
  }
}

/**
 * @param {Runtime} runtime
 * @param {OnProgress} onProgress
 * @returns {Promise<Python>}
 */
async function startFromSnapshot(runtime, onProgress) {
  const names = [SNAPSHOT, ...startBundles(runtime).map(({ name }) => name)];
  const [{ core }, parts] = await Promise.all([
    obtainCore(runtime, [], onProgress),
    Promise.all(names.map(readHeadStart)),
  ]);
  if (!parts.every((part) => part !== undefined)) throw new Error("A part is missing or damaged.");
  const [snapshot, ...packs] = parts;
  return { runtime, ...(await restoreSnapshot(runtime, core, packs.flatMap(readPack), snapshot)) };
}

/**
 * @param {Runtime} runtime
 * @param {OnProgress} onProgress
 * @returns {Promise<Python>}
 */
async function startPlainly(runtime, onProgress) {
  const { core, files } = await obtainCore(runtime, startBundles(runtime), onProgress);
  const pyodide = await createInterpreter(runtime, core);
  install(pyodide, runtime, files);
  pyodide.runPython(ENGINE_IMPORTS);
  const python = { pyodide, runtime, libraries: linkedLibraries(pyodide) };
  scheduleHeadStart(python);
  return python;
}

/**
 * Pyodide's own files, and those of `bundles`.
 * @param {Runtime} runtime
 * @param {import("../storage/release.js").Bundle[]} bundles
 * @param {OnProgress} onProgress
 */
async function obtainCore(runtime, bundles, onProgress) {
  const [[binary, library, ...packs]] = await Promise.all([
    obtain([runtime.wasm, runtime.stdlib, ...bundles], "the engine", (fraction) =>
      onProgress(fraction, "Downloading the engine"),
    ),
    importScripts(runtime),
  ]);
  onProgress(1, "Starting the engine");
  const [wasm, stdlib, ...files] = await Promise.all([
    WebAssembly.compile(binary),
    gunzip(library),
    ...packs.map(unpack),
  ]);
  return { core: { wasm, stdlib }, files: files.flat() };
}

/**
 * @param {string} name
 * @param {OnProgress} onProgress
 */
async function addBundle(name, onProgress) {
  const runtime = await describeRuntime();
  const bundle = runtime.bundles.find((other) => other.onDemand && other.name === name);
  if (!bundle) throw new Error(`There is no bundle named ${name}.`);
  const ready = await readHeadStart(name);
  const [[pack], python] = await Promise.all([
    obtain(ready ? [] : [bundle], bundle.label, (fraction) =>
      onProgress(fraction, `Downloading ${bundle.label}`),
    ),
    startOnce(onProgress),
  ]);
  const hasCode = bundle.imports.length > 0;
  if (hasCode) onProgress(1, `Starting ${bundle.label}`);
  install(python.pyodide, runtime, ready ? readPack(ready) : await unpack(pack));
  if (hasCode && !ready) scheduleHeadStart(python);
}

/**
 * Have another worker prepare the next start, for the bundles in use. Any failure is harmless.
 * @param {Python} python
 */
function scheduleHeadStart({ pyodide, runtime, libraries }) {
  clearTimeout(headStartTimer);
  headStartTimer = setTimeout(() => {
    try {
      const globals = pyodide.toPy({});
      const standardModules = pyodide.runPython(LIST_STANDARD_MODULES, { globals }).split(" ");
      globals.destroy();
      const bundles = [...startBundles(runtime).map(({ name }) => name), ...packages.keys()];
      const url = new URL("./head-start-worker.js", import.meta.url);
      const worker = new Worker(url, { type: "module" });
      worker.onerror = (event) => event.preventDefault();
      worker.postMessage({ bundles, libraries, standardModules });
    } catch (error) {
      console.warn("The next start will be a plain one.", error);
    }
  }, HEAD_START_DELAY_MS);
}
