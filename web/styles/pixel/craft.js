/** The Pattern section: the craft, its colours, its size and what is printed. */

import { edit, editLive, request, setOptions, settled } from "../../engine/connection.js";
import { download } from "../../engine/saving.js";
import { tellOfChange } from "../../engine/undoing.js";
import { catalog, notify, set, showError, state, watch } from "../../store.js";
import { applies, checkbox, numberBox, optionControl } from "../../ui/controls.js";
import { button, el, setText } from "../../ui/dom.js";
import { openChart, rememberedColors, showRange } from "./craft-range.js";
import { showSwaps } from "./craft-swap.js";
import { showMaking } from "./making.js";

/** @typedef {import("../../store.js").Values} Values */
/** @typedef {import("../../store.js").Spec} Spec */

/** @returns {Values | undefined} the craft's options, if a craft is chosen */
export function activeCraft() {
  const options = state.settings.craft?.options;
  return options?.craft === "none" ? undefined : options;
}

/** The edit that gives the next picture this craft, but not this sprite's size. */
export function carriedCraft() {
  const { craft = null, sprite } = state.settings;
  return { name: "craft_restore", arguments: { stored: craft, size: sprite?.sizeBefore ?? null } };
}

/**
 * Whether an option has no say in a sprite that is charted as drawn.
 * @param {Spec} spec
 */
export function hiddenBySprite({ name, group }) {
  return Boolean(state.settings.asDrawn) && (group === "Look" || name === "cleanup");
}

/** @type {import("../index.js").Part} */
export function craftControls(until) {
  /** @type {{options: Spec[], crafts: Values}} */
  const { options: specs, crafts } = catalog().styles.pixel.craft;
  const controls = new Map(
    specs.map((spec) => {
      const control = optionControl(spec, (value, gesture) => change(spec.name, value, gesture));
      return [spec, control];
    }),
  );
  /** @param {string[]} names */
  const fields = (...names) =>
    [...controls].flatMap(([{ name }, { element }]) => (names.includes(name) ? [element] : []));
  /** @param {string} name */
  const choicesOf = (name) => [...fields(name)[0].querySelectorAll("option")];

  const about = el("p", { className: "note" }, "Make it in stitches, beads, bricks or diamonds.");
  const owned = button("", showRange);
  const lone = checkbox("", (on) => setOptions({ cleanup: Number(on) }));
  lone.element.title = "Sets Clean-up to 1. Important details, such as eyes, are kept.";
  const shortage = el("p", { className: "note craft-shortage", role: "status" });
  const forBricks = [
    button("Copy BrickLink list", () => copyWantedList().catch(showError)),
    button("Download BrickLink list", () => download("xml")),
    button("Download LDraw model", () => download("ldr")),
  ];
  const oxs = button("Download OXS chart", () => download("oxs"));
  oxs.title = "Open Cross Stitch, for other charting programs";
  const rest = el(
    "div",
    { className: "stack" },
    ...fields("range"),
    owned,
    shortage,
    button("Swap a colour…", showSwaps),
    button("Open my own chart…", openChart),
    ...fields("fabric_count", "strands", "peg_spacing", "pegs", "studs", "piece", "large_pieces"),
    ...fields("drill_size", "as_drawn", "unit"),
    ...sizeFields(until),
    lone.element,
    ...fields("textured", "paper", "black_and_white"),
    button("Download pattern PDF", () => download("pdf"), {
      icon: "download",
      className: "primary",
    }),
    button("Download shopping list", () => download("csv")),
    ...forBricks,
    oxs,
    button("Make it on screen…", showMaking),
  );

  const show = () => {
    const options = activeCraft();
    for (const [spec, control] of controls) {
      control.show(options?.[spec.name] ?? spec.default);
      control.element.hidden = !applies(spec, options ?? {});
    }
    for (const select of fields("craft")[0].querySelectorAll("select")) {
      select.disabled = !state.doc;
    }
    about.hidden = Boolean(options);
    rest.hidden = !options;
    if (!options) return;
    const { ranges, board } = crafts[options.craft];
    const cells = state.settings.cellWords?.[1] ?? crafts[options.craft].cells;
    fields("as_drawn")[0].hidden =
      options.as_drawn && !state.settings.sprite && !state.settings.asDrawn;
    for (const each of forBricks) each.hidden = options.craft !== "bricks";
    oxs.hidden = options.craft === "bricks";
    setText(shortage, state.settings.shortage ?? "");
    shortage.hidden = !state.settings.shortage;
    lone.element.hidden = Boolean(state.settings.asDrawn);
    const offered = [...ranges, state.settings.craft.chart && "own"];
    for (const choice of choicesOf("range")) offer(choice, offered.includes(choice.value));
    /** @type {Record<string, string>} */
    const units = { cells, boards: board && `${board}s` };
    for (const choice of choicesOf("unit").filter(({ value }) => value in units)) {
      offer(choice, Boolean(units[choice.value]));
      setText(
        choice,
        units[choice.value].replace(/^./, (first) => first.toUpperCase()),
      );
    }
    const counts = state.settings.owned ? ` (${state.settings.owned.join(" of ")})` : "";
    setText(owned, `Colours I have${counts}…`);
    setText(lone.element.children[1], `Remove lone ${cells}`);
    lone.show(state.options.cleanup === 1);
  };
  watch(["settings", "options", "doc"], show, until);
  tellShortage(until);
  return [...fields("craft"), about, rest];
}

