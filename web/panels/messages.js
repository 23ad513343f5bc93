/** Errors, warnings and offers. */

import { notify, state, watch } from "../store.js";
import { button, byId, el, iconButton } from "../ui/dom.js";

/** A message that asks nothing goes away by itself. */
const PASSING_MS = 4000;

export function mountMessages() {
  /** @type {Map<import("../store.js").Notice, HTMLElement>} */
  const shown = new Map();
  watch(["notices", "changes"], () => {
    const notices = Object.values(state.notices);
    for (const [notice, element] of shown) {
      if (notices.includes(notice)) continue;
      element.remove();
      shown.delete(notice);
    }
    for (const [topic, notice] of Object.entries(state.notices)) {
      if (!notice || shown.has(notice)) continue;
      const element = message(topic, notice);
      shown.set(notice, element);
      byId("messages").append(element);
    }
    for (const [{ action }, element] of shown) {
      element.querySelector(".primary")?.toggleAttribute("hidden", action?.applies?.() === false);
    }
  });
}

/**
 * @param {string} topic
 * @param {import("../store.js").Notice} notice
 */
function message(topic, notice) {
  const { text, alert, action, passing } = notice;
  const dismiss = () => state.notices[topic] === notice && notify(topic);
  const act = () => {
    dismiss();
    action?.run();
  };
  if (passing || (!alert && !action)) setTimeout(dismiss, action ? 3 * PASSING_MS : PASSING_MS);
  return el(
    "div",
    { className: "message", role: alert ? "alert" : "status" },
    el("p", {}, text),
    action && button(action.label, act, { className: "primary" }),
    // Without the engine nothing works, so the way to try again stays.
    topic !== "engine" && iconButton("close", "Dismiss", dismiss),
  );
}
