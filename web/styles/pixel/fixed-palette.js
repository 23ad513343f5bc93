/** Choosing a fixed palette: a classic, one's own, or that of another picture. */

import { paintPixels } from "../../canvas/images.js";
import { edit } from "../../engine/connection.js";
import { paletteOfPicture, readPalette } from "../../engine/palettes.js";
import { tellOfChange } from "../../engine/undoing.js";
import { recall, remember } from "../../storage/preferences.js";
import { catalog, set, state, watch } from "../../store.js";
import { card, removable } from "../../ui/cards.js";
import { pack } from "../../ui/colors.js";
import { chooseFile, problemLine, showDialog } from "../../ui/dialogs.js";
import { button, el, setText } from "../../ui/dom.js";
import { counted } from "../../ui/values.js";
import { activeCraft } from "./craft.js";
import { machineLabel } from "./hardware.js";
import { bestFirst, palettePreviews } from "./palette-previews.js";

/** @typedef {import("../../store.js").Palette} Palette */

/** @returns {Palette[]} */
const ownPalettes = () => recall("palettes", []);

/** @param {Palette} palette */
const identity = ({ name, swatches }) => JSON.stringify([name, swatches]);

/**
 * Work in a palette of the user's, and remember it.
 * @param {Palette} palette
 */
export function usePalette(palette) {
  const others = ownPalettes().filter((other) => identity(other) !== identity(palette));
  remember("palettes", [palette, ...others]);
  choose(palette);
}

/** @param {Palette | null} palette */
function choose(palette) {
  set({ settings: { ...state.settings, fixedPalette: palette } });
  edit("use_palette", { palette });
}

/**
 * Whether an option needs no control, given the fixed palette or the lack of one.
 * @param {import("../../store.js").Spec} spec
 */
export function paletteHides({ name, group }) {
  if (!state.settings.fixedPalette) return group === "Palette";
  return name === "colors" && Boolean(state.options.whole_palette);
}

/** @type {import("../index.js").Part} */
export function fixedPaletteControls(until) {
  const chosen = el("div", { className: "stack" });
  let shown = "";
  const show = () => {
    const { fixedPalette } = state.settings;
    const now = `${fixedPalette && identity(fixedPalette)} ${Boolean(activeCraft())} ${machineLabel()}`;
    if (shown === now) return;
    shown = now;
    const whence = machineLabel()
      ? `within the ${machineLabel()}'s limits`
      : "freely for the picture";
    const free = el("p", { className: "note" }, `Colours are chosen ${whence}.`);
    const release = button(activeCraft() ? "Leave the pattern" : "Use free colours", () =>
      choose(null),
    );
    chosen.replaceChildren(
      ...(fixedPalette ? [paletteCard(fixedPalette, showPicker), release] : [free]),
    );
  };
  watch(["settings", "options"], show, until);
  return [chosen, missingColorsNote(until), button("Choose a palette…", showPicker)];
}

/**
 * Says which of the user's colours the palette lacks. The section may be folded, so a colour that
 * newly goes missing is also announced.
 * @param {AbortSignal} until
 */
function missingColorsNote(until) {
  const note = el("p", { className: "note missing-colors" });
  /** @type {string[]} */
  let before = [];
  const show = () => {
    const missing = state.frame?.palette.flatMap(({ standsFor }) => standsFor ?? []) ?? [];
    const text = missing.length > 0 ? describeMissing(missing) : "";
    setText(note, text);
    note.hidden = !text;
    const isNews = !text || missing.some((color) => !before.includes(color));
    if (isNews) tellOfChange("missing colors", text);
    before = missing;
  };
  watch(["frame"], show, until);
  return note;
}

/** @param {string[]} colors */
function describeMissing(colors) {
  const [which, shows, returns] =
    colors.length === 1
      ? [`your colour #${colors[0]}`, "The nearest one shows", "Yours returns"]
      : [`${colors.length} of your colours`, "The nearest ones show", "Yours return"];
  return `This palette lacks ${which}. ${shows} instead, marked ≈. ${returns} with free colours.`;
}

function showPicker() {
  showDialog("Choose a palette", paletteChoices, { wide: true });
}

/**
 * @param {() => void} close
 * @param {AbortSignal} until
 */
function paletteChoices(close, until) {
  const withPreview = palettePreviews(until);
  const problem = problemLine();
  const own = el("div", { className: "cards palettes" });
  /** @param {Palette} palette */
  const cardFor = (palette) =>
    withPreview(
      paletteCard(palette, () => {
        choose(palette);
        close();
      }),
      palette,
    );
  const listOwn = () => {
    const cards = ownPalettes().map((palette, place) =>
      removable(cardFor(palette), `Forget ${palette.name || "Untitled"}`, () => {
        remember("palettes", ownPalettes().toSpliced(place, 1));
        listOwn();
      }),
    );
    own.replaceChildren(...cards);
  };
  /** @param {Promise<Palette>} reading */
  const adopt = (reading) => problem.attempt(() => reading.then(usePalette).then(close));
  const text = el("textarea", {
    rows: 1,
    ariaLabel: "Hex codes",
    placeholder: "#1a1c2c #5d275d #b13e53 …",
  });
  const keep = button("Keep the result's palette", () => {
    const swatches =
      state.frame?.palette.map(({ color, name, code }) => ({ color, name, code })) ?? [];
    adopt(Promise.resolve({ name: state.doc?.name ?? "", swatches }));
  });
  keep.disabled = !state.frame?.palette.length;
  listOwn();
  return [
    el("h3", {}, "Your own"),
    el(
      "div",
      { className: "row wrap" },
      button("Open a palette file", () =>
        chooseFile((file) => adopt(readPalette(file, file.name))),
      ),
      button("Take from a picture", () => chooseFile((file) => adopt(paletteOfPicture(file)))),
      keep,
    ),
    el(
      "div",
      { className: "row wrap" },
      text,
      button("Use these codes", () => adopt(readPalette(new Blob([text.value]), ""))),
    ),
    problem.element,
    own,
    el("h3", {}, state.doc ? "Classics, the best for this picture first" : "Classics"),
    bestFirst(catalog().styles.pixel.classics, cardFor),
  ];
}

/**
 * @param {Palette} palette
 * @param {() => void} onclick
 */
function paletteCard({ name, swatches, credit }, onclick) {
  const columns =
    swatches.length <= 16 ? swatches.length : Math.ceil(Math.sqrt(swatches.length * 8));
  const size = { width: columns, height: Math.ceil(swatches.length / columns) };
  const ribbon = paintPixels(el("canvas", { className: "ribbon" }), size, (pixels) =>
    pixels.set(swatches.map(({ color }) => pack(color))),
  );
  const note = [counted(swatches.length, "colour"), credit].filter(Boolean).join(" · ");
  return card(ribbon, { title: name || "Untitled", note }, onclick);
}
