// Compiles Python sources with Pyodide under Node, for `bytecode.py`, which fills this folder.

import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { loadPyodide } from "./pyodide.mjs";

const COMPILE = `
import importlib.util, marshal

def bytecode(path, source):
    # Without docstrings and assertions.
    code = compile(source.to_bytes(), path, "exec", dont_inherit=True, optimize=2)
    # The flags say "by hash, unchecked", as no source lies beside it.
    return importlib.util.MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8) + marshal.dumps(code)

bytecode`;

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const { lock, sources } = JSON.parse(readFileSync(here("job.json"), "utf8"));
// Columns in tracebacks would add a fifth to the size.
const env = { PYTHONNODEBUGRANGES: "1", PYTHONHASHSEED: "0" };
const pyodide = await loadPyodide({ indexURL: here("./"), lockFileContents: lock, env });
const bytecode = pyodide.runPython(COMPILE);
for (const [key, path] of sources) {
  const compiled = bytecode(path, new Uint8Array(readFileSync(here(key))));
  writeFileSync(here(`${key}.pyc`), compiled.toJs());
  compiled.destroy();
}
