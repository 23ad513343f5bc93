/** Starts Python with numpy, Pillow and the engine, inside a module worker. */

import { obtain } from "../storage/downloads.js";
import { forgetHeadStart, readHeadStart, SNAPSHOT } from "../storage/head-start.js";
import { describeRuntime, startBundles } from "../storage/release.js";
import { createInterpreter, importScripts, install } from "./interpreter.js";
import { inflate, readPack } from "./pack.js";

/** @typedef {import("./interpreter.js").Pyodide} Pyodide */
/** @typedef {import("../storage/release.js").Runtime} Runtime */
/** @typedef {(fraction: number, label: string) => void} OnProgress */

/** The first conversions come right after the start. The head start is made once they are over. */
const HEAD_START_DELAY_MS = 5000;

// A snapshot would repeat the random numbers of the visit that made it.
const FIRST_IMPORTS = "import random; random.seed(); import numpy, PIL.Image, smalti";
const LIST_STANDARD_MODULES = `
import sys
" ".join(name for name in sys.modules if name.partition(".")[0] in sys.stdlib_module_names)
`;

/** @type {Promise<{pyodide: Pyodide, runtime: Runtime}> | undefined} */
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
  started ??= start(onProgress).catch((error) => {
    started = undefined;
    throw error;
  });
  return (await started).pyodide;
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
  const bundles = startBundles(runtime);
  const [[wasm, stdlib, ...packs], [snapshot, ...bytecode]] = await Promise.all([
    obtain([runtime.wasm, runtime.stdlib, ...bundles], "the engine", (fraction) =>
      onProgress(fraction, "Downloading the engine"),
    ),
    Promise.all([SNAPSHOT, ...bundles.map(({ name }) => name)].map(readHeadStart)),
    importScripts(runtime),
  ]);
  onProgress(1, "Starting the engine");

  /** @param {boolean} quick whether to use the head start */
  const boot = async (quick) => {
    const [pyodide, ...sources] = await Promise.all([
      createInterpreter(runtime, { wasm, stdlib }, quick ? { _loadSnapshot: snapshot } : {}),
      ...packs.map(inflate),
    ]);
    const compiled = quick ? bytecode.filter((pack) => pack !== undefined) : [];
    install(pyodide, runtime, [...sources, ...compiled].flatMap(readPack));
    pyodide.runPython(FIRST_IMPORTS);
    startup.fromSnapshot = quick;
    return { pyodide, runtime };
  };

  if (snapshot && bytecode.every(Boolean)) {
    try {
      return await boot(true);
    } catch (error) {
      console.warn("The snapshot failed, so this start is a plain one.", error);
      await forgetHeadStart();
    }
  }
  const python = await boot(false).catch((cause) => {
    const advice = "Close other tabs and reload, or update your browser.";
    throw new Error(`The engine could not start. ${advice}`, { cause });
  });
  scheduleHeadStart(python.pyodide, runtime);
  return python;
}

/**
 * @param {string} name
 * @param {OnProgress} onProgress
 */
async function addBundle(name, onProgress) {
  const runtime = await describeRuntime();
  const bundle = runtime.bundles.find((other) => other.onDemand && other.name === name);
  if (!bundle) throw new Error(`There is no bundle named ${name}.`);
  const [[pack], bytecode, pyodide] = await Promise.all([
    obtain([bundle], bundle.label, (part) => onProgress(part, `Downloading ${bundle.label}`)),
    readHeadStart(name),
    startPython(),
  ]);
  onProgress(1, `Starting ${bundle.label}`);
  install(pyodide, runtime, readPack(await inflate(pack)));
  if (bytecode) install(pyodide, runtime, readPack(bytecode));
  else scheduleHeadStart(pyodide, runtime);
}

/**
 * Have another worker prepare the next start, for the bundles in use. Any failure is harmless.
 * @param {Pyodide} pyodide
 * @param {Runtime} runtime
 */
function scheduleHeadStart(pyodide, runtime) {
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
      worker.postMessage({ bundles, standardModules });
    } catch (error) {
      console.warn("The next start will be a plain one.", error);
    }
  }, HEAD_START_DELAY_MS);
}
