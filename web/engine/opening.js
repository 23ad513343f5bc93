/** Opening what the user gives: a picture, a set, a video, a project, a palette or recent work. */

import { carriedGoal } from "../goals/index.js";
import { loadAutosave, rememberOpen } from "../storage/autosave.js";
import { claimKey } from "../storage/claims.js";
import { changesAfter, forgetChanges } from "../storage/journal.js";
import { catalog, notify, set, showError, state } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { EngineError } from "./bridge.js";
import { decodeInBrowser, forEngine, glanceAt } from "./browser-decoder.js";
import { change } from "./connection.js";
import { applyPalette } from "./palettes.js";
import { decodeVideo, isVideo } from "./video.js";

/** @typedef {import("../store.js").Values} Values */
/** @typedef {(fields: Values, files: Record<string, Blob>, storedKey?: string) => Promise<void>} Open */

/** Opens are numbered as they begin, so that a slow one never replaces a later one. */
let lastBegun = 0;
let lastOpened = 0;

/**
 * The engine tells what a file is. If it refuses, the open document stays.
 * @param {File} file
 */
export function openFile(file) {
  return whileOpening(file.name, async (open) => {
    if (isVideo(file)) return openVideo(open, file);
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
      const { data, height } = await decodeInBrowser(file, refusal.decodeAs);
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
  return whileOpening(name, async (open) => {
    const { ANIMATION_FRAMES, SOURCE_BYTES } = catalog().limits;
    const bytes = files.reduce((sum, { size }) => sum + size, 0);
    if (files.length > ANIMATION_FRAMES || bytes > SOURCE_BYTES) {
      throw new Error(
        `A set holds at most ${ANIMATION_FRAMES} pictures and ${SOURCE_BYTES / 1e6} MB. Open fewer.`,
      );
    }
    const pictures = [];
    for (const file of sorted) pictures.push(await forEngine(file));
    await openSeveral(open, name, pictures);
  });
}

/**
 * @param {Open} open
 * @param {File} file
 */
async function openVideo(open, file) {
  const video = await decodeVideo(file);
  if (!video) return;
  const { frames, duration } = video;
  const pictures = frames.map(
    (frame, number) => new File([frame], `${number}.${frame.type.replace("image/", "")}`),
  );
  await openSeveral(
    open,
    file.name,
    pictures,
    frames.map(() => duration),
  );
}

/**
 * @param {Open} open
 * @param {string} name
 * @param {File[]} pictures
 * @param {number[]} [durations] ms, if they are frames of one animation
 */
function openSeveral(open, name, pictures, durations) {
  const names = pictures.map((picture) => picture.name);
  const fields = { name, names, durations, edits: carriedSettings() };
  return open(fields, Object.fromEntries(pictures.entries()));
}

/** @param {string} name a file in `samples/` */
export function openSample(name) {
  return whileOpening(name, async () => {
    const response = await fetch(`samples/${name}`).catch(() => undefined);
    if (!response?.ok) throw new Error("The sample could not be fetched. Check your connection.");
    await openFile(new File([await response.blob()], name));
  });
}

/** @param {string} key that of an autosave */
export function openRecent(key) {
  if (key === state.doc?.key) return Promise.resolve();
  return whileOpening("", async (open) => {
    const autosave = await loadAutosave(key);
    if (!autosave) {
      forgetChanges(key);
      return rememberOpen(undefined);
    }
    const files = { data: new Blob([autosave.project]), source: autosave.source };
    const [{ name }, journal] = [autosave, changesAfter(key, autosave.stamp ?? 0)];
    try {
      await open({ name, journal }, files, key);
    } catch (error) {
      if (journal.length === 0 || !(error instanceof EngineError)) throw error;
      await open({ name }, files, key); // one of the changes may be what stops the engine
      warnOfLostChanges([error.message]);
    }
  });
}

/**
 * Show that `name` is being opened, and any failure. The steps are given the way to open it.
 * @param {string} name
 * @param {(open: Open) => Promise<void>} steps
 */
async function whileOpening(name, steps) {
  const turn = ++lastBegun;
  /** @type {Open} */
  const open = async (fields, files, storedKey) => {
    const claim = await claimKey(storedKey);
    const giveUp = () => {
      if (claim.key !== storedKey) forgetChanges(claim.key); // no autosave will have this key
      claim.release();
    };
    try {
      if (turn < lastOpened) return claim.release();
      const { palette, notReplayed } = await change("open", { ...fields, key: claim.key }, files);
      if (palette) {
        applyPalette(palette);
        giveUp();
      } else {
        lastOpened = turn;
        rememberOpen(claim);
        warnOfLostChanges(notReplayed);
      }
    } catch (error) {
      giveUp();
      throw error;
    }
  };
  notify("error");
  set({ opening: { name } });
  await steps(open).catch(showError);
  if (state.opening?.name === name) set({ opening: null });
}

/** @param {string[]} reasons */
function warnOfLostChanges(reasons) {
  const text = `Not all of your last edits could be repeated. ${[...new Set(reasons)].join(" ")}`;
  notify("journal", reasons.length > 0 ? { text, alert: true } : undefined);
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
    ...carriedGoal(),
  ];
}
