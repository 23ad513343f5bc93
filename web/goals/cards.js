/** The goals as before-and-after cards: on the first screen, and in a dialog afterwards. */

import { catalog, state, watch } from "../store.js";
import { card } from "../ui/cards.js";
import { showDialog } from "../ui/dialogs.js";
import { button, el, setPressed, setText } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { chooseGoal, currentGoal } from "./index.js";

/**
 * @param {() => void} onChosen
 * @param {AbortSignal} [until]
 */
export function goalCards(onChosen, until) {
  const cards = Object.entries(catalog().goals).map(([key, goal]) => {
    const made = card(beforeAndAfter(key, goal), { title: goal.label, note: goal.note }, () => {
      chooseGoal(key);
      onChosen();
    });
    made.dataset.goal = key;
    watch(["goal"], () => setPressed(made, state.goal === key), until);
    return made;
  });
  return el("div", { className: "goals" }, ...cards);
}

/** Says what is being made, and opens the way to something else. */
export function goalButton() {
  const name = el("strong");
  const made = button("", showGoals, { className: "goal-button" });
  made.append(el("span", { className: "note" }, "Goal "), name, icon("chevron"));
  watch(["goal"], () => {
    setText(name, currentGoal()?.label ?? "Choose…");
    made.classList.toggle("chosen", Boolean(currentGoal()));
  });
  return made;
}

function showGoals() {
  showDialog(
    "What do you want to make?",
    (close, until) => {
      const none = button("No goal: just convert it", () => {
        chooseGoal("");
        close();
      });
      setPressed(none, !state.goal);
      const note = "Your drawing stays, and each goal keeps its settings.";
      return [goalCards(close, until), none, state.doc && el("p", { className: "note" }, note)];
    },
    { wide: true },
  );
}

/**
 * @param {string} key
 * @param {import("../store.js").Goal} goal
 */
function beforeAndAfter(key, { style, craft }) {
  const image = (/** @type {string} */ name, /** @type {string} */ className) =>
    el("img", { src: `goals/${name}.webp`, alt: "", className, draggable: false });
  const after = image(key, style === "pixel" ? "art" : "");
  const pair = el("div", { className: "goal-pair" }, after, image(`${key}-before`, "before"));
  pair.dataset.craft = craft;
  after.onload = () => pair.style.setProperty("--cells", String(after.naturalWidth));
  return pair;
}
