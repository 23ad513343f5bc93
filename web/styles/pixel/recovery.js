/** Recovering true pixel art from an enlarged copy: the offer, the tool and the grid's controls. */

import { change, edit, editLive, query } from "../../engine/connection.js";
import { catalog, isBusy, notify, set, showError, state, watch } from "../../store.js";
import { checkbox, optionControl } from "../../ui/controls.js";
import { button, el } from "../../ui/dom.js";

/** @typedef {import("../../store.js").Spec} Spec */

const TOPIC = "recovery";
const ICON = "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4M6.5 6.5H10v7h3.5V10h-7z";
/** The documents that have been looked at. Each gets one offer at most. @type {Set<string>} */
const examined = new Set();
let drags = 0;

/** @type {import("../../tools/index.js").Tool} */
const tool = {
  id: "recover",
  label: "Recover",
  icon: ICON,
  hint: "For enlarged pixel art. Drag the source to shift its grid.",
  panes: ["source"],
  cursor: () => (lattice() ? "move" : "grab"),
  options(until) {
    const start = button("Find the grid", findGrid, { className: "primary" });
    watch(["doc"], () => Object.assign(start, { disabled: !state.doc }), until);
    return [start];
  },
  begin(from) {
    const { doc } = state;
    const offset = lattice()?.offset;
    if (!doc || !offset) return;
    const [left, top, right, bottom] = doc.box;
    const gesture = `grid drag ${++drags}`;
    /** @param {{x: number, y: number}} to */
    const move = ({ x, y }) => {
      const across = offset[0] + (x - from.x) * (right - left) * doc.size[0];
      const down = offset[1] + (y - from.y) * (bottom - top) * doc.size[1];
      editLive("move_lattice", { right: across, down }, gesture);
    };
    return { move, end() {}, cancel: () => move(from) };
  },
};

export const recovery = {
  tools: [tool],
  /** @type {import("../index.js").Part} */
  controls(until) {
    offerWhenIdle(until);
    return [panel(until)];
  },
  /**
   * Whether an option has no meaning now.
   * @param {Spec} spec
   */
  hides: ({ name }) =>
    Boolean(state.settings.recovering) && catalog().styles.pixel.converting.includes(name),
  /** The number of colours that was found belongs to this picture, not to the next. */
  carriedEdits() {
    const { recovering } = state.settings;
    return recovering ? [{ name: "options", arguments: { values: recovering.before } }] : [];
  },
};

/** @returns {{columns: number[], rows: number[], cell: number[], offset: number[], colors: number} | undefined} */
function lattice() {
  return state.frame?.lattice ?? undefined;
}

async function findGrid() {
  notify(TOPIC);
  try {
    await change("edit", { name: "recover", arguments: {} });
  } catch (error) {
    const { width = 32, height = 32 } = state.frame ?? {};
    const action = { label: "Set the grid by hand", run: () => edit("recover", { width, height }) };
    if (error instanceof Error) notify(TOPIC, { text: error.message, action });
    else showError(error);
  }
}

/** @param {AbortSignal} until */
function offerWhenIdle(until) {
  let asking = false;
  let key = state.doc?.key;
  const look = async () => {
    const { doc, settings } = state;
    if (doc?.key !== key) notify(TOPIC);
    key = doc?.key;
    if (!doc || asking || until.aborted || examined.has(doc.key) || isBusy()) return;
    if (settings.recovering) return void examined.add(doc.key);
    asking = true;
    // Nobody asked for this, so a failure is not worth a message.
    const reply = await query("enlargement", {}).catch(() => ({ cells: null }));
    asking = false;
    if (!reply || state.doc?.key !== doc.key || until.aborted) return look();
    examined.add(doc.key);
    if (!reply.cells || state.settings.recovering) return;
    notify(TOPIC, {
      text: `This looks like enlarged pixel art, ${reply.cells.join(" × ")} pixels.`,
      action: { label: "Recover it", run: findGrid },
    });
  };
  watch(["doc", "progress", "waiting"], look, until);
  until.addEventListener("abort", () => notify(TOPIC));
}

/** @param {AbortSignal} until */
function panel(until) {
  const most = catalog().limits.ART_SIDE;
  const cells = [0, 0];
  const offset = [0, 0];
  const counts = [
    ["cells_across", "Cells across"],
    ["cells_down", "Cells down"],
  ].map(([name, label], axis) =>
    numberField({ name, label, kind: "int", low: 1, high: most, step: 1 }, (value) => {
      cells[axis] = value;
      edit("recover", { width: cells[0], height: cells[1] });
    }),
  );
  const shifts = [
    ["shift_right", "Shift right"],
    ["shift_down", "Shift down"],
  ].map(([name, label], axis) =>
    numberField({ name, label, kind: "float", low: -most, high: most, step: 0.5 }, (value) => {
      offset[axis] = value;
      edit("move_lattice", { right: offset[0], down: offset[1] });
    }),
  );
  const lines = checkbox("Show the grid", (lattice) =>
    set({ overlays: { ...state.overlays, lattice } }),
  );
  const note = el("p", { className: "note" });
  const element = el(
    "div",
    { className: "stack", role: "group", ariaLabel: "Recovered pixel art" },
    el("div", {}, el("strong", {}, "Recovered pixel art"), note),
    ...[...counts, ...shifts].map((field) => field.element),
    lines.element,
    el(
      "div",
      { className: "row wrap" },
      button("Find again", findGrid),
      button("Convert instead", () => edit("end_recovery")),
    ),
  );
  const show = () => {
    const found = lattice();
    element.hidden = !found;
    lines.show(state.overlays.lattice !== false);
    if (!found || state.waiting) return; // what was typed stays until the engine has answered
    for (const [axis, each] of [found.columns, found.rows].entries()) {
      cells[axis] = each.length - 1;
      offset[axis] = found.offset[axis];
      counts[axis].show(cells[axis]);
      shifts[axis].show(offset[axis]);
    }
    const [across, down] = found.cell.map((side) => Number(side.toFixed(1)));
    note.textContent = `Cells of ${across} × ${down} pixels, in ${found.colors} colours.`;
  };
  watch(["frame", "waiting", "overlays"], show, until);
  return element;
}

/**
 * A number without its slider: a grid is right at one value only.
 * @param {Pick<Spec, "name" | "label" | "kind" | "low" | "high" | "step">} spec
 * @param {(value: number) => void} onChange
 */
function numberField(spec, onChange) {
  const help = spec.kind === "float" ? "In pixels of the source, up to half a cell." : "";
  const rest = { default: 0, help, choices: null, group: "", when: null };
  const control = optionControl({ ...spec, ...rest }, onChange);
  control.element.querySelector("[type=range]")?.remove();
  return control;
}
