/** The first screen's goals. */

import { goalCards } from "../goals/cards.js";
import { chooseGoal, currentGoal } from "../goals/index.js";
import { watch } from "../store.js";
import { button, byId, el, setText } from "../ui/dom.js";
import { chooseToOpen } from "./intake.js";
import { paletteInForce } from "./palette-in-force.js";

export function mountWelcome() {
  const cards = goalCards(chooseToOpen);
  // The page's own listener then opens what was dropped.
  cards.addEventListener("drop", ({ target }) => {
    const card = target instanceof Element && target.closest("button");
    if (card) chooseGoal(card.dataset.goal ?? "");
  });
  const none = button("No goal", () => chooseGoal(""));
  const choose = byId("choose");
  choose.after(none);
  byId("goals").append(cards);
  byId("drop-zone").append(el("div", { className: "row" }, paletteInForce()));
  watch(["goal"], () => {
    const goal = currentGoal();
    none.hidden = !goal;
    setText(byId("drop-title"), goal ? `${goal.label}: now a picture` : "Or just convert a photo");
  });
}
