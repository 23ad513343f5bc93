/** The view for making a pattern: its chart, a highlight, and ticks that the document keeps. */

import { change, onScreen, query, settled } from "../../engine/connection.js";
import { showError } from "../../store.js";
import { checkbox } from "../../ui/controls.js";
import { problemLine, showDialog } from "../../ui/dialogs.js";
import { button, el, setPressed, setText } from "../../ui/dom.js";
import { drawChart, FONT, inkOn, isHighlighted, RULER } from "./making-chart.js";
import { listenForTicks } from "./making-input.js";

/** @typedef {import("./making-chart.js").Chart} Chart */
/** @typedef {import("./making-chart.js").View} View */

/** CSS pixels a cell. */
const ZOOMS = [2, 4, 6, 10, 14, 20, 28, 40, 56];
const FIRST_ZOOM = 28;
/** @type {FontFace | undefined} */
let symbols;

export async function showMaking() {
  try {
    const chart = await loadChart();
    showDialog("Make it", (_, until) => [makingView(chart, until)]);
  } catch (error) {
    showError(error);
  }
}

/** @returns {Promise<Chart>} */
async function loadChart() {
  await settled();
  const answer = await query("craft_chart", {});
  if (!answer) return loadChart();
  const { buffers, width, height, legend, boards, boardSide, boardWord, cellsWord } = answer;
  symbols ??= new FontFace(FONT, buffers.font);
  document.fonts.add(await symbols.load());
  const [cells, pieces] = [new Int16Array(buffers.cells), new Int16Array(buffers.pieces)];
  const done = new Uint8Array(buffers.done);
  return { width, height, legend, boards, boardSide, boardWord, cellsWord, cells, pieces, done };
}

/**
 * @param {Chart} chart
 * @param {AbortSignal} until
 */
function makingView(chart, until) {
  /** @type {View} */
  const view = { cell: FIRST_ZOOM, color: null, board: null, cursor: null };
  const canvas = el("canvas");
  const sheet = el("div", {}, canvas);
  const about = "Chart. The arrow keys move, and Space ticks a cell off.";
  const scroller = el("div", { tabIndex: 0, role: "application", ariaLabel: about }, sheet);
  scroller.className = "making-chart";
  const [status, problem] = [el("output", { className: "note" }), problemLine()];
  const highlighted = () => [...chart.cells.keys()].filter((at) => isHighlighted(chart, view, at));

  let frame = 0;
  const redraw = () => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => drawChart(canvas, scroller, chart, view));
  };
  const show = () => {
    const cells = highlighted();
    const done = cells.filter((at) => chart.done[at]).length;
    const [part, whole] = [done, cells.length].map((count) => count.toLocaleString("en"));
    setText(status, `${part} of ${whole} ${chart.cellsWord} done`);
    setText(tickAll, done === cells.length ? "Untick these" : "Tick these");
    undo.disabled = !ticked.length;
    key.show();
    redraw();
  };
  /** @type {{cells: number[], done: boolean}[]} */
  const ticked = [];
  /** @type {(cells: number[], done: boolean) => void} */
  const store = (cells, done) => {
    for (const at of cells) chart.done[at] = Number(done);
    const pairs = cells.map((at) => [at % chart.width, Math.floor(at / chart.width)]);
    const edit = { name: "craft_tick", arguments: { cells: pairs, done }, seen: onScreen() };
    problem.attempt(() => change("edit", edit));
    show();
  };
  /** @type {(cells: number[], done: boolean) => void} */
  const tick = (cells, done) => {
    ticked.push({ cells, done });
    store(cells, done);
  };
  const tickAll = button("", () => {
    const open = highlighted().filter((at) => !chart.done[at]);
    tick(open.length ? open : highlighted(), open.length > 0);
  });
  tickAll.title = "Every highlighted cell";
  const undo = button("Undo", () => {
    const last = ticked.pop();
    if (last) store(last.cells, !last.done);
  });

  /** @param {number} steps */
  const zoom = (steps) => {
    const cell = ZOOMS[ZOOMS.indexOf(view.cell) + steps] ?? view.cell;
    const [across, down] = [scroller.clientWidth / 2, scroller.clientHeight / 2];
    const x = ((scroller.scrollLeft + across) * cell) / view.cell - across;
    const y = ((scroller.scrollTop + down) * cell) / view.cell - down;
    view.cell = cell;
    const [width, height] = [chart.width, chart.height].map((n) => `${n * cell + RULER + 2}px`);
    Object.assign(sheet.style, { width, height });
    scroller.scrollTo(x, y);
    redraw();
  };
  /** @type {(sign: string, ariaLabel: string, steps: number) => HTMLElement} */
  const zoomButton = (sign, ariaLabel, steps) =>
    Object.assign(
      button(sign, () => zoom(steps)),
      { ariaLabel },
    );
  const key = colorKey(chart, view, show);
  const boards = boardChoice(chart, (board) => {
    view.board = board;
    const [left, top] = board === null ? [0, 0] : chart.boards[board];
    scroller.scrollTo(left * view.cell, top * view.cell);
    show();
  });
  const drags = checkbox("Drag to tick", (on) => canvas.classList.toggle("dragging", on));
  drags.element.classList.add("for-touch");
  const fingerDrags = () => canvas.classList.contains("dragging");

  listenForTicks(canvas, { scroller, chart, view, fingerDrags, redraw, tick });
  scroller.onscroll = redraw;
  const sizes = new ResizeObserver(redraw);
  sizes.observe(scroller);
  until.addEventListener("abort", () => sizes.disconnect());
  zoom(0);
  show();
  // A sprite's corner is often bare, so the view starts where there is something to make.
  const first = Math.max(
    0,
    chart.cells.findIndex((place, at) => place >= 0 && !chart.done[at]),
  );
  const [x, y] = [first % chart.width, Math.floor(first / chart.width)];
  requestAnimationFrame(() => scroller.scrollTo((x - 3) * view.cell, (y - 3) * view.cell));
  const zooms = [zoomButton("−", "Smaller cells", -1), zoomButton("+", "Larger cells", 1)];
  return el(
    "div",
    { className: "making" },
    el("div", { className: "row wrap" }, ...zooms, boards, tickAll, undo, drags.element, status),
    scroller,
    key.element,
    problem.element,
  );
}

