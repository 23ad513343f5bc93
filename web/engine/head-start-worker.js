/** Makes the snapshot and the bytecode in a Python of its own, so that no conversion waits. */

import { isKept, obtain } from "../storage/downloads.js";
import { LINKAGE, SNAPSHOT, writeHeadStart } from "../storage/head-start.js";
import { describeRuntime } from "../storage/release.js";
import { sitePackages } from "./interpreter.js";
import { inflate, readPack, writePack } from "./pack.js";
import { makeSnapshot } from "./snapshot.js";

/** @typedef {import("./interpreter.js").Pyodide} Pyodide */
/** @typedef {import("./pack.js").Files} Files */
/** @typedef {{bundles: string[], libraries: string[], standardModules: string[]}} Request */

/** Leaves Python's own bytecode files beside the sources. "name.*" is a whole package. */
const COMPILE = `
import compileall, importlib, sys
sys.dont_write_bytecode = False
for name in imports.split():
    if name.endswith(".*"):
        compileall.compile_dir(f"{root}/{name[:-2]}", quiet=2)
    else:
        importlib.import_module(name)
`;
const LIST_BYTECODE = `
import glob
" ".join(glob.glob("**/*.pyc", root_dir=root, recursive=True))
`;
/** Byte 4 of a .pyc holds its flags (PEP 552). With 1, Python skips the check of file dates. */
const FLAGS_OFFSET = 4;
const UNCHECKED = 1;

/** @param {Request} request */
async function makeHeadStart(request) {
  const runtime = await describeRuntime();
  const bundles = runtime.bundles.filter((bundle) => request.bundles.includes(bundle.name));
  const files = [runtime.wasm, runtime.stdlib, ...bundles];
  // Storage that could not hold these has no room for more.
  if (!(await Promise.all(files.map(isKept))).every(Boolean)) return;
  const [wasm, stdlib, ...packs] = await obtain(files, "the engine");
  const sources = (await Promise.all(packs.map(inflate))).flatMap(readPack);
  const { pyodide, memory, linkage } = await makeSnapshot(
    runtime,
    { wasm, stdlib },
    sources,
    request,
  );

  const root = sitePackages(runtime);
  /** @type {Set<string>} */
  const stored = new Set();
  for (const bundle of bundles) {
    const globals = pyodide.toPy({ root, imports: bundle.imports.join(" ") });
    pyodide.runPython(COMPILE, { globals });
    /** @type {string[]} */
    const paths = pyodide.runPython(LIST_BYTECODE, { globals }).split(" ");
    globals.destroy();
    const fresh = paths.filter((path) => path && !stored.has(path));
    await writeHeadStart(bundle.name, await writePack(readBytecode(pyodide, root, fresh)));
    for (const path of fresh) stored.add(path);
  }
  await writeHeadStart(LINKAGE, new TextEncoder().encode(JSON.stringify(linkage)));
  await writeHeadStart(SNAPSHOT, memory);
}

/**
 * @param {Pyodide} pyodide
 * @param {string} root
 * @param {string[]} paths
 * @returns {Files}
 */
function readBytecode(pyodide, root, paths) {
  return paths.map((path) => {
    const bytes = new Uint8Array(pyodide.FS.readFile(`${root}/${path}`));
    bytes[FLAGS_OFFSET] = UNCHECKED;
    return [path, bytes];
  });
}

self.onmessage = (/** @type {MessageEvent<Request>} */ event) => {
  makeHeadStart(event.data)
    .catch((error) => console.warn("The next start will be a plain one.", error))
    .finally(() => self.close());
};
