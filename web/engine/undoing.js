/** Telling of a change, with the way back. */

import { notify, set, state, watch } from "../store.js";
import { moveInHistory, UNDOABLE } from "./connection.js";

/**
 * @param {string} text
 * @param {() => void} changeSettings makes one edit
 */
export function offeringUndo(text, changeSettings) {
  const { doc, settings } = state;
  changeSettings();
  const answered = new AbortController();
  const tell = () => {
    if (state.waiting) return;
    answered.abort();
    if (state.notices.error) return;
    const run = () => (state.doc ? moveInHistory(-1) : set({ settings }));
    // An edit that changed nothing is no step, and Undo would take back the one before it.
    const undoable = state.doc ? doc && doc !== state.doc : true;
    notify(UNDOABLE, { text, passing: true, ...(undoable && { action: { label: "Undo", run } }) });
  };
  watch(["waiting"], tell, answered.signal);
}
