/** The picker and the hex code of the selected swatch. */

import { selection, state, watch } from "../store.js";
import { onDrag } from "../ui/controls.js";
import { el } from "../ui/dom.js";

/**
 * @param {(color: string, gesture?: string) => void} apply
 * @param {AbortSignal} until
 * @param {(place: number) => boolean} [isEditable]
 */
export function colorFields(apply, until, isEditable = () => true) {
  const picker = el("input", { type: "color", ariaLabel: "Pick the colour" });
  const hex = el("input", { type: "text", ariaLabel: "Hex code", spellcheck: false, maxLength: 9 });
  /** What the user is typing or picking is left alone. @type {EventTarget | null} */
  let inHand = null;
  const show = () => {
    const entry = state.frame?.palette[selection()[0]];
    for (const input of [picker, hex]) {
      input.disabled = !entry || !isEditable(selection()[0]);
      const value = `#${entry?.color}`;
      const awaited = input === picker && state.waiting > 0;
      if (entry && input !== inHand && !awaited && input.value !== value) input.value = value;
    }
  };
  for (const input of [picker, hex]) {
    input.addEventListener("input", () => {
      inHand = input;
    });
    for (const ending of ["change", "blur"]) {
      input.addEventListener(ending, () => {
        inHand = null;
      });
    }
  }
  onDrag(picker, (gesture) => apply(picker.value, gesture));
  hex.addEventListener("change", () => apply(hex.value));
  watch(["frame", "selected", "waiting"], show, until);
  return [picker, hex];
}
