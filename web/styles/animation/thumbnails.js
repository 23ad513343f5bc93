/** A small picture of each frame. Only those that are scrolled into view are drawn. */

import { showFrame } from "../../canvas/images.js";
import { state, watch } from "../../store.js";
import { el } from "../../ui/dom.js";
import { seek } from "./player.js";

/** @typedef {import("../../store.js").Frame} Frame */

/** @param {AbortSignal} until */
export function thumbnails(until) {
  const list = el("div", { className: "frames", role: "group", ariaLabel: "Frames" });
  const buttons = /** @type {HTMLCollectionOf<HTMLButtonElement>} */ (list.children);
  /** @type {Map<Element, Frame>} */
  const undrawn = new Map();
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        const [frame, canvas] = [undrawn.get(target), target.querySelector("canvas")];
        if (!isIntersecting || !frame || !canvas) continue;
        showFrame(canvas, frame);
        undrawn.delete(target);
        observer.unobserve(target);
      }
    },
    { root: list, rootMargin: "0px 50%" },
  );
  until.addEventListener("abort", () => observer.disconnect());
  /** @param {Frame} frame */
  const draw = (frame) => {
    const button = buttons[frame.number];
    if (!button) return;
    undrawn.set(button, frame);
    // One that is not drawn yet takes the room that it will need.
    button.style.setProperty("--shape", `${frame.width} / ${frame.height}`);
    observer.observe(button);
  };
  /** @type {HTMLButtonElement | undefined} */
  let current;

  const follow = () => {
    const { frame } = state;
    const count = frame?.converted ?? 0;
    for (const surplus of [...buttons].slice(count)) {
      undrawn.delete(surplus);
      observer.unobserve(surplus);
      surplus.remove();
    }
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
    for (const frame of state.frames) {
      draw(frame);
      const name = state.doc?.isSet ? frame.label : `${frame.duration} ms`;
      if (buttons[frame.number]) buttons[frame.number].title = name;
    }
  };
  watch(["frame"], follow, until);
  watch(["frames"], drawAll, until);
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
