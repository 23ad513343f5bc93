/** Form controls. Those of options are made from the engine's declarations. */

import { button, el, setPressed } from "./dom.js";
import { clamp } from "./values.js";

/** @typedef {import("../store.js").Spec} Spec */
/** @typedef {import("../store.js").Values} Values */
/** @typedef {{element: HTMLElement, show: (value: any) => void}} Control */
/** @typedef {(value: any, gesture?: string) => void} OnChange */

const SLIDER_STEPS = 200;
let made = 0;

/**
 * The control of one option. All the changes of one drag share a `gesture`.
 * @param {Spec} spec
 * @param {OnChange} onChange
 * @returns {Control}
 */
export function optionControl(spec, onChange) {
  const control = spec.choices
    ? choice(spec.label, spec.choices, onChange)
    : spec.kind === "bool"
      ? checkbox(spec.label, onChange)
      : spec.kind === "str"
        ? colorField(spec.label, onChange)
        : numberField(spec, onChange);
  control.element.title = spec.help;
  control.element.querySelector("input, select")?.setAttribute("name", spec.name);
  return control;
}

/** @param {Spec[]} specs */
export function defaultsOf(specs) {
  return Object.fromEntries(specs.map((spec) => [spec.name, spec.default]));
}

/**
 * Whether an option has any effect under these values.
 * @param {Spec} spec
 * @param {Values} values
 */
export function applies(spec, values) {
  return Object.entries(spec.when ?? {}).every(([name, among]) => among.includes(values[name]));
}

/**
 * @param {string} label
 * @param {(checked: boolean) => void} onChange
 * @returns {Control}
 */
export function checkbox(label, onChange) {
  const input = el("input", { type: "checkbox", onchange: () => onChange(input.checked) });
  return {
    element: el("label", { className: "check" }, input, el("span", {}, label)),
    show: (value) => Object.assign(input, { checked: value }),
  };
}

/**
 * @param {string} label
 * @param {Record<string, string>} choices value to label
 * @param {(value: string) => void} onChange
 * @returns {Control}
 */
export function choice(label, choices, onChange) {
  const options = Object.entries(choices).map(([value, text]) => el("option", { value }, text));
  const select = el("select", { onchange: () => onChange(select.value) }, ...options);
  return {
    element: field(label, select),
    show: (value) => Object.assign(select, { value }),
  };
}

/**
 * Buttons of which one is pressed.
 * @param {string} label
 * @param {Record<string, string>} choices value to label
 * @param {(value: string) => void} onChange
 * @returns {Control}
 */
export function segments(label, choices, onChange) {
  const values = Object.keys(choices);
  const buttons = values.map((value) => button(choices[value], () => onChange(value)));
  return {
    element: el("div", { className: "segments", role: "group", ariaLabel: label }, ...buttons),
    show(chosen) {
      for (const [place, each] of buttons.entries()) setPressed(each, values[place] === chosen);
    },
  };
}

/**
 * A short slider for the tool bar.
 * @param {string} label
 * @param {[number, number, number]} range lowest, highest and step
 * @param {(value: number) => void} onChange
 * @returns {Control}
 */
export function slider(label, range, onChange) {
  const [min, max, step] = range.map(String);
  const input = el("input", { type: "range", min, max, step });
  input.oninput = () => onChange(input.valueAsNumber);
  return {
    element: el("label", { className: "slider" }, label, input),
    show: (value) => Object.assign(input, { value }),
  };
}

/**
 * @param {string} label
 * @param {OnChange} onChange takes rrggbb
 * @returns {Control}
 */
function colorField(label, onChange) {
  const input = el("input", { type: "color" });
  onDrag(input, (gesture) => onChange(input.value.slice(1), gesture));
  return {
    element: field(label, input),
    show: (value) => Object.assign(input, { value: `#${value}` }),
  };
}

/**
 * A number with a slider. Over a wide range the slider is logarithmic, to be fine where it matters.
 * @param {Spec} spec
 * @param {OnChange} onChange
 * @returns {Control}
 */
function numberField({ label, kind, low, high, step, ends }, onChange) {
  const [from, to, unit] = [low ?? 0, high ?? 1, step ?? (kind === "int" ? 1 : 0.01)];
  const wide = kind === "int" && from > 0 && to / from > 50;
  const start = Math.max(from, to / 64);
  const span = Math.log(to / start);
  const [min, max, notch] = (wide ? [0, SLIDER_STEPS, 1] : [from, to, unit]).map(String);
  // The number is the control for keyboards and screen readers. This one is for the pointer.
  const range = el("input", {
    type: "range",
    min,
    max,
    step: notch,
    tabIndex: -1,
    ariaHidden: "true",
  });
  let shown = from;
  /** @param {number} value */
  const show = (value) => {
    shown = value;
    number.show(value);
    range.value = String(wide ? (SLIDER_STEPS * Math.log(value / start)) / span : value);
  };
  /** @type {OnChange} */
  const change = (value, gesture) => {
    if (value === shown) return;
    show(value);
    onChange(value, gesture);
  };
  const number = numberBox({ low: from, high: to, step: unit, whole: kind === "int" }, change);
  onDrag(range, (gesture) => {
    const at = range.valueAsNumber;
    change(wide ? Math.round(start * Math.exp((span * at) / SLIDER_STEPS)) : at, gesture);
  });
  const element = field(label, number.element, range);
  const names = ends?.map((name) => el("span", {}, name));
  if (names) element.append(el("div", { className: "ends note", ariaHidden: "true" }, ...names));
  return { element, show };
}

/**
 * A number that is kept in its range, and left alone while it is being typed.
 * @param {{low: number, high?: number, step?: number, whole?: boolean, name?: string}} rules
 *   the step is that of the arrow keys
 * @param {(value: number) => void} onChange
 */
export function numberBox({ low, high = Infinity, step = 1, whole = false, name = "" }, onChange) {
  const element = el("input", {
    type: "number",
    name,
    min: String(low),
    step: whole ? "1" : "any",
  });
  if (high < Infinity) element.max = String(high);
  let shown = low;
  let typing = false;
  /** @param {number} value */
  const show = (value) => {
    shown = value;
    if (!typing) element.value = String(value);
  };
  /** @param {number} typed */
  const accept = (typed) => {
    const before = shown;
    typing = false;
    show(Number.isNaN(typed) ? before : clamp(whole ? Math.round(typed) : typed, low, high));
    if (shown !== before) onChange(shown);
  };
  element.oninput = () => {
    typing = true;
  };
  element.onchange = () => accept(element.valueAsNumber);
  element.onblur = () => accept(shown);
  element.onkeydown = (event) => {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    accept(Number((element.valueAsNumber + direction * step).toFixed(4)));
  };
  return { element, show };
}

/** A name for all the edits of one drag, which makes them one undo step. */
export function newGesture() {
  return `drag ${++made}`;
}

/**
 * Call back on each move of a slider or colour picker, with one name for the whole drag.
 * @param {HTMLInputElement} input
 * @param {(gesture: string) => void} onMove
 */
export function onDrag(input, onMove) {
  let gesture = newGesture();
  input.addEventListener("input", () => onMove(gesture));
  input.addEventListener("change", () => {
    gesture = newGesture();
  });
}

/**
 * @param {string} label
 * @param {HTMLElement} input
 * @param {HTMLElement} [below]
 */
export function field(label, input, below) {
  input.id = `field-${++made}`;
  return el("div", { className: "field" }, el("label", { htmlFor: input.id }, label), input, below);
}
