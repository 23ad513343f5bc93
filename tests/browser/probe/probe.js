import { EDITION } from "./edition.js";
import { keepOffline } from "./storage/offline.js";

let worker;

globalThis.probe = {
  edition: EDITION,
  call(name, values) {
    worker ??= new Worker(new URL("./probe-worker.js", import.meta.url), { type: "module" });
    const { port1, port2 } = new MessageChannel();
    worker.postMessage({ name, values }, [port2]);
    return new Promise((resolve, reject) => {
      port1.onmessage = (event) => resolve(event.data);
      worker.onerror = () => reject(new Error("The worker failed."));
      // A test waits for ever on a promise, so a hang must end here.
      setTimeout(() => reject(new Error(`No answer to ${name}.`)), 20 * 60 * 1000);
    });
  },
  killWorker() {
    worker?.terminate();
    worker = undefined;
  },
  keepOffline() {
    keepOffline({
      onReady: () => document.body.setAttribute("data-ready", ""),
      onUpdate: (apply) => {
        probe.applyUpdate = apply;
        document.body.setAttribute("data-update", "");
      },
    });
  },
};
