/** Which colours the user has: ticks and quantities in a maker's range, or a chart of their own. */

import { edit, query } from "../../engine/connection.js";
import { applyPalette, readPalette } from "../../engine/palettes.js";
import { recall, remember } from "../../storage/preferences.js";
import { catalog, showError, state } from "../../store.js";
import { chooseFile, problemLine, showDialog } from "../../ui/dialogs.js";
import { button, el } from "../../ui/dom.js";
import { clamp } from "../../ui/values.js";
import { colorLabel } from "./craft-swap.js";

/** @typedef {import("../../store.js").Swatch & {key: string}} Offer */

const MOST_QUANTITY = 9_999_999;

/** By range, what the user last said that they lack and have. */
export const rememberedColors = () => ({
  usually_missing: recall("missing colours", {}),
  usual_quantities: recall("quantities", {}),
});

export function openChart() {
  chooseFile((file) => readPalette(file, file.name).then(applyPalette).catch(showError));
}

export function showRange() {
  showDialog(
    "Colours I have",
    (close, until) => {
      const waiting = el("p", { className: "note" }, "Waiting for the picture to finish…");
      const load = async () => {
        const answer = await ask("craft_range", {});
        if (!until.aborted) waiting.replaceWith(...checklist(answer, close, until));
      };
      load().catch((error) => {
        close();
        showError(error);
      });
      return [waiting];
    },
    { wide: true },
  );
}

/**
 * The ticks apply however the dialog is closed, as they may have taken a long time.
 * @param {import("../../store.js").Values} answer
 * @param {() => void} close
 * @param {AbortSignal} until
 */
function checklist(answer, close, until) {
  const { range, credit, unit } = answer;
  const rows = /** @type {Offer[]} */ (answer.swatches).map((offer) => rowOf(offer, unit));
  /** @type {(has: (key: string) => boolean, quantities: Record<string, number | null>) => void} */
  const fill = (has, quantities) => {
    for (const { box, amount, key } of rows) {
      box.checked = has(key);
      amount.value = Object.hasOwn(quantities, key) ? String(quantities[key] ?? "") : "";
    }
  };
  const chosen = () => {
    const counted = rows.filter(({ box, amount }) => box.checked && amount.value);
    return {
      keys: rows.filter(({ box }) => !box.checked).map(({ key }) => key),
      quantities: Object.fromEntries(counted.map(({ key, amount }) => [key, Number(amount.value)])),
    };
  };
  const lacking = new Set(answer.missing);
  fill((key) => !lacking.has(key), answer.quantities);
  const before = JSON.stringify(chosen());

  const count = el("output", { className: "note" });
  const done = button("Done", close, { className: "primary" });
  const problem = problemLine();
  const showCount = () => {
    const { keys, quantities } = chosen();
    const ticked = rows.length - keys.length;
    const total = Object.values(quantities).reduce((sum, each) => sum + each, 0);
    const counted = total ? `, ${total.toLocaleString("en")} ${unit} counted` : "";
    count.textContent = ticked
      ? `${ticked} of ${rows.length} ticked${counted}`
      : "Tick at least one.";
    done.disabled = !ticked;
  };
  const search = el("input", {
    type: "search",
    ariaLabel: "Find colours",
    placeholder: "A name, or a list of codes",
  });
  let searching = Promise.resolve();
  search.oninput = () => {
    searching = problem.attempt(async () => {
      const text = search.value;
      const found = new Set((await ask("craft_find", { text })).keys);
      if (text === search.value) for (const row of rows) row.element.hidden = !found.has(row.key);
    });
  };
  /** @param {boolean} checked */
  const tickShown = async (checked) => {
    await searching;
    for (const { box, element } of rows) if (!element.hidden) box.checked = checked;
    showCount();
  };
  /** @param {File} file */
  const readQuantities = async (file) => {
    // One byte past the limit is enough for the engine to refuse the file.
    const start = await file.slice(0, catalog().limits.PALETTE_BYTES + 1).arrayBuffer();
    const data = [...new Uint8Array(start)];
    const { quantities } = await ask("craft_quantities", { data, name: file.name });
    fill((key) => Object.hasOwn(quantities, key), quantities);
    for (const { element, box } of rows) element.hidden = !box.checked;
    showCount();
  };
  const clearQuantities = () => {
    for (const { amount } of rows) amount.value = "";
    showCount();
  };
  const list = el("div", { className: "craft-colors", onchange: showCount });
  list.append(...rows.map(({ element }) => element));
  showCount();
  until.addEventListener("abort", () => {
    const { keys, quantities } = chosen();
    if (done.disabled || JSON.stringify({ keys, quantities }) === before) return;
    if (credit) {
      const usual = rememberedColors();
      remember("missing colours", { ...usual.usually_missing, [range]: keys });
      remember("quantities", { ...usual.usual_quantities, [range]: quantities });
    }
    if (state.settings.craft?.options.range === range) edit("craft_missing", { keys, quantities });
  });
  return [
    el(
      "div",
      { className: "row wrap craft-search" },
      search,
      button("Tick these", () => tickShown(true)),
      button("Untick these", () => tickShown(false)),
      button("Open quantities…", () =>
        chooseFile((file) => problem.attempt(() => readQuantities(file))),
      ),
      button("Clear quantities", clearQuantities),
    ),
    problem.element,
    list,
    el(
      "p",
      { className: "note" },
      `Give a number of ${unit}, and the pattern stays within it. ${credit}`,
    ),
    el("div", { className: "row craft-size" }, count, done),
  ];
}

/**
 * @param {Offer} offer
 * @param {string} unit
 */
function rowOf(offer, unit) {
  const { key } = offer;
  const box = el("input", { type: "checkbox" });
  const amount = el("input", {
    type: "number",
    min: "0",
    inputMode: "numeric",
    placeholder: "any",
  });
  amount.ariaLabel = `How many ${unit} of ${key}`;
  // On input too, as Escape closes the dialog without a change event.
  amount.oninput = () => {
    if (!amount.value) return;
    box.checked = true;
    const whole = String(clamp(Math.floor(amount.valueAsNumber), 0, MOST_QUANTITY));
    if (Number(whole) !== amount.valueAsNumber) amount.value = whole;
  };
  const label = el("label", { className: "check" }, box, ...colorLabel(offer));
  return { key, box, amount, element: el("div", { className: "craft-color" }, label, amount) };
}

/**
 * Like `query`, but it asks again if the document changed meanwhile.
 * @param {string} name
 * @param {import("../../store.js").Values} values
 * @returns {Promise<import("../../store.js").Values>}
 */
async function ask(name, values) {
  const answer = await query(name, values);
  if (!answer && state.style !== "pixel") throw new Error("Choose pixel art to make a pattern.");
  return answer ?? ask(name, values);
}
