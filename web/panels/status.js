/** How the work is going: the page's state, progress, the error plot and the true-size preview. */

import { showFrame } from "../canvas/images.js";
import { stop } from "../engine/connection.js";
import { isBusy, rebuildOn, state, watch } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { button, byId, el } from "../ui/dom.js";
import { svgElement } from "../ui/icons.js";

/** A run shorter than this ends before anyone could press Stop, so the buttons stay still. */
const STOP_DELAY_MS = 120;

export function mountStatus() {
  byId("status").append(trueSize(), el("div", { className: "run" }, ...progress(), plot()));
  mountEngineProgress();
  const announcement = el("p", { className: "unseen", role: "status" });
  byId("messages").append(announcement);
  watch(["doc", "opening", "waiting", "progress", "notices", "loading"], () => {
    const now = pageState();
    if (document.body.dataset.state !== now) {
      announcement.textContent =
        { loading: "Opening.", running: "Working.", done: "Done." }[now] ?? "";
    }
    document.body.dataset.state = now;
    document.body.classList.toggle("working", Boolean(state.doc ?? state.opening));
  });
  watch(["frame"], () => {
    const { frame } = state;
    const facts = frame && `${frame.width} × ${frame.height} · ${frame.palette.length} colours`;
    byId("result-label").textContent = frame?.caption ?? facts ?? "Result";
  });
  rebuildOn("style", (until) =>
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
  const actions = el("div", { className: "row" });
  rebuildOn("style", (until) =>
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
    stage.textContent = loading
      ? `${loading.label}…`
      : busy
        ? `${progress.stage || "Working"}…`
        : "Done";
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

function plot() {
  const line = svgElement("polyline", {});
  const svg = svgElement("svg", {
    class: "curve",
    viewBox: "0 0 1 1",
    preserveAspectRatio: "none",
    role: "img",
  });
  const caption = el("span", { className: "note" });
  svg.append(line);
  watch(["progress"], () => {
    const { errors } = state.progress;
    const [low, high] = [Math.min(...errors), Math.max(...errors)];
    const floor = Math.max(0, low - (high - low) * 0.1 - 0.01 * high);
    const points = errors.map(
      (error, step) =>
        `${step / Math.max(1, errors.length - 1)},${(high - error) / (high - floor || 1)}`,
    );
    line.setAttribute("points", points.join(" "));
    caption.textContent = errors.length ? `Error ${errors.at(-1)?.toFixed(1)}` : "";
    svg.ariaLabel = `Error over ${errors.length} iterations`;
  });
  return el("div", { className: "plot", title: "Colour error at each iteration" }, svg, caption);
}

function trueSize() {
  const canvas = el("canvas", {
    id: "true-size",
    className: "art",
    role: "img",
    ariaLabel: "True size",
  });
  const figure = el(
    "div",
    { className: "true-size" },
    el("div", {}, canvas),
    el("span", { className: "note" }, "True size"),
  );
  watch(["frame", "style"], () => {
    figure.hidden = !state.frame || !currentStyle().pixelated;
    if (!state.frame || figure.hidden) return;
    showFrame(canvas, state.frame);
    // The nearest whole number of device pixels to one CSS pixel.
    canvas.style.width = `${(canvas.width * Math.max(1, Math.round(devicePixelRatio))) / devicePixelRatio}px`;
  });
  return figure;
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
