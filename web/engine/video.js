/** A short video as pictures, decoded by the browser. */

import { halvedToward } from "../canvas/shrinking.js";
import { catalog, notify, set, state } from "../store.js";
import { el, required } from "../ui/dom.js";

const SIDE = 768;
/** Milliseconds a frame, which GIF can state exactly. The first that fits the limit is taken. */
const DURATIONS = [80, 100];
const QUALITY = 0.92;

/** @param {File} file */
export function isVideo(file) {
  if (/\.smv$/i.test(file.name)) return false; // some systems know a video format of that name
  return /^video\//.test(file.type) || /\.(mp4|m4v|mov|webm|mkv|ogv|avi|3gp)$/i.test(file.name);
}

/**
 * Shows its progress, and can be stopped.
 * @param {File} file
 * @returns {Promise<{frames: Blob[], duration: number} | undefined>} undefined if it was stopped
 */
export async function decodeVideo(file) {
  const video = el("video", { muted: true, playsInline: true, preload: "auto" });
  const stopped = new AbortController();
  /** @type {(event: string, act: () => void) => Promise<unknown>} */
  const after = (event, act) =>
    new Promise((resolve, reject) => {
      video.addEventListener(event, resolve, { once: true });
      video.onerror = () => reject(unplayable(file));
      stopped.signal.onabort = resolve;
      if (stopped.signal.aborted) resolve(undefined);
      else act();
    });
  const seek = (/** @type {number} */ seconds) =>
    after("seeked", () => Object.assign(video, { currentTime: seconds }));
  const action = { label: "Stop", run: () => stopped.abort() };
  notify("video", { text: `Reading ${file.name}…`, action });
  try {
    await after("loadedmetadata", () => {
      video.src = URL.createObjectURL(file);
      video.load(); // iOS does not preload
    });
    // A recording often states no length, until its end has been sought.
    if (video.duration === Number.POSITIVE_INFINITY) await seek(1e9);
    if (stopped.signal.aborted) return undefined;
    if (!video.videoWidth || !Number.isFinite(video.duration)) throw unplayable(file);
    const { duration, count } = sampling(file, video.duration * 1000);
    const scale = Math.min(1, SIDE / Math.max(video.videoWidth, video.videoHeight));
    const [width, height] = [video.videoWidth, video.videoHeight].map((n) => Math.ceil(n * scale));
    const context = required(
      el("canvas", { width, height }).getContext("2d", { willReadFrequently: true }),
    );
    context.imageSmoothingQuality = "high";
    const frames = [];
    for (let number = 0; number < count; number++) {
      await seek(((number + 0.5) * duration) / 1000);
      if (stopped.signal.aborted) return undefined;
      context.clearRect(0, 0, width, height);
      const size = { width: video.videoWidth, height: video.videoHeight };
      context.drawImage(halvedToward(video, size, { width, height }), 0, 0, width, height);
      frames.push(await encode(context));
      showStage(`Reading frame ${number + 1} of ${count}`);
    }
    return { frames, duration };
  } finally {
    notify("video");
    showStage("");
    URL.revokeObjectURL(video.src);
    video.removeAttribute("src");
    video.load();
  }
}

/** @param {string} stage */
function showStage(stage) {
  set({ progress: { ...state.progress, stage } });
}

/**
 * @param {File} file
 * @param {number} length ms
 */
function sampling(file, length) {
  const limit = catalog().limits.ANIMATION_FRAMES;
  const duration = DURATIONS.find((each) => Math.round(length / each) <= limit);
  if (duration) return { duration, count: Math.max(1, Math.round(length / duration)) };
  const seconds = (limit * Math.max(...DURATIONS)) / 1000;
  throw new Error(`${file.name} is longer than the limit of ${seconds} seconds. Trim it first.`);
}

/**
 * JPEG keeps the project small, but only PNG keeps transparency.
 * @param {CanvasRenderingContext2D} context
 * @returns {Promise<Blob>}
 */
function encode(context) {
  const { canvas } = context;
  const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
  let clear = false;
  for (let at = 3; at < data.length && !clear; at += 4) clear = data[at] < 128;
  return new Promise((resolve, reject) => {
    const done = (/** @type {Blob | null} */ blob) =>
      blob ? resolve(blob) : reject(new Error("Out of memory. Try a shorter video."));
    canvas.toBlob(done, clear ? "image/png" : "image/jpeg", QUALITY);
  });
}

/** @param {File} file */
function unplayable(file) {
  return new Error(
    `This browser cannot play ${file.name}. Save it as MP4 (H.264), WebM or GIF, and open that.`,
  );
}
