/** What a still result takes from a source with more in it: one frame, or not all its features. */

import { edit } from "../engine/connection.js";
import { tellOfChange } from "../engine/undoing.js";
import { catalog, state, watch } from "../store.js";
import { field, numberBox } from "../ui/controls.js";
import { button, el, setText } from "../ui/dom.js";

const TOPIC = "left out";

/** The message that was last shown, and its document. */
let told = "";
/** Whether the last still picture was held to a machine or a number of tiles. */
let limited = false;
/** The animation that took its place. */
let unlimited = "";
const NO_MACHINE =
  "A machine's screen holds one picture, so these frames are converted without its limits.";

/** @param {AbortSignal} until */
export function frameChooser(until) {
  const rules = { name: "frame", low: 1, high: catalog().limits.ANIMATION_FRAMES, whole: true };
  const number = numberBox(rules, (typed) => {
    const chosen = Math.min(typed, state.doc?.frames.count ?? 1);
    number.show(chosen);
    edit("frame", { number: chosen - 1 });
  });
  const chooser = field("Frame", number.element);
  const note = el("p", { className: "note" });
  const all = button("Convert all frames", () => edit("all_frames"));
  const element = el("div", { className: "stack" }, note, chooser, all);

  const show = () => {
    const { count = 1, chosen = 0, notice = "" } = state.doc?.frames ?? {};
    const one = state.style !== "animation" && count !== 1;
    const taken = count
      ? `This is frame ${chosen + 1} of ${count}.`
      : "Only the first of its frames can be read.";
    if (limited && state.style === "animation") unlimited = `${state.doc?.key}`;
    const { hardware = "none", max_tiles: tiles } = state.options;
    limited = state.style === "pixel" && (hardware !== "none" || Boolean(tiles));
    const dropped = state.style === "animation" && unlimited === `${state.doc?.key}`;
    const text = [one && taken, dropped && NO_MACHINE, notice].filter(Boolean).join(" ");
    setText(note, text);
    element.hidden = !text;
    chooser.hidden = !(one && count);
    all.hidden = chooser.hidden || state.style !== "pixel";
    if (!state.waiting) number.show(chosen + 1);
    // On a phone the settings are out of view.
    const news = `${state.doc?.key} ${one} ${dropped} ${notice}`;
    if (news !== told) tellOfChange(TOPIC, text);
    told = news;
  };
  watch(["doc", "waiting"], show, until);
  return element;
}
