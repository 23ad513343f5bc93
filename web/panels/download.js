/** The main button, which saves what the goal needs, and its neighbours. */

import { canShare, copyPicture, download, share } from "../engine/saving.js";
import { currentGoal } from "../goals/index.js";
import { set, setExporting, showError, state, watch } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { button, byId, el, iconButton, setText } from "../ui/dom.js";
import { scaleField, showExports } from "./exports.js";

export function mountDownload() {
  const label = el("span");
  const save = button("", () => download(mainFormat()), {
    icon: "download",
    className: "primary large save",
  });
  save.append(label);
  const copy = button("Copy", () => copyPicture().catch(showError), { icon: "several" });
  copy.title = "Copy the picture (Ctrl+C)";
  const send = button("Share", () => share(mainFormat()).catch(showError), { icon: "upload" });
  send.hidden = !canShare();
  const more = iconButton("more", "More exports", showExports, "Ctrl+E");
  more.className = "more";
  more.dataset.caption = "Export";
  const scale = scaleField();
  byId("download").append(scale, save, copy, send, more);
  watch(["doc"], () => {
    for (const each of [save, copy, send, more]) each.disabled = !state.doc;
  });
  watch(["goal"], () => {
    const format = currentGoal()?.format ?? "png";
    setText(label, `Download ${format.toUpperCase()}`);
    scale.hidden = format === "pdf";
  });
  watch(["style", "goal"], () => set({ exporting: { scale: 1, grid: false } }));
  watch(["frame", "goal", "style"], enlargeForGoal);
}

function mainFormat() {
  const format = currentGoal()?.format ?? "png";
  return format === "png" ? (currentStyle().pngFormat?.() ?? format) : format;
}

/** The scale follows the result's size, until the user gives one. */
function enlargeForGoal() {
  const [least, { frame, exporting }] = [currentGoal()?.least_side, state];
  if (!least || !frame || exporting.ownScale) return;
  // A long strip stops short, or it would pass the limit of an export.
  const [shorter, longer] = [frame.width, frame.height].sort((one, other) => one - other);
  const scale = Math.ceil(Math.min(least / shorter, (4 * least) / longer));
  if (scale !== exporting.scale) setExporting({ scale });
}
