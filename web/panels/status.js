/** How the conversion is going: the page's state, its progress and the result's caption. */

import { stop } from "../engine/connection.js";
import { isBusy, rebuildOn, state, watch } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { button, byId, el, setText } from "../ui/dom.js";
import { counted } from "../ui/values.js";
import { paletteInForce } from "./palette-in-force.js";
import { trueSize } from "./true-size.js";

/** A run shorter than this ends before anyone could press Stop, so the buttons stay still. */
const STOP_DELAY_MS = 120;

export function mountStatus() {
  byId("status").append(trueSize(), el("div", { className: "run" }, ...progress()));
  byId("result-pane").after(paletteInForce());
  mountEngineProgress();
  const announcement = el("p", { className: "unseen", role: "status" });
  byId("messages").append(announcement);
  watch(["doc", "opening", "waiting", "progress", "notices", "loading"], () => {
    const now = pageState();
    if (document.body.dataset.state !== now) {
      announcement.textContent =
        { loading: "Opening.", running: "Working.", done: "Done." }[now] ?? "";
      document.body.dataset.state = now;
    }
    document.body.classList.toggle("working", Boolean(state.doc ?? state.opening));
  });
  watch(["frame"], () => {
    const { frame } = state;
    const facts =
      frame && `${frame.width} × ${frame.height} · ${counted(frame.palette.length, "colour")}`;
    setText(byId("result-label"), frame?.caption ?? facts ?? "Result");
  });
  rebuildOn(["style"], (until) =>
    byId("strip").replaceChildren(...(currentStyle().strip?.(until) ?? [])),
  );
}

/** @returns {string} */
function pageState() {
  if (state.notices.error || state.notices.engine) return "error";
  if (state.opening || (state.doc && state.loading)) return "loading";
  if (!state.doc) return "empty";
  return isBusy() ? "running" : "done";
}

function progress() {
  const bar = el("progress", { max: 1, ariaLabel: "Progress" });
  const stage = el("span", { className: "stage" });
  const halt = button("Stop", stop);
  const actions = el("div", { className: "row run-actions" });
  rebuildOn(["style"], (until) =>
    actions.replaceChildren(...(currentStyle().runActions?.(until) ?? [])),
  );
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  /** @param {boolean} stoppable */
  const offerStop = (stoppable) => {
    halt.hidden = !stoppable;
    actions.hidden = stoppable || !state.doc;
  };
  watch(["progress", "loading", "waiting", "opening", "doc"], () => {
    const { loading, opening, progress } = state;
    const busy = isBusy() || Boolean(opening);
    bar.value = loading?.fraction ?? (progress.running ? progress.fraction : Number(!busy));
    const doing = loading?.label ?? (busy && (progress.stage || "Working"));
    setText(stage, doing ? `${doing}…` : "Done");
    if (progress.running) {
      timer ??= setTimeout(offerStop, state.doc?.hasResult ? STOP_DELAY_MS : 0, true);
    } else {
      clearTimeout(timer);
      timer = undefined;
      offerStop(false);
    }
  });
  return [el("div", { className: "row" }, stage, halt, actions), bar];
}

function mountEngineProgress() {
  const bar = el("progress", { max: 1, ariaLabel: "Loading the engine" });
  const label = el("p", { className: "note" });
  byId("welcome-status").append(bar, label);
  watch(["loading"], () => {
    Object.assign(bar, { hidden: !state.loading, value: state.loading?.fraction ?? 1 });
    label.textContent = state.loading ? `${state.loading.label}…` : "Ready";
    document.body.dataset.engine = state.loading ? "loading" : "ready";
  });
}
