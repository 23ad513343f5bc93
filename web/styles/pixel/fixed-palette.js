/** Choosing a fixed palette: a classic, one's own, or that of another picture. */

import { pack } from "../../canvas/images.js";
import { edit, request } from "../../engine/connection.js";
import { readPalette } from "../../engine/opening.js";
import { recall, remember } from "../../storage/preferences.js";
import { catalog, set, state, watch } from "../../store.js";
import { button, chooseFile, el, iconButton, required, showDialog } from "../../ui/dom.js";
import { activeCraft } from "./craft.js";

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
  set({ settings: { ...state.settings, stock: palette } });
  edit("use_palette", { palette });
}

/** @type {import("../index.js").Part} */
export function fixedPaletteControls(until) {
  const chosen = el("div", { className: "stack" });
  let shown = "";
  const show = () => {
    const { stock } = state.settings;
    const now = `${stock && identity(stock)} ${Boolean(activeCraft())}`;
    if (shown === now) return;
    shown = now;
    const free = el("p", { className: "note" }, "Colours are chosen freely for the picture.");
    const release = button(activeCraft() ? "Leave the pattern" : "Use free colours", () =>
      choose(null),
    );
    chosen.replaceChildren(...(stock ? [card(stock, showPicker), release] : [free]));
  };
  watch(["settings"], show, until);
  return [chosen, button("Choose a palette…", showPicker)];
}

function showPicker() {
  const problem = el("p", { role: "alert" });
  const own = el("div", { className: "cards" });
  /** @param {Palette} palette */
  const cardFor = (palette) =>
    card(palette, () => {
      choose(palette);
      dialog.close();
    });
  const listOwn = () => {
    const cards = ownPalettes().map((palette, place) => {
      const forget = iconButton("trash", `Forget ${palette.name}`, () => {
        remember("palettes", ownPalettes().toSpliced(place, 1));
        listOwn();
      });
      forget.classList.add("remove");
      return el("div", {}, cardFor(palette), forget);
    });
    own.replaceChildren(...cards);
  };
  /** @param {Promise<Palette>} reading */
  const adopt = async (reading) => {
    try {
      usePalette(await reading);
      dialog.close();
    } catch (error) {
      problem.textContent = error instanceof Error ? error.message : String(error);
    }
  };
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
  const dialog = showDialog(
    "Choose a palette",
    [
      el("h3", {}, "Your own"),
      el(
        "div",
        { className: "row wrap" },
        button("Open a palette file", () =>
          chooseFile((file) => adopt(readPalette(file, file.name))),
        ),
        button("Take from a picture", () => chooseFile((file) => adopt(paletteOfPicture(file)))),
        keep,
        text,
        button("Use these codes", () => adopt(readPalette(new Blob([text.value]), ""))),
      ),
      problem,
      own,
      el("h3", {}, "Classics"),
      el("div", { className: "cards" }, ...catalog().styles.pixel.classics.map(cardFor)),
    ],
    { wide: true },
  );
  listOwn();
}

/**
 * @param {File} file
 * @returns {Promise<Palette>}
 */
async function paletteOfPicture(file) {
  const limit = catalog().limits.SOURCE_BYTES;
  if (file.size > limit)
    throw new Error(`${file.name} is over ${limit / 1e6} MB. Use a smaller file.`);
  const fields = { name: file.name, colors: state.options.colors };
  return (await request("palette_of_picture", fields, { data: file })).palette;
}

/**
 * @param {Palette} palette
 * @param {() => void} onclick
 */
function card({ name, swatches, credit }, onclick) {
  const columns =
    swatches.length <= 16 ? swatches.length : Math.ceil(Math.sqrt(swatches.length * 8));
  const image = new ImageData(columns, Math.ceil(swatches.length / columns));
  new Uint32Array(image.data.buffer).set(swatches.map(({ color }) => pack(color)));
  const ribbon = el("canvas", { className: "ribbon", width: image.width, height: image.height });
  required(ribbon.getContext("2d")).putImageData(image, 0, 0);
  const note = [`${swatches.length} colours`, credit].filter(Boolean).join(" · ");
  const label = [el("span", {}, name || "Untitled"), el("span", { className: "note" }, note)];
  return el("button", { type: "button", className: "card", onclick }, ribbon, ...label);
}