/**
 * A button for each colour, with the number of its cells that are left on the chosen board.
 * @param {Chart} chart
 * @param {View} view
 * @param {() => void} onChoice
 */
function colorKey(chart, view, onChoice) {
  const rows = chart.legend.map(({ color, key, name, symbol }, place) => {
    const chip = el("span", { className: "chip", ariaHidden: "true" }, symbol);
    Object.assign(chip.style, { background: `#${color}`, color: inkOn(color) });
    const left = el("span", { className: "note" });
    const element = button("", () => {
      view.color = view.color === place ? null : place;
      onChoice();
    });
    const label = el("span", { className: "name" }, el("b", {}, key), name !== key && ` ${name}`);
    element.append(chip, label, left);
    return { element, left };
  });
  const show = () => {
    const counts = rows.map(() => ({ all: 0, left: 0 }));
    const anyColor = { ...view, color: null };
    for (const [at, place] of chart.cells.entries()) {
      if (!isHighlighted(chart, anyColor, at)) continue;
      counts[place].all++;
      counts[place].left += 1 - chart.done[at];
    }
    for (const [place, { element, left }] of rows.entries()) {
      element.hidden = !counts[place].all && view.color !== place;
      setPressed(element, view.color === place);
      setText(left, counts[place].left ? `${counts[place].left} left` : "done");
    }
  };
  const group = { className: "making-key", role: "group", ariaLabel: "Highlight a colour" };
  return { element: el("div", group, ...rows.map(({ element }) => element)), show };
}

/** @type {(chart: Chart, choose: (board: number | null) => void) => HTMLElement | false} */
function boardChoice({ boards, boardWord }, choose) {
  const word = boardWord.replace(/^./, (first) => first.toUpperCase());
  const names = [`All ${boardWord}s`, ...boards.map((_, at) => `${word} ${at + 1}`)];
  const options = names.map((name) => el("option", {}, name));
  const select = el("select", { ariaLabel: `Highlight a ${boardWord}` }, ...options);
  select.onchange = () => choose(select.selectedIndex ? select.selectedIndex - 1 : null);
  return boards.length > 1 && select;
}
