import { EDITION } from "./edition.js";
import { loadPackage, startPython, startup } from "./engine/runtime.js";
import { readHeadStart, writeHeadStart } from "./storage/head-start.js";

const functions = {
  edition: () => EDITION,
  start: (onProgress) => startPython(onProgress).then(() => startup),
  load: (onProgress, name) => loadPackage(name, onProgress),
  python: async (_, code) => (await startPython()).runPython(code),
  async unzip(_, url, folder) {
    const archive = await (await fetch(url)).arrayBuffer();
    (await startPython()).unpackArchive(archive, "zip", { extractDir: folder });
  },
  hasHeadStart: async (_, name) => (await readHeadStart(name)) !== undefined,
  /** Under a true checksum, so that it gets as far as Pyodide. */
  async spoilHeadStart(_, name) {
    await writeHeadStart(name, (await readHeadStart(name)).fill(0, 0, 64));
  },
};

self.onmessage = async ({ data, ports: [port] }) => {
  const progress = [];
  try {
    const value = await functions[data.name]((...step) => progress.push(step), ...data.values);
    port.postMessage({ value, progress });
  } catch (error) {
    port.postMessage({ error: error.message, details: `${error.stack}\n${error.cause}`, progress });
  }
};
