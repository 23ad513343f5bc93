/**
 * A small screen shows one pane and one drawer at a time. The dock chooses them, and the style
 * sheets read the choice from the body.
 */

import { zoomToFit } from "../canvas/camera.js";
import { goalButton } from "../goals/cards.js";
import { currentGoal } from "../goals/index.js";
import { rebuildOn, set, state, watch } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { currentTool } from "../tools/index.js";
import { button, byId, el, setPressed, setText } from "../ui/dom.js";
import { switchTheme } from "./header.js";
import { showRecent } from "./recent.js";
import { showHelp } from "./shortcuts.js";

const USUAL_TOOLS = ["crop", "importance", "pencil"];
/** A longer press compares, and a shorter one flips. */
const HOLD_MS = 350;

export function mountDock() {
  byId("document-name").before(goalButton());
  byId("workspace").append(flipButton());
  byId("extras").append(
    button("Recent work", showRecent, { icon: "recent" }),
    button("Switch theme", switchTheme, { icon: "theme" }),
    button("Help", showHelp, { icon: "help" }),
  );
  rebuildOn(["style", "goal"], (until) => {
    const ids = currentGoal()?.tools ?? USUAL_TOOLS;
    const tools = ids.flatMap((id) => currentStyle().tools.filter((tool) => tool.id === id));
    byId("dock").replaceChildren(
      ...tools.map((tool) => toolTab(tool, until)),
      drawerTab("colors", "Colours", "recolor", until),
      drawerTab("settings", "Settings", "settings", until),
      drawerTab("more", "More", "more", until),
    );
  });
  watch(["tool"], () => set({ drawer: "" }));
  watch(["tool", "drawer", "goal"], () => set({ flipped: false }));
  watch(["tool", "style", "drawer", "flipped"], () => {
    const tool = currentTool();
    const onSource = tool.panes[0] === "source";
    Object.assign(document.body.dataset, {
      pane: onSource !== state.flipped ? "source" : "result",
      tool: tool.id,
      drawer: state.drawer || (tool.id === "move" ? "" : "tool"),
    });
    document.body.classList.toggle("on-source", onSource);
    document.body.classList.toggle("coloring", Boolean(tool.usesColors));
  });
}

/**
 * A second tap puts the tool down.
 * @param {import("../tools/index.js").Tool} tool
 * @param {AbortSignal} until
 */
function toolTab({ id, label, icon }, until) {
  const take = () => set({ tool: state.tool === id ? "move" : id, drawer: "" });
  const tab = button(label.replace(/ brush$/, ""), take, { icon });
  watch(["tool"], () => setPressed(tab, state.tool === id), until);
  return tab;
}

/**
 * @param {string} drawer
 * @param {string} label
 * @param {string} icon
 * @param {AbortSignal} until
 */
function drawerTab(drawer, label, icon, until) {
  const toggle = () => {
    const opening = state.drawer !== drawer;
    // With the colours open, a tap on the picture selects its swatch.
    const picks = opening && drawer === "colors";
    const canPick = currentStyle().tools.some(({ id }) => id === "eyedropper");
    set({ tool: picks && canPick ? "eyedropper" : "move" });
    if (opening && drawer === "settings") zoomToFit();
    set({ drawer: opening ? drawer : "" });
  };
  const tab = button(label, toggle, { icon });
  watch(["drawer"], () => setPressed(tab, state.drawer === drawer), until);
  return tab;
}

function flipButton() {
  const label = el("span");
  const flip = () => set({ flipped: !state.flipped });
  // A pointer has flipped already, as it went down.
  const made = button("", ({ detail }) => detail === 0 && flip(), { icon: "photo" });
  let pressedAt = 0;
  made.onpointerdown = ({ pointerId, timeStamp }) => {
    made.setPointerCapture(pointerId);
    pressedAt = timeStamp;
    flip();
  };
  made.onpointerup = ({ timeStamp }) => timeStamp - pressedAt > HOLD_MS && flip();
  made.onpointercancel = flip;
  made.oncontextmenu = (event) => event.preventDefault();
  Object.assign(made, { id: "flip", title: "Tap to flip, or hold to compare" }).append(label);
  watch(["tool", "style", "flipped"], () => {
    const showsSource = (currentTool().panes[0] === "source") !== state.flipped;
    setText(label, showsSource ? "Show result" : "Show source");
  });
  return made;
}
