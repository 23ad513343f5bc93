/** Keeps the source pane on the frame that the result pane shows. */

import { query } from "../../engine/connection.js";
import { isBusy, set, state, watch } from "../../store.js";

/** @typedef {{bitmap: ImageBitmap, size: [number, number]}} SourceFrame */

/** The copies of all frames share this many pixels. The one in view is fetched larger. */
const PIXELS = 8e6;
const SHARP_SIDE = 1024;
const SHARP_ENOUGH = 480;

/** @param {AbortSignal} until */
export function showSources(until) {
  /** The first frame, as the engine sent it. It is sent again after an adjustment or a turn. */
  let first = state.source;
  /** @type {SourceFrame[] | undefined} */
  let frames;
  /** @type {{number: number, frame?: SourceFrame} | undefined} */
  let sharp;
  let fetching = false;
  /** @type {WeakSet<ImageBitmap>} */
  const own = new WeakSet();

  /** @type {(start: number, stop: number, side: number) => Promise<SourceFrame[] | undefined>} */
  const fetchFrames = async (start, stop, side) => {
    const asked = first;
    fetching = true;
    // A frame that cannot be read has been reported by the run.
    const reply = await query("sources", { start, stop, side }).catch(() => ({ sources: [] }));
    const found = reply && (await toBitmaps(reply));
    for (const { bitmap } of found ?? []) own.add(bitmap);
    fetching = false;
    return found && asked === first ? found : undefined;
  };

  async function refresh() {
    if (until.aborted) return;
    if (state.source && !own.has(state.source) && state.source !== first) {
      for (const { bitmap } of frames ?? []) bitmap.close();
      [first, frames, sharp] = [state.source, undefined, undefined];
    }
    const { number, total } = state.frame ?? { number: 0, total: 0 };
    if (!total) return;
    show((sharp?.number === number && sharp?.frame) || frames?.[number]);
    if (fetching || isBusy() || state.frames.length === 0) return;
    const side = Math.min(SHARP_SIDE, Math.floor(Math.sqrt(PIXELS / total)));
    const reduced = side < Math.min(SHARP_ENOUGH, Math.max(...(frames?.[number]?.size ?? [0])));
    if (!frames) {
      frames = await fetchFrames(0, total, side);
    } else if (reduced && !state.playback.playing && sharp?.number !== number) {
      const found = await fetchFrames(number, number + 1, SHARP_SIDE);
      if (found) sharp = { number, frame: found[0] };
    } else return;
    refresh();
  }

  watch(["source", "frame", "doc", "frames", "playback", "waiting", "progress"], refresh, until);
  until.addEventListener("abort", () => {
    if (state.source && own.has(state.source)) set({ source: first });
  });
}

/** @param {SourceFrame} [source] */
function show(source) {
  const { doc, frame } = state;
  if (!source || !doc || !frame) return;
  // The pictures of a set may differ in shape.
  const reshaped = String(doc.size) !== String(source.size) && {
    doc: { ...doc, size: source.size, box: frame.box, original: doc.original ?? doc },
  };
  set({ source: source.bitmap, ...reshaped });
}

/**
 * @param {import("../../store.js").Values} reply
 * @returns {Promise<SourceFrame[]>}
 */
function toBitmaps({ sources, buffers }) {
  /** @type {(header: {width: number, size: [number, number]}, place: number) => Promise<SourceFrame>} */
  const convert = async ({ width, size }, place) => {
    const pixels = new ImageData(new Uint8ClampedArray(buffers[`rgba${place}`]), width);
    return { bitmap: await createImageBitmap(pixels), size };
  };
  return Promise.all(sources.map(convert));
}
