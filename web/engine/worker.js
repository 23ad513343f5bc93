/** Runs the engine. This file only passes messages to and from Python, and calls it for each slice. */

import { loadPackage, startPython } from "./runtime.js";

const ENTRY = `
from pyodide.ffi import to_js
from smalti.studio.worker import Worker, refusal_of

def entry(post):
    worker = Worker(lambda text, buffers: post(text, to_js([list(each) for each in buffers.items()])))
    def receive(text, buffers):
        worker.receive(text, {name: data.to_bytes() for name, data in buffers})
    def refusal(head, name):
        return refusal_of(head.to_bytes(), name)
    return to_js([receive, worker.work, worker.bundle_failed, refusal])

entry`;

/** Of a larger file, the engine sees this much first. */
const HEADER_BYTES = 1_000_000;

/** @typedef {[string, Uint8Array<ArrayBuffer>][]} Buffers */
/**
 * @typedef {object} Engine
 * @property {(text: string, buffers: Buffers) => void} receive
 * @property {() => string} work
 * @property {(bundle: string, message: string) => void} bundleFailed
 * @property {(head: Uint8Array, name: string) => string} refusal
 */

/** @type {(value?: unknown) => void} */
let retry = () => {};
const engine = start();
// Both directions wait on files and bitmaps, and must keep their order.
let incoming = Promise.resolve();
let outgoing = Promise.resolve();
let working = false;

// The page waits for this lock, and so learns at once if this worker is killed.
navigator.locks
  ?.request(self.name, () => new Promise(() => postMessage({ type: "alive" })))
  .catch(() => {});

addEventListener("message", ({ data }) => {
  if (data.type === "retry") retry();
  else incoming = incoming.then(() => deliver(data)).catch(die);
});

/** @returns {Promise<Engine>} */
async function start() {
  for (;;) {
    try {
      const pyodide = await startPython(showLoading);
      const [receive, work, bundleFailed, refusal] = pyodide.runPython(ENTRY)(post);
      postMessage({ type: "ready" });
      return { receive, work, bundleFailed, refusal };
    } catch (error) {
      postMessage({ type: "unavailable", message: describe(error) });
      await new Promise((resolve) => {
        retry = resolve;
      });
    }
  }
}

/** @param {{files: Record<string, Blob>, id: number}} message */
async function deliver({ files, ...request }) {
  /** @type {Buffers} */
  const buffers = [];
  const refuse = (/** @type {string} */ message) =>
    postMessage({ type: "reply", id: request.id, failure: { message } });
  for (const [name, file] of Object.entries(files)) {
    if (file instanceof File && file.size > HEADER_BYTES) {
      const head = await read(file.slice(0, HEADER_BYTES));
      const refusal = head && (await engine).refusal(head, file.name);
      if (refusal) return refuse(refusal);
    }
    const bytes = await read(file);
    if (!bytes) {
      return refuse("The file could not be read. If it was moved or is a folder, choose it again.");
    }
    buffers.push([name, bytes]);
  }
  (await engine).receive(JSON.stringify(request), buffers);
  if (!working) keepWorking().catch(die);
}

/** @param {Blob} file */
function read(file) {
  return file.arrayBuffer().then(
    (buffer) => new Uint8Array(buffer),
    () => undefined,
  );
}

async function keepWorking() {
  const { work, bundleFailed } = await engine;
  if (working) return;
  working = true;
  for (let need = work(); need !== "idle"; need = work()) {
    if (need === "busy") {
      await readMessages();
    } else {
      const bundle = need;
      await loadPackage(bundle, showLoading).catch((error) =>
        bundleFailed(bundle, describe(error)),
      );
      postMessage({ type: "ready" });
    }
  }
  working = false;
}

const turn = new MessageChannel();

/** Give way to the event loop. A timer would add 4 ms each time. */
function readMessages() {
  return new Promise((resolve) => {
    turn.port1.onmessage = resolve;
    turn.port2.postMessage(null);
  });
}

/**
 * @param {string} text
 * @param {Buffers} named
 */
function post(text, named) {
  outgoing = outgoing
    .then(async () => {
      const message = JSON.parse(text);
      /** @type {Record<string, ArrayBuffer | ImageBitmap>} */
      const buffers = {};
      for (const [name, { buffer }] of named) {
        buffers[name] =
          name === "bitmap"
            ? await createImageBitmap(new ImageData(new Uint8ClampedArray(buffer), message.width))
            : buffer;
      }
      postMessage({ ...message, buffers }, { transfer: Object.values(buffers) });
    })
    .catch(die);
}

/**
 * @param {number} fraction
 * @param {string} label
 */
function showLoading(fraction, label) {
  postMessage({ type: "loading", fraction, label });
}

/** @param {unknown} error */
function describe(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * After a fatal error the interpreter is dead, and only a new worker helps.
 * @param {unknown} error
 */
function die(error) {
  postMessage({ type: "dead", message: describe(error) });
}
