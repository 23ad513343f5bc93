/** The band of frames under the panes. */

import { showFrame } from "../../canvas/images.js";
import { download } from "../../engine/saving.js";
import { showError, state, watch } from "../../store.js";
import { checkbox } from "../../ui/controls.js";
import { button, el, iconButton } from "../../ui/dom.js";
import { runPlayer, seek, setPlayback } from "./player.js";

const PLAY = "M6 3.5v13L16.5 10z";
const PAUSE = "M5.5 4h2v12h-2zM12.5 4h2v12h-2z";

/** @type {import("../index.js").Part} */
export function strip(until) {
  runPlayer(until);
  const toggle = () => setPlayback({ playing: !state.playback.playing });
  const play = iconButton(PLAY, "Play", toggle);
  const counter = el("output", { className: "note", name: "frame-number", ariaLive: "off" });
  const everyFrame = checkbox("Pin on all frames", (everyFrame) =>
    setPlayback({ everyFrame, playing: false }),
  );
  const save = (/** @type {string} */ format) => () => download(format).catch(showError);
  const [gif, zip] = [button("Save GIF", save("gif")), button("Save all", save("zip"))];
  zip.title = "A zip with a PNG for each picture";

  const show = () => {
    const { frame, playback, doc, progress } = state;
    const label = playback.playing ? "Pause" : "Play";
    Object.assign(play, { ariaLabel: label, title: label });
    play.querySelector("path")?.setAttribute("d", playback.playing ? PAUSE : PLAY);
    everyFrame.show(playback.everyFrame);
    [gif.hidden, zip.hidden] = [Boolean(doc?.isSet), !doc?.isSet];
    const short = frame && frame.converted < frame.total && !progress.running;
    const place = frame?.total ? `${frame.number + 1} / ${frame.total}` : "";
    counter.textContent = short ? `${place} · stopped at ${frame.converted}` : place;
  };
  watch(["frame", "playback", "doc", "progress"], show, until);
  addEventListener("keydown", stepByKey, { signal: until });
  const actions = el("div", { className: "row" }, counter, everyFrame.element, gif, zip);
  return [el("div", { className: "frame-strip" }, play, thumbnails(until), actions)];
}

/**
 * Comma and full stop, as in Aseprite.
 * @param {KeyboardEvent} event
 */
function stepByKey({ key, target, ctrlKey, metaKey }) {
  const typing =
    target instanceof Element && target.matches("input:not([type=checkbox]), textarea, select");
  if (typing || ctrlKey || metaKey || document.querySelector("dialog")) return;
  if (key === "," || key === ".") seek(state.playback.frame + (key === "," ? -1 : 1));
}

/** @param {AbortSignal} until */
function thumbnails(until) {
  const list = el("div", { className: "frames", role: "group", ariaLabel: "Frames" });
  const buttons = /** @type {HTMLCollectionOf<HTMLButtonElement>} */ (list.children);
  /** @param {import("../../store.js").Frame} cel */
  const draw = (cel) => {
    const canvas = buttons[cel.number]?.querySelector("canvas");
    if (canvas) showFrame(canvas, cel);
  };
  /** @type {HTMLButtonElement | undefined} */
  let current;

  const follow = () => {
    const { frame } = state;
    const count = frame?.converted ?? 0;
    while (buttons.length > count) list.lastElementChild?.remove();
    while (buttons.length < count) list.append(thumbnail(buttons.length));
    if (frame?.buffers.newest) {
      draw({ ...frame, ...frame.newest, buffers: { indices: frame.buffers.newest } });
    }
    const next = buttons[frame?.number];
    if (!next || next === current) return;
    if (current) Object.assign(current, { ariaCurrent: null, tabIndex: -1 });
    current = Object.assign(next, { ariaCurrent: "true", tabIndex: 0 });
    const offset = next.offsetLeft - list.scrollLeft;
    if (offset < 0 || offset + next.offsetWidth > list.clientWidth) list.scrollLeft += offset - 4;
  };
  const drawAll = () => {
    for (const cel of state.cels) {
      draw(cel);
      const name = state.doc?.isSet ? cel.label : `${cel.duration} ms`;
      if (buttons[cel.number]) buttons[cel.number].title = name;
    }
  };
  watch(["frame"], follow, until);
  watch(["cels"], drawAll, until);
  list.onkeydown = (event) => {
    const { frame } = state.playback;
    const to = { ArrowLeft: frame - 1, ArrowRight: frame + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    seek(to);
    buttons[state.playback.frame]?.focus();
  };
  return list;
}

/** @param {number} number */
function thumbnail(number) {
  return el(
    "button",
    { type: "button", ariaLabel: `Frame ${number + 1}`, tabIndex: -1, onclick: () => seek(number) },
    el("canvas", { width: 1, height: 1 }),
  );
}
