/** The Download button and its neighbours. */

import { download } from "../engine/saving.js";
import { set, state, watch } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { button, byId, iconButton } from "../ui/dom.js";
import { scaleField, showExports } from "./exports.js";

export function mountDownload() {
  const png = button("Download PNG", () => download(currentStyle().pngFormat?.() ?? "png"), {
    icon: "download",
    className: "primary large",
  });
  const more = iconButton("more", "More exports", showExports, "Ctrl+E");
  more.className = "large";
  const toggleSheet = () => {
    sheet.ariaExpanded = String(document.body.classList.toggle("sheet"));
  };
  const sheet = button("Settings", toggleSheet, {
    icon: "settings",
    className: "large sheet-toggle",
  });
  sheet.ariaExpanded = "false";
  byId("download").append(scaleField(), sheet, png, more);
  watch(["doc"], () => {
    png.disabled = more.disabled = !state.doc;
  });
  watch(["style"], () => set({ exporting: { scale: 1, grid: false } }));
}
