/** Swapping a colour of the pattern for one of the nearest in its range. */

import { change, onScreen, query, settled } from "../../engine/connection.js";
import { selection, state, watch } from "../../store.js";
import { problemLine, showDialog } from "../../ui/dialogs.js";
import { button, el, setPressed } from "../../ui/dom.js";

/** @typedef {import("../../store.js").Swatch} Swatch */

/**
 * A patch of the colour, with its code and name.
 * @param {Swatch} swatch
 */
export function colorLabel({ color, code, name }) {
  const chip = el("span", { className: "chip" });
  chip.style.background = `#${color}`;
  const text = name === code ? "" : ` ${name}`;
  return [chip, el("span", {}, el("b", {}, code || color), text)];
}

export function showSwaps() {
  showDialog("Swap a colour", swapChoices, { wide: true });
}

/**
 * @param {() => void} close
 * @param {AbortSignal} until
 */
function swapChoices(close, until) {
  let [place = 0] = selection();
  const problem = problemLine();
  const used = el("div", { className: "craft-choices", role: "group", ariaLabel: "In use" });
  const nearest = el("div", { className: "craft-choices", role: "group", ariaLabel: "Nearest" });
  /** @type {(swatch: Swatch, choose: () => unknown) => HTMLButtonElement} */
  const choice = (swatch, choose) => {
    const made = button("", choose);
    made.append(...colorLabel(swatch));
    return made;
  };
  /** @param {Swatch} swatch */
  const swap = async ({ color }) => {
    await change("edit", { name: "recolor", arguments: { place, color }, seen: onScreen() });
    used.querySelectorAll("button")[place]?.focus();
  };
  const offer = async () => {
    const asked = place;
    for (const [at, each] of [...used.children].entries()) setPressed(each, at === place);
    nearest.inert = true;
    await settled();
    const answer = await query("craft_alternatives", { place });
    if (!answer || asked !== place) return;
    const offers = /** @type {Swatch[]} */ (answer.swatches).map((swatch) =>
      choice(swatch, () => problem.attempt(() => swap(swatch))),
    );
    nearest.replaceChildren(
      ...(offers.length ? offers : ["Every colour that you have is in use."]),
    );
    nearest.inert = false;
  };
  /** @param {number} at */
  const select = (at) => {
    place = at;
    problem.attempt(offer);
  };
  const show = () => {
    const palette = state.frame?.palette ?? [];
    used.replaceChildren(...palette.map((swatch, at) => choice(swatch, () => select(at))));
    select(Math.max(0, Math.min(place, palette.length - 1)));
  };
  watch(["frame"], show, until);
  return [
    el(
      "div",
      { className: "craft-swap" },
      el("h3", {}, "In the pattern"),
      el("h3", {}, "Swap it for"),
      used,
      nearest,
    ),
    problem.element,
    button("Done", close, { className: "primary" }),
  ];
}
