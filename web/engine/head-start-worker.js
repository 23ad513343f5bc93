/** Makes the snapshot and the bytecode in a Python of its own, so that no conversion waits. */

import { isKept, obtain } from "../storage/downloads.js";
import { SNAPSHOT, writeHeadStart } from "../storage/head-start.js";
import { describeRuntime } from "../storage/release.js";
import { sitePackages } from "./interpreter.js";
import { gunzip, unpack, writePack } from "./pack.js";
import { makeSnapshot } from "./snapshot.js";

/** @typedef {import("./pack.js").Files} Files */
/** @typedef {{bundles: string[], libraries: string[], standardModules: string[]}} Request */

/**
 * Gives a function from a bundle's imports ("name.*" is a whole package) to the sources that they
 * need. Each gets its bytecode beside it, which Python imports when there is no source.
 */
const COMPILER = `
import importlib, pathlib, py_compile, sys
from pyodide.ffi import to_js

def imported():
    modules = list(sys.modules.values())
    paths = (getattr(module, "__dict__", {}).get("__file__") or "" for module in modules)
    return {path for path in paths if path.startswith(root) and path.endswith((".py", ".pyc"))}

in_snapshot = imported()
compiled = set()

def compile_imports(imports):
    needed = set()
    for name in imports:
        if name.endswith(".*"):
            needed.update(map(str, pathlib.Path(root, name[:-2]).rglob("*.py")))
        else:
            importlib.import_module(name)
    for path in (needed | imported()) - in_snapshot - compiled:
        if path.endswith(".py"):  # The build may have compiled it.
            py_compile.compile(path, path + "c", doraise=True)
            compiled.add(path)
    return to_js([in_snapshot, compiled])

compile_imports`;

/** @param {Request} request */
async function makeHeadStart(request) {
  const runtime = await describeRuntime();
  const bundles = runtime.bundles.filter(
    ({ name, imports }) => request.bundles.includes(name) && imports.length > 0,
  );
  const wanted = [runtime.wasm, runtime.stdlib, ...bundles];
  // Storage that could not hold these has no room for more.
  if (!(await Promise.all(wanted.map(isKept))).every(Boolean)) return;
  const [wasm, stdlib, ...packs] = await obtain(wanted, "the engine");
  const sources = await Promise.all(packs.map(unpack));
  const core = { wasm: await WebAssembly.compile(wasm), stdlib: await gunzip(stdlib) };
  const { pyodide, snapshot } = await makeSnapshot(runtime, core, sources.flat(), request);

  const root = sitePackages(runtime);
  const compileImports = pyodide.runPython(COMPILER, { globals: pyodide.toPy({ root }) });
  for (const [number, bundle] of bundles.entries()) {
    const [inSnapshot, compiled] = compileImports(bundle.imports);
    /** @type {Files} */
    const files = sources[number].flatMap(([name, bytes]) => {
      const path = `${root}/${name}`;
      if (inSnapshot.has(path)) return [];
      if (!compiled.has(path)) return [[name, bytes]];
      return [[`${name}c`, new Uint8Array(pyodide.FS.readFile(`${path}c`))]];
    });
    await writeHeadStart(bundle.name, await writePack(files));
  }
  await writeHeadStart(SNAPSHOT, snapshot);
}

self.onmessage = (/** @type {MessageEvent<Request>} */ event) => {
  makeHeadStart(event.data)
    .catch((error) => console.warn("The next start will be a plain one.", error))
    .finally(() => self.close());
};
