/** Recovering true pixel art from an enlarged copy: the tool and the grid's controls. */

import { edit, editLive } from "../../engine/connection.js";
import { catalog, set, state, viewSize, watch } from "../../store.js";
import { checkbox, field, newGesture, numberBox } from "../../ui/controls.js";
import { button, el, setText } from "../../ui/dom.js";
import { counted } from "../../ui/values.js";
import { findGrid } from "./recovery-offer.js";

/** @typedef {import("../../store.js").Spec} Spec */

const ICON = "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4M6.5 6.5H10v7h3.5V10h-7z";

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
    const { width, height } = viewSize(doc);
    const gesture = newGesture();
    /** @param {{x: number, y: number}} to */
    const move = ({ x, y }) => {
      const across = offset[0] + (x - from.x) * width;
      const down = offset[1] + (y - from.y) * height;
      editLive("move_lattice", { right: across, down }, gesture);
    };
    return { move, end() {}, cancel: () => move(from) };
  },
};

export const recovery = {
  tools: [tool],
  /** @type {import("../index.js").Part} */
  controls: (until) => [panel(until)],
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

/** @param {AbortSignal} until */
function panel(until) {
  const most = catalog().limits.ART_SIDE;
  const cells = [0, 0];
  const offset = [0, 0];
  const counts = [
    ["cells_across", "Cells across"],
    ["cells_down", "Cells down"],
  ].map(([name, label], axis) =>
    gridField(label, { name, low: 1, high: most, whole: true }, (value) => {
      cells[axis] = value;
      edit("recover", { width: cells[0], height: cells[1] });
    }),
  );
  const shifts = [
    ["shift_right", "Shift right"],
    ["shift_down", "Shift down"],
  ].map(([name, label], axis) =>
    gridField(label, { name, low: -most, high: most, step: 0.5 }, (value) => {
      offset[axis] = value;
      edit("move_lattice", { right: offset[0], down: offset[1] });
    }),
  );
  for (const { element } of shifts) element.title = "In pixels of the source, up to half a cell.";
  const lines = checkbox("Show the grid", (lattice) =>
    set({ overlays: { ...state.overlays, lattice } }),
  );
  const note = el("p", { className: "note" });
  const element = el(
    "div",
    { className: "stack", role: "group", ariaLabel: "Recovered pixel art" },
    el("div", {}, el("strong", {}, "Recovered pixel art"), note),
    ...[...counts, ...shifts].map(({ element }) => element),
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
    setText(note, `Cells of ${across} × ${down} pixels, in ${counted(found.colors, "colour")}.`);
  };
  watch(["frame", "waiting", "overlays"], show, until);
  return element;
}

/**
 * A number without its slider: a grid is right at one value only.
 * @param {string} label
 * @param {Parameters<typeof numberBox>} box
 */
function gridField(label, ...box) {
  const { element, show } = numberBox(...box);
  return { element: field(label, element), show };
}
