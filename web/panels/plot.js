/** How far the result is from the picture, at each iteration of a run. */

import { state, watch } from "../store.js";
import { el, setText } from "../ui/dom.js";
import { svgElement } from "../ui/icons.js";

/** @param {AbortSignal} until */
export function plot(until) {
  const line = svgElement("polyline", {});
  const svg = svgElement("svg", {
    class: "curve",
    viewBox: "0 0 1 1",
    preserveAspectRatio: "none",
    role: "img",
  });
  const caption = el("span", { className: "note" });
  svg.append(line);
  const title = "How far the colours are from the source, at each step. Lower is closer.";
  const element = el("div", { className: "plot", title }, svg, caption);
  const show = () => {
    const { errors } = state.progress;
    element.hidden = errors.length === 0;
    const [low, high] = [Math.min(...errors), Math.max(...errors)];
    const floor = Math.max(0, low - (high - low) * 0.1 - 0.01 * high);
    const points = errors.map(
      (error, step) =>
        `${step / Math.max(1, errors.length - 1)},${(high - error) / (high - floor || 1)}`,
    );
    line.setAttribute("points", points.join(" "));
    setText(caption, errors.length ? `Difference ${errors.at(-1)?.toFixed(1)}` : "");
    svg.ariaLabel = `Difference over ${errors.length} iterations`;
  };
  watch(["progress"], show, until);
  return element;
}
