/** The tool that changes nothing: a drag pans. */

/** @type {import("./index.js").Tool} */
export const move = {
  id: "move",
  label: "Move",
  icon: "move",
  key: "H",
  hint: "Drag to pan, scroll or pinch to zoom.",
  panes: [],
};
