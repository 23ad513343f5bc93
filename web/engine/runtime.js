/** Starts Python with numpy, Pillow and the engine, inside a module worker. */

import { obtain } from "../storage/downloads.js";
import { forgetHeadStart, LINKAGE, readHeadStart, SNAPSHOT } from "../storage/head-start.js";
import { describeRuntime, startBundles } from "../storage/release.js";
import { createInterpreter, importScripts, install } from "./interpreter.js";
import { inflate, readPack } from "./pack.js";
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
  const bundles = startBundles(runtime);
  const download = async () => {
    const wanted = [runtime.wasm, runtime.stdlib, ...bundles];
    const [wasm, stdlib, ...packs] = await obtain(wanted, "the engine", (fraction) =>
      onProgress(fraction, "Downloading the engine"),
    );
    onProgress(1, "Starting the engine");
    const sources = (await Promise.all(packs.map(inflate))).flatMap(readPack);
    return { core: { wasm, stdlib }, sources };
  };
  const [{ core, sources }, [memory, linkage, ...bytecode]] = await Promise.all([
    download(),
    Promise.all([SNAPSHOT, LINKAGE, ...bundles.map(({ name }) => name)].map(readHeadStart)),
    importScripts(runtime),
  ]);

  if (memory && linkage) {
    try {
      const files = [...sources, ...bytecode.flatMap((pack) => (pack ? readPack(pack) : []))];
      const linked = JSON.parse(new TextDecoder().decode(linkage));
      const pyodide = await restoreSnapshot(runtime, core, files, memory, linked);
      startup.fromSnapshot = true;
      return { pyodide, runtime, libraries: linked.libraries };
    } catch (error) {
      console.warn("The snapshot failed, so this start is a plain one.", error);
      await forgetHeadStart();
    }
  }
  try {
    const pyodide = await createInterpreter(runtime, core);
    install(pyodide, runtime, sources);
    pyodide.runPython(ENGINE_IMPORTS);
    const python = { pyodide, runtime, libraries: linkedLibraries(pyodide) };
    scheduleHeadStart(python);
    return python;
  } catch (cause) {
    const advice = "Close other tabs and reload, or update your browser.";
    throw new Error(`The engine could not start. ${advice}`, { cause });
  }
}

/**
 * @param {string} name
 * @param {OnProgress} onProgress
 */
async function addBundle(name, onProgress) {
  const runtime = await describeRuntime();
  const bundle = runtime.bundles.find((other) => other.onDemand && other.name === name);
  if (!bundle) throw new Error(`There is no bundle named ${name}.`);
  const [[pack], bytecode, python] = await Promise.all([
    obtain([bundle], bundle.label, (part) => onProgress(part, `Downloading ${bundle.label}`)),
    readHeadStart(name),
    startOnce(onProgress),
  ]);
  const { pyodide } = python;
  onProgress(1, `Starting ${bundle.label}`);
  install(pyodide, runtime, readPack(await inflate(pack)));
  if (bytecode) install(pyodide, runtime, readPack(bytecode));
  else scheduleHeadStart(python);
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
