/** A machine's limits on the page: the tiles against their limit, their grid, and broken pins. */

import { catalog, set, state, watch } from "../../store.js";
import { checkbox } from "../../ui/controls.js";
import { el, setText } from "../../ui/dom.js";

/**
 * @typedef {object} Tiles
 * @property {number} side in pixels
 * @property {number} area the side of what shares a sub-palette
 * @property {number | null} count null in a draft
 * @property {number} limit 0 is none
 * @property {[number, number][]} brokenPins
 */

/** In CSS pixels, so that a broken pin shows at any zoom. */
const LEAST_MARK = 9;
const BROKEN = "#ff1f3d";

/** @returns {Tiles | undefined} */
const tiles = () => state.frame?.tiles ?? undefined;

/** The chosen machine's name, if there is one. */
export function machineLabel() {
  const spec = catalog().styles.pixel.options.find(({ name }) => name === "hardware");
  return state.options.hardware === "none" ? undefined : spec?.choices?.[state.options.hardware];
}

/** @type {import("../index.js").Part} */
export function tileStatus(until) {
  const title = el("strong");
  const count = el("p", { className: "note" });
  const pins = el("p", { role: "status" });
  const lines = checkbox("Show the tile grid", (shown) =>
    set({ overlays: { ...state.overlays, tiles: shown } }),
  );
  const element = el(
    "div",
    { className: "stack", role: "group", ariaLabel: "Tiles" },
    el("div", {}, title, count, pins),
    lines.element,
  );
  const show = () => {
    const now = tiles();
    element.hidden = !now;
    lines.show(state.overlays.tiles !== false);
    if (!now) return;
    setText(title, `${machineLabel() ?? "Tiles"}, ${state.frame?.width} × ${state.frame?.height}`);
    const used = now.limit ? `${now.count} of ${now.limit}` : now.count;
    setText(count, now.count === null ? "Counting the tiles…" : `${used} tiles`);
    const broken = now.brokenPins.length;
    const subject = broken === 1 ? "1 pin is" : `${broken} pins are`;
    setText(pins, broken ? `${subject} crossed out in red: the limits leave no room.` : "");
  };
  watch(["frame", "options", "overlays"], show, until);
  return [element];
}

/**
 * With no picture open, no engine sets the options that come and go with a machine.
 * @param {AbortSignal} until
 */
export function followMachine(until) {
  let before = state.options;
  const follow = () => {
    const [old, now] = [before, state.options];
    before = now;
    if (state.doc || old.hardware === now.hardware) return;
    const { options: specs, machineDefaults } = catalog().styles.pixel;
    const changes = specs.flatMap(({ name, default: plain }) => {
      const [was, wanted] = [old, now].map(
        (each) => machineDefaults[each.hardware]?.[name] ?? plain,
      );
      return was !== wanted && old[name] === was && now[name] === was ? [[name, wanted]] : [];
    });
    set({ options: { ...now, ...Object.fromEntries(changes) } });
  };
  watch(["options"], follow, until);
}

/** @type {import("../../store.js").Painter} */
export function drawTiles(context, place) {
  const now = tiles();
  if (!now || !state.frame) return;
  const cell = place.width / state.frame.width;
  if (state.overlays.tiles !== false) {
    // Where the two coincide, the areas' lines come out stronger.
    for (const side of new Set([now.side, now.area])) drawLines(context, place, side * cell);
  }
  const side = Math.max(cell, LEAST_MARK * devicePixelRatio);
  context.beginPath();
  for (const [column, row] of now.brokenPins) {
    const [x, y] = [place.x + (column + 0.5) * cell, place.y + (row + 0.5) * cell];
    for (const slope of [-1, 1]) {
      context.moveTo(x - side / 2, y - (slope * side) / 2);
      context.lineTo(x + side / 2, y + (slope * side) / 2);
    }
  }
  for (const [strokeStyle, width] of /** @type {const} */ ([
    ["white", 4],
    [BROKEN, 2],
  ])) {
    Object.assign(context, { strokeStyle, lineWidth: width * devicePixelRatio }).stroke();
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {import("../../canvas/camera.js").Placement} place
 * @param {number} step
 */
function drawLines(context, { x, y, width, height }, step) {
  context.fillStyle = "rgb(128 128 128 / 0.3)";
  for (let at = step; at < width - 1; at += step)
    context.fillRect(Math.round(x + at), y, 1, height);
  for (let at = step; at < height - 1; at += step)
    context.fillRect(x, Math.round(y + at), width, 1);
}
