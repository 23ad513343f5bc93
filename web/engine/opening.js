/** Opening what the user gives: a picture, a set, a video, a project, a palette or recent work. */

import { claimKey, loadWork, rememberOpen } from "../storage/autosave.js";
import { catalog, notify, set, showError, state } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { EngineError } from "./bridge.js";
import { decodeInBrowser, glanceAt, pngFromBrowser, TooLargeError } from "./browser-decoder.js";
import { change, request } from "./connection.js";
import { decodeVideo, isVideo } from "./video.js";

/** @typedef {import("../store.js").Values} Values */

/** By extension. @type {Record<string, string>} */
const BROWSER_FORMATS = {
  avif: "image/avif",
  heic: "image/heic",
  heif: "image/heic",
  svg: "image/svg+xml",
};

/**
 * The engine tells what a file is. If it refuses, the open work stays.
 * @param {File} file
 */
export function openFile(file) {
  return whileOpening(file.name, async () => {
    if (isVideo(file)) return openVideo(file);
    const { SOURCE_BYTES, PROJECT_BYTES } = catalog().limits;
    const limit = /\.smalti$/i.test(file.name) ? PROJECT_BYTES : SOURCE_BYTES;
    if (file.size > limit) {
      throw new Error(
        `${file.name} is larger than the limit of ${limit / 1e6} MB. Use a smaller file.`,
      );
    }
    if (state.loading) showEarly(file);
    const fields = { name: file.name, edits: carriedSettings() };
    try {
      await open(fields, { data: file });
    } catch (refusal) {
      if (!(refusal instanceof EngineError && refusal.decodeAs)) throw refusal;
      const { data, height } = await decodeInBrowser(file, refusal.decodeAs).catch((error) => {
        throw error instanceof TooLargeError ? error : undecodable(file, refusal.decodeAs);
      });
      await open({ ...fields, height }, { pixels: new Blob([data]) });
    }
  });
}

/**
 * Open pictures as one set, in the order of their names.
 * @param {File[]} files
 */
export function openSet(files) {
  const sorted = files.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  const stems = new Set(files.map(({ name }) => name.replace(/[-_ \d]*\.\w+$/, "")));
  const name = (stems.size === 1 && [...stems][0]) || "pictures";
  return whileOpening(name, async () => {
    const { ANIMATION_FRAMES, SOURCE_BYTES } = catalog().limits;
    const bytes = files.reduce((sum, { size }) => sum + size, 0);
    if (files.length > ANIMATION_FRAMES || bytes > SOURCE_BYTES) {
      throw new Error(
        `A set holds at most ${ANIMATION_FRAMES} pictures and ${SOURCE_BYTES / 1e6} MB. Open fewer.`,
      );
    }
    const pictures = [];
    for (const file of sorted) pictures.push(await forEngine(file));
    await openSeveral(name, pictures);
  });
}

/** @param {File} file */
async function openVideo(file) {
  const video = await decodeVideo(file);
  if (!video) return;
  const { frames, duration } = video;
  const pictures = frames.map(
    (frame, number) => new File([frame], `${number}.${frame.type.replace("image/", "")}`),
  );
  await openSeveral(
    file.name,
    pictures,
    frames.map(() => duration),
  );
}

/**
 * @param {string} name
 * @param {File[]} pictures
 * @param {number[]} [durations] ms, if they are frames of one animation
 */
function openSeveral(name, pictures, durations) {
  const names = pictures.map((picture) => picture.name);
  const fields = { name, names, durations, edits: carriedSettings() };
  return open(fields, Object.fromEntries(pictures.entries()));
}

/**
 * The file itself, or a PNG if only the browser can decode it.
 * @param {File} file
 */
async function forEngine(file) {
  const mediaType = BROWSER_FORMATS[file.name.toLowerCase().replace(/.*\./, "")];
  if (!mediaType) return file;
  const png = await pngFromBrowser(file, mediaType).catch((error) => {
    throw error instanceof TooLargeError ? error : undecodable(file, mediaType);
  });
  return new File([png], file.name.replace(/\w+$/, "png"));
}

/** @param {string} name a file in `samples/` */
export function openSample(name) {
  return whileOpening(name, async () => {
    const response = await fetch(`samples/${name}`).catch(() => undefined);
    if (!response?.ok) throw new Error("The sample could not be fetched. Check your connection.");
    await openFile(new File([await response.blob()], name));
  });
}

/** @param {string} key that of autosaved work */
export function openRecent(key) {
  if (key === state.doc?.key) return Promise.resolve();
  return whileOpening("", async () => {
    const work = await loadWork(key);
    if (!work) return rememberOpen(undefined);
    const files = { data: new Blob([work.project]), source: work.source };
    await open({ name: work.name }, files, key);
  });
}

/**
 * Read a palette file, or pasted text if it has no name.
 * @param {Blob} data
 * @param {string} name
 * @returns {Promise<import("../store.js").Palette>}
 */
export async function readPalette(data, name) {
  const head = data.slice(0, catalog().limits.PALETTE_BYTES + 1); // enough to be refused
  return (await request("read_palette", { name }, { data: head })).palette;
}

/** @param {import("../store.js").Palette} palette */
export function applyPalette(palette) {
  const { usePalette } = currentStyle();
  if (!usePalette)
    throw new Error("This style takes no palette. Choose pixel art, then try again.");
  usePalette(palette);
  notify("palette", {
    text: `Using the ${palette.swatches.length} colours of ${palette.name || "the list"}.`,
  });
}

/**
 * @param {Values} fields
 * @param {Record<string, Blob>} files
 * @param {string} [storedKey]
 */
async function open(fields, files, storedKey) {
  const claim = await claimKey(storedKey);
  try {
    const { palette } = await change("open", { ...fields, key: claim.key }, files);
    if (!palette) return rememberOpen(claim);
    applyPalette(palette);
    claim.release();
  } catch (error) {
    claim.release();
    throw error;
  }
}

/**
 * @param {string} name
 * @param {() => Promise<void>} steps
 */
async function whileOpening(name, steps) {
  const opening = { name };
  notify("error");
  set({ opening });
  await steps().catch(showError);
  if (state.opening?.name === name) set({ opening: null });
}

/** @param {File} file */
async function showEarly(file) {
  const bitmap = await glanceAt(file);
  if (bitmap && state.opening?.name === file.name) set({ opening: { name: file.name, bitmap } });
}

/** A new picture starts with the style and settings that are on the screen. */
function carriedSettings() {
  return [
    { name: "style", arguments: { style: state.style } },
    { name: "options", arguments: { values: state.options } },
    ...(currentStyle().carriedEdits?.() ?? []),
  ];
}

/**
 * @param {File} file
 * @param {string} [mediaType]
 */
function undecodable(file, mediaType = "") {
  const format = mediaType.replace(/^image\/|\+xml$/g, "").toUpperCase();
  return new Error(
    `This browser cannot read ${file.name} as ${format}. Save it as JPEG or PNG, and open that.`,
  );
}
