/** Sprite sheets: proposing a grid, cutting by it, and the options of a sheet that is saved. */

import { drawAt, drawCheckers, strokeVisibly } from "../../canvas/images.js";
import { change, edit, query } from "../../engine/connection.js";
import { catalog, isBusy, notify, setExporting, state, watch } from "../../store.js";
import { field, numberBox, optionControl } from "../../ui/controls.js";
import { problemLine, showDialog } from "../../ui/dialogs.js";
import { button, el, required, setText } from "../../ui/dom.js";

/** @typedef {import("../../store.js").Values} Values */
/** @typedef {import("../../store.js").Spec} Spec */

const TOPIC = "sheet";
const PREVIEW = { width: 560, height: 320 };
const MOST_DRAWN = 10_000;

/** By document: the grid that its picture seems to have. @type {Map<string, Values | null>} */
const proposals = new Map();

/** @param {AbortSignal} until */
export function offerSheet(until) {
  let asking = false;
  let key = state.doc?.key;
  const look = async () => {
    const { doc } = state;
    if (doc?.key !== key) notify(TOPIC);
    key = doc?.key;
    if (!doc || asking || until.aborted || proposals.has(doc.key) || isBusy()) return;
    asking = true;
    // Nobody asked for this, so a failure is not worth a message.
    const reply = await query("sheet_proposal", {}).catch(() => ({ grid: null }));
    asking = false;
    if (!reply || state.doc?.key !== doc.key || until.aborted) return look();
    proposals.set(doc.key, reply.grid);
    if (!reply.grid) return;
    notify(TOPIC, {
      text: `This looks like a sprite sheet, with frames of ${reply.grid.width} × ${reply.grid.height}.`,
      action: { label: "Cut it…", run: showCutter },
    });
  };
  watch(["doc", "progress", "waiting"], look, until);
  until.addEventListener("abort", () => notify(TOPIC));
}

/**
 * For one picture, the way to cut it. For a sheet that is cut, its grid.
 * @type {import("../index.js").Part}
 */
export function sheetControls(until) {
  const cut = button("Cut into frames…", showCutter);
  const grid = gridFields((changes) =>
    edit("sheet", { grid: { ...state.doc?.frames.sheet, ...changes } }),
  );
  const whole = button("Use as one picture", () => edit("sheet", { grid: null }));
  const own = el("div", { className: "stack" }, ...grid.elements, whole);
  const show = () => {
    const { sheet, count } = state.doc?.frames ?? {};
    cut.hidden = Boolean(sheet) || (Boolean(state.doc) && count !== 1);
    cut.disabled = !state.doc;
    own.hidden = !sheet;
    if (sheet && !state.waiting) grid.show(sheet);
  };
  watch(["doc", "waiting"], show, until);
  return [cut, own];
}

/** @type {import("../index.js").Part} */
export function sheetExportControls(until) {
  /** @type {Spec[]} */
  const specs = catalog().styles.animation.sheetOptions;
  return specs.map((spec) => {
    const control = optionControl(spec, (value) =>
      setExporting({ sheet: { ...state.exporting.sheet, [spec.name]: value } }),
    );
    const show = () => control.show(state.exporting.sheet?.[spec.name] ?? spec.default);
    watch(["exporting"], show, until);
    return control.element;
  });
}

function showCutter() {
  const { doc, source } = state;
  if (!doc || !source) return;
  notify(TOPIC);
  const side = Math.min(32, ...doc.size);
  let grid = proposals.get(doc.key) ?? { width: side, height: side, margin: 0, spacing: 0 };
  showDialog("Cut into frames", (close) => {
    const problem = problemLine();
    const canvas = el("canvas", { className: "sheet-preview", role: "img" });
    canvas.ariaLabel = "The sheet under its grid";
    const note = el("p", { className: "note", ariaLive: "polite" });
    const show = () => {
      const [columns, rows] = drawPreview(canvas, source, doc.size, grid);
      setText(note, `${columns} across and ${rows} down. Blank cells that end a row are skipped.`);
      fields.show(grid);
    };
    const fields = gridFields((changes) => {
      grid = { ...grid, ...changes };
      show();
    });
    const cut = () => change("edit", { name: "sheet", arguments: { grid } }).then(close);
    show();
    return [
      canvas,
      note,
      ...fields.elements,
      button("Cut", () => problem.attempt(cut), { className: "primary" }),
      problem.element,
    ];
  });
}

/** @param {(changes: Values) => void} onChange */
function gridFields(onChange) {
  const boxes = catalog().sheetGrid.map(({ name, label, help, low, high }) => {
    const rules = { name: `sheet_${name}`, low: low ?? 0, high: high ?? Infinity, whole: true };
    const box = numberBox(rules, (value) => onChange({ [name]: value }));
    return { name, box, element: Object.assign(field(label, box.element), { title: help }) };
  });
  return {
    elements: boxes.map(({ element }) => element),
    /** @param {Values} grid */
    show(grid) {
      for (const { name, box } of boxes) box.show(grid[name]);
    },
  };
}

/**
 * Returns how many columns and rows it drew.
 * @param {HTMLCanvasElement} canvas
 * @param {ImageBitmap} source
 * @param {[number, number]} size
 * @param {Values} grid
 */
function drawPreview(canvas, source, [across, down], { width, height, margin, spacing }) {
  const zoom = Math.min(PREVIEW.width / across, PREVIEW.height / down) * devicePixelRatio;
  Object.assign(canvas, { width: Math.ceil(across * zoom), height: Math.ceil(down * zoom) });
  const context = required(canvas.getContext("2d"));
  drawCheckers(context, { x: 0, y: 0, width: canvas.width, height: canvas.height });
  drawAt(context, source, { x: 0, y: 0, width: across * zoom, height: down * zoom }, zoom < 1);
  const columns = Math.max(0, Math.floor((across - margin + spacing) / (width + spacing)));
  const rows = Math.max(0, Math.floor((down - margin + spacing) / (height + spacing)));
  context.beginPath();
  for (let cell = 0; cell < Math.min(MOST_DRAWN, columns * rows); cell++) {
    const left = margin + (cell % columns) * (width + spacing);
    const top = margin + Math.floor(cell / columns) * (height + spacing);
    context.rect(left * zoom, top * zoom, width * zoom, height * zoom);
  }
  strokeVisibly(context);
  return [columns, rows];
}
