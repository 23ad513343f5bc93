/** Noticing enlarged pixel art, and offering to find its grid. */

import { change, edit, query } from "../../engine/connection.js";
import { isBusy, notify, showError, state, watch } from "../../store.js";

const TOPIC = "recovery";
/** The documents that have been looked at. Each gets one offer at most. @type {Set<string>} */
const examined = new Set();

export async function findGrid() {
  notify(TOPIC);
  try {
    await change("edit", { name: "recover", arguments: {} });
  } catch (error) {
    const { width = 32, height = 32 } = state.frame ?? {};
    const action = { label: "Set the grid by hand", run: () => edit("recover", { width, height }) };
    if (error instanceof Error) notify(TOPIC, { text: error.message, action });
    else showError(error);
  }
}

/** @param {AbortSignal} until */
export function offerRecovery(until) {
  let asking = false;
  let key = state.doc?.key;
  const examine = async () => {
    const { doc, settings } = state;
    if (doc?.key !== key || settings.recovering) notify(TOPIC);
    key = doc?.key;
    if (!doc || asking || until.aborted || examined.has(doc.key) || isBusy()) return;
    if (settings.recovering) return void examined.add(doc.key);
    asking = true;
    // Nobody asked for this, so a failure is not worth a message.
    const reply = await query("enlargement", {}).catch(() => ({ cells: null }));
    asking = false;
    if (!reply || state.doc?.key !== doc.key || until.aborted) return examine();
    examined.add(doc.key);
    if (!reply.cells || state.settings.recovering || state.settings.sprite) return;
    notify(TOPIC, {
      text: `This looks like enlarged pixel art, ${reply.cells.join(" × ")} pixels.`,
      action: { label: "Recover it", run: findGrid },
    });
  };
  watch(["doc", "progress", "waiting"], examine, until);
  until.addEventListener("abort", () => notify(TOPIC));
}
