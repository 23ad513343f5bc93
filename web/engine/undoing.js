/** Telling of a change, with the way back. */

import { notify, set, state, watch } from "../store.js";
import { moveInHistory, UNDOABLE } from "./connection.js";

/**
 * Tell what the latest change has led to. While Undo would take that change back, it is offered.
 * @param {string} topic
 * @param {string} text "" removes the message
 */
export function tellOfChange(topic, text) {
  const change = state.changes.latest;
  const applies = () => state.changes.undoable === change;
  const action = { label: "Undo", run: () => moveInHistory(-1), applies };
  notify(topic, text ? { text, passing: true, action } : undefined);
}

/**
 * Make a change, and tell of it unless it is refused.
 * @param {string} text
 * @param {() => void} changeSettings makes one edit
 */
export function offeringUndo(text, changeSettings) {
  const { settings } = state;
  changeSettings();
  const answered = new AbortController();
  const tell = () => {
    if (state.waiting) return;
    answered.abort();
    if (state.notices.error) return;
    if (state.doc) return tellOfChange(UNDOABLE, text);
    const action = { label: "Undo", run: () => set({ settings }) };
    notify(UNDOABLE, { text, passing: true, action });
  };
  watch(["waiting"], tell, answered.signal);
}
