/** Playing and seeking. The engine sends the frame at the cursor, and the rest when it is idle. */

import { query, request } from "../../engine/connection.js";
import { isBusy, set, showError, state, watch } from "../../store.js";
import { showSources } from "./sources.js";

/** @typedef {import("../../store.js").Frame} Frame */

/** The document that `state.frames` belongs to. @type {unknown} */
let fetchedFor;

/** In a set, `state.doc` can be a copy with the size of the picture in view. */
const engineDoc = () => state.doc?.original ?? state.doc;
const upToDate = () => fetchedFor === engineDoc() && !state.progress.running;

/** @param {Partial<typeof state.playback>} changes */
export function setPlayback(changes) {
  set({ playback: { ...state.playback, ...changes } });
  const { frame, playing } = state.playback;
  if (!playing && state.doc) request("cursor", { frame }).catch(() => {});
}

export function pause() {
  setPlayback({ playing: false });
}

/** @param {number} frame it wraps around */
export function seek(frame) {
  const count = state.frame?.converted ?? 0;
  if (count) setPlayback({ frame: (frame + count) % count, playing: false });
}

/** @param {AbortSignal} until */
export function runPlayer(until) {
  /** @type {string | undefined} */
  let opened;
  let fetching = false;

  async function refresh() {
    const doc = engineDoc();
    if (doc && doc.key !== opened) {
      opened = doc.key;
      set({ frames: [] });
      const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
      setPlayback({ frame: 0, playing: false });
      setPlayback({ playing: !doc.isSet && !calm });
    }
    if (fetching || until.aborted || fetchedFor === doc || !doc?.hasResult || isBusy()) return;
    fetching = true;
    const reply = await query("frames", {}).catch(showError);
    fetching = false;
    if (until.aborted) return;
    fetchedFor = doc;
    if (reply && doc === engineDoc()) take(reply);
    refresh();
  }

  const show = () => {
    const frame = state.frames[state.playback.frame];
    if (frame && upToDate() && state.frame?.number !== frame.number) set({ frame });
  };
  fetchedFor = undefined;
  watch(["doc", "progress", "waiting"], refresh, until);
  watch(["playback", "frames", "frame"], show, until);
  until.addEventListener("abort", () => set({ frames: [] }));
  // A new worker starts at the first frame.
  watch(["loading"], () => state.loading || (opened && setPlayback({})), until);
  keepTime(until);
  showSources(until);
}

/** @param {Frame} reply */
function take({ frames: listed, buffers }) {
  /** @type {Frame[]} */
  const frames = listed.map((/** @type {Frame} */ frame) => ({
    ...state.frame,
    ...frame,
    buffers: { indices: buffers[`indices${frame.number}`], pins: buffers[`pins${frame.number}`] },
  }));
  set({ frames });
  if (state.playback.frame >= frames.length) setPlayback({ frame: frames.length - 1 });
}

/**
 * Frames are due by the clock, so a slow screen skips some and keeps the pace.
 * @param {AbortSignal} until
 */
function keepTime(until) {
  let [waiting, since] = [0, 0];
  /** @param {number} now */
  const tick = (now) => {
    waiting = requestAnimationFrame(tick);
    const { frames, playback } = state;
    let { frame } = playback;
    if (!since || !upToDate() || !frames[frame] || now - since > frames[frame].duration + 1000) {
      since = now;
      return;
    }
    for (; now - since >= frames[frame].duration; frame = (frame + 1) % frames.length) {
      since += frames[frame].duration;
    }
    if (frame !== playback.frame) setPlayback({ frame });
  };
  const halt = () => {
    cancelAnimationFrame(waiting);
    [waiting, since] = [0, 0];
  };
  const follow = () => {
    if (!state.playback.playing) halt();
    else waiting ||= requestAnimationFrame(tick);
  };
  watch(["playback"], follow, until);
  until.addEventListener("abort", halt);
}
