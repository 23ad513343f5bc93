/** The result's palette. Hovering a swatch highlights its pixels. */

import { rebuildOn, selection, set, state, watch } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { isDark } from "../ui/colors.js";
import { byId, el, iconButton, setPressed, setText } from "../ui/dom.js";
import { icon } from "../ui/icons.js";

/** @typedef {import("../store.js").PaletteEntry} PaletteEntry */

/** @type {Record<string, number | undefined>} */
const ARROWS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };
const COUNTS = new Intl.NumberFormat();
let pickingSeveral = false;
/** What each swatch shows, since few of them change from one frame to the next. @type {WeakMap<Element, Record<string, unknown>>} */
const shown = new WeakMap();

export function mountSwatches() {
  const list = el("div", { className: "swatches", role: "toolbar", ariaLabel: "Palette" });
  const note = el("p", { className: "note palette-note" });
  const actions = el("div", { className: "row palette-actions" });
  const several = iconButton(
    "several",
    "Select several colours",
    () => {
      pickingSeveral = !pickingSeveral;
      setPressed(several, pickingSeveral);
    },
    "Shift+click",
  );
  several.dataset.caption = "Several";
  setPressed(several, false);
  byId("palette").append(list, el("div", {}, note, actions));

  rebuildOn(["style"], (until) => {
    const { paletteActions, pixelated } = currentStyle();
    actions.replaceChildren(...(paletteActions?.(until) ?? []), ...(pixelated ? [several] : []));
  });
  /** @type {PaletteEntry[]} */
  let before = [];
  watch(["frame"], () => {
    const palette = state.frame?.palette ?? [];
    // Sorting and deleting renumber the colours. The selection follows them. During a run it
    // follows only locked colours, since the others change with every frame.
    const follow = (/** @type {number} */ place) => {
      if (state.progress.running && !before[place]?.locked) return place;
      const now = palette.findIndex(({ color }) => color === before[place]?.color);
      return now < 0 || palette[place]?.color === before[place]?.color ? place : now;
    };
    const selected = [...new Set(state.selected.map(follow))];
    const second = follow(state.second);
    before = palette;
    if (String(selected) !== String(state.selected) || second !== state.second)
      set({ selected, second });
  });
  watch(["frame", "selected", "settings", "progress"], () => draw(list));
  watch(["frame", "selected", "hovered", "settings"], () => {
    const entry = state.frame?.palette[state.hovered ?? selection()[0]];
    const many = state.hovered === null && selection().length > 1;
    setText(note, many ? `${selection().length} colours selected` : entry ? describe(entry) : "");
  });
}

/** @param {HTMLElement} list */
function draw(list) {
  const [palette, selected] = [state.frame?.palette ?? [], selection()];
  while (list.children.length > palette.length) list.lastElementChild?.remove();
  while (list.children.length < palette.length) list.append(swatch(list.children.length, list));
  list.style.setProperty(
    "--swatch",
    palette.length > 64 ? "15px" : palette.length > 16 ? "21px" : "24px",
  );
  for (const [place, entry] of palette.entries()) {
    const element = /** @type {HTMLElement} */ (list.children[place]);
    const before = shown.get(element) ?? {};
    const now = {
      color: entry.color,
      mark: markOf(entry),
      // The counts change with every frame of a run, faster than anyone reads.
      label: String((state.progress.running && before.label) || describe(entry)),
      pressed: selected.includes(place),
      first: place === selected[0],
    };
    if (now.color !== before.color) {
      element.style.background = `#${entry.color}`;
      element.style.color = isDark(entry.color) ? "white" : "black";
    }
    if (now.mark !== before.mark) element.replaceChildren(...(now.mark ? [icon(now.mark)] : []));
    if (now.label !== before.label) element.ariaLabel = element.title = now.label;
    if (now.pressed !== before.pressed) setPressed(element, now.pressed);
    if (now.first !== before.first) element.tabIndex = now.first ? 0 : -1;
    shown.set(element, now);
  }
  if (state.hovered !== null && state.hovered >= palette.length) set({ hovered: null });
}

/**
 * @param {number} place
 * @param {HTMLElement} list
 */
function swatch(place, list) {
  return el("button", {
    type: "button",
    className: "swatch",
    onclick(event) {
      const others = selection().filter((other) => other !== place);
      const adding = pickingSeveral || event.shiftKey || event.ctrlKey || event.metaKey;
      const dropping = others.length > 0 && selection().includes(place);
      if (adding) set({ selected: dropping ? others : [...others, place] });
      else set({ selected: [place] });
    },
    oncontextmenu(event) {
      event.preventDefault();
      set({ second: place });
    },
    onkeydown(event) {
      const next = list.children[place + (ARROWS[event.key] ?? Number.NaN)];
      if (!(next instanceof HTMLElement)) return;
      event.preventDefault();
      next.focus();
    },
    onpointerenter: () => set({ hovered: place }),
    onpointerleave: () => set({ hovered: null }),
  });
}

/** @param {PaletteEntry} entry */
function markOf({ standsFor, locked, recolored }) {
  if (standsFor?.length) return "nearest";
  return locked ? "lock" : recolored ? "recolor" : "";
}

/** @param {PaletteEntry} entry */
function describe({ color, code, name, count, locked, recolored, standsFor = [] }) {
  const [one, many] = state.settings.cellWords ?? ["pixel", "pixels"];
  const pixels = count === undefined ? "" : `${COUNTS.format(count)} ${count === 1 ? one : many}`;
  const parts = [
    `#${color}`,
    `${code} ${name}`.trim(),
    standsFor.length > 0 && `nearest to your #${standsFor.join(", #")}`,
    pixels,
    locked && "locked",
    recolored && "recoloured",
  ];
  return parts.filter(Boolean).join(" · ");
}
