/** Keeps the site for use offline, and offers new versions without ever forcing one. */

import { isKept, obtain } from "./downloads.js";
import { describeRuntime, SITE, startBundles, VERSION } from "./release.js";

/** On-demand bundles wait this long after the engine's files, to let the first result come. */
const BACKGROUND_DELAY_MS = 6000;
/** An installed app stays open for days. It looks for a new version at most this often. */
const UPDATE_INTERVAL_MS = 60 * 60 * 1000;

/**
 * Call once, at any time. Where the browser cannot keep the site, nothing is called back.
 * @param {object} [callbacks]
 * @param {() => void} [callbacks.onReady] all of the site, every style included, now works offline
 * @param {(apply: () => void) => void} [callbacks.onUpdate] a new version is here; `apply` switches
 *   to it and reloads this tab, and no other
 * @returns {Promise<void>} never rejects
 */
export async function keepOffline({ onReady = () => {}, onUpdate = () => {} } = {}) {
  const register = () =>
    navigator.serviceWorker.register(new URL("sw.js", SITE), { updateViaCache: "none" });
  /** @type {ServiceWorkerRegistration} */
  let registration;
  try {
    registration = await register();
    if (!registration) return;
  } catch {
    return; // Plain HTTP, or storage is blocked.
  }
  const offer = once(() => onUpdate(() => applyUpdate(registration)));
  const announce = once(onReady);
  const check = async () => {
    const { active } = await navigator.serviceWorker.ready;
    if (!active) return;
    const { version, whole } = await askStatus(active);
    // After a forced reload this page is the newer one, and its service worker is on its way.
    if (version !== VERSION) {
      if (navigator.serviceWorker.controller) offer();
    } else if (whole && (await keepRuntime().catch(() => false))) {
      announce();
    }
  };
  watchForUpdates(registration, offer);
  navigator.serviceWorker.addEventListener("controllerchange", check);
  // A first install that lost its connection leaves nothing registered.
  addEventListener("online", () => register().then(check, () => {}));
  check();
}

/**
 * @param {ServiceWorkerRegistration} registration
 * @param {() => void} offer
 */
function watchForUpdates(registration, offer) {
  const offerIfWaiting = () => {
    if (registration.waiting && registration.active) offer();
  };
  const follow = () => registration.installing?.addEventListener("statechange", offerIfWaiting);
  registration.addEventListener("updatefound", follow);
  follow();
  offerIfWaiting();

  let lastLook = Date.now();
  document.addEventListener("visibilitychange", () => {
    if (document.hidden || Date.now() - lastLook < UPDATE_INTERVAL_MS) return;
    lastLook = Date.now();
    registration.update().catch(() => {});
  });
}

/** @param {ServiceWorkerRegistration} registration */
function applyUpdate({ waiting }) {
  if (!waiting) {
    location.reload(); // Another tab has switched already.
    return;
  }
  waiting.addEventListener("statechange", () => {
    if (waiting.state === "activated" || waiting.state === "redundant") location.reload();
  });
  waiting.postMessage({ type: "activate" });
}

/**
 * @param {ServiceWorker} worker
 * @returns {Promise<{version: string, whole: boolean}>}
 */
function askStatus(worker) {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage({ type: "status", version: VERSION }, [port2]);
  return new Promise((resolve) => {
    port1.onmessage = (event) => resolve(event.data);
  });
}

/** Download what storage lacks, sharing the engine's own downloads. True when all is kept. */
async function keepRuntime() {
  const runtime = await describeRuntime();
  const first = await missing([runtime.wasm, runtime.stdlib, ...startBundles(runtime)]);
  await obtain(first, "the engine");
  if ((await missing(first)).length > 0) return false;

  const later = await missing(runtime.bundles);
  if (later.length > 0) await new Promise((resolve) => setTimeout(resolve, BACKGROUND_DELAY_MS));
  await obtain(await missing(later), "the rest of Smalti");
  return (await missing(later)).length === 0;
}

/** @param {import("./release.js").RuntimeFile[]} files */
async function missing(files) {
  const kept = await Promise.all(files.map(isKept));
  return files.filter((_, index) => !kept[index]);
}

/** @param {() => void} action */
function once(action) {
  let done = false;
  return () => {
    if (done) return;
    done = true;
    action();
  };
}
