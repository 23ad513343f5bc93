/** The tools, the options of the one in hand, and the toggles of the view. */

import { zoomIn, zoomOut, zoomToFit } from "../canvas/camera.js";
import { request } from "../engine/connection.js";
import { rebuildOn, set, state, watch } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { currentTool, shownOverlays } from "../tools/index.js";
import { byId, el, iconButton, setPressed } from "../ui/dom.js";

/** The page draws these by itself. */
const PAGE_OVERLAYS = ["grid", "pins"];

export function mountToolbars() {
  rebuildOn(["style"], (until) => {
    set({ tool: currentTool().id });
    byId("tools").replaceChildren(...currentStyle().tools.map((tool) => toolButton(tool, until)));
    byId("view-options").replaceChildren(
      ...currentStyle().overlays.map((overlay) => overlayButton(overlay, until)),
      iconButton("zoomOut", "Zoom out", zoomOut, "-"),
      iconButton("zoomIn", "Zoom in", zoomIn, "+"),
      iconButton("fit", "Fit", zoomToFit, "0"),
    );
    byId("extra-views").replaceChildren(
      ...currentStyle().overlays.map((overlay) => labelled(overlayButton(overlay, until))),
      labelled(iconButton("fit", "Fit", zoomToFit)),
    );
  });
  rebuildOn(["tool", "style"], (until) => {
    const { label, hint, options } = currentTool();
    const controls = options?.(until) ?? [];
    const note = el("span", { className: controls.length < 3 ? "note" : "note crowded" }, hint);
    byId("tool-options").replaceChildren(el("strong", {}, label), ...controls, note);
  });
  let asked = "";
  watch(["overlays", "tool", "automatic"], () => {
    const overlays = shownOverlays().filter((name) => !PAGE_OVERLAYS.includes(name));
    const fields = { overlays, automatic: state.automatic };
    if (asked !== JSON.stringify(fields)) request("watch", fields).catch(() => {});
    asked = JSON.stringify(fields);
  });
}

/**
 * A finger cannot hover to learn what an icon means.
 * @param {HTMLButtonElement} made
 */
function labelled(made) {
  made.className = "";
  made.append(made.ariaLabel ?? "");
  return made;
}

/**
 * @param {import("../tools/index.js").Tool} tool
 * @param {AbortSignal} until
 */
function toolButton({ id, icon, label, key, hint }, until) {
  const made = iconButton(icon, label, () => set({ tool: id, drawer: "" }), key);
  made.append(el("span", {}, label));
  made.title += `\n${hint}`;
  watch(["tool"], () => setPressed(made, state.tool === id), until);
  return made;
}

/**
 * @param {{name: string, label: string, icon: string}} overlay
 * @param {AbortSignal} until
 */
function overlayButton({ name, label, icon }, until) {
  const toggle = () => set({ overlays: { ...state.overlays, [name]: !state.overlays[name] } });
  const made = iconButton(icon, label, toggle);
  watch(["overlays"], () => setPressed(made, Boolean(state.overlays[name])), until);
  return made;
}
