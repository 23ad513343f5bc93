/** Owns the worker: numbers the requests, and if it dies, starts another and restores the document. */

/** @typedef {Record<string, any>} Message */
/** @typedef {Record<string, Blob>} Files */
/**
 * @typedef {object} Entry
 * @property {Message} request
 * @property {(reply: Message) => void} resolve
 * @property {(error: Error) => void} reject
 * @property {number} tries
 */

/** These change the document, so they are kept until a snapshot includes them. */
export const REPLAYED = ["open", "edit", "move", "iterate"];
/** More deaths than this within a minute, and the document itself is the likely cause. */
const MOST_DEATHS = 3;
const KILLED = "The engine stopped during this, perhaps for lack of memory. Try a smaller picture.";

export class EngineError extends Error {
  /** @param {{message: string, decodeAs?: string}} failure */
  constructor({ message, decodeAs }) {
    super(message);
    /** A media type that only the browser can decode. */
    this.decodeAs = decodeAs;
  }
}

export class Bridge {
  /** @type {Worker | undefined} */
  #worker;
  #lastId = 0;
  /** @type {Map<number, Entry>} */
  #unanswered = new Map();
  /** @type {Entry[]} */
  #unsaved = [];
  /** That of the last change which a snapshot includes. */
  #savedStamp = 0;
  /** Whether the picture on the screen came from a worker that has died. */
  #restoring = false;
  /** @type {{key: string, name: string, data: Blob, source: Blob} | undefined} */
  #snapshot;
  /** @type {Message | undefined} */
  #watching;
  /** @type {number[]} */
  #deaths = [];
  #onMessage;

  /** @param {(message: Message) => void} onMessage gets all that is not a reply */
  constructor(onMessage) {
    this.#onMessage = onMessage;
    this.#spawn();
  }

  /**
   * Requests made before the engine is ready wait for it.
   * @param {string} type
   * @param {Message} [fields]
   * @param {Files} [files]
   * @returns {Promise<Message>} rejects with an `EngineError`
   */
  request(type, fields = {}, files = {}) {
    return new Promise((resolve, reject) => {
      const entry = { request: { ...fields, type, files, id: 0 }, resolve, reject, tries: 0 };
      if (type === "watch") this.#watching = fields;
      if (REPLAYED.includes(type)) this.#unsaved.push(entry);
      this.#send(entry);
    });
  }

  /** Try again to start an engine that could not be downloaded, or that kept dying. */
  retry() {
    if (this.#worker) this.#worker.postMessage({ type: "retry" });
    else this.#restore();
  }

  /** @param {Entry} entry */
  #send(entry) {
    entry.request.id = ++this.#lastId;
    entry.request.replayed = this.#restoring;
    this.#unanswered.set(entry.request.id, entry);
    this.#worker?.postMessage(entry.request);
  }

  #spawn() {
    const name = `smalti-engine-${Math.random()}`;
    const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module", name });
    const died = () => this.#worker === worker && this.#replaceDeadWorker();
    worker.onerror = (event) => {
      event.preventDefault();
      died();
    };
    worker.onmessage = ({ data }) => {
      if (this.#worker !== worker) return;
      if (data.type === "alive") navigator.locks.request(name, () => {}).then(died, () => {});
      else if (data.type === "dead") {
        console.warn(data.message);
        died();
      } else this.#receive(data);
    };
    this.#worker = worker;
  }

  /** @param {Message} message */
  #receive(message) {
    if (message.type === "reply") {
      this.#answer(message);
    } else if (message.type === "snapshot") {
      const { key, name, buffers, served } = message;
      const source = buffers.source ? new Blob([buffers.source]) : this.#snapshot?.source;
      if (source) this.#snapshot = { key, name, data: new Blob([buffers.project]), source };
      const last = this.#unsaved.findLast(({ request }) => request.id <= served);
      this.#savedStamp = last?.request.stamp ?? this.#savedStamp;
      this.#unsaved = this.#unsaved.filter(({ request }) => request.id > served);
      this.#onMessage({ ...message, source, stamp: this.#savedStamp });
    } else {
      if (message.type === "frame") this.#restoring = false;
      this.#onMessage(message);
    }
  }

  /** @param {Message} reply */
  #answer(reply) {
    const entry = this.#unanswered.get(reply.id);
    this.#unanswered.delete(reply.id);
    if (!reply.failure) return entry?.resolve(reply);
    if (reply.failure.trace) console.error(reply.failure.trace);
    this.#unsaved = this.#unsaved.filter((other) => other !== entry);
    entry?.reject(new EngineError(reply.failure));
  }

  #replaceDeadWorker() {
    this.#worker?.terminate();
    this.#worker = undefined;
    const now = Date.now();
    this.#deaths = [...this.#deaths.filter((time) => now - time < 60_000), now];
    // The request under way gets one more try. If it kills the next worker too, it is given up.
    const [underWay] = this.#unanswered.values();
    if (underWay && ++underWay.tries > 1) {
      this.#answer({ id: underWay.request.id, failure: { message: KILLED } });
    }
    if (this.#deaths.length <= MOST_DEATHS) return this.#restore();
    const message =
      "The engine keeps stopping. Your work is kept. Close other tabs, then try again.";
    this.#onMessage({ type: "unavailable", message });
  }

  #restore() {
    const again = [...new Set([...this.#unsaved, ...this.#unanswered.values()])];
    again.sort((one, other) => one.request.id - other.request.id);
    this.#unanswered.clear();
    this.#restoring = true;
    this.#spawn();
    this.#onMessage({ type: "restarted" });
    /** @param {Error} error */
    const reject = ({ message }) => this.#onMessage({ type: "failure", message });
    /** @type {(request: Message) => void} */
    const sendQuietly = (request) => this.#send({ request, resolve() {}, reject, tries: 0 });
    if (this.#watching) sendQuietly({ ...this.#watching, type: "watch", files: {} });
    if (this.#snapshot) {
      const { key, name, ...files } = this.#snapshot;
      sendQuietly({ type: "open", key, name, files, stopped: this.#deaths.length > 2 });
    }
    for (const entry of again) this.#send(entry);
  }
}