/**
 * @param {string} name
 * @param {unknown} value
 * @param {string} [gesture]
 */
function change(name, value, gesture) {
  const { craft } = state.settings;
  if (!craft) return;
  const options = { ...craft.options, [name]: value };
  set({ settings: { ...state.settings, craft: { ...craft, options } } });
  const usually = ["craft", "range"].includes(name) && rememberedColors();
  editLive("craft", { values: { [name]: value, ...usually } }, gesture);
}

/**
 * The section may be folded away, so a shortage is also a message, once for each number.
 * @param {AbortSignal} until
 */
function tellShortage(until) {
  let told = "";
  const tell = () => {
    const text = activeCraft() ? (state.settings.shortage ?? told) : "";
    if (text !== told) tellOfChange("shortage", text);
    told = text;
  };
  watch(["settings"], tell, until);
  until.addEventListener("abort", () => notify("shortage"));
}

/** BrickLink takes a wanted list by pasting. */
async function copyWantedList() {
  const list = settled()
    .then(() => request("export", { format: "xml", settings: {} }))
    .then(({ buffers }) => new Blob([buffers.data], { type: "text/plain" }));
  try {
    // Safari allows the write only within the click, so it is handed a promise.
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": list })]);
  } catch {
    await list; // if the engine refused, its reason is the better one
    throw new Error("The browser did not allow copying. Download the list instead.");
  }
  notify("copied", { text: "Copied. Paste it into BrickLink, under Want → Upload." });
}

/** @type {import("../index.js").Part} */
function sizeFields(until) {
  const notes = el("output", { className: "note craft-measures" });
  const sides = Object.entries({ width: "Across", height: "Down" }).map(([side, label]) => {
    const box = numberBox({ low: 0, name: `craft_${side}` }, (length) =>
      edit("craft_size", { [side]: length }).then(show),
    );
    const show = () => state.settings.measures && box.show(state.settings.measures[side]);
    watch(["settings"], show, until);
    return el("label", { className: "inline" }, label, box.element);
  });
  const showNotes = () => {
    const [finished, cells] = state.settings.measures?.notes ?? [];
    if (finished) setText(notes, `${cells}\n${finished}`);
  };
  watch(["settings"], showNotes, until);
  return [el("div", { className: "row craft-size" }, ...sides), notes];
}

/**
 * Safari lists an option even if it is hidden.
 * @param {HTMLOptionElement} choice
 * @param {boolean} offered
 */
function offer(choice, offered) {
  choice.hidden = choice.disabled = !offered;
}
