/** The palette picker's cards: each shows the user's picture, and those that suit it come first. */

import { showFrame } from "../../canvas/images.js";
import { query } from "../../engine/connection.js";
import { isBusy, state, watch } from "../../store.js";
import { el } from "../../ui/dom.js";

/** @typedef {import("../../store.js").Palette} Palette */

/**
 * Draws the cards that are in view, one at a time, so that a choice never waits behind a queue.
 * @param {AbortSignal} until
 * @returns {(card: HTMLElement, palette: Palette) => HTMLElement} gives a card its picture
 */
export function palettePreviews(until) {
  /** @type {Map<Element, {canvas: HTMLCanvasElement, palette: Palette}>} */
  const undrawn = new Map();
  /** @type {Set<Element>} */
  const inView = new Set();
  let drawing = false;

  async function drawNext() {
    const [card] = [...inView].filter((each) => undrawn.has(each)).sort(inReadingOrder);
    const wanted = undrawn.get(card);
    if (drawing || !wanted || isBusy() || until.aborted) return;
    drawing = true;
    // A preview that fails stays blank. Choosing its palette gives the reason.
    const frame = await query("palette_preview", { palette: wanted.palette }).catch(() => {});
    const isOutdated = frame === null;
    if (frame) showFrame(wanted.canvas, frame);
    if (!isOutdated) undrawn.delete(card);
    card.setAttribute("data-drawn", String(Boolean(frame)));
    drawing = false;
    drawNext();
  }
  const observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (isIntersecting) inView.add(target);
      else inView.delete(target);
    }
    drawNext();
  });
  until.addEventListener("abort", () => observer.disconnect());
  watch(["progress", "waiting"], drawNext, until);

  return (card, palette) => {
    if (!state.doc) return card;
    const canvas = el("canvas", { className: "art", width: 1, height: 1 });
    canvas.classList.toggle("smooth", state.style === "poster");
    // The card has its final height at once, so nothing moves as the pictures arrive.
    const { width = 1, height = 1 } = state.frame ?? {};
    canvas.style.aspectRatio = String(Math.max(1, Math.min(2, width / height)));
    card.prepend(canvas);
    undrawn.set(card, { canvas, palette });
    observer.observe(card);
    return card;
  };
}

/**
 * @param {Element} one
 * @param {Element} other
 */
function inReadingOrder(one, other) {
  return one.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1;
}

/**
 * A card for each palette, in the engine's order once that is known.
 * @param {Palette[]} palettes
 * @param {(palette: Palette) => HTMLElement} cardFor
 */
export function bestFirst(palettes, cardFor) {
  const cards = palettes.map(cardFor);
  const list = el("div", { className: "cards palettes" }, ...cards);
  const arrange = async () => {
    /** @type {any} */
    const reply = await query("palette_order", { palettes }).catch(() => null);
    // A slow answer must not move the cards from under someone who is already choosing.
    const isChoosing = list.matches(":focus-within, :active") || list.closest("dialog")?.scrollTop;
    if (!reply || isChoosing) return;
    list.replaceChildren(...reply.order.map((/** @type {number} */ place) => cards[place]));
  };
  if (state.doc) arrange();
  return list;
}
