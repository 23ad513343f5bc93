/** What the user has set out to make. `smalti.studio.goals` lists the goals. */

import { edit, settled } from "../engine/connection.js";
import { catalog, set, state, watch } from "../store.js";
import { rememberedColors } from "../styles/pixel/craft-range.js";
import { findGrid } from "../styles/pixel/recovery-offer.js";
import { setBrush } from "../tools/index.js";
import { defaultsOf } from "../ui/controls.js";

/** @returns {import("../store.js").Goal | undefined} */
export function currentGoal() {
  return catalog().goals[state.goal];
}

/** @param {string} key "" for none */
export function chooseGoal(key) {
  if (key === state.goal) return;
  set({ camera: { zoom: 1, x: 0.5, y: 0.5 }, tool: "move" });
  if (state.doc || state.opening) return void edit("goal", goalArguments(key));
  const goal = catalog().goals[key];
  set({
    goal: key,
    style: goal?.style ?? "pixel",
    options: goal?.options ?? defaultsOf(catalog().styles.pixel.options),
    settings: {},
  });
}

/** The last of the edits that a new picture starts with. */
export function carriedGoal() {
  const fitting = { name: "goal", arguments: { ...goalArguments(state.goal), opening: true } };
  return state.goal ? [fitting] : [];
}

/** @param {string} goal */
function goalArguments(goal) {
  return { goal, craft: rememberedColors() };
}

/** A new crop keeps the shape that the goal needs. */
export function keepCropShape() {
  watch(["goal"], () => setBrush({ aspect: currentGoal()?.frames_face ? "1:1" : "free" }));
}

/** The engine converts a picture in which it finds no grid. Asking again has it say why. */
export function tellOfMissingGrid() {
  let told = "";
  watch(["goal", "doc"], async () => {
    const now = `${state.doc?.key} ${state.goal}`;
    if (now === told) return;
    told = now;
    await settled();
    const missing = state.doc && currentGoal()?.recovers && !state.settings.recovering;
    if (now === told && missing) findGrid();
  });
}
