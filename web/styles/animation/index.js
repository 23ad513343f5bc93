/** Animations and sets on the page: pixel art's tools, and a strip of frames. */

import { edit, query } from "../../engine/connection.js";
import { openFile } from "../../engine/opening.js";
import { catalog, showError, state, watch } from "../../store.js";
import { eye } from "../../tools/eye.js";
import { move } from "../../tools/move.js";
import { button, el } from "../../ui/dom.js";
import { pixel } from "../pixel/index.js";
import { recovery } from "../pixel/recovery.js";
import { offerRecovery } from "../pixel/recovery-offer.js";
import { pause, runPlayer, seek } from "./player.js";
import { sheetControls, sheetExportControls } from "./sheet.js";
import { strip } from "./strip.js";

/**
 * A stroke belongs to the frame on which it began.
 * @param {import("../../tools/index.js").Tool} tool
 * @returns {import("../../tools/index.js").Tool}
 */
function pausing(tool) {
  const { begin } = tool;
  if (tool === move || !begin) return tool;
  return {
    ...tool,
    begin(touch) {
      pause();
      return begin(touch);
    },
  };
}

/** @type {import("../index.js").Part} */
function frameControls(until) {
  const [min, max] = catalog().styles.animation.fpsRange;
  const fps = el("input", { type: "number", name: "fps", min, max, step: "any" });
  fps.onchange = () => edit("fps", { fps: fps.value === "" ? null : fps.valueAsNumber });
  const show = () => {
    fps.placeholder = state.doc?.isSet ? "10" : "As the source";
    if (document.activeElement !== fps) fps.value = state.settings.fps ?? "";
  };
  watch(["settings", "doc"], show, until);
  const alone = button("Open this frame alone", () => openAlone().catch(showError));
  alone.title = "As a still picture, for a pattern or other formats. This work stays in Recent.";
  return [
    el("label", { className: "inline frame-rate" }, "Frames a second", fps),
    alone,
    ...sheetControls(until),
  ];
}

async function openAlone() {
  pause();
  const { frame: number } = state.playback;
  const stem = state.doc?.name.replace(/\.\w+$/, "");
  const name = state.doc?.isSet ? state.frames[number]?.label : undefined;
  const reply = await query("source_file", { number });
  if (reply)
    await openFile(new File([reply.buffers.data], `${name ?? `${stem}-${number + 1}`}.png`));
}

const { Presets, Palette, Look } = pixel.sections ?? {};

/** @type {import("../index.js").PageStyle} */
export const animation = {
  pixelated: true,
  tools: pixel.tools.filter((tool) => tool !== eye).map(pausing),
  overlays: pixel.overlays.filter(({ name }) => name !== "superpixels"),
  shortcuts: [
    ...(pixel.shortcuts ?? []),
    [[","], "Previous frame", () => seek(state.playback.frame - 1)],
    [["."], "Next frame", () => seek(state.playback.frame + 1)],
  ],
  start(until) {
    runPlayer(until);
    offerRecovery(until);
  },
  groups: ["Frames", "Presets", "Palette", "Look", "Finish"],
  sections: { "": recovery.controls, Frames: frameControls, Presets, Palette, Look },
  hides: (spec) => (spec.name === "focus" && !state.doc?.isSet) || Boolean(pixel.hides?.(spec)),
  paletteActions: pixel.paletteActions,
  runActions: pixel.runActions,
  research: pixel.research,
  pngFormat: () => (state.doc?.frames.sheet ? "sheet" : "png"),
  exportControls: (until) => [
    ...(pixel.exportControls?.(until) ?? []),
    ...sheetExportControls(until),
  ],
  strip,
  usePalette: pixel.usePalette,
  carriedEdits: () => [
    ...recovery.carriedEdits(),
    { name: "use_palette", arguments: { palette: state.settings.fixedPalette ?? null } },
  ],
};
